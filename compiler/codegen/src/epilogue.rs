//! Takes `mov rsp, rbp` out of the epilogues of finished x86-64 code.
//!
//! Cranelift has already put the stack pointer right by then, and has no setting to leave the move
//! out. The move makes each later use of the stack wait for the load of a frame pointer.

use std::ops::Range;

use crate::machine::Relocation;

const MOVE: [u8; 3] = [0x48, 0x89, 0xEC];
const POP_RBP: u8 = 0x5D;
const RETURN: u8 = 0xC3;
const JUMP: u8 = 0xE9;
const BREAKPOINT: u8 = 0xCC;

/// Shortens the epilogue that ends `exit`, which is the code for one return or tail call. Padding
/// follows it, so nothing else moves, and every alignment holds. Any other ending is left alone.
pub fn shorten(code: &mut [u8], relocations: &mut [Relocation], exit: Range<usize>) {
    let bytes = &mut code[exit.clone()];
    let (transfer_length, is_relocated) = match bytes {
        [.., POP_RBP, JUMP, 0, 0, 0, 0] => (5, true),
        // This is a jump through one of the registers from r8 on.
        [.., POP_RBP, 0x41, 0xFF, _] => (3, false),
        [.., POP_RBP, RETURN] => (1, false),
        _ => return,
    };
    let before_pop = &bytes[..bytes.len() - transfer_length - 1];
    let Some(start) = before_pop.strip_suffix(&MOVE).map(<[u8]>::len) else { return };
    bytes[start..][..MOVE.len()].fill(BREAKPOINT);
    bytes[start..].rotate_left(MOVE.len());
    if is_relocated {
        let following = relocations.partition_point(|it| (it.offset as usize) < exit.end);
        relocations[following - 1].offset -= MOVE.len() as u32;
    }
}

#[test]
fn a_tail_call_moves_up_with_its_relocation_and_nothing_else_does() {
    let (kind, anchor) =
        (cranelift_codegen::binemit::Reloc::X86CallPCRel4, crate::unit::Anchor::State);
    let mut relocations = [5, 10].map(|offset| Relocation { offset, kind, anchor, addend: -4 });
    let mut code = [&MOVE[..], &[POP_RBP, JUMP, 0, 0, 0, 0], &[JUMP, 0, 0, 0, 0]].concat();
    shorten(&mut code, &mut relocations, 0..9);
    let expected = [&[POP_RBP, JUMP, 0, 0, 0, 0][..], &[BREAKPOINT; 3], &[JUMP, 0, 0, 0, 0]];
    assert_eq!(code, expected.concat());
    assert_eq!(relocations.map(|relocation| relocation.offset), [2, 10]);
}
