//! Sets of small numbers that share their structure: binary tries, of which each distinct node is
//! made once. A set that differs from another by one member costs one path from the root.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// How many consecutive numbers one leaf covers.
const LEAF_WIDTH: u32 = u16::BITS;

/// A set, as a handle into its [`Sets`]. Equal sets have equal handles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set(Option<std::num::NonZeroU32>);

impl Set {
    pub const EMPTY: Self = Self(None);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Leaf(Leaf),
    /// The members in the lower and the upper half of the node's range.
    Halves([Set; 2]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Leaf {
    /// The number that the lowest bit stands for.
    first: u32,
    bits: u16,
}

impl Leaf {
    pub fn members(self) -> impl Iterator<Item = u32> {
        (0..LEAF_WIDTH)
            .filter(move |bit| self.bits >> bit & 1 == 1)
            .map(move |bit| self.first + bit)
    }
}

#[derive(Default)]
pub struct Sets {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// The number of levels above the leaves.
    height: u32,
    /// Remembering unions makes one cost only as much as its operands differ from earlier ones.
    unions: FxHashMap<[Set; 2], Set>,
}

impl Sets {
    pub fn of_numbers_below(limit: u32) -> Self {
        Self { height: limit.div_ceil(LEAF_WIDTH).next_power_of_two().ilog2(), ..Self::default() }
    }

    /// The root of `set`, unless the set is empty.
    pub fn node(&self, set: Set) -> Option<Node> {
        set.0.map(|handle| self.nodes[handle.get() as usize - 1])
    }

    pub fn contains(&self, set: Set, number: u32) -> bool {
        let levels = (1..=self.height).rev();
        let leaf = levels.fold(set, |set, height| self.halves(set)[half_for(number, height)]);
        self.bits(leaf) & bit_for(number) != 0
    }

    pub fn with(&mut self, set: Set, number: u32) -> Set {
        if self.contains(set, number) { set } else { self.toggle(set, self.height, number) }
    }

    pub fn without(&mut self, set: Set, number: u32) -> Set {
        if self.contains(set, number) { self.toggle(set, self.height, number) } else { set }
    }

    pub fn union(&mut self, a: Set, b: Set) -> Set {
        match self.node(a) {
            None => b,
            Some(_) if a == b || b == Set::EMPTY => a,
            Some(Node::Leaf(Leaf { first, bits })) => {
                self.intern(Node::Leaf(Leaf { first, bits: bits | self.bits(b) }))
            }
            Some(Node::Halves(own)) => {
                if let Some(&union) = self.unions.get(&[a, b]) {
                    return union;
                }
                let other = self.halves(b);
                let halves = [0, 1].map(|half| self.union(own[half], other[half]));
                let union = self.intern(Node::Halves(halves));
                self.unions.insert([a, b], union);
                union
            }
        }
    }

    fn toggle(&mut self, set: Set, height: u32, number: u32) -> Set {
        if height == 0 {
            let (first, bits) = (number - number % LEAF_WIDTH, self.bits(set) ^ bit_for(number));
            return self.intern(Node::Leaf(Leaf { first, bits }));
        }
        let (mut halves, half) = (self.halves(set), half_for(number, height));
        halves[half] = self.toggle(halves[half], height - 1, number);
        self.intern(Node::Halves(halves))
    }

    fn intern(&mut self, node: Node) -> Set {
        match node {
            Node::Leaf(Leaf { bits: 0, .. }) | Node::Halves([Set::EMPTY, Set::EMPTY]) => Set::EMPTY,
            _ => Set(std::num::NonZeroU32::new(self.nodes.insert_full(node).0 as u32 + 1)),
        }
    }

    fn halves(&self, set: Set) -> [Set; 2] {
        match self.node(set) {
            None => [Set::EMPTY; 2],
            Some(Node::Halves(halves)) => halves,
            Some(Node::Leaf(_)) => unreachable!("all leaves are at the same depth"),
        }
    }

    fn bits(&self, set: Set) -> u16 {
        match self.node(set) {
            None => 0,
            Some(Node::Leaf(leaf)) => leaf.bits,
            Some(Node::Halves(_)) => unreachable!("all leaves are at the same depth"),
        }
    }
}

/// Which half of a node at `height` covers `number`.
fn half_for(number: u32, height: u32) -> usize {
    ((number / LEAF_WIDTH) >> (height - 1)) as usize & 1
}

fn bit_for(number: u32) -> u16 {
    1 << (number % LEAF_WIDTH)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: u32 = 1000;

    fn multiples(sets: &mut Sets, factor: usize) -> Set {
        (0..LIMIT).step_by(factor).fold(Set::EMPTY, |set, number| sets.with(set, number))
    }

    #[test]
    fn a_union_has_the_members_of_both() {
        let mut sets = Sets::of_numbers_below(LIMIT);
        let [threes, fifties] = [3, 50].map(|factor| multiples(&mut sets, factor));
        let union = sets.union(threes, fifties);
        for number in 0..LIMIT {
            assert_eq!(sets.contains(union, number), number % 3 == 0 || number % 50 == 0);
        }
    }

    #[test]
    fn equal_sets_have_one_handle_however_they_were_made() {
        let mut sets = Sets::of_numbers_below(LIMIT);
        let [all, even] = [1, 2].map(|factor| multiples(&mut sets, factor));
        let mut remove_alternate = |set, first| {
            (first..LIMIT).step_by(2).fold(set, |set, number| sets.without(set, number))
        };
        assert_eq!(remove_alternate(all, 1), even);
        assert_eq!(remove_alternate(even, 0), Set::EMPTY);
    }
}
