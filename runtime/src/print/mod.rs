//! The written form of values. Nothing here recurses, so data may nest to any depth.

mod atom;
mod labels;
pub mod r6rs;

use std::fmt::{self, Write};

use self::labels::{Label, Labels};
use crate::value::{Value, View};

/// Which of the printing procedures the text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
    WriteShared,
    WriteSimple,
}

/// The text of `value`, ending in `...` if it has more than `most_chars`. It takes bounded time.
pub fn abridged(value: Value, style: Style, most_chars: usize) -> String {
    let mut limited = LimitedText { text: String::new(), chars_left: most_chars };
    if Printer::new(&mut limited, style, Labels::of_small(value)).print(value, atom::print).is_err()
    {
        limited.text.push_str("...");
    }
    limited.text
}

pub fn print(value: Value, style: Style, out: &mut impl Write) -> fmt::Result {
    let labels = match style {
        Style::Display | Style::Write => Labels::for_cycles(value),
        Style::WriteShared => Labels::for_sharing(value),
        Style::WriteSimple => Labels::default(),
    };
    Printer::new(out, style, labels).print(value, atom::print)
}

/// A text that takes a limited number of characters, and fails on the next.
struct LimitedText {
    text: String,
    chars_left: usize,
}

impl Write for LimitedText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| {
            self.chars_left = self.chars_left.checked_sub(1).ok_or(fmt::Error)?;
            self.text.write_char(c)
        })
    }
}

/// What remains to be printed of an object that has been opened.
enum Unprinted<'a> {
    /// The cdr of the last pair whose car was printed.
    List(Value),
    /// The remaining parts, each of which follows a space, and the character that closes them.
    Parts(&'a [Value], char),
}

/// A function that prints what has no parts, in one dialect.
trait PrintAtom<W>: Fn(Value, View, Style, &mut W) -> fmt::Result {}

impl<W, F: Fn(Value, View, Style, &mut W) -> fmt::Result> PrintAtom<W> for F {}

struct Printer<'a, W> {
    out: &'a mut W,
    style: Style,
    labels: Labels,
    open: Vec<Unprinted<'a>>,
}

impl<'a, W: Write> Printer<'a, W> {
    fn new(out: &'a mut W, style: Style, labels: Labels) -> Self {
        Printer { out, style, labels, open: Vec::new() }
    }

    fn print(&mut self, value: Value, atom: impl PrintAtom<W>) -> fmt::Result {
        let mut next = Some(value);
        while let Some(value) = next {
            next = match self.begin(value, &atom)? {
                None => self.advance()?,
                first_part => first_part,
            };
        }
        Ok(())
    }

    /// Prints all of an atom, or the opener of an object. Gives the part that follows at once.
    fn begin(
        &mut self,
        value: Value,
        atom: &impl PrintAtom<W>,
    ) -> Result<Option<Value>, fmt::Error> {
        match self.labels.take(value) {
            Some(Label::Reference(number)) => return write!(self.out, "#{number}#").map(|()| None),
            Some(Label::Definition(number)) => write!(self.out, "#{number}=")?,
            None => {}
        }
        match value.view() {
            View::Pair(car, cdr) => {
                self.open.push(Unprinted::List(cdr));
                return self.out.write_char('(').map(|()| Some(car));
            }
            View::Vector([first, rest @ ..]) => {
                self.open.push(Unprinted::Parts(rest, ')'));
                return self.out.write_str("#(").map(|()| Some(*first));
            }
            View::Record { type_name, shown } => {
                self.open.push(Unprinted::Parts(shown, '>'));
                write!(self.out, "#<{}", atom::bare_type_name(type_name))?;
            }
            View::Values(results) => {
                self.open.push(Unprinted::Parts(results, '>'));
                self.out.write_str("#<values")?;
            }
            view => atom(value, view, self.style, self.out)?,
        }
        Ok(None)
    }

    /// Closes the objects that are finished, and gives the next part of one that is not.
    #[inline(always)]
    fn advance(&mut self) -> Result<Option<Value>, fmt::Error> {
        while let Some(rest) = self.open.last_mut() {
            let closer = match *rest {
                Unprinted::List(Value::NULL) => ')',
                Unprinted::Parts([], closer) => closer,
                Unprinted::List(tail) => {
                    let pair = tail.as_pair().filter(|_| !self.labels.contains(tail));
                    let (next, after) = pair.unwrap_or((tail, Value::NULL));
                    *rest = Unprinted::List(after);
                    self.out.write_str(if pair.is_some() { " " } else { " . " })?;
                    return Ok(Some(next));
                }
                Unprinted::Parts([next, after @ ..], closer) => {
                    *rest = Unprinted::Parts(after, closer);
                    self.out.write_char(' ')?;
                    return Ok(Some(*next));
                }
            };
            self.open.pop();
            self.out.write_char(closer)?;
        }
        Ok(None)
    }
}
