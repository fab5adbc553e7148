//! What several passes share.

pub mod census;
pub mod copies;
pub mod edit;
pub mod effects;
pub mod memory;
pub mod shrink;
pub mod size;
pub mod ssa;
mod tail_classes;

use cranelift_entity::{EntityRef, EntitySet};

pub fn set_of<K: EntityRef>(keys: impl IntoIterator<Item = K>) -> EntitySet<K> {
    let mut set = EntitySet::new();
    set.extend(keys);
    set
}

/// Which of the nodes, numbered from 0, lie on a cycle of two or more.
pub fn on_cycles(edges: impl IntoIterator<Item = (u32, u32)>) -> rustc_hash::FxHashSet<u32> {
    let graph = petgraph::graph::DiGraph::<(), ()>::from_edges(edges);
    let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1);
    cycles.flatten().map(|node| node.index() as u32).collect()
}
