//! How the cost of the solver, and of a whole build, grows with the program. The large programs import
//! many copies of the suite's, each as a library, so that all of them share the built-in procedures.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use schemec_flow::Spec;

use super::run;
use crate::table::{Table, growth};
use crate::{Suite, builds};

const LINES: [usize; 2] = [10_000, 100_000];

pub fn print(suite: &Suite) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let libraries = suite.programs.iter().map(|program| library_body(&program.path));
    let libraries = libraries.collect::<Result<Vec<_>>>()?;
    // The larger program is made of the same benchmarks, in the same proportions.
    let lines: usize = libraries.iter().map(|body| body.lines().count()).sum();
    let copies = LINES[0].div_ceil(lines);
    let [small, large] =
        LINES.map(|size| write_program(folder.path(), &libraries, copies * size / LINES[0]));
    let (small, large) = (small?, large?);

    let title = format!("From {} lines to ten times as many", copies * lines);
    let columns = ["ms", "then", "ratio", "ratio of steps", "process MiB", "then", "ratio"];
    let mut table = Table::new(&title, "analysis", columns);
    for spec in [Spec::ZERO_CFA, Spec::BEST] {
        let both = run(suite, &small, spec)?.zip(run(suite, &large, spec)?);
        let (before, after) = both.with_context(|| format!("`{spec}` passed its budget"))?;
        let [.., steps] = growth([before.steps as f64, after.steps as f64], 1);
        let time = growth([before.milliseconds(), after.milliseconds()], 1);
        table.add(
            &spec.to_string(),
            [&time[..], &[steps], &growth([before.peak_mib, after.peak_mib], 1)].concat(),
        );
    }
    println!("{table}");

    let mut table = Table::new(&title, "build", builds::COLUMNS);
    for level in builds::LEVELS {
        table.add(level, builds::compare(suite, level, [&small, &large])?);
    }
    println!("{table}");
    Ok(())
}

/// Turns a program into the body of a library: its `import`, then the rest of it in a `begin`.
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
