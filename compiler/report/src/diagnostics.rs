//! Errors and warnings as JSON, for editors. `docs/report.md` lists the fields.

use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::source::{Sources, Span};
use serde::Serialize;

use crate::json::{PositionJson, VERSION, indented};

#[derive(Serialize)]
struct DiagnosticsJson<'a> {
    version: u32,
    diagnostics: Vec<DiagnosticJson<'a>>,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    #[serde(flatten)]
    start: Option<PositionJson<'a>>,
    severity: &'static str,
    message: &'a str,
    labels: Vec<LabelJson<'a>>,
    notes: &'a [String],
    #[serde(flatten)]
    end: Option<EndJson>,
}

#[derive(Serialize)]
struct LabelJson<'a> {
    #[serde(flatten)]
    start: PositionJson<'a>,
    message: &'a str,
    #[serde(flatten)]
    end: EndJson,
}

#[derive(Serialize)]
struct EndJson {
    end_line: u32,
    end_column: u32,
}

pub fn diagnostics_json(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    let start = |span| PositionJson::new(sources, span);
    let end = |span: Span| {
        let position = sources.position(Span { start: span.end, ..span });
        EndJson { end_line: position.line, end_column: position.column }
    };
    let diagnostics = diagnostics.iter().map(|diagnostic| {
        let labels = diagnostic.labels.iter().map(|(span, message)| LabelJson {
            start: start(*span),
            message,
            end: end(*span),
        });
        DiagnosticJson {
            start: diagnostic.span.map(start),
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            message: &diagnostic.message,
            labels: labels.collect(),
            notes: &diagnostic.notes,
            end: diagnostic.span.map(end),
        }
    });
    indented(&DiagnosticsJson { version: VERSION, diagnostics: diagnostics.collect() })
}
