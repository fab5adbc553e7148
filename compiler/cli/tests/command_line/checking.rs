//! `schemec check`, and the warnings of `build`.

use crate::Folder;

const IMPORTS: &str = "(import (scheme base) (scheme read))";

/// Those of a program with this body, which starts on line 2.
fn failures(body: &str) -> Vec<String> {
    let folder = Folder::with(&[("a.scm", &format!("{IMPORTS}\n{body}"))]);
    let report = folder.json("schemec check --format json a.scm");
    let failures = report["diagnostics"].as_array().unwrap().iter().filter_map(|it| {
        let problem = it["message"].as_str()?.strip_prefix("this call must fail: ")?;
        Some(format!("{}:{} {problem}", it["line"], it["column"]))
    });
    failures.collect()
}

#[test]
fn a_call_that_must_fail_is_found_across_procedures() {
    for (body, expected) in [
        ("(car '())", "2:1 `car` expects a pair, but the value is ()"),
        (
            "(define (f x) (car x)) (define (g y) (f y)) (if (read) (g \"s\"))",
            "2:15 `car` expects a pair, but `x` is a string",
        ),
        (
            "(define (f l) (if (null? l) 0 (+ (car l) (f (cdr l))))) (f (list 'a 'b))",
            "2:31 `+` expects a number, but `(car l)` is a symbol",
        ),
        (
            "(define (f x n) (if (= n 0) 0 (vector-ref x n))) (f (list 1) (read))",
            "2:31 `vector-ref` expects a vector, but `x` is a pair",
        ),
        ("(define (f g) (g 1)) (f 5)", "2:15 it needs a procedure, but `g` is a small integer"),
        (
            "(define (f g) (g 1)) (define (h a b . c) a) (f h)",
            "2:15 it passes 1 argument, but `h` takes at least 2",
        ),
        (
            "(do ((i 0 (+ i 1))) ((= i 9)) (car \"s\"))",
            "2:31 `car` expects a pair, but the value is a string",
        ),
        (
            "(make-list -1)",
            "2:1 `make-list` expects an integer that is not negative, but the value is -1",
        ),
        ("(apply)", "2:1 it passes 0 arguments, but `apply` takes at least 2"),
        (
            "(define (f s) (length s)) (f \"s\")",
            "2:15 `length` expects a proper list, but the value is a string",
        ),
    ] {
        assert_eq!(failures(body), [expected], "{body}");
    }
}

#[test]
fn a_correct_program_gets_no_such_warning() {
    for body in [
        "(define (f x) (car x)) (f (if (read) (list 1) 5))",
        "(define (f x) (if (pair? x) (car x) x)) (f 5)",
        "(define (f x) (car 5)) (read)",
        "(define (f l) (if (= (length l) 0) 0 (car l))) (f '())",
        "(define (g l) (car l)) (define (f l) (if (> (length l) 0) (g l) 0)) (f '())",
        "(define n 0) (define cache #f) (define (get) (car cache)) (set! n (* n 2)) (if (> n 0) (get))",
        "(define (f p) (if (< (car p) 3) (cdr p) (car (cdr p)))) (f (cons 1 7)) (f (cons 2 8))",
        "(define (f kind x) (if (string=? kind \"n\") (+ x 1) (string-length x))) (f \"n\" 1)",
        "(define (f kind x) (if (= kind 0) (+ x 1) (string-length x))) (f (string-length \"\") 1)",
        "(define key \"none\") (define (next) (+ key 1)) (if (equal? key \"none\") 0 (next))",
        "(define hook #f) (define (fire) (hook)) (if (> (length (list 1)) 5) (fire))",
        "(if (read) (error \"stop\" 1) (raise 2))",
    ] {
        assert_eq!(failures(body), [""; 0], "{body}");
    }
}

#[test]
fn build_shows_where_the_value_came_from_and_still_builds() {
    let program = format!("{IMPORTS}\n(define (area side) (* side side))\n(area (vector 1))\n");
    let folder = Folder::with(&[("a.scm", &program)]);
    insta::assert_snapshot!(folder.shell("schemec build a.scm").ends(0, "").stderr);
    folder.shell("./a").ends(70, "a.scm:2:21");
}

#[test]
fn only_check_names_what_is_unused() {
    let folder = Folder::with(&[("a.scm", &format!("{IMPORTS}\n(define (spare) 1)\n"))]);
    folder.shell("schemec check a.scm").ends(0, "a.scm:1:23").ends(0, "`spare`");
    assert_eq!(folder.shell("schemec build a.scm").ends(0, "").stderr, "");
}

#[test]
fn errors_come_as_json_too_with_status_1() {
    let folder = Folder::with(&[("a.scm", &format!("{IMPORTS}\n(carr 1)\n"))]);
    let ran = folder.shell("schemec check --format json a.scm").ends(1, "");
    let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    let error = &report["diagnostics"][0];
    assert_eq!([&error["severity"], &error["file"]], ["error", "a.scm"]);
    assert_eq!(["line", "column", "end_line", "end_column"].map(|key| &error[key]), [2, 2, 2, 6]);
    assert_eq!(ran.stderr, "");
}
