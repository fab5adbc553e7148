//! Lets `schemec run` be the interpreter of a `#!` line.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use clap::Parser;

use crate::arguments::Command;

/// As much of a `#!` line as Linux reads.
const LONGEST_LINE: u64 = 256;

/// Puts `--` after a script, since what follows it is its own even if it looks like an option.
pub fn separate_arguments(mut words: Vec<OsString>) -> Vec<OsString> {
    // The program is the last word of the shortest command that is complete.
    let is_program = |&index: &usize| Command::try_parse_from(&words[..=index]).is_ok();
    if words.get(1).is_some_and(|word| word == "run")
        && !words.iter().any(|word| word == "--")
        && let Some(program) = (2..words.len()).find(is_program)
        && is_script(words[program].as_ref())
    {
        words.insert(program + 1, "--".into());
    }
    words
}

fn is_script(path: &Path) -> bool {
    let mut start = Vec::new();
    // Reading anything but a regular file could use up the program's text.
    path.is_file()
        && File::open(path).and_then(|file| file.take(LONGEST_LINE).read_to_end(&mut start)).is_ok()
        && String::from_utf8_lossy(&start)
            .lines()
            .next()
            .is_some_and(|line| line.starts_with("#!") && line.contains("schemec"))
}
