//! An [`Analysis`] as text and as a Graphviz graph.

use std::collections::BTreeSet;

use schemec_flow::Callees;
use schemec_ir::ProcedureId;
use schemec_syntax::source::Span;

use super::Analysis;
use crate::wording::inflected;

impl Analysis<'_> {
    pub fn text(&self) -> String {
        let (summary, precision) = (self.facts.summary, self.facts.precision);
        let ending = if summary.over_budget { ", over budget" } else { "" };
        let with_noun = |count: u64, noun| format!("{count} {}", inflected(count, noun));
        let steps = with_noun(summary.steps, "step");
        let mut lines = vec![
            format!("{}: {steps} in {:.1?}{ending}", summary.spec, self.time),
            format!(
                "With the built-in libraries: {}; calls with no one callee: {}; checks that may \
                 fail: {}",
                with_noun(precision.call_edges as u64, "call edge"),
                precision.unknown_calls,
                precision.checks
            ),
        ];
        if self.counts_bindings() {
            let singles = self.variables.iter().filter(|variable| variable.facts.single).count();
            let all = with_noun(self.variables.len() as u64, "CPS variable");
            let verb = if singles == 1 { "is" } else { "are" };
            lines.push(format!("{singles} of {all} {verb} single"));
        }
        let calls = self.calls.iter().map(|(&span, site)| (span, self.callee_list(&site.callees)));
        lines.extend(self.section("Callees", calls));
        let variables = self.variables.iter().filter(|variable| !variable.is_copy);
        let values = variables.filter_map(|variable| {
            let single = if variable.facts.single { ", single" } else { "" };
            let value = self.describe(&variable.facts);
            Some((variable.span, format!("{}: {value}{single}", variable.name?)))
        });
        lines.extend(self.section("Values", values));
        lines.join("\n") + "\n"
    }

    fn section(&self, title: &str, rows: impl Iterator<Item = (Span, String)>) -> Vec<String> {
        let mut rows: Vec<_> =
            rows.map(|(span, text)| (self.sources.position(span).to_string(), text)).collect();
        rows.dedup();
        let width = rows.iter().map(|(place, _)| place.chars().count()).max();
        let heading = width.map(|_| format!("\n{title}"));
        let rows =
            rows.iter().map(|(place, text)| format!("  {place:0$}  {text}", width.unwrap_or(0)));
        heading.into_iter().chain(rows).collect()
    }

    fn callee_list(&self, callees: &Callees) -> String {
        let known = callees.procedures.iter().map(|&procedure| self.procedure_label(procedure));
        let all: Vec<_> = known.chain(callees.unknown.then(|| "(unknown)".to_owned())).collect();
        if all.is_empty() { "(never made)".to_owned() } else { all.join(", ") }
    }

    /// The call graph, in which an edge is dashed if its call has other callees too.
    pub fn dot(&self) -> String {
        let node = |id: Option<ProcedureId>| id.map_or("top".to_owned(), |id| id.to_string());
        let (mut procedures, mut edges) = (BTreeSet::new(), BTreeSet::new());
        for site in self.calls.values().filter(|site| !site.callees.is_empty()) {
            let style = if site.callees.only().is_some() { "" } else { " [style=dashed]" };
            procedures.extend(site.callers.iter().flatten().chain(&site.callees.procedures));
            let known = site.callees.procedures.iter().map(|&callee| node(Some(callee)));
            for callee in known.chain(site.callees.unknown.then(|| "unknown".to_owned())) {
                let edge = |&caller| format!("  {} -> {callee}{style};", node(caller));
                edges.extend(site.callers.iter().map(edge));
            }
        }
        let mut lines =
            vec!["digraph calls {".to_owned(), "  top [label=\"top level\", shape=box];".into()];
        lines.extend(procedures.into_iter().map(|id: ProcedureId| {
            let label = self.procedure_label(id).replace('\\', "\\\\").replace('"', "\\\"");
            let color =
                if self.sources.is_built_in(self.procedure_span(id)) { ", color=gray" } else { "" };
            format!("  {id} [label=\"{label}\"{color}];")
        }));
        lines.extend(edges);
        lines.join("\n") + "\n}\n"
    }
}
