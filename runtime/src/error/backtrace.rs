//! Backtraces, with their repeats folded and their middle left out.

use std::collections::VecDeque;
use std::fmt::{self, Display};

use schemec_abi::image::Place;

use crate::image;

/// The longest cycle of calls that is folded.
const LONGEST_CYCLE: usize = 8;

/// A cycle is folded once it has come this many times in a row.
const LEAST_TIMES: usize = 3;

const INNERMOST_RUNS: usize = 16;
const OUTERMOST_RUNS: usize = 4;

/// A place as a backtrace shows it. Copies made by inlining are equal.
#[derive(Clone, Copy)]
pub struct Position(pub &'static Place);

impl Position {
    pub fn procedure(self) -> Option<&'static str> {
        image::optional_text(self.0.procedure)
    }

    pub fn key(self) -> [u32; 4] {
        [self.0.file, self.0.line, self.0.column, self.0.procedure]
    }

    pub fn in_file(self) -> String {
        format!("{}:{}:{}", image::text(self.0.file), self.0.line, self.0.column)
    }
}

impl PartialEq for Position {
    fn eq(&self, other: &Position) -> bool {
        self.key() == other.key()
    }
}

impl Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.in_file())?;
        self.procedure().map_or(Ok(()), |name| write!(out, " in {name}"))
    }
}

/// A run of a backtrace: `lines`, which come `times` times in a row.
struct RepeatedLines<Line> {
    lines: Vec<Line>,
    times: usize,
}

/// Cuts `lines` into runs, in constant space: a stack may hold more lines than memory does.
fn runs<Line: PartialEq>(
    mut lines: impl Iterator<Item = Line>,
) -> impl Iterator<Item = RepeatedLines<Line>> {
    let mut ahead = VecDeque::new();
    let mut refill = move |ahead: &mut VecDeque<Line>| {
        ahead.extend(lines.by_ref().take(LONGEST_CYCLE * LEAST_TIMES - ahead.len()));
    };
    std::iter::from_fn(move || {
        refill(&mut ahead);
        let cycle = (1..=ahead.len() / LEAST_TIMES)
            .find(|&cycle| (cycle..cycle * LEAST_TIMES).all(|i| ahead[i] == ahead[i - cycle]));
        let Some(cycle) = cycle else {
            return Some(RepeatedLines { lines: vec![ahead.pop_front()?], times: 1 });
        };
        let mut run = RepeatedLines { lines: ahead.drain(..cycle).collect(), times: 1 };
        while ahead.iter().take(cycle).eq(&run.lines) {
            ahead.drain(..cycle);
            refill(&mut ahead);
            run.times += 1;
        }
        Some(run)
    })
}

/// The runs at both ends of a backtrace. It prints with a line break before each line.
pub struct Backtrace<Line> {
    innermost: Vec<RepeatedLines<Line>>,
    omitted_calls: usize,
    outermost: VecDeque<RepeatedLines<Line>>,
}

impl<Line: PartialEq> Backtrace<Line> {
    pub fn of(lines: impl Iterator<Item = Line>) -> Self {
        let mut runs = runs(lines.fuse());
        let innermost = runs.by_ref().take(INNERMOST_RUNS).collect();
        let (mut omitted_calls, mut outermost) = (0, VecDeque::new());
        for run in runs {
            outermost.push_back(run);
            if outermost.len() > OUTERMOST_RUNS {
                omitted_calls += outermost.pop_front().map_or(0, |run| run.lines.len() * run.times);
            }
        }
        Backtrace { innermost, omitted_calls, outermost }
    }
}

impl<Line: Display> RepeatedLines<Line> {
    fn write(&self, out: &mut fmt::Formatter, is_first: bool) -> fmt::Result {
        for (index, line) in self.lines.iter().enumerate() {
            write!(out, "\n  {} {line}", if is_first && index == 0 { "at" } else { "from" })?;
        }
        match (self.lines.len(), self.times) {
            (_, 1) => Ok(()),
            (1, times) => write!(out, " ({times} times)"),
            (count, times) => write!(out, "\n  (those {count} calls, {times} times)"),
        }
    }
}

impl<Line: Display> Display for Backtrace<Line> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, run) in self.innermost.iter().enumerate() {
            run.write(out, index == 0)?;
        }
        if self.omitted_calls > 0 {
            write!(out, "\n  ... {} more ...", self.omitted_calls)?;
        }
        self.outermost.iter().try_for_each(|run| run.write(out, false))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(lines: &str) -> String {
        Backtrace::of(lines.chars()).to_string().replace("\n  ", "|")
    }

    #[test]
    fn two_alike_are_not_folded() {
        assert_eq!(shown(""), "");
        assert_eq!(shown("aab"), "|at a|from a|from b");
    }

    #[test]
    fn cycles_are_folded() {
        assert_eq!(shown(&format!("a{}c", "b".repeat(999))), "|at a|from b (999 times)|from c");
        assert_eq!(
            shown(&format!("{}a", "aab".repeat(50))),
            "|at a|from a|from b|(those 3 calls, 50 times)|from a"
        );
    }

    #[test]
    fn the_middle_of_a_long_one_is_left_out() {
        let text = shown("abcdefghijklmnopqqqqrstuvwxyz");
        assert!(text.ends_with("|from p|... 9 more ...|from w|from x|from y|from z"), "{text}");
    }
}
