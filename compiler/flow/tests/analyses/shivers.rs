//! Shivers, *The Semantics of Scheme Control-Flow Analysis*.

use schemec_ir::Types;

use crate::support::{Example, PRECISE_ANALYSES};

#[test]
fn endlessly_many_closures_are_two_lambdas() {
    let example = Example::new(
        "(define (grow f) (f 0) (grow (lambda (n) (* 2 (f n)))))
         (grow (lambda (m) 1))",
    );
    for spec in PRECISE_ANALYSES {
        example.analyze(spec).calls("(f n)", &["(lambda (m) 1)", "(lambda (n) (* 2 (f n)))"]);
    }
}

#[test]
fn each_call_site_of_context_sees_through_one_more_call() {
    let example = Example::new(
        "(define (a) 1) (define (b) 2)
         (define (one x) x)
         (define (two x) (one x))
         (define (three x) (two x))
         ((one a)) ((one b)) ((two a)) ((two b)) ((three a)) ((three b))",
    );
    for k in 0..=3 {
        let spec = format!("kcfa,k={k}");
        let found = example.analyze(&spec);
        for (depth, call) in (1..).zip(["((one a))", "((two a))", "((three a))"]) {
            found.calls(call, if k < depth { &["a", "b"] } else { &["a"] });
        }
    }
}

#[test]
fn a_closure_keeps_the_contour_that_made_it() {
    let example = Example::new(
        "(define (constantly x) (lambda () x))
         (let* ((p (constantly 1)) (q (constantly 'one)) (number (p)))
           (write (list number (q))))",
    );
    example.analyze("0cfa").types("number", Types::FIXNUM | Types::SYMBOL);
    example.analyze("kcfa").types("number", Types::FIXNUM);
}

const DELAYED: &str = "
    (define (delayed f x) (lambda () (f x)))
    (define (increment n) (+ n 1))
    (define (measure s) (string-length s))";

/// Section 6. One site calls both closures, and only their environments keep `f` with its own `x`.
#[test]
fn linked_closures_run_apart_where_flat_ones_merge() {
    let example = Example::new(&format!(
        "{DELAYED} ((if (read) (delayed increment 1) (delayed measure \"s\")))"
    ));
    for spec in ["kcfa", "kcfa,k=3", "kcfa,k=0,closures=linked"] {
        example.analyze(spec).types("n", Types::FIXNUM | Types::STRING);
    }
    example.analyze("kcfa,closures=linked").types("n", Types::FIXNUM).types("s", Types::STRING);
}

#[test]
fn an_environment_reaches_through_every_enclosing_procedure() {
    let example = Example::new(&format!(
        "{DELAYED}
         (define (curried f x) (lambda () (lambda () (let loop () (if (read) (loop) (f x))))))
         (((if (read) (curried increment 1) (curried measure \"s\"))))"
    ));
    example.analyze("kcfa,k=2").types("n", Types::FIXNUM | Types::STRING);
    example.analyze("kcfa,closures=linked").types("n", Types::FIXNUM).types("s", Types::STRING);
}

#[test]
fn linked_closures_are_never_summarized() {
    let thunks = "(delayed increment 1) (delayed measure \"s\")".repeat(60);
    let example = Example::new(&format!("{DELAYED} ((vector-ref (vector {thunks}) (read)))"));
    example.analyze("kcfa,closures=linked").types("n", Types::FIXNUM).types("s", Types::STRING);
}

/// Each variable is bound in two contours, and the innermost closure has every combination of them.
#[test]
fn exponentially_many_environments_pass_the_budget() {
    let depth = 24;
    let variables: String = (0..depth).map(|level| format!(" x{level}")).collect();
    let nest = (0..depth).fold(format!("(lambda () (vector{variables}))"), |body, level| {
        format!("(twice (lambda (x{level}) {body}))")
    });
    let example = Example::new(&format!("(define (twice f) (f 1) (f 'two)) {nest}"));
    example.analyze("kcfa");
    let found = example.try_to_analyze("kcfa,closures=linked,budget=200000");
    assert!(found.facts.summary.over_budget);
    found.types("x0", Types::FIXNUM | Types::SYMBOL);
}

#[test]
fn endlessly_many_contexts_pass_the_budget() {
    let example = Example::new("(define (again n) (if (read) (again n))) (again 1)");
    for spec in ["kcfa,k=1000000000,budget=100000", "gamma,k=1000000000,budget=100000"] {
        let found = example.try_to_analyze(spec);
        assert!(found.facts.summary.over_budget, "{spec}");
        found.calls("(again n)", &["again"]);
    }
}
