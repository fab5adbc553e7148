//! Two things that Cranelift leaves undone, and that can be done to its finished code.

use std::ops::Range;

use cranelift_codegen::CompiledCode;
use schemec_abi::WORD;

use crate::machine::Code;

/// Processors fetch code in aligned lines of this many bytes.
pub const LINE: usize = 64;

/// A longer loop gains little by one line fewer.
const LONGEST_LOOP: usize = 3 * LINE;

/// Where in a line the code should start for its short loops to touch the fewest lines.
pub fn best_phase(compiled: &CompiledCode) -> Option<usize> {
    let loops =
        compiled.bb_edges.iter().filter(|(from, to)| to <= from).filter_map(|&(from, to)| {
            let starts = &compiled.bb_starts;
            let end = starts.get(starts.partition_point(|&start| start <= from))?;
            Some(to as usize..*end as usize).filter(|body| body.len() <= LONGEST_LOOP)
        });
    let loops: Vec<_> = loops.collect();
    let cost = |&phase: &usize| -> usize {
        let lines =
            |body: &Range<usize>| (body.end + phase).div_ceil(LINE) - (body.start + phase) / LINE;
        loops.iter().map(|body| lines(body) * LINE * LONGEST_LOOP / body.len()).sum()
    };
    (0..LINE).step_by(WORD).min_by_key(cost).filter(|_| !loops.is_empty())
}

/// Takes `mov rsp, rbp` out of the x86-64 epilogue that ends `exit`. The stack pointer is right
/// already, and the move makes each later use of the frame wait for the load of a frame pointer.
pub fn shorten_epilogue(code: &mut Code, exit: Range<usize>) {
    const MOVE: [u8; 3] = [0x48, 0x89, 0xEC];
    const POP_RBP: u8 = 0x5D;
    const BREAKPOINT: u8 = 0xCC;
    let bytes = &mut code.bytes[exit.clone()];
    let (transfer, is_relocated) = match bytes {
        [.., POP_RBP, 0xE9, 0, 0, 0, 0] => (5, true),
        [.., POP_RBP, 0x41, 0xFF, _] => (3, false),
        [.., POP_RBP, 0xC3] => (1, false),
        _ => return,
    };
    let Some(before) = bytes[..bytes.len() - transfer - 1].strip_suffix(&MOVE) else { return };
    let start = before.len();
    bytes[start..][..MOVE.len()].fill(BREAKPOINT);
    bytes[start..].rotate_left(MOVE.len());
    if is_relocated {
        let following = code.relocations.partition_point(|it| (it.offset as usize) < exit.end);
        code.relocations[following - 1].offset -= MOVE.len() as u32;
    }
}
