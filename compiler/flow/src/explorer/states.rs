//! The states that have been seen, and those that remain to be visited.
//!
//! With no widening this is the memo algorithm: a depth-first search that stops at a state which an
//! earlier one covers. With any other, states share stores that only grow, and are visited again,
//! in rounds, when theirs does.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use schemec_ir::{FunctionId, Label};

use super::store::{Entry, Store};
use super::values::Values;
use super::{Callers, InstanceId};
use crate::budget::Meter;
use crate::spec::Widening;

/// All of a state but its store. The parameters of its block have been bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    pub function: FunctionId,
    pub instance: InstanceId,
    pub label: Label,
    pub(super) callers: Callers,
}

/// The states that share their stores.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sharing {
    State(State),
    Point(FunctionId, Label),
    Program,
}

#[derive(Default)]
struct Group {
    /// A group has one store, or with no widening, each store that it has been visited with.
    stores: Vec<Store>,
    states: Vec<usize>,
}

pub struct States<'a> {
    meter: &'a Meter,
    widening: Widening,
    states: IndexSet<State, FxBuildHasher>,
    groups: IndexMap<Sharing, Group, FxBuildHasher>,
    /// The states that the memo algorithm has yet to visit, with the next one last.
    unvisited: Vec<(State, Store)>,
    /// The states to visit again. A round takes them in the order in which they were found.
    stale: BTreeSet<usize>,
    position: usize,
    /// The groups of several states whose store has grown in this round.
    grown: BTreeSet<usize>,
}

impl<'a> States<'a> {
    pub fn new(widening: Widening, meter: &'a Meter) -> Self {
        Self {
            meter,
            widening,
            states: IndexSet::default(),
            groups: IndexMap::default(),
            unvisited: Vec::new(),
            stale: BTreeSet::new(),
            position: 0,
            grown: BTreeSet::new(),
        }
    }

    fn sharing(&self, state: State) -> Sharing {
        match self.widening {
            Widening::None | Widening::Context => Sharing::State(state),
            Widening::Point => Sharing::Point(state.function, state.label),
            Widening::Program => Sharing::Program,
        }
    }

    pub fn add(&mut self, state: State, store: Store, values: &mut Values) {
        let meter = self.meter;
        meter.make_move();
        let entry = self.groups.entry(self.sharing(state));
        let group_index = entry.index();
        let group = entry.or_default();
        if self.widening == Widening::None {
            if !group.stores.iter().rev().any(|seen| seen.covers(&store, values, meter)) {
                // One copy is kept, and another waits to be visited.
                meter.keep::<Entry>(2 * store.len());
                group.stores.push(store.clone());
                self.unvisited.push((state, store));
            }
            return;
        }

        group.stores.resize_with(1, Store::default);
        let (shared, (index, is_new)) = (&mut group.stores[0], self.states.insert_full(state));
        let length = shared.len();
        let grew = shared.join(&store, values);
        meter.handle(length + store.len());
        meter.keep::<Entry>(shared.len() - length);
        if is_new {
            meter.keep::<(State, Sharing, Group)>(1);
            group.states.push(index);
        }
        if grew || is_new {
            self.stale.insert(index);
        }
        if grew && group.states.len() > 1 {
            self.grown.insert(group_index);
        }
    }

    pub fn next(&mut self) -> Option<(State, Store)> {
        if self.widening == Widening::None {
            return self.unvisited.pop();
        }
        let index = self.stale.range(self.position..).next().copied().or_else(|| {
            let grown = std::mem::take(&mut self.grown).into_iter();
            self.stale.extend(grown.flat_map(|group| &self.groups[group].states));
            self.stale.first().copied()
        })?;
        self.stale.remove(&index);
        self.position = index + 1;
        let state = self.states[index];
        let store = self.groups[&self.sharing(state)].stores[0].clone();
        self.meter.handle(store.len());
        Some((state, store))
    }
}
