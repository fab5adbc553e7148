//! The report for a terminal.

use std::cmp::Reverse;

use anstyle::{AnsiColor, Style};
use schemec_ir::operations::Operation;
use schemec_syntax::source::Span;
use unicode_width::UnicodeWidthStr;

use crate::model::{CauseStep, Grade, Report, Site, Total};
use crate::operations::{OPERATIONS, plural};
use crate::wording::{counted, grouped};

/// The most characters of a source line that are shown.
const LINE_CHARS: usize = 100;

/// The most characters of that line that come before the site.
const MOST_BEFORE: usize = 70;

/// The most steps of a chain of causes that a ranked list of sites shows.
const BRIEF_STEPS: usize = 3;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

#[derive(Clone, Copy)]
pub struct Layout {
    /// How many of the highest ranked sites to show. Without a limit, all come in the source's
    /// order.
    pub top: Option<usize>,
    pub ranking: Ranking,
    pub totals: bool,
    pub color: bool,
}

/// Which sites a ranked list has, and in what order.
#[derive(Clone, Copy)]
pub enum Ranking {
    /// The sites that remain, by what they cost.
    Cost,
    /// The calls, removed or not, by how often the run reached them.
    Reached,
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
            if let Some(sentence) = self.built_in_work() {
                writer.line(&format!("{}\n", printable(&sentence)));
            }
        }
        writer.caveats(self.caveats());

        let mut sites: Vec<_> = self.sites.iter().collect();
        if let Some(top) = layout.top {
            let heading = self.rank(&mut sites, layout.ranking, top);
            writer.heading(&heading);
        } else if sites.is_empty() {
            writer.line("No site matches.");
        }
        for site in sites {
            writer.site(site);
            writer.line("");
        }
        writer.finish()
    }

    /// Leaves the `top` highest ranked of `sites`, in order, and returns a heading for them.
    fn rank(&self, sites: &mut Vec<&Site>, ranking: Ranking, top: usize) -> String {
        let measure = |site: &Site| match ranking {
            Ranking::Cost => (!site.remaining.is_empty()).then_some(site.cost),
            Ranking::Reached => site.reached,
        };
        sites.retain(|site| measure(site).is_some());
        sites.sort_by_key(|site| Reverse(measure(site)));
        let all = sites.len() as u64;
        sites.truncate(top);
        let shown = grouped(sites.len() as u64);
        let basis = if self.ran { "executions" } else { "depth in loops (--run counts)" };
        match ranking {
            Ranking::Cost => {
                let verb = if all == 1 { "remains" } else { "remain" };
                format!("The costliest {shown} of {} that {verb}, by {basis}", counted(all, "site"))
            }
            Ranking::Reached => format!("The most reached {shown} of {}", counted(all, "call")),
        }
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
        for report in [other, self] {
            let spec = report.analysis.spec;
            writer.caveats(report.caveats().iter().map(|it| format!("{spec}: {it}")).collect());
        }
        let changes = self.changes(other);
        let shown = layout.top.unwrap_or(usize::MAX).min(changes.len());
        let all = counted(changes.len() as u64, "change");
        writer.heading(&format!("The greatest {} of {all}", grouped(shown as u64)));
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

    fn caveats(&mut self, caveats: Vec<String>) {
        caveats.iter().for_each(|caveat| self.heading(caveat));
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
        let tally = self.report.tally(site).map(|tally| format!(", {tally}"));
        let what = site.label() + &tally.unwrap_or_default();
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
