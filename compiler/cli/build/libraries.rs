//! Reads the built-in libraries, and lists them as a Rust expression.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use crate::{Result, WORKSPACE, watch};

const FOLDER: &str = "runtime/lib";

/// Gives each file's path within the folder and its text, and writes them as a slice to `listing`.
pub fn list(listing: &Path) -> Result<Vec<(String, String)>> {
    watch(FOLDER);
    let folder = Path::new(WORKSPACE).join(FOLDER);
    let mut files = Vec::new();
    for entry in WalkDir::new(&folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "sld" || extension == "scm") {
            let name = path.strip_prefix(&folder)?.display().to_string();
            files.push((name, fs::read_to_string(&path)?));
        }
    }
    fs::write(listing, format!("&{files:#?}"))?;
    Ok(files)
}
