//! Properties of `write`, `read`, `equal?` and `hash` on random graphs of data.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::Index;

use super::input::Input;
use super::read::{read, read_in_full};
use super::shortcut;
use crate::equal::equal;
use crate::hash::equal_hash;
use crate::print::{Style, abridged, print, r6rs};
use crate::value::Value;

/// One object. Its parts are other nodes of the same graph, so there is sharing and there are cycles.
#[derive(Clone, Debug)]
enum Node {
    Null,
    Boolean(bool),
    Fixnum(i32),
    Bignum(bool, u64),
    Flonum(f64),
    Char(char),
    String(String),
    Symbol(String),
    Bytevector(Vec<u8>),
    Pair(Index, Index),
    Vector(Vec<Index>),
}

fn text() -> impl Strategy<Value = String> {
    let awkward = r#"([-+.#|\\"'`,;()@ \n/0-9ei]|inf\.0|nan\.0){0,4}"#;
    prop_oneof![awkward, prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter)]
}

fn compound() -> impl Strategy<Value = Node> {
    prop_oneof![
        3 => any::<(Index, Index)>().prop_map(|(car, cdr)| Node::Pair(car, cdr)),
        1 => prop::collection::vec(any::<Index>(), 0..4).prop_map(Node::Vector),
    ]
}

fn graph() -> impl Strategy<Value = Vec<Node>> {
    let atom = prop_oneof![
        Just(Node::Null),
        any::<bool>().prop_map(Node::Boolean),
        any::<i32>().prop_map(Node::Fixnum),
        any::<(bool, u64)>().prop_map(|(negative, low)| Node::Bignum(negative, low)),
        any::<f64>().prop_map(Node::Flonum),
        any::<char>().prop_map(Node::Char),
        text().prop_map(Node::String),
        text().prop_map(Node::Symbol),
        prop::collection::vec(any::<u8>(), 0..4).prop_map(Node::Bytevector),
    ];
    prop::collection::vec(prop_oneof![atom, compound()], 1..12)
}

fn build(nodes: &[Node]) -> Vec<Value> {
    let unlinked = |node: &Node| match node {
        Node::Null => Value::NULL,
        Node::Boolean(truth) => Value::boolean(*truth),
        Node::Fixnum(n) => Value::fixnum((*n).into()),
        Node::Bignum(negative, low) => Value::bignum(*negative, &[*low, 1]),
        Node::Flonum(x) => Value::flonum(*x),
        Node::Char(c) => Value::char(*c),
        Node::String(text) => Value::string(text),
        Node::Symbol(name) => Value::symbol(name),
        Node::Bytevector(bytes) => Value::bytevector(bytes),
        Node::Pair(..) => Value::cons(Value::NULL, Value::NULL),
        Node::Vector(parts) => Value::make_vector(parts.len(), Value::NULL).0,
    };
    let values: Vec<_> = nodes.iter().map(unlinked).collect();
    for (node, object) in nodes.iter().zip(&values) {
        let parts = match node {
            Node::Pair(car, cdr) => &[*car, *cdr],
            Node::Vector(parts) => &parts[..],
            _ => &[],
        };
        for (slot, part) in parts.iter().enumerate() {
            // SAFETY: the object was just made, with a slot for each part.
            unsafe { object.initialize(slot, *part.get(&values)) };
        }
    }
    values
}

fn text_of(value: Value, style: Style) -> String {
    let mut text = String::new();
    print(value, style, &mut text).unwrap();
    text
}

fn parse(text: &str) -> Value {
    read(&mut Input::of_bytes(text.into())).unwrap_or_else(|_| panic!("cannot read {text}"))
}

/// The definition of `equal?`: no path leads to a difference.
fn unfold_alike(a: Value, b: Value, assumed: &mut HashSet<(Value, Value)>) -> bool {
    let (left, right) = match (a.as_pair().zip(b.as_pair()), a.as_vector().zip(b.as_vector())) {
        (Some((left, right)), _) => (vec![left.0, left.1], vec![right.0, right.1]),
        (_, Some((left, right))) => (left.to_vec(), right.to_vec()),
        _ => return a == b,
    };
    !assumed.insert((a, b))
        || left.len() == right.len()
            && left.iter().zip(right).all(|(&a, b)| unfold_alike(a, b, assumed))
}

/// Mostly what the shortcut takes, with a little that it must leave alone.
const SOURCE_TEXT: &str = r#"\(?(( |\n)?(\(|\)|#\(|'| \. |[-+.]?[0-9]{0,20}|[a1e./i#]{1,3}|#[tf]|\\x20;|"[aλ;]?"|;a\n)|[\\|,"λ\[\x00]?){0,8}\){0,3} "#;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn the_shortcut_agrees_with_the_full_reader(text in SOURCE_TEXT) {
        let [mut quick, mut full] = [(); 2].map(|()| Input::of_bytes(text.clone().into()));
        if let Some(value) = shortcut::read(&mut quick).unwrap() {
            prop_assert!(read_in_full(&mut full).is_ok_and(|expected| equal(value, expected)));
        }
        prop_assert_eq!(quick.buffered(), full.buffered());
    }

    #[test]
    fn what_is_written_reads_back(nodes in graph()) {
        for value in build(&nodes) {
            let text = text_of(value, Style::Write);
            prop_assert!(equal(parse(&text), value), "{text}");
        }
    }

    #[test]
    fn what_r6rs_writes_reads_back(nodes in graph()) {
        for value in build(&nodes) {
            let mut text = String::new();
            r6rs::write(value, &mut text).unwrap();
            prop_assert!(equal(parse(&text), value), "{text}");
        }
    }

    #[test]
    fn write_shared_keeps_the_sharing(nodes in graph()) {
        for value in build(&nodes) {
            let text = text_of(value, Style::WriteShared);
            prop_assert!(equal(parse(&text), value), "{text}");
            prop_assert_eq!(text_of(parse(&text), Style::WriteShared), text);
        }
    }

    #[test]
    fn an_abridged_text_starts_as_the_whole_does(nodes in graph(), most in 0..40_usize) {
        let value = build(&nodes)[0];
        let whole = text_of(value, Style::Write);
        let start: String = whole.chars().take(most).collect();
        let expected = if start == whole { whole } else { start + "..." };
        prop_assert_eq!(abridged(value, Style::Write, most), expected);
    }

    #[test]
    fn equal_compares_the_unfolded_trees(
        nodes in prop::collection::vec(prop_oneof![1 => Just(Node::Null), 9 => compound()], 1..10),
    ) {
        let (left, right) = (build(&nodes), build(&nodes));
        for (&a, &b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            prop_assert_eq!(equal(a, b), unfold_alike(a, b, &mut HashSet::new()));
            prop_assert!(!equal(a, b) || equal_hash(a) == equal_hash(b));
        }
    }
}

#[test]
fn the_shortcut_takes_common_data() {
    let text = "(a -1 2.5 #t \"λ\" ; comment\n #(+ ()) 'b . c)";
    let value = shortcut::read(&mut Input::of_bytes(text.into())).unwrap().unwrap();
    assert_eq!(text_of(value, Style::Write), "(a -1 2.5 #t \"λ\" #(+ ()) (quote b) . c)");
}
