//! Uses `schemec` as people and scripts do.

mod analyzing;
mod boxing;
mod building;
mod checking;
mod counting;
mod debugging;
mod dumping;
mod growth;
mod guide;
mod libraries;
mod macros;
mod memory;
mod passes;
mod records;
mod repl;
mod reporting;
mod running;
mod sizes;
mod streams;
mod usage;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const SCHEMEC: &str = env!("CARGO_BIN_EXE_schemec");
const HELLO: &str = "(import (scheme base))\n(write-string \"hello\\n\")\n";

/// A folder to work in, with a `tmp` of its own.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.path("tmp")).unwrap();
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every file in it, in order.
    fn listing(&self) -> Vec<String> {
        let entries = walkdir::WalkDir::new(&self.0).min_depth(1).sort_by_file_name().into_iter();
        let paths = entries.map(|entry| entry.unwrap().into_path());
        paths.map(|path| path.strip_prefix(&self.0).unwrap().display().to_string()).collect()
    }

    /// Runs a shell command, in which `schemec` is the compiler under test.
    fn shell(&self, line: &str) -> Ran {
        let compilers = PathBuf::from(SCHEMEC).with_file_name("");
        let path = format!("{}:{}", compilers.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(&self.0).env("PATH", path);
        let Output { status, stdout, stderr } =
            shell.env("TMPDIR", self.path("tmp")).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { line: line.into(), status: status.code(), stdout, stderr }
    }

    /// The standard output of a command that succeeds.
    #[track_caller]
    fn output(&self, line: &str) -> String {
        self.shell(line).ends(0, "").stdout
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.output(line)).unwrap()
    }
}

/// The one entry of a report's `list` that is for `code`, and of that kind if it is a check.
#[track_caller]
fn site<'a>(report: &'a Value, list: &str, code: &str) -> &'a Value {
    let (list, kind) = list.split_once(':').map_or((list, None), |(list, kind)| (list, Some(kind)));
    let sites = report[list].as_array().unwrap().iter();
    let of_kind = sites.filter(|site| kind.is_none_or(|kind| site["kind"] == kind));
    let found: Vec<_> =
        of_kind.filter(|site| site["code"].as_str().unwrap().starts_with(code)).collect();
    assert_eq!(found.len(), 1, "{code} in {:#}", report[list]);
    found[0]
}

struct Ran {
    line: String,
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Ran {
    /// Asserts its status, and that `message` is part of its standard error.
    #[track_caller]
    fn ends(self, status: i32, message: &str) -> Self {
        let Self { line, stderr, .. } = &self;
        assert_eq!(self.status, Some(status), "{line}\n{stderr}");
        assert!(stderr.contains(message), "{line} did not say {message:?}:\n{stderr}");
        self
    }
}
