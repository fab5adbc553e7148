//! Lists the built-in libraries as a Rust expression.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use crate::{Result, watch};

/// Writes a slice of each file's path within `folder` and its text.
pub fn list(folder: &Path, listing: &Path) -> Result<()> {
    watch(folder);
    let mut entries = String::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "sld" || extension == "scm") {
            let name = path.strip_prefix(folder)?;
            entries += &format!("({name:?}, include_str!({path:?})),\n");
        }
    }
    Ok(fs::write(listing, format!("&[{entries}]"))?)
}
