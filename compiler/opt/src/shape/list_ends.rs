//! Turns a test for the end of a list, and the check for a pair that follows it, into one test for a
//! pair. The check then runs once for the list, not once for each element.
//!
//! ```text
//! if is[null] x then b1 else b2         if is[pair] x then b2 else b3
//! b2():                            =>   b3(): guard is[null] x then b1 else b4
//!   ...                                 b4(): cold
//!   check is[pair] x                      ...
//!                                         check is[pair] x
//! ```
//!
//! It is sound because it removes nothing. A value that is neither takes a copy of the way to the check,
//! so whatever ran before the failure still does. The `types` pass then removes the original check.

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::{Frequencies, Frequency};
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::edit::add_block;
use crate::support::size::block_size;
use crate::support::ssa;

/// The early run, which takes only the tests in loops, before other passes cut those up.
pub const IN_LOOPS: Pass = Pass {
    name: "list-ends",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Shape..=Phase::Shape,
    run: |optimizer| merge_among(optimizer, Frequency::is_repeated),
};

/// The late run, which takes every test that is not cold.
pub const EVERYWHERE: Pass = Pass {
    phases: Phase::Numeric..=Phase::Numeric,
    run: |optimizer| merge_among(optimizer, |frequency| !frequency.is_cold()),
    ..IN_LOOPS
};

/// The greatest size of the blocks between the test and the block of the check.
const MAX_COPIED: usize = 16;

fn merge_among(optimizer: &mut Optimizer, is_chosen: fn(Frequency) -> bool) {
    optimizer.each_function(|function, _| {
        let cfg = Cfg::new(function);
        let frequencies = Frequencies::new(function, &cfg);
        let mut merger = Merger { function, edges: SecondaryMap::new() };
        cfg.order.iter().for_each(|&label| merger.count_edges(label));
        // Later tests first, so that the copy for an earlier one takes them in their new form.
        let hot = cfg.order.iter().rev().filter(|&&label| is_chosen(frequencies[label]));
        if hot.filter_map(|&label| merger.merge(label)).count() > 0 {
            ssa::restore(function);
        }
    });
}

struct Merger<'a> {
    function: &'a mut Function,
    /// How many edges lead to each block.
    edges: SecondaryMap<Label, u32>,
}

/// The way to a check: its own block and those before it, last first, and its place in that block.
struct Way {
    blocks: Vec<Label>,
    index: usize,
    site: SiteId,
}

impl Merger<'_> {
    fn count_edges(&mut self, from: Label) {
        self.function.blocks[from].exit.successors().into_iter().for_each(|to| self.edges[to] += 1);
    }

    /// Rewrites the test that ends `label`, if it is for the end of a list and a check for a pair
    /// follows.
    fn merge(&mut self, label: Label) -> Option<()> {
        let Exit::Branch { ref test, yes: at_end, no: more, guard: None, site } =
            self.function.blocks[label].exit
        else {
            return None;
        };
        let list = match (test.op, &test.args[..]) {
            (Primitive::Is(Types::NULL), &[list])
            | (
                Primitive::Eq,
                &[list, Atom::Const(Const::Null)] | &[Atom::Const(Const::Null), list],
            ) => list,
            _ => return None,
        };
        let is_pair = Test::is(Types::PAIR, list);
        let way = self.find(&is_pair, more, MAX_COPIED)?;
        let (test, guard) = (Test::is(Types::NULL, list), Some(CheckKind::Type));
        let exit = Exit::Branch { test, yes: at_end, no: self.copy(&way), guard, site: way.site };
        let no = add_block(self.function, Vec::new(), exit);
        self.function.blocks[label].exit =
            Exit::Branch { test: is_pair, yes: more, no, guard: None, site };
        Some(())
    }

    /// The way from `label` to a check of `wanted`, through at most `room` of code that has no other way
    /// in.
    fn find(&self, wanted: &Test, label: Label, room: usize) -> Option<Way> {
        let block =
            Some(&self.function.blocks[label]).filter(|it| self.edges[label] == 1 && !it.cold)?;
        let instrs = block.body.iter().enumerate().filter(|(_, instr)| !instr.is_probe());
        for (index, instr) in instrs.take(MAX_COPIED) {
            if let Instr::Check(Check { test, kind: CheckKind::Type, site, .. }) = instr
                && test == wanted
            {
                return Some(Way { blocks: vec![label], index, site: *site });
            }
        }
        let room = room.checked_sub(block_size(block))?;
        let Exit::Branch { yes, no, .. } = block.exit else { return None };
        let mut way = [no, yes].into_iter().find_map(|next| self.find(wanted, next, room))?;
        way.blocks.push(label);
        Some(way)
    }

    /// Copies `way` as far as its check, which fails there, and gives the first block of the copy.
    fn copy(&mut self, way: &Way) -> Label {
        let body = self.function.blocks[way.blocks[0]].body[..=way.index].to_vec();
        let mut next =
            self.function.blocks.push(Block { body, ..Block::new(Vec::new(), Exit::Unreachable) });
        for step in way.blocks.windows(2) {
            let mut block = self.function.blocks[step[1]].clone();
            block.exit.redirect(step[0], next);
            next = self.function.blocks.push(block);
            self.count_edges(next);
        }
        self.function.blocks[next].cold = true;
        next
    }
}
