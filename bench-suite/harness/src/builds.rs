//! How the cost of a whole build grows with the program.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::Suite;
use crate::process::{measure, mebibytes, with_progress};
use crate::shapes::SHAPES;
use crate::table::{Table, growth};

pub const LEVELS: [&str; 2] = ["-O1", "-O2"];
pub const COLUMNS: [&str; 6] = ["CPU s", "then", "ratio", "process MiB", "then", "ratio"];

pub fn print_shapes(suite: &Suite) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let programs = ["small.scm", "large.scm"].map(|name| folder.path().join(name));
    let mut table = Table::new("From each size to ten times as large", "build", COLUMNS);
    with_progress(
        &SHAPES,
        |shape| shape.name.into(),
        |shape| {
            fs::write(&programs[0], shape.program(shape.small_size))?;
            fs::write(&programs[1], shape.program(10 * shape.small_size))?;
            for level in LEVELS {
                let label = format!("{} {}, {level}", shape.name, shape.small_size);
                table.add(&label, compare(suite, level, [&programs[0], &programs[1]])?);
            }
            Ok(())
        },
    )?;
    println!("{table}");
    Ok(())
}

/// The cells under [`COLUMNS`] for a small and a large program. The two are built in turn, and
/// each figure is the least of its runs.
pub fn compare(suite: &Suite, level: &str, programs: [&Path; 2]) -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let (mut seconds, mut memory) = ([f64::INFINITY; 2], [f64::INFINITY; 2]);
    for _ in 0..suite.runs {
        for (index, program) in programs.into_iter().enumerate() {
            let mut command = Command::new(&suite.schemec);
            command.args(["build", level]).arg(program).arg("-o").arg(folder.path().join("built"));
            let built = measure(&mut command)?;
            seconds[index] = seconds[index].min(built.cpu_seconds);
            memory[index] = memory[index].min(mebibytes(built.peak_bytes));
        }
    }
    Ok([growth(seconds, 2), growth(memory, 1)].concat())
}
