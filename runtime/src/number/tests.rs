//! The tower against `dashu`'s arithmetic, on operands that crowd the edges of fixnums and limbs.

use dashu_base::{BitTest, Gcd, Sign, Signed};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use proptest::collection::vec;
use proptest::prelude::*;
use schemec_syntax::number::{Number, Real};

use super::integer::{self, from_big};
use super::*;

fn limb() -> impl Strategy<Value = u64> {
    let near_power =
        (0..64u32, -2..=2i64).prop_map(|(bits, by)| (1u64 << bits).wrapping_add_signed(by));
    let near_fixnum_edge = (-2..=2i64).prop_map(|by| (1u64 << 60).wrapping_add_signed(by));
    prop_oneof![Just(0), Just(u64::MAX), near_power, near_fixnum_edge, any::<u64>()]
}

fn integer() -> impl Strategy<Value = IBig> {
    let limbs = prop_oneof![3 => vec(limb(), 1), 2 => vec(limb(), 2..4), 1 => vec(limb(), 4..60)];
    (any::<bool>(), limbs).prop_map(|(negative, limbs)| {
        IBig::from_parts(Sign::from(negative), UBig::from_words(&limbs))
    })
}

fn divisor() -> impl Strategy<Value = IBig> {
    integer().prop_filter("not zero", |n| !n.is_zero())
}

fn rational() -> impl Strategy<Value = RBig> {
    let ratio = (integer(), divisor()).prop_map(|(n, d)| RBig::from_parts_signed(n, d));
    prop_oneof![ratio, integer().prop_map(RBig::from)]
}

fn value(rational: RBig) -> Value {
    Value::from(&Real::from(rational))
}

/// Compares by `eqv`, so that a result that is not in its simplest form fails.
#[track_caller]
fn assert_is(found: Value, expected: impl Into<RBig>) {
    let expected = value(expected.into());
    assert!(eqv(found, expected), "{:?} is not {:?}", found.to_number(), expected.to_number());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn integers_add_multiply_and_compare(a in integer(), b in integer()) {
        let (x, y) = (from_big(&a), from_big(&b));
        prop_assert_eq!(x.as_fixnum().is_some(), IBig::from(-1i64 << 60) <= a && a < IBig::ONE << 60);
        assert_is(add(x, y), &a + &b);
        assert_is(subtract(x, y), &a - &b);
        assert_is(subtract(add(x, y), x), b.clone());
        assert_is(multiply(x, y), &a * &b);
        assert_is(multiply(x, x), &a * &a);
        prop_assert_eq!(compare::compare(x, y), Some(a.cmp(&b)));
    }

    #[test]
    fn integers_divide(a in integer(), b in divisor()) {
        let (x, y) = (from_big(&a), from_big(&b));
        assert_is(schemec_quotient(x, y), &a / &b);
        assert_is(schemec_remainder(x, y), &a % &b);
        assert_is(schemec_modulo(x, y), (&a % &b + &b) % &b);
        assert_is(integer::gcd(x, y), (&a).gcd(&b));
    }

    #[test]
    fn integers_shift_and_mask(a in integer(), count in 0..200usize, mask in 0..1i64 << 60) {
        let shift = |count| bits::shift(from_big(&a), Value::fixnum(count));
        let scale = UBig::ONE << count;
        assert_is(shift(count as i64), &a * &scale);
        assert_is(shift(-(count as i64)), RBig::from_parts(a.clone(), scale).floor());
        assert_is(bits::low_bits(from_big(&a), Value::fixnum(mask)), &a & IBig::from(mask));
    }

    #[test]
    fn integers_are_twos_complement(
        a in integer(),
        b in integer(),
        start in 0..300usize,
        width in 0..300usize,
    ) {
        let (x, y) = (from_big(&a), from_big(&b));
        assert_is(bits::and(x, y), &a & &b);
        assert_is(bits::ior(x, y), &a | &b);
        assert_is(bits::xor(x, y), &a ^ &b);
        assert_is(bits::xor(bits::xor(x, y), y), a.clone());
        let above = RBig::from_parts(a.clone(), UBig::ONE << start).floor();
        let (start, mask) = (Value::index(start), (IBig::ONE << width) - 1);
        assert_is(bits::field(x, start, Value::index(width)), &above & mask);
        prop_assert_eq!(bits::is_bit_set(x, start).is_true(), above % 2 != 0);
        let (_, significant) = if a.is_negative() { !a } else { a }.into_parts();
        assert_is(bits::count(x), significant.count_ones());
        assert_is(bits::length(x), significant.bit_len());
    }

    #[test]
    fn rationals_form_a_field(a in rational(), b in rational()) {
        let (x, y) = (value(a.clone()), value(b.clone()));
        assert_is(add(x, y), &a + &b);
        assert_is(subtract(x, y), &a - &b);
        assert_is(subtract(x, x), 0);
        assert_is(multiply(x, y), &a * &b);
        if !b.is_zero() {
            assert_is(divide(x, y), &a / &b);
        }
        prop_assert_eq!(compare::compare(x, y), Some(a.cmp(&b)));
    }

    #[test]
    fn exact_complex_division_undoes_multiplication(
        parts in [rational(), rational(), rational()],
        imaginary in divisor(),
    ) {
        let [a, b, c] = parts.map(value);
        let (x, y) = (complex::rectangular(a, b), complex::rectangular(c, from_big(&imaginary)));
        prop_assert!(eqv(divide(multiply(x, y), y), x));
        prop_assert!(eqv(subtract(add(x, y), y), x));
    }

    #[test]
    fn the_nearest_flonum_is_nearest_and_compares_exactly(a in rational()) {
        let x = to_f64(value(a.clone()));
        let order = compare::compare(value(a.clone()), Value::flonum(x));
        let distance = |x: f64| RBig::try_from(x).ok().map(|x| dashu_base::Abs::abs(x - &a));
        match RBig::try_from(x) {
            Ok(rounded) => prop_assert_eq!(order, Some(a.cmp(&rounded))),
            Err(_) => prop_assert_eq!(order.map(|order| order.is_lt()), Some(a.is_positive())),
        }
        for neighbour in [x.next_down(), x.next_up()].into_iter().filter_map(distance) {
            prop_assert!(distance(x) <= Some(neighbour));
        }
    }

    #[test]
    fn a_finite_flonum_is_exactly_some_rational(x in any::<f64>()) {
        let rational = exact(Value::flonum(x));
        prop_assert_eq!(to_f64(rational), x);
        prop_assert_eq!(compare::schemec_number_equal(rational, Value::flonum(x)), Value::TRUE);
    }

    #[test]
    fn numbers_survive_the_heap(real in rational(), imaginary in rational()) {
        let number = Number::rectangular(real.into(), imaginary.into());
        prop_assert_eq!(Value::from(&number).to_number(), Some(number));
    }
}
