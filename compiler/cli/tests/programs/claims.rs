//! Checks the `;=` comments of a program against its `-O2` report.
//!
//! A claim is about the sites that start on its line, and fails if there is none for it to be about.
//!
//! | Claim | Holds if |
//! |---|---|
//! | `call KIND` | some call has that kind |
//! | `pays KEY`, `free-of KEY` | some site, or no site, still needs that operation of `totals` |
//! | `closure none\|static\|heap` | some procedure has such a closure |
//! | `loop`, `no-loop` | some procedure, or none, became a loop |
//! | `arity-check`, `no-arity-check` | some procedure, or none, checks its argument count |
//! | `kept KIND`, `removed KIND` | some check of that kind, or none, is left |

use libtest_mimic::Failed;
use serde_json::Value;

use crate::{TestProgram, trial};

pub fn check(program: &TestProgram) -> Result<(), Failed> {
    let output = trial::compiler("report", program).args(["--format", "json"]).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let report: Value = serde_json::from_slice(&output.stdout)?;
    let file = program.path.file_name().unwrap_or_default().to_string_lossy();
    let mut faults = Vec::new();
    for (line, claim) in &program.directives.claims {
        let on_line = |site: &&Value| site["file"] == *file && site["line"] == *line;
        let sites = |list: &str| {
            report[list].as_array().into_iter().flatten().filter(on_line).collect::<Vec<_>>()
        };
        match holds(claim, &report, &sites) {
            Some(true) => {}
            Some(false) => {
                faults.push(format!("{file}:{line}: `{claim}` does not hold of"));
                faults.extend(LISTS.into_iter().flat_map(sites).map(|site| format!("  {site}")));
            }
            None => faults.push(format!("{file}:{line}: `{claim}` is not a claim")),
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

const LISTS: [&str; 4] = ["call_sites", "procedures", "checks", "allocations"];

fn holds<'a>(claim: &str, report: &Value, sites: &dyn Fn(&str) -> Vec<&'a Value>) -> Option<bool> {
    let (verb, object) = claim.split_once(' ').unwrap_or((claim, ""));
    let subjects = match verb {
        "call" => sites("call_sites"),
        "closure" | "loop" | "no-loop" | "arity-check" | "no-arity-check" => sites("procedures"),
        "kept" | "removed" => sites("checks").into_iter().filter(|c| c["kind"] == object).collect(),
        "pays" | "free-of" => {
            report["totals"].get(object)?;
            LISTS.into_iter().flat_map(sites).collect()
        }
        _ => return None,
    };
    let some = subjects.iter().any(|site| match verb {
        "call" => site["kind"] == object,
        "closure" => site["closure"] == object,
        "loop" | "no-loop" => site["loop"] == true,
        "arity-check" | "no-arity-check" => site["arity_check"] == true,
        "kept" | "removed" => site["removed"] == false,
        _ => site["remaining"].as_array().is_some_and(|keys| keys.contains(&object.into())),
    });
    let denial = matches!(verb, "no-loop" | "no-arity-check" | "removed" | "free-of");
    Some(!subjects.is_empty() && some != denial)
}
