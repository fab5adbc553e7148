//! Times the programs that use libraries beside their twins, which use another system's own.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{measure, with_progress};
use crate::system::System;
use crate::table::{Table, figure};
use crate::{Program, Suite};

/// The name of each system, the folder of its twins, and its command.
const PEERS: [(&str, &str, &str); 2] = [("Chez", "chez", "scheme"), ("Guile", "guile", "guile")];

pub fn print(suite: &Suite) -> Result<()> {
    let names = ["-O2"].into_iter().chain(PEERS.map(|(name, ..)| name)).chain(["-O2 / faster"]);
    let mut table = Table::new("CPU time (s)", "program", names.map(String::from));
    let describe = |program: &Program| format!("timing {}", program.name);
    let rows =
        with_progress(&suite.programs, describe, |program| best_times(suite, &program.path))?;
    for (program, times) in suite.programs.iter().zip(rows) {
        let fastest_peer = times[1..].iter().flatten().copied().reduce(f64::min);
        let ratio = times[0].zip(fastest_peer).map(|(own, peer)| own / peer);
        table.add(&program.name, times.into_iter().chain([ratio]).map(|it| figure(it, 2)));
    }
    println!("{table}");
    Ok(())
}

/// The time of `program` and then that of each twin, if it has one, less the system's start-up.
fn best_times(suite: &Suite, program: &Path) -> Result<Vec<Option<f64>>> {
    let executable = System::schemec("-O2", &suite.schemec, "-O2").build(program)?;
    let empty = tempfile::NamedTempFile::new()?;
    let mut entrants = vec![Some((executable.command(), 0.0))];
    for (_, folder, command) in PEERS {
        let twin = program.with_file_name(folder).join(program.file_name().unwrap_or_default());
        let start_up =
            || measure(&mut peer_command(command, empty.path())).map(|it| it.cpu_seconds);
        entrants.push(
            twin.is_file().then(start_up).transpose()?.map(|it| (peer_command(command, &twin), it)),
        );
    }
    entrants.iter_mut().flatten().for_each(|(command, _)| _ = command.args(&suite.size));
    let mut best: Vec<Option<f64>> = vec![None; entrants.len()];
    for _ in 0..suite.runs {
        for (entrant, best) in entrants.iter_mut().zip(&mut best) {
            let Some((command, start_up)) = entrant else { continue };
            let run = measure(command)?;
            ensure!(run.output.trim() == "ok", "{command:?} printed {:?}", run.output);
            *best = Some(best.unwrap_or(f64::INFINITY).min(run.cpu_seconds - *start_up));
        }
    }
    Ok(best)
}

/// Guile compiles a file on its first run, and its regular expressions are fastest in the C locale.
fn peer_command(command: &str, file: &Path) -> Command {
    let is_program = std::fs::read_to_string(file).is_ok_and(|text| text.contains("\n(import "));
    let mode = match command {
        "scheme" if is_program => "--program",
        "scheme" => "--script",
        _ => "-s",
    };
    let mut command = Command::new(command);
    command.arg(mode).arg(file).current_dir(file.with_file_name("")).env("LC_ALL", "C");
    command
}
