//! Buffered output, to a file or to memory.

use std::fmt;

use super::descriptor::{Descriptor, Loss};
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
    /// Whether each procedure's output is written out at once, since someone may be watching.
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

    /// Gives all that was written, if the port writes to memory.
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
            // Both streams may lead to one place, where their output should come in order.
            flushing::flush_standard_output()?;
        }
        file.drain(&mut self.bytes).map_err(flushing::raise)
    }

    pub fn close(&mut self) -> Result<(), Failed> {
        let flushed = self.flush();
        let closed = self.release_file();
        flushed.and_then(|()| closed.map_err(flushing::raise))
    }

    /// Closes the port when no Scheme code is there to handle a failure.
    pub fn close_unattended(&mut self) {
        let Target::File(file) = &self.target else { return };
        let flushed = file.drain(&mut self.bytes);
        if let Err(loss) = flushed.and(self.release_file()) {
            flushing::note(loss);
        }
    }

    fn release_file(&mut self) -> Result<(), Loss> {
        match std::mem::replace(&mut self.target, Target::ClosedFile) {
            Target::File(file) => {
                self.bytes = Vec::new();
                file.close()
            }
            other => {
                self.target = other;
                Ok(())
            }
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.close_unattended();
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
