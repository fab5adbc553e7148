//! Buffered output, to a file or to memory.

use std::fmt;

use super::descriptor::Descriptor;
use super::flushing;
use crate::system::Failed;
use crate::{heap, text};

const FILE_BUFFER_BYTES: usize = 32 << 10;
const FIRST_MEMORY_BYTES: usize = 64;

pub struct Output {
    bytes: Vec<u8>,
    /// The length at which a file's buffer is written out, or memory is charged to the heap.
    full_length: usize,
    target: Target,
    /// Someone may be watching, so each procedure's output is written out at once.
    is_eager: bool,
}

enum Target {
    Memory,
    File(Descriptor),
    ClosedFile,
}

impl Output {
    pub fn to_memory() -> Output {
        let full_length = FIRST_MEMORY_BYTES;
        Output {
            bytes: Vec::with_capacity(full_length),
            full_length,
            target: Target::Memory,
            is_eager: false,
        }
    }

    pub fn to_file(file: Descriptor) -> Output {
        let is_eager = file.is_standard(libc::STDERR_FILENO) || file.is_terminal();
        let target = Target::File(file);
        Output { bytes: Vec::new(), full_length: FILE_BUFFER_BYTES, target, is_eager }
    }

    pub fn file(&self) -> Option<&Descriptor> {
        if let Target::File(file) = &self.target { Some(file) } else { None }
    }

    /// All that was written, if it went to memory.
    pub fn contents(&self) -> Option<&[u8]> {
        matches!(self.target, Target::Memory).then_some(&self.bytes)
    }

    /// Writes `byte` if that takes no more than storing it, and tells whether it did.
    #[inline]
    pub fn try_put(&mut self, byte: u8) -> bool {
        let length = self.bytes.len();
        let has_room =
            length < self.bytes.capacity() && length < self.full_length && !self.is_eager;
        if has_room {
            self.bytes.push(byte);
        }
        has_room
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) -> Result<(), Failed> {
        bytes.chunks(FILE_BUFFER_BYTES).try_for_each(|chunk| {
            self.bytes.extend_from_slice(chunk);
            self.make_room()
        })
    }

    pub fn put_chars(&mut self, chars: &[char]) -> Result<(), Failed> {
        chars.chunks(FILE_BUFFER_BYTES).try_for_each(|chunk| {
            text::append_chars(&mut self.bytes, chunk);
            self.make_room()
        })
    }

    #[inline]
    fn make_room(&mut self) -> Result<(), Failed> {
        if self.bytes.len() < self.full_length { Ok(()) } else { self.overflow() }
    }

    #[cold]
    fn overflow(&mut self) -> Result<(), Failed> {
        if let Target::Memory = self.target {
            self.full_length = 2 * self.bytes.len();
            heap::require(self.full_length);
            heap::charge_external(self.bytes.len());
        }
        self.flush()
    }

    /// Ends the output of one procedure.
    #[inline]
    pub fn settle(&mut self) -> Result<(), Failed> {
        if self.is_eager { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Failed> {
        let Target::File(file) = &self.target else { return Ok(()) };
        if file.is_standard(libc::STDERR_FILENO) {
            // The two may lead to one place, where they should come in order.
            flushing::flush_standard_output()?;
        }
        file.drain(&mut self.bytes)
    }

    pub fn close(&mut self) -> Result<(), Failed> {
        let flushed = self.flush();
        if let Target::File(_) = self.target {
            self.target = Target::ClosedFile;
            self.bytes = Vec::new();
        }
        flushed
    }

    /// Flushes when nothing could handle a failure.
    pub fn salvage(&mut self) {
        if let Target::File(file) = &self.target
            && let Some(message) = file.salvage(&mut self.bytes)
        {
            flushing::note_loss(message);
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.salvage();
        flushing::forget(self);
    }
}

impl fmt::Write for Output {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes.extend_from_slice(text.as_bytes());
        self.make_room().map_err(|Failed| fmt::Error)
    }

    #[inline]
    fn write_char(&mut self, c: char) -> fmt::Result {
        text::append_char(&mut self.bytes, c);
        self.make_room().map_err(|Failed| fmt::Error)
    }
}
