//! The graph of direct calls, and which calls may return more than once.

use cranelift_entity::{EntitySet, SecondaryMap};
use petgraph::graph::{DiGraph, NodeIndex};
use schemec_flow::CallId;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use super::set_of;
use super::size::size;

/// The most functions that a cycle of calls may hold and still count as tight.
const MAX_TIGHT_RECURSION: usize = 16;

pub struct Census {
    /// The reachable functions, in order.
    pub functions: Vec<FunctionId>,
    /// The procedures of which a closure can exist.
    pub procedures: Vec<ProcedureId>,
    /// The direct calls of each function.
    pub callers: SecondaryMap<FunctionId, Vec<CallId>>,
    /// The functions that something other than a direct call can enter.
    entered: EntitySet<FunctionId>,
    /// The functions that make an indirect call.
    calling_indirectly: EntitySet<FunctionId>,
    /// The functions that capture a continuation.
    capturing: Vec<FunctionId>,
}

impl Census {
    pub fn new(program: &Program) -> Self {
        let Reachable { functions, procedures } = program.reachable();
        let clauses = procedures.iter().flat_map(|&id| &program.procedures[id].clauses);
        let entered = set_of(clauses.map(|clause| clause.function).chain([program.main]));
        let mut callers = SecondaryMap::<_, Vec<_>>::new();
        let (mut calling_indirectly, mut capturing) = (EntitySet::new(), Vec::new());
        for &id in &functions {
            for call in &program.functions.links(id).calls {
                match call.callee {
                    Callee::Direct(callee) => callers[callee].push((id, call.label)),
                    Callee::Capture => capturing.push(id),
                    Callee::Indirect { .. } | Callee::Apply => _ = calling_indirectly.insert(id),
                }
            }
        }
        Self { functions, procedures, callers, entered, calling_indirectly, capturing }
    }

    pub fn total_size(&self, program: &Program) -> usize {
        self.functions.iter().map(|&id| size(&program.functions[id])).sum()
    }

    /// Whether every call of `function` is in `callers`, so that its convention may change.
    pub fn is_private(&self, function: FunctionId) -> bool {
        !self.entered.contains(function)
    }

    /// The groups of mutually recursive functions, callees first.
    pub fn components(&self) -> Vec<Vec<FunctionId>> {
        let components = petgraph::algo::tarjan_scc(&self.graph(|_| true)).into_iter();
        components
            .map(|nodes| nodes.into_iter().map(|node| self.functions[node.index()]).collect())
            .collect()
    }

    /// The graph with an edge for each of the chosen direct calls. The nodes are in the order of
    /// `functions`.
    pub fn graph(&self, mut is_chosen: impl FnMut(CallId) -> bool) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        self.functions.iter().for_each(|_| _ = graph.add_node(()));
        for &callee in &self.functions {
            for &call in self.callers[callee].iter().filter(|&&call| is_chosen(call)) {
                graph.add_edge(self.node(call.0), self.node(callee), ());
            }
        }
        graph
    }

    /// The node of `function` in a [`Census::graph`].
    pub fn node(&self, function: FunctionId) -> NodeIndex {
        NodeIndex::new(self.functions.binary_search(&function).expect("it is reachable"))
    }

    /// Whether a component is a recursion that is small enough for each part of it to run often.
    pub fn is_tight_recursion(&self, component: &[FunctionId]) -> bool {
        match *component {
            [function] => self.calls_itself(function),
            _ => component.len() <= MAX_TIGHT_RECURSION,
        }
    }

    pub fn calls_itself(&self, function: FunctionId) -> bool {
        self.callers[function].iter().any(|&(caller, _)| caller == function)
    }

    pub fn reentry(&self) -> Reentry {
        let mut capturing = EntitySet::new();
        let mut pending = self.capturing.clone();
        if !pending.is_empty() {
            pending.extend(self.calling_indirectly.iter());
        }
        while let Some(function) = pending.pop() {
            if capturing.insert(function) {
                pending.extend(self.callers[function].iter().map(|&(caller, _)| caller));
            }
        }
        Reentry { capturing }
    }
}

/// Which calls may capture their continuation, and so return more than once.
pub struct Reentry {
    /// The functions that may capture a continuation, by themselves or in what they call.
    capturing: EntitySet<FunctionId>,
}

impl Reentry {
    pub fn may_return_again(&self, call: &Call) -> bool {
        match call.direct() {
            Some(callee) => self.capturing.contains(callee),
            None => !self.capturing.is_empty(),
        }
    }

    /// The blocks of the top level that run at most once.
    pub fn once(&self, main: &Function) -> EntitySet<Label> {
        let cfg = Cfg::new(main);
        let repeated = cfg.cyclic_blocks();
        let exits = cfg.order.iter().filter_map(|&label| main.blocks[label].exit.call());
        let mut pending: Vec<_> = exits
            .filter(|call| self.may_return_again(call))
            .filter_map(|call| call.returns_to)
            .collect();
        let mut again = EntitySet::new();
        while let Some(label) = pending.pop() {
            if again.insert(label) {
                pending.extend(main.blocks[label].exit.successors());
            }
        }
        set_of(cfg.order.into_iter().filter(|&it| !repeated.contains(it) && !again.contains(it)))
    }
}

pub fn call_at(program: &Program, (function, label): CallId) -> &Call {
    program.functions[function].blocks[label].exit.call().expect("the block ends in a call")
}

pub fn call_at_mut(program: &mut Program, (function, label): CallId) -> &mut Call {
    program.functions[function].blocks[label].exit.call_mut().expect("the block ends in a call")
}
