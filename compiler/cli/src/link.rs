//! Joins a program's object with the runtime, through the system's C compiler.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::process::Command;

use schemec_codegen::Triple;

use crate::failure::{Context, Failure, Result};
use crate::signals::deferring_signals;

const HOST_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// A linked program. Its file has no name, so nothing is left behind however `schemec` ends.
pub struct Executable(File);

impl Executable {
    /// A name for it that holds in this process and in a child that is about to execute it.
    pub fn path(&self) -> PathBuf {
        format!("/proc/self/fd/{}", self.0.as_raw_fd()).into()
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut self.0, &mut bytes).or_cannot("read the executable")?;
        Ok(bytes)
    }
}

pub fn link(object: &[u8], target: &Triple, statically: bool) -> Result<Executable> {
    deferring_signals(|| link_in_new_folder(object, target, statically))
}

fn link_in_new_folder(object: &[u8], target: &Triple, statically: bool) -> Result<Executable> {
    let folder = tempfile::tempdir().or_cannot("make a temporary folder")?;
    // Fixed, relative names keep the folder's own out of the executable.
    let place = |name: &str, bytes| -> Result<PathBuf> {
        fs::write(folder.path().join(name), bytes).or_cannot("write a temporary file")?;
        Ok(PathBuf::from(name))
    };
    let (driver, packages, runtime) = if *target == Triple::host() {
        ("cc".to_owned(), "gcc".to_owned(), place("runtime.o", HOST_RUNTIME)?)
    } else {
        let prefix = format!("{}-linux-gnu", target.architecture);
        let package = format!("gcc-{}", prefix.replace('_', "-"));
        (format!("{prefix}-gcc"), package, cross_runtime(target)?)
    };

    let mut command = Command::new(&driver);
    command.current_dir(folder.path()).arg(place("program.o", object)?).arg(runtime);
    command.args(["-o", "program", "-Wl,--gc-sections,--as-needed", "-static-libgcc", "-lm"]);
    command.arg(if statically { "-static" } else { "-pie" });
    // It takes half the time of the default linker.
    if *target == Triple::host() && is_installed("ld.gold") {
        command.arg("-fuse-ld=gold");
    }
    let output = match command.output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(Failure::Message(format!(
                "cannot link, since `{driver}` is not on the PATH; install it (on Debian, \
                 `apt install {packages}`), or stop short of linking with --emit obj"
            )));
        }
        result => result.or_cannot(format_args!("run `{driver}`"))?,
    };
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Failure::Message(format!("`{driver}` failed to link:\n{}", complaint.trim())));
    }
    File::open(folder.path().join("program")).map(Executable).or_cannot("open the executable")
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
