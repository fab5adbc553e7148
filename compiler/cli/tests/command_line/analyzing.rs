use serde_json::{Value, json};

use crate::Folder;

const PROGRAM: &str = "\
(define (twice f x) (f (f x)))
(define (halve n) (/ n 2.0))
(define (never) (never))
(write (twice halve (twice (lambda (m) (* m 3)) (read))))
";

#[test]
fn text_gives_callees_and_values() {
    let text = Folder::with(&[("a.scm", PROGRAM)]).output("schemec analyze a.scm");
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "a.scm:1:21 halve, lambda at 4:28",
        "a.scm:3:17 (never made)",
        "a.scm:1:16 f: procedure a.scm",
        "a.scm:1:10 twice: procedure (twice)",
    ] {
        assert!(text.starts_with("adaptive: ") && words.contains(part), "no {part} in\n{text}");
    }
}

#[test]
fn json_has_call_sites_and_for_gamma_singleness() {
    let folder = Folder::with(&[("a.scm", PROGRAM)]);
    let text = folder.output("schemec analyze a.scm --analysis gamma --format json");
    let document: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(document["analysis"]["over_budget"], false);
    let callees = json!([
        {"name": "halve", "file": "a.scm", "line": 2, "column": 1},
        {"name": null, "file": "a.scm", "line": 4, "column": 28},
    ]);
    let site =
        json!({"file": "a.scm", "line": 1, "column": 21, "callees": callees, "unknown": false});
    assert_eq!(document["call_sites"][0], site);
    let variables = document["variables"].as_array().unwrap();
    assert!(variables.iter().any(|it| it["name"] == "n" && it["single"] == true));
    assert!(variables.iter().any(|it| it["name"].is_null()));
}

#[test]
fn dot_draws_the_call_graph() {
    let graph = Folder::with(&[("a.scm", PROGRAM)]).output("schemec analyze a.scm --format dot");
    let node = |label: &str| {
        let line = graph.lines().find(|line| line.contains(&format!("[label=\"{label}\"")));
        line.and_then(|line| line.split_whitespace().next()).unwrap()
    };
    assert!(graph.contains(&format!("top -> {};", node("twice"))), "{graph}");
    assert!(graph.contains(&format!("{} -> {} [style=dashed];", node("twice"), node("halve"))));
}

#[test]
fn passing_the_budget_is_said() {
    let folder = Folder::with(&[("a.scm", PROGRAM)]);
    let ran = folder.shell("schemec analyze a.scm --analysis stack,budget=3 --format json");
    assert!(ran.ends(0, "passed its budget").stdout.contains("\"over_budget\":true"));
}

/// At `-O2` the calls of `delayed` are inlined, which tells the closures apart for any analysis.
#[test]
fn linked_closures_remove_the_checks_that_flat_ones_leave() {
    let program = "(import (scheme base) (scheme read) (scheme write))
        (define (delayed f x) (lambda () (f x)))
        (define (increment n) (+ n 1))
        (define (measure s) (string-length s))
        (define thunk (if (read) (delayed increment 1) (delayed measure \"s\")))
        (write (thunk))";
    let folder = Folder::with(&[("a.scm", program)]);
    let checks = |options: &str| {
        let text = folder.output(&format!("schemec report a.scm --format json {options}"));
        serde_json::from_str::<Value>(&text).unwrap()["totals"]["type_checks"]["after"].clone()
    };
    assert_eq!(checks("-O1 --analysis kcfa"), 2);
    for level in ["-O0", "-O1", "-O2", "-O2 --no-pass inline --no-pass specialize"] {
        let options = format!("{level} --analysis kcfa,closures=linked");
        assert_eq!(checks(&options), 0, "{options}");
        let run = format!("echo '#t' | schemec run a.scm --check-optimizer {options}");
        assert_eq!(folder.output(&run), "2");
    }
}

#[test]
fn verify_counts_the_edges_that_the_run_took() {
    let folder = Folder::with(&[("a.scm", PROGRAM)]);
    let taken = |input: &str, output: &str| -> usize {
        let ran =
            folder.shell(&format!("echo {input} | schemec analyze a.scm --verify")).ends(0, output);
        let (_, rest) = ran.stderr.split_once("verified `adaptive`: the run took ").unwrap();
        rest.split(' ').next().unwrap().parse().unwrap()
    };
    assert_ne!(taken("4", "9.0"), taken("x", "expected a number"));
}

/// No analysis is known to be wrong, so the run is swapped for that of a program which differs in
/// one word. This `cc` links the first object that it was given, ever after.
#[test]
fn verify_fails_on_what_was_ruled_out() {
    const LINKER: &str = "#!/bin/sh\n[ -f \"$0.o\" ] || cp program.o \"$0.o\"\n\
                          cp \"$0.o\" program.o && PATH=${PATH#*:} exec cc \"$@\"\n";
    let callee = "(define (a) 1) (define (b) 1) (define (call f) (f)) (a) (b) (call WORD)";
    let types = "(define (id x) x) (id WORD)";
    let single = "(define (go z old n)
                    (let ((f (lambda () z)) (g (lambda () 0)))
                      (old) (f) (g) (if (< n 3) (go n WORD (+ n 1)))))
                  (go 0 (lambda () 0) 0)";
    for (program, [run, claimed], message) in [
        (callee, ["a", "b"], "a.scm:1:48: this call entered `a`, which"),
        (types, ["\"text\"", "'(list)"], "a.scm:1:13: `x` was bound to a string, not pair, which"),
        (single, ["f", "g"], "`z` was used after it had been bound again"),
    ] {
        let [run, claimed] = [run, claimed].map(|word| program.replace("WORD", word));
        let folder = Folder::with(&[("run.scm", &run), ("a.scm", &claimed), ("bin/cc", LINKER)]);
        let verify =
            "chmod +x bin/cc; PATH=$PWD/bin:$PATH schemec analyze --analysis gamma --verify";
        folder.shell(&format!("{verify} run.scm")).ends(0, "verified");
        folder.shell(&format!("{verify} a.scm")).ends(1, message);
    }
}

#[test]
fn each_analysis_finishes_passes_verification_and_drives_a_build() {
    let program = "(import (scheme base) (scheme read) (scheme write))
        (define (twice f x) (f (f x))) (define (adder n) (lambda (x) (+ x n)))
        (write (list (twice (adder (read)) 1) (twice cdr '(1 2 3))))";
    let folder = Folder::with(&[("a.scm", program)]);
    for (_, spec) in schemec_flow::Spec::variety(200_000) {
        let verified = folder
            .shell(&format!("echo 2 | schemec analyze --verify a.scm --analysis {spec}"))
            .ends(0, "verified");
        let built = folder
            .shell(&format!("echo 2 | schemec run a.scm --check-optimizer --analysis {spec}"))
            .ends(0, "");
        assert!(!(verified.stderr + &built.stderr).contains("budget and gave way"), "{spec}");
        assert_eq!(built.stdout, "(5 (3))", "{spec}");
    }
}
