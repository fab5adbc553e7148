//! How large code is.

use schemec_ir::*;

/// Roughly the number of machine operations in a block. Probes are left out, so that a build with them
/// decides the same.
pub fn block_size(block: &Block) -> usize {
    let instr = |instr: &Instr| match instr {
        Instr::Check(check) => usize::from(check.kind != CheckKind::Audit),
        Instr::Tally { .. } => 0,
        Instr::Closures(group) => group.iter().map(|closure| 2 + closure.captures.len()).sum(),
        Instr::Let { args, .. } => args.len().max(2) - 1,
    };
    let exit = match &block.exit {
        Exit::Call(call) => 2 + call.args.len() / 2,
        Exit::Switch { cases, .. } => 1 + cases.len(),
        Exit::Branch { .. } | Exit::Fail { .. } | Exit::Throw { .. } => 1,
        Exit::Jump(..) | Exit::Return(_) | Exit::Unreachable => 0,
    };
    block.body.iter().map(instr).sum::<usize>() + exit
}

pub fn size(function: &Function) -> usize {
    function.live_blocks().map(|(_, block)| block_size(block)).sum()
}
