//! Where libraries are found, which copy of one wins, and the files that scripts load.

use crate::Folder;

fn library(name: &str, value: &str) -> String {
    format!("(library {name} (export value) (import (rnrs)) (define value '{value}))")
}

#[test]
fn libraries_are_found_as_akku_lays_them_out() {
    let program =
        "(import (rnrs) (prefix (a :b*) a-) (prefix (c) c-)) (write (list a-value c-value))";
    let folder = Folder::with(&[
        ("main.sps", program),
        ("one/a/%3ab%2a.sls", &library("(a :b*)", "escaped")),
        ("two/c.sls", &library("(c)", "portable")),
        ("two/c.schemec.sls", &library("(c)", "own")),
    ]);
    let output = folder.output("SCHEMEC_LIBRARY_PATH=one:two schemec run -O0 main.sps");
    assert_eq!(output, "(escaped own)");
}

#[test]
fn a_library_on_the_path_can_be_left_out() {
    let program = "(write (cond-expand ((library (c)) 'present) (else 'absent)))";
    let folder = Folder::with(&[("main.scm", program), ("c.sls", &library("(c)", "any"))]);
    assert_eq!(folder.output("schemec run -O0 main.scm"), "present");
    assert_eq!(folder.output("schemec run -O0 --without-library '( c )' main.scm"), "absent");
    folder.shell("schemec run --without-library c main.scm").ends(2, "is a list");
}

#[test]
fn a_version_that_does_not_match_is_refused() {
    let files = [("main.sps", "(import (c ((>= 2))))"), ("c.sls", &library("(c (1 5))", "old"))];
    Folder::with(&files).shell("schemec check main.sps").ends(1, "(c) has the version (1 5)");
}

#[test]
fn a_copy_of_a_srfi_wins_unless_it_is_broken_or_set_aside() {
    let copy = |declaration| {
        format!("(define-library (srfi 1) (export first) (import (scheme base)) {declaration})")
    };
    let folder = Folder::with(&[
        ("main.scm", "(import (scheme base) (scheme write) (srfi 1)) (write (first '(built-in)))"),
        ("good/srfi/1.sld", &copy("(begin (define (first x) 'copy))")),
        ("bad/srfi/1.sld", &copy("(include-shared \"lists\")")),
    ]);
    assert_eq!(folder.output("schemec run -O0 -I good main.scm"), "copy");
    assert_eq!(folder.output("schemec run -O0 -I good --builtin-srfis main.scm"), "built-in");
    folder
        .shell("schemec report -I good main.scm")
        .ends(0, "this copy of (srfi 1) hides the built-in one");
    let broken = folder.shell("schemec run -O0 -I bad main.scm").ends(0, "cannot be built");
    assert_eq!(broken.stdout, "built-in");
}

#[test]
fn eval_finds_a_library_whose_name_is_computed_from_any_folder() {
    let program = "(import (scheme base) (scheme eval) (scheme read) (scheme write))
        (write (eval 'value (environment '(scheme base) (read))))";
    let other =
        "(define-library (c) (export value) (import (scheme base)) (begin (define value 5)))";
    let folder = Folder::with(&[("main.scm", program), ("lib/c.sld", other)]);
    assert_eq!(
        folder.output("schemec build -O0 -I lib main.scm; cd tmp; echo '(c)' | ../main"),
        "5"
    );
}

#[test]
fn run_compiles_loads_in_and_build_says_how_to() {
    let folder = Folder::with(&[
        ("main.scm", "(define base 1) (load \"more.scm\") (write (list (more) (sort 1)))"),
        ("more.scm", "(define (more) (add1 base)) (define (sort x) 'loaded)"),
    ]);
    assert_eq!(folder.shell("schemec run -O0 main.scm").stderr, "");
    folder.shell("schemec build -O0 main.scm").ends(0, "--include-loads");
    assert_eq!(folder.output("./main"), "(2 loaded)");
    assert_eq!(
        folder.output("schemec build -O0 --include-loads main.scm; rm more.scm; ./main"),
        "(2 loaded)"
    );
}

#[test]
fn a_file_that_the_script_writes_is_loaded_as_it_is_then() {
    let program = "(define (save name) (with-output-to-file name (lambda () (write '(display 2)))))
        (save \"made.scm\")
        (load \"made.scm\")";
    let folder = Folder::with(&[("main.scm", program), ("made.scm", "(display 1)")]);
    assert_eq!(folder.output("schemec run -O0 main.scm"), "2");
}

#[test]
fn a_file_that_is_loaded_by_a_computed_name_may_define_the_name_of_a_built_in_macro() {
    let program = "(for-each load '(\"own.scm\")) (write (list (time 1) (assert #f 2)))";
    let own = "(define (time x) (list x)) (define (assert x y) y)";
    let folder = Folder::with(&[("main.scm", program), ("own.scm", own)]);
    assert_eq!(folder.output("schemec run -O0 main.scm"), "((1) 2)");
}

#[test]
fn what_a_file_does_at_run_time_comes_before_the_rest_of_the_script() {
    let program = "(if #t (load \"maker.scm\")) (load \"made.scm\") (define n (+ n 1)) (write n)";
    let maker =
        "(define n 1) (with-output-to-file \"made.scm\" (lambda () (write '(printf \"new\"))))";
    let folder =
        Folder::with(&[("main.scm", program), ("maker.scm", maker), ("made.scm", "(write 'old)")]);
    assert_eq!(folder.output("schemec run -O0 main.scm"), "new2");
}

#[test]
fn a_file_that_computes_what_it_loads_is_interpreted_with_those_macros() {
    let folder = Folder::with(&[
        ("main.scm", "(load \"user.scm\")"),
        ("user.scm", "(load (if #t \"macros.scm\" \"other.scm\")) (write (quoted (1 . 2)))"),
        ("macros.scm", "(define-syntax quoted (syntax-rules () ((_ x) 'x)))"),
        ("early.scm", "(load \"macros.scm\")\n(quoted 1)"),
    ]);
    assert_eq!(folder.output("schemec run -O0 main.scm"), "(1 . 2)");
    folder
        .shell("schemec check early.scm")
        .ends(0, "`quoted` is a macro of a file that is loaded at run time");
}

#[test]
fn code_for_another_system_is_said_to_be_so_once() {
    for (program, system) in [
        ("#lang racket\n(define (f #:a a) #:b)", "Racket"),
        ("(define* (f #:key a) #:b)", "Guile or Racket"),
        ("(use-modules (ice-9 match))\n(match 1 (x x))", "Guile"),
        ("(import (chicken base) (chicken format))\n(print 1)", "CHICKEN"),
    ] {
        let messages =
            Folder::with(&[("main.scm", program)]).shell("schemec check main.scm").stderr;
        assert!(messages.contains(&format!("this code is for {system}:")), "{messages}");
        assert_eq!(messages.matches("main.scm:").count(), 1, "{messages}");
    }
}
