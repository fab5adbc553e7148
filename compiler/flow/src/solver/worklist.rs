//! The order in which changes are passed on: one strongly connected component of the graph at a
//! time, each after those that feed it (Stefanescu and Zhou, §6.1), and within one, in sweeps.
//!
//! The graph grows as it is solved, so the components are found again now and then.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{EntityRef, EntitySet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Solver;
use super::graph::{NodeId, Target};
use crate::budget::Meter;
use crate::semantics::Action;

/// The graph is ordered again after this many moves for each edge. An ordering costs about one move
/// for each edge, and must not outweigh the solving.
const MOVES_PER_EDGE: u64 = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    component: u32,
    sweep: u32,
    rank: u32,
}

#[derive(Default)]
pub struct Worklist {
    queue: BinaryHeap<Reverse<(Turn, NodeId)>>,
    queued: EntitySet<NodeId>,
    now: Turn,
    /// The component and rank of each node. The nodes made since the last ordering count as one
    /// more component.
    places: Vec<(u32, u32)>,
    /// The number of moves that had been made at the last ordering.
    ordered_at: u64,
}

impl Worklist {
    pub fn push(&mut self, node: NodeId) {
        if self.queued.insert(node) {
            let place = self.places.get(node.index()).copied();
            let (component, rank) = place.unwrap_or((u32::MAX, node.as_u32()));
            let mut turn = Turn { component, sweep: self.now.sweep, rank };
            if turn <= self.now {
                // The node waits for the next sweep, so that the present sweep can finish.
                turn = Turn { component: self.now.component, sweep: turn.sweep + 1, rank };
            }
            self.queue.push(Reverse((turn, node)));
        }
    }
}

impl Solver<'_> {
    pub(super) fn next_changed(&mut self) -> Option<NodeId> {
        if self.meter.moves() - self.changed.ordered_at > MOVES_PER_EDGE * self.edges.len() as u64 {
            self.reorder();
        }
        let Reverse((turn, node)) = self.changed.queue.pop()?;
        self.changed.now = turn;
        self.changed.queued.remove(node);
        Some(node)
    }

    fn reorder(&mut self) {
        self.meter.handle(Meter::LOOKUP * self.nodes.len());
        let mut graph = DiGraph::<(), ()>::with_capacity(self.nodes.len(), self.edges.len());
        self.nodes.keys().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(self.edges.values().filter_map(|edge| {
            let to = match (edge.target, edge.maker) {
                (Target::Node(to) | Target::Load { into: to, .. }, _) => to,
                (Target::Evaluate, Some(point)) => match self.step(point).0.action {
                    Action::Compute(result, _) => self.var(point.instance, result),
                    _ => return None,
                },
                _ => return None,
            };
            Some((edge.source.node.as_u32(), to.as_u32()))
        }));
        let mut places = vec![(0, 0); self.nodes.len()];
        let mut ranks = 1..;
        for (component, nodes) in (0..).zip(kosaraju_scc(&graph).into_iter().rev()) {
            for (node, rank) in nodes.into_iter().zip(&mut ranks) {
                places[node.index()] = (component, rank);
            }
        }
        let new = Worklist { places, ordered_at: self.meter.moves(), ..Worklist::default() };
        for Reverse((_, node)) in std::mem::replace(&mut self.changed, new).queue {
            self.changed.push(node);
        }
    }
}
