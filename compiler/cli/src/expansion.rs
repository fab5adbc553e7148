//! Expands a program. One that uses a procedural macro is expanded again from its start, by the
//! host, so that no form has to cross between processes while a macro runs.

use std::env;
use std::io::stderr;
use std::os::fd::AsRawFd;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{ExitStatus, Stdio};

use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::wire::{self, Expanded, Progress, Request, Task};
use schemec_syntax::{Expansion, Options};

use crate::failure::{Context, Result};
use crate::host::{Host, memory_file};
use crate::loader::Files;

/// The variables that limit the memory of macros, and the least that each allows, in MiB. A smaller
/// setting is meant for the program that is being built.
const MEMORY_LIMITS: [(&str, u64); 2] =
    [("SCHEMEC_HEAP_LIMIT", 1024), ("SCHEMEC_STACK_LIMIT", 1024)];

pub fn expand(path: &Path, options: Options, macro_seconds: u32) -> Result<(Expansion, Sources)> {
    let mut sources = Sources::default();
    let mut expansion = schemec_syntax::expand_program(path, &options, &Files, &mut sources);
    if !expansion.needs_evaluator {
        return Ok((expansion, sources));
    }
    let progress = memory_file().or_cannot("make a file for the evaluator")?;
    let (_, program) = sources.files().next().expect("the program was read");
    let task = Task::Expand {
        path: path.into(),
        text: program.text.clone(),
        seconds: macro_seconds,
        progress: progress.as_raw_fd(),
    };
    let mut host =
        Host::start(&Request { options, task }, Some(progress.as_raw_fd()), |command| {
            // Standard output may be where the compiler's own output goes.
            command.stdin(Stdio::null()).stdout(stderr());
            command.env_remove("SCHEMEC_GC_STRESS").env_remove("SCHEMEC_GC_STATS");
            for (variable, least) in MEMORY_LIMITS {
                command
                    .env(variable, format!("{}M", least.max(mebibytes_in(variable).unwrap_or(0))));
            }
        })?;
    let answer = wire::receive(&host.channel);
    let status = host.process.wait().or_cannot("wait for the evaluator")?;
    if let Ok(Expanded { expansion, files }) = answer {
        let mut sources = Sources::default();
        files.into_iter().for_each(|(name, text, built_in)| _ = sources.add(name, text, built_in));
        return Ok((expansion, sources));
    }
    expansion.diagnostics =
        vec![stopped(wire::receive(&progress).ok(), status, macro_seconds, &mut sources)];
    expansion.unused.clear();
    Ok((expansion, sources))
}

fn mebibytes_in(variable: &str) -> Option<u64> {
    let size = env::var(variable).ok()?.to_ascii_uppercase();
    let (digits, unit) =
        size.split_at(size.find(|c: char| !c.is_ascii_digit()).unwrap_or(size.len()));
    let shift = 10 * unit.chars().next().map_or(Some(0), |unit| "BKMGT".find(unit))?;
    Some(digits.parse::<u64>().ok()?.checked_mul(1 << shift)? >> 20)
}

/// The error for a host that ended without an answer.
fn stopped(
    progress: Option<Progress>,
    status: ExitStatus,
    seconds: u32,
    sources: &mut Sources,
) -> Diagnostic {
    let name = progress.as_ref().and_then(|progress| progress.name.as_ref());
    let subject = name.map_or("this transformer".into(), |name| format!("the macro `{name}`"));
    let span = progress.and_then(|progress| span_of(progress, sources));
    if status.signal() == Some(libc::SIGPROF) {
        Diagnostic::error(
            span,
            format!("{subject} was stopped, since macros have run for {seconds} seconds"),
        )
        .with_note("it may loop without end; --macro-seconds raises the limit")
    } else if status.code() == Some(schemec_abi::ERROR_STATUS) {
        Diagnostic::error(span, format!("{subject} was stopped, for the reason above"))
    } else {
        Diagnostic::error(span, format!("{subject} ended the evaluator, with {status}"))
    }
}

fn span_of(
    Progress { file, range: [start, end], .. }: Progress,
    sources: &mut Sources,
) -> Option<Span> {
    let known = sources.files().find(|(_, it)| it.name == file).map(|(id, _)| id);
    let file = match known {
        Some(id) => id,
        None => sources.add_bytes(file.clone(), &std::fs::read(file).ok()?),
    };
    sources.file(file).text.get(start as usize..end as usize).map(|_| Span { file, start, end })
}
