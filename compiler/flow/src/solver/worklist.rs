//! The order in which changes are passed on.

use std::collections::VecDeque;

use cranelift_entity::EntitySet;

use super::Solver;
use super::graph::NodeId;

#[derive(Default)]
pub struct Worklist {
    queue: VecDeque<NodeId>,
    queued: EntitySet<NodeId>,
}

impl Worklist {
    pub fn push(&mut self, node: NodeId) {
        if self.queued.insert(node) {
            self.queue.push_back(node);
        }
    }
}

impl Solver<'_> {
    pub(super) fn next_changed(&mut self) -> Option<NodeId> {
        let node = self.changed.queue.pop_front()?;
        self.changed.queued.remove(node);
        Some(node)
    }
}
