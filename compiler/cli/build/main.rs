//! Prepares what `schemec` carries inside it: the built-in libraries, the runtime and the host.

mod host;
mod libraries;
mod runtime;

use std::error::Error;
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The workspace, from this crate's folder, in which the script runs. Cargo keeps what the script
/// prints and writes, so an absolute path would still name the old place once a checkout is copied.
const WORKSPACE: &str = "../..";

fn main() -> Result<()> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let libraries = libraries::list(&out.join("libraries.rs"))?;
    runtime::build(&out)?;
    host::build(&out, &libraries)
}

/// `path` is relative to the workspace.
fn watch(path: impl AsRef<Path>) {
    println!("cargo::rerun-if-changed={}", Path::new(WORKSPACE).join(path).display());
}
