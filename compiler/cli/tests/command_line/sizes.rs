//! Programs of the sizes that `docs/limits.md` promises, through the whole compiler.

use crate::Folder;

const DEPTH: usize = 10_000;

#[track_caller]
fn prints(program: &str, expected: &str) {
    let folder = Folder::with(&[("large.scm", program)]);
    for level in ["-O0", "-O2"] {
        assert_eq!(folder.output(&format!("schemec run {level} large.scm")), expected, "{level}");
    }
}

fn nested(open: &str, innermost: &str) -> String {
    format!("{}{innermost}{}", format!("{open}\n").repeat(DEPTH), ")".repeat(DEPTH))
}

#[test]
fn deeply_nested_calls() {
    prints(&format!("(define (f x) (+ x 1)) (display {})", nested("(f", "0")), "10000");
}

#[test]
fn deeply_nested_bindings() {
    let body = nested("(let ((x (+ x 1)))", "x");
    prints(&format!("(define (f x) {body}) (display (f (length (command-line))))"), "10001");
}

#[test]
fn deeply_nested_procedures() {
    let unwrap = "(define (unwrap f) (if (procedure? f) (unwrap (f)) f))";
    prints(&format!("{unwrap} (display (unwrap {}))", nested("(lambda ()", "7")), "7");
}

#[test]
fn a_cond_of_many_clauses() {
    let clauses: String = (0..DEPTH).map(|n| format!("((eqv? x {n}) {})\n", 2 * n)).collect();
    prints(&format!("(define (f x) (cond {clauses})) (display (map f '(1 9999)))"), "(2 19998)");
}

#[test]
fn thousands_of_definitions() {
    let define = |n| format!("(define (f{} x) (f{n} (if (pair? x) (car x) (+ x 1))))\n", n + 1);
    let definitions: String = (0..5000).map(define).collect();
    prints(&format!("(define (f0 x) x) {definitions} (display (f5000 '(0)))"), "4999");
}

#[test]
fn literals_of_a_million_elements() {
    let elements = "1 ".repeat(1_000_000);
    let program = format!("(display (+ (length '({elements})) (vector-length #({elements}))))");
    prints(&program, "2000000");
}

#[test]
fn a_runaway_macro_is_refused_within_four_gibibytes() {
    let program = "(define-syntax m (syntax-rules () ((_) (begin (define x 1) (m)))))\n(m)";
    let folder = Folder::with(&[("endless.scm", program)]);
    let ran = folder.shell("ulimit -v 4194304; schemec build endless.scm");
    ran.ends(1, "too many steps").ends(1, "endless.scm:1:");
}

#[test]
fn deeper_nesting_is_refused_within_four_gibibytes() {
    let program = format!("{}1{}", "(-\n".repeat(200_000), ")".repeat(200_000));
    let folder = Folder::with(&[("deep.scm", &program)]);
    folder.shell("ulimit -v 4194304; schemec build deep.scm").ends(1, "deep.scm:150000:2");
}
