//! The states that have been seen, and those that remain to be visited.
//!
//! With no widening this is the memo algorithm: a depth-first search that stops at a state which an
//! earlier one covers. With any other, states share stores that only grow, and are visited again,
//! in rounds, when theirs does.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use schemec_ir::{FunctionId, Label};

use super::InstanceId;
use super::stacks::StackId;
use super::store::Store;
use super::values::Values;
use crate::spec::Widening;

/// All of a state but its store. The parameters of its block have been bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    pub function: FunctionId,
    pub instance: InstanceId,
    pub label: Label,
    pub stack: StackId,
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

pub struct States {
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
    transitions: u64,
    /// The cells handled.
    work: u64,
}

impl States {
    /// Large stores count for more, so that a budget of steps bounds time and memory.
    const CELLS_PER_STEP: u64 = 512;
    const COST_OF_KEEPING: u64 = 16;

    pub fn new(widening: Widening) -> Self {
        Self {
            widening,
            states: IndexSet::default(),
            groups: IndexMap::default(),
            unvisited: Vec::new(),
            stale: BTreeSet::new(),
            position: 0,
            grown: BTreeSet::new(),
            transitions: 0,
            work: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.transitions + self.work / Self::CELLS_PER_STEP
    }

    /// Charges for handling this many cells, or things of their size.
    pub fn handle(&mut self, cells: usize) {
        self.work += cells as u64;
    }

    /// Charges for the memory that they take.
    pub fn keep(&mut self, cells: usize) {
        self.work += Self::COST_OF_KEEPING * cells as u64;
    }

    fn sharing(&self, state: State) -> Sharing {
        match self.widening {
            Widening::None | Widening::Context => Sharing::State(state),
            Widening::Point => Sharing::Point(state.function, state.label),
            Widening::Program => Sharing::Program,
        }
    }

    pub fn add(&mut self, state: State, store: Store, values: &mut Values) {
        self.transitions += 1;
        self.handle(store.len());
        let entry = self.groups.entry(self.sharing(state));
        let group_index = entry.index();
        let group = entry.or_default();
        if self.widening == Widening::None {
            let work = &mut self.work;
            *work += group.stores.len() as u64;
            if !group.stores.iter().rev().any(|seen| seen.covers(&store, values, work)) {
                *work += Self::COST_OF_KEEPING * store.len() as u64;
                group.stores.push(store.clone());
                self.unvisited.push((state, store));
            }
            return;
        }

        group.stores.resize_with(1, Store::default);
        let (shared, (index, is_new)) = (&mut group.stores[0], self.states.insert_full(state));
        let length = shared.len();
        let grew = shared.join(&store, values);
        self.work += Self::COST_OF_KEEPING * (shared.len() - length) as u64;
        if is_new {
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
        self.handle(store.len());
        Some((state, store))
    }
}
