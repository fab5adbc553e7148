//! Holds one recorded run of a program against every kind of flow analysis.

use std::process::Command;

use libtest_mimic::Failed;
use schemec_flow::Spec;

use crate::directives::Directives;
use crate::trial::{TIMEOUT_SECONDS, capture};
use crate::{TestProgram, workspace};

/// If an analysis passes this budget, what is verified is the one that takes over.
const BUDGET: u64 = 40_000;

/// A program that is refused has no run, and probes would upset one that tests the runtime's limits.
pub fn applies_to(directives: &Directives) -> bool {
    let Directives { status, stdout, peak_memory, address_space, env, .. } = directives;
    let sets_limits = env.iter().any(|(name, _)| name.ends_with("_LIMIT"));
    let is_refused = *status == 1 && stdout.is_empty();
    !is_refused && peak_memory.or(*address_space).is_none() && !sets_limits
}

pub fn verify(program: &TestProgram) -> Result<(), Failed> {
    let (directives, scratch) = (&program.directives, tempfile::tempdir()?);
    let specs: Vec<_> = Spec::variety(BUDGET).map(|(_, spec)| spec).collect();

    let mut command = Command::new("timeout");
    command.args([TIMEOUT_SECONDS, env!("CARGO_BIN_EXE_schemec"), "analyze", "--verify"]);
    command.arg(&program.path).arg("--verify-ir").arg("-A").arg(workspace().join("tests/lib"));
    command.args(&directives.flags).args(specs.iter().map(|spec| format!("--also={spec}")));
    command.arg("--").args(&directives.args).envs(directives.env.iter().cloned());
    // Flags may name files beside the program. Any other program may write files.
    let empty = tempfile::tempdir_in(scratch.path())?;
    let own_folder = program.path.with_file_name("");
    command.current_dir(if directives.flags.is_empty() { empty.path() } else { &own_folder });

    let outcome = capture(command, &directives.stdin, scratch.path())?;
    let verified = outcome.stderr.matches("verified `").count();
    match outcome.status.success() && verified > specs.len() {
        true => Ok(()),
        false => Err(format!("{}\n{}", outcome.status, outcome.stderr).into()),
    }
}
