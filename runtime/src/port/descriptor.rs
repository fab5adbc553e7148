//! An open file or standard stream, with no buffer.

use std::ffi::c_short;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::path::Path;

use crate::system::{self, Failed};
use crate::{heap, process};

/// What a shell reports for a program that a closed pipe has ended.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

const STANDARD_NAMES: [&str; 3] = ["standard input", "standard output", "standard error"];

pub struct Descriptor {
    file: ManuallyDrop<File>,
    /// A standard stream has none, and is never closed, since error messages need it.
    quoted_path: Option<String>,
}

impl Descriptor {
    pub fn standard(number: RawFd) -> Descriptor {
        // SAFETY: it is never closed, and using a stream that the process lacks only fails.
        let file = unsafe { File::from_raw_fd(number) };
        Descriptor { file: ManuallyDrop::new(file), quoted_path: None }
    }

    pub fn open(path: &Path) -> Result<Descriptor, Failed> {
        let opened = File::open(path).and_then(|file| match file.metadata()?.is_dir() {
            true => Err(io::Error::from_raw_os_error(libc::EISDIR)),
            false => Ok(file),
        });
        Descriptor::new(opened, path)
    }

    pub fn create(path: &Path) -> Result<Descriptor, Failed> {
        Descriptor::new(File::create(path), path)
    }

    fn new(opened: io::Result<File>, path: &Path) -> Result<Descriptor, Failed> {
        let quoted_path = format!("\"{}\"", path.display());
        let file = opened.map_err(|error| {
            if matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE)) {
                // That closes the unreachable ports before the library tries again.
                heap::request_major_collection();
            }
            system::fail(format_args!("open {quoted_path}"), &error)
        })?;
        Ok(Descriptor { file: ManuallyDrop::new(file), quoted_path: Some(quoted_path) })
    }

    pub fn name(&self) -> &str {
        self.quoted_path.as_deref().unwrap_or_else(|| STANDARD_NAMES[self.number() as usize])
    }

    fn number(&self) -> RawFd {
        self.file.as_raw_fd()
    }

    pub fn is_standard(&self, number: RawFd) -> bool {
        self.quoted_path.is_none() && self.number() == number
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Whether a read would return at once.
    pub fn is_ready(&self) -> bool {
        self.poll(libc::POLLIN, 0)
    }

    fn poll(&self, events: c_short, milliseconds: i32) -> bool {
        let mut request = libc::pollfd { fd: self.number(), events, revents: 0 };
        // SAFETY: there is one request.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }

    /// Tries again after a signal, and waits on a stream that was inherited in non-blocking mode.
    fn persist(
        &self,
        events: c_short,
        mut attempt: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(&self.file) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => _ = self.poll(events, -1),
                result => return result,
            }
        }
    }

    pub fn read(&self, room: &mut [u8]) -> Result<usize, Failed> {
        self.persist(libc::POLLIN, |mut file| file.read(room))
            .map_err(|error| system::fail(format_args!("read from {}", self.name()), &error))
    }

    /// Writes all of `bytes` and empties it, even on failure, so that no failure comes twice.
    pub fn drain(&self, bytes: &mut Vec<u8>) -> Result<(), Failed> {
        let written = self.write_all(bytes);
        bytes.clear();
        written.map_err(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                process::exit(CLOSED_PIPE_STATUS);
            }
            system::fail(format_args!("write to {}", self.name()), &error)
        })
    }

    /// As `drain`, for when no Scheme code is there to hear of a failure. Gives its message.
    pub fn salvage(&self, bytes: &mut Vec<u8>) -> Option<String> {
        let written = self.write_all(&std::mem::take(bytes));
        let error = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe)?;
        Some(system::describe(format_args!("write to {}", self.name()), &error))
    }

    fn write_all(&self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match self.persist(libc::POLLOUT, |mut file| file.write(bytes))? {
                0 => return Err(ErrorKind::WriteZero.into()),
                count => bytes = &bytes[count..],
            }
        }
        Ok(())
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        if self.quoted_path.is_some() {
            // SAFETY: the file is not used again.
            unsafe { ManuallyDrop::drop(&mut self.file) }
        }
    }
}
