//! The steps, time and precision of each flow analysis. `docs/analyses.md` has the results.

mod families;
mod plot;
pub mod scaling;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use schemec_flow::Spec;
use serde::Deserialize;

use crate::Suite;
use crate::process::{measure, mebibytes, with_progress};
use crate::table::{Table, figure};
use families::{FAMILIES, Family};

const SIZES: [usize; 6] = [1, 2, 4, 8, 16, 32];

const EXPLORER_BUDGET: u64 = 200_000;

/// The part that is kept. All of it would swell this process, and with it its children's peak memory.
#[derive(Deserialize)]
struct Document {
    analysis: Figures,
}

#[derive(Clone, Copy, Deserialize)]
struct Figures {
    steps: u64,
    seconds: f64,
    over_budget: bool,
    call_edges: u64,
    unknown_calls: u64,
    checks: u64,
    #[serde(skip)]
    peak_mib: f64,
}

impl Figures {
    fn milliseconds(&self) -> f64 {
        self.seconds * 1e3
    }
}

fn specs() -> impl Iterator<Item = Spec> {
    Spec::variety(EXPLORER_BUDGET).map(|(_, spec)| spec)
}

fn names() -> Vec<&'static str> {
    Spec::variety(EXPLORER_BUDGET).map(|(name, _)| name).collect()
}

/// The quickest of the runs.
fn run(suite: &Suite, program: &Path, spec: Spec) -> Result<Figures> {
    let output = tempfile::NamedTempFile::new()?;
    let mut command = Command::new(&suite.schemec);
    command.args(["analyze", "--format", "json", "--analysis", &spec.to_string()]).arg(program);
    command.arg("-o").arg(output.path());
    let mut once = || -> Result<Figures> {
        let peak_mib = mebibytes(measure(&mut command)?.peak_bytes);
        let document: Document = serde_json::from_reader(BufReader::new(File::open(&output)?))?;
        Ok(Figures { peak_mib, ..document.analysis })
    };
    let mut best = once()?;
    for _ in 1..if best.over_budget { 1 } else { suite.runs } {
        best.seconds = best.seconds.min(once()?.seconds);
    }
    Ok(best)
}

pub fn print(suite: &Suite, plot: Option<&Path>) -> Result<()> {
    let rows = with_progress(
        &suite.programs,
        |program| program.name.clone(),
        |program| specs().map(|spec| run(suite, &program.path, spec)).collect::<Result<Vec<_>>>(),
    )?;
    print_totals(&rows);
    print_adaptive(suite, &rows);
    let panels = with_progress(
        &FAMILIES,
        |family| family.name.into(),
        |family| print_family(suite, family),
    )?;
    if let Some(path) = plot {
        let svg = plot::draw(&names(), &SIZES, &panels);
        fs::write(path, svg).with_context(|| format!("cannot write {path:?}"))?;
    }
    Ok(())
}

fn print_totals(rows: &[Vec<Figures>]) {
    let columns = ["steps", "ms", "over budget", "call edges", "unknown calls", "checks"];
    let mut table =
        Table::new(&format!("Totals over {} programs", rows.len()), "analysis", columns);
    for (index, spec) in names().into_iter().enumerate() {
        let total = |part: fn(&Figures) -> f64| {
            figure(Some(rows.iter().map(|row| part(&row[index])).sum()), 0)
        };
        table.add(
            spec,
            [
                total(|it| it.steps as f64),
                total(Figures::milliseconds),
                total(|it| u8::from(it.over_budget).into()),
                total(|it| it.call_edges as f64),
                total(|it| it.unknown_calls as f64),
                total(|it| it.checks as f64),
            ],
        );
    }
    println!("{table}");
}

fn print_adaptive(suite: &Suite, rows: &[Vec<Figures>]) {
    const COMPARED: [&str; 3] = ["0cfa", "kcfa,k=1", "adaptive"];
    let title = "Unknown calls / checks, and the time of adaptive over that of 0cfa";
    let mut table = Table::new(title, "program", COMPARED.iter().chain(&["time"]));
    for (program, row) in suite.programs.iter().zip(rows) {
        let compared = names().into_iter().zip(row).filter(|(spec, _)| COMPARED.contains(spec));
        let compared: Vec<_> = compared.map(|(_, figures)| figures).collect();
        let left = compared.iter().map(|it| format!("{} / {}", it.unknown_calls, it.checks));
        let time = figure(Some(compared[2].seconds / compared[0].seconds), 1);
        table.add(&program.name, left.chain([time]));
    }
    println!("{table}");
}

fn print_family(suite: &Suite, family: &Family) -> Result<plot::Panel> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("member.scm");
    let title = format!("{}: steps / ms / call edges", family.name);
    let mut table = Table::new(&title, "analysis", SIZES.map(|n| format!("n = {n}")));
    let mut curves = Vec::new();
    for (name, spec) in names().into_iter().zip(specs()) {
        let mut row = Vec::new();
        for n in SIZES {
            fs::write(&path, (family.program)(n))?;
            match run(suite, &path, spec)? {
                figures if figures.over_budget => break,
                figures => row.push(figures),
            }
        }
        let cells = row
            .iter()
            .map(|it| format!("{} / {:.1} / {}", it.steps, it.milliseconds(), it.call_edges));
        table.add(name, cells.chain(std::iter::repeat("over budget".into())).take(SIZES.len()));
        curves.push(row.iter().map(|figures| figures.steps).collect());
    }
    println!("{table}");
    Ok(plot::Panel { title: family.name, curves })
}
