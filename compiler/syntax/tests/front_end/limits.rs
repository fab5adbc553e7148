//! Large programs expand, and endless ones are refused.

use crate::support::{expand, expand_files};

fn accepts(program: &str) {
    let outcome = expand(program);
    assert_eq!(outcome.messages(), "");
    assert!(outcome.expansion.program.is_some());
}

fn refusal(program: &str) -> String {
    let outcome = expand(program);
    let [error] = &*outcome.expansion.diagnostics else { panic!("{}", outcome.messages()) };
    assert!(outcome.expansion.program.is_none());
    error.summary(&outcome.sources)
}

fn numbered(count: usize, pattern: &str) -> String {
    (0..count).map(|n| pattern.replace('N', &n.to_string()) + "\n").collect()
}

#[test]
fn every_form_nests_ten_thousand_deep() {
    let forms = [
        ("(list ", ")"),
        ("(let ((x 1)) ", ")"),
        ("(let loop ((x 1)) ", ")"),
        ("(do ((x 1 x)) (x) ", ")"),
        ("(case 1 ((2) 3) (else ", "))"),
        ("(let-values (((a) 1) ((b) 2)) ", ")"),
        ("(lambda () (define (f) ", ") f)"),
        ("(guard (e (#t 1)) ", ")"),
        ("`(a ,", ")"),
    ];
    for (open, close) in forms {
        accepts(&format!("{}1{}", open.repeat(10_000), close.repeat(10_000)));
    }
}

/// The budget of steps would refuse any of these that took quadratic time.
#[test]
fn forms_take_ten_thousand_parts() {
    let forms = [
        ("(cond", "((= 1 N) N)", ")"),
        ("(case 1", "((N) N)", ")"),
        ("(case 1 ((", "N", ") 1))"),
        ("(and", "N", ")"),
        ("(or", "N", ")"),
        ("(let* (", "(xN N)", ") x0)"),
        ("(letrec (", "(xN N)", ") x0)"),
        ("(let-values (", "((xN) N)", ") x0)"),
        ("(let*-values (", "((xN) N)", ") x0)"),
        ("(do (", "(xN N xN)", ") (#t))"),
        ("(define-values (", "xN", ") (values))"),
        ("(guard (e", "((= e N) N)", ") 1)"),
        ("(parameterize (", "(current-output-port N)", ") 1)"),
        ("(let ()", "(define (fN) (f0))", "1)"),
        ("", "(define (fN x) (if x (f0 x) N))", ""),
    ];
    for (open, part, close) in forms {
        accepts(&format!("{open} {} {close}", numbered(10_000, part)));
    }
}

#[test]
fn literals_take_a_million_elements() {
    let elements = "1 ".repeat(1_000_000);
    accepts(&format!("'({elements}) #({elements}) #u8({elements}) `({elements} ,(list))"));
    accepts(&format!("'{}{}", "(".repeat(1_000_000), ")".repeat(1_000_000)));
}

#[test]
fn a_record_takes_as_many_fields_as_its_header_can_count() {
    let record =
        |fields| format!("(define-record-type r (make) r?\n{})", numbered(fields, "(fN getN)"));
    accepts(&record(4095));
    assert_eq!(refusal(&record(4096)), "main.scm:4097:1: a record can have at most 4095 fields");
}

#[test]
fn deeper_nesting_is_refused() {
    let program = format!("{}1{}", "(-\n".repeat(200_000), ")".repeat(200_000));
    assert_eq!(refusal(&program), "main.scm:150000:2: this nests more than 150000 deep");
}

#[test]
fn includes_nest_sixty_four_deep() {
    let messages = |depth: usize| {
        let text = |n| if n < depth { format!("(include \"{}\")", n + 1) } else { "1".into() };
        let files: Vec<_> = (0..=depth).map(|n| (n.to_string(), text(n))).collect();
        let files: Vec<_> = files.iter().map(|(name, text)| (&**name, text.as_bytes())).collect();
        expand_files(&files).messages()
    };
    assert_eq!(messages(64), "");
    assert!(messages(65).starts_with("error: includes nest more than 64 deep"));
}

#[test]
fn runaway_macros_are_refused() {
    let too_long = "expanding this takes too many steps";
    let too_deep = "this nests more than 150000 deep";
    let cases = [
        ("((_ x) (m x))", too_long),
        ("((_ x ...) (m x ... x ...))", too_long),
        ("((_ x) (begin (define y x) (m x)))", too_long),
        ("((_ x) (let ((y x)) (m y)))", too_deep),
        ("((_ x) (list (m x) (m x)))", too_deep),
    ];
    for (rule, expected) in cases {
        let message = refusal(&format!("(define-syntax m (syntax-rules () {rule}))\n(m 1)"));
        assert!(message.starts_with("main.scm:1:") && message.ends_with(expected), "{message}");
    }
}

#[test]
fn code_that_shares_its_way_to_a_vast_size_is_refused() {
    let doubling = "(define-syntax m (syntax-rules () ((_ () x) x) ((_ (n . ns) x) (m ns (x x)))))";
    let message = refusal(&format!("{doubling} (m ({}) car)", "1 ".repeat(60)));
    assert!(message.ends_with("expanding this takes too many steps"), "{message}");
}

#[test]
fn circular_code_is_refused() {
    assert_eq!(refusal("#0=(list . #0#)"), "main.scm:1:4: a call must be a proper list");
    assert!(refusal("#0=(list #0#)").ends_with("this nests more than 150000 deep"));
    assert!(refusal("#0=(begin #0#)").ends_with("expanding this takes too many steps"));
}
