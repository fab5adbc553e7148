//! An [`Analysis`] as text, JSON and a Graphviz graph.

use std::collections::BTreeSet;

use schemec_flow::{Callees, Spec};
use schemec_ir::ProcedureId;
use schemec_syntax::source::Span;
use serde_json::{Value, json};

use super::Analysis;
use crate::json::{VERSION, placed};

impl Analysis<'_> {
    fn counts_bindings(&self) -> bool {
        matches!(self.facts.summary.spec, Spec::Gamma { .. })
    }

    pub fn text(&self) -> String {
        let (summary, precision) = (self.facts.summary, self.facts.precision);
        let ending = if summary.over_budget { ", over budget" } else { "" };
        let mut lines = vec![
            format!("{}: {} steps in {:.1?}{ending}", summary.spec, summary.steps, self.time),
            format!(
                "With the built-in libraries: {} call edges; calls with no one callee: {}; checks \
                 that may fail: {}",
                precision.call_edges, precision.unknown_calls, precision.checks
            ),
        ];
        if self.counts_bindings() {
            let singles = self.variables.iter().filter(|variable| variable.facts.single).count();
            lines.push(format!("{singles} of {} CPS variables are single", self.variables.len()));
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

    pub fn json(&self) -> String {
        let (summary, precision) = (self.facts.summary, self.facts.precision);
        let call_sites = self.calls.iter().map(|(&span, site)| {
            let callees = site.callees.procedures.iter().map(|&id| {
                let name = self.program.procedures[id].name.map(|name| name.as_str());
                placed(self.sources, self.procedure_span(id), json!({ "name": name }))
            });
            let callees: Vec<_> = callees.collect();
            placed(
                self.sources,
                span,
                json!({ "callees": callees, "unknown": site.callees.unknown }),
            )
        });
        let variables = self.variables.iter().map(|variable| {
            let name = variable.name.map(|name| name.as_str());
            let mut fields = json!({ "name": name, "value": self.describe(&variable.facts) });
            if self.counts_bindings() {
                fields["single"] = variable.facts.single.into();
            }
            placed(self.sources, variable.span, fields)
        });
        let analysis = json!({
            "spec": summary.spec.to_string(),
            "steps": summary.steps,
            "seconds": self.time.as_secs_f64(),
            "over_budget": summary.over_budget,
            "call_edges": precision.call_edges,
            "unknown_calls": precision.unknown_calls,
            "checks": precision.checks,
        });
        let (call_sites, variables) = (array(call_sites), array(variables));
        format!(
            "{{\"version\":{VERSION},\"analysis\":{analysis},\n\"call_sites\":{call_sites},\n\"variables\":{variables}}}\n"
        )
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

/// Each item becomes text at once, since a tree of them all would take many times the memory.
fn array(items: impl Iterator<Item = Value>) -> String {
    format!("[{}]", items.map(|item| item.to_string()).collect::<Vec<_>>().join(",\n"))
}
