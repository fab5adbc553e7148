//! Joins a program's object with the runtime, through the system's C compiler.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Seek};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use schemec_codegen::Triple;

use crate::failure::{Context, Failure, Result};
use crate::memory::{Limit, require_headroom};
use crate::signals::deferring_signals;

const HOST_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// The runtime without `BULKY_ENTRIES`, which takes less time to write out and link.
const LEAN_HOST_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/lean_runtime.o"));
const BULKY_ENTRIES: &[&str] = include!(concat!(env!("OUT_DIR"), "/bulky_entries.rs"));

/// A linked program. Its file has no name, so nothing is left behind however `schemec` ends.
pub struct Executable(File);

impl Executable {
    /// A name for it that holds in this process and in a child that is about to execute it.
    pub fn path(&self) -> PathBuf {
        format!("/proc/self/fd/{}", self.0.as_raw_fd()).into()
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.read_to_end(&mut bytes).or_cannot("read the executable")?;
        Ok(bytes)
    }
}

pub fn link(object: &[u8], target: &Triple, statically: bool) -> Result<Executable> {
    // The linker's messages may be long, so they are read only once its folder is gone.
    let mut messages = tempfile::tempfile().or_cannot("make a temporary file")?;
    require_headroom();
    let driver =
        match deferring_signals(|| link_in_new_folder(object, target, statically, &messages))? {
            Outcome::Linked(executable) => return Ok(executable),
            Outcome::Failed { driver } => driver,
        };
    let mut complaint = Vec::new();
    let read = messages.rewind().and_then(|()| messages.read_to_end(&mut complaint));
    read.or_cannot("read the linker's messages")?;
    let complaint = String::from_utf8_lossy(&complaint);
    let cause = Limit::current().map_or_else(String::new, |limit| {
        format!(", perhaps since it ran out of memory ({limit})")
    });
    Err(Failure::Message(format!("`{driver}` failed to link{cause}:\n{}", complaint.trim())))
}

enum Outcome {
    Linked(Executable),
    Failed { driver: String },
}

fn link_in_new_folder(
    object: &[u8],
    target: &Triple,
    statically: bool,
    messages: &File,
) -> Result<Outcome> {
    let folder = tempfile::tempdir().or_cannot("make a temporary folder")?;
    // Fixed, relative names keep the folder's own out of the executable.
    let place = |name: &str, bytes| -> Result<PathBuf> {
        fs::write(folder.path().join(name), bytes).or_cannot("write a temporary file")?;
        Ok(PathBuf::from(name))
    };
    let (driver, packages, runtime) = if *target == Triple::host() {
        ("cc".to_owned(), "gcc".to_owned(), place("runtime.o", host_runtime_for(object))?)
    } else {
        let prefix = format!("{}-linux-gnu", target.architecture);
        let package = format!("gcc-{}", prefix.replace('_', "-"));
        (format!("{prefix}-gcc"), package, cross_runtime(target)?)
    };

    let mut command = Command::new(&driver);
    command.current_dir(folder.path()).arg(place("program.o", object)?).arg(runtime);
    command.args(["-o", "program", "-Wl,--gc-sections,--as-needed,--discard-locals"]);
    command.args(["-static-libgcc", "-lm"]);
    command.arg(if statically { "-static" } else { "-pie" });
    // It takes half the time of the default linker.
    if *target == Triple::host() && is_installed("ld.gold") {
        command.arg("-fuse-ld=gold");
    }
    // If the driver dies, its own temporary files go with the folder.
    command.env("TMPDIR", ".").stdin(Stdio::null()).stdout(Stdio::null());
    command.stderr(messages.try_clone().or_cannot("make a temporary file")?);
    let status = match command.status() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(Failure::Message(format!(
                "cannot link, since `{driver}` is not on the PATH; install it (on Debian, \
                 `apt install {packages}`), or stop short of linking with --emit obj"
            )));
        }
        result => result.or_cannot(format_args!("run `{driver}`"))?,
    };
    if !status.success() {
        return Ok(Outcome::Failed { driver });
    }
    let file = File::open(folder.path().join("program")).or_cannot("open the executable")?;
    Ok(Outcome::Linked(Executable(file)))
}

/// An object holds the name of each function that it calls. The same bytes elsewhere only cost time.
fn host_runtime_for(object: &[u8]) -> &'static [u8] {
    let names = |entry: &&str| memchr::memmem::find(object, entry.as_bytes()).is_some();
    if BULKY_ENTRIES.iter().any(names) { HOST_RUNTIME } else { LEAN_HOST_RUNTIME }
}

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

/// Looks where a release archive keeps it, then where a checkout does.
fn cross_runtime(target: &Triple) -> Result<PathBuf> {
    let compiler = std::env::current_exe().or_cannot("find where schemec is installed")?;
    let prefix = compiler.ancestors().nth(2).unwrap_or(Path::new("/"));
    let [installed, checkout] = ["lib/schemec", "runtimes"]
        .map(|folder| prefix.join(folder).join(target.to_string()).join("libschemec_runtime.a"));
    [&installed, &checkout].into_iter().find(|path| path.is_file()).cloned().ok_or_else(|| {
        Failure::Message(format!(
            "there is no runtime for {target} at\n    {}\n    {}\nInstall a release archive, or \
             run `scripts/build-runtime {target}` in a checkout.",
            installed.display(),
            checkout.display()
        ))
    })
}
