//! Builds and runs each Scheme program in `tests/` and `bench-suite/`, in each configuration.
//!
//! A program states what it must do in comments: see [`directives`] and [`claims`]. Folders named
//! `lib` hold what the programs import or include. With `SCHEMEC_TEST_TARGET` set to a triple, the
//! programs are built for that target and run under qemu.

mod analyses;
mod claims;
mod directives;
mod trial;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};

use directives::Directives;

/// A way to build the programs, all of which must behave the same.
struct Configuration {
    name: &'static str,
    /// Also how an `only` directive refers to it.
    flags: &'static str,
    /// Whether the executable is run a second time, with the collector under stress.
    stressed: bool,
}

const CONFIGURATIONS: &[Configuration] = &[
    Configuration { name: "O0", flags: "-O0", stressed: false },
    Configuration { name: "O1", flags: "-O1", stressed: false },
    Configuration { name: "O2", flags: "-O2", stressed: true },
    Configuration { name: "none", flags: "--analysis none", stressed: false },
    Configuration { name: "checked", flags: "--check-optimizer", stressed: false },
];

const FOLDERS: &[&str] = &[
    "tests",
    "bench-suite/gabriel",
    "bench-suite/larger",
    "bench-suite/libraries",
    "bench-suite/r6rs",
];

/// The folders that hold what programs import or include, or programs for other systems.
const SKIPPED_FOLDERS: [&str; 3] = ["lib", "chez", "guile"];

struct TestProgram {
    path: PathBuf,
    directives: Directives,
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate is in compiler/")
}

fn programs_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    walkdir::WalkDir::new(workspace().join(folder))
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !SKIPPED_FOLDERS.iter().any(|&it| entry.file_name() == it))
        .map(|entry| entry.expect("the test folders can be read").into_path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "scm"))
}

fn trials_of(path: PathBuf) -> Vec<Trial> {
    let name = path.strip_prefix(workspace()).unwrap_or(&path).display().to_string();
    let program = match Directives::read(&path) {
        Ok(directives) => Arc::new(TestProgram { path, directives }),
        Err(error) => return vec![Trial::test(name, || Err(error.into()))],
    };
    // The cap would fall on qemu, not on the program.
    let ignored = program.directives.address_space.is_some() && trial::cross_target().is_some();
    let mut trials = Vec::new();
    for configuration in CONFIGURATIONS.iter().filter(|c| program.directives.runs_in(c)) {
        let program = Arc::clone(&program);
        let name = format!("{name}::{}", configuration.name);
        let trial = Trial::test(name, move || trial::run(&program, configuration));
        trials.push(trial.with_ignored_flag(ignored));
    }
    if analyses::applies_to(&program.directives) {
        let program = Arc::clone(&program);
        trials.push(Trial::test(format!("{name}::analyses"), move || analyses::verify(&program)));
    }
    if !program.directives.claims.is_empty() {
        trials.push(Trial::test(format!("{name}::report"), move || claims::check(&program)));
    }
    trials
}

fn main() -> ExitCode {
    let trials = FOLDERS.iter().flat_map(|folder| programs_in(folder)).flat_map(trials_of);
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
