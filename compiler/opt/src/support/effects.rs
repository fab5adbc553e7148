//! Which operations may be repeated, moved or left out.

use schemec_ir::primitives::{Contents, Effects, Traits};
use schemec_ir::{Atom, Const, Primitive};

/// An object with fewer elements than this is too small to exhaust the heap by itself.
const SMALL_LENGTH: i64 = 1024;

/// Whether the result of `op` depends on its operands alone.
pub fn is_pure(op: Primitive) -> bool {
    !matches!(op, Primitive::Runtime(_)) && Effects::ALLOCATES.contains(op.effects())
}

/// Whether `op` may be left out when its result is unused. An allocation whose size is not known to be
/// small stays, since it may exhaust the heap.
pub fn can_drop(op: Primitive, args: &[Atom]) -> bool {
    match (op, op.rules().contents) {
        (_, Some(Contents::Filled { .. })) => {
            matches!(args[0], Atom::Const(Const::Fixnum(..SMALL_LENGTH)))
        }
        (Primitive::Runtime(_), _) if op.effects().contains(Effects::ALLOCATES) => false,
        _ => op.is_removable(),
    }
}

/// Whether `op` exhausts the heap if it is fed its own results for long enough. It must then stay
/// even though nothing reads them, or an endless allocation would become an endless loop.
pub fn can_pile_up(op: Primitive) -> bool {
    op.has(Traits::GROWS) || op.effects().contains(Effects::ALLOCATES | Effects::FRESH)
}
