//! The numbers and sentences that the text and the page both show.

use schemec_ir::operations::Operation;

use crate::model::{CallKind, Outcome, Report, Site};
use crate::operations::singular;

/// About as many operations as any program executes in starting and finishing.
const NEGLIGIBLE: u64 = 100;

impl Report<'_> {
    /// The level and the analysis, as in "-O2, analysis adaptive".
    pub(crate) fn settings(&self) -> String {
        format!("-{:?}, analysis {}", self.level, self.analysis.spec)
    }

    /// A sentence for each reason why the report may not show what its reader expects.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let spec = self.analysis.spec;
        let failure = self
            .failure
            .as_ref()
            .map(|status| format!("The run failed ({status}), so the counts stop where it did."));
        let over_budget = (self.analysis.over_budget)
            .then(|| format!("`{spec}` passed its budget, and gave way to a coarser analysis."));
        failure.into_iter().chain(over_budget).collect()
    }

    /// A sentence on what the built-in libraries executed, if the report leaves out much of that.
    pub(crate) fn built_in_work(&self) -> Option<String> {
        let &(name, most) = self.built_in_costs.first().filter(|it| it.1 > NEGLIGIBLE)?;
        let [all, most] = [self.built_in_costs.iter().map(|it| it.1).sum(), most].map(grouped);
        Some(format!(
            "Built-in code executed {all} more operations, {most} of them in `{name}`; --all adds it."
        ))
    }

    /// How often `site` ran, in words that follow its label. A removed check has no such count.
    pub(crate) fn tally(&self, site: &Site) -> Option<String> {
        if !self.ran {
            return None;
        }
        if let Some(reached) = site.reached {
            return call_tally(site, reached);
        }
        let count = |operation| site.remaining.get(&operation).copied();
        match (count(Operation::Closure), count(Operation::ArityCheck)) {
            (Some(made), Some(checked)) => {
                Some(format!("{} and {}", happened("made", made), happened("checked", checked)))
            }
            _ => site.remaining.values().next().map(|&count| match count {
                0 => happened("executed", 0),
                _ => times(count),
            }),
        }
    }
}

/// Gives one count for a call that is made whenever it is reached. For any other, it adds each
/// operation that ran a different number of times.
fn call_tally(site: &Site, reached: u64) -> Option<String> {
    let differing = site.remaining.iter().filter(|&(_, &count)| count != reached);
    let differing: Vec<_> = differing.map(|(&it, &count)| counted(count, &singular(it))).collect();
    let how_often = happened("reached", reached);
    match site.outcome {
        _ if !differing.is_empty() => Some(format!("{how_often} ({})", differing.join(", "))),
        Outcome::Call { kind: CallKind::Dead, .. } if reached == 0 => None,
        _ if reached > 0 && site.pays(Operation::Call) => Some(times(reached)),
        _ => Some(how_often),
    }
}

/// Says how often something was done, as in "reached once" and "never reached".
fn happened(participle: &str, count: u64) -> String {
    match count {
        0 => format!("never {participle}"),
        _ => format!("{participle} {}", times(count)),
    }
}

fn times(count: u64) -> String {
    if count == 1 { "once".into() } else { counted(count, "time") }
}

/// A count with its noun, as in "1 call" and "15,902 type checks".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {}", grouped(count), inflected(count, noun))
}

/// The form of `noun` that follows `count`. The noun's plural must be regular.
pub fn inflected(count: u64, noun: &str) -> String {
    if count == 1 { noun.to_owned() } else { format!("{noun}s") }
}

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}
