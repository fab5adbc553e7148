//! What each optimization earns: the cost without it, over the cost with everything.

use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{measure, with_progress};
use crate::race::{geometric_mean, race, ratio};
use crate::system::{Executable, System};
use crate::table::{Table, figure};
use crate::{Program, Suite};

pub fn print_times(suite: &Suite) -> Result<()> {
    let systems = systems(suite)?;
    let rows = race(suite, &systems)?;
    print("CPU time", suite, &systems, |program, pass| {
        ratio(&rows[program], pass, 0, |it| it.seconds)
    });
    Ok(())
}

pub fn print_instructions(suite: &Suite) -> Result<()> {
    let systems = systems(suite)?;
    let count_each = |program: &Program| -> Result<Vec<f64>> {
        let whole = systems[0].build(&program.path)?;
        let all = instructions(suite, &whole)?;
        let count = |system: &System| match system.build(&program.path)? {
            built if built.is_same_as(&whole) => Ok(all),
            built => instructions(suite, &built),
        };
        systems.iter().map(count).collect()
    };
    let rows = with_progress(&suite.programs, |it| format!("counting {}", it.name), count_each)?;
    print("Instructions", suite, &systems, |program, pass| {
        Some(rows[program][pass] / rows[program][0])
    });
    Ok(())
}

/// `-O2`, and then that without each pass.
fn systems(suite: &Suite) -> Result<Vec<System>> {
    let without =
        |pass: String| System::schemec(&pass, &suite.schemec, &format!("--no-pass {pass}"));
    let whole = System::schemec("-O2", &suite.schemec, "-O2");
    Ok(std::iter::once(whole).chain(pass_names(suite)?.into_iter().map(without)).collect())
}

fn instructions(suite: &Suite, executable: &Executable) -> Result<f64> {
    let counts = tempfile::NamedTempFile::new()?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=cachegrind", "--cache-sim=no"]);
    valgrind.arg(format!("--cachegrind-out-file={}", counts.path().display()));
    measure(valgrind.arg(executable.command().get_program()).args(&suite.size))?;
    let text = std::fs::read_to_string(counts)?;
    let total = text.lines().find_map(|line| line.strip_prefix("summary: "));
    Ok(total.context("valgrind gave no total")?.trim().parse()?)
}

/// `ratio` takes the index of a program and that of a system.
fn print(
    cost: &str,
    suite: &Suite,
    systems: &[System],
    ratio: impl Fn(usize, usize) -> Option<f64>,
) {
    let columns = ["geometric mean", "greatest", "in", "least", "in"];
    let mut table = Table::new(&format!("{cost} without each pass, over -O2"), "pass", columns);
    for (pass, system) in systems.iter().enumerate().skip(1) {
        let programs = suite.programs.iter().enumerate();
        let mut ratios: Vec<_> =
            programs.filter_map(|(index, it)| Some((ratio(index, pass)?, it))).collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut cells = vec![figure(geometric_mean(ratios.iter().map(|&(ratio, _)| ratio)), 3)];
        for (ratio, program) in [ratios.last(), ratios.first()].into_iter().flatten() {
            cells.extend([figure(Some(*ratio), 2), program.name.clone()]);
        }
        table.add(&system.name, cells);
    }
    println!("{table}");
}

/// Those of the compiler that is being measured, which need not be this checkout's.
fn pass_names(suite: &Suite) -> Result<Vec<String>> {
    let help = measure(Command::new(&suite.schemec).args(["build", "-h"]))?.output;
    let names = || help.split_once("--no-pass")?.1.split_once("values: ")?.1.split_once(']');
    let (names, _) = names().context("the compiler's help lists no passes")?;
    Ok(names.split(',').map(|name| name.trim().to_owned()).collect())
}
