use proptest::prelude::*;

use super::*;

fn written(number: &Number, radix: u32) -> String {
    let mut text = String::new();
    print(&mut text, number, radix).unwrap();
    text
}

#[test]
fn each_spelling_means_its_number() {
    let spellings = [
        ("+17", "17"),
        ("-0", "0"),
        ("#X-fF", "-255"),
        ("#e#b1.1", "3/2"),
        ("#o#i17", "15.0"),
        ("#x1e2", "482"),
        ("#x.8", "0.5"),
        ("-6/4", "-3/2"),
        ("8/4", "2"),
        ("#i1/4", "0.25"),
        ("#i-0", "-0.0"),
        ("1.", "1.0"),
        ("-.5", "-0.5"),
        ("1e2", "100.0"),
        ("1.5D-2", "0.015"),
        ("1e21", "1.0e+21"),
        ("1.25e-8", "1.25e-8"),
        ("#e1.2e3", "1200"),
        ("#e1e-2", "1/100"),
        ("1e99999999999999999999", "+inf.0"),
        ("-1e-99999999999999999999", "-0.0"),
        ("-INF.0", "-inf.0"),
        ("-nan.0", "+nan.0"),
        ("+i", "+i"),
        ("1-I", "1-i"),
        ("-2/3i", "-2/3i"),
        ("1+0i", "1"),
        ("1+0.0i", "1.0+0.0i"),
        ("1e2-1e-2i", "100.0-0.01i"),
        ("+inf.0i", "0.0+inf.0i"),
        ("+nan.0-inf.0i", "+nan.0-inf.0i"),
        ("#e1.5+.5i", "3/2+1/2i"),
        ("2@0", "2"),
        ("2@0.0", "2.0+0.0i"),
    ];
    for (text, expected) in spellings {
        assert_eq!(parse(text, 10).map(|n| n.to_string()).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn near_misses_are_not_numbers() {
    let texts = "+ - . ... +. e1 1e 1e+ .e1 1/ /1 1/0 1/2/3 1/-2 1.5/2 1/2e1 1_000 --1 1+ 1+2 i 2i \
                 1+2ii 1@ @1 1@2@3 inf.0 +inf.1 +inf.0x #e+inf.0 # #x #x#x1 #e#i1 #b2 #é1 1é \
                 #e1e99999999999 #e1e-1000001";
    for text in texts.split(' ').chain(["", " 1", "1 "]) {
        assert_eq!(parse(text, 10), None, "{text}");
    }
}

#[test]
fn other_radixes_get_the_fewest_places() {
    let flonum = |x| Number::Real(Real::Flonum(x));
    assert_eq!(written(&flonum(-5.25), 2), "-101.01");
    assert_eq!(written(&flonum(1.0 / 9.0), 3), "0.01");
    assert_eq!(written(&flonum(255.0), 16), "ff.0");
}

fn real() -> impl Strategy<Value = Real> {
    prop_oneof![
        (any::<i128>(), 0..128u32).prop_map(|(n, shift)| Real::Integer((n >> shift).into())),
        (any::<i128>(), 1..u128::MAX)
            .prop_map(|(n, d)| RBig::from_parts(n.into(), d.into()).into()),
        (any::<f64>() | prop::num::f64::INFINITE).prop_map(Real::Flonum),
        (-1e4..1e4).prop_map(Real::Flonum),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

    #[test]
    fn reals_read_back_in_every_radix(real in real(), radix in RADIXES) {
        let number = Number::Real(real);
        prop_assert_eq!(parse(&written(&number, radix), radix), Some(number));
    }

    #[test]
    fn complex_numbers_read_back_while_i_is_no_digit(a in real(), b in real(), radix in 2..=18u32) {
        let number = Number::rectangular(a, b);
        prop_assert_eq!(parse(&written(&number, radix), radix), Some(number));
    }

    #[test]
    fn whatever_parses_is_written_in_a_form_that_is_kept(text in "(#[eix])?[-+01.e/@ié]{0,7}") {
        if let Some(first) = parse(&text, 10).map(|number| number.to_string()) {
            prop_assert_eq!(parse(&first, 10).map(|number| number.to_string()), Some(first));
        }
    }
}
