//! Starts the host: the evaluator that `schemec` carries, which runs macros and the REPL.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use schemec_syntax::wire::{self, Request};

use crate::failure::{Context, Result};

const EXECUTABLE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/host"));

pub struct Host {
    pub process: Child,
    pub channel: UnixStream,
}

impl Host {
    /// Starts the host on `request`. It inherits `shared` too, and `prepare` may set up its process.
    #[expect(
        unsafe_code,
        reason = "the standard library passes no descriptors but the first three"
    )]
    pub fn start(
        request: &Request,
        shared: Option<RawFd>,
        prepare: impl FnOnce(&mut Command),
    ) -> Result<Self> {
        let mut executable = memory_file().or_cannot("make a file for the evaluator")?;
        executable.write_all(EXECUTABLE).or_cannot("make a file for the evaluator")?;
        let (channel, far_end) = UnixStream::pair().or_cannot("make a socket")?;
        let inherited = [Some(far_end.as_raw_fd()), shared];

        let mut command = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()));
        command.arg0("schemec").arg(far_end.as_raw_fd().to_string());
        prepare(&mut command);
        // SAFETY: `fcntl` takes no pointers, and may be called between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || {
                inherited
                    .into_iter()
                    .flatten()
                    .for_each(|it| _ = libc::fcntl(it, libc::F_SETFD, 0));
                Ok(())
            })
        };
        let process = command.spawn().or_cannot("start the evaluator")?;
        drop(far_end);
        // A host that has already ended shows that by its status.
        let _ = wire::send(&channel, request);
        Ok(Self { process, channel })
    }
}

/// A file with no name, which needs no temporary folder that allows execution.
#[expect(unsafe_code, reason = "the standard library has no such files")]
pub fn memory_file() -> io::Result<File> {
    // SAFETY: the name is a C string, and nothing else owns the new descriptor.
    unsafe {
        match libc::memfd_create(c"schemec".as_ptr(), libc::MFD_CLOEXEC) {
            -1 => Err(io::Error::last_os_error()),
            descriptor => Ok(File::from_raw_fd(descriptor)),
        }
    }
}
