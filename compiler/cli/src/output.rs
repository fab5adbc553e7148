//! Writes results and messages. A file is replaced whole or not at all.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::failure::{Context, Failure, Result};
use crate::memory::require_headroom;
use crate::signals::deferring_signals;

/// Where a result goes.
pub enum Destination {
    StandardOutput,
    File(PathBuf),
}

impl Destination {
    /// Standard output without a `path`. It refuses each of `sources`, by whatever name.
    pub fn new(path: Option<PathBuf>, sources: &[PathBuf]) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::StandardOutput) };
        let identity = |path: &Path| fs::metadata(path).map(|file| (file.dev(), file.ino())).ok();
        let file = identity(&path).filter(|_| path.is_file());
        match sources.iter().find(|source| file.is_some() && identity(source) == file) {
            Some(source) => Err(Failure::Usage(format!(
                "the output would overwrite the source file {}; name another with -o",
                source.display()
            ))),
            None => Ok(Self::File(path)),
        }
    }

    pub fn takes_color(&self) -> bool {
        matches!(self, Self::StandardOutput) && takes_color(&io::stdout())
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_with_mode(bytes.as_ref(), 0o666)
    }

    pub fn write_executable(&self, bytes: &[u8]) -> Result<()> {
        self.write_with_mode(bytes, 0o777)
    }

    fn write_with_mode(&self, bytes: &[u8], mode: u32) -> Result<()> {
        match self {
            Self::File(path) => {
                replace(path, bytes, mode).or_cannot(format_args!("write {}", path.display()))
            }
            Self::StandardOutput => {
                let mut stdout = io::stdout().lock();
                match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
                    Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
                    result => result.or_cannot("write to standard output"),
                }
            }
        }
    }
}

fn replace(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    // A device or a pipe is written to, never replaced.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path).canonicalize()?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".schemec").permissions(Permissions::from_mode(mode));
    require_headroom();
    deferring_signals(|| {
        let mut draft = builder.tempfile_in(folder)?;
        draft.as_file_mut().write_all(bytes)?;
        Ok(draft.persist(path).map(drop)?)
    })
}

pub fn takes_color(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error.
pub fn tell(message: &str) {
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(message.as_bytes());
}
