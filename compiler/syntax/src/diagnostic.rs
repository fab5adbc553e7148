//! Errors and warnings, and how they are shown.

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde::{Deserialize, Serialize};

use crate::source::{Sources, Span};

/// Lines longer than this are not quoted, since a generated file may be all one line.
const LONGEST_QUOTED_LINE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The place at fault. There is none when, say, the program cannot be opened.
    pub span: Option<Span>,
    /// Other places that explain the message.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
}

impl Diagnostic {
    pub fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        let (span, message) = (span.into(), message.into());
        Self { severity: Severity::Error, message, span, labels: Vec::new(), notes: Vec::new() }
    }

    pub fn warning(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn with_label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn with_note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message with its source lines marked. It ends in an empty line.
    pub fn render(&self, sources: &Sources, color: bool) -> String {
        let mut shown = match self.severity {
            Severity::Error => codespan::Diagnostic::error(),
            Severity::Warning => codespan::Diagnostic::warning(),
        };
        shown.message.clone_from(&self.message);
        let primary = self.span.map(|span| (LabelStyle::Primary, span, ""));
        let others = self.labels.iter().map(|(span, text)| (LabelStyle::Secondary, *span, &**text));

        let mut files = SimpleFiles::new();
        let mut added = Vec::new();
        for (style, span, text) in primary.into_iter().chain(others) {
            let file = sources.file(span.file);
            let start = span.start as usize;
            let line_start = file.text[..start].rfind('\n').map_or(0, |at| at + 1);
            let line_end = file.text[start..].find('\n').map_or(file.text.len(), |at| start + at);
            if line_end - line_start > LONGEST_QUOTED_LINE {
                shown.notes.push(format!("at {} {text}", sources.position(span)).trim_end().into());
                continue;
            }
            let id = added.iter().position(|&known| known == span.file).unwrap_or_else(|| {
                added.push(span.file);
                files.add(&file.name, &file.text)
            });
            // The first line of a form is enough to find it by.
            let range = start..line_end.min(span.end as usize);
            shown.labels.push(codespan::Label::new(style, id, range).with_message(text));
        }
        shown.notes.extend(self.notes.iter().cloned());

        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &files, &shown) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}\n\n", self.summary(sources)),
        }
    }

    /// The position and message on one line.
    pub fn summary(&self, sources: &Sources) -> String {
        match self.span {
            Some(span) => format!("{}: {}", sources.position(span), self.message),
            None => self.message.clone(),
        }
    }
}
