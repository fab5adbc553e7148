//! The report for scripts. `docs/report.md` lists the fields.

use schemec_ir::operations::Operation;
use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::source::{Sources, Span};
use serde_json::{Map, Value, json};

use crate::model::{Outcome, Report, Site, Subject, excerpt};
use crate::operations::{OPERATIONS, key};

pub(crate) const VERSION: u32 = 1;

/// The most of a form that `code` holds.
const CODE_CHARS: usize = 60;

impl Report<'_> {
    /// With `other`, it also says what differs from that.
    pub fn json(&self, other: Option<&Self>) -> String {
        let list = |wanted: fn(Subject) -> bool| -> Value {
            let sites = self.sites.iter().filter(|site| wanted(site.subject()));
            sites.map(|site| self.site_json(site)).collect()
        };
        let mut report = json!({
            "version": VERSION,
            "analysis": self.analysis_json(),
            "totals": self.totals_json(),
        });
        report["call_sites"] = list(|subject| subject == Subject::Call);
        report["procedures"] = list(|subject| subject == Subject::Procedure);
        report["checks"] = list(|subject| matches!(subject, Subject::Check(_)));
        report["allocations"] = list(|subject| subject == Subject::Allocation);
        if let Some(other) = other {
            let changes = self.changes(other).into_iter().map(|change| {
                json!({
                    "site": change.ours.map(|site| self.site_json(site)),
                    "against": change.theirs.map(|site| other.site_json(site)),
                })
            });
            report["against"] = json!({
                "analysis": other.analysis_json(),
                "totals": other.totals_json(),
                "changes": changes.collect::<Value>(),
            });
        }
        format!("{report:#}\n")
    }

    fn analysis_json(&self) -> Value {
        json!({
            "spec": self.analysis.spec.to_string(),
            "steps": self.analysis.steps,
            "seconds": self.analysis_time.as_secs_f64(),
            "over_budget": self.analysis.over_budget,
        })
    }

    pub(crate) fn totals_json(&self) -> Value {
        let totals = OPERATIONS.map(|(operation, key)| {
            let total = self.totals[&operation];
            let mut counts = json!({"before": total.before, "after": total.after});
            if self.ran {
                counts["executed"] = total.executed.into();
            }
            (key, counts)
        });
        totals.into_iter().collect()
    }

    pub(crate) fn site_json(&self, site: &Site) -> Value {
        let at = |span, fields| placed(self.sources, span, fields);
        let (mut fields, counted) = match &site.outcome {
            Outcome::Call { kind, callees, unknown } => {
                let callee = |it: &crate::model::Callee| {
                    at(it.span, json!({"name": it.name.map(|name| name.as_str())}))
                };
                let callees: Value = callees.iter().map(callee).collect();
                (
                    json!({"kind": kind.name(), "callees": callees, "unknown": unknown}),
                    Some(Operation::Call),
                )
            }
            Outcome::Procedure { name, closure, is_loop } => {
                let fields = json!({
                    "name": name.map(|name| name.as_str()),
                    "closure": closure.name(),
                    "loop": is_loop,
                    "arity_check": site.pays(Operation::ArityCheck),
                });
                (fields, None)
            }
            Outcome::Check(kind) => {
                (json!({"kind": kind.name(), "removed": site.remaining.is_empty()}), None)
            }
            Outcome::Allocation => (json!({"removed": site.remaining.is_empty()}), None),
        };
        let causes =
            site.explanation.causes.iter().map(|step| at(step.span, json!({"text": step.text})));
        fields["procedure"] = site.procedure.map(|name| name.as_str()).into();
        fields["code"] = excerpt(self.sources, site.span, CODE_CHARS).into();
        fields["remaining"] = site.remaining.keys().map(|&operation| key(operation)).collect();
        fields["why"] = site.explanation.why.as_str().into();
        fields["causes"] = causes.collect();
        fields["values"] = site.explanation.values.clone().into();
        if self.ran {
            let counts =
                site.remaining.iter().filter(|(it, _)| counted.is_none_or(|only| only == **it));
            fields["executed"] = counts.map(|(_, count)| count).sum::<u64>().into();
            fields["counts"] =
                site.remaining.iter().map(|(&it, &count)| (key(it), count)).collect();
        }
        if let Some(reached) = site.reached {
            fields["reached"] = reached.into();
        }
        at(site.span, fields)
    }
}

/// Errors and warnings, for editors.
pub fn diagnostics_json(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    let marked = |span: Span, mut fields: Value| {
        let end = sources.position(Span { start: span.end, ..span });
        fields["end_line"] = end.line.into();
        fields["end_column"] = end.column.into();
        placed(sources, span, fields)
    };
    let diagnostics = diagnostics.iter().map(|diagnostic| {
        let labels =
            diagnostic.labels.iter().map(|(span, text)| marked(*span, json!({"message": text})));
        let fields = json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "labels": labels.collect::<Value>(),
            "notes": diagnostic.notes,
        });
        match diagnostic.span {
            Some(span) => marked(span, fields),
            None => fields,
        }
    });
    format!("{:#}\n", json!({"version": VERSION, "diagnostics": diagnostics.collect::<Value>()}))
}

/// The position of `span`, then the fields of an object.
pub(crate) fn placed(sources: &Sources, span: Span, mut fields: Value) -> Value {
    let position = sources.position(span);
    let mut object = Map::new();
    object.insert("file".into(), position.file.into());
    object.insert("line".into(), position.line.into());
    object.insert("column".into(), position.column.into());
    object.extend(fields.as_object_mut().map(std::mem::take).unwrap_or_default());
    object.into()
}
