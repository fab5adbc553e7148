//! Runs a command and measures it.

use std::fs::File;
use std::io::{IsTerminal, Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Measured {
    /// User and system time, with that of its children.
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_bytes: u64,
    pub output: String,
}

/// It is an error for the command to fail.
pub fn measure(command: &mut Command) -> Result<Measured> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let start = Instant::now();
    let ended = command.spawn().with_context(|| format!("cannot run {command:?}"))?.wait4()?;
    let wall_seconds = start.elapsed().as_secs_f64();
    let (output, complaints) = (text_of(stdout)?, text_of(stderr)?);
    ensure!(
        ended.status.success(),
        "{command:?} ended with {}\n{output}{complaints}",
        ended.status
    );
    let cpu_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(Measured { cpu_seconds, wall_seconds, peak_bytes: ended.rusage.maxrss, output })
}

fn text_of(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Maps `items`, saying on standard error how far it has come.
pub fn with_progress<T, R>(
    items: &[T],
    describe: impl Fn(&T) -> String,
    mut work: impl FnMut(&T) -> Result<R>,
) -> Result<Vec<R>> {
    let (ending, erase) =
        if std::io::stderr().is_terminal() { ("", "\r\x1b[K") } else { ("\n", "") };
    let step = |(index, item)| {
        eprint!("[{}/{}] {}{ending}", index + 1, items.len(), describe(item));
        let result = work(item);
        eprint!("{erase}");
        result
    };
    items.iter().enumerate().map(step).collect()
}

pub fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}
