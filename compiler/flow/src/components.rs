//! The strongly connected components of a call graph, which are the program's recursions.

use std::ops::Index;

use cranelift_entity::{EntityRef, SecondaryMap};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use schemec_ir::FunctionId;

use crate::facts::CallId;

/// Gives each function the number of its component. Callers come before their callees.
pub struct Components {
    numbers: SecondaryMap<FunctionId, usize>,
    count: usize,
}

impl Components {
    pub fn new(functions: usize, calls: &[(CallId, FunctionId)]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(functions, calls.len());
        (0..functions).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(calls.iter().map(|&((from, _), to)| (from.as_u32(), to.as_u32())));
        let members = kosaraju_scc(&graph);
        let mut numbers = SecondaryMap::new();
        for (number, nodes) in members.iter().rev().enumerate() {
            nodes.iter().for_each(|node| numbers[FunctionId::new(node.index())] = number);
        }
        Self { numbers, count: members.len() }
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

impl Index<FunctionId> for Components {
    type Output = usize;

    fn index(&self, function: FunctionId) -> &usize {
        &self.numbers[function]
    }
}
