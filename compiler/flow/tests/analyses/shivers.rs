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

#[test]
fn endlessly_many_contexts_pass_the_budget() {
    let example = Example::new("(define (again n) (if (read) (again n))) (again 1)");
    for spec in ["kcfa,k=1000000000", "gamma,k=1000000000,budget=100000"] {
        let found = example.try_to_analyze(spec);
        assert!(found.facts.summary.over_budget, "{spec}");
        found.calls("(again n)", &["again"]);
    }
}
