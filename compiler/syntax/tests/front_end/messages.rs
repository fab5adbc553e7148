//! A snapshot of each message, with the program that gets it.

use crate::support::expand_files;

fn transcript(files: &[(&str, &[u8])]) -> String {
    let listing =
        files.iter().map(|(name, text)| format!("--- {name}\n{}\n", String::from_utf8_lossy(text)));
    format!("{}---\n{}", listing.collect::<String>(), expand_files(files).messages())
}

/// Each case is the lines of `main.scm`, and then any other files.
macro_rules! snapshots {
    ($($name:ident: $($line:literal)* $(, $path:literal => $text:literal)*;)*) => {$(
        #[test]
        fn $name() {
            let main = [$(AsRef::<[u8]>::as_ref($line)),*].join(&b'\n');
            let shown = transcript(&[("main.scm", &main) $(, ($path, $text.as_bytes()))*]);
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(shown) });
        }
    )*};
}

snapshots! {
    unclosed_parenthesis: "(define (f x)" "  (if x (g x)" "      0)" "" "(define (g x) x)";
    unclosed_string: "(display \"hello)" "(newline)";
    unclosed_comment: "#| outer #| inner |#" "(newline)";
    unclosed_symbol: "(list '|a b)";
    brackets: "(list 1))" "(let ([x 1)) x)";
    prefixes_and_dots: "(list ')" "'(1 . 2 3)" "'(. 1)" "'#1#" "#u8(1 256)";
    atoms: "#xZZ" "#\\spcae" "\"\\q\"" "\"\\x41\"" "#<procedure>" "#!r5rs" "a\u{1}b";
    not_utf8: b"(display \"caf\xE9\")";

    unbound_names:
        "(import (scheme base))"
        "(define (count-items items) (lenght items))"
        "(display (count-item '()))"
        "(defnie (f x) x)"
        "(set! zzz (fold + 0 zzz))";
    unbound_without_import: "(define (f) (displya 1))";
    upper_case: "(DEFINE (SQUARE X) (* X X))" "(DISPLAY 1)";
    unbound_in_a_macro:
        "(import (scheme base))"
        "(define-syntax m (syntax-rules () ((_) (helper))))"
        "(m)";
    primitives_are_private: "(import (scheme base))" "(%car 1)";

    malformed_forms:
        "(if)" "(quote)" "(set! 1 2)" "(lambda)" "(define x 1 2)" "(list (begin))"
        "(letrec ((x)) x)" "(case-lambda 1)" "(f . 1)" "()";
    malformed_declarations:
        "(cond-expand 1)" "(define-syntax)" "(include-ci 1)" "(let-syntax)" "(letrec-syntax)"
        "(letrec* 1)" "(set!)" "(syntax-error)" "(define-syntax m (syntax-rules))"
        "(list =>)" "(list _)";
    misplaced_forms:
        "(list else)" "(else 1)" ",x" "`,@x" "(list if)" "(set! when 1)"
        "(if 1 (define x 1))" "`#0=(1 . #0#)";
    rules_as_a_value: "(import (scheme base))" "(define a (syntax-rules ()))";
    bodies:
        "(lambda (x x) x)" "(lambda (x))" "(lambda () (define x 1))" "(lambda () 1 . 2)"
        "(lambda () (define y 1) (define y 2) y)";
    derived_forms:
        "(let ((x)) x)" "(let* (x) x)" "(cond (else 1) (#t 2))" "(cond 1)" "(case 1 (1 2))"
        "(do ((i 0 1 2)) (#t))" "(when)";
    records:
        "(define-record-type)"
        "(define-record-type b (make-b y) b? (x b-x))"
        "(define-record-type c (make-c x x) c? (x c-x))"
        "(define-record-type d (make-d) d? (x d-x) (x d-y))";
    r6rs_records:
        "(import (rnrs records syntactic))"
        "(define-record-type)"
        "(define-record-type (a make-a))"
        "(define-record-type b (field x))"
        "(define-record-type c (fields (mutable x c-x)))"
        "(define-record-type d (sealed yes))"
        "(define-record-type e (parent d) (parent-rtd #f #f))"
        "(define-record-type f (parent missing))"
        "(fields x)";

    no_rule_matches:
        "(define-syntax swap!"
        "  (syntax-rules ()"
        "    ((_ a b) (let ((t a)) (set! a b) (set! b t)))))"
        "(define-syntax rotate! (syntax-rules () ((_ x ...) (swap! x ...))))"
        "(swap! 1)"
        "(rotate! a b c)";
    bad_patterns:
        "(define-syntax a 5)"
        "(define-syntax b (syntax-rules () (x 1)))"
        "(define-syntax c (syntax-rules () ((_ x x) 1)))"
        "(define-syntax d (syntax-rules () ((_ x ... y ...) 1)))"
        "(define-syntax e (syntax-rules () ((_ ...) 1)))"
        "(a) (b) (c) (d) (e)";
    bad_templates:
        "(define-syntax a (syntax-rules () ((_ x ...) x)))"
        "(define-syntax b (syntax-rules () ((_ x) (x ...))))"
        "(define-syntax c (syntax-rules () ((_ (x ...) (y ...)) '((x y) ...))))"
        "(c (1 2) (3))";
    syntax_error:
        "(define-syntax m (syntax-rules () ((_ x) (syntax-error \"cannot handle\" x))))"
        "(m (1 \"two\"))";
    runaway_macro: "(define-syntax m (syntax-rules () ((_ x) (list (m x)))))" "(m 1)";

    missing_library: "(import (scheme bsae) (util strings) (schemec lists))" "(display (trim 1))";
    wrong_library_in_file: "(import (a))", "a.sld" => "(define-library (b))";
    library_cycle:
        "(import (a))",
        "a.sld" => "(define-library (a) (import (b)))",
        "b.sld" => "(define-library (b) (import (a)))";
    import_sets:
        "(import (only (scheme base) lenght)"
        "        (prefix (scheme base))"
        "        (scheme \"base\")"
        "        (scheme write)"
        "        (rename (scheme read) (read write)))";
    declarations:
        "(define-library (a)"
        "  (export x x (rename first x) (y z) frist)"
        "  (import (scheme base))"
        "  (begin (define x 1) (define first 2)))"
        "(define-library (b) (define x 1) (cond-expand ((xor) 1)))"
        "(define-library (c))"
        "(define-library (c))"
        "(define-library)"
        "(import (scheme base) (a) (b))"
        "(set! x 2)";
    no_true_clause:
        "(define-library (strings)"
        "  (export string? trim)"
        "  (cond-expand ((library (srfi 9999)) (import (scheme base) (srfi 9999))))"
        "  (begin (define (trim s) (if (string? s) s (error s)))))"
        "(import (scheme base) (strings))"
        "(cond-expand (absent (define unrelated 1)))"
        "(trim \"\")";
    unrelated_empty_cond_expand:
        "(import (scheme base))" "(cond-expand (absent (define unrelated 1)))" "(lenght '())";
    label_in_a_comment: "#;#0=(a) '#0#" "'(#;#1=b #1#)";
    includes: "(include \"absent.scm\")" "(include \"a.scm\")" "(include a)", "a.scm" => "(include \"a.scm\")";
}

#[test]
fn a_very_long_line_is_not_quoted() {
    let program = format!("(list {} ())", "1 ".repeat(500));
    let messages = expand_files(&[("main.scm", program.as_bytes())]).messages();
    assert!(messages.contains("at main.scm:1:1008") && messages.len() < 200, "{messages}");
}

#[test]
fn a_flood_of_messages_is_cut_short_but_keeps_its_error() {
    let program: String = (0..150).map(|n| format!("unbound-{n}\n")).collect::<String>() + "()";
    let outcome = expand_files(&[("main.scm", program.as_bytes())]);
    let messages = outcome.messages();
    assert!(outcome.expansion.program.is_none() && messages.contains("`()` is not an expression"));
    assert!(messages.ends_with("warning: 51 more messages are left out\n\n"), "{messages}");
}
