//! Might and Shivers, *Exploiting Reachability and Cardinality in Higher-Order Flow Analysis*.

use schemec_ir::Types;

use crate::support::Example;

/// Sections 3 and 7.
#[test]
fn collection_forgets_a_dead_binding() {
    let example = Example::new(
        "(define (id x) x) (define (one) 1) (define (two) 2)
         (id one)
         ((id two))",
    );
    for spec in ["0cfa", "gamma,gc=off", "gamma,gc=off,widen=none", "gamma,widen=program"] {
        example.analyze(spec).calls("((id two))", &["one", "two"]);
    }
    for spec in ["gamma", "gamma,widen=none"] {
        example.analyze(spec).calls("((id two))", &["two"]).single("x", true);
    }
    example.analyze("gamma,gc=off").single("x", false);
}

#[test]
fn a_dead_binding_is_forgotten_however_the_calls_are_made() {
    let many_calls = format!("{} ((id two))", "(id one)".repeat(50));
    for (program, call) in [
        (&*many_calls, "((id two))"),
        ("((id two)) (id one)", "((id two))"),
        ("(let* ((same (lambda (y) y)) (unused (same one))) ((same two)))", "((same two))"),
        ("(define (both) (id one) ((id two))) (both) (both)", "((id two))"),
        ("(let loop () (id one) ((id two)) (if (read) (loop)))", "((id two))"),
        ("(if (read) (id one) ((id two)))", "((id two))"),
        ("(define (tail y) (id y)) (tail one) ((tail two))", "((tail two))"),
        (
            "(define (inner y) (car (list (id y)))) (define (outer z) (car (list (inner z))))
             (outer one) ((outer two))",
            "((outer two))",
        ),
        (
            "(define (pass y k) (k y)) (pass one (lambda (unused) (pass two (lambda (f) (f)))))",
            "(f)",
        ),
        ("(define (deep y) (if (read) y (id (deep y)))) (deep one) ((deep two))", "((deep two))"),
        (
            "(define (constantly y) (lambda () y)) ((constantly one)) (((constantly two)))",
            "(((constantly two)))",
        ),
        ("(map id (list one)) ((car (map id (list two))))", "((car (map id (list two))))"),
    ] {
        let example =
            Example::new(&format!("(define (id x) x) (define (one) 1) (define (two) 2) {program}"));
        example.analyze("gamma,widen=point").calls(call, &["one", "two"]);
        example.analyze("gamma").calls(call, &["two"]);
    }
}

/// The closure keeps the first binding of `y` alive, so with k = 0 the second must join it.
#[test]
fn a_binding_that_is_still_alive_is_not_forgotten() {
    let example = Example::new(
        "(define (one) 1) (define (two) 2)
         (define (keep y) (lambda () y))
         (let* ((first (keep one)) (second (keep two))) ((second)) ((first)))",
    );
    example.analyze("gamma").calls("((second))", &["one", "two"]).single("y", false);
}

/// There are 2^40 chains of calls to the last procedure.
#[test]
fn a_procedure_has_only_so_many_stores() {
    let level = |n: u32| format!("(define (f{n} x) (f{0} x) (f{0} x) x)", n + 1);
    let levels: String = (0..40).map(level).collect();
    let example = Example::new(&format!("{levels} (define (f40 last) last) (f0 1)"));
    example.analyze("gamma,budget=50000").types("last", Types::FIXNUM);
}

/// Section 11.1.
#[test]
fn each_widening_shares_more() {
    let example = Example::new(
        "(define state 1)
         (define (peek) state)
         (define (inner) state)
         (define (outer) (inner))
         (define (once) state)
         (let* ((both (if (read) (cons 1 1) (cons 'a 'a)))
                (joined (if (symbol? (car both)) (cdr both) 'b))
                (direct (peek)) (unused (set! state 'symbol)) (nested (outer)))
           (set! state #\\c)
           (let ((last (once))) (write (list joined direct nested last (peek) (outer)))))",
    );
    let is_exact = |widening| {
        let spec = format!("gamma,k=1,widen={widening}");
        let found = example.analyze(&spec);
        ["joined", "nested", "direct", "last"]
            .map(|name| found.var(name).types.bits().count_ones() == 1)
    };
    assert_eq!(is_exact("none"), [true, true, true, true]);
    assert_eq!(is_exact("context"), [false, true, true, true]);
    assert_eq!(is_exact("point"), [false, false, false, true]);
    assert_eq!(is_exact("program"), [false, false, false, false]);
}

/// Section 9.1.
#[test]
fn a_parameter_is_single_unless_a_callback_comes_back() {
    let walker = |visitor: &str| {
        Example::new(&format!(
            "(define (walk visit index items)
               (when (< index (vector-length items))
                 (visit (vector-ref items index))
                 (walk visit (+ index 1) items)))
             (define (visitor item) {visitor})
             (walk visitor 0 (read))"
        ))
    };
    walker("(write item)").analyze("gamma,gc=off").single("index", false);
    for spec in ["gamma", "gamma,k=1", "gamma,widen=program"] {
        walker("(write item)").analyze(spec).single("index", true).single("items", true);
        walker("(walk visitor 0 item)").analyze(spec).single("index", false).single("item", true);
    }
}

/// Theorem 9.3: `(f)` may become `z` only if no closure over an older `z` can get there.
#[test]
fn a_captured_variable_is_single_unless_an_old_closure_lives_on() {
    let caller = |next: &str| {
        Example::new(&format!(
            "(define (go z old) (let ((f (lambda () z))) (write ((or old f))) (go (read) {next})))
             (go 1 #f)"
        ))
    };
    caller("#f").analyze("gamma,gc=off").single("z", false);
    caller("#f").analyze("gamma").single("z", true);
    caller("f").analyze("gamma").single("z", false);
}

#[test]
fn a_continuation_keeps_its_bindings_alive() {
    let keeper = |keep: &str| {
        Example::new(&format!(
            "(define saved #f)
             (define (twice n) (call/cc (lambda (k) {keep})) (write n))
             (twice 1) (twice 2) (if saved (saved 0))"
        ))
    };
    keeper("(k 0)").analyze("gamma").single("n", true);
    keeper("(if (not saved) (set! saved k))").analyze("gamma").single("n", false);
}

/// Section 10.2.
#[test]
fn only_a_single_location_is_updated_strongly() {
    let example = Example::new(
        "(define (fresh) (cons #f '()))
         (let ((lone (cons #f '())))
           (set-car! lone 1)
           (let* ((strong (car lone)) (one (fresh)) (other (fresh)))
             (set-car! one 1)
             (let ((weak (car other))) (write (list strong weak one)))))",
    );
    let either = Types::FIXNUM | Types::FALSE;
    example.analyze("gamma").types("strong", Types::FIXNUM).types("weak", either);
    example.analyze("basic").types("strong", either);
}

/// Theorem 10.1.
#[test]
fn single_objects_must_alias() {
    let example = Example::new(
        "(define (same a) a)
         (define (fresh) (cons 1 2))
         (let* ((p (cons 1 2)) (must (eq? p (same p))) (may (eq? (fresh) (fresh))))
           (write (list must may)))",
    );
    example.analyze("gamma").types("must", Types::TRUE).types("may", Types::BOOLEAN);
    example.analyze("basic").types("must", Types::BOOLEAN);
}

#[test]
fn the_top_level_binds_once_unless_it_is_entered_again() {
    let program = |ending: &str| {
        Example::new(&format!(
            "(define again #f) (define kept '())
             (call/cc (lambda (k) (set! again k)))
             (let ((z (read))) (set! kept (cons (lambda () z) kept)))
             (write kept) {ending}"
        ))
    };
    program("").analyze("gamma,widen=program").single("z", true);
    program("(again 0)").analyze("gamma,widen=program").single("z", false);
}

#[test]
fn a_counter_has_finitely_many_states_without_widening() {
    let example = Example::new("(define (up n) (if (read) n (up (+ n 1)))) (up 0)");
    example.analyze("gamma,widen=none,budget=1000").types("n", Types::EXACT_INTEGER);
}

/// Section 1.
#[test]
fn collection_keeps_two_maps_apart() {
    let example = Example::new(
        "(define (my-map f items)
           (if (null? items) '() (cons (f (car items)) (my-map f (cdr items)))))
         (let* ((numbers (my-map (lambda (s) 1) '(\"a\"))) (first (car numbers))
                (names (my-map (lambda (c) 'name) '(#\\a))) (second (car names)))
           (write (list second)))",
    );
    example.analyze("0cfa").types("second", Types::FIXNUM | Types::SYMBOL);
    for spec in ["gamma", "gamma,widen=none"] {
        example.analyze(spec).types("second", Types::SYMBOL);
    }
}

/// Section 1.
#[test]
fn a_variable_that_is_dead_at_the_call_is_single() {
    let example = Example::new(
        "(define (foo x) (let ((n (* x x))) (if (read) (foo n) 0)))
         (define (bar y) (let ((m (* y y))) (if (read) (+ (bar m) m y) 0)))
         (foo (read)) (bar (read))",
    );
    example.analyze("gamma,gc=off").single("x", false).single("n", false);
    example.analyze("gamma").single("x", true).single("n", true).single("m", false);
}

/// Section 10.
#[test]
fn a_single_variable_is_assigned_strongly() {
    let example = Example::new(
        "(define (see after) (write after))
         (define (go x) (set! x 'new) (see x))
         (go 1)",
    );
    example.analyze("basic").types("after", Types::FIXNUM | Types::SYMBOL);
    example.analyze("gamma").types("after", Types::SYMBOL);
}
