//! Primitives applied to constants, and the pieces from which rows build their `fold`.

use super::Primitive;
use crate::program::Const::{self, Boolean, Char, Fixnum, Flonum, Literal};

impl Primitive {
    /// The result, if it is known and needs no allocation. That of a test is a boolean.
    pub fn fold(self, args: &[Const]) -> Option<Const> {
        let rules = self.rules();
        let special = match args {
            [Fixnum(_), Fixnum(_)] => rules.on_fixnums,
            [Flonum(_), Flonum(_)] => rules.on_flonums,
            _ => None,
        };
        special.map_or(rules, Self::rules).fold?(args)
    }

    /// Whether this test holds, if that is known from the values and not just their types.
    pub fn fold_test(self, args: &[Const]) -> Option<bool> {
        match (self, args) {
            (Self::IsClosureOf(procedure), [Const::Closure(found)]) => Some(procedure == *found),
            _ => self.fold(args).map(|outcome| outcome == Boolean(true)),
        }
    }
}

/// Folds an operation on two fixnums, only if its result is one too.
pub fn fixnums(args: &[Const], op: fn(i64, i64) -> Option<i64>) -> Option<Const> {
    let &[Fixnum(a), Fixnum(b)] = args else { return None };
    Const::fixnum(op(a, b)?)
}

pub fn fixnum_test(args: &[Const], test: fn(i64, i64) -> bool) -> Option<Const> {
    let &[Fixnum(a), Fixnum(b)] = args else { return None };
    Some(Boolean(test(a, b)))
}

/// Whether `op` gives a fixnum.
pub fn fits(args: &[Const], op: Primitive) -> Option<Const> {
    matches!(args, [Fixnum(_), Fixnum(_)]).then(|| Boolean(op.fold(args).is_some()))
}

pub fn flonums(args: &[Const], op: fn(f64, f64) -> f64) -> Option<Const> {
    let &[Flonum(a), Flonum(b)] = args else { return None };
    let result = op(f64::from_bits(a), f64::from_bits(b));
    // The sign and payload of a NaN depend on the target.
    (!result.is_nan()).then(|| Const::flonum(result))
}

pub fn flonum_test(args: &[Const], test: fn(f64, f64) -> bool) -> Option<Const> {
    let &[Flonum(a), Flonum(b)] = args else { return None };
    Some(Boolean(test(f64::from_bits(a), f64::from_bits(b))))
}

/// Folds an operation on one fixnum.
pub fn fixnum(args: &[Const], op: fn(i64) -> Option<Const>) -> Option<Const> {
    let &[Fixnum(n)] = args else { return None };
    op(n)
}

pub fn code_point(args: &[Const]) -> Option<Const> {
    let &[Char(c)] = args else { return None };
    Some(Fixnum(u32::from(c).into()))
}

/// A flonum constant takes whichever representation its use needs, so converting it does nothing.
pub fn same_flonum(args: &[Const]) -> Option<Const> {
    args.first().copied().filter(|constant| matches!(constant, Flonum(_)))
}

/// Whether two constants are `eq?`. That is not known of flonums, which may be boxed.
pub fn are_eq(args: &[Const]) -> Option<bool> {
    match args {
        [Flonum(_), Flonum(_)] => None,
        [a, b] => Some(a == b),
        _ => None,
    }
}

/// Whether two constants are `eqv?`. That is not known of two literals, which may be equal numbers.
pub fn are_eqv(args: &[Const]) -> Option<bool> {
    match args {
        [Literal(a), Literal(b)] if a != b => None,
        [a, b] => Some(a == b),
        _ => None,
    }
}

pub fn square_root(n: i64) -> Option<Const> {
    let root = n.checked_isqrt()?;
    Some(if root * root == n { Fixnum(root) } else { Const::flonum((n as f64).sqrt()) })
}

#[test]
fn the_root_of_a_natural_number_is_folded() {
    let root = |n| Primitive::named("sqrt").unwrap().fold(&[Fixnum(n)]);
    assert_eq!([49, 2, -4].map(root), [Some(Fixnum(7)), Some(Const::flonum(2f64.sqrt())), None]);
}

#[test]
fn generic_operations_fold_as_their_special_forms_do() {
    let [one, two] = [1.0, 2.0].map(Const::flonum);
    assert_eq!(Primitive::Add.fold(&[Fixnum(1), Fixnum(1)]), Some(Fixnum(2)));
    assert_eq!(Primitive::Add.fold(&[one, one]), Some(two));
    assert_eq!(Primitive::Divide.fold(&[Fixnum(6), Fixnum(3)]), Some(Fixnum(2)));
    assert_eq!(Primitive::Divide.fold(&[Fixnum(1), Fixnum(3)]), None);
    assert_eq!(Primitive::NumberEqual.fold_test(&[Fixnum(1), one]), None);
    assert_eq!(Primitive::Less.fold_test(&[two, one]), Some(false));
}
