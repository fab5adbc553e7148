//! Run time, peak memory and compile time, beside the peers'.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::process::mebibytes;
use crate::race::{Figures, Row, geometric_mean, race, ratio};
use crate::system::System;
use crate::table::{Table, figure};
use crate::{Suite, chart};

/// The settings of the analysis that are compared, by name and flags.
pub const SETTINGS: [(&str, &str); 3] =
    [("none", "--analysis none"), ("dial=0", "--analysis 0cfa,dial=0"), ("-O2", "-O2")];

/// The positions of two of the settings among the systems.
const NONE: usize = 0;
const BEST: usize = 3;

pub fn print(suite: &Suite, chart_path: Option<&Path>) -> Result<()> {
    let [none, one_pass, best] = SETTINGS;
    let ours = [none, ("-O1", "-O1"), one_pass, best];
    let ours = ours.map(|(name, flags)| System::schemec(name, &suite.schemec, flags));
    let mut versions = format!("schemec {}", ours[BEST].version().context("cannot run schemec")?);
    let mut systems = Vec::from(ours);
    for peer in System::peers() {
        let version = peer.version();
        versions += &format!(", {} {}", peer.name, version.as_deref().unwrap_or("not installed"));
        systems.extend(version.map(|_| peer));
    }
    let rows = race(suite, &systems)?;

    println!("{versions}, on {}. Best of {} runs.\n", machine(), suite.runs);
    let table = |title, decimals, of| table(suite, &systems, &rows, title, decimals, of);
    println!("{}", table("CPU time (s)", 3, |figures| figures.seconds));
    println!("{}", table("Peak memory (MiB)", 1, |run| mebibytes(run.peak_bytes)));
    println!("{}", table("Compile time (s)", 2, |figures| figures.compile_seconds));

    if let Some(path) = chart_path {
        let baseline = systems.iter().position(System::is_peer).unwrap_or(NONE);
        let bars = suite.programs.iter().zip(&rows).filter_map(|(program, row)| {
            Some((program.name.as_str(), ratio(row, BEST, baseline, |figures| figures.seconds)?))
        });
        let svg = chart::draw(&systems[baseline].name, bars.collect());
        fs::write(path, svg).with_context(|| format!("cannot write {path:?}"))?;
    }
    Ok(())
}

/// One figure for each system, then that of `-O2` over each of the others.
fn table(
    suite: &Suite,
    systems: &[System],
    rows: &[Row],
    title: &str,
    decimals: usize,
    of: fn(Figures) -> f64,
) -> Table {
    let baselines: Vec<_> = (0..systems.len()).filter(|&system| system != BEST).collect();
    let names = systems.iter().map(|system| system.name.clone());
    let ratio_names = baselines.iter().map(|&under| format!("-O2 / {}", systems[under].name));
    let mut table = Table::new(title, "program", names.chain(ratio_names));
    for (program, row) in suite.programs.iter().zip(rows) {
        let figures = row.iter().map(|figures| figure(figures.map(of), decimals));
        let ratios = baselines.iter().map(|&under| figure(ratio(row, BEST, under, of), 2));
        table.add(&program.name, figures.chain(ratios));
    }
    let mean = |&under| geometric_mean(rows.iter().filter_map(|row| ratio(row, BEST, under, of)));
    let means = baselines.iter().map(|under| figure(mean(under), 2));
    table.add("geometric mean", systems.iter().map(|_| String::new()).chain(means));
    table
}

fn machine() -> String {
    let description = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = description.lines().find_map(|line| line.strip_prefix("model name\t: "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores of {}", model.unwrap_or(std::env::consts::ARCH))
}
