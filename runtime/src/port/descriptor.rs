//! An open file or standard stream, with no buffer.

use std::ffi::c_short;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::path::Path;

use crate::heap;
use crate::system::{self, Failed};

const STANDARD_NAMES: [&str; 3] = ["standard input", "standard output", "standard error"];

/// Why output did not reach its file.
pub enum Loss {
    /// The reader of a pipe has gone, which ends the program with no message.
    ClosedPipe,
    /// The system failed, as the message says.
    Failure(String),
}

pub struct Descriptor {
    file: ManuallyDrop<File>,
    /// A standard stream has no path, and is never closed, since error messages need it.
    quoted_path: Option<String>,
}

/// Fills the number of each standard stream that the process was started without, which the next
/// file to be opened would otherwise take. Reading or writing the filler fails as it would have.
pub fn reserve_standard_descriptors() {
    for number in libc::STDIN_FILENO..=libc::STDERR_FILENO {
        // SAFETY: the path is a C string. `open` takes the lowest free number, which is this one.
        unsafe {
            if libc::fcntl(number, libc::F_GETFD) < 0 {
                libc::open(c"/".as_ptr(), libc::O_PATH | libc::O_CLOEXEC);
            }
        }
    }
}

impl Descriptor {
    pub fn standard(number: RawFd) -> Descriptor {
        // SAFETY: it is never closed, and using a stream that the process lacks only fails.
        let file = unsafe { File::from_raw_fd(number) };
        Descriptor { file: ManuallyDrop::new(file), quoted_path: None }
    }

    pub fn open(path: &Path) -> Result<Descriptor, Failed> {
        let opened = system::unambiguous(path).and_then(File::open);
        let opened = opened.and_then(|file| match file.metadata()?.is_dir() {
            true => Err(io::Error::from_raw_os_error(libc::EISDIR)),
            false => Ok(file),
        });
        Descriptor::new(opened, path)
    }

    pub fn create(path: &Path) -> Result<Descriptor, Failed> {
        Descriptor::new(system::unambiguous(path).and_then(File::create), path)
    }

    pub fn open_with(path: &Path, options: &OpenOptions) -> Result<Descriptor, Failed> {
        Descriptor::new(system::unambiguous(path).and_then(|path| options.open(path)), path)
    }

    /// Gives another descriptor of a file that has a name, which shares this one's position.
    pub fn duplicate(&self) -> Result<Descriptor, Failed> {
        let name = self.name();
        Descriptor::new(self.file.try_clone(), Path::new(&name[1..name.len() - 1]))
    }

    /// Gives the new position, unless the file has none such.
    pub fn seek(&self, to: SeekFrom) -> Option<usize> {
        (&*self.file).seek(to).ok().map(|position| position as usize)
    }

    fn new(opened: io::Result<File>, path: &Path) -> Result<Descriptor, Failed> {
        let quoted_path = format!("\"{}\"", path.display());
        let file = opened.map_err(|error| {
            if matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE)) {
                // A collection closes the unreachable ports before the library tries again.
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

    /// Waits up to `milliseconds`, and tells whether a read would then return at once.
    pub fn is_ready_within(&self, milliseconds: usize) -> bool {
        self.poll(libc::POLLIN, milliseconds.try_into().unwrap_or(i32::MAX))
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

    /// Appends at most `most` bytes to `bytes`, and tells how many. It reads into spare capacity,
    /// since clearing room that a pipe will not fill would take longer than the read.
    pub fn read(&self, bytes: &mut Vec<u8>, most: usize) -> Result<usize, Failed> {
        bytes.reserve(most);
        let room = bytes.spare_capacity_mut().as_mut_ptr();
        let attempt = |file: &File| {
            // SAFETY: `most` bytes were reserved at `room`.
            let count = unsafe { libc::read(file.as_raw_fd(), room.cast(), most) };
            usize::try_from(count).map_err(|_| io::Error::last_os_error())
        };
        let count = (self.persist(libc::POLLIN, attempt))
            .map_err(|error| system::fail(format_args!("read from {}", self.name()), &error))?;
        // SAFETY: the system has written that many.
        unsafe { bytes.set_len(bytes.len() + count) };
        Ok(count)
    }

    /// Writes all of `bytes` and empties it, even on failure, so that no failure comes twice.
    pub fn drain(&self, bytes: &mut Vec<u8>) -> Result<(), Loss> {
        let written = self.write_all(bytes);
        bytes.clear();
        written.map_err(|error| self.loss("write to", &error))
    }

    /// Some file systems report a failed write only now. They do so whenever a descriptor of the
    /// file is closed, so a standard stream closes a duplicate and stays open.
    pub fn close(mut self) -> Result<(), Loss> {
        // SAFETY: these take no pointers, and a file's descriptor is forgotten below.
        let has_failed = unsafe {
            let is_standard = self.quoted_path.is_none();
            let number = if is_standard { libc::dup(self.number()) } else { self.number() };
            number >= 0 && libc::close(number) < 0
        };
        // Linux has released the descriptor even if a signal interrupted the call.
        let error = (has_failed.then(io::Error::last_os_error))
            .filter(|error| error.kind() != ErrorKind::Interrupted);
        let outcome = error.map_or(Ok(()), |error| Err(self.loss("close", &error)));
        // Without a path, `drop` leaves the number alone.
        self.quoted_path = None;
        outcome
    }

    fn loss(&self, action: &str, error: &io::Error) -> Loss {
        if error.kind() == ErrorKind::BrokenPipe {
            return Loss::ClosedPipe;
        }
        Loss::Failure(system::describe(format_args!("{action} {}", self.name()), error))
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
