//! The shape of a function: the order of its blocks, their predecessors, dominators and loops.

use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::SmallVec;

use crate::program::{Function, Label};

pub struct Cfg {
    /// The reachable blocks, in reverse postorder.
    pub order: Vec<Label>,
    nodes: SecondaryMap<Label, Node>,
}

#[derive(Clone, Default)]
struct Node {
    /// The position in `order`.
    rank: Option<u32>,
    predecessors: SmallVec<[Label; 2]>,
    dominator: Option<Label>,
    dominated: SmallVec<[Label; 2]>,
    /// The positions of the blocks that this one dominates, in a preorder of the dominator tree.
    span: std::ops::Range<u32>,
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let order = Self::reverse_postorder(function);
        let mut nodes = SecondaryMap::<Label, Node>::new();
        nodes.resize(function.blocks.len());
        for (rank, &label) in (0..).zip(&order) {
            nodes[label].rank = Some(rank);
            for successor in function.blocks[label].exit.successors() {
                nodes[successor].predecessors.push(label);
            }
        }
        let mut cfg = Self { order, nodes };
        cfg.find_dominators();
        cfg.number_dominator_tree();
        cfg
    }

    /// The reachable blocks in reverse postorder, with the first successor of a block before the second.
    pub fn reverse_postorder(function: &Function) -> Vec<Label> {
        let mut order = Vec::with_capacity(function.blocks.len());
        let mut seen = EntitySet::with_capacity(function.blocks.len());
        let mut stack = SmallVec::<[_; 16]>::new();
        stack.push((function.entry, function.blocks[function.entry].exit.successors()));
        while let Some((label, successors)) = stack.last_mut() {
            match successors.pop() {
                Some(next) if seen.insert(next) => {
                    stack.push((next, function.blocks[next].exit.successors()));
                }
                Some(_) => {}
                None => {
                    order.push(*label);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// Finds each immediate dominator, after Cooper, Harvey and Kennedy, *A Simple, Fast Dominance
    /// Algorithm*.
    fn find_dominators(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in 1..self.order.len() {
                let label = self.order[index];
                let placed =
                    |&from: &Label| from == self.order[0] || self.dominator(from).is_some();
                // The latest predecessor goes first: along a chain of tests, each step up the tree is
                // then short.
                let placed = self.predecessors(label).iter().rev().copied().filter(placed);
                let dominator = placed.reduce(|a, b| self.common_dominator(a, b));
                changed |=
                    std::mem::replace(&mut self.nodes[label].dominator, dominator) != dominator;
            }
        }
    }

    fn number_dominator_tree(&mut self) {
        let mut sizes = SecondaryMap::<Label, u32>::with_default(1);
        sizes.resize(self.nodes.values().len());
        for &label in self.order.iter().rev() {
            if let Some(dominator) = self.nodes[label].dominator {
                sizes[dominator] += sizes[label];
            }
        }
        let mut next = SecondaryMap::<Label, u32>::new();
        next.resize(self.nodes.values().len());
        for &label in &self.order {
            let mut start = 0;
            if let Some(dominator) = self.nodes[label].dominator {
                self.nodes[dominator].dominated.push(label);
                start = next[dominator];
                next[dominator] += sizes[label];
            }
            next[label] = start + 1;
            self.nodes[label].span = start..start + sizes[label];
        }
    }

    /// The nearest block that dominates both.
    pub fn common_dominator(&self, mut a: Label, mut b: Label) -> Label {
        while a != b {
            let later = if self.nodes[a].rank > self.nodes[b].rank { &mut a } else { &mut b };
            *later =
                self.nodes[*later].dominator.expect("the entry comes before every other block");
        }
        a
    }

    /// The position of a reachable block in [`Cfg::order`].
    pub fn rank(&self, label: Label) -> usize {
        self.nodes[label].rank.expect("the block is reachable") as usize
    }

    /// The reachable blocks that lead to `label`, once for each edge.
    pub fn predecessors(&self, label: Label) -> &[Label] {
        &self.nodes[label].predecessors
    }

    /// The immediate dominator.
    pub fn dominator(&self, label: Label) -> Option<Label> {
        self.nodes[label].dominator
    }

    /// The children in the dominator tree, in reverse postorder.
    pub fn dominated(&self, label: Label) -> &[Label] {
        &self.nodes[label].dominated
    }

    /// The blocks in a preorder of the dominator tree. But for edges into loops from the side,
    /// each comes after the predecessors that do not get to it by a back edge.
    pub fn preorder(&self) -> Vec<Label> {
        let mut order = self.order.clone();
        self.order.iter().for_each(|&label| order[self.nodes[label].span.start as usize] = label);
        order
    }

    /// Whether `a` dominates `b`. Each block dominates itself.
    pub fn dominates(&self, a: Label, b: Label) -> bool {
        self.nodes[a].span.contains(&self.nodes[b].span.start)
    }

    /// Whether an edge leads backwards in [`Cfg::order`]. Every cycle has such an edge, even a cycle with
    /// two ways in.
    pub fn is_back_edge(&self, from: Label, to: Label) -> bool {
        self.nodes[to].rank <= self.nodes[from].rank
    }

    /// The predecessors of a block, less those that come back round to it.
    pub fn entering(&self, label: Label) -> impl Iterator<Item = Label> {
        self.predecessors(label).iter().copied().filter(move |&from| !self.dominates(label, from))
    }

    pub fn is_loop_header(&self, label: Label) -> bool {
        self.predecessors(label).iter().any(|&from| self.is_back_edge(from, label))
    }

    /// How many loops each block is in. Where a loop has two ways in, the count may be too low.
    pub fn loop_depths(&self) -> SecondaryMap<Label, u32> {
        // Inner loops go first, and each is then passed over in one step, by way of its header.
        let mut enclosing = SecondaryMap::<Label, Option<Label>>::new();
        let mut outermost = SecondaryMap::<Label, Option<Label>>::new();
        for &header in self.order.iter().rev().filter(|&&label| self.is_loop_header(label)) {
            let mut pending = self.predecessors(header).to_vec();
            while let Some(mut label) = pending.pop() {
                while self.rank(label) > self.rank(header) {
                    let Some(outer) = outermost[label].replace(header) else {
                        enclosing[label] = Some(header);
                        pending.extend(self.predecessors(label));
                        break;
                    };
                    label = outer;
                }
            }
        }
        let mut depths = SecondaryMap::new();
        for &label in &self.order {
            let outer = enclosing[label].map_or(0, |header| depths[header]);
            depths[label] = outer + u32::from(self.is_loop_header(label));
        }
        depths
    }

    /// Exactly the blocks that lie on a cycle.
    pub fn cyclic_blocks(&self) -> EntitySet<Label> {
        // This is Kosaraju's algorithm: in reverse postorder, what can get back to a block is its component.
        let mut cyclic = EntitySet::new();
        for &root in self.order.iter().filter(|&&label| self.is_loop_header(label)) {
            let mut pending = vec![root];
            while let Some(label) = pending.pop() {
                if self.rank(label) >= self.rank(root) && cyclic.insert(label) {
                    pending.extend(self.predecessors(label));
                }
            }
        }
        cyclic
    }

    /// The blocks that `header` dominates and that can get back to it, in reverse postorder.
    pub fn loop_body(&self, header: Label) -> Vec<Label> {
        let mut body = vec![header];
        let mut seen: rustc_hash::FxHashSet<_> = body.iter().copied().collect();
        let mut next = 0;
        while let Some(&label) = body.get(next) {
            next += 1;
            let predecessors = self.predecessors(label).iter().copied();
            body.extend(
                predecessors.filter(|&from| self.dominates(header, from) && seen.insert(from)),
            );
        }
        body.sort_unstable_by_key(|&label| self.rank(label));
        body
    }
}
