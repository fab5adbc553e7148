//! The shapes that later stages rely on. What programs compute is tested under `tests/`.

use std::path::PathBuf;

use schemec_syntax::core::ExprKind;

use crate::support::{expand, expand_files};

#[test]
fn derived_forms() {
    let program = "
        (define (f x)
          (let loop ((i 0)) (if (< i x) (loop (+ i 1))))
          (do ((i 0 (+ i 1))) ((= i x) i))
          (case x ((a b) 1) (else => f))
          (let-values (((a . b) (f x))) `(1 ,a ,@b 2 3)))
        (define-record-type point (make-point x) point? (x point-x set-point-x!) (y point-y))";
    insta::assert_snapshot!(expand(program).core());
}

fn assigned_variables(program: &str) -> Vec<String> {
    let outcome = expand(program);
    let variables = outcome.expansion.program.unwrap().variables;
    let users = variables.values().filter(|it| !outcome.sources.is_built_in(it.span));
    users.filter(|it| it.assigned).map(|it| it.name.to_string()).collect()
}

#[test]
fn a_redefined_built_in_is_assigned_only_if_its_old_value_may_be_seen() {
    let unseen = "(define (f) (assq 1 2)) (display 1) (define (assq a b) a) (f)";
    assert_eq!(assigned_variables(unseen), [""; 0]);
    let seen = "(define (f) (assq 1 2)) (define (g) (f)) (g) (define (assq a b) a)";
    assert_eq!(assigned_variables(seen), ["assq"]);
}

#[test]
fn setting_a_built_in_leaves_the_librarys_variable_alone() {
    let outcome = expand("(set! car cdr) (map car '())");
    let program = outcome.expansion.program.unwrap();
    let cars = program.variables.values().filter(|it| it.name.as_str() == "car");
    let cars: Vec<_> = cars.map(|it| (outcome.sources.is_built_in(it.span), it.assigned)).collect();
    assert_eq!(cars, [(true, false), (false, true)]);
}

#[test]
fn procedures_have_the_names_and_positions_that_the_user_wrote() {
    let outcome =
        expand("(define (f)\n  (let loop () 1)\n  (do () (#t))\n  (let ((g (lambda () 1))) g))");
    let mut found = Vec::new();
    for expr in outcome.expansion.program.unwrap().exprs.values() {
        if let (ExprKind::Lambda(it), false) = (&expr.kind, outcome.sources.is_built_in(expr.span))
        {
            let name = it.name.map_or("-", |name| name.as_str());
            found.push(format!("{name} {}", outcome.sources.position(expr.span)));
        }
    }
    let expected = [
        "loop main.scm:2:3",
        "- main.scm:3:3",
        "- main.scm:4:3",
        "g main.scm:4:12",
        "f main.scm:1:1",
    ];
    assert_eq!(found, expected);
}

#[test]
fn the_files_read_are_listed_and_includes_are_relative_to_their_file() {
    let outcome = expand_files(&[
        ("main.scm", b"(import (a b)) x"),
        (
            "lib/a/b.sls",
            b"(define-library (a b) (import (scheme base)) (export x) (include \"c/d\"))",
        ),
        ("lib/a/c/d", b"(include \"e\")"),
        ("lib/a/c/e", b"(define x 1)"),
    ]);
    assert_eq!(outcome.messages(), "");
    let expected = ["main.scm", "lib/a/b.sls", "lib/a/c/d", "lib/a/c/e"].map(PathBuf::from);
    assert_eq!(outcome.expansion.files, expected);
}

#[test]
fn the_expander_is_linked_only_for_eval() {
    let starts_expander = |program| {
        let exprs = expand(program).expansion.program.unwrap().exprs;
        let is_start = |kind: &_| matches!(kind, ExprKind::Primitive(it, _) if it.as_str() == "%start-expander");
        exprs.values().any(|expr| is_start(&expr.kind))
    };
    assert!(starts_expander("(eval 1 (null-environment 5))"));
    assert!(!starts_expander("(define (eval x) x) (eval undefined)"));
    assert!(!starts_expander("(import (scheme eval) (scheme write)) (write 1)"));
}

#[test]
fn unused_definitions_and_imports() {
    let outcome = expand(
        "(import (scheme base) (scheme cxr) (only (scheme write) display write) (scheme char))
         (define (only-calls-itself) (only-calls-itself))
         (define (named-in-a-macro) 1)
         (define-syntax unused-macro (syntax-rules () ((_) (char-upcase (named-in-a-macro)))))
         (define-record-type point (make-point) point?)
         (define (main) (define inner 1) (display 2))
         (main)",
    );
    let unused = outcome.expansion.unused.iter().map(|it| it.summary(&outcome.sources));
    let expected = [
        "main.scm:1:23: nothing from this import is used",
        "main.scm:1:65: `write` is never used",
        "main.scm:2:19: `only-calls-itself` is never used",
        "main.scm:4:25: `unused-macro` is never used",
        "main.scm:6:33: `inner` is never used",
    ];
    assert_eq!(unused.collect::<Vec<_>>(), expected);
}
