//! Holds one recorded run of a program against every kind of flow analysis.

use std::process::Command;

use libtest_mimic::Failed;

use crate::directives::Directives;
use crate::trial::{TIMEOUT_SECONDS, capture};
use crate::{TestProgram, workspace};

const SOLVED: &[&str] =
    &["0cfa", "0cfa,dial=0", "kcfa,k=2,dial=3", "kcfa", "callgraph", "adaptive"];
const EXPLORED: &[&str] = &[
    "basic",
    "stack",
    "contour",
    "combined",
    "basic,fixpoint=memo",
    "stack,fixpoint=memo",
    "contour,fixpoint=memo",
    "combined,fixpoint=memo",
    "gamma",
    "gamma,gc=off",
    "gamma,widen=none",
    "gamma,k=1,widen=point",
    "gamma,widen=program",
];

/// Past it, what is verified is the analysis that takes over.
const BUDGET: u32 = 20_000;

/// A program that is refused has no run, and probes would upset one that tests the runtime's limits.
pub fn applies_to(directives: &Directives) -> bool {
    let Directives { status, peak_memory, address_space, env, .. } = directives;
    let sets_limits = env.iter().any(|(name, _)| name.starts_with("SCHEMEC_"));
    directives.runs_everywhere()
        && [0, schemec_abi::ERROR_STATUS].contains(status)
        && peak_memory.or(*address_space).is_none()
        && !sets_limits
}

pub fn verify(program: &TestProgram) -> Result<(), Failed> {
    let (directives, scratch) = (&program.directives, tempfile::tempdir()?);
    let explored = EXPLORED.iter().map(|spec| format!("{spec},budget={BUDGET}"));
    let specs: Vec<_> = SOLVED.iter().map(|&spec| spec.to_owned()).chain(explored).collect();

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
