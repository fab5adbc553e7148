//! Kanamori and Weise, *An Empirical Study of an Abstract Interpretation of Scheme Programs*.

use schemec_ir::Types;

use crate::support::Example;

/// Figure 4. A return to the first call after the third has been made would bring the character.
#[test]
fn a_stack_returns_only_to_the_call_that_is_waiting() {
    let example = Example::new(
        "(define (f x) x)
         (let* ((first (f 1)) (second (f 'two)) (third (f #\\3))) (write (list first second third)))",
    );
    for fixpoint in ["worklist", "memo"] {
        let [basic, stack, combined] =
            ["basic", "stack", "combined"].map(|name| format!("{name},fixpoint={fixpoint}"));
        example.analyze(&basic).types("first", Types::FIXNUM | Types::SYMBOL | Types::CHAR);
        // The old bindings of `x` are still in the store.
        example
            .analyze(&stack)
            .types("first", Types::FIXNUM)
            .types("second", Types::FIXNUM | Types::SYMBOL);
        example.analyze(&combined).types("first", Types::FIXNUM).types("second", Types::SYMBOL);
    }
}

/// Figure 5.
#[test]
fn contours_keep_compositions_apart() {
    let example = Example::new(
        "(define (compose f g) (lambda (x) (f (g x))))
         (define (halve x) (/ x 2.0))
         (define (name x) 'something)
         (let* ((quarter (compose halve halve)) (naming (compose name name)) (number (quarter 1)))
           (write (list number (naming 1))))",
    );
    for spec in ["basic", "stack", "basic,fixpoint=memo", "stack,fixpoint=memo"] {
        example.analyze(spec).types("number", Types::FLONUM | Types::SYMBOL);
    }
    for spec in ["contour", "combined", "contour,fixpoint=memo", "combined,fixpoint=memo"] {
        example.analyze(spec).types("number", Types::FLONUM);
    }
}

/// Section 3.
#[test]
fn the_memo_keeps_paths_apart_where_the_worklist_joins_them() {
    let example = Example::new(
        "(let* ((both (if (read) (cons 1 1) (cons 'a 'a)))
                (mixed (if (symbol? (car both)) (cdr both) #f)))
           (write mixed))",
    );
    example.analyze("basic").types("mixed", Types::FIXNUM | Types::SYMBOL | Types::FALSE);
    example.analyze("basic,fixpoint=memo").types("mixed", Types::SYMBOL | Types::FALSE);
}

#[test]
fn a_stack_is_restored_by_a_continuation_whose_call_has_returned() {
    let example = Example::new(
        "(define again #f)
         (define (mark) (call/cc (lambda (k) (set! again k) 1)))
         (define (outer) (let ((got (mark))) (write got) got))
         (when (number? (outer)) (again 'second))",
    );
    for spec in ["stack", "stack,fixpoint=memo", "combined", "combined,fixpoint=memo"] {
        example.analyze(spec).types("got", Types::FIXNUM | Types::SYMBOL);
    }
}

/// The family MREC, for which stacks take exponentially many steps.
#[test]
fn an_analysis_that_passes_its_budget_gives_way_to_0cfa() {
    let calls = "(fib (- n 1))".repeat(12);
    let example = Example::new(&format!("(define (fib n) (if (< n 2) n (+ {calls}))) (fib 9)"));
    example.analyze("basic,budget=20000");
    let found = example.try_to_analyze("stack,budget=20000");
    assert!(found.facts.summary.over_budget);
    found.calls("(fib 9)", &["fib"]).types("n", Types::EXACT_INTEGER);
}

/// Figure 16: under a stack alone, the inner calls return to the top level too.
#[test]
fn a_recursion_returns_to_the_top_from_every_depth() {
    let example = Example::new(
        "(define (fact n) (if (= n 0) 'base (begin (fact (- n 1)) \"step\")))
         (let ((result (fact 3))) (write result))",
    );
    example.analyze("stack").types("result", Types::SYMBOL | Types::STRING);
    example.analyze("combined").types("result", Types::STRING);
}
