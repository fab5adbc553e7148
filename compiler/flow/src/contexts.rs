//! Contexts, as partitions of call strings (Stefanescu and Zhou, *An Equational Framework for the
//! Flow Analysis of Higher Order Functional Programs*).
//!
//! A partition is right-congruent when the class of a string and one more call decide the class of
//! the longer string. So it is an automaton over calls, and any such automaton is sound.

use cranelift_entity::{EntityRef, SecondaryMap, entity_impl};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxBuildHasher;
use schemec_ir::FunctionId;
use smallvec::SmallVec;

use crate::facts::CallId;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Context(u32);
entity_impl!(Context, "context");

impl Context {
    /// The top level runs in this context, as does whatever unknown code calls.
    pub const ROOT: Self = Self(0);
}

pub trait Partition {
    /// The context in which `callee` runs, when `call` is made in `context`.
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context;

    /// How many calls the name of `context` has, since long names must count against a budget.
    fn length(&self, context: Context) -> usize;
}

/// A table that names each context by a short string of calls, with the latest call last.
pub struct Names<T>(IndexSet<SmallVec<[T; 3]>, FxBuildHasher>);

impl<T: Copy + Eq + std::hash::Hash> Names<T> {
    pub fn new() -> Self {
        Self(IndexSet::from_iter([SmallVec::new()]))
    }

    pub fn string(&self, context: Context) -> &[T] {
        &self.0[context.index()]
    }

    /// The class named by the last `length` items of the name of `context` followed by `item`.
    pub fn extend(&mut self, context: Context, item: T, length: usize) -> Context {
        if length == 0 {
            return Context::ROOT;
        }
        let older = self.string(context);
        let mut string = SmallVec::from_slice(&older[older.len().saturating_sub(length - 1)..]);
        string.push(item);
        Context::new(self.0.insert_full(string).0)
    }
}

/// Strings are alike when their last k calls are (Shivers, *The Semantics of Scheme Control-Flow
/// Analysis*).
pub struct LastCalls {
    k: usize,
    names: Names<CallId>,
}

impl LastCalls {
    pub fn new(k: u32) -> Self {
        Self { k: k as usize, names: Names::new() }
    }
}

impl Partition for LastCalls {
    fn after(&mut self, context: Context, call: CallId, _: FunctionId) -> Context {
        self.names.extend(context, call, self.k)
    }

    fn length(&self, context: Context) -> usize {
        self.names.string(context).len()
    }
}

/// Strings are alike when they differ only in how they went round the cycles of a call graph.
pub struct CollapsedCycles {
    /// Each function's component of the call graph, numbered so that callers come before callees.
    components: SecondaryMap<FunctionId, usize>,
    /// For each component, how many of the latest items name its contexts.
    lengths: Vec<usize>,
    /// In a name, `None` stands for one or more calls within a component.
    names: Names<Option<CallId>>,
}

impl CollapsedCycles {
    /// An acyclic graph still has exponentially many paths. Strings start again at a component
    /// that has more than this many.
    const PATHS: usize = 64;

    /// `calls` must list each edge of the call graph once.
    pub fn new(functions: usize, calls: &[(CallId, FunctionId)]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(functions, calls.len());
        (0..functions).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(calls.iter().map(|&((from, _), to)| (from.as_u32(), to.as_u32())));
        let members: Vec<Vec<NodeIndex>> = kosaraju_scc(&graph).into_iter().rev().collect();
        let mut components = SecondaryMap::new();
        for (component, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|node| components[FunctionId::new(node.index())] = component);
        }

        let mut callers = vec![Vec::new(); members.len()];
        for &((from, _), to) in calls {
            if components[from] != components[to] {
                callers[components[to]].push(components[from]);
            }
        }
        let (mut paths, mut lengths) = (Vec::<usize>::new(), Vec::new());
        for callers in callers {
            let all: usize = callers.iter().map(|&caller| paths[caller]).sum();
            let (count, length) = match all <= Self::PATHS {
                true => (all, usize::MAX),
                false => (callers.len(), 1),
            };
            paths.push(count.max(1));
            lengths.push(length);
        }
        Self { components, lengths, names: Names::new() }
    }
}

impl Partition for CollapsedCycles {
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context {
        let (from, to) = (self.components[call.0], self.components[callee]);
        if from < to {
            self.names.extend(context, Some(call), self.lengths[to])
        } else if from > to {
            // Widening let the first analysis make this call without naming its callee.
            Context::ROOT
        } else if self.names.string(context).last() == Some(&None) {
            context
        } else {
            self.names.extend(context, None, usize::MAX)
        }
    }

    fn length(&self, context: Context) -> usize {
        self.names.string(context).len()
    }
}
