//! Runs the benchmarks beside other Scheme compilers, and prints the results as Markdown.
//! `docs/benchmarks.md` gives the method.

mod analyses;
mod builds;
mod chart;
mod counts;
mod passes;
mod process;
mod race;
mod shapes;
mod system;
mod table;
mod times;
mod twins;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum, value_parser};

/// Runs the benchmarks beside Chez Scheme and Gambit, where those are installed
#[derive(Parser)]
struct Options {
    /// Programs, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// What to measure
    #[arg(long, value_delimiter = ',', default_value = "times,counts")]
    measure: Vec<Measure>,
    /// How many times to run each executable, or each build whose growth is measured
    #[arg(long, default_value_t = 5, value_parser = value_parser!(u32).range(1..))]
    runs: u32,
    /// The argument for each program, in place of its default size
    #[arg(long)]
    size: Option<String>,
    /// Draw the times, or the analyses' steps, as an SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Fail if fewer executed operations are removed than this tab-separated table says
    #[arg(long, value_name = "FILE")]
    at_least: Option<PathBuf>,
    /// The compiler [default: a release build of this checkout]
    #[arg(long, value_name = "FILE")]
    schemec: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Measure {
    /// Run time, peak memory and compile time
    Times,
    /// Operations in the code, and operations executed
    Counts,
    /// Run time with each optimization left out in turn
    Passes,
    /// The same in instructions, which valgrind counts without noise
    PassInstructions,
    /// Steps, time and precision of each flow analysis
    Analyses,
    /// The cost of the analyses, and of builds, on many copies of the programs; then `shapes`
    Scaling,
    /// The cost of builds as generated programs of awkward shapes grow
    Shapes,
    /// Run time beside the twins that use the libraries of Chez Scheme and Guile
    Twins,
}

/// What is measured, and how hard.
struct Suite {
    schemec: PathBuf,
    programs: Vec<Program>,
    size: Option<String>,
    runs: u32,
}

struct Program {
    name: String,
    path: PathBuf,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let suite = Suite {
        programs: find_programs(&options.paths)?,
        schemec: options.schemec.map_or_else(build_schemec, Ok)?,
        size: options.size,
        runs: options.runs,
    };
    for measure in options.measure {
        match measure {
            Measure::Times => times::print(&suite, options.chart.as_deref())?,
            Measure::Counts => counts::print(&suite, options.at_least.as_deref())?,
            Measure::Passes => passes::print_times(&suite)?,
            Measure::PassInstructions => passes::print_instructions(&suite)?,
            Measure::Analyses => analyses::print(&suite, options.chart.as_deref())?,
            Measure::Scaling => {
                analyses::scaling::print(&suite)?;
                builds::print_shapes(&suite)?;
            }
            Measure::Twins => twins::print(&suite)?,
            Measure::Shapes => builds::print_shapes(&suite)?,
        }
    }
    Ok(())
}

fn find_programs(paths: &[PathBuf]) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for given in paths {
        let path = given.canonicalize().with_context(|| format!("cannot find {given:?}"))?;
        let mut files = vec![path.clone()];
        if path.is_dir() {
            files = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
            files.retain(|file| file.extension().is_some_and(|extension| extension == "scm"));
            files.sort();
            ensure!(!files.is_empty(), "{given:?} holds no .scm file");
        }
        programs.extend(files.into_iter().map(|path| Program {
            name: path.file_stem().unwrap_or_default().display().to_string(),
            path,
        }));
    }
    Ok(programs)
}

fn build_schemec() -> Result<PathBuf> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let target = env::var_os("CARGO_TARGET_DIR").map_or(workspace.join("target"), PathBuf::from);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--target-dir"]).arg(std::path::absolute(&target)?);
    ensure!(cargo.current_dir(workspace).status()?.success(), "cannot build schemec");
    Ok(target.join("release/schemec"))
}
