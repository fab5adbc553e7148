//! Lists the built-in libraries as a Rust expression.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use crate::{Result, WORKSPACE, watch};

const FOLDER: &str = "runtime/lib";

/// Writes a slice of each file's path within the folder and its text.
pub fn list(listing: &Path) -> Result<()> {
    watch(FOLDER);
    let folder = Path::new(WORKSPACE).join(FOLDER);
    let mut entries = String::new();
    for entry in WalkDir::new(&folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "sld" || extension == "scm") {
            entries += &format!(
                "({:?}, {:?}),\n",
                path.strip_prefix(&folder)?,
                fs::read_to_string(&path)?
            );
        }
    }
    Ok(fs::write(listing, format!("&[{entries}]"))?)
}
