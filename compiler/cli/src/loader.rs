//! Gives the expander its files.

use std::path::Path;
use std::{fs, io};

/// The file system, and the libraries that were embedded when the compiler was built.
pub struct Files;

impl schemec_syntax::Loader for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        include!(concat!(env!("OUT_DIR"), "/libraries.rs"))
    }
}
