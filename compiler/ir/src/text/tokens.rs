//! The tokens of one line of text.

use crate::types::Types;

/// Each of these is a token by itself.
const PUNCTUATION: &str = ",()[]:";

/// Whether `c` can be part of a word without being escaped.
pub fn is_plain(c: char) -> bool {
    !(c.is_whitespace() || c.is_control() || PUNCTUATION.contains(c) || "\";\\".contains(c))
}

/// Writes each character of `text` that is not `kept` as `\xHEX.`, so that the result is one token.
pub fn escape(text: &str, kept: impl Fn(char) -> bool) -> String {
    let escaped = |c| if kept(c) { c.to_string() } else { format!("\\x{:x}.", u32::from(c)) };
    text.chars().map(escaped).collect()
}

pub fn unescape(text: &str) -> Option<String> {
    let mut parts = text.split("\\x");
    let mut plain = parts.next()?.to_owned();
    for part in parts {
        let (hex, rest) = part.split_once('.')?;
        plain.push(char::from_u32(u32::from_str_radix(hex, 16).ok()?)?);
        plain.push_str(rest);
    }
    Some(plain)
}

/// Why a line could not be read.
pub type Problem = String;

/// What is left of a line.
#[derive(Clone, Copy)]
pub struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line)
    }

    /// The next token, or nothing at the end of the line or at a comment.
    pub fn peek(self) -> Option<&'a str> {
        let text = self.0.trim_start();
        let length = match text.chars().next()? {
            ';' => return None,
            '"' => text[1..].find('"').map_or(text.len(), |end| end + 2),
            c if PUNCTUATION.contains(c) => 1,
            _ => text.find(|c| !is_plain(c) && c != '\\').unwrap_or(text.len()).max(1),
        };
        text.get(..length)
    }

    pub fn word(&mut self) -> Result<&'a str, Problem> {
        let token = self.peek().ok_or("the line ends too soon")?;
        self.0 = &self.0.trim_start()[token.len()..];
        Ok(token)
    }

    /// Takes the next token if it is `wanted`.
    pub fn take(&mut self, wanted: &str) -> bool {
        self.peek() == Some(wanted) && self.word().is_ok()
    }

    /// Takes each of the words in `wanted`.
    pub fn expect(&mut self, wanted: &str) -> Result<(), Problem> {
        let mut words = wanted.split(' ');
        words.try_for_each(|word| {
            self.read(&format!("`{word}`"), |token| (token == word).then_some(()))
        })
    }

    /// Takes a token that `meaning` understands. `what` names such tokens in the message.
    pub fn read<T>(
        &mut self,
        what: &str,
        meaning: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, Problem> {
        let token = self.word().map_err(|_| format!("expected {what} at the end of the line"))?;
        meaning(token).ok_or_else(|| format!("expected {what}, found `{token}`"))
    }

    /// Takes one of the words of `table`.
    pub fn one_of<T: Copy>(&mut self, what: &str, table: &[(T, &str)]) -> Result<T, Problem> {
        self.read(what, |word| meaning_in(table, word))
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Result<T, Problem> {
        self.read("a number", |word| word.parse().ok())
    }

    pub fn types(&mut self) -> Result<Types, Problem> {
        self.read("types", Types::parse)
    }

    /// Takes a quoted phrase, if one is next.
    pub fn phrase(&mut self) -> Result<Option<String>, Problem> {
        let is_next = self.peek().is_some_and(|token| token.starts_with('"'));
        let unquoted = |token: &str| unescape(token[1..].strip_suffix('"')?);
        is_next.then(|| self.read("a phrase", unquoted)).transpose()
    }

    /// Takes items that commas separate. There are none if the line ends, or one of `ends` is next.
    pub fn list<T>(
        &mut self,
        ends: &[&str],
        mut item: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        let mut items = Vec::new();
        let mut has_more =
            self.peek().is_some_and(|token| !ends.contains(&token) && !token.starts_with('"'));
        while has_more {
            items.push(item(self)?);
            has_more = self.take(",");
        }
        Ok(items)
    }

    /// Takes a list between two brackets.
    pub fn bracketed<T>(
        &mut self,
        [open, close]: [&str; 2],
        item: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        self.expect(open)?;
        let items = self.list(&[close], item)?;
        self.expect(close).map(|()| items)
    }

    /// Takes the rest of the line as it is.
    pub fn rest(&mut self) -> &'a str {
        std::mem::take(&mut self.0)
    }

    pub fn finish(self) -> Result<(), Problem> {
        self.peek().map_or(Ok(()), |token| Err(format!("unexpected `{token}`")))
    }
}

pub fn meaning_in<T: Copy>(table: &[(T, &str)], word: &str) -> Option<T> {
    table.iter().find(|row| row.1 == word).map(|row| row.0)
}

pub fn word_in<T: PartialEq>(table: &[(T, &'static str)], meaning: T) -> &'static str {
    table.iter().find(|row| row.0 == meaning).expect("the table is complete").1
}
