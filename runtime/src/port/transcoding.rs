//! Textual ports over binary ones. Such a port's own buffer holds UTF-8, as every textual port's does.
//! Where that is what the bytes are already, it shares the binary port's stream and costs nothing.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::custom::{Request, request};
use super::input::{Feed, Input};
use super::output::{Output, Relay};
use super::status::{IN, OUT, Status, TEXT, new_port};
use super::{DESCRIPTOR_PRICE_BYTES, file_name};
use crate::sequence::index;
use crate::system::Failed;
use crate::text;
use crate::text::encoding::{Codec, Decoded, Encoding};
use crate::value::Value;

// The library numbers the parts of a transcoder by their places in these three tables.
const CODECS: [Codec; 3] = [Codec::Utf8, Codec::Latin1, Codec::Utf16];
const LINE_ENDS: [Option<&str>; 7] = [
    None,
    Some("\n"),
    Some("\r"),
    Some("\r\n"),
    Some("\u{85}"),
    Some("\r\u{85}"),
    Some("\u{2028}"),
];
const ERROR_MODES: [ErrorMode; 3] = [ErrorMode::Replace, ErrorMode::Ignore, ErrorMode::Raise];

const BYTE_ORDER_MARK: char = '\u{FEFF}';

#[derive(Clone, Copy, PartialEq)]
enum ErrorMode {
    Replace,
    Ignore,
    Raise,
}

/// A transcoder at work, which the two halves of a port that goes both ways may share.
struct Coding {
    numbers: [u8; 3],
    codec: Codec,
    line_end: Option<&'static str>,
    error_mode: ErrorMode,
    /// The order of UTF-16, once the start of the text has been read or written.
    is_big_endian: Cell<Option<bool>>,
}

impl Coding {
    fn encoding(&self) -> Encoding {
        Encoding { codec: self.codec, is_big_endian: self.is_big_endian.get().unwrap_or(true) }
    }

    fn is_before_mark(&self) -> bool {
        self.codec == Codec::Utf16 && self.is_big_endian.get().is_none()
    }

    /// Does as [`Encoding::decode`], and gives a line feed for any end of a line if that is asked for.
    fn decode(&self, bytes: &[u8], is_all: bool) -> Option<Decoded> {
        let encoding = self.encoding();
        match encoding.decode(bytes, is_all)? {
            decoded if self.line_end.is_none() => Some(decoded),
            (Some('\u{85}' | '\u{2028}'), length) => Some((Some('\n'), length)),
            (Some('\r'), length) => match encoding.decode(&bytes[length..], is_all) {
                Some((Some('\n' | '\u{85}'), more)) => Some((Some('\n'), length + more)),
                None if !is_all => None,
                _ => Some((Some('\n'), length)),
            },
            decoded => Some(decoded),
        }
    }

    /// Appends the encoding of `text`. It stops at a character that must be refused, and gives that.
    fn encode(&self, text: &str, bytes: &mut Vec<u8>) -> Result<(), char> {
        let encoding = self.encoding();
        if self.is_before_mark() && !text.is_empty() {
            self.is_big_endian.set(Some(encoding.is_big_endian));
            encoding.encode(BYTE_ORDER_MARK, bytes);
        }
        let mut put = |c| {
            match (encoding.encode(c, bytes), self.error_mode) {
                (true, _) | (_, ErrorMode::Ignore) => {}
                (_, ErrorMode::Replace) => _ = encoding.encode('?', bytes),
                (_, ErrorMode::Raise) => return Err(c),
            }
            Ok(())
        };
        text.chars().try_for_each(|c| match self.line_end {
            Some(line_end) if c == '\n' => line_end.chars().try_for_each(&mut put),
            _ => put(c),
        })
    }
}

pub struct Decoder {
    pub source: Rc<RefCell<Input>>,
    coding: Rc<Coding>,
    /// For each byte that was last put in the port's buffer, how many of the source's it stands for.
    widths: Vec<usize>,
    /// The bytes of the source that were passed over since the last character.
    skipped: usize,
}

impl Decoder {
    pub fn of(input: &mut Input) -> Option<&mut Decoder> {
        (input.feed()? as &mut dyn Any).downcast_mut()
    }

    /// How many bytes were taken from the source for the last `unread` bytes of the port's buffer.
    pub fn lookahead(&self, unread: usize) -> usize {
        self.skipped + self.widths[self.widths.len() - unread..].iter().sum::<usize>()
    }

    /// Prepares to go on from another position. At the start, a byte-order mark may come again.
    pub fn restart(&mut self, is_at_start: bool) {
        self.skipped = 0;
        self.coding.is_big_endian.update(|order| order.filter(|_| !is_at_start));
    }

    /// Copies the bytes at the start of `source` that are their own decoding.
    fn copy_plain_run(&mut self, source: &mut Input, bytes: &mut Vec<u8>) {
        if self.coding.codec != Codec::Utf16 {
            let ahead = source.buffered();
            let length = ahead.iter().take_while(|&&byte| byte.is_ascii() && byte != b'\r').count();
            bytes.extend_from_slice(&ahead[..length]);
            self.widths.resize(bytes.len(), 1);
            source.consume(length);
        }
    }

    /// Decodes what `source` has buffered. Bytes that must be refused wait until they come first.
    fn decode(
        &mut self,
        source: &mut Input,
        is_all: bool,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Failed> {
        if self.coding.is_before_mark() && source.buffered().len() >= 2 {
            self.coding.is_big_endian.set(Some(!source.buffered().starts_with(&[0xFF, 0xFE])));
            if let Some((Some(BYTE_ORDER_MARK), length)) =
                self.coding.decode(source.buffered(), false)
            {
                source.consume(length);
                self.skipped += length;
            }
        }
        let kept = bytes.len();
        while let Some((c, length)) = self.coding.decode(source.buffered(), is_all) {
            let is_refused = c.is_none() && self.coding.error_mode == ErrorMode::Raise;
            if is_refused && bytes.len() > kept {
                break;
            }
            source.consume(length);
            if is_refused {
                return Err(request(Request::RefuseBytes));
            }
            self.skipped += length;
            if c.is_some() || self.coding.error_mode == ErrorMode::Replace {
                text::append_char(bytes, c.unwrap_or_else(text::replacement));
                self.widths.push(std::mem::take(&mut self.skipped));
                self.widths.resize(bytes.len(), 0);
                self.copy_plain_run(source, bytes);
            }
        }
        Ok(())
    }
}

impl Feed for Decoder {
    fn fill(&mut self, bytes: &mut Vec<u8>, wanted: usize) -> Result<usize, Failed> {
        let (source, kept) = (self.source.clone(), bytes.len());
        let source = &mut *source.borrow_mut();
        self.widths.drain(..self.widths.len() - kept);
        let mut is_all = false;
        loop {
            self.decode(source, is_all, bytes)?;
            if bytes.len() > kept {
                return Ok(bytes.len() - kept);
            }
            if is_all {
                source.consume_end();
                self.skipped = 0;
                return Ok(0);
            }
            is_all = !source.refill_towards(wanted.max(source.buffered().len() + 1))?;
        }
    }

    fn is_ready(&self) -> bool {
        let source = self.source.borrow();
        self.coding.decode(source.buffered(), false).is_some() || source.can_refill_at_once()
    }

    fn close(&mut self) -> Result<(), Failed> {
        self.source.borrow_mut().close()
    }
}

/// Applies `action` to the input that has the bytes, which is `input` itself unless that decodes.
pub fn with_innermost<T>(input: &mut Input, action: impl FnOnce(&mut Input) -> T) -> T {
    match Decoder::of(input) {
        Some(decoder) => action(&mut decoder.source.borrow_mut()),
        None => action(input),
    }
}

/// The port passes on each procedure's output at once, so only its target has anything to flush.
pub struct Encoder {
    target: Rc<Output>,
    coding: Rc<Coding>,
    encoded: RefCell<Vec<u8>>,
}

impl Encoder {
    pub fn of(output: &Output) -> Option<&Encoder> {
        (output.relay()? as &dyn Any).downcast_ref()
    }

    /// Has the next text start with a byte-order mark, if the encoding has one.
    pub fn restart(&self) {
        self.coding.is_big_endian.set(None);
    }
}

impl Relay for Encoder {
    fn settle(&self, output: &Output) -> Result<(), Failed> {
        let encoded = &mut *self.encoded.borrow_mut();
        encoded.clear();
        let outcome = {
            let mut buffer = output.buffer();
            let text = str::from_utf8(&buffer).expect("a textual port holds UTF-8");
            let outcome = self.coding.encode(text, encoded);
            buffer.clear();
            outcome
        };
        self.target.put_bytes(encoded)?;
        let settled = self.target.settle();
        outcome.map_err(|c| request(Request::RefuseCharacter(c))).and(settled)
    }

    fn flush(&self, _: &Output) -> Result<(), Failed> {
        self.target.flush()
    }

    fn close(&self) -> Result<(), Failed> {
        self.target.close()
    }
}

/// The output that has the bytes, which is `output` itself unless that encodes.
pub fn innermost(output: &Output) -> &Output {
    Encoder::of(output).map_or(output, |encoder| &encoder.target)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_coding(codec: Value, line_end: Value, error_mode: Value) -> Value {
    let coding = Coding {
        numbers: [codec, line_end, error_mode].map(|number| index(number) as u8),
        codec: CODECS[index(codec)],
        line_end: LINE_ENDS[index(line_end)],
        error_mode: ERROR_MODES[index(error_mode)],
        is_big_endian: None.into(),
    };
    Value::handle(coding, 0)
}

/// Makes a textual port of an open binary one that goes one way, which then counts as closed.
#[unsafe(no_mangle)]
extern "C" fn schemec_transcode(binary: Value, coding: Value) -> Value {
    let coding = coding.handle_contents::<Coding>().expect("a coding");
    let (numbers, is_utf8) = (coding.numbers, coding.codec == Codec::Utf8);
    let price = if file_name(binary).is_some() { DESCRIPTOR_PRICE_BYTES } else { 0 };
    let port = if let Some(mut input) = binary.handle_contents::<RefCell<Input>>() {
        if !is_utf8 || coding.line_end.is_some() || coding.error_mode != ErrorMode::Replace {
            let decoder = Decoder { source: input, coding, widths: Vec::new(), skipped: 0 };
            input = Rc::new(Input::of_feed(Box::new(decoder)).into());
        }
        new_port(input, IN, TEXT, price, binary.attachment())
    } else {
        let mut output = binary.handle_contents::<Output>().expect("a port");
        if !is_utf8 || coding.line_end.is_some_and(|line_end| line_end != "\n") {
            let encoder = Encoder { target: output, coding, encoded: RefCell::default() };
            output = Rc::new(Output::to_relay(Box::new(encoder)));
        }
        new_port(output, OUT, TEXT, price, binary.attachment())
    };
    let [old, new] = [binary, port].map(|port| Status::of(port).expect("a port"));
    old.usable_for.set(0);
    new.coding.iter().zip([1].into_iter().chain(numbers)).for_each(|(mark, n)| mark.set(n));
    port
}

/// Gives the number of one part of the transcoder of a port that goes one way. A file that was opened
/// for text has the first of each.
#[unsafe(no_mangle)]
extern "C" fn schemec_port_coding(port: Value, part: Value) -> Value {
    let status = Status::of(port).expect("a port");
    if status.is_transcoded() || (status.content & TEXT != 0 && file_name(port).is_some()) {
        return Value::index(status.coding[1 + index(part)].get().into());
    }
    Value::FALSE
}
