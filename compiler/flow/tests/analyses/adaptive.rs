//! Contexts only where they pay.

use schemec_ir::Types;

use crate::support::Example;

const TWO_MAPS: &str = "
    (define (my-map f items)
      (let loop ((items items))
        (if (null? items) '() (cons (f (car items)) (loop (cdr items))))))
    (let* ((numbers (my-map (lambda (s) (string-length s)) '(\"a\" \"bc\")))
           (names (my-map (lambda (c) (string c)) '(#\\a #\\b)))
           (number (car numbers)))
      (write (list (+ number 1) (string-length (car names)))))";

#[test]
fn a_loop_is_split_with_the_procedure_around_it() {
    let example = Example::new(TWO_MAPS);
    for spec in ["0cfa", "kcfa,k=1"] {
        example.analyze(spec).types("number", Types::FIXNUM | Types::STRING);
    }
    example.analyze("adaptive").types("number", Types::FIXNUM).types("s", Types::STRING);
}

#[test]
fn an_allocation_site_is_split_though_its_callers_pass_the_same() {
    let example = Example::new(
        "(define (make-cell) (cons '() '()))
         (define (fill! cell value) (set-car! cell (list value)) cell)
         (let* ((a (fill! (make-cell) 1)) (b (fill! (make-cell) \"b\")) (number (car (car a))))
           (write (list (+ number 1) (string-length (car (car b))))))",
    );
    example.analyze("0cfa").types("number", Types::FIXNUM | Types::STRING);
    example.analyze("adaptive").types("number", Types::FIXNUM);
}

#[test]
fn merging_that_costs_nothing_is_left_alone() {
    let example = Example::new("(define (id x) x) (let ((a (id 1))) (write (list a (id 'b))))");
    example.analyze("kcfa").types("a", Types::FIXNUM);
    example.analyze("adaptive").types("a", Types::FIXNUM | Types::SYMBOL);
}

#[test]
fn past_its_budget_it_is_0cfa() {
    let example = Example::new(TWO_MAPS);
    let found = example.try_to_analyze("adaptive,budget=10");
    assert!(found.facts.summary.over_budget);
    found.types("number", Types::FIXNUM | Types::STRING);
}

#[test]
fn calls_are_grouped_by_what_a_copy_would_save() {
    let example = Example::new(
        "(define (a) 1) (define (b) 2)
         (define (call f tag) (f))
         (define (id x) x)
         (call a 1) (call b 2) (call a 3) (id a) (id b)",
    );
    assert_eq!(example.analyze("0cfa").facts.splits(), []);
    for spec in ["kcfa", "adaptive"] {
        let found = example.analyze(spec);
        let [split] = found.facts.splits() else { panic!("{:?}", found.facts.splits()) };
        let texts = |group: &Vec<_>| group.iter().map(|&call| example.call_text(call)).collect();
        let groups: Vec<Vec<_>> = split.groups.iter().map(texts).collect();
        assert_eq!(groups, [vec!["(call a 1)", "(call a 3)"], vec!["(call b 2)"]]);
    }
}
