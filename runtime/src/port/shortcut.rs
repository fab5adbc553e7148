//! Reads the commonest data straight into the heap, several times as fast as the full reader:
//! lists and vectors of numbers, booleans, ASCII symbols and strings with no escapes or returns.
//!
//! At anything else, a mistake included, it gives up with nothing consumed.

use schemec_syntax::number;

use super::input::Input;
use crate::system::Failed;
use crate::text;
use crate::value::Value;

/// Any integer of this many digits is a fixnum.
const FIXNUM_DIGITS: usize = 18;

enum Token {
    Blank,
    Opener(Nesting),
    Close,
    Dot,
    Atom(Value),
    /// The text ends within the token, or where more text could extend it.
    Unfinished,
    /// The token is one that only the full reader takes.
    Unusual,
}

#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    List,
    Vector,
    Quote,
    /// The part of a list that follows its dot.
    Tail,
}

pub fn read(input: &mut Input) -> Result<Option<Value>, Failed> {
    // Each unfinished datum is paired with the index of its first element in `elements`.
    let mut open: Vec<(Nesting, usize)> = Vec::new();
    let mut elements = Vec::new();
    let mut at = 0;
    loop {
        let (token, length) = first_token(&input.buffered()[at..]);
        at += length;
        let mut datum = match (token, open.last()) {
            (Token::Blank, _) => continue,
            (Token::Atom(atom), _) => atom,
            (Token::Opener(kind), _) => {
                open.push((kind, elements.len()));
                continue;
            }
            (Token::Dot, Some(&(Nesting::List, first))) if first < elements.len() => {
                open.push((Nesting::Tail, elements.len()));
                continue;
            }
            (Token::Close, _) => match close(&mut open, &mut elements) {
                Some(sequence) => sequence,
                None => return Ok(None),
            },
            (Token::Unfinished, _) if input.refill_token(input.buffered().len() - at)? => continue,
            _ => return Ok(None),
        };
        while open.pop_if(|(kind, _)| *kind == Nesting::Quote).is_some() {
            datum = Value::list([Value::symbol("quote"), datum]);
        }
        if open.is_empty() {
            input.consume(at);
            return Ok(Some(datum));
        }
        elements.push(datum);
    }
}

fn close(open: &mut Vec<(Nesting, usize)>, elements: &mut Vec<Value>) -> Option<Value> {
    let (first, tail) = match open.pop()? {
        (Nesting::List, first) => (first, Value::NULL),
        (Nesting::Tail, first) if first + 1 == elements.len() => (open.pop()?.1, elements.pop()?),
        (Nesting::Vector, first) => return Some(Value::vector(elements.drain(first..).as_slice())),
        _ => return None,
    };
    Some(elements.drain(first..).rfold(tail, |rest, element| Value::cons(element, rest)))
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_constituent(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = b'!';
        while byte <= b'~' {
            table[byte as usize] = !matches!(
                byte,
                b'(' | b')' | b'[' | b']' | b'"' | b';' | b'|' | b'\'' | b'`' | b',' | b'\\'
            );
            byte += 1;
        }
        table
    };
    TABLE[byte as usize]
}

/// Gives the first token of `text`, and its length if it is to be consumed.
#[inline]
fn first_token(text: &[u8]) -> (Token, usize) {
    const UNFINISHED: (Token, usize) = (Token::Unfinished, 0);
    match text {
        [byte, ..] if is_blank(*byte) => {
            (Token::Blank, text.iter().take_while(|&&byte| is_blank(byte)).count())
        }
        [b'(', ..] => (Token::Opener(Nesting::List), 1),
        [b')', ..] => (Token::Close, 1),
        [b'\'', ..] => (Token::Opener(Nesting::Quote), 1),
        [b'#', b'(', ..] => (Token::Opener(Nesting::Vector), 2),
        [b';', ..] => {
            memchr::memchr2(b'\n', b'\r', text).map_or(UNFINISHED, |end| (Token::Blank, end))
        }
        [b'"', rest @ ..] => match memchr::memchr3(b'"', b'\\', b'\r', rest) {
            Some(end) if rest[end] == b'"' && str::from_utf8(&rest[..end]).is_ok() => {
                (Token::Atom(text::decode(&rest[..end])), end + 2)
            }
            Some(_) => (Token::Unusual, 0),
            None => UNFINISHED,
        },
        _ => match text.iter().position(|&byte| !is_constituent(byte)) {
            Some(end) if is_blank(text[end]) || matches!(text[end], b'(' | b')' | b';') => {
                // SAFETY: the constituents are ASCII.
                (word(unsafe { str::from_utf8_unchecked(&text[..end]) }), end)
            }
            Some(_) => (Token::Unusual, 0),
            None => UNFINISHED,
        },
    }
}

fn word(text: &str) -> Token {
    Token::Atom(match text.as_bytes() {
        b"." => return Token::Dot,
        b"#t" => Value::TRUE,
        b"#f" => Value::FALSE,
        [b'#', ..] => return Token::Unusual,
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => match text.parse() {
            Ok(integer) if text.len() <= FIXNUM_DIGITS => Value::fixnum(integer),
            _ => number::parse(text, 10).map_or_else(|| Value::symbol(text), Value::from),
        },
        _ => Value::symbol(text),
    })
}
