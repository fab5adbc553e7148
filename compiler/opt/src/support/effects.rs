//! Which operations may be repeated, moved or left out.

use schemec_ir::primitives::Effects;
use schemec_ir::{Atom, Const, Primitive};

/// Whether its result depends on its operands alone.
pub fn is_pure(op: Primitive) -> bool {
    !matches!(op, Primitive::Runtime(_)) && Effects::ALLOCATES.contains(op.effects())
}

/// Whether it may be left out when its result is unused. One that takes a size can exhaust the heap.
pub fn is_removable(op: Primitive, args: &[Atom]) -> bool {
    match op {
        Primitive::MakeVector => matches!(args[0], Atom::Const(Const::Fixnum(..1024))),
        Primitive::Runtime(_) if op.effects().contains(Effects::ALLOCATES) => false,
        _ => op.is_removable(),
    }
}

/// Whether it exhausts the heap if it is fed its own results for long enough. It must then stay
/// even though nothing reads them, or an endless allocation would become an endless loop.
pub fn can_pile_up(op: Primitive) -> bool {
    op == Primitive::Multiply || op.effects().contains(Effects::ALLOCATES | Effects::FRESH)
}
