//! Runs a process within limits, and compares what two of them did.

use std::fmt;
use std::fs::{self, File};
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

/// The signals for passing the limits on processor time and on the size of a file.
const LIMIT_SIGNALS: [i32; 2] = [24, 25];

/// The limit on a file, in blocks of 512 bytes. It must hold an executable.
const FILE_BLOCKS: u32 = 100_000;

const HEAP_LIMIT: &str = "256M";

/// What the runtime prints when it finds that it, or the compiler, is at fault.
const CONFESSIONS: [&str; 3] =
    ["the compiler was wrong", "the heap is corrupt", "a fault in the runtime"];

const EVIDENCE_LINES: usize = 12;
const EVIDENCE_CHARS: usize = 300;

pub struct Runner<'a> {
    pub folder: &'a Path,
    pub seconds: u32,
    pub stress: u32,
}

pub struct Outcome {
    status: ExitStatus,
    output: String,
    errors: String,
}

/// Its kind, and the evidence.
pub type Objection = (&'static str, String);

impl Runner<'_> {
    pub fn run(&self, program: &Path, arguments: &[&str]) -> io::Result<Outcome> {
        let [output, errors] = ["output", "errors"].map(|name| self.folder.join(name));
        let limits = format!("ulimit -c 0; ulimit -f {FILE_BLOCKS}; ulimit -S -t {}", self.seconds);
        let status = Command::new("sh")
            .args(["-c", &format!("{limits}; exec \"$0\" \"$@\"")])
            .arg(program)
            .args(arguments)
            .current_dir(self.folder)
            .env("SCHEMEC_GC_STRESS", self.stress.to_string())
            .env("SCHEMEC_HEAP_LIMIT", HEAP_LIMIT)
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::null())
            .stdout(File::create(&output)?)
            .stderr(File::create(&errors)?)
            .status()?;
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Outcome { status, output: read(output)?, errors: read(errors)? })
    }
}

impl Outcome {
    pub fn succeeded(&self) -> bool {
        self.status.success()
    }

    pub fn ran_out(&self) -> bool {
        self.status.signal().is_some_and(|signal| LIMIT_SIGNALS.contains(&signal))
            || self.errors.starts_with("error: out of heap")
    }

    /// The start of its complaint, without the numbers, which change as a program shrinks.
    pub fn gist(&self) -> String {
        let complaint =
            self.errors.lines().find(|line| line.contains("error") || line.contains("panic"));
        let words = complaint.unwrap_or_default().chars().filter(|c| !c.is_ascii_digit());
        format!("{}, {}", self.status, words.take(60).collect::<String>())
    }

    pub fn crash(&self) -> Option<Objection> {
        let confession = CONFESSIONS.into_iter().find(|text| self.errors.contains(text));
        confession.or(self.status.signal().map(|_| "a signal")).map(|kind| (kind, self.to_string()))
    }

    pub fn difference(&self, found: &Outcome) -> Option<Objection> {
        let compare = |kind, expected: &str, found: &str| {
            let common = expected.lines().zip(found.lines()).take_while(|(a, b)| a == b).count();
            let line = |text: &str| cut(text.lines().nth(common).unwrap_or("(the end)"));
            let evidence = format!(
                "line {}: -O0 has {}\nbut this has {}",
                common + 1,
                line(expected),
                line(found)
            );
            (expected != found).then_some((kind, evidence))
        };
        compare("the output differs", &self.output, &found.output)
            .or_else(|| {
                compare("the status differs", &self.status.to_string(), &found.status.to_string())
            })
            .or_else(|| compare("the error differs", &self.errors, &found.errors))
    }

    /// Without what R7RS leaves open: the words of errors, which are on lines that start with a
    /// semicolon, and the notation of flonums.
    pub fn portable(&self) -> Outcome {
        let lines = self.output.lines().filter(|line| !line.starts_with(';'));
        let output = lines.flat_map(|line| {
            line.split_inclusive([' ', ')', '(']).map(canonical).chain(["\n".into()])
        });
        Outcome { status: self.status, output: output.collect(), errors: String::new() }
    }
}

/// Chez ends a subnormal number with a bar and its precision.
fn canonical(token: &str) -> String {
    let word = token.trim_end_matches([' ', ')']);
    match word.split('|').next().filter(|word| word.contains(['.', 'e'])).map(str::parse::<f64>) {
        Some(Ok(x)) => format!("{x:?}{}", &token[word.len()..]),
        _ => token.to_owned(),
    }
}

fn cut(line: &str) -> String {
    line.chars().take(EVIDENCE_CHARS).collect()
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines = self.errors.lines().rev().take(EVIDENCE_LINES).collect::<Vec<_>>();
        lines.into_iter().rev().try_for_each(|line| writeln!(out, "{}", cut(line)))?;
        write!(out, "{}", self.status)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(script: &str) -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        let runner = Runner { folder: folder.path(), seconds: 1, stress: 0 };
        runner.run(Path::new("sh"), &["-c", script]).unwrap()
    }

    fn kind(expected: &Outcome, found: &Outcome) -> Option<&'static str> {
        found.crash().or(expected.difference(found)).map(|(kind, _)| kind)
    }

    #[test]
    fn each_kind_of_difference_is_seen() {
        let expected = outcome("echo 1");
        for (script, wanted) in [
            ("echo 1", None),
            ("echo 1; echo 2", Some("the output differs")),
            ("echo 1; exit 70", Some("the status differs")),
            ("echo 1; echo no >&2", Some("the error differs")),
            ("echo 1; kill -SEGV $$", Some("a signal")),
        ] {
            assert_eq!(kind(&expected, &outcome(script)), wanted, "{script}");
        }
    }

    #[test]
    fn portable_output_keeps_only_values() {
        let expected = outcome("echo '(1e21 -0.0 5e-324)'").portable();
        let same = outcome("echo '; words'; echo '(1.0e21 -0.0 5e-324|1)'").portable();
        assert_eq!(kind(&expected, &same), None);
        let other = outcome("echo '(1e21 0.0 5e-324)'").portable();
        assert_eq!(kind(&expected, &other), Some("the output differs"));
    }
}
