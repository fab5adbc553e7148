//! Builds one program in one configuration, runs it, and compares what it did with its directives.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus};

use libtest_mimic::Failed;
use wait4::Wait4;

use crate::directives::Directives;
use crate::{Configuration, TestProgram, workspace};

/// Ends a program that hangs. No test comes near it.
pub const TIMEOUT_SECONDS: &str = "120";

/// What qemu itself may keep resident, on top of the program's limit.
const EMULATOR_MEMORY: u64 = 96 << 20;

/// How many times less often a stressed run collects under qemu.
const EMULATOR_SLOWDOWN: u32 = 53;

pub struct Outcome {
    pub status: ExitStatus,
    stdout: String,
    pub stderr: String,
    peak_memory: u64,
}

pub fn cross_target() -> Option<String> {
    std::env::var("SCHEMEC_TEST_TARGET").ok()
}

/// `schemec SUBCOMMAND PROGRAM`, with the program's own flags.
pub fn compiler(subcommand: &str, program: &TestProgram) -> Command {
    let mut command = Command::new("timeout");
    command.args([TIMEOUT_SECONDS, env!("CARGO_BIN_EXE_schemec"), subcommand]);
    command.args(program.path.file_name()).current_dir(program.path.with_file_name(""));
    command.arg("--verify-ir").arg("-A").arg(workspace().join("tests/lib"));
    command.args(&program.directives.flags);
    command
}

pub fn run(program: &TestProgram, configuration: &Configuration) -> Result<(), Failed> {
    let expected = &program.directives;
    let scratch = tempfile::tempdir()?;
    let executable = scratch.path().join("program");
    let mut build = compiler("build", program);
    build.args(configuration.flags.split(' ')).arg("-o").arg(&executable);
    build.args(cross_target().map(|triple| format!("--target={triple}")));
    let built = capture(build, "", scratch.path())?;
    if !built.status.success() {
        return compare(&built, "", expected).map_err(|why| format!("the build: {why}").into());
    }

    let slowdown = cross_target().map_or(1, |_| EMULATOR_SLOWDOWN);
    let stress = expected.stress.filter(|_| configuration.stressed).map(|period| period * slowdown);
    for stress in std::iter::once(None).chain(stress.map(Some)) {
        let folder = tempfile::tempdir_in(scratch.path())?;
        let mut command = launcher(&executable, expected.address_space);
        command.args(&expected.args).current_dir(folder.path());
        command.envs(stress.map(|period| ("SCHEMEC_GC_STRESS", period.to_string())));
        command.envs(expected.env.iter().cloned());
        let outcome = capture(command, &expected.stdin, scratch.path())?;
        compare(&outcome, &built.stderr, expected).map_err(|why| match stress {
            Some(period) => format!("with SCHEMEC_GC_STRESS={period}: {why}"),
            None => why,
        })?;
    }
    Ok(())
}

fn launcher(executable: &Path, address_space: Option<u64>) -> Command {
    let mut command = Command::new("timeout");
    command.arg(TIMEOUT_SECONDS);
    if let Some(cap) = address_space {
        command.arg("prlimit").arg(format!("--as={cap}"));
    }
    if let Some((architecture, _)) = cross_target().as_deref().and_then(|t| t.split_once('-')) {
        // qemu keeps a record of each page that is reserved, which by default is all of memory.
        command.env("SCHEMEC_HEAP_LIMIT", "2G");
        command.arg(format!("qemu-{architecture}"));
        command.arg("-L").arg(format!("/usr/{architecture}-linux-gnu"));
    }
    command.arg(executable);
    command
}

/// The streams are files, so that nothing blocks while the process is waited for.
pub fn capture(mut command: Command, input: &str, scratch: &Path) -> std::io::Result<Outcome> {
    let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| scratch.join(name));
    fs::write(&stdin, input)?;
    command.stdin(File::open(stdin)?).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
    let usage = command.spawn()?.wait4()?;
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Outcome {
        status: usage.status,
        stdout: text(stdout)?,
        stderr: text(stderr)?,
        peak_memory: usage.rusage.maxrss,
    })
}

fn compare(outcome: &Outcome, warnings: &str, expected: &Directives) -> Result<(), String> {
    let stderr = format!("{warnings}{}", outcome.stderr);
    let mut faults = Vec::new();
    if outcome.status.code() != Some(expected.status) {
        faults.push(format!("expected status {}, found {}", expected.status, outcome.status));
    }
    if outcome.stdout != expected.stdout {
        faults.push(first_difference(&expected.stdout, &outcome.stdout));
    }
    if let Some(missing) = first_missing(&expected.stderr, &stderr) {
        faults.push(format!("expected next on standard error: {missing}"));
    }
    if expected.stderr.is_empty() && !outcome.stderr.is_empty() {
        faults.push("expected nothing on standard error".to_owned());
    }
    let allowance = cross_target().map_or(0, |_| EMULATOR_MEMORY);
    if expected.peak_memory.is_some_and(|limit| outcome.peak_memory > limit + allowance) {
        faults.push(format!("it kept {} MiB resident", outcome.peak_memory >> 20));
    }
    if faults.is_empty() {
        return Ok(());
    }
    Err(format!("{}\n--- standard error\n{stderr}", faults.join("\n")))
}

fn first_difference(expected: &str, found: &str) -> String {
    let lines = |text| str::split_inclusive(text, '\n');
    let same = lines(expected).zip(lines(found)).take_while(|(a, b)| a == b).count();
    let [expected, found] = [expected, found].map(|text| lines(text).nth(same).unwrap_or_default());
    format!("line {} of standard output: expected {expected:?}, found {found:?}", same + 1)
}

fn first_missing<'a>(parts: &'a [String], mut text: &str) -> Option<&'a String> {
    parts.iter().find(|part| text.split_once(part.as_str()).map(|(_, rest)| text = rest).is_none())
}
