//! The report for a terminal.

use std::cmp::Reverse;

use anstyle::{AnsiColor, Style};
use schemec_ir::operations::Operation;
use schemec_syntax::source::Span;
use unicode_width::UnicodeWidthStr;

use crate::model::{CauseStep, Grade, Report, Site, Subject, Total};
use crate::operations::{OPERATIONS, counted, grouped, plural};

/// The most characters of a source line that are shown.
const LINE_CHARS: usize = 100;

/// The most characters of that line that come before the site.
const MOST_BEFORE: usize = 70;

/// The most steps of a chain of causes that a ranked list of sites shows.
const BRIEF_STEPS: usize = 3;

/// About what any program executes in starting and finishing.
const NEGLIGIBLE: u64 = 100;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

#[derive(Clone, Copy)]
pub struct Layout {
    /// How many of the costliest sites to show. Without a limit, all come in the source's order.
    pub top: Option<usize>,
    pub totals: bool,
    pub color: bool,
}

struct TextWriter<'a> {
    report: &'a Report<'a>,
    layout: Layout,
    text: String,
}

impl Report<'_> {
    pub fn text(&self, program: &str, layout: Layout) -> String {
        let mut writer = TextWriter { report: self, layout, text: String::new() };
        if layout.totals {
            writer.heading(&format!("{program}: {}", self.settings()));
            writer.totals(["sites before", "after", "executed"], |total, _| {
                [total.before, total.after, total.executed].map(grouped)
            });
            if let Some((name, most)) = self.built_in_costs.first().filter(|it| it.1 > NEGLIGIBLE) {
                let [all, most] =
                    [self.built_in_costs.iter().map(|it| it.1).sum(), *most].map(grouped);
                writer.line(&format!("Built-in code executed {all} more, {most} of them in `{name}`; --all adds it.\n"));
            }
        }

        let mut sites: Vec<_> = self.sites.iter().collect();
        if let Some(top) = layout.top {
            sites.retain(|site| !site.remaining.is_empty());
            sites.sort_by_key(|site| Reverse(site.cost));
            let (remaining, shown) = (sites.len(), top.min(sites.len()));
            let measure =
                if self.ran { "by executions" } else { "by depth in loops (--run counts)" };
            writer.heading(&format!(
                "The costliest {shown} of {remaining} sites that remain, {measure}"
            ));
            sites.truncate(top);
        } else if sites.is_empty() {
            writer.line("No site matches.");
        }
        for site in sites {
            writer.site(site);
            writer.line("");
        }
        writer.finish()
    }

    /// Shows the sites and totals that differ from those of `other`, which has another analysis.
    pub fn text_against(&self, other: &Self, program: &str, layout: Layout) -> String {
        let mut writer = TextWriter { report: self, layout, text: String::new() };
        let theirs = other.analysis.spec;
        if layout.totals {
            writer.heading(&format!("{program}: {}, against {theirs}", self.settings()));
            writer.totals(["", "sites", "executed"], |ours, operation| {
                let theirs = other.totals[&operation];
                let change = |from, to| format!("{} -> {}", grouped(from), grouped(to));
                [
                    String::new(),
                    change(theirs.after, ours.after),
                    change(theirs.executed, ours.executed),
                ]
            });
        }
        let changes = self.changes(other);
        let shown = layout.top.unwrap_or(usize::MAX).min(changes.len());
        writer.heading(&format!("The greatest {shown} of {} changes", changes.len()));
        for change in &changes[..shown] {
            if let Some(site) = change.ours.or(change.theirs) {
                writer.place(site);
            }
            for (spec, site) in [(theirs, change.theirs), (self.analysis.spec, change.ours)] {
                let outcome = site.map_or("nothing".into(), |site| writer.outcome(site));
                writer.line(&format!("  {spec}: {outcome}"));
            }
            writer.line("");
        }
        writer.finish()
    }

    pub(crate) fn settings(&self) -> String {
        format!("-{:?}, analysis {}", self.level, self.analysis.spec)
    }
}

impl TextWriter<'_> {
    fn finish(self) -> String {
        format!("{}\n", self.text.trim_end())
    }

    fn line(&mut self, text: &str) {
        self.text.extend([text.trim_end_matches(' '), "\n"]);
    }

    fn styled(&self, style: Style, text: &str) -> String {
        if self.layout.color { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn heading(&mut self, text: &str) {
        self.line(&format!("{}\n", self.styled(BOLD, text)));
    }

    /// Writes a row for each operation. The last column holds executions, so it needs a run.
    fn totals(&mut self, titles: [&str; 3], cells: impl Fn(Total, Operation) -> [String; 3]) {
        let mut rows = vec![(String::new(), titles.map(str::to_owned))];
        rows.extend(OPERATIONS.map(|(it, _)| (plural(it), cells(self.report.totals[&it], it))));
        let columns = if self.report.ran { 0..3 } else { 0..2 };
        let widths: Vec<_> =
            columns.filter_map(|at| rows.iter().map(|row| row.1[at].len()).max()).collect();
        for (name, cells) in &rows {
            let cells = cells.iter().zip(&widths).map(|(cell, width)| format!("  {cell:>width$}"));
            self.line(&format!("  {name:16}{}", cells.collect::<String>()));
        }
        self.line("");
    }

    fn site(&mut self, site: &Site) {
        self.place(site);
        self.line(&format!("  {}", self.outcome(site)));
        let steps = &site.explanation.causes;
        let is_brief = self.layout.top.is_some() && steps.len() > BRIEF_STEPS + 1;
        let (first, last) = if is_brief { (1, steps.len() + 1 - BRIEF_STEPS) } else { (0, 0) };
        steps[..first].iter().for_each(|step| self.step(step));
        if is_brief {
            let line = self.report.sources.position(site.span).line;
            let hint = format!("    ... {} more steps, which --line {line} shows", last - first);
            self.line(&self.styled(DIM, &hint));
        }
        steps[last..].iter().for_each(|step| self.step(step));
    }

    fn step(&mut self, step: &CauseStep) {
        let position = self.report.sources.position(step.span).to_string();
        self.line(&format!("    {} {}", self.styled(DIM, &position), printable(&step.text)));
    }

    fn outcome(&self, site: &Site) -> String {
        // The parts of a call are paid about as often as the call, which comes first.
        let what = match site.remaining.values().next().filter(|_| self.report.ran) {
            None => site.label(),
            Some(_) if site.subject() == Subject::Procedure => {
                let counts: Vec<_> =
                    site.remaining.iter().map(|(&it, &n)| counted(it, n)).collect();
                format!("{} ({})", site.label(), counts.join(", "))
            }
            Some(1) => format!("{}, once", site.label()),
            Some(&count) => format!("{}, {} times", site.label(), grouped(count)),
        };
        format!("{}: {}", self.styled(style_of(site), &what), printable(&site.explanation.why))
    }

    /// Writes the position of `site`, and its source line with the site underlined.
    fn place(&mut self, site: &Site) {
        let position = self.report.sources.position(site.span);
        let within = site.procedure.map(|name| format!(" in {name}")).unwrap_or_default();
        self.line(&(self.styled(BOLD, &position.to_string()) + &printable(&within)));
        let [before, marked, after] = self.line_around(site.span);
        let margin = |text: &str| self.styled(DIM, &format!("{text:>6} |"));
        let carets = self.styled(style_of(site), &"^".repeat(marked.width().max(1)));
        let quoted = format!("{} {before}{marked}{after}", margin(&position.line.to_string()));
        self.line(&format!("{quoted}\n{} {}{carets}", margin(""), " ".repeat(before.width())));
    }

    /// The text before, in and after `span` on its first line, cut to fit.
    fn line_around(&self, span: Span) -> [String; 3] {
        let (before, rest) = self.report.sources.file(span.file).text.split_at(span.start as usize);
        let on_line = |c: &char| *c != '\n';
        let before: Vec<_> =
            before.chars().rev().take_while(on_line).take(MOST_BEFORE + 1).collect();
        let is_cut = before.len() > MOST_BEFORE;
        let before: String = before.into_iter().rev().collect();
        let before = match before.trim_start() {
            start if is_cut && start.len() == before.len() => format!("...{start}"),
            start => start.to_owned(),
        };
        let rest: String =
            rest.chars().take_while(on_line).take(LINE_CHARS - before.chars().count()).collect();
        let (marked, after) = rest.split_at(rest.len().min((span.end - span.start) as usize));
        [&before, marked, after].map(printable)
    }
}

fn style_of(site: &Site) -> Style {
    let color = match site.grade() {
        Grade::Gone => AnsiColor::Green,
        Grade::Light => AnsiColor::Cyan,
        Grade::Costly => AnsiColor::Red,
    };
    color.on_default()
}

/// Blanks control characters, so that a program's text cannot drive the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
