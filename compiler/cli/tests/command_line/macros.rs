//! What building does with procedural macros: its limits, and what it leaves in the executable.

use crate::Folder;

const HELPERS: &str = "(library (helpers) (export helped) (import (rnrs))
  (define table (list (string-append \"only-for-\" \"expanding\") 'only-for-expanding))
  (define (helped) (length table)))";

#[test]
fn a_library_that_only_macros_use_leaves_nothing_in_the_executable() {
    let program = "(import (rnrs) (helpers))
        (define-syntax two (lambda (form) (helped)))
        (display (two))";
    let folder = Folder::with(&[("main.scm", program), ("helpers.sls", HELPERS)]);
    let holds_helpers = || folder.read("main").windows(9).any(|bytes| bytes == b"only-for-");
    assert_eq!(folder.output("schemec build -O0 main.scm && ./main"), "2");
    assert!(!holds_helpers());
    assert!(folder.output("schemec build main.scm --emit deps").contains("helpers.sls"));
    let also_run = "echo '(display (helped))' >>main.scm; schemec build -O0 main.scm && ./main";
    assert_eq!(folder.output(also_run), "22");
    assert!(holds_helpers());
}

#[test]
fn a_macro_that_is_not_used_is_not_run() {
    let program = "(import (rnrs) (noisy)) (display 1)";
    let noisy = "(library (noisy) (export loud) (import (rnrs) (greeting))
        (define-syntax loud (lambda (form) greeting)))";
    let greeting = "(library (greeting) (export greeting) (import (rnrs))
        (define greeting (display \"hello\")))";
    let files = [("main.scm", program), ("noisy.sls", noisy), ("greeting.sls", greeting)];
    let folder = Folder::with(&files);
    let ran = folder.shell("schemec run -O0 main.scm").ends(0, "");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("1", ""));
    assert_eq!(
        folder.output("echo '(import (greeting))' >>main.scm; schemec run -O0 main.scm"),
        "hello1"
    );
}

#[test]
fn a_program_with_macros_may_come_from_a_pipe_and_builds_the_same_each_time() {
    let folder =
        Folder::with(&[("main.scm", "(define-macro (m) (display 1) `',(gensym)) (write (m))")]);
    let piped = folder.shell("cat main.scm | schemec run -O0 /dev/stdin").ends(0, "1");
    assert_eq!(piped.stdout, "g##1");
    folder.output("schemec build main.scm -o a && schemec build main.scm -o b && cmp a b");
}

#[test]
fn a_macro_that_loops_is_stopped_at_its_use() {
    let library = "(library (spin) (export f) (import (rnrs))
        (define-syntax fine (lambda (form) 1))
        (define-syntax spin (lambda (form) (let loop () (loop))))
        (define (f) (fine)\n(spin)))";
    let folder = Folder::with(&[("main.scm", "(import (spin))"), ("spin.sls", library)]);
    folder
        .shell("schemec check --macro-seconds 1 main.scm")
        .ends(1, "the macro `spin` was stopped, since macros have run for 1 seconds")
        .ends(1, "spin.sls:5:1");
}

#[test]
fn a_macro_that_eats_memory_or_exits_is_stopped_at_its_use() {
    let folder = Folder::with(&[
        ("hungry.scm", "(define-macro (hungry) (make-vector 200000000))\n(hungry)"),
        ("leaving.scm", "(define-macro (leaving) (emergency-exit 0))\n(leaving)"),
        ("endless.scm", "(define-macro (again) '(again))\n(again)"),
    ]);
    let hungry = folder.shell("schemec build hungry.scm");
    hungry
        .ends(1, "the limit is 1G")
        .ends(1, "the macro `hungry` was stopped")
        .ends(1, "hungry.scm:2:1");
    folder
        .shell("schemec build leaving.scm")
        .ends(1, "ended the evaluator")
        .ends(1, "leaving.scm:2:1");
    folder.shell("schemec build endless.scm").ends(1, "too many steps");
}

#[test]
fn a_missing_library_is_reported_though_a_transformer_needs_it() {
    let program = "(library (a) (export f) (import (rnrs) (absent)) (define (f) (unknown (x 1))))
        (import (rnrs) (a))
        (define-syntax m (lambda (form) (f)))
        (m)";
    Folder::with(&[("main.scm", program)])
        .shell("schemec check main.scm")
        .ends(1, "cannot find the library (absent)");
}

#[test]
fn the_report_places_the_output_of_a_macro_in_its_template() {
    let program = "(import (rnrs))
(define-syntax head (lambda (form) (syntax-case form () ((_ x) #'(car x)))))
(display (head (read (current-input-port))))";
    let report =
        Folder::with(&[("main.scm", program)]).json("schemec report --format json main.scm");
    let check = crate::site(&report, "checks:type", "(car");
    assert_eq!((&check["line"], &check["column"]), (&2.into(), &66.into()));
}
