//! Text to data, for source files and for `read`.
//!
//! The reader keeps its own stack, so data nest to any depth and a datum can arrive in pieces.
//! It adds each datum to the arena after its parts. Only a cycle makes one refer forwards.

mod atom;
mod lexer;
mod problem;

use std::ops::Range;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use schemec_abi::object::NumericType;

pub use self::atom::CHAR_NAMES;
use self::lexer::Token;
pub use self::problem::{Problem, ReadError};
use crate::datum::{Data, Datum, DatumId};
use crate::numeric_vector;
use crate::symbol::Symbol;

#[derive(Debug, Default)]
pub struct Reader {
    /// Whether names are folded, as `#!fold-case` and `#!no-fold-case` say.
    pub fold_case: bool,
    /// The text of each datum that this reader added, in order.
    ranges: Vec<Range<u32>>,
    /// The bytes consumed by earlier calls.
    offset: usize,
    open: Vec<Pending>,
    /// The elements so far of all open sequences.
    elements: Vec<DatumId>,
    /// Each label's datum, or while that is being read, its stand-in.
    labels: FxHashMap<Vec<u8>, DatumId>,
    /// Each label that was defined, oldest first, with the datum that it had before.
    label_history: Vec<(Vec<u8>, Option<DatumId>)>,
    /// The datum that each stand-in turned out to be.
    stand_ins: FxHashMap<DatumId, DatumId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Datum(DatumId),
    /// Call again with the same arena, and the text that was not consumed followed by more.
    Incomplete,
    /// Only whitespace and comments were left.
    End,
}

/// The outermost datum, if a token has completed it.
type Progress = Result<Option<DatumId>, ReadError>;

/// An open bracket or a prefix, which waits for data.
#[derive(Debug)]
struct Pending {
    kind: PendingKind,
    opener: Range<usize>,
}

#[derive(Debug)]
enum PendingKind {
    /// `first` and `dot` index [`Reader::elements`].
    Sequence {
        kind: Token,
        closer: u8,
        first: usize,
        dot: Option<(usize, Range<usize>)>,
    },
    Abbreviation(&'static str),
    Label {
        digits: Vec<u8>,
        stand_in: DatumId,
    },
    /// `first_label` indexes [`Reader::label_history`].
    Comment {
        first_label: usize,
    },
}

/// Whether `text` ends inside a datum, so that more lines could complete it.
pub fn is_incomplete(text: &[u8]) -> bool {
    let (mut reader, mut data) = (Reader::new(false), Data::new());
    let line = [text, b"\n"].concat();
    let mut rest = &line[..];
    // A bad token does not end its datum, whose other lines must not be taken for forms.
    loop {
        let (length, outcome) = reader.read(&mut data, rest, false);
        rest = &rest[length..];
        if outcome == Ok(Outcome::Incomplete) {
            return !rest.is_empty() || !reader.open.is_empty();
        }
    }
}

impl Reader {
    pub fn new(fold_case: bool) -> Self {
        Self { fold_case, ..Self::default() }
    }

    /// Reads one datum into `data`, and tells how many bytes of `text` it consumed. `is_all` says
    /// that no more text will come. An error consumes its token, so reading can go on.
    pub fn read(
        &mut self,
        data: &mut Data,
        text: &[u8],
        is_all: bool,
    ) -> (usize, Result<Outcome, ReadError>) {
        let mut at = 0;
        let outcome = loop {
            let Some((token, length)) = Token::first(&text[at..]) else {
                break if is_all { self.finish() } else { Ok(Outcome::Incomplete) };
            };
            if at + length == text.len() && !is_all && token.may_continue() {
                break Ok(Outcome::Incomplete);
            }
            let range = self.offset + at..self.offset + at + length;
            let step = self.take(data, token, &text[at..at + length], range);
            at += length;
            match step {
                Ok(None) => {}
                Ok(Some(datum)) => break Ok(Outcome::Datum(datum)),
                Err(error) => break Err(error),
            }
        };
        self.offset += at;
        (at, outcome)
    }

    /// Where in the text each datum that was added lies, in the order of the arena.
    pub fn into_ranges(self) -> Vec<Range<u32>> {
        self.ranges
    }

    fn finish(&mut self) -> Result<Outcome, ReadError> {
        let Some(Pending { kind, opener }) = std::mem::take(&mut self.open).pop() else {
            return Ok(Outcome::End);
        };
        Err(match kind {
            PendingKind::Sequence { .. } => Problem::Unclosed("parenthesis").at(opener),
            _ => Problem::MissingDatum.at(opener),
        })
    }

    fn take(
        &mut self,
        data: &mut Data,
        token: Token,
        text: &[u8],
        range: Range<usize>,
    ) -> Progress {
        let digits = || &text[1..text.len() - 1];
        let kind = match token {
            Token::Whitespace | Token::LineComment | Token::BlockComment(true) => return Ok(None),
            Token::BlockComment(false) => return Err(self.unclosed("comment", range.start, 2)),
            Token::String(false) => return Err(self.unclosed("string", range.start, 1)),
            Token::BarredSymbol(false) => return Err(self.unclosed("symbol", range.start, 1)),
            Token::Directive if matches!(text, b"#!eof" | b"#!void") => {
                let datum = if text == b"#!eof" { Datum::Eof } else { Datum::Unspecified };
                return self.deliver_or_fail(data, Ok(datum), range);
            }
            Token::Directive => {
                return self.directive(text).map(|()| None).map_err(|p| p.at(range));
            }
            Token::Close => return self.close(data, text[0], range),
            Token::Atom if text == b"." => return self.dot(range).map(|()| None),
            Token::LabelReference if self.labels.contains_key(digits()) => {
                return self.deliver(data, self.labels[digits()], range.end);
            }
            Token::LabelReference
            | Token::String(true)
            | Token::BarredSymbol(true)
            | Token::Char
            | Token::Atom => {
                let atom = self.atom(token, text);
                return self.deliver_or_fail(data, atom.map_err(|p| p.at(range.clone())), range);
            }
            Token::Open
            | Token::OpenVector
            | Token::OpenBytevector
            | Token::OpenNumericVector(_) => {
                let closer = if text == b"[" { b']' } else { b')' };
                PendingKind::Sequence { kind: token, closer, first: self.elements.len(), dot: None }
            }
            Token::Abbreviation(name) => PendingKind::Abbreviation(name),
            Token::DatumComment => PendingKind::Comment { first_label: self.label_history.len() },
            Token::Label => {
                let stand_in = self.add(data, Datum::Unspecified, range.clone());
                let shadowed = self.labels.insert(digits().into(), stand_in);
                self.label_history.push((digits().into(), shadowed));
                PendingKind::Label { digits: digits().into(), stand_in }
            }
        };
        self.open.push(Pending { kind, opener: range });
        Ok(None)
    }

    /// The error for a token that took the rest of the text, so that whatever else is open is not at fault.
    fn unclosed(&mut self, what: &'static str, start: usize, length: usize) -> ReadError {
        self.open.clear();
        Problem::Unclosed(what).at(start..start + length)
    }

    fn directive(&mut self, text: &[u8]) -> Result<(), Problem> {
        match &text.to_ascii_lowercase()[2..] {
            b"fold-case" => self.fold_case = true,
            b"no-fold-case" => self.fold_case = false,
            b"r7rs" | b"r6rs" | b"chezscheme" => {}
            _ => return Err(Problem::UnknownSyntax(String::from_utf8_lossy(text).into())),
        }
        Ok(())
    }

    fn atom(&self, token: Token, bytes: &[u8]) -> Result<Datum, Problem> {
        let text = match str::from_utf8(bytes) {
            Ok(text) => text,
            Err(_) if self.is_in_comment() => return Ok(Datum::Unspecified),
            Err(error) => return Err(Problem::NotUtf8(bytes[error.valid_up_to()])),
        };
        let contents = || atom::unescape(&text[1..text.len() - 1]);
        match token {
            Token::String(_) => Ok(Datum::String(contents()?)),
            Token::BarredSymbol(_) => Ok(Datum::Symbol(Symbol::new(&contents()?))),
            Token::Char => atom::character(&text[2..], self.fold_case),
            // The label may be defined in another comment.
            Token::LabelReference if self.is_in_comment() => Ok(Datum::Unspecified),
            Token::LabelReference => Err(Problem::UndefinedLabel(text.into())),
            _ => atom::plain(text, self.fold_case),
        }
    }

    fn is_in_comment(&self) -> bool {
        self.open.iter().any(|open| matches!(open.kind, PendingKind::Comment { .. }))
    }

    fn dot(&mut self, range: Range<usize>) -> Result<(), ReadError> {
        match self.open.last_mut().map(|open| &mut open.kind) {
            Some(PendingKind::Sequence { kind: Token::Open, first, dot: dot @ None, .. })
                if self.elements.len() > *first =>
            {
                *dot = Some((self.elements.len(), range));
                Ok(())
            }
            _ => Err(Problem::MisplacedDot.at(range)),
        }
    }

    fn close(&mut self, data: &mut Data, found: u8, range: Range<usize>) -> Progress {
        let mut prefix = None;
        let (kind, closer, first, dot, opener) = loop {
            match self.open.pop() {
                Some(Pending {
                    kind: PendingKind::Sequence { kind, closer, first, dot },
                    opener,
                }) => {
                    break (kind, closer, first, dot, opener);
                }
                Some(open) => prefix = prefix.or(Some(open.opener)),
                None => return Err(Problem::UnexpectedClose(found.into()).at(range)),
            }
        };
        let whole = opener.start..range.end;
        let mut elements = self.elements.split_off(first);
        let datum = match (kind, prefix, dot) {
            (_, Some(prefix), _) => Err(Problem::MissingDatum.at(prefix)),
            _ if found != closer => {
                Err(Problem::MismatchedClose { found: found.into(), opener }.at(range))
            }
            (_, _, Some((index, dot))) if index + 1 != first + elements.len() => {
                Err(Problem::MisplacedDot.at(dot))
            }
            (Token::OpenVector, ..) => Ok(Datum::Vector(elements)),
            (Token::OpenBytevector, ..) => self.bytevector(data, &elements),
            (Token::OpenNumericVector(element), ..) => {
                self.numeric_vector(data, element, &elements)
            }
            (_, _, dot) => {
                let tail = dot.and_then(|_| elements.pop());
                Ok(self.list(data, &elements, tail, whole.end))
            }
        };
        self.deliver_or_fail(data, datum, whole)
    }

    fn bytevector(&self, data: &Data, elements: &[DatumId]) -> Result<Datum, ReadError> {
        let byte = |&element: &DatumId| {
            let byte = match &data[element] {
                Datum::Number(number) => number.to_string().parse().ok(),
                _ => None,
            };
            byte.ok_or_else(|| Problem::NotAByte.at(self.range_of(data, element)))
        };
        elements.iter().map(byte).collect::<Result<_, _>>().map(Datum::Bytevector)
    }

    fn numeric_vector(
        &self,
        data: &Data,
        element: NumericType,
        numbers: &[DatumId],
    ) -> Result<Datum, ReadError> {
        let mut bytes = Vec::new();
        for &id in numbers {
            let pushed = match &data[id] {
                Datum::Number(number) => numeric_vector::push(element, number, &mut bytes),
                _ => None,
            };
            pushed.ok_or_else(|| {
                Problem::NotAnElement(numeric_vector::tag(element)).at(self.range_of(data, id))
            })?;
        }
        Ok(Datum::NumericVector(element, bytes.into()))
    }

    /// Adds all of a list but its first pair, which it returns.
    fn list(
        &mut self,
        data: &mut Data,
        elements: &[DatumId],
        tail: Option<DatumId>,
        end: usize,
    ) -> Datum {
        let Some((&first, rest)) = elements.split_first() else { return Datum::Null };
        let mut list = tail.unwrap_or_else(|| self.add(data, Datum::Null, end - 1..end));
        for &element in rest.iter().rev() {
            let start = self.range_of(data, element).start;
            list = self.add(data, Datum::Pair(element, list), start..end);
        }
        Datum::Pair(first, list)
    }

    /// Delivers a datum. A bad one still takes its place, so that one mistake gives one error.
    fn deliver_or_fail(
        &mut self,
        data: &mut Data,
        datum: Result<Datum, ReadError>,
        range: Range<usize>,
    ) -> Progress {
        let (datum, error) = datum.map_or_else(|e| (Datum::Unspecified, Some(e)), |d| (d, None));
        let end = range.end;
        let datum = self.add(data, datum, range);
        let outermost = self.deliver(data, datum, end);
        error.map_or(outermost, Err)
    }

    /// Hands a finished datum to what waits for it. Gives it back if nothing does.
    fn deliver(&mut self, data: &mut Data, mut datum: DatumId, end: usize) -> Progress {
        let is_prefix = |open: &mut Pending| !matches!(open.kind, PendingKind::Sequence { .. });
        while let Some(Pending { kind, opener }) = self.open.pop_if(is_prefix) {
            match kind {
                PendingKind::Abbreviation(name) => {
                    let start = opener.start;
                    let keyword = self.add(data, Datum::Symbol(Symbol::new(name)), opener);
                    let list = self.list(data, &[keyword, datum], None, end);
                    datum = self.add(data, list, start..end);
                }
                PendingKind::Label { digits, stand_in } => {
                    if datum == stand_in {
                        return Err(Problem::MissingDatum.at(opener));
                    }
                    self.labels.insert(digits, datum);
                    self.stand_ins.insert(stand_in, datum);
                }
                PendingKind::Comment { first_label } => {
                    self.forget_labels(first_label);
                    return Ok(None);
                }
                PendingKind::Sequence { .. } => unreachable!("a sequence is no prefix"),
            }
        }
        if !self.open.is_empty() {
            self.elements.push(datum);
            return Ok(None);
        }
        self.tie_cycles(data);
        Ok(Some(datum))
    }

    fn tie_cycles(&mut self, data: &mut Data) {
        let Some(&first) = self.stand_ins.keys().min() else { return };
        let resolve = |part: &mut DatumId| *part = *self.stand_ins.get(part).unwrap_or(part);
        data.values_mut().skip(first.index()).flat_map(Datum::parts_mut).for_each(resolve);
        self.stand_ins.clear();
        self.forget_labels(0);
    }

    /// Ends the scope of the labels from `first` on in [`Self::label_history`].
    fn forget_labels(&mut self, first: usize) {
        for (digits, shadowed) in self.label_history.drain(first..).rev() {
            match shadowed {
                Some(datum) => self.labels.insert(digits, datum),
                None => self.labels.remove(&digits),
            };
        }
    }

    fn add(&mut self, data: &mut Data, datum: Datum, range: Range<usize>) -> DatumId {
        self.ranges.push(range.start as u32..range.end as u32);
        data.push(datum)
    }

    fn range_of(&self, data: &Data, datum: DatumId) -> Range<usize> {
        let range = &self.ranges[self.ranges.len() - (data.len() - datum.index())];
        range.start as usize..range.end as usize
    }
}
