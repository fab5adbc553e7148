//! What can be wrong with the text of a datum.

use std::fmt;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub problem: Problem,
    /// Counted in bytes from the first that the reader was given.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The text ends inside the named thing.
    Unclosed(&'static str),
    UnexpectedClose(char),
    MismatchedClose {
        found: char,
        opener: Range<usize>,
    },
    MissingDatum,
    MisplacedDot,
    NotAByte,
    NotAnElement(&'static str),
    UndefinedLabel(String),
    NotUtf8(u8),
    ControlCharacter(char),
    BadNumber(String),
    BadHexEscape,
    UnknownEscape(char),
    UnknownCharacter(String),
    UnknownSyntax(String),
}

impl Problem {
    pub(super) fn at(self, range: Range<usize>) -> ReadError {
        ReadError { problem: self, range }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.problem {
            Problem::Unclosed(what) => write!(f, "this {what} is never closed"),
            Problem::UnexpectedClose(found) => write!(f, "this `{found}` closes nothing"),
            Problem::MismatchedClose { found, .. } => {
                write!(f, "this `{found}` does not match the bracket that it closes")
            }
            Problem::MissingDatum => write!(f, "a datum must follow this prefix"),
            Problem::MisplacedDot => write!(f, "a dot belongs before the last datum of a list"),
            Problem::NotAByte => write!(f, "a bytevector holds only exact integers from 0 to 255"),
            Problem::NotAnElement(tag) => write!(f, "this cannot be an element of `#{tag}(...)`"),
            Problem::UndefinedLabel(text) => write!(f, "`{text}` refers to no labelled datum"),
            Problem::NotUtf8(byte) => write!(f, "the byte 0x{byte:02X} is not valid UTF-8"),
            Problem::ControlCharacter(c) => {
                write!(f, "stray control character U+{:04X}", u32::from(*c))
            }
            Problem::BadNumber(text) => write!(f, "`{text}` is not a number"),
            Problem::BadHexEscape => {
                write!(
                    f,
                    "`\\x` needs a code point in hexadecimal and a semicolon, as in `\\x3BB;`"
                )
            }
            Problem::UnknownEscape(letter) => {
                write!(f, "unknown escape `\\{}`", letter.escape_debug())
            }
            Problem::UnknownCharacter(name) => write!(f, "unknown character `#\\{name}`"),
            Problem::UnknownSyntax(text) => write!(f, "unknown syntax `{text}`"),
        }
    }
}

impl std::error::Error for ReadError {}
