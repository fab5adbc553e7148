//! What a pass is, and the steps from which the pipeline is built.

use std::ops::RangeInclusive;
use std::slice;

use schemec_ir::Phase;

use super::{Facts, Optimizer};
use crate::Level;

/// How a pass that needs no flow facts is run.
pub type Plain = fn(&mut Optimizer);

/// How a pass that borrows the facts of an analysis is run. It may add blocks, variables and
/// functions, but may not renumber those that are there, since the facts are keyed by them.
pub type Informed = fn(&mut Optimizer, &Facts);

/// What each pass declares in its file.
pub struct Pass<Run = Plain> {
    /// The name of the pass in `--no-pass`, `--dump-after`, `--time-passes` and the log.
    pub name: &'static str,
    /// The lowest level at which the pass runs.
    pub level: Level,
    /// Whether the pass works on what is known of calls, and so is left out when the analysis is off.
    /// Such a pass need not borrow facts.
    pub needs_analysis: bool,
    /// The phases in which the pass is sound. Running it in another is a panic.
    pub phases: RangeInclusive<Phase>,
    pub run: Run,
}

#[derive(Clone, Copy)]
pub enum Step {
    Run(&'static Pass),
    /// Runs an analysis, and lends its facts to these passes alone. Since only an [`Informed`] pass
    /// fits here, and fits nowhere else, no pass can come between the facts and their use.
    WithFacts(Analysis, &'static [&'static Pass<Informed>]),
    /// Runs `pass` until it changes nothing, at most `times` times, and `then` after each change. Lending
    /// any function for editing, as `each_function` does, counts as a change.
    Repeat {
        pass: &'static Pass,
        times: usize,
        then: &'static [Step],
    },
    /// Runs these steps in order.
    All(&'static [Step]),
    /// Runs these steps only at `-O2`.
    AtO2(&'static [Step]),
    /// Moves on to a phase whose rules follow from those of the last, so that no code has to change.
    Enter(Phase),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Analysis {
    /// The one-pass analysis. It knows a procedure only where lexical scope shows it, so the passes that
    /// act on its facts keep a program in the lexical phase.
    Quick,
    /// The analysis that the user chose.
    Chosen,
    /// The chosen analysis, without the contexts whose only purpose is to have procedures copied.
    Last,
}

/// A pass of either kind, as the pipeline lists it.
pub struct ListedPass {
    pub name: &'static str,
    pub level: Level,
    pub phases: RangeInclusive<Phase>,
    /// The step that runs this pass and no other.
    pub alone: Step,
}

/// Each run of a pass that `steps` hold, in order.
pub fn listed_passes(steps: &'static [Step]) -> Vec<ListedPass> {
    fn listed<Run>(pass: &Pass<Run>, alone: Step) -> ListedPass {
        ListedPass { name: pass.name, level: pass.level, phases: pass.phases.clone(), alone }
    }
    let of_step = |step: &Step| match *step {
        Step::Run(pass) => vec![listed(pass, *step)],
        Step::WithFacts(_, passes) => {
            let alone = |pass| Step::WithFacts(Analysis::Chosen, slice::from_ref(pass));
            passes.iter().map(|pass| listed(pass, alone(pass))).collect()
        }
        Step::Repeat { pass, then, .. } => {
            [listed(pass, Step::Run(pass))].into_iter().chain(listed_passes(then)).collect()
        }
        Step::All(steps) | Step::AtO2(steps) => listed_passes(steps),
        Step::Enter(_) => Vec::new(),
    };
    steps.iter().flat_map(of_step).collect()
}
