//! Runs each program under several systems, taking turns so that a slow spell falls on all alike.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::Suite;
use crate::process::{measure, with_progress};
use crate::system::{Executable, System};

/// Shorter times are rounded up to it, so that ratios stay finite.
const SHORTEST_SECONDS: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Figures {
    /// The least CPU time of any run, less that of a program that does nothing.
    pub seconds: f64,
    pub peak_bytes: u64,
    pub compile_seconds: f64,
}

/// For each system. A peer that cannot build the program has none.
pub type Row = Vec<Option<Figures>>;

/// A row for each program.
pub fn race(suite: &Suite, systems: &[System]) -> Result<Vec<Row>> {
    let empty = tempfile::Builder::new().suffix(".scm").tempfile()?;
    std::fs::write(&empty, "(import (scheme base))\n")?;
    let start_ups = heat(suite, systems, empty.path())?;
    with_progress(
        &suite.programs,
        |program| format!("timing {}", program.name),
        |program| {
            let mut row = heat(suite, systems, &program.path)?;
            for (figures, start_up) in row.iter_mut().zip(&start_ups) {
                if let (Some(figures), Some(start_up)) = (figures, start_up) {
                    figures.seconds = (figures.seconds - start_up.seconds).max(SHORTEST_SECONDS);
                }
            }
            Ok(row)
        },
    )
}

fn heat(suite: &Suite, systems: &[System], program: &Path) -> Result<Row> {
    let mut entrants = Vec::new();
    for system in systems {
        entrants.push(match system.build(program) {
            Err(error) if system.is_peer() => {
                eprintln!("warning: {} cannot build {}: {error}", system.name, program.display());
                None
            }
            built => Some(built?),
        });
    }

    // Timing the same bytes twice would only show the noise.
    let is_repeat =
        |it: &Executable| entrants[0].as_ref().is_some_and(|first| it.is_same_as(first));
    let repeats: Vec<_> = (1..systems.len())
        .filter(|&index| entrants[index].as_ref().is_some_and(is_repeat))
        .collect();

    let mut row: Row = vec![None; systems.len()];
    let mut first_output = None;
    for _ in 0..suite.runs {
        for index in (0..systems.len()).filter(|index| !repeats.contains(index)) {
            let (system, best) = (&systems[index], &mut row[index]);
            let Some(executable) = &entrants[index] else { continue };
            let run = measure(executable.command().args(&suite.size))?;
            let expected = first_output.get_or_insert_with(|| run.output.clone());
            ensure!(
                run.output == *expected,
                "{} printed {:?} under {}, but {expected:?} at first",
                program.display(),
                run.output,
                system.name
            );
            *best = Some(Figures {
                seconds: best.map_or(run.cpu_seconds, |best| best.seconds.min(run.cpu_seconds)),
                peak_bytes: best.map_or(0, |best| best.peak_bytes).max(run.peak_bytes),
                compile_seconds: executable.compile_seconds,
            });
        }
    }
    for index in repeats {
        let figures = row[0].zip(entrants[index].as_ref());
        row[index] =
            figures.map(|(first, it)| Figures { compile_seconds: it.compile_seconds, ..first });
    }
    Ok(row)
}

/// One figure of the system at index `over`, divided by that of the one at `under`.
pub fn ratio(row: &Row, over: usize, under: usize, figure: fn(Figures) -> f64) -> Option<f64> {
    Some(figure(row[over]?) / figure(row[under]?))
}

/// `None` if there are no ratios.
pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = ratios.into_iter().map(f64::ln).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

#[test]
fn the_geometric_mean_treats_gains_and_losses_alike() {
    assert!(geometric_mean([0.25, 4.0, 8.0]).is_some_and(|mean| (mean - 2.0).abs() < 1e-9));
    assert_eq!(geometric_mean([]), None);
}
