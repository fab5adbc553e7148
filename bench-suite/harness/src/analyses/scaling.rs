//! How the cost of the solver, and of a whole build, grows with the program. The large programs import
//! many copies of the suite's, each as a library, so that all of them share the built-in procedures.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use schemec_flow::Spec;

use super::run;
use crate::Suite;
use crate::process::{measure, mebibytes};
use crate::table::{Table, figure};

const LINES: [usize; 2] = [10_000, 100_000];

pub fn print(suite: &Suite) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let libraries = suite.programs.iter().map(|program| library_body(&program.path));
    let libraries = libraries.collect::<Result<Vec<_>>>()?;
    // The larger has the same programs in the same proportions.
    let lines: usize = libraries.iter().map(|body| body.lines().count()).sum();
    let copies = LINES[0].div_ceil(lines);
    let [small, large] =
        LINES.map(|size| write_program(folder.path(), &libraries, copies * size / LINES[0]));
    let (small, large) = (small?, large?);

    let title = format!("From {} lines to ten times as many", copies * lines);
    let columns = ["ms", "then", "ratio", "ratio of steps", "process MiB", "then", "ratio"];
    let mut table = Table::new(&title, "analysis", columns);
    for spec in [Spec::ZERO_CFA, Spec::BEST] {
        let (before, after) = (run(suite, &small, spec)?, run(suite, &large, spec)?);
        let [.., steps] = grown(before.steps as f64, after.steps as f64);
        let time = grown(before.milliseconds(), after.milliseconds());
        table.add(
            &spec.to_string(),
            [&time[..], &[steps], &grown(before.peak_mib, after.peak_mib)].concat(),
        );
    }
    println!("{table}");

    let columns = ["CPU s", "then", "ratio", "process MiB", "then", "ratio"];
    let mut table = Table::new(&title, "build", columns);
    for level in ["-O1", "-O2"] {
        let build = |program: &Path| {
            let mut command = Command::new(&suite.schemec);
            measure(
                command
                    .args(["build", level])
                    .arg(program)
                    .arg("-o")
                    .arg(folder.path().join("built")),
            )
        };
        let (before, after) = (build(&small)?, build(&large)?);
        table.add(
            level,
            [
                grown(before.cpu_seconds, after.cpu_seconds),
                grown(mebibytes(before.peak_bytes), mebibytes(after.peak_bytes)),
            ]
            .concat(),
        );
    }
    println!("{table}");
    Ok(())
}

fn grown(before: f64, after: f64) -> [String; 3] {
    [before, after, after / before].map(|it| figure(Some(it), 1))
}

/// The program's `import`, then the rest of it in a `begin`.
fn library_body(path: &Path) -> Result<String> {
    let text = fs::read_to_string(path)?;
    let folder = path.with_file_name("");
    let text = text.replace("(include \"", &format!("(include \"{}", folder.display()));
    let start = text.find("(import").with_context(|| format!("{path:?} imports nothing"))?;
    let mut depth = 0;
    let length = text[start..].find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let (import, rest) = text.split_at(start + length.context("an import is not closed")? + 1);
    Ok(format!("{import} (begin {rest})"))
}

fn write_program(folder: &Path, libraries: &[String], copies: usize) -> Result<PathBuf> {
    let mut program = String::new();
    for (index, body) in libraries.iter().cycle().take(copies * libraries.len()).enumerate() {
        fs::write(
            folder.join(format!("copy{index}.sld")),
            format!("(define-library (copy{index})\n{body})"),
        )?;
        program += &format!("(import (copy{index}))\n");
    }
    let path = folder.join(format!("copies{copies}.scm"));
    fs::write(&path, program)?;
    Ok(path)
}
