//! Operations left in the code and operations executed, laid out as in Tables 7.3 to 7.5 of Ashley's
//! dissertation. Every figure comes from `schemec report`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::{measure, with_progress};
use crate::table::{Table, figure};
use crate::times::SETTINGS;
use crate::{Program, Suite};

/// The parts of a call, as the report names them. All but the last are the caller's.
const CALL_OPERATIONS: [&str; 6] =
    ["calls", "closure_loads", "code_refs", "procedure_checks", "argc_loads", "arity_checks"];

struct Counts {
    name: String,
    /// Of the program's own files, for each of [`SETTINGS`].
    settings: [Report; 3],
    /// Executed at `-O0` and `-O2`, in the built-in libraries too.
    type_checks: [u64; 2],
}

/// What is kept of one. Whole ones would swell this process, and with it its children's peak memory.
struct Report {
    totals: Value,
    loops: u64,
}

pub fn print(suite: &Suite, floors: Option<&Path>) -> Result<()> {
    let describe = |program: &Program| format!("counting {}", program.name);
    let programs = with_progress(&suite.programs, describe, |program| count(suite, program))?;
    println!("{}", procedures_table(&programs));
    println!("{}", calls_table(&programs));
    println!("{}", executed_table(&programs));
    println!("{}", type_checks_table(&programs));
    if let Some(path) = floors {
        let floors =
            std::fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))?;
        let shortfalls = shortfalls(&programs, &floors)?;
        ensure!(shortfalls.is_empty(), "less is removed than {path:?} asks:\n{shortfalls}");
    }
    Ok(())
}

fn count(suite: &Suite, program: &Program) -> Result<Counts> {
    let report = |flags: &str| -> Result<Report> {
        let mut schemec = Command::new(&suite.schemec);
        schemec.args(["report", "--run", "--format", "json"]).args(flags.split(' '));
        let output = measure(schemec.arg(&program.path).arg("--").args(&suite.size))?.output;
        let mut report: Value = serde_json::from_str(&output)?;
        let procedures = report["procedures"].as_array().context("the report has no procedures")?;
        let loops = procedures.iter().filter(|procedure| procedure["loop"] == true).count() as u64;
        Ok(Report { totals: report["totals"].take(), loops })
    };
    let [none, quick, best] = SETTINGS.map(|(_, flags)| report(flags));
    let type_checks = |flags| report(flags).map(|report| report.executed("type_checks"));
    Ok(Counts {
        name: program.name.clone(),
        settings: [none?, quick?, best?],
        type_checks: [type_checks("-O0 --all")?, type_checks("-O2 --all")?],
    })
}

impl Report {
    fn total(&self, operation: &str, column: &str) -> u64 {
        self.totals[operation][column].as_u64().expect("the report has every total")
    }

    fn executed(&self, operation: &str) -> u64 {
        self.total(operation, "executed")
    }
}

impl Counts {
    fn each_setting(&self, count: impl Fn(&Report) -> u64) -> String {
        self.settings.each_ref().map(|report| count(report).to_string()).join(" / ")
    }

    fn left(&self, operation: &str) -> String {
        self.each_setting(|report| report.total(operation, "after"))
    }

    fn removed(&self, setting: &Report, operation: &str) -> Option<f64> {
        percent_removed(self.settings[0].executed(operation), setting.executed(operation))
    }
}

fn percent_removed(before: u64, after: u64) -> Option<f64> {
    (before > 0).then(|| 100.0 * (1.0 - after as f64 / before as f64))
}

fn procedures_table(programs: &[Counts]) -> Table {
    let title = "Procedures, with no analysis / dial=0 / -O2 (Table 7.3)";
    let mut table = Table::new(title, "program", ["closures built", "loops", "arity checks"]);
    for program in programs {
        let loops = program.each_setting(|report| report.loops);
        table.add(&program.name, [program.left("closures"), loops, program.left("arity_checks")]);
    }
    table
}

fn calls_table(programs: &[Counts]) -> Table {
    let title = "Call sites that need each operation, with no analysis / dial=0 / -O2 (Table 7.4)";
    let operations = &CALL_OPERATIONS[..5];
    let mut table = Table::new(title, "program", operations);
    for program in programs {
        table.add(&program.name, operations.iter().map(|operation| program.left(operation)));
    }
    table
}

fn executed_table(programs: &[Counts]) -> Table {
    let title = "Percent of executed operations removed, by dial=0 / -O2 (Table 7.5)";
    let columns = std::iter::once("calls with no analysis").chain(CALL_OPERATIONS);
    let mut table = Table::new(title, "program", columns);
    for program in programs {
        let [none, quick, best] = &program.settings;
        let shares = CALL_OPERATIONS.map(|operation| {
            [quick, best].map(|setting| figure(program.removed(setting, operation), 0)).join(" / ")
        });
        table.add(&program.name, std::iter::once(none.executed("calls").to_string()).chain(shares));
    }
    table
}

fn type_checks_table(programs: &[Counts]) -> Table {
    let title = "Executed type checks, those of the built-in libraries included";
    let mut table = Table::new(title, "program", ["-O0", "-O2", "percent removed"]);
    let mut shares = Vec::new();
    for Counts { name, type_checks: [before, after], .. } in programs {
        let share = percent_removed(*before, *after);
        table.add(name, [before.to_string(), after.to_string(), figure(share, 1)]);
        shares.extend(share);
    }
    table.add("median", ["", "", &figure(median(shares), 1)]);
    table
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

/// `floors` has a heading that names operations, then whole percentages for each program.
fn shortfalls(programs: &[Counts], floors: &str) -> Result<String> {
    let mut rows = floors.lines().map(|line| line.split('\t'));
    let operations: Vec<_> = rows.next().context("the table is empty")?.skip(1).collect();
    let is_known = |operation| CALL_OPERATIONS.contains(operation);
    ensure!(operations.iter().all(is_known), "the columns must be among {CALL_OPERATIONS:?}");
    let is_measured = |name| programs.iter().any(|program| Some(&*program.name) == name);
    ensure!(
        rows.clone().any(|mut row| is_measured(row.next())),
        "no row names a program that was run"
    );
    let mut shortfalls = String::new();
    for mut row in rows {
        let name = row.next().unwrap_or_default();
        let Some(program) = programs.iter().find(|program| program.name == name) else { continue };
        for (operation, floor) in operations.iter().zip(row) {
            let floor: f64 = floor.parse().with_context(|| format!("{floor:?} is no number"))?;
            let share = program.removed(&program.settings[2], operation);
            if let Some(share) = share.filter(|share| share.round() < floor) {
                shortfalls += &format!("{name}: {share:.1}% of {operation}, not {floor}%\n");
            }
        }
    }
    Ok(shortfalls)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_of_an_even_number_lies_between() {
        assert_eq!(median(vec![9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(vec![9.0, 1.0, 2.0, 4.0]), Some(3.0));
        assert_eq!(median(vec![]), None);
    }

    #[test]
    fn a_share_under_its_floor_is_a_shortfall() {
        let report = |calls: u64| Report {
            totals: serde_json::json!({"calls": {"executed": calls}}),
            loops: 0,
        };
        let settings = [1000, 1000, 496].map(report);
        let programs = [Counts { name: "tak".into(), settings, type_checks: [0, 0] }];
        let against = |floor| shortfalls(&programs, &format!("program\tcalls\ntak\t{floor}"));
        assert_eq!(against(50).unwrap(), "");
        assert_eq!(against(51).unwrap(), "tak: 50.4% of calls, not 51%\n");
        assert!(shortfalls(&programs, "program\tcalls\ntakl\t0").is_err());
    }
}
