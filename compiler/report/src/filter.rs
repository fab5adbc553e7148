//! Picks the sites that someone asked about.

use std::ops::RangeInclusive;
use std::str::FromStr;

use schemec_syntax::source::Sources;

use crate::model::{ClosureKind, Outcome, Report, Site};

/// The conditions on a site, which must meet every one that is given.
#[derive(Default)]
pub struct Filter {
    pub procedure: Option<String>,
    pub lines: Option<Lines>,
    /// The site must be of one of these kinds, which are among [`Filter::KINDS`].
    pub kinds: Vec<String>,
}

/// A range of source lines, written `[FILE:]FIRST[-LAST]`.
#[derive(Clone)]
pub struct Lines {
    file: Option<String>,
    range: RangeInclusive<u32>,
}

impl Filter {
    pub const KINDS: [&str; 16] = [
        "call",
        "dead",
        "inlined",
        "loop",
        "direct",
        "dispatch",
        "indirect",
        "procedure",
        "heap",
        "static",
        "check",
        "type",
        "overflow",
        "bounds",
        "allocation",
        "remaining",
    ];

    pub fn is_empty(&self) -> bool {
        self.procedure.is_none() && self.lines.is_none() && self.kinds.is_empty()
    }

    pub(crate) fn admits(&self, site: &Site, sources: &Sources) -> bool {
        let position = sources.position(site.span);
        let on_lines = |Lines { file, range }: &Lines| {
            let in_file = |file| std::path::Path::new(position.file).ends_with(file);
            range.contains(&position.line) && file.as_ref().is_none_or(in_file)
        };
        self.procedure.as_ref().is_none_or(|name| is_within(site, name))
            && self.lines.as_ref().is_none_or(on_lines)
            && (self.kinds.is_empty() || self.kinds.iter().any(|kind| is_of_kind(site, kind)))
    }
}

impl Report<'_> {
    /// Drops the sites that `filter` refuses. The totals stay those of the whole program.
    pub fn keep_only(&mut self, filter: &Filter) {
        self.sites.retain(|site| filter.admits(site, self.sources));
    }
}

/// Whether `site` is the procedure `wanted`, or is inside it. A local procedure's name includes
/// those around it, as in "loop in parse".
fn is_within(site: &Site, wanted: &str) -> bool {
    let around = site.procedure.map_or("", |name| name.as_str());
    around == wanted
        || around.split(" in ").any(|name| name == wanted)
        || matches!(site.outcome, Outcome::Procedure { name: Some(name), .. } if name.as_str() == wanted)
}

fn is_of_kind(site: &Site, wanted: &str) -> bool {
    let names = match site.outcome {
        _ if wanted == "remaining" => return !site.remaining.is_empty(),
        Outcome::Call { kind, .. } => ["call", kind.name()],
        Outcome::Procedure { closure: ClosureKind::None, is_loop: true, .. } => {
            ["procedure", "loop"]
        }
        Outcome::Procedure { closure, .. } => ["procedure", closure.name()],
        Outcome::Check(kind) => ["check", kind.name()],
        Outcome::Allocation => ["allocation"; 2],
    };
    names.contains(&wanted)
}

impl FromStr for Lines {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (file, lines) =
            text.rsplit_once(':').map_or((None, text), |(file, rest)| (Some(file), rest));
        let (first, last) = lines.split_once('-').unwrap_or((lines, lines));
        match (first.parse(), last.parse()) {
            (Ok(first), Ok(last)) if first <= last => {
                Ok(Self { file: file.map(str::to_owned), range: first..=last })
            }
            _ => Err("expected a line or a range of them, as in 12, 12-20 or main.scm:12"),
        }
    }
}
