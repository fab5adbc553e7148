//! The optimizer. Start with `pipeline`, which lists the passes phase by phase.
//!
//! | Folder | Holds |
//! |---|---|
//! | `lexical`, `flow`, `shape`, `numeric`, `lower` | The passes of each [`schemec_ir::Phase`], one to a file. |
//! | `tidy` | The passes that clean up after others, in several phases. |
//! | `driver` | What a pass is, what it is given to work with, and the code that runs the pipeline. |
//! | `support` | The tools that passes share. No pass runs another. |
//!
//! A pass may assume the [invariants](schemec_ir::verify::Invariant) of the phases that it declares, and
//! must keep them, along with the [promises](schemec_ir::program) that no verifier can check. The head of
//! its file says what it relies on besides. Since `--no-pass` can leave out any pass but `represent`, no
//! pass relies on another for its soundness. Each decision that a user might ask about goes into the
//! [`Log`].

mod driver;
mod flow;
mod lexical;
mod log;
mod lower;
mod numeric;
mod pipeline;
mod shape;
mod support;
mod tidy;

use schemec_flow::Spec;
use schemec_ir::Program;

use driver::Driver;
pub use driver::Observer;
pub use log::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    O0,
    O1,
    O2,
}

impl Level {
    /// The analysis that the level uses unless it is given another.
    pub fn analysis(self) -> Spec {
        match self {
            Self::O0 => Spec::None,
            Self::O1 => Spec::QUICK,
            Self::O2 => Spec::BEST,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub level: Level,
    /// The flow analysis to use. With any analysis, `O0` runs the passes of `O1`.
    pub analysis: Spec,
    /// The passes to leave out, from among the [`optional_pass_names`].
    pub skipped_passes: Vec<String>,
    /// Whether each check that a pass removes stays as an audit of that pass.
    pub audit: bool,
    /// Whether to verify the IR after each pass, and panic at a fault.
    pub verify: bool,
}

impl Options {
    fn skips(&self, pass: &str) -> bool {
        self.skipped_passes.iter().any(|name| name == pass)
    }
}

/// Takes a program through every phase. Even `O0` needs this, to be ready for code generation.
pub fn optimize(program: &mut Program, options: &Options, observer: Observer) -> Log {
    Driver::new(program, options, observer).finish(pipeline::PIPELINE)
}

/// Runs one pass alone, on the facts of the chosen analysis if it takes any. Gives `None` if no
/// pass of that name runs in the program's phase.
pub fn run_pass(program: &mut Program, options: &Options, name: &str) -> Option<Log> {
    let phase = program.phase;
    let mut passes = driver::listed_passes(pipeline::PIPELINE).into_iter();
    let step = passes.find(|pass| pass.name == name && pass.phases.contains(&phase))?.alone;
    Some(Driver::new(program, options, &mut |_, _| {}).finish(&[step]))
}

/// The name of every pass, in the order in which they first run.
pub fn pass_names() -> Vec<&'static str> {
    names_from(Level::O0)
}

/// The names that `--no-pass` takes: all but those of the passes that every level needs.
pub fn optional_pass_names() -> Vec<&'static str> {
    names_from(Level::O1)
}

/// The names of the passes that no level below `lowest` runs.
fn names_from(lowest: Level) -> Vec<&'static str> {
    let passes = driver::listed_passes(pipeline::PIPELINE).into_iter();
    let names = passes.filter(|pass| pass.level >= lowest).map(|pass| pass.name);
    names.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}
