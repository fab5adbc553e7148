//! The written forms in which R6RS differs from R7RS.

use std::fmt::{self, Write};

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::labels::Labels;
use super::{Printer, Style, atom};
use crate::value::{Value, View};

pub fn display(value: Value, out: &mut impl Write) -> fmt::Result {
    Printer::new(out, Style::Display, Labels::for_cycles(value)).print(value, displayed_atom)
}

pub fn write(value: Value, out: &mut impl Write) -> fmt::Result {
    Printer::new(out, Style::Write, Labels::for_cycles(value)).print(value, written_atom)
}

fn displayed_atom(value: Value, view: View, style: Style, out: &mut impl Write) -> fmt::Result {
    match view {
        View::Bytevector(bytes) => atom::bytevector("#vu8(", bytes, out),
        _ => atom::print(value, view, style, out),
    }
}

fn written_atom(value: Value, view: View, style: Style, out: &mut impl Write) -> fmt::Result {
    match view {
        View::Char('\0') => out.write_str("#\\nul"),
        View::Char('\x0B') => out.write_str("#\\vtab"),
        View::Char('\x0C') => out.write_str("#\\page"),
        View::Char('\x1B') => out.write_str("#\\esc"),
        // R6RS has no way to write the empty symbol.
        View::Symbol(name) if !name.is_empty() => symbol(name, out),
        _ => displayed_atom(value, view, style, out),
    }
}

fn symbol(name: &str, out: &mut impl Write) -> fmt::Result {
    let is_peculiar = matches!(name, "+" | "-" | "...") || name.starts_with("->");
    name.char_indices().try_for_each(|(index, c)| {
        if is_initial(c) || ((index > 0 || is_peculiar) && is_only_subsequent(c)) {
            out.write_char(c)
        } else {
            write!(out, "\\x{:X};", u32::from(c))
        }
    })
}

fn is_initial(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return c.is_ascii_alphabetic() || "!$%&*/:<=>?^_~".contains(c);
    }
    let is_excluded = matches!(
        c.general_category(),
        OpenPunctuation
            | ClosePunctuation
            | InitialPunctuation
            | FinalPunctuation
            | SpaceSeparator
            | LineSeparator
            | ParagraphSeparator
            | Control
            | Format
            | Unassigned
    );
    !is_excluded && !is_only_subsequent(c)
}

fn is_only_subsequent(c: char) -> bool {
    use GeneralCategory::{DecimalNumber, EnclosingMark, SpacingMark};
    "+-.@".contains(c)
        || matches!(c.general_category(), DecimalNumber | SpacingMark | EnclosingMark)
}
