//! The optimizer. `pipeline` lists the passes in their order, `optimizer` is what they work with, and
//! `support` has the tools that they share. Each decision that a user might ask about goes into the [`Log`].

mod base_cases;
mod calls;
mod closures;
mod contify;
mod entries;
mod escapes;
mod facts;
mod first_turn;
mod floats;
mod induction;
mod inline;
mod lengths;
mod lift;
mod list_ends;
mod log;
mod loops;
mod optimizer;
mod pipeline;
mod represent;
mod results;
mod simplify;
mod singles;
mod sink;
mod specialize;
mod speculate;
mod support;
mod switches;
mod types;
mod unbox;
mod unroll;
mod useless;

use schemec_flow::Spec;
use schemec_ir::Program;

pub use log::*;
pub use pipeline::pass_names;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    O0,
    O1,
    O2,
}

impl Level {
    /// The analysis that it uses unless told otherwise.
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
    /// With one at `O0`, the passes are those of `O1`.
    pub analysis: Spec,
    /// Some of [`pass_names`].
    pub skipped_passes: Vec<String>,
    /// Whether each check that a pass removes stays as an audit of that pass.
    pub audit: bool,
    /// Whether to verify the IR after each pass, and panic at a fault.
    pub verify: bool,
}

/// Every program goes through this, even at `O0`, to be made ready for code generation.
pub fn optimize(program: &mut Program, options: &Options) -> Log {
    let mut optimizer = optimizer::Optimizer::new(program, options);
    pipeline::run(&mut optimizer);
    optimizer.log
}
