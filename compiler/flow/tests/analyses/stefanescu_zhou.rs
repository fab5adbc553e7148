//! Stefanescu and Zhou, *An Equational Framework for the Flow Analysis of Higher Order Functional
//! Programs*.

use schemec_ir::{Const, Types};

use crate::support::Example;

/// Example 4.
#[test]
fn one_call_site_tells_the_integer_from_the_function() {
    let example = Example::new(
        "(define (g x) x)
         (let ((result ((g (lambda (y) y)) (g 0)))) (write result))",
    );
    example.analyze("0cfa").types("result", Types::FIXNUM | Types::PROCEDURE);
    assert_eq!(example.analyze("kcfa").var("result").constant, Some(Const::Fixnum(0)));
}

/// Figure 8: three calls of a function that calls itself. No k keeps them apart all the way down.
#[test]
fn the_call_graph_keeps_callers_apart_through_recursion() {
    let example = Example::new(
        "(define (f x) (if (read) x (f x)))
         (let* ((a (f 1)) (b (f 'two)) (c (f #\\3))) (write (list a b c)))",
    );
    for spec in ["0cfa", "kcfa,k=1", "kcfa,k=3"] {
        example.analyze(spec).types("a", Types::FIXNUM | Types::SYMBOL | Types::CHAR);
    }
    let found = example.analyze("callgraph");
    found.types("a", Types::FIXNUM).types("b", Types::SYMBOL).types("c", Types::CHAR);
}

/// Section 6.1.
#[test]
fn there_are_no_equations_for_what_is_never_called() {
    let steps = |test: &str| {
        let text = format!("(define (go? x) x) (if (go? {test}) (map list-copy (read)))");
        Example::new(&text).analyze("0cfa").facts.summary.steps
    };
    assert!(steps("#f") + 50 < steps("#t"));
}
