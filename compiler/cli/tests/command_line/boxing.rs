//! Which variables of a body get a box, which they need only if an init may be re-entered.

use crate::Folder;

/// Whether `subject` is boxed when `init` is its value.
fn is_boxed(init: &str) -> bool {
    let program = format!(
        "(import (scheme base) (scheme write))
         (define saved #f)
         (define (keep) (call/cc (lambda (k) (set! saved k) 1)))
         (define (first-odd items)
           (call/cc (lambda (return) (for-each (lambda (x) (when (odd? x) (return x))) items) #f)))
         (define (test f items)
           (define subject {init})
           (lambda () subject))
         (write (list (keep) ((test - '(1 2)))))"
    );
    let folder = Folder::with(&[("p.scm", &program)]);
    let listing = folder.output("schemec build p.scm -O0 --emit cps");
    listing.lines().any(|line| line.trim().starts_with("subject") && line.contains("= box "))
}

#[test]
fn only_an_init_that_may_return_twice_costs_a_box() {
    assert!(is_boxed("(keep)"));
    assert!(is_boxed("(call/cc f)"));
    let returning_once = [
        "(length items)",
        "(map f items)",
        "(first-odd items)",
        "(guard (problem (#t 0)) (f 1))",
        "(call/cc (lambda (return) (do ((i 0 (+ i 1))) (#f) (when (f i) (return i)))))",
    ];
    for init in returning_once {
        assert!(!is_boxed(init), "{init}");
    }
}
