//! What a run of a counting build counted.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::process::ExitStatus;

use rustc_hash::FxHashMap;
use schemec_ir::Program;
use schemec_ir::counting::Counter;
use schemec_ir::operations::Operation;
use schemec_syntax::source::{Sources, Span};

/// One run of a counting build.
pub struct Run {
    pub counts: Vec<(Counter, u64)>,
    pub status: ExitStatus,
}

/// The counts of a run, summed over the copies of each form.
#[derive(Default)]
pub struct CountsBySpan {
    pub executed: FxHashMap<(Span, Operation), u64>,
    pub reached: FxHashMap<Span, u64>,
}

impl Run {
    pub(super) fn by_span(&self, program: &Program) -> CountsBySpan {
        let span_of = |origin| program.sites.origins[origin].span;
        let mut sums = CountsBySpan::default();
        for &(counter, count) in &self.counts {
            *match counter {
                Counter::Paid((operation, origin)) => {
                    sums.executed.entry((span_of(origin), operation)).or_default()
                }
                Counter::Reached(call) => sums.reached.entry(span_of(call)).or_default(),
            } += count;
        }
        sums
    }

    /// What each built-in procedure executed, the most first. Code outside any named procedure is
    /// listed under the name of its file.
    pub(super) fn built_in_costs<'a>(
        &self,
        program: &Program,
        sources: &'a Sources,
    ) -> Vec<(&'a str, u64)> {
        let mut costs = BTreeMap::<_, u64>::new();
        for &(counter, count) in &self.counts {
            let Counter::Paid((_, origin)) = counter else { continue };
            let origin = &program.sites.origins[origin];
            if sources.is_built_in(origin.span) {
                let outermost = origin.procedure.and_then(|it| it.as_str().rsplit(" in ").next());
                let name = outermost.unwrap_or(&sources.file(origin.span.file).name);
                *costs.entry(name).or_default() += count;
            }
        }
        let mut costs: Vec<_> = costs.into_iter().collect();
        costs.sort_by_key(|&(_, count)| Reverse(count));
        costs
    }
}
