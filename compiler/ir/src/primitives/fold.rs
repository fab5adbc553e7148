//! Primitives applied to constants.

use super::Primitive;
use crate::program::Const::{self, Char, Fixnum, Flonum};

impl Primitive {
    /// The result, if it is known and needs no allocation.
    pub fn fold(self, args: &[Const]) -> Option<Const> {
        match *args {
            [Fixnum(a), Fixnum(b)] => Const::fixnum(self.fold_fixnums(a, b)?),
            [Flonum(a), Flonum(b)] => {
                let result = self.fold_flonums(f64::from_bits(a), f64::from_bits(b))?;
                // The sign and payload of a NaN depend on the target.
                (!result.is_nan()).then(|| Const::flonum(result))
            }
            [Char(c)] if self == Self::CharToFixnum => Some(Fixnum(u32::from(c).into())),
            [Fixnum(n)] if self == Self::FixnumToChar => {
                char::from_u32(n.try_into().ok()?).map(Char)
            }
            [Fixnum(n)] if self == Self::FixnumToFlonum => Some(Const::flonum(n as f64)),
            [Fixnum(n @ 0..)] if self.signature().name == "sqrt" => match n.isqrt() {
                root if root * root == n => Some(Fixnum(root)),
                _ => Some(Const::flonum((n as f64).sqrt())),
            },
            _ => None,
        }
    }

    /// Whether this test holds, if that is known from the values and not just their types.
    pub fn fold_test(self, args: &[Const]) -> Option<bool> {
        let fits = |op: Self| Some(op.fold(args).is_some());
        match (self, args) {
            (Self::FxLess | Self::Less, [Fixnum(a), Fixnum(b)]) => Some(a < b),
            (Self::FxLessOrEqual | Self::LessOrEqual, [Fixnum(a), Fixnum(b)]) => Some(a <= b),
            (Self::NumberEqual, [Fixnum(a), Fixnum(b)]) => Some(a == b),
            (Self::FxBelow, [Fixnum(a), Fixnum(b)]) => Some((0..*b).contains(a)),
            (Self::FxAddFits, [Fixnum(_), Fixnum(_)]) => fits(Self::FxAdd),
            (Self::FxSubtractFits, [Fixnum(_), Fixnum(_)]) => fits(Self::FxSubtract),
            (Self::FxMultiplyFits, [Fixnum(_), Fixnum(_)]) => fits(Self::FxMultiply),
            (Self::IsClosureOf(procedure), [Const::Closure(found)]) => Some(procedure == *found),
            (Self::Eqv, [Flonum(a), Flonum(b)]) => Some(a == b),
            (_, [Flonum(a), Flonum(b)]) => {
                let (a, b) = (f64::from_bits(*a), f64::from_bits(*b));
                match self {
                    Self::FlEqual | Self::NumberEqual => Some(a == b),
                    Self::FlLess | Self::Less => Some(a < b),
                    Self::FlLessOrEqual | Self::LessOrEqual => Some(a <= b),
                    _ => None,
                }
            }
            (Self::Eqv, [Const::Literal(a), Const::Literal(b)]) if a != b => None,
            (Self::Eq | Self::Eqv, [a, b]) => Some(a == b),
            (Self::NotEq, [a, b]) => Some(a != b),
            _ => None,
        }
    }

    fn fold_fixnums(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add | Self::FxAdd => Some(a + b),
            Self::Subtract | Self::FxSubtract => Some(a - b),
            Self::Multiply | Self::FxMultiply => a.checked_mul(b),
            Self::Divide if a.checked_rem(b)? == 0 => Some(a / b),
            Self::Quotient | Self::FxQuotient => a.checked_div(b),
            Self::Remainder | Self::FxRemainder => a.checked_rem(b),
            Self::Modulo | Self::FxModulo => Some((a.checked_rem(b)? + b) % b),
            Self::FxAnd => Some(a & b),
            Self::FxOr => Some(a | b),
            Self::FxXor => Some(a ^ b),
            Self::FxShiftLeft => a.checked_mul(2i64.checked_pow(b.try_into().ok()?)?),
            Self::FxShiftRight => a.checked_shr(b.try_into().ok()?),
            _ => None,
        }
    }

    fn fold_flonums(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Self::Add | Self::FlAdd => Some(a + b),
            Self::Subtract | Self::FlSubtract => Some(a - b),
            Self::Multiply | Self::FlMultiply => Some(a * b),
            Self::Divide | Self::FlDivide => Some(a / b),
            _ => None,
        }
    }
}

#[test]
fn the_root_of_a_natural_number_is_folded() {
    let root = |n| Primitive::named("sqrt").unwrap().fold(&[Fixnum(n)]);
    assert_eq!([49, 2, -4].map(root), [Some(Fixnum(7)), Some(Const::flonum(2f64.sqrt())), None]);
}
