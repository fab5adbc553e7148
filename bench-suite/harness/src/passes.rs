//! What each optimization earns: the time without it, over the time with everything.

use std::process::Command;

use anyhow::{Context, Result};

use crate::Suite;
use crate::process::measure;
use crate::race::{geometric_mean, race, ratio};
use crate::system::System;
use crate::table::{Table, figure};

pub fn print(suite: &Suite) -> Result<()> {
    let mut systems = vec![System::schemec("-O2", &suite.schemec, "-O2")];
    for pass in pass_names(suite)? {
        systems.push(System::schemec(&pass, &suite.schemec, &format!("--no-pass {pass}")));
    }
    let rows = race(suite, &systems)?;

    let columns = ["geometric mean", "greatest", "in", "least", "in"];
    let mut table = Table::new("CPU time without each pass, over that of -O2", "pass", columns);
    for (index, system) in systems.iter().enumerate().skip(1) {
        let ratios = rows.iter().filter_map(|row| ratio(row, index, 0, |figures| figures.seconds));
        let mut ratios: Vec<_> = ratios.zip(&suite.programs).collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut cells = vec![figure(geometric_mean(ratios.iter().map(|&(ratio, _)| ratio)), 2)];
        for (ratio, program) in [ratios.last(), ratios.first()].into_iter().flatten() {
            cells.extend([figure(Some(*ratio), 2), program.name.clone()]);
        }
        table.add(&system.name, cells);
    }
    println!("{table}");
    Ok(())
}

/// Those of the compiler that is being measured, which need not be this checkout's.
fn pass_names(suite: &Suite) -> Result<Vec<String>> {
    let help = measure(Command::new(&suite.schemec).args(["build", "-h"]))?.output;
    let names = || help.split_once("--no-pass")?.1.split_once("values: ")?.1.split_once(']');
    let (names, _) = names().context("the compiler's help lists no passes")?;
    Ok(names.split(',').map(|name| name.trim().to_owned()).collect())
}
