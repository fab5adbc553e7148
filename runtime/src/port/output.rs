//! Buffered output, to a file or to memory.
//!
//! The program may end in the middle of writing, and must then flush the very port in use. So a
//! file's buffer is borrowed only to append to it or to write it out, and neither can end the
//! program: the buffer never grows, and the callers have checked that the stack has room.

use std::any::Any;
use std::cell::{Cell, OnceCell, Ref, RefCell, RefMut};
use std::fmt;

use super::descriptor::{Descriptor, Loss};
use super::flushing;
use super::memory::{Rewinding, Unit};
use crate::system::Failed;
use crate::{heap, stack, text};

const FILE_BUFFER_BYTES: usize = 32 << 10;
const FIRST_MEMORY_BYTES: usize = 64;

/// The most that is appended at once. A file's buffer has this much room beyond its full length.
const PIECE_BYTES: usize = 8 << 10;

/// What deals with the buffer of an output after each procedure, in place of writing it to a file.
pub trait Relay: Any {
    fn settle(&self, output: &Output) -> Result<(), Failed>;

    /// This comes before any file is written.
    fn flush(&self, output: &Output) -> Result<(), Failed> {
        self.settle(output)
    }

    fn close(&self) -> Result<(), Failed> {
        Ok(())
    }
}

pub struct Output {
    bytes: RefCell<Vec<u8>>,
    /// The length at which a file's buffer is written out, or memory is charged to the heap.
    full_length: Cell<usize>,
    /// The file, until it is closed. A port that writes to memory has none.
    file: RefCell<Option<Descriptor>>,
    is_to_memory: bool,
    /// Whether each procedure's output is written out at once, since someone may be watching.
    is_eager: Cell<bool>,
    /// Whether what has left the buffer ends within a line.
    left_within_line: Cell<bool>,
    /// How many open ports share this output, besides one.
    pub other_ports: Cell<u32>,
    extras: OnceCell<Box<Extras>>,
}

/// What few outputs need. It lies apart so that a string port is small, and so quick to allocate.
#[derive(Default)]
struct Extras {
    relay: Option<Box<dyn Relay>>,
    rewinding: RefCell<Rewinding>,
}

impl Output {
    fn new(file: Option<Descriptor>, full_length: usize, capacity: usize) -> Output {
        let is_watched =
            |file: &Descriptor| file.is_standard(libc::STDERR_FILENO) || file.is_terminal();
        Output {
            bytes: Vec::with_capacity(capacity).into(),
            full_length: full_length.into(),
            is_to_memory: file.is_none(),
            is_eager: file.as_ref().is_some_and(is_watched).into(),
            file: file.into(),
            left_within_line: false.into(),
            other_ports: 0.into(),
            extras: OnceCell::new(),
        }
    }

    pub fn to_memory() -> Output {
        Output::new(None, FIRST_MEMORY_BYTES, FIRST_MEMORY_BYTES)
    }

    pub fn to_file(file: Descriptor) -> Output {
        Output::new(Some(file), FILE_BUFFER_BYTES, FILE_BUFFER_BYTES + PIECE_BYTES)
    }

    pub fn to_relay(relay: Box<dyn Relay>) -> Output {
        let output = Output::to_memory();
        output.make_eager(Some(relay));
        output
    }

    /// The output has just been made.
    pub fn make_eager(&self, relay: Option<Box<dyn Relay>>) {
        self.is_eager.set(true);
        self.extras.get_or_init(|| Box::new(Extras { relay, ..Extras::default() }));
    }

    pub fn is_eager(&self) -> bool {
        self.is_eager.get()
    }

    pub fn relay(&self) -> Option<&dyn Relay> {
        self.extras.get()?.relay.as_deref()
    }

    pub fn buffer(&self) -> RefMut<'_, Vec<u8>> {
        self.bytes.borrow_mut()
    }

    /// The positions of a port that writes to memory count in `unit`, which never changes.
    pub fn rewinding(&self, unit: Unit) -> RefMut<'_, Rewinding> {
        let mut rewinding = self.extras.get_or_init(Box::default).rewinding.borrow_mut();
        rewinding.unit = unit;
        rewinding
    }

    pub fn file(&self) -> Option<Ref<'_, Descriptor>> {
        Ref::filter_map(self.file.borrow(), Option::as_ref).ok()
    }

    /// Whether the port keeps all that is written.
    pub fn is_accumulating(&self) -> bool {
        self.is_to_memory && self.relay().is_none()
    }

    /// Shows `receive` all that a port with no file holds.
    pub fn with_contents<T>(&self, receive: impl FnOnce(&[u8]) -> T) -> T {
        let bytes = self.bytes.borrow();
        let whole =
            self.extras.get().and_then(|extras| extras.rewinding.borrow_mut().whole(&bytes));
        receive(whole.as_ref().unwrap_or(&bytes))
    }

    /// Whether anything has been written since the last line feed.
    pub fn is_within_line(&self) -> bool {
        let last = self.bytes.try_borrow().ok().and_then(|bytes| bytes.last().copied());
        last.map_or(self.left_within_line.get(), |byte| byte != b'\n')
    }

    /// Empties a port that has no file.
    pub fn clear(&self) {
        let bytes = &mut *self.buffer();
        bytes.clear();
        bytes.shrink_to(FILE_BUFFER_BYTES);
        self.full_length.update(|length| length.min(FILE_BUFFER_BYTES));
        self.extras.get().map(|extras| extras.rewinding.take());
    }

    /// Writes `byte` if that takes no more than storing it, and tells whether it did.
    #[inline]
    pub fn try_put(&self, byte: u8) -> bool {
        let Ok(mut bytes) = self.bytes.try_borrow_mut() else { return false };
        let length = bytes.len();
        let has_room =
            length < bytes.capacity() && length < self.full_length.get() && !self.is_eager();
        if has_room {
            bytes.push(byte);
        }
        has_room
    }

    #[inline(never)]
    pub fn put_bytes(&self, bytes: &[u8]) -> Result<(), Failed> {
        let mut pieces = bytes.chunks(PIECE_BYTES);
        pieces.try_for_each(|piece| self.append(|buffer| buffer.extend_from_slice(piece)))
    }

    pub fn put_chars(&self, chars: &[char]) -> Result<(), Failed> {
        let mut pieces = chars.chunks(PIECE_BYTES / char::MAX_LEN_UTF8);
        pieces.try_for_each(|piece| self.append(|buffer| text::append_chars(buffer, piece)))
    }

    /// Has `extend` append at most [`PIECE_BYTES`], and then makes room for the next piece.
    #[inline(always)]
    fn append(&self, extend: impl FnOnce(&mut Vec<u8>)) -> Result<(), Failed> {
        let length = {
            let mut bytes = self.bytes.borrow_mut();
            extend(&mut bytes);
            bytes.len()
        };
        if length < self.full_length.get() { Ok(()) } else { self.overflow(length) }
    }

    #[cold]
    fn overflow(&self, length: usize) -> Result<(), Failed> {
        if self.is_to_memory {
            self.full_length.set(2 * length);
            heap::require(2 * length);
            heap::charge_external(length);
            return Ok(());
        }
        self.flush()
    }

    /// Ends the output of one procedure.
    #[inline]
    pub fn settle(&self) -> Result<(), Failed> {
        if self.is_eager() { self.settle_eagerly() } else { Ok(()) }
    }

    #[inline(never)]
    fn settle_eagerly(&self) -> Result<(), Failed> {
        self.left_within_line.set(self.is_within_line());
        self.relay().map_or_else(|| self.flush(), |relay| relay.settle(self))
    }

    pub fn flush(&self) -> Result<(), Failed> {
        stack::require_room();
        self.left_within_line.set(self.is_within_line());
        self.relay().map_or(Ok(()), |relay| relay.flush(self))?;
        if self.file().is_some_and(|file| file.is_standard(libc::STDERR_FILENO)) {
            // Both streams may lead to one place, where their output should come in order.
            flushing::flush_standard_output()?;
        }
        let drained = self.file().map_or(Ok(()), |file| file.drain(&mut self.bytes.borrow_mut()));
        drained.map_err(flushing::raise)
    }

    /// Closes one of the ports that share the output.
    pub fn close(&self) -> Result<(), Failed> {
        let flushed = self.flush();
        if let Some(fewer) = self.other_ports.get().checked_sub(1) {
            self.other_ports.set(fewer);
            return flushed;
        }
        let flushed = flushed.and(self.relay().map_or(Ok(()), Relay::close));
        let closed = self.drain_and_close();
        flushed.and_then(|()| closed.map_err(flushing::raise))
    }

    /// Closes the port when no Scheme code is there to handle a failure.
    pub fn close_unattended(&self) {
        self.drain_and_close().unwrap_or_else(flushing::note);
    }

    fn drain_and_close(&self) -> Result<(), Loss> {
        // A port is still borrowed only if memory ran out as it described a failed write.
        let Some(file) = self.file.try_borrow_mut().ok().and_then(|mut file| file.take()) else {
            return Ok(());
        };
        let mut bytes = self.bytes.try_borrow_mut().map(|mut bytes| std::mem::take(&mut *bytes));
        let drained = bytes.as_mut().map_or(Ok(()), |bytes| file.drain(bytes));
        drained.and(file.close())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.close_unattended();
    }
}

impl fmt::Write for &Output {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let bytes = text.as_bytes();
        let written = match bytes.len() {
            ..=PIECE_BYTES => self.append(|buffer| buffer.extend_from_slice(bytes)),
            _ => self.put_bytes(bytes),
        };
        written.map_err(|Failed| fmt::Error)
    }

    #[inline]
    fn write_char(&mut self, c: char) -> fmt::Result {
        self.append(|buffer| text::append_char(buffer, c)).map_err(|Failed| fmt::Error)
    }
}
