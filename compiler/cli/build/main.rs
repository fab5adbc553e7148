//! Prepares what `schemec` carries inside it: the built-in libraries and the runtime.

mod libraries;
mod runtime;

use std::error::Error;
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let crate_folder = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?);
    let workspace = crate_folder.ancestors().nth(2).ok_or("the workspace is missing")?;
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    libraries::list(&workspace.join("runtime/lib"), &out.join("libraries.rs"))?;
    runtime::build(workspace, &out)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
