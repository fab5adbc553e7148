//! `--dump-after`, and the text form of the IR that it prints.

use schemec_ir::text::{parse, print};
use schemec_syntax::source::Sources;

use crate::Folder;

/// It has names and constants that the text must escape, and something for each phase to do.
const PROGRAM: &str = r#"
(define-record-type |a point| (point x then) point? (x point-x) (then point-then))
(define (|odd, name: [1]| v1 x.2 . |1|)
  (list v1 x.2 |1| '|a b;| '|| #\space #\( #\\ #\λ "one\n\"two\"" '(1 #(2.5)) -0.0 1e300 +inf.0))
(define (halve n) (if (pair? n) (let-values (((a b) (halve (cdr n)))) (values b a)) (values n 2)))
(define (kind x) (case x ((1) 'a) ((2) 'b) ((3) 'c) ((#\a) 'd) ((e) 'e) (else (read))))
(define (sum xs scale) (do ((xs xs (cdr xs)) (s 0. (+ s (* scale (car xs))))) ((null? xs) s)))
(define level (make-parameter 1))
(define (counter) (let ((n 0)) (lambda () (set! n (+ n (level))) n)))
(write (apply |odd, name: [1]| (read)))
(write (list (point-x (if (read) (point 1 2) (read))) (kind (read)) (sum (read) .5) (counter)))
(write (call/cc (lambda (k) (write k) (call-with-values (lambda () (halve (read))) list))))
"#;

/// The listings that `--dump-after` wrote, each with the name of its pass.
pub fn listings(dump: &str) -> impl Iterator<Item = (&str, &str)> {
    dump.split(";; after ").skip(1).map(|listing| listing.split_once('\n').unwrap())
}

fn dump(flags: &str) -> String {
    let folder = Folder::with(&[("p.scm", PROGRAM)]);
    folder.shell(&format!("schemec build p.scm --emit obj {flags}")).ends(0, "").stderr
}

#[test]
fn each_run_of_a_named_pass_is_shown() {
    let dump = dump("--dump-after list-ends --dump-after represent");
    let shown: Vec<_> =
        listings(&dump).map(|(pass, text)| (pass, text.lines().next().unwrap())).collect();
    assert_eq!(
        shown,
        [
            ("list-ends", "phase shape"),
            ("list-ends", "phase numeric"),
            ("represent", "phase lower")
        ]
    );
    Folder::with(&[("p.scm", PROGRAM)])
        .shell("schemec build p.scm --dump-after typo")
        .ends(2, "typo");
}

#[test]
fn what_is_printed_is_read_back_as_the_same_program() {
    /// Comments give places in the source, and the built-in code comes first. The text keeps neither.
    fn paragraphs(text: &str) -> Vec<String> {
        let code = |paragraph: &str| {
            paragraph.lines().filter(|line| !line.starts_with(';')).collect::<Vec<_>>().join("\n")
        };
        let mut paragraphs: Vec<_> = text.trim_end().split("\n\n").map(code).collect();
        paragraphs.sort();
        paragraphs
    }
    let dumps = [
        "--dump-after simplify",
        "--check-optimizer --dump-after types",
        "-O0 --dump-after represent",
    ];
    for dump in dumps.map(dump) {
        assert_ne!(listings(&dump).count(), 0);
        for (_, text) in listings(&dump) {
            let mut sources = Sources::default();
            let program =
                parse("dump", text, &mut sources).unwrap_or_else(|error| panic!("{error}\n{text}"));
            schemec_ir::verify(&program).unwrap();
            let [read, printed] = [text, &print(&program, &sources)].map(paragraphs);
            assert_eq!(read.len(), printed.len());
            read.iter().zip(&printed).for_each(|(read, printed)| assert_eq!(read, printed));
        }
    }
}

#[test]
fn wrong_text_is_refused_with_its_line() {
    let top = "function top-level\n  b0():\n";
    for (rest, expected) in [
        ("    x = kar 1\n    unreachable", "line 3: there is no such primitive"),
        ("    jump b1()", "line 3: b1 is not defined"),
        ("    x = cons 1, 2", "line 3: b0 has no exit"),
        ("    return 1 2", "line 3: unexpected `2`"),
        ("    check is[pear] 1\n    unreachable", "line 3: expected types, found `pear`"),
        ("    tail f.f1", "line 3: f1 is not defined"),
    ] {
        let error = parse("text", &format!("{top}{rest}"), &mut Sources::default()).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");
    }
}
