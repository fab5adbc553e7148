//! The report for scripts. `docs/report.md` lists the fields, whose names and order are those of
//! the structures here.

use std::collections::BTreeMap;
use std::time::Duration;

use schemec_flow::Summary;
use schemec_ir::operations::Operation;
use schemec_syntax::source::{Position, Sources, Span};
use schemec_syntax::symbol::Symbol;
use serde::Serialize;

use crate::model::{Callee, Outcome, Report, Site, Subject, excerpt};
use crate::operations::key;

pub(crate) const VERSION: u32 = 1;

/// The most characters of a form that `code` holds.
const CODE_CHARS: usize = 60;

#[derive(Serialize)]
struct ReportJson<'a> {
    version: u32,
    #[serde(flatten)]
    build: BuildJson<'a>,
    call_sites: Vec<SiteJson<'a>>,
    procedures: Vec<SiteJson<'a>>,
    checks: Vec<SiteJson<'a>>,
    allocations: Vec<SiteJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    against: Option<AgainstJson<'a>>,
}

/// What a report says of a build as a whole.
#[derive(Serialize)]
struct BuildJson<'a> {
    analysis: SummaryJson,
    totals: TotalsJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<&'a str>,
}

#[derive(Serialize)]
struct AgainstJson<'a> {
    #[serde(flatten)]
    build: BuildJson<'a>,
    changes: Vec<ChangeJson<'a>>,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    site: Option<SiteJson<'a>>,
    against: Option<SiteJson<'a>>,
}

#[derive(Serialize)]
pub(crate) struct SummaryJson {
    spec: String,
    steps: u64,
    seconds: f64,
    over_budget: bool,
}

/// An operation that is written as its key, and sorts in the order of the operations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(into = "&'static str")]
pub(crate) struct OperationKey(Operation);

pub(crate) type TotalsJson = BTreeMap<OperationKey, TotalJson>;

#[derive(Serialize)]
pub(crate) struct TotalJson {
    before: u64,
    after: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    executed: Option<u64>,
}

#[derive(Serialize)]
pub(crate) struct SiteJson<'a> {
    #[serde(flatten)]
    position: PositionJson<'a>,
    #[serde(flatten)]
    outcome: OutcomeJson<'a>,
    procedure: Option<&'a str>,
    code: String,
    remaining: Vec<OperationKey>,
    why: &'a str,
    causes: Vec<CauseJson<'a>>,
    values: &'a [String],
    #[serde(flatten)]
    run: Option<CountsJson>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum OutcomeJson<'a> {
    Call { kind: &'static str, callees: Vec<CalleeJson<'a>>, unknown: bool },
    Procedure { name: Option<&'a str>, closure: &'static str, r#loop: bool, arity_check: bool },
    Check { kind: &'static str, removed: bool },
    Allocation { removed: bool },
}

/// What a run counted at one site.
#[derive(Serialize)]
struct CountsJson {
    executed: u64,
    counts: BTreeMap<OperationKey, u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reached: Option<u64>,
}

#[derive(Serialize)]
pub(crate) struct CalleeJson<'a> {
    #[serde(flatten)]
    position: PositionJson<'a>,
    name: Option<&'a str>,
}

#[derive(Serialize)]
struct CauseJson<'a> {
    #[serde(flatten)]
    position: PositionJson<'a>,
    text: &'a str,
}

#[derive(Serialize)]
pub(crate) struct PositionJson<'a> {
    file: &'a str,
    line: u32,
    column: u32,
}

impl Report<'_> {
    /// The report as JSON. With `other`, it also lists what differs from that report.
    pub fn json(&self, other: Option<&Self>) -> String {
        let list = |wanted: fn(Subject) -> bool| {
            let sites = self.sites.iter().filter(|site| wanted(site.subject()));
            sites.map(|site| self.site_json(site)).collect()
        };
        let against = other.map(|other| {
            let changes = self.changes(other).into_iter().map(|change| ChangeJson {
                site: change.ours.map(|site| self.site_json(site)),
                against: change.theirs.map(|site| other.site_json(site)),
            });
            AgainstJson { build: other.build_json(), changes: changes.collect() }
        });
        indented(&ReportJson {
            version: VERSION,
            build: self.build_json(),
            call_sites: list(|subject| subject == Subject::Call),
            procedures: list(|subject| subject == Subject::Procedure),
            checks: list(|subject| matches!(subject, Subject::Check(_))),
            allocations: list(|subject| subject == Subject::Allocation),
            against,
        })
    }

    fn build_json(&self) -> BuildJson<'_> {
        BuildJson {
            analysis: SummaryJson::new(self.analysis, self.analysis_time),
            totals: self.totals_json(),
            failure: self.failure.as_deref(),
        }
    }

    pub(crate) fn totals_json(&self) -> TotalsJson {
        let totals = self.totals.iter().map(|(&operation, total)| {
            let executed = self.ran.then_some(total.executed);
            (
                OperationKey(operation),
                TotalJson { before: total.before, after: total.after, executed },
            )
        });
        totals.collect()
    }

    pub(crate) fn site_json<'a>(&'a self, site: &'a Site) -> SiteJson<'a> {
        let causes = site.explanation.causes.iter().map(|step| CauseJson {
            position: PositionJson::new(self.sources, step.span),
            text: &step.text,
        });
        SiteJson {
            position: PositionJson::new(self.sources, site.span),
            outcome: OutcomeJson::new(self.sources, site),
            procedure: site.procedure.map(Symbol::as_str),
            code: excerpt(self.sources, site.span, CODE_CHARS),
            remaining: site.remaining.keys().copied().map(OperationKey).collect(),
            why: &site.explanation.why,
            causes: causes.collect(),
            values: &site.explanation.values,
            run: self.ran.then(|| CountsJson::new(site)),
        }
    }
}

impl From<OperationKey> for &'static str {
    fn from(OperationKey(operation): OperationKey) -> Self {
        key(operation)
    }
}

impl SummaryJson {
    pub(crate) fn new(Summary { spec, steps, over_budget }: Summary, time: Duration) -> Self {
        Self { spec: spec.to_string(), steps, seconds: time.as_secs_f64(), over_budget }
    }
}

impl<'a> OutcomeJson<'a> {
    fn new(sources: &'a Sources, site: &Site) -> Self {
        let removed = site.remaining.is_empty();
        match site.outcome {
            Outcome::Call { kind, ref callees, unknown, .. } => Self::Call {
                kind: kind.name(),
                callees: callees.iter().map(|&callee| CalleeJson::new(sources, callee)).collect(),
                unknown,
            },
            Outcome::Procedure { name, closure, is_loop } => Self::Procedure {
                name: name.map(Symbol::as_str),
                closure: closure.name(),
                r#loop: is_loop,
                arity_check: site.pays(Operation::ArityCheck),
            },
            Outcome::Check(kind) => Self::Check { kind: kind.name(), removed },
            Outcome::Allocation => Self::Allocation { removed },
        }
    }
}

impl CountsJson {
    fn new(site: &Site) -> Self {
        let executed = match site.subject() {
            Subject::Call => site.remaining.get(&Operation::Call).copied().unwrap_or(0),
            _ => site.remaining.values().sum(),
        };
        let counts =
            site.remaining.iter().map(|(&operation, &count)| (OperationKey(operation), count));
        Self { executed, counts: counts.collect(), reached: site.reached }
    }
}

impl<'a> CalleeJson<'a> {
    pub(crate) fn new(sources: &'a Sources, Callee { name, span }: Callee) -> Self {
        Self { position: PositionJson::new(sources, span), name: name.map(Symbol::as_str) }
    }
}

impl<'a> PositionJson<'a> {
    /// Where `span` starts.
    pub(crate) fn new(sources: &'a Sources, span: Span) -> Self {
        let Position { file, line, column } = sources.position(span);
        Self { file, line, column }
    }
}

/// One value on many lines, ending in a newline.
pub(crate) fn indented(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("every key is a string") + "\n"
}

/// One value on one line.
pub(crate) fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}
