//! Which functions must return their results alike.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::*;

use super::census::Census;
use super::set_of;

/// The classes of functions that tail calls join.
pub struct TailClasses {
    class: SecondaryMap<FunctionId, Option<FunctionId>>,
    /// The classes that return to, or get their results from, code that is not known.
    open: EntitySet<FunctionId>,
}

impl TailClasses {
    pub fn new(program: &Program, census: &Census) -> Self {
        let mut sets = petgraph::unionfind::UnionFind::<u32>::new(program.functions.count());
        let mut open: Vec<_> =
            census.functions.iter().copied().filter(|&id| !census.is_private(id)).collect();
        for &id in &census.functions {
            for callee in program.functions.links(id).tail_calls() {
                match callee.direct() {
                    Some(callee) => _ = sets.union(id.as_u32(), callee.as_u32()),
                    None => open.push(id),
                }
            }
        }
        let mut root = |id: FunctionId| FunctionId::from_u32(sets.find_mut(id.as_u32()));
        let mut class = SecondaryMap::new();
        census.functions.iter().for_each(|&id| class[id] = Some(root(id)));
        Self { class, open: set_of(open.into_iter().map(root)) }
    }

    /// A name for the class of `function`, if the way it returns may change.
    pub fn closed(&self, function: FunctionId) -> Option<FunctionId> {
        self.class[function].filter(|&class| !self.open.contains(class))
    }
}
