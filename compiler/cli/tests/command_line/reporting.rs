//! What `schemec report` says.

use std::path::Path;

use serde_json::{Value, json};

use crate::{Folder, site};

const PROGRAM: &str = "(import (scheme base) (scheme read) (scheme write))
(define (find-word key table)
  (cond ((null? table) #f)
        ((eq? key (car (car table))) (car table))
        (else (find-word key (cdr table)))))
(define (size tree)
  (if (pair? tree) (+ (size (car tree)) (size (cdr tree))) 1))
(define (never) (size 1))
(define words (list (cons 'a (read)) (cons 'b (read))))
(define (meaning key) (cdr (find-word key words)))
(write (size (meaning (read))))
(write (lambda () words))
";

fn folder() -> Folder {
    Folder::with(&[("main.scm", PROGRAM)])
}

fn lists(report: &Value) -> impl Iterator<Item = &Value> {
    let names = ["call_sites", "procedures", "checks", "allocations"];
    names.into_iter().flat_map(|name| report[name].as_array().unwrap())
}

#[test]
fn each_site_has_its_outcome() {
    let report = folder().json("schemec report --format json main.scm");
    assert_eq!((&report["version"], report["analysis"]["steps"].is_u64()), (&json!(1), true));
    let recursion = site(&report, "call_sites", "(size (car tree))");
    assert_eq!([&recursion["line"], &recursion["column"]], [7, 23]);
    assert_eq!([&recursion["kind"], &recursion["procedure"]], ["direct", "size"]);
    assert_eq!(recursion["remaining"], json!(["calls"]));
    let callee = json!({"name": "size", "file": "main.scm", "line": 6, "column": 1});
    assert_eq!(recursion["callees"], json!([callee]));
    assert_eq!(recursion.get("executed"), None);

    assert_eq!(site(&report, "call_sites", "(find-word key (cdr")["kind"], "loop");
    assert_eq!(site(&report, "call_sites", "(meaning")["kind"], "inlined");
    assert_eq!(site(&report, "call_sites", "(size 1)")["kind"], "dead");
    assert_eq!(site(&report, "procedures", "(define (find-word")["loop"], true);
    assert_eq!(site(&report, "procedures", "(define (size")["closure"], "none");
    assert_eq!(site(&report, "procedures", "(lambda ()")["closure"], "static");
    assert_eq!(site(&report, "checks:type", "(cdr tree)")["removed"], true);
}

#[test]
fn a_check_that_stays_is_traced_to_its_cause() {
    let program = "(import (scheme base) (scheme read) (scheme write))
(define slots (make-vector 9 #f))
(define (fill! n) (vector-set! slots n (cons n n)))
(fill! (read))
(write (car (vector-ref slots (read))))";
    let report = Folder::with(&[("a.scm", program)]).json("schemec report --format json a.scm");
    let check = site(&report, "checks:type", "(car");
    let why = "checked for a pair: `(vector-ref slots (read))` may be #f, from a.scm:2:15";
    assert_eq!(check["why"], why);
    let chain = check["causes"].as_array().unwrap();
    assert_eq!([&chain[0]["line"], &chain[chain.len() - 1]["line"]], [2, 5]);
}

#[test]
fn a_cause_is_traced_through_arithmetic() {
    let program = "(import (scheme base) (scheme read) (scheme write))
(define xs (make-vector 9 0))
(vector-set! xs (read) 0.5)
(write (let ((x (vector-ref xs (read)))) (- (* x x) x)))";
    let report = Folder::with(&[("a.scm", program)]).json("schemec report --format json a.scm");
    let check = site(&report, "checks:overflow", "(- (* x x) x)");
    assert!(check["why"].as_str().unwrap().ends_with("from a.scm:2:12"), "{check:#}");
}

#[test]
fn an_unknown_callee_is_traced_to_eval() {
    let program = "(import (scheme base) (scheme eval) (scheme read))
(define f (eval (read) (environment '(scheme base))))
(f 1)";
    let report = Folder::with(&[("a.scm", program)]).json("schemec report --format json a.scm");
    let call = site(&report, "call_sites", "(f 1)");
    assert_eq!(call["kind"], "indirect");
    assert!(call["why"].as_str().unwrap().ends_with("from a.scm:2:11"), "{call:#}");
}

#[test]
fn no_why_is_empty_on_any_benchmark() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../bench-suite");
    let folder = Folder::with(&[]);
    let programs = ["gabriel", "larger"].map(|name| suite.join(name).read_dir().unwrap());
    for path in programs.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let report = folder.json(&format!("schemec report --all --format json {path:?}"));
        assert!(lists(&report).count() > 0);
        assert_eq!(
            lists(&report).find(|site| site["why"].as_str().is_none_or(str::is_empty)),
            None
        );
    }
}

#[test]
fn the_first_screen_has_the_totals_and_the_costliest_lines_without_colour() {
    let text = folder().output("echo '(1 2 3) 4 a' | schemec report --run --top 1 main.scm");
    assert!(text.starts_with("main.scm: -O2, analysis "), "{text}");
    assert!(text.contains("sites before  after  executed\n  calls "), "{text}");
    assert!(text.contains("The costliest 1 of ") && text.matches('|').count() == 2, "{text}");
    assert!(!text.contains('\x1b'));
}

/// The lambda on line 3 is both made and entered, and `square` is inlined.
const COUNTED: &str = "(import (scheme base) (scheme read) (scheme write))
(define (square x) (* x x))
(define (adder n) (lambda (x . rest) (+ x n)))
(define adders (vector (adder (read)) car))
(do ((i (read) (- i 1))) ((= i 0)) (when (= (square i) 0) (write i)))
(vector-set! adders (read) write)
(write (map (vector-ref adders 0) (read)))
(define (size x) (if (pair? x) (+ (size (car x)) (size (cdr x))) 1))
(write (list (size adders) (size (list-copy (vector->list adders)))))
";

fn counted_report(input: &str, flags: &str) -> String {
    let folder = Folder::with(&[("a.scm", COUNTED)]);
    folder.output(&format!("echo '{input}' | schemec report --run a.scm {flags}"))
}

#[test]
fn the_text_says_how_often_each_site_ran() {
    let text = counted_report("1 8000 1 (1 2)", "--line 1-9");
    for outcome in [
        "  inlined call, reached 8,000 times: ",
        "  jump, reached 8,001 times: ",
        " call, never reached: ",
        "  direct call, once: calls `size`",
        "  allocation, once: ",
        "  bounds check removed: the types and ranges of the operands prove it",
        "  overflow check, 8,000 times: ",
    ] {
        assert!(text.contains(outcome), "no {outcome:?} in\n{text}");
    }
    let text = counted_report("1 8000 1 (1 2)", "-O0 --line 3 --kind procedure");
    assert!(text.contains("heap closure, arity check, made once and checked 2 times: "), "{text}");
}

#[test]
fn a_call_that_is_made_less_often_than_reached_has_both_counts() {
    let program = "(import (scheme base) (scheme read) (scheme write))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(write (fib (read)))";
    let folder = Folder::with(&[("a.scm", program)]);
    let command = "echo 20 | schemec report --run a.scm --line 2 --kind call";
    let report = folder.json(&format!("{command} --format json"));
    let made = site(&report, "call_sites", "(fib (- n 1))")["executed"].as_u64().unwrap();
    let text = folder.output(command);
    assert!(text.contains("direct call, reached 10,945 times ("), "{text}");
    assert!(text.replace(',', "").contains(&format!("times ({made} calls")), "{text}");
}

#[test]
fn a_call_that_always_fails_is_not_said_to_be_unreached() {
    let text = Folder::with(&[("a.scm", "(5 2)")]).output("schemec report --run a.scm --kind call");
    assert!(text.contains("dead call, reached once: it fails before it is made; "), "{text}");
}

#[test]
fn calls_can_be_ranked_by_how_often_they_were_reached() {
    let text = counted_report("1 8000 1 (1 2)", "--most-reached --top 2");
    assert!(text.contains("The most reached 2 of "), "{text}");
    assert_eq!(text.matches("reached 8,00").count(), 2, "{text}");
    let text = counted_report("1 8000 1 (1 2)", "--most-reached --kind inlined");
    let [hot, cold] = ["8,000 times", "reached once"].map(|tally| text.find(tally).unwrap());
    assert!(hot < cold, "{text}");
    folder().shell("schemec report --most-reached main.scm").ends(2, "--run");
}

#[test]
fn one_of_anything_is_singular() {
    let program = "(import (scheme base) (scheme read))\n(read)";
    let folder = Folder::with(&[("a.scm", program)]);
    let text = folder.output("schemec report -O0 a.scm");
    assert!(text.contains("The costliest 1 of 1 site that remains, "), "{text}");
    let text = folder.output("schemec report a.scm --against none");
    assert!(text.contains("The greatest 1 of 1 change\n"), "{text}");
}

#[test]
fn the_report_itself_says_why_to_distrust_it() {
    let failed = "The run failed (exit status: 70)";
    for flags in ["", "--line 2", "--against none"] {
        assert!(counted_report("1 x", flags).contains(failed), "{flags}");
        assert!(!counted_report("1 1 1 ()", flags).contains(failed), "{flags}");
    }
    assert!(counted_report("1 x", "--format json").contains(r#""failure": "exit status: 70""#));
    for format in ["text", "html"] {
        let command =
            format!("schemec report main.scm --analysis stack,budget=3 --format {format}");
        assert!(folder().output(&command).contains("passed its budget"), "{format}");
    }
}

#[test]
fn json_keys_keep_their_order() {
    let keys = |object: &Value| {
        object.as_object().unwrap().keys().map(String::as_str).collect::<Vec<_>>().join(" ")
    };
    let report = counted_report("1 1 1 ()", "--format json --against none");
    let report: Value = serde_json::from_str(&report).unwrap();
    let lists = "call_sites procedures checks allocations";
    assert_eq!(keys(&report), format!("version analysis totals {lists} against"));
    assert_eq!(keys(&report["analysis"]), "spec steps seconds over_budget");
    assert_eq!(keys(&report["totals"]["calls"]), "before after executed");
    assert_eq!(keys(&report["against"]), "analysis totals changes");
    assert_eq!(keys(&report["against"]["changes"][0]), "site against");
    let common = "procedure code remaining why causes values executed counts";
    for (list, own, last) in [
        ("call_sites", "kind callees unknown", " reached"),
        ("procedures", "name closure loop arity_check", ""),
        ("checks", "kind removed", ""),
        ("allocations", "removed", ""),
    ] {
        assert_eq!(keys(&report[list][0]), format!("file line column {own} {common}{last}"));
    }
}

#[test]
fn filters_pick_sites() {
    let folder = folder();
    let lines = |filter| {
        let report = folder.json(&format!("schemec report --format json main.scm {filter}"));
        let mut lines: Vec<_> = lists(&report).map(|site| site["line"].as_u64().unwrap()).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    };
    assert_eq!(lines("--procedure size"), [6, 7]);
    assert_eq!(lines("--line 4-5"), [4, 5]);
    assert_eq!(lines("--line main.scm:8"), [8]);
    assert_eq!(lines("--kind dead,overflow"), [7, 8]);
    assert_eq!(lines("--kind dead --procedure size"), [0; 0]);

    let text = folder.output("schemec report main.scm --kind dead");
    let expected = "main.scm:8:17 in never
     8 | (define (never) (size 1))
       |                 ^^^^^^^^
  dead call: no run reaches it
";
    assert_eq!(text, expected);
    assert_eq!(folder.output("schemec report main.scm --line other.scm:8"), "No site matches.\n");
    folder.shell("schemec report main.scm --line 9-2").ends(2, "a line or a range");
}

#[test]
fn against_shows_only_what_changes() {
    let folder = folder();
    let text = folder.output("schemec report main.scm --against none --line 7 --kind call");
    assert!(text.contains("  none: indirect call: generic: the analysis is off\n"), "{text}");
    assert!(text.contains(": direct call: calls `size`"), "{text}");
    let same = folder.json("schemec report main.scm --analysis 0cfa --against 0cfa --format json");
    assert_eq!(same["against"]["changes"], json!([]));
    folder.shell("schemec report main.scm --against none --format html").ends(2, "text or json");
}

#[test]
fn source_text_cannot_end_the_page_s_script() {
    let program = "(import (scheme base)) (write-string \"</script><!-- /*SCRIPT*/\")";
    let page = Folder::with(&[("a.scm", program)]).output("schemec report --format html a.scm");
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(page.contains(r"\u003c/script>\u003c!-- /*SCRIPT*/"));
}

#[test]
fn the_clients_of_the_analysis_say_what_they_did() {
    for (program, sentence) in [
        ("(do ((i 0 (+ i 1)) (j 5 (+ j 1))) ((= i 9)) (write j))", "computed from another"),
        (
            "(define (f x unused) (if (pair? x) (list (f (car x) unused) (f (cdr x) x)) 0))
          (write (f (read) (read)))",
            "`unused` need not be passed",
        ),
        (
            "(let* ((n (char->integer (read))) (v (vector (lambda () n))))
            (vector-set! v (read) (vector-ref v 0)) (write ((vector-ref v (read)))))",
            "its free variables are those in scope",
        ),
        (
            "(let ((n (char->integer (read))))
            (write ((vector-ref (vector (lambda (x) n) (lambda (x) 1) (lambda (x) 2)
                                        (lambda (x) 3) (lambda (x) 4)) (read)) 1)))",
            "kept in globals",
        ),
        ("(define (f x) (if x (car (read)) 0)) (write (f #f))", "never reached"),
    ] {
        let report =
            Folder::with(&[("p.scm", program)]).output("schemec report p.scm --format json");
        assert!(report.contains(sentence), "{sentence}");
    }
}
