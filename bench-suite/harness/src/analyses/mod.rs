//! The steps, time and precision of each flow analysis. `docs/analyses.md` has the results.

mod families;
mod plot;
pub mod scaling;
mod totals;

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

/// The explorer may take as many steps as the plot has room for.
const EXPLORER_BUDGET: u64 = 1_000_000;

const OVER_BUDGET: &str = "over budget";

/// The part of `analyze`'s JSON that is read. Holding all of it would swell this process, and with it
/// the peak memory that its children are charged.
#[derive(Deserialize)]
struct Document {
    analysis: Figures,
}

impl Document {
    /// Returns `None` past the budget, where the figures are those of the analysis that took over.
    fn figures(self) -> Option<Figures> {
        (!self.analysis.over_budget).then_some(self.analysis)
    }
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

/// Returns the figures of the quickest run, or `None` if the analysis passes its budget.
fn run(suite: &Suite, program: &Path, spec: Spec) -> Result<Option<Figures>> {
    let output = tempfile::NamedTempFile::new()?;
    let mut command = Command::new(&suite.schemec);
    command.args(["analyze", "--format", "json", "--analysis", &spec.to_string()]).arg(program);
    command.arg("-o").arg(output.path());
    let mut once = || -> Result<Option<Figures>> {
        let peak_mib = mebibytes(measure(&mut command)?.peak_bytes);
        let document: Document = serde_json::from_reader(BufReader::new(File::open(&output)?))?;
        Ok(document.figures().map(|figures| Figures { peak_mib, ..figures }))
    };
    let Some(mut best) = once()? else { return Ok(None) };
    for _ in 1..suite.runs {
        best.seconds = best.seconds.min(once()?.context("the steps differ between runs")?.seconds);
    }
    Ok(Some(best))
}

pub fn print(suite: &Suite, plot: Option<&Path>) -> Result<()> {
    let rows = with_progress(
        &suite.programs,
        |program| program.name.clone(),
        |program| specs().map(|spec| run(suite, &program.path, spec)).collect::<Result<Vec<_>>>(),
    )?;
    println!("{}", totals::table(&names(), &rows));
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

fn print_adaptive(suite: &Suite, rows: &[Vec<Option<Figures>>]) {
    const COMPARED: [&str; 3] = ["0cfa", "kcfa,k=1", "adaptive"];
    let title = "Unknown calls / checks, and the time of adaptive over that of 0cfa";
    let mut table = Table::new(title, "program", COMPARED.iter().chain(&["time"]));
    for (program, row) in suite.programs.iter().zip(rows) {
        let compared = names().into_iter().zip(row).filter(|(spec, _)| COMPARED.contains(spec));
        let compared: Vec<_> = compared.map(|(_, &figures)| figures).collect();
        let left = compared.iter().map(|figures| match figures {
            Some(it) => format!("{} / {}", it.unknown_calls, it.checks),
            None => OVER_BUDGET.into(),
        });
        let ratio = compared[2].zip(compared[0]).map(|(own, first)| own.seconds / first.seconds);
        table.add(&program.name, left.chain([figure(ratio, 1)]));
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
            let Some(figures) = run(suite, &path, spec)? else { break };
            row.push(figures);
        }
        let cells = row
            .iter()
            .map(|it| format!("{} / {:.1} / {}", it.steps, it.milliseconds(), it.call_edges));
        table.add(name, cells.chain(std::iter::repeat(OVER_BUDGET.into())).take(SIZES.len()));
        curves.push(row.iter().map(|figures| figures.steps).collect());
    }
    println!("{table}");
    Ok(plot::Panel { title: family.name, curves })
}
