//! What R6RS records cost, as the intermediate form shows it.

use crate::Folder;

const IMPORTS: &str = "(import (rename (scheme base) (define-record-type define-r7rs-record-type))
    (scheme read) (scheme write) (rnrs records syntactic) (rnrs records procedural))";

const USES: &str = "(define (move! p) (point-y-set! p (point-x p)) p)
    (write (map (lambda (x) (and (point? x) (move! x))) (list (make-point (read) 2) (read))))
    (write (point-y (read)))";

/// The listing of the program, without its comments, which give positions.
fn listing(definitions: &str, level: &str) -> String {
    let folder = Folder::with(&[("p.scm", &format!("{IMPORTS}\n{definitions}\n{USES}"))]);
    let listing = folder.output(&format!("schemec build p.scm --emit cps {level}"));
    listing.lines().filter(|line| !line.starts_with(';')).flat_map(|line| [line, "\n"]).collect()
}

#[test]
fn a_type_without_subtypes_is_compiled_as_an_r7rs_one() {
    let code = |definition| {
        let listing = listing(definition, "-O2");
        listing.split_once("function top-level").unwrap().1.replace(char::is_numeric, "")
    };
    assert_eq!(
        code("(define-record-type point (fields x (mutable y)))"),
        code(
            "(define-r7rs-record-type point (make-point x y) point?
               (x point-x) (y point-y point-y-set!))"
        ),
    );
}

#[test]
fn only_a_program_that_extends_types_at_run_time_asks_the_runtime() {
    let family =
        "(define (later) (define-record-type late (parent point) (nongenerative)) make-late)
        (define-record-type point (fields x (mutable y))
          (protocol (lambda (new) (lambda (x y) (new x (list y))))))
        (define-record-type heavy (parent point) (fields mass))
        (write (list (later) (make-heavy 1 2 3) (record-type-descriptor point)))";
    let extension =
        "(make-record-type-descriptor 'made (record-type-descriptor heavy) #f #f #f '#())";
    let [closed, open] =
        [family.into(), format!("{family} {extension}")].map(|it| listing(&it, "-O0"));
    assert!(closed.contains("record-among?[3]"), "{closed}");
    for primitive in ["describe-record-types", "made-instance?", "derive-record-type"] {
        assert!(!closed.contains(primitive) && open.contains(primitive), "{primitive}");
    }
}
