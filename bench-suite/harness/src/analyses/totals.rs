//! The table that compares the analyses over the whole suite.
//!
//! An analysis that passes its budget prints the facts of the one that took over, which are not its
//! own. So a row sums only the programs that its analysis finished. Rows then cover different
//! programs, and each sum is also given as a multiple of the baseline's on the same ones.

use super::Figures;
use crate::table::{Table, figure};

/// The analysis that the others are compared with. It has no budget.
const BASELINE: &str = "0cfa";

type Column = (&'static str, fn(&Figures) -> f64);

const COLUMNS: [Column; 5] = [
    ("Steps", |it| it.steps as f64),
    ("Time, ms", Figures::milliseconds),
    ("Call edges", |it| it.call_edges as f64),
    ("Unknown calls", |it| it.unknown_calls as f64),
    ("Checks", |it| it.checks as f64),
];

/// Each of `programs` has an entry for each of `analyses`, which is `None` if it was over budget.
pub fn table(analyses: &[&str], programs: &[Vec<Option<Figures>>]) -> Table {
    let baseline = analyses.iter().position(|&name| name == BASELINE).expect("it is compared");
    let title = format!(
        "Totals over those of {} programs that each analysis finished, and as a multiple of \
         {BASELINE}'s on the same programs",
        programs.len()
    );
    let headings = ["Finished"].into_iter().chain(COLUMNS.map(|(heading, _)| heading));
    let mut table = Table::new(&title, "Analysis", headings);
    for (index, name) in analyses.iter().enumerate() {
        let finished: Vec<_> =
            programs.iter().filter_map(|runs| runs[index].zip(runs[baseline])).collect();
        let cells = COLUMNS.map(|(_, part)| cell(&finished, part));
        table.add(name, [finished.len().to_string()].into_iter().chain(cells));
    }
    table
}

/// Sums one part of an analysis's figures, each of which is paired with the baseline's.
fn cell(finished: &[(Figures, Figures)], part: fn(&Figures) -> f64) -> String {
    if finished.is_empty() {
        return figure(None, 0);
    }
    let total: f64 = finished.iter().map(|(own, _)| part(own)).sum();
    let baseline: f64 = finished.iter().map(|(_, baseline)| part(baseline)).sum();
    format!("{total:.0} ({})", figure((baseline > 0.0).then(|| total / baseline), 2))
}

#[test]
fn a_run_that_was_over_budget_counts_for_nothing() {
    let run = |steps: u64, checks: u64, over_budget: bool| {
        let json = serde_json::json!({"analysis": {
            "steps": steps, "seconds": 0.002, "over_budget": over_budget,
            "call_edges": 3, "unknown_calls": 0, "checks": checks,
        }});
        serde_json::from_value::<super::Document>(json).unwrap().figures()
    };
    let programs = [
        vec![run(10, 8, false), run(30, 2, false), run(999, 8, true)],
        vec![run(20, 100, false), run(999, 100, true), run(999, 100, true)],
    ];
    let text = table(&["0cfa", "half", "never"], &programs).to_string();
    let rows: Vec<String> = text
        .lines()
        .skip(4)
        .map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        rows,
        [
            "| 0cfa | 2 | 30 (1.00) | 4 (1.00) | 6 (1.00) | 0 (-) | 108 (1.00) |",
            "| half | 1 | 30 (3.00) | 2 (1.00) | 3 (1.00) | 0 (-) | 2 (0.25) |",
            "| never | 0 | - | - | - | - | - |",
        ]
    );
}
