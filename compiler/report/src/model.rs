//! A report, before it is given a format.

use std::time::Duration;

use schemec_ir::operations::Operation;
use schemec_opt::Level;
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;
use serde::Serialize;

use crate::operations::ByOperation;

pub struct Report<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) level: Level,
    pub(crate) analysis: schemec_flow::Summary,
    pub(crate) analysis_time: Duration,
    pub(crate) totals: ByOperation<Total>,
    /// The operations that each built-in procedure executed, the most first. The list is empty if
    /// the totals and the sites already cover the built-in libraries.
    pub(crate) built_in_costs: Vec<(&'a str, u64)>,
    /// Whether there are execution counts.
    pub(crate) ran: bool,
    /// How the run ended, if it failed.
    pub(crate) failure: Option<String>,
    /// The sites, in the order of the source.
    pub(crate) sites: Vec<Site>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Total {
    /// How many sites need the operation without optimization.
    pub before: u64,
    pub after: u64,
    pub executed: u64,
}

/// One thing that one form in the source does, over all the copies that were made of it.
pub struct Site {
    pub span: Span,
    /// The named procedure that the site is in.
    pub procedure: Option<Symbol>,
    pub outcome: Outcome,
    pub explanation: Explanation,
    /// The operations that the site still pays for, and how often the run executed each.
    pub remaining: ByOperation<u64>,
    /// For a call in a program that was run, how often it was evaluated, whatever became of it.
    pub reached: Option<u64>,
    /// The measure that ranks the sites: the greatest count in `remaining` or, without a run, an
    /// estimate from the site's depth in loops.
    pub cost: u64,
}

/// The kind of a site. One form may have a site of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Call,
    Procedure,
    Check(CheckKind),
    Allocation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CheckKind {
    Type,
    Overflow,
    Bounds,
}

pub enum Outcome {
    Call { kind: CallKind, callees: Vec<Callee>, unknown: bool },
    Procedure { name: Option<Symbol>, closure: ClosureKind, is_loop: bool },
    Check(CheckKind),
    Allocation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Dead,
    Inlined,
    Loop,
    Direct,
    Dispatch,
    Indirect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClosureKind {
    None,
    Static,
    Heap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Callee {
    pub name: Option<Symbol>,
    pub span: Span,
}

#[derive(Default)]
pub struct Explanation {
    pub why: String,
    /// How the value that is to blame gets here, from where it starts.
    pub causes: Vec<CauseStep>,
    /// What the analysis knows of the operands, as in "x: pair or ()".
    pub values: Vec<String>,
}

/// One place on a value's way to a site, and what happens to the value there.
#[derive(Clone, PartialEq, Eq)]
pub struct CauseStep {
    pub span: Span,
    pub text: String,
}

/// How well a site came out, which decides its colour.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    Gone,
    /// A call of a known procedure.
    Light,
    Costly,
}

impl Subject {
    /// Each operation is paid for by one kind of site.
    pub fn of(operation: Operation) -> Self {
        use Operation::*;
        match operation {
            Call | ClosureLoad | CodeRef | ProcedureCheck | ArgcLoad => Self::Call,
            ArityCheck | Closure => Self::Procedure,
            TypeCheck => Self::Check(CheckKind::Type),
            OverflowCheck => Self::Check(CheckKind::Overflow),
            BoundsCheck => Self::Check(CheckKind::Bounds),
            Allocation => Self::Allocation,
        }
    }
}

impl CheckKind {
    pub fn name(self) -> &'static str {
        ["type", "overflow", "bounds"][self as usize]
    }
}

impl CallKind {
    pub fn name(self) -> &'static str {
        ["dead", "inlined", "loop", "direct", "dispatch", "indirect"][self as usize]
    }
}

impl ClosureKind {
    pub fn name(self) -> &'static str {
        ["none", "static", "heap"][self as usize]
    }
}

impl Site {
    pub fn subject(&self) -> Subject {
        match self.outcome {
            Outcome::Call { .. } => Subject::Call,
            Outcome::Procedure { .. } => Subject::Procedure,
            Outcome::Check(kind) => Subject::Check(kind),
            Outcome::Allocation => Subject::Allocation,
        }
    }

    pub fn pays(&self, operation: Operation) -> bool {
        self.remaining.contains_key(&operation)
    }

    pub fn grade(&self) -> Grade {
        match self.outcome {
            _ if self.remaining.is_empty() => Grade::Gone,
            Outcome::Call { kind: CallKind::Indirect, .. } => Grade::Costly,
            Outcome::Call { .. } => Grade::Light,
            _ => Grade::Costly,
        }
    }

    /// The site's outcome in a few words, such as "direct call".
    pub fn label(&self) -> String {
        let fate = if self.remaining.is_empty() { " removed" } else { "" };
        match self.outcome {
            Outcome::Call { kind: CallKind::Loop, .. } => "jump".into(),
            Outcome::Call { kind, .. } => format!("{} call", kind.name()),
            Outcome::Procedure { closure, is_loop, .. } => {
                let checks = if self.pays(Operation::ArityCheck) { ", arity check" } else { "" };
                match closure {
                    ClosureKind::None if is_loop => "loop".into(),
                    ClosureKind::None => "no closure".into(),
                    _ => format!("{} closure{checks}", closure.name()),
                }
            }
            Outcome::Check(kind) => format!("{} check{fate}", kind.name()),
            Outcome::Allocation => format!("allocation{fate}"),
        }
    }
}

/// The source text of `span` on one line, cut short after `most_chars` characters.
pub fn excerpt(sources: &Sources, span: Span, most_chars: usize) -> String {
    let text = &sources.file(span.file).text[span.start as usize..span.end as usize];
    let words = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars()));
    let mut chars = words.skip(1);
    let start: String = chars.by_ref().take(most_chars).collect();
    if chars.next().is_some() { format!("{}...", start.trim_end()) } else { start }
}
