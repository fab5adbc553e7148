//! Which numbers cannot be negative. The root of a sum of squares is then known to be real, and so is
//! all that a program computes from a distance.
//!
//! Negative zero counts as signed, since it makes a quotient negative. A NaN need not, since it is never
//! below zero.

use schemec_ir::Primitive::{self, FlLess, Less};
use schemec_ir::primitives::Traits;
use schemec_ir::{Const, Types};

use super::{Operand, Outline, Place};

pub fn is_result_signed(primitive: Primitive, sources: &[Operand], operands: &[Outline]) -> bool {
    let is_square =
        || matches!((sources[0].place, sources[1].place), (Place::Var(a), Place::Var(b)) if a == b);
    if primitive.has(Traits::SQUARES) && is_square() {
        return (operands[0].types & primitive.param(0)).contains(Types::COMPLEX);
    }
    !primitive.has(Traits::UNSIGNED) && is_settled(primitive, operands)
}

/// Whether the result, by the general rule, is signed already, so that no operand can change it.
pub fn is_settled(primitive: Primitive, operands: &[Outline]) -> bool {
    !primitive.has(Traits::KEEPS_SIGNS) || operands.iter().any(|operand| operand.signed)
}

/// Whether `test` asks if a number that is not signed is below zero.
pub fn refutes(test: Primitive, operands: &[Outline]) -> bool {
    matches!(test, Less | FlLess)
        && !operands[0].signed
        && operands[1]
            .constant()
            .is_some_and(|it| [Const::Fixnum(0), Const::flonum(0.0)].contains(&it))
}
