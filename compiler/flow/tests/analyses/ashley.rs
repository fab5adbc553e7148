//! Ashley, *A Practical and Flexible Flow Analysis for Higher-Order Languages*.

use schemec_ir::{Const, Types};

use crate::support::Example;

/// Figures 3.10 and 4.5.
#[test]
fn copying_a_list_gives_a_list_of_its_elements() {
    let example = Example::new(
        "(define (copy items again)
           (if (pair? items) (cons (car items) (again (cdr items) again)) '()))
         (let* ((result (copy (cons 1 (cons 2 '())) copy)) (head (car result)) (tail (cdr result)))
           (write (list head tail)))",
    );
    let call = "(again (cdr items) again)";
    let found = example.analyze("0cfa");
    found.calls(call, &["copy"]).types("result", Types::LIST);
    found.types("head", Types::FIXNUM).types("tail", Types::LIST);
    example.analyze("0cfa,dial=0").calls(call, &["?"]).types("head", Types::ANY);
}

/// Section 4.2: the collecting machine would never finish.
#[test]
fn an_endless_count_is_analyzed() {
    let example = Example::new(
        "(define (count x) (if (< 0 x) (count (- 0 x)) (count (+ (- 0 x) 1))))
         (count 1)
         (count 2.5)",
    );
    example.analyze("0cfa").types("x", Types::EXACT_INTEGER).calls("(count 2.5)", &[]);
}

/// Figure 6.5.
#[test]
fn pairs_are_told_apart_by_where_they_were_made() {
    let example = Example::new(
        "(define (first pair) (car pair))
         (let* ((a (cons 1 2)) (b (cons 'x 'y)) (merged (first a)) (apart (car b)))
           (write (list merged apart (first b))))",
    );
    example
        .analyze("0cfa")
        .types("merged", Types::FIXNUM | Types::SYMBOL)
        .types("apart", Types::SYMBOL);
    assert_eq!(example.analyze("kcfa").var("merged").constant, Some(Const::Fixnum(1)));
}

const THREE_CALLEES: &str = "
    (define (a) 1) (define (b) 2) (define (c) 3) (define (alone) 4)
    (define (call f) (f))
    (define (call-one g) (g))
    (call a) (call b) (call c) (call-one alone)";

#[test]
fn a_location_escapes_when_the_dial_runs_out() {
    let example = Example::new(THREE_CALLEES);
    let found = example.analyze("0cfa,dial=3");
    found.calls("(f)", &["a", "b", "c"]);
    assert!(!found.procedure("c").escapes);

    let found = example.analyze("0cfa,dial=1");
    assert!(found.callees("(f)").contains(&"?"));
    assert!(["a", "b", "c"].iter().all(|name| found.procedure(name).escapes));
    found.calls("(g)", &["alone"]);
    assert!(!found.procedure("alone").escapes);
}

#[test]
fn with_the_dial_at_zero_only_lexical_scope_is_known() {
    let example = Example::new(
        "(define (outer n)
           (define (near) n)
           (define (far) (near))
           (define (passed) n)
           (far)
           ((lambda (f) f) ((car (cons passed n)))))
         (outer 1)",
    );
    let found = example.analyze("0cfa,dial=0");
    found.calls("(outer 1)", &["outer"]).calls("(near)", &["near"]).types("n", Types::ANY);
    found.calls("((car (cons passed n)))", &["?"]);
    assert!(found.procedure("passed").escapes && !found.procedure("near").escapes);
}

/// Figure 6.1. With more than six results, `values` hands its arguments to the runtime.
#[test]
fn what_an_escaping_value_reaches_escapes_too() {
    let example = Example::new(
        "(define (inner x) x)
         (define (returned) 1)
         (define (kept) 2)
         (define cell (cons (lambda () returned) (vector inner)))
         (values cell 2 3 4 5 6 7)
         (let ((changed (cdr cell))) (write (list changed (kept))))",
    );
    let found = example.analyze("0cfa");
    found.types("x", Types::ANY).types("changed", Types::ANY);
    assert!(found.procedure("inner").escapes && found.procedure("returned").escapes);
    assert!(!found.procedure("kept").escapes);
}

/// Section 6.2.
#[test]
fn a_store_for_each_state_orders_assignments() {
    let example = Example::new(
        "(define cell (cons 1 '()))
         (let ((before (car cell)))
           (set-car! cell 'later)
           (let ((after (car cell))) (write (list before after))))",
    );
    let both = Types::FIXNUM | Types::SYMBOL;
    example.analyze("0cfa").types("before", both);
    example.analyze("basic").types("before", Types::FIXNUM).types("after", both);
}
