//! The counts of `schemec report --run`, against those worked out from the program's text.

use serde_json::{Value, json};

use crate::{Folder, site};

const PROGRAM: &str = "(import (scheme base) (scheme read) (scheme write))
(define (head items) (car items))
(define (scale-all items table)
  (let next ((items items) (done '()))
    (if (null? items)
        done
        (next (cdr items) (cons (vector-ref table (head items)) done)))))
(define (depth n)
  (if (eq? n 0) 0 (+ (depth (- n 1)) 1)))
(write (scale-all (read) (read)))
(write (depth (read)))
";

/// How often `next` goes round, and how deep `depth` goes.
const ITEMS: u64 = 7;
const DEPTH: u64 = 10;
const INPUT: &str = "(0 1 2 0 1 2 0) #(a b c) 10";

fn report(flags: &str) -> Value {
    let line = format!("echo '{INPUT}' | schemec report --run --format json {flags} main.scm");
    let ran = Folder::with(&[("main.scm", PROGRAM)]).shell(&line).ends(0, "(a c b a c b a)10");
    serde_json::from_str(&ran.stdout).unwrap()
}

#[test]
fn at_o0_every_operation_in_the_text_is_executed() {
    let totals = &report("-O0")["totals"];
    // `scale-all`, `head`, `next` and `depth`, then three of `read` and two of `write`.
    let entries = 1 + ITEMS + (ITEMS + 1) + (DEPTH + 1);
    let calls = entries + 5;
    for (key, sites, executed) in [
        ("calls", 11, calls),
        ("closure_loads", 11, calls),
        ("code_refs", 11, calls),
        ("procedure_checks", 11, calls),
        ("argc_loads", 11, calls),
        ("arity_checks", 4, entries),
        ("closures", 4, 4),
        // `car`, `cdr` and both operands of `vector-ref`; the variable operands of `+` and `-`.
        ("type_checks", 5, 4 * ITEMS + 2 * DEPTH),
        ("overflow_checks", 2, 2 * DEPTH),
        ("bounds_checks", 1, ITEMS),
        ("allocations", 1, ITEMS),
    ] {
        let expected = json!({"before": sites, "after": sites, "executed": executed});
        assert_eq!(totals[key], expected, "{key}");
    }
}

#[test]
fn at_o2_counts_follow_the_code_through_inlining_and_loops() {
    let report = report("-O2");
    let executed = |list, code| site(&report, list, code)["executed"].as_u64().unwrap();
    assert_eq!(executed("call_sites", "(head items)"), 0);
    assert_eq!(executed("call_sites", "(next (cdr"), 0);
    assert_eq!(executed("allocations", "(cons"), ITEMS);
    assert_eq!(executed("checks:bounds", "(vector-ref"), ITEMS);
    // The test for the end of the list checks each pair, so only the end is left to check.
    assert_eq!(executed("checks:type", "(cdr items)") + executed("checks:type", "(car items)"), 1);
    for key in ["code_refs", "procedure_checks", "argc_loads", "arity_checks", "closures"] {
        assert_eq!(report["totals"][key]["executed"], 0, "{key}");
    }
}

#[test]
fn totals_are_the_sums_of_the_sites_with_the_libraries_too() {
    let [own, all] = ["-O2", "-O2 --all"].map(report);
    assert!(all["totals"]["calls"]["before"].as_u64() > own["totals"]["calls"]["before"].as_u64());
    for report in [own, all] {
        let lists = ["call_sites", "procedures", "checks", "allocations"];
        let sites: Vec<_> =
            lists.iter().flat_map(|list| report[list].as_array().unwrap()).collect();
        for (key, total) in report["totals"].as_object().unwrap() {
            let counts: Vec<_> =
                sites.iter().filter_map(|site| site["counts"][key].as_u64()).collect();
            assert_eq!(total["after"], counts.len(), "{key}");
            assert_eq!(total["executed"], counts.iter().sum::<u64>(), "{key}");
        }
    }
}

#[test]
fn both_runs_of_a_comparison_read_the_same_input() {
    let report = report("--against none");
    for totals in [&report["totals"], &report["against"]["totals"]] {
        assert_eq!(totals["allocations"]["executed"], ITEMS);
    }
}

#[test]
fn a_run_that_fails_is_counted_up_to_its_failure() {
    let line = "echo '(0 1 9) #(a b)' | schemec report --run --format json -O0 main.scm";
    let ran = Folder::with(&[("main.scm", PROGRAM)]).shell(line).ends(0, "a run that failed");
    let report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(report["totals"]["bounds_checks"]["executed"], 3);
}

#[test]
fn a_call_is_reached_as_often_whatever_became_of_it() {
    for flags in ["-O0", "-O1", "-O2"] {
        let report = report(flags);
        for (code, reached) in
            [("(head items)", ITEMS), ("(next (cdr", ITEMS), ("(depth (- n 1))", DEPTH)]
        {
            assert_eq!(site(&report, "call_sites", code)["reached"], reached, "{code} at {flags}");
        }
    }
}

/// Each call of `twice` is inlined ahead of a sum that overflows, and so leaves the fast version.
/// Each call of `first` is inlined ahead of a check that is copied out of its loop, and then fails.
const RESTARTS: &str = "(import (scheme base) (scheme read) (scheme write))
(define (twice n) (+ n n))
(define (grow n turns) (if (= turns 0) n (grow (twice n) (- turns 1))))
(define (first items) (car items))
(define (show items) (let again () (write (first items)) (when (read) (again))))
(write (grow (read) (read)))
(write (grow (read) (read)))
(show (read))
(guard (problem (#t #f)) (show (read)))
(guard (problem (#t #f)) ((read) 'no-procedure))
(when (read) (twice 0))
";

#[test]
fn a_call_is_reached_once_where_code_starts_again_or_fails() {
    let folder = Folder::with(&[("main.scm", RESTARTS)]);
    for flags in ["-O0", "-O1", "-O2"] {
        let input = "1 100 1.5 10 (a) #t #f 5 6 #f";
        let report = folder
            .json(&format!("echo '{input}' | schemec report --run --format json {flags} main.scm"));
        for (code, reached) in
            [("(twice n)", 110), ("(first items)", 3), ("((read) 'no", 1), ("(twice 0)", 0)]
        {
            assert_eq!(site(&report, "call_sites", code)["reached"], reached, "{code} at {flags}");
        }
    }
}
