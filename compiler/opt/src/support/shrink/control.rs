//! Threads jumps and merges blocks.
//!
//! ```text
//! b1: jump b3(#f)                    b1: jump b5()
//! b2: jump b3(p)               =>    b2: if is[false] p then b5 else b4
//! b3(x): if is[false] x then b5 else b4
//! ```

use std::cell::OnceCell;

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use super::decide;
use crate::support::edit::Substitution;
use crate::support::set_of;

/// The most blocks that one shortcut skips. A limit is needed because empty blocks may form a cycle.
const MAX_SKIPPED: usize = 8;

/// Threads jumps, then merges blocks, and says whether anything changed.
pub fn tidy(function: &mut Function, program: &Program) -> bool {
    let threaded = thread_jumps(function, program);
    merge_blocks(function) | threaded
}

fn thread_jumps(function: &mut Function, program: &Program) -> bool {
    let threader = Threader { function, program, liveness: OnceCell::new() };
    let shortcuts: Vec<_> = function
        .live_blocks()
        .filter_map(|(label, block)| Some((label, threader.longest_shortcut(&block.exit)?)))
        .collect();
    let changed = !shortcuts.is_empty();
    for (label, Shortcut { tallies, exit }) in shortcuts {
        function.blocks[label].body.extend(tallies);
        function.blocks[label].exit = exit;
    }
    changed
}

/// A new exit for a block, and the tallies of the blocks that it skips.
struct Shortcut {
    tallies: Vec<Instr>,
    exit: Exit,
}

struct Threader<'a> {
    function: &'a Function,
    program: &'a Program,
    liveness: OnceCell<Liveness>,
}

impl Threader<'_> {
    fn longest_shortcut(&self, exit: &Exit) -> Option<Shortcut> {
        let mut found = None::<Shortcut>;
        for _ in 0..MAX_SKIPPED {
            let exit = found.as_ref().map_or(exit, |found| &found.exit);
            let Some(shorter) = self.shortcut(exit) else { break };
            let skipped = match exit {
                Exit::Jump(target, _) => &self.function.blocks[*target].body[..],
                _ => &[],
            };
            let mut tallies = found.map(|found| found.tallies).unwrap_or_default();
            tallies.extend_from_slice(skipped);
            found = Some(Shortcut { tallies, exit: shorter });
        }
        found
    }

    /// An exit that does the same in one step less.
    fn shortcut(&self, exit: &Exit) -> Option<Exit> {
        match exit {
            Exit::Jump(target, args) => self.skip_block(*target, args),
            Exit::Branch { .. } | Exit::Switch { .. } => {
                if let Some(target) = self.outcome(exit) {
                    return Some(Exit::jump(target, &[]));
                }
                let mut shorter = None;
                for (index, target) in exit.successors().into_iter().enumerate() {
                    if let Some(Exit::Jump(further, args)) = self.skip_block(target, &[])
                        && args.is_empty()
                        && self.function.blocks[target].body.is_empty()
                    {
                        shorter.get_or_insert_with(|| exit.successors())[index] = further;
                    }
                }
                let mut targets = shorter?.into_iter();
                let mut exit = exit.clone();
                exit.for_each_successor_mut(|target| *target = targets.next().unwrap_or(*target));
                Some(exit)
            }
            _ => None,
        }
    }

    /// Where a branch or switch is sure to go.
    fn outcome(&self, exit: &Exit) -> Option<Label> {
        match exit {
            Exit::Branch { yes, no, .. } if yes == no => Some(*yes),
            Exit::Branch { yes, no, .. } if self.is_impossible(*yes) => Some(*no),
            Exit::Branch { yes, no, .. } if self.is_impossible(*no) => Some(*yes),
            Exit::Branch { test, yes, no, .. } => {
                let holds =
                    decide(test.op, &test.args, |atom| self.program.types(self.function, atom))?;
                Some(if holds { *yes } else { *no })
            }
            Exit::Switch { value: Atom::Const(value), cases, default } => {
                Some(cases.iter().find(|(case, _)| case == value).map_or(*default, |&(_, to)| to))
            }
            _ => None,
        }
    }

    fn is_impossible(&self, label: Label) -> bool {
        let block = &self.function.blocks[label];
        is_empty(block) && matches!(block.exit, Exit::Unreachable)
    }

    /// The exit that does what a jump to `label` with `args` would, if that block holds at most tallies.
    fn skip_block(&self, label: Label, args: &[Atom]) -> Option<Exit> {
        let block = &self.function.blocks[label];
        let is_decision = matches!(block.exit, Exit::Branch { .. } | Exit::Switch { .. });
        let is_simple = matches!(block.exit, Exit::Jump(..) | Exit::Return(_));
        if !is_empty(block) || block.cold || !(is_simple || (is_decision && !args.is_empty())) {
            return None;
        }
        let mut exit = block.exit.clone();
        exit.for_each_operand_mut(|atom| {
            if let Some(index) = block.params.iter().position(|&param| *atom == param.into()) {
                *atom = args[index];
            }
        });
        if is_decision {
            exit = Exit::jump(self.outcome(&exit)?, &[]);
        }
        match exit {
            Exit::Jump(target, _) if target == label || self.needs_any(target, &block.params) => {
                None
            }
            exit => Some(exit),
        }
    }

    /// Whether any of `vars` is live at `label`, so that the block which binds them cannot be skipped.
    fn needs_any(&self, label: Label, vars: &[Var]) -> bool {
        vars.iter().any(|&var| {
            self.liveness.get_or_init(|| self.find_liveness()).may_be_live_in(label, var)
        })
    }

    /// The liveness of the parameters of the blocks that may be skipped, which is all that is asked for.
    fn find_liveness(&self) -> Liveness {
        let blocks = self.function.blocks.values().filter(|block| is_empty(block));
        let params = set_of(blocks.flat_map(|block| block.params.iter().copied()));
        Liveness::bounded(self.function, &Cfg::new(self.function), |var| params.contains(var))
    }
}

/// Whether a block does nothing before its exit, but for tallies.
fn is_empty(block: &Block) -> bool {
    block.body.iter().all(Instr::is_tally)
}

/// Joins each block to its only predecessor, if that jumps to it.
fn merge_blocks(function: &mut Function) -> bool {
    let order = Cfg::reverse_postorder(function);
    let mut edges = SecondaryMap::<Label, u32>::with_capacity(function.blocks.len());
    order
        .iter()
        .flat_map(|&label| function.blocks[label].exit.successors())
        .for_each(|to| edges[to] += 1);

    let mut substitution = Substitution::default();
    let mut changed = false;
    for label in order {
        while let Exit::Jump(target, _) = function.blocks[label].exit
            && edges[target] == 1
        {
            let dead = Block::new(Vec::new(), Exit::Unreachable);
            let next = std::mem::replace(&mut function.blocks[target], dead);
            let block = &mut function.blocks[label];
            block.body.extend(next.body);
            block.cold |= next.cold;
            if let Exit::Jump(_, args) = std::mem::replace(&mut block.exit, next.exit) {
                for (param, arg) in next.params.into_iter().zip(args) {
                    super::params::replace(function, &mut substitution, param, arg);
                }
            }
            changed = true;
        }
    }
    substitution.apply(function);
    changed
}
