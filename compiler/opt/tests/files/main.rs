//! Tests that are written in the IR's own [text](schemec_ir::text), one to a `.cps` file.
//!
//! A file of `tests/ir/passes` runs one pass and says what comes of it. A file of `tests/ir/refused`
//! breaks one invariant, which the verifier must name. [`directives`] lists what a file can say.

mod directives;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed, Trial};
use schemec_ir::text::{parse, print};
use schemec_ir::verify::{Invariant, verify};
use schemec_opt::{Level, Options};
use schemec_syntax::source::Sources;

use directives::{Expectation, FileTest};

/// The folder of the files. `SCHEMEC_TEST_IR` names another, for trying drafts.
fn folder() -> PathBuf {
    let own = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/ir");
    std::env::var_os("SCHEMEC_TEST_IR").map_or_else(own, PathBuf::from)
}

fn run(name: &str, text: &str) -> Result<(), Failed> {
    let test = FileTest::read(text)?;
    let mut sources = Sources::default();
    let mut program = parse(name, text, &mut sources)?;
    let (pass, analysis, audit, expectation) = match test {
        FileTest::Refused(invariant) => {
            return match verify(&program) {
                Err(fault) if fault.invariant == invariant => Ok(()),
                Err(fault) => Err(format!("it is refused for another reason: {fault}").into()),
                Ok(()) => Err("the verifier accepts it".into()),
            };
        }
        FileTest::Pass { pass, analysis, audit, expectation } => {
            (pass, analysis, audit, expectation)
        }
    };

    verify(&program).map_err(|fault| format!("before the pass, {fault}"))?;
    let before = print(&program, &sources);
    let options =
        Options { level: Level::O2, analysis, skipped_passes: Vec::new(), audit, verify: true };
    schemec_opt::run_pass(&mut program, &options, pass)
        .ok_or_else(|| format!("{pass} does not run in the {} phase", program.phase.name()))?;
    let after = print(&program, &sources);
    let verdict = match expectation {
        // The first line names the phase, which `represent` changes whatever the code is.
        Expectation::Unchanged if after.lines().skip(1).eq(before.lines().skip(1)) => Ok(()),
        Expectation::Unchanged => Err("the pass changed it".into()),
        Expectation::Patterns(patterns) => directives::match_patterns(&patterns, &after),
    };
    verdict.map_err(|why| format!("{why}\n--- after {pass}\n{after}").into())
}

/// Fails unless each pass has a file in which it acts and one in which it must not, and each invariant
/// a file that breaks it.
fn covers_everything(files: &[(String, String)]) -> Result<(), Failed> {
    let tests: Vec<_> = files.iter().filter_map(|(_, text)| FileTest::read(text).ok()).collect();
    let mut missing = Vec::new();
    for name in schemec_opt::pass_names() {
        for (is_spared, what) in [(false, "acts"), (true, "leaves the code unchanged")] {
            let is_such = |test: &FileTest| {
                matches!(test, FileTest::Pass { pass, expectation, .. }
                    if *pass == name && matches!(expectation, Expectation::Unchanged) == is_spared)
            };
            missing.extend(
                (!tests.iter().any(is_such)).then(|| format!("one in which {name} {what}")),
            );
        }
    }
    for &invariant in Invariant::ALL {
        let is_broken =
            tests.iter().any(|test| matches!(test, FileTest::Refused(it) if *it == invariant));
        missing.extend((!is_broken).then(|| format!("one that breaks {}", invariant.name())));
    }
    if missing.is_empty() {
        Ok(())
    } else {
        Err(format!("files are missing:\n{}", missing.join("\n")).into())
    }
}

fn main() -> ExitCode {
    let entries = walkdir::WalkDir::new(folder()).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.expect("the folder can be read").into_path());
    let read = |path: PathBuf| {
        let name = path.strip_prefix(folder()).unwrap_or(&path).display().to_string();
        (name, fs::read_to_string(&path).expect("the file can be read"))
    };
    let files: Vec<_> = paths.filter(|path| path.is_file()).map(read).collect();

    let trials = files
        .iter()
        .cloned()
        .map(|(name, text)| Trial::test(name.clone(), move || run(&name, &text)));
    let mut trials: Vec<_> = trials.collect();
    trials.push(Trial::test("every pass and invariant has its files", move || {
        covers_everything(&files)
    }));
    trials.push(Trial::test("wrong directives are errors", directives::refuses_mistakes));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
