//! An [`Analysis`] as JSON.

use schemec_syntax::symbol::Symbol;
use serde::Serialize;

use super::Analysis;
use crate::json::{CalleeJson, PositionJson, SummaryJson, VERSION, compact};
use crate::model::Callee;

#[derive(Serialize)]
struct AnalysisJson {
    #[serde(flatten)]
    summary: SummaryJson,
    call_edges: usize,
    unknown_calls: usize,
    checks: usize,
}

#[derive(Serialize)]
struct CallSiteJson<'a> {
    #[serde(flatten)]
    position: PositionJson<'a>,
    callees: Vec<CalleeJson<'a>>,
    unknown: bool,
}

#[derive(Serialize)]
struct VariableJson<'a> {
    #[serde(flatten)]
    position: PositionJson<'a>,
    name: Option<&'a str>,
    value: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    single: Option<bool>,
}

impl Analysis<'_> {
    /// The analysis as JSON, with each call site and each variable on a line of its own.
    pub fn json(&self) -> String {
        let precision = self.facts.precision;
        let analysis = compact(&AnalysisJson {
            summary: SummaryJson::new(self.facts.summary, self.time),
            call_edges: precision.call_edges,
            unknown_calls: precision.unknown_calls,
            checks: precision.checks,
        });
        let call_sites = array_of_lines(self.calls.iter().map(|(&span, site)| {
            let callees = site.callees.procedures.iter().map(|&id| Callee {
                name: self.program.procedures[id].name,
                span: self.procedure_span(id),
            });
            CallSiteJson {
                position: PositionJson::new(self.sources, span),
                callees: callees.map(|callee| CalleeJson::new(self.sources, callee)).collect(),
                unknown: site.callees.unknown,
            }
        }));
        let variables = array_of_lines(self.variables.iter().map(|variable| VariableJson {
            position: PositionJson::new(self.sources, variable.span),
            name: variable.name.map(Symbol::as_str),
            value: self.describe(&variable.facts),
            single: self.counts_bindings().then_some(variable.facts.single),
        }));
        format!(
            "{{\"version\":{VERSION},\"analysis\":{analysis},\n\"call_sites\":{call_sites},\n\"variables\":{variables}}}\n"
        )
    }
}

/// Each item becomes text at once, since holding them all would take many times the memory.
fn array_of_lines(items: impl Iterator<Item = impl Serialize>) -> String {
    format!("[{}]", items.map(|item| compact(&item)).collect::<Vec<_>>().join(",\n"))
}
