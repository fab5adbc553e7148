//! Runs counting builds, whose output goes to standard error.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{ChildStdin, Stdio};

use schemec_abi::WORD;
use schemec_abi::call::COUNTS_FILE_VARIABLE;
use schemec_ir::Program;
use schemec_report::Run;

use crate::failure::{Context, Failure, Result};
use crate::output::tell;
use crate::pipeline::Pipeline;

pub struct CountingRuns<'a> {
    arguments: &'a [OsString],
    input: Input,
}

/// What the next run reads.
enum Input {
    Own,
    /// This process's, of which a copy is kept in the file.
    Recording(File),
    Replaying(File),
}

impl<'a> CountingRuns<'a> {
    /// If there are `two`, the second reads what the first did.
    pub fn new(arguments: &'a [OsString], two: bool) -> Result<Self> {
        let input = if two { Input::Recording(scratch_file()?) } else { Input::Own };
        Ok(Self { arguments, input })
    }

    pub fn count(&mut self, pipeline: &Pipeline, program: &Program) -> Result<Run> {
        let object = pipeline.generate(program, true)?;
        let (_executable, mut command) = pipeline.prepare_run(&object)?;
        let mut counts_file = scratch_file()?;
        command.args(self.arguments).stdout(io::stderr());
        command.env(COUNTS_FILE_VARIABLE, path_of(&counts_file));
        let status = self.run(&mut command).or_cannot("run the program")?;

        let mut bytes = Vec::new();
        counts_file.read_to_end(&mut bytes).or_cannot("read the counts")?;
        if bytes.len() != object.counters.len() * WORD {
            return Err(Failure::Message(format!("the program left no counts ({status})")));
        }
        if !status.success() {
            tell(&format!("warning: the counts are of a run that failed ({status})\n"));
        }
        let counts = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
        Ok(Run { counts: object.counters.into_iter().zip(counts).collect(), status })
    }

    fn run(&mut self, command: &mut std::process::Command) -> io::Result<std::process::ExitStatus> {
        match std::mem::replace(&mut self.input, Input::Own) {
            Input::Own => command.status(),
            Input::Replaying(file) => command.stdin(file).status(),
            Input::Recording(file) => {
                self.input = Input::Replaying(File::open(path_of(&file))?);
                crate::memory::require_headroom();
                let mut child = command.stdin(Stdio::piped()).spawn()?;
                let pipe = child.stdin.take().expect("it was asked for");
                // It is not waited for, since the input may never end.
                std::thread::spawn(move || forward_input(file, pipe));
                child.wait()
            }
        }
    }
}

fn forward_input(mut copy: File, mut pipe: ChildStdin) -> io::Result<()> {
    let mut buffer = [0; 4096];
    while let length @ 1.. = io::stdin().read(&mut buffer)? {
        copy.write_all(&buffer[..length])?;
        pipe.write_all(&buffer[..length])?;
    }
    Ok(())
}

/// It has no name, so nothing is left behind however `schemec` ends.
pub fn scratch_file() -> Result<File> {
    tempfile::tempfile().or_cannot("make a temporary file")
}

pub fn path_of(file: &File) -> String {
    format!("/proc/{}/fd/{}", std::process::id(), std::os::fd::AsRawFd::as_raw_fd(file))
}
