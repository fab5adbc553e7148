//! Buffered output, to a file or to memory.
//!
//! The program may end in the middle of writing, and must then flush the very port in use. So a
//! file's buffer is borrowed only to append to it or to write it out, and neither can end the
//! program: the buffer never grows, and the callers have checked that the stack has room.

use std::cell::{Cell, Ref, RefCell};
use std::fmt;

use super::descriptor::{Descriptor, Loss};
use super::flushing;
use crate::system::Failed;
use crate::{heap, stack, text};

const FILE_BUFFER_BYTES: usize = 32 << 10;
const FIRST_MEMORY_BYTES: usize = 64;

/// The most that is appended at once. A file's buffer has this much room beyond its full length.
const PIECE_BYTES: usize = 8 << 10;

pub struct Output {
    bytes: RefCell<Vec<u8>>,
    /// The length at which a file's buffer is written out, or memory is charged to the heap.
    full_length: Cell<usize>,
    /// The file, until it is closed. A port that writes to memory has none.
    file: RefCell<Option<Descriptor>>,
    is_to_memory: bool,
    /// Whether each procedure's output is written out at once, since someone may be watching.
    is_eager: bool,
}

impl Output {
    pub fn to_memory() -> Output {
        Output {
            bytes: Vec::with_capacity(FIRST_MEMORY_BYTES).into(),
            full_length: FIRST_MEMORY_BYTES.into(),
            file: None.into(),
            is_to_memory: true,
            is_eager: false,
        }
    }

    pub fn to_file(file: Descriptor) -> Output {
        Output {
            bytes: Vec::with_capacity(FILE_BUFFER_BYTES + PIECE_BYTES).into(),
            full_length: FILE_BUFFER_BYTES.into(),
            is_to_memory: false,
            is_eager: file.is_standard(libc::STDERR_FILENO) || file.is_terminal(),
            file: Some(file).into(),
        }
    }

    pub fn file(&self) -> Option<Ref<'_, Descriptor>> {
        Ref::filter_map(self.file.borrow(), Option::as_ref).ok()
    }

    /// Gives all that was written, if the port writes to memory.
    pub fn contents(&self) -> Option<Ref<'_, Vec<u8>>> {
        self.is_to_memory.then(|| self.bytes.borrow())
    }

    /// Writes `byte` if that takes no more than storing it, and tells whether it did.
    #[inline]
    pub fn try_put(&self, byte: u8) -> bool {
        let Ok(mut bytes) = self.bytes.try_borrow_mut() else { return false };
        let length = bytes.len();
        let has_room =
            length < bytes.capacity() && length < self.full_length.get() && !self.is_eager;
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
        }
        self.flush()
    }

    /// Ends the output of one procedure.
    #[inline]
    pub fn settle(&self) -> Result<(), Failed> {
        if self.is_eager { self.flush() } else { Ok(()) }
    }

    pub fn flush(&self) -> Result<(), Failed> {
        stack::require_room();
        if self.file().is_some_and(|file| file.is_standard(libc::STDERR_FILENO)) {
            // Both streams may lead to one place, where their output should come in order.
            flushing::flush_standard_output()?;
        }
        let drained = self.file().map_or(Ok(()), |file| file.drain(&mut self.bytes.borrow_mut()));
        drained.map_err(flushing::raise)
    }

    pub fn close(&self) -> Result<(), Failed> {
        let flushed = self.flush();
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
