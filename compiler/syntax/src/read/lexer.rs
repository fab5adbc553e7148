//! Tokens. The lexer works on bytes, so that a comment may hold anything.

use logos::{Lexer, Logos};
use schemec_abi::object::NumericType;

use crate::numeric_vector;

/// This alias hides `'static` from Logos, which takes any lifetime in a token for that of the text.
type Name = &'static str;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(utf8 = false)]
#[logos(subpattern constituent = br#"[^\t-\r ()\[\]";|'`,]"#)]
#[logos(subpattern escape = br"\\x[0-9a-fA-F]+;")]
pub(super) enum Token {
    #[regex(br"[\t-\r ]+")]
    Whitespace,
    #[token(b";", rest_of_line)]
    #[token(b"#!/", rest_of_line)]
    #[token(b"#! ", rest_of_line)]
    LineComment,
    /// The field tells whether the token was closed, as in `String` and `BarredSymbol`.
    #[token(b"#|", block_comment)]
    BlockComment(bool),
    #[token(b"#;")]
    DatumComment,
    #[regex(br"#![a-zA-Z0-9-]*")]
    Directive,

    #[token(b"(")]
    #[token(b"[")]
    Open,
    #[token(b"#(")]
    OpenVector,
    #[regex(br"#v?[uU]8\(")]
    OpenBytevector,
    #[regex(br"#(s8|[us](16|32|64)|f(32|64)|c(64|128))\(", element_type)]
    OpenNumericVector(NumericType),
    #[token(b")")]
    #[token(b"]")]
    Close,

    #[token(b"'", |_| "quote")]
    #[token(b"`", |_| "quasiquote")]
    #[token(b",", |_| "unquote")]
    #[token(b",@", |_| "unquote-splicing")]
    #[token(b"#'", |_| "syntax")]
    #[token(b"#`", |_| "quasisyntax")]
    #[token(b"#,", |_| "unsyntax")]
    #[token(b"#,@", |_| "unsyntax-splicing")]
    Abbreviation(Name),
    #[regex(br"#[0-9]+=")]
    Label,
    #[regex(br"#[0-9]+#")]
    LabelReference,

    #[token(b"\"", |lexer| delimited(lexer, b'"'))]
    String(bool),
    #[token(b"|", |lexer| delimited(lexer, b'|'))]
    BarredSymbol(bool),
    #[regex(br"#\\([\x00-\xFF](?&constituent)*)?")]
    Char,
    /// A number, a symbol, a boolean, a dot, or a mistake.
    #[regex(br"([^\t-\r ()\[\]\x22;|'`,#]|(?&escape))((?&constituent)|(?&escape))*")]
    #[regex(br"[+-]?[0-9]*\.[0-9]*([eE][+-]?[0-9]+)?\|[0-9]+")]
    #[regex(br"#[^\t-\r ()\[\]\x22;|'`,!\\0-9](?&constituent)*")]
    #[regex(br"#[0-9]*")]
    #[regex(br"#[23]%(?&constituent)*")]
    Atom,
}

impl Token {
    /// The first token of `text` and its length, unless `text` is empty.
    pub(super) fn first(text: &[u8]) -> Option<(Self, usize)> {
        let mut lexer = Self::lexer(text);
        let token = lexer.next()?.unwrap_or(Self::Atom);
        let slice = lexer.slice();
        Some(match token {
            Self::Atom if !slice.is_ascii() => split_at_unicode_space(slice),
            _ => (token, slice.len()),
        })
    }

    /// Whether more text could make this a longer or a different token.
    pub(super) fn may_continue(self) -> bool {
        matches!(
            self,
            Self::LineComment
                | Self::BlockComment(false)
                | Self::Directive
                | Self::Abbreviation("unquote" | "unsyntax")
                | Self::String(false)
                | Self::BarredSymbol(false)
                | Self::Char
                | Self::Atom
        )
    }
}

/// Ends an atom at a no-break space or byte-order mark, which come unseen with pasted text.
fn split_at_unicode_space(atom: &[u8]) -> (Token, usize) {
    let valid = atom.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    match valid.char_indices().find(|&(_, c)| c.is_whitespace() || c == '\u{FEFF}') {
        Some((0, space)) => (Token::Whitespace, space.len_utf8()),
        Some((at, _)) => (Token::Atom, at),
        None => (Token::Atom, atom.len()),
    }
}

fn rest_of_line(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<Token>) -> Option<bool> {
    let mut depth = 1_usize;
    while depth > 0 {
        match lexer.remainder() {
            [] => return Some(false),
            [b'#', b'|', ..] => depth += 1,
            [b'|', b'#', ..] => depth -= 1,
            _ => {
                lexer.bump(1);
                continue;
            }
        }
        lexer.bump(2);
    }
    Some(true)
}

fn element_type(lexer: &mut Lexer<Token>) -> Option<NumericType> {
    let tag = &lexer.slice()[1..lexer.slice().len() - 1];
    NumericType::ALL.into_iter().find(|&element| numeric_vector::tag(element).as_bytes() == tag)
}

fn delimited(lexer: &mut Lexer<Token>, delimiter: u8) -> Option<bool> {
    loop {
        match *lexer.remainder() {
            [] => return Some(false),
            [b'\\', _, ..] => lexer.bump(2),
            [byte, ..] => {
                lexer.bump(1);
                if byte == delimiter {
                    return Some(true);
                }
            }
        }
    }
}
