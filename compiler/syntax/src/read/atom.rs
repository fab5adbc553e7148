//! The meaning of a token that is a whole datum.

use std::borrow::Cow;

use super::Problem;
use crate::datum::Datum;
use crate::symbol::Symbol;
use crate::{case, number};

/// The characters that are written by name.
pub const CHAR_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7F'),
    ("escape", '\x1B'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// Names from other dialects, which are read but never written.
const OTHER_CHAR_NAMES: [(&str, char); 7] = [
    ("altmode", '\x1B'),
    ("esc", '\x1B'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0C'),
    ("rubout", '\x7F'),
    ("vtab", '\x0B'),
];

/// A number, boolean or symbol.
pub(super) fn plain(text: &str, fold_case: bool) -> Result<Datum, Problem> {
    let may_be_number = matches!(text.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.' | b'#', ..]);
    if may_be_number && let Some(number) = number::parse(text, 10) {
        return Ok(Datum::Number(number));
    }
    let Some(name) = text.strip_prefix('#') else {
        if !fold_case && text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b';') {
            return Ok(Datum::Symbol(Symbol::new(text)));
        }
        if let Some(control) = text.chars().find(|c| c.is_control()) {
            return Err(Problem::ControlCharacter(control));
        }
        let name = folded(text, fold_case);
        // A semicolon is part of a name only as the end of an escape such as `\x41;`.
        let name = if name.contains(';') { unescape(&name)?.into() } else { name };
        return Ok(Datum::Symbol(Symbol::new(&name)));
    };
    // Chez Scheme writes a reference to one of its own procedures so.
    if let Some(("" | "2" | "3", procedure)) = name.split_once('%').filter(|it| !it.1.is_empty()) {
        return Ok(Datum::Symbol(Symbol::new(&folded(procedure, fold_case))));
    }
    match name.to_ascii_lowercase().as_bytes() {
        b"t" | b"true" => Ok(Datum::Boolean(true)),
        b"f" | b"false" => Ok(Datum::Boolean(false)),
        [b'b' | b'o' | b'd' | b'x' | b'e' | b'i', _, ..] => Err(Problem::BadNumber(text.into())),
        _ => Err(Problem::UnknownSyntax(text.into())),
    }
}

/// The character that `name` stands for after `#\`.
pub(super) fn character(name: &str, fold_case: bool) -> Result<Datum, Problem> {
    let mut chars = name.chars();
    let single = chars.next().filter(|_| chars.as_str().is_empty());
    let named = || {
        let name = folded(name, fold_case);
        let mut names = CHAR_NAMES.iter().chain(&OTHER_CHAR_NAMES);
        names.find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|&(_, c)| c)
    };
    let coded = || code_point(name.strip_prefix(['x', 'X'])?);
    let found = single.or_else(named).or_else(coded);
    found.map(Datum::Char).ok_or_else(|| Problem::UnknownCharacter(name.into()))
}

/// The text between the quotes of a string or the bars of a symbol.
pub(super) fn unescape(mut rest: &str) -> Result<String, Problem> {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        push_literal(&mut text, before);
        let mut chars = escape.chars();
        let letter = chars.next().unwrap_or('\\');
        rest = chars.as_str();
        match letter {
            'a' => text.push('\x07'),
            'b' => text.push('\x08'),
            'f' => text.push('\x0C'),
            'n' => text.push('\n'),
            'r' => text.push('\r'),
            't' => text.push('\t'),
            'v' => text.push('\x0B'),
            '"' | '\\' | '|' | '\'' => text.push(letter),
            'x' | 'X' => {
                let (digits, after) = rest.split_once(';').ok_or(Problem::BadHexEscape)?;
                text.push(code_point(digits).ok_or(Problem::BadHexEscape)?);
                rest = after;
            }
            _ => rest = after_line_break(escape).ok_or(Problem::UnknownEscape(letter))?,
        }
    }
    push_literal(&mut text, rest);
    Ok(text)
}

/// Adds text that holds no escape. Each of its line endings stands for one newline.
fn push_literal(text: &mut String, mut literal: &str) {
    while let Some((line, rest)) = literal.split_once('\r') {
        text.push_str(line);
        text.push('\n');
        literal = rest.strip_prefix('\n').unwrap_or(rest);
    }
    text.push_str(literal);
}

fn after_line_break(text: &str) -> Option<&str> {
    const BLANKS: [char; 2] = [' ', '\t'];
    let text = text.trim_start_matches(BLANKS);
    let next_line = text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\n', '\r']))?;
    Some(next_line.trim_start_matches(BLANKS))
}

fn code_point(digits: &str) -> Option<char> {
    let unsigned = !digits.starts_with('+');
    u32::from_str_radix(digits, 16).ok().filter(|_| unsigned).and_then(char::from_u32)
}

fn folded(name: &str, fold_case: bool) -> Cow<'_, str> {
    if fold_case { case::fold_text(name).into() } else { name.into() }
}
