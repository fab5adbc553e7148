//! Buffered input. Text is UTF-8, and whatever is not reads as U+FFFD.

use std::any::Any;

use super::descriptor::Descriptor;
use super::flushing;
use super::memory::{Landmark, Unit};
use crate::system::Failed;
use crate::value::Value;
use crate::{heap, text};

/// Reads start small, since most files are, and double up to the larger size.
const FIRST_READ_BYTES: usize = 8 << 10;
const READ_BYTES: usize = 64 << 10;

/// A low estimate of how fast `read` scans a token.
const SCANNED_BYTES_PER_MILLISECOND: usize = 64 << 10;

/// What refills an input that has no file of its own.
pub trait Feed: Any {
    /// Appends to `bytes`, and tells how many, which is none only at the end. The reader will need at
    /// least `wanted` more bytes or characters.
    fn fill(&mut self, bytes: &mut Vec<u8>, wanted: usize) -> Result<usize, Failed>;
    fn is_ready(&self) -> bool;
    fn close(&mut self) -> Result<(), Failed>;
}

#[derive(Default)]
pub struct Input {
    bytes: Vec<u8>,
    position: usize,
    /// The file that refills `bytes`. A string or bytevector port has all its bytes from the start.
    source: Option<Descriptor>,
    /// The source has ended, and the program is yet to consume that. A terminal says so only once.
    has_ended: bool,
    /// Whether `read` folds case, as `#!fold-case` asks.
    pub fold_case: bool,
    /// How many open ports share this input, besides one.
    pub other_ports: u32,
    extras: Option<Box<Extras>>,
}

/// What few inputs need. It lies apart so that a string port is small, and so quick to allocate.
#[derive(Default)]
struct Extras {
    feed: Option<Box<dyn Feed>>,
    /// How many bytes from the feed have been removed from the start of the buffer.
    removed: usize,
    /// How far `read` had come when the feed failed it.
    suspended_read: Option<Box<dyn Any>>,
    landmark: Landmark,
}

impl Input {
    pub fn of_bytes(bytes: Vec<u8>) -> Input {
        Input { bytes, ..Input::default() }
    }

    pub fn of_file(source: Descriptor) -> Input {
        Input { source: Some(source), ..Input::default() }
    }

    pub fn source(&self) -> Option<&Descriptor> {
        self.source.as_ref()
    }

    pub fn of_feed(feed: Box<dyn Feed>) -> Input {
        let extras = Extras { feed: Some(feed), ..Extras::default() };
        Input { extras: Some(Box::new(extras)), ..Input::default() }
    }

    pub fn feed(&mut self) -> Option<&mut dyn Feed> {
        self.extras.as_mut()?.feed.as_deref_mut()
    }

    /// Gives the place for the unfinished work of `read`, if the input has a feed.
    pub fn suspended_read(&mut self) -> Option<&mut Option<Box<dyn Any>>> {
        self.extras.as_mut().filter(|extras| extras.feed.is_some()).map(|it| &mut it.suspended_read)
    }

    /// Closes one of the ports that share the input.
    pub fn close(&mut self) -> Result<(), Failed> {
        if let Some(fewer) = self.other_ports.checked_sub(1) {
            self.other_ports = fewer;
            return Ok(());
        }
        let fed = self.feed().map_or(Ok(()), Feed::close);
        let Input { source, .. } = std::mem::take(self);
        fed?;
        source.map_or(Ok(()), Descriptor::close).map_err(flushing::raise)
    }

    /// How many bytes from the feed have been consumed or discarded in all.
    pub fn progress(&self) -> usize {
        self.extras.as_ref().map_or(0, |extras| extras.removed) + self.position
    }

    /// Has `extend` add to what is buffered. If it adds nothing, the source has ended.
    pub fn append(&mut self, extend: impl FnOnce(&mut Vec<u8>)) {
        let length = self.bytes.len();
        extend(&mut self.bytes);
        self.has_ended = self.bytes.len() == length;
    }

    /// Forgets all that was read ahead, since the source has moved.
    pub fn discard(&mut self) {
        self.position = self.bytes.len();
        self.has_ended = false;
        self.suspended_read().map(Option::take);
    }

    pub fn position_in_memory(&mut self, unit: Unit) -> usize {
        let landmark = &mut self.extras.get_or_insert_default().landmark;
        *landmark = landmark.advanced(&self.bytes, unit, self.position);
        landmark.position
    }

    pub fn seek_in_memory(&mut self, unit: Unit, position: usize) -> Option<()> {
        let landmark = &mut self.extras.get_or_insert_default().landmark;
        *landmark = landmark.moved(&self.bytes, unit, position)?;
        self.position = landmark.offset;
        Some(())
    }

    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.bytes[self.position..]
    }

    #[inline]
    pub fn next_buffered(&self) -> Option<u8> {
        self.bytes.get(self.position).copied()
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.position += count;
    }

    pub fn consume_end(&mut self) -> Value {
        self.has_ended = false;
        Value::EOF
    }

    /// Adds to what is buffered, and tells whether there was anything to add.
    pub fn refill(&mut self) -> Result<bool, Failed> {
        self.refill_towards(usize::MAX)
    }

    /// As `refill`, for a reader that needs only `needed` bytes in all. A full buffer doubles, but
    /// not far past that.
    #[cold]
    pub fn refill_towards(&mut self, needed: usize) -> Result<bool, Failed> {
        if self.has_ended || (self.source.is_none() && self.feed().is_none()) {
            return Ok(false);
        }
        let wanted = (2 * self.bytes.len()).clamp(FIRST_READ_BYTES, READ_BYTES);
        let consumed = std::mem::take(&mut self.position);
        self.bytes.drain(..consumed);
        let kept = self.bytes.len();
        heap::require(kept);
        if let Some(Extras { feed: Some(feed), removed, .. }) = self.extras.as_deref_mut() {
            *removed += consumed;
            let missing = if needed == usize::MAX { 1 } else { needed - kept };
            self.has_ended = feed.fill(&mut self.bytes, missing)? == 0;
            return Ok(!self.has_ended);
        }
        let source = self.source.as_ref().expect("an input with no feed has a file");
        if source.is_standard(libc::STDIN_FILENO) {
            // The program may be about to wait for the answer to a prompt.
            flushing::flush_standard_output()?;
        }
        if self.bytes.capacity() - kept < wanted {
            self.bytes.reserve_exact(wanted.max(kept.min(needed.saturating_sub(kept))));
        }
        let most = (self.bytes.capacity() - kept).min(wanted.max(kept));
        self.has_ended = source.read(&mut self.bytes, most)? == 0;
        Ok(!self.has_ended)
    }

    /// Refills for a reader that will scan the `scanned` bytes of an unfinished token again.
    ///
    /// A pipe gives little at a time, so scanning after each read would take quadratic time. Yet
    /// the token may be whole, and the writer waiting for an answer. So this goes on until the
    /// token has doubled, or the source has been silent for longer than a scan takes.
    pub fn refill_token(&mut self, scanned: usize) -> Result<bool, Failed> {
        let enough = self.buffered().len() + scanned;
        let has_more =
            |source: &Descriptor| source.is_ready_within(scanned / SCANNED_BYTES_PER_MILLISECOND);
        let has_grown = self.refill()?;
        while self.buffered().len() < enough
            && !self.has_ended
            && self.source().is_some_and(has_more)
        {
            self.refill()?;
        }
        Ok(has_grown)
    }

    /// The byte that lies `offset` past the position.
    #[inline]
    pub fn byte_at(&mut self, offset: usize) -> Result<Option<u8>, Failed> {
        while self.buffered().len() <= offset && self.refill()? {}
        Ok(self.buffered().get(offset).copied())
    }

    /// The character that starts `offset` bytes past the position, and how many bytes it takes.
    pub fn char_at(&mut self, offset: usize) -> Result<Option<(char, usize)>, Failed> {
        match self.byte_at(offset)? {
            Some(byte) if !byte.is_ascii() => {}
            byte => return Ok(byte.map(|byte| (byte.into(), 1))),
        }
        while is_cut_short(&self.buffered()[offset..]) && self.refill()? {}
        let chunk = first_bytes(&self.buffered()[offset..]).utf8_chunks().next();
        Ok(chunk.map(|chunk| match chunk.valid().chars().next() {
            Some(c) => (c, c.len_utf8()),
            None => (text::replacement(), chunk.invalid().len()),
        }))
    }

    pub fn is_ready(&self, as_text: bool) -> bool {
        let buffered = self.buffered();
        let must_read = buffered.is_empty() || (as_text && is_cut_short(buffered));
        !must_read || self.can_refill_at_once()
    }

    pub fn can_refill_at_once(&self) -> bool {
        let feed = self.extras.as_ref().and_then(|extras| extras.feed.as_ref());
        let is_fed = || feed.is_none_or(|feed| feed.is_ready());
        self.has_ended || self.source().map_or_else(is_fed, |file| file.is_ready_within(0))
    }

    /// A line ends with a line feed or `other_end`. A carriage return takes a line feed after it along.
    pub fn read_line(&mut self, other_end: u8) -> Result<Value, Failed> {
        let mut length = 0;
        let terminator = loop {
            if let Some(found) = memchr::memchr2(b'\n', other_end, &self.buffered()[length..]) {
                length += found;
                let is_return = self.buffered()[length] == b'\r';
                break 1 + usize::from(is_return && self.byte_at(length + 1)? == Some(b'\n'));
            }
            length = self.buffered().len();
            if !self.refill()? {
                break 0;
            }
        };
        if length + terminator == 0 {
            return Ok(self.consume_end());
        }
        let line = text::decode(&self.buffered()[..length]);
        self.consume(length + terminator);
        Ok(line)
    }

    pub fn read_string(&mut self, count: usize) -> Result<Value, Failed> {
        let (mut length, mut chars_left) = (0, count);
        while chars_left > 0 {
            if length == self.buffered().len() {
                self.refill_towards(length + chars_left)?;
            }
            let ahead = self.buffered()[length..].iter().take(chars_left);
            let (chars, bytes) = match ahead.take_while(|byte| byte.is_ascii()).count() {
                0 => match self.char_at(length)? {
                    Some((_, bytes)) => (1, bytes),
                    None if length == 0 => return Ok(self.consume_end()),
                    None => break,
                },
                ascii => (ascii, ascii),
            };
            chars_left -= chars;
            length += bytes;
        }
        let string = text::decode(&self.buffered()[..length]);
        self.consume(length);
        Ok(string)
    }

    /// Gives `receive` the next `count` bytes, or as many as are left.
    pub fn read_bytes(
        &mut self,
        count: usize,
        receive: impl FnOnce(&[u8]) -> Value,
    ) -> Result<Value, Failed> {
        while self.buffered().len() < count && self.refill_towards(count)? {}
        let length = count.min(self.buffered().len());
        if length == 0 && count > 0 {
            return Ok(self.consume_end());
        }
        let result = receive(&self.buffered()[..length]);
        self.consume(length);
        Ok(result)
    }
}

/// Gives as many leading bytes as one character can take.
fn first_bytes(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(char::MAX_LEN_UTF8)]
}

/// Whether the first character needs more bytes than there are.
fn is_cut_short(bytes: &[u8]) -> bool {
    str::from_utf8(first_bytes(bytes))
        .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
}
