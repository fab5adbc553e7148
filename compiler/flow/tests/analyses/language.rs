//! Each part of the language, under every analysis.

use schemec_ir::primitives::{References, runtime};
use schemec_ir::{Hint, Types};

use crate::support::{Example, Found, PRECISE_ANALYSES};

fn under_each(text: &str, assertions: impl Fn(&Found)) {
    let example = Example::new(text);
    PRECISE_ANALYSES.iter().for_each(|spec| assertions(&example.analyze(spec)));
}

#[test]
fn tests_and_checks_narrow_and_prune() {
    under_each(
        "(define (given-pair p) p) (define (given-other o) o) (define (checked c) c) (define (dead) 0)
         (let ((x (if (read) (cons 1 2) 5)) (y (read)))
           (if (pair? x) (given-pair x) (given-other x))
           (if (string? x) (dead))
           (vector-length y)
           (checked y))",
        |found| {
            found.types("p", Types::PAIR).types("c", Types::VECTOR).calls("(dead)", &[]);
            found.types("o", Types::FIXNUM);
        },
    );
}

#[test]
fn records_are_filtered_by_their_type() {
    under_each(
        "(define-record-type leaf (make-leaf value) leaf? (value leaf-value))
         (define-record-type node (make-node name) node? (name node-name))
         (define (not-a-leaf other) other)
         (let ((tree (if (read) (make-leaf 1) (make-node 'n))))
           (if (leaf? tree) (let ((n (leaf-value tree))) (write n)) (not-a-leaf tree)))",
        |found| {
            found.types("n", Types::FIXNUM);
            assert!(found.var("other").record_type.is_some());
            assert_eq!(found.var("tree").record_type, None);
        },
    );
}

#[test]
fn rest_lists_and_apply_carry_their_elements() {
    under_each(
        "(define (a) 1) (define (b) 2)
         (define (pick first . rest) ((car rest)))
         (define (none . empty) empty)
         (define (spread x y) y)
         (pick a b) (none) (apply spread 1 (list 'symbol))",
        |found| {
            found
                .calls("((car rest))", &["b"])
                .types("rest", Types::PAIR)
                .types("empty", Types::NULL);
            found.types("x", Types::FIXNUM).types("y", Types::SYMBOL);
        },
    );
}

#[test]
fn multiple_values_keep_their_places() {
    under_each(
        "(define (two) (values 1 'b))
         (let ((both (two))) (call-with-values (lambda () both) (lambda (a b) (write (list a b)))))",
        |found| {
            found.types("a", Types::FIXNUM).types("b", Types::SYMBOL);
            assert_eq!(found.var("both").value_count, Some(2));
        },
    );
}

#[test]
fn a_failed_check_reaches_the_handler() {
    under_each(
        "(define (caught condition) condition)
         (let ((result (guard (e (#t (caught e) 'failed)) (vector-length (read))))) (write result))",
        |found| _ = found.types("condition", Types::RECORD).types("result", Types::FIXNUM | Types::SYMBOL),
    );
}

#[test]
fn what_is_read_holds_no_procedure_until_one_is_stored() {
    under_each(
        "(define (a) 1)
         (let ((datum (read)))
           (set-car! datum a)
           (if (read) ((cdr datum)) ((car datum))))",
        |found| _ = found.calls("((cdr datum))", &[]).calls("((car datum))", &["a"]),
    );
}

#[test]
fn literals_can_be_changed() {
    under_each(
        "(let* ((table '((a . 1) (b . 2))) (key (car (car table))))
           (set-cdr! (car table) 1.5)
           (let ((value (cdr (car table)))) (write (list key value))))",
        |found| _ = found.types("key", Types::SYMBOL).types("value", Types::FIXNUM | Types::FLONUM),
    );
}

#[test]
fn printing_and_failing_let_nothing_escape_and_only_comparing_observes() {
    under_each(
        "(define (printed) 1) (define (compared) 2) (define (tested) 3)
         (write printed)
         (write (eq? compared (if (read) compared car)))
         (write (eq? tested 'symbol))
         (if (read) (error \"wrong\" printed) (car printed))",
        |found| {
            for name in ["printed", "compared", "tested"] {
                assert!(!found.procedure(name).escapes, "{name}");
                assert_eq!(found.procedure(name).identity_observed, name == "compared", "{name}");
            }
        },
    );
    under_each("(define (held) 1) (write (equal? (list held) (list held)))", |found| {
        assert!(found.procedure("held").identity_observed);
    });
}

#[test]
fn hints_go_with_values() {
    under_each(
        "(define (count i) (if (read) (count (+ i 1))))
         (define (scale x) (if (read) (scale (* 0.5 (read)))))
         (define (unknown u) u)
         (count 0) (scale 1.0) (unknown (read))",
        |found| {
            let hints = ["i", "x", "u"].map(|name| found.var(name).hint);
            assert_eq!(hints, [Hint::FIXNUM, Hint::FLONUM, Hint::empty()]);
        },
    );
}

#[test]
fn a_large_set_is_widened_without_harm_to_its_members() {
    let pairs = "(first (cons 'a '()))".repeat(100);
    let example = Example::new(&format!(
        "(define (first pair) (car pair))
         {pairs}
         (let* ((last (cons 1 '())) (merged (first last)) (own (car last))) (write (list merged own)))"
    ));
    example
        .analyze("0cfa")
        .types("merged", Types::FIXNUM | Types::SYMBOL)
        .types("own", Types::FIXNUM);
}

#[test]
fn records_of_very_many_types_keep_their_fields() {
    let of_type = |n| {
        format!("(define-record-type t{n} (make{n} x) t{n}? (x get{n} set{n}!)) (id (make{n} 'a))")
    };
    let example = Example::new(&format!(
        "(define (id x) x)
         {}
         (let ((own (make99 1)))
           (set99! (id own) #\\c)
           (let ((merged (get99 (id own))) (direct (get99 own))) (write (list merged direct))))",
        (0..100).map(of_type).collect::<String>()
    ));
    let found = example.analyze("0cfa");
    found.types("direct", Types::FIXNUM | Types::CHAR);
    found.types("merged", Types::FIXNUM | Types::CHAR | Types::SYMBOL);
}

#[test]
fn a_call_of_very_many_procedures_is_unknown_but_its_argument_is_not() {
    let calls = "(call (lambda (x) x))".repeat(100);
    let example = Example::new(&format!(
        "(define (call f) (f 'argument))
         (define (last seen) 1)
         {calls}
         (let ((result (call last))) (write result))"
    ));
    let found = example.analyze("0cfa");
    found.types("seen", Types::SYMBOL).types("result", Types::FIXNUM | Types::SYMBOL);
    assert!(found.callees("(f 'argument)").contains(&"?") && found.procedure("last").escapes);
}

/// A test has no step at which its operands could escape.
#[test]
fn no_test_of_the_runtime_keeps_its_operands() {
    for signature in runtime::all().map(|function| function.0).filter(|it| it.result.is_none()) {
        assert_ne!(signature.references, References::Escapes, "{}", signature.name);
    }
}
