//! Which numbers cannot be negative. The root of a sum of squares is then known to be real, and so is
//! all that a program computes from a distance.

use schemec_ir::Primitive::{self, *};
use schemec_ir::{Const, Types};

use super::{Operand, Outline, Place};

/// Whether the result of `primitive` is signed only if an operand is. Negative zero counts as
/// signed, since it makes a quotient negative. A NaN need not, since it is never below zero.
fn keeps_signs(primitive: Primitive) -> bool {
    matches!(primitive, Add | Multiply | Divide | FlAdd | FlMultiply | FlDivide)
        || matches!(primitive, FlSqrt | FixnumToFlonum)
}

pub fn is_result_signed(primitive: Primitive, sources: &[Operand], operands: &[Outline]) -> bool {
    let is_square =
        || matches!((sources[0].place, sources[1].place), (Place::Var(a), Place::Var(b)) if a == b);
    match primitive {
        FlAbs => false,
        Multiply | FlMultiply if is_square() => {
            operands[0].types.contains(Types::COMPLEX) && primitive == Multiply
        }
        _ => is_settled(primitive, operands),
    }
}

/// Whether the result, by the general rule, is signed already, so that no operand can change it.
pub fn is_settled(primitive: Primitive, operands: &[Outline]) -> bool {
    !keeps_signs(primitive) || operands.iter().any(|operand| operand.signed)
}

/// Whether `test` asks if a number that is not signed is below zero.
pub fn refutes(test: Primitive, operands: &[Outline]) -> bool {
    matches!(test, Less | FlLess)
        && !operands[0].signed
        && operands[1]
            .constant()
            .is_some_and(|it| [Const::Fixnum(0), Const::flonum(0.0)].contains(&it))
}
