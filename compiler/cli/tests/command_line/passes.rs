//! Each optimization has a program in `passes.toml` in which it must fire, and a twin in which it
//! must not. `tests/opt` checks that programs like these still give the right answers.

use toml::{Table, Value};

use crate::Folder;

const HIDE: &str = "(define-syntax hide (syntax-rules () ((_ f) (vector-ref (vector f \
    (lambda (x) 1) (lambda (x) 2) (lambda (x) 3) (lambda (x) 4)) (read)))))";

#[test]
fn each_pass_fires_only_where_it_may() {
    let cases: Table = include_str!("passes.toml").parse().unwrap();
    let faults = schemec_opt::optional_pass_names().into_iter().filter_map(|pass| {
        let case = cases.get(pass).unwrap_or_else(|| panic!("{pass} has no case"));
        fault(pass, case).map(|fault| format!("{pass} {fault}"))
    });
    assert_eq!(faults.collect::<Vec<_>>(), [""; 0]);
}

fn fault(pass: &str, case: &Value) -> Option<&'static str> {
    let field = |key| case.get(key).and_then(Value::as_str);
    let text = field("adds").or(field("removes")).unwrap();
    let count = |variant, flags: &str| {
        let program = field("program").unwrap().replace('@', field(variant).unwrap());
        let folder = Folder::with(&[("p.scm", &format!("{HIDE}\n{program}"))]);
        let own_flags = field("flags").unwrap_or_default();
        let listing = folder.output(&format!("schemec build p.scm --emit cps {own_flags} {flags}"));
        let functions = listing.split("\n\n");
        let users = functions
            .filter(|it| it.starts_with("; p.scm") || it.starts_with("function top-level"));
        users.map(|function| function.matches(text).count()).sum::<usize>()
    };
    let without = format!("--no-pass {pass}");
    let (fired, unfired, twin) = (count("fires", ""), count("fires", &without), count("twin", ""));
    let (fires, spares) = match field("adds") {
        Some(_) => (fired > unfired, twin == count("twin", &without)),
        None => (fired < unfired, twin > fired),
    };
    [(fires, "does not fire"), (spares, "fires in the twin")].iter().find(|it| !it.0).map(|it| it.1)
}

#[test]
fn a_checking_build_still_counts_arguments() {
    let folder = Folder::with(&[("p.scm", &format!("{HIDE}\n(write ((hide (lambda (x) 0)) 1))"))]);
    let listing = folder.output("schemec build p.scm --check-optimizer --emit cps");
    assert!(listing.contains("entry audited") && !listing.contains("entry unchecked"), "{listing}");
}
