//! `schemec repl`. The host evaluates, and on a terminal this process edits the lines.

use std::cell::RefCell;
use std::io::{IsTerminal, stderr, stdin, stdout};
use std::net::Shutdown;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::sync::Arc;
use std::{env, fs};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};
use schemec_codegen::Triple;
use schemec_syntax::Loads;
use schemec_syntax::wire::{self, Input, Reply, Request, Task};

use crate::arguments::Repl;
use crate::failure::{Context, Failure, Result};
use crate::host::Host;
use crate::output::{takes_color, tell};

const PROMPT: &str = "> ";
const BANNER: &str = concat!("schemec ", env!("CARGO_PKG_VERSION"), ". Type ,help for help.\n");
const MOST_HISTORY: usize = 1000;

/// The statuses of a host that ran out of memory, or that repeated interrupts ended.
const STATUSES_TO_RESTART: [i32; 2] = [schemec_abi::ERROR_STATUS, 130];

pub fn execute(arguments: &Repl) -> Result<()> {
    let has_terminal = stdin().is_terminal() && stdout().is_terminal();
    let files = arguments.files.iter().map(Into::into).collect();
    let request = Request {
        options: arguments.libraries.options(Path::new(""), &Triple::host(), Loads::AtRunTime),
        task: Task::Repl { files, has_terminal, takes_color: takes_color(&stderr()) },
    };
    let mut host = Host::start(&request, None, |_| {})?;
    let status = if has_terminal { converse(host, &request)? } else { wait_for(&mut host)? };
    match status.code().or(status.signal().map(|signal| 128 + signal)) {
        Some(0) | None => Ok(()),
        Some(status) => Err(Failure::Status(status as u8)),
    }
}

fn wait_for(host: &mut Host) -> Result<ExitStatus> {
    // The host leaves when it has nothing more to read, once it has flushed its ports.
    let _ = host.channel.shutdown(Shutdown::Write);
    host.process.wait().or_cannot("wait for the evaluator")
}

fn converse(host: Host, request: &Request) -> Result<ExitStatus> {
    // The terminal sends an interrupt to both processes, and it is meant for the host.
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::default())
        .or_cannot("catch interrupts")?;
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let config = config.max_history_size(MOST_HISTORY).or_cannot("set up the terminal")?.build();
    let mut editor =
        Editor::<Helper, FileHistory>::with_config(config).or_cannot("set up the terminal")?;
    editor.set_helper(Some(Helper(RefCell::new(host))));
    let history = history_file();
    // The REPL works as well without a history that lasts.
    history.iter().for_each(|file| _ = editor.load_history(file));
    tell(BANNER);

    let mut has_prompted = false;
    loop {
        if wire::receive::<Reply>(&host_of(&editor).channel).is_err() {
            let status = wait_for(&mut host_of(&editor))?;
            let has_failed = status.code().is_none_or(|code| STATUSES_TO_RESTART.contains(&code));
            if !has_failed || !std::mem::take(&mut has_prompted) {
                return Ok(status);
            }
            tell("\nThe evaluator has ended, and starts again without what was typed so far.\n");
            *host_of(&editor) = Host::start(request, None, |_| {})?;
            continue;
        }
        has_prompted = true;
        start_line();
        let text = loop {
            match editor.readline(PROMPT) {
                Ok(text) => break text,
                Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {}
                Err(ReadlineError::Eof) => return wait_for(&mut host_of(&editor)),
                Err(error) => return Err(error).or_cannot("read the terminal"),
            }
        };
        history.iter().for_each(|file| _ = editor.append_history(file));
        // If the host has ended, the next turn finds that.
        let _ = wire::send(&host_of(&editor).channel, &Input::Evaluate(text));
    }
}

fn host_of(editor: &Editor<Helper, FileHistory>) -> std::cell::RefMut<'_, Host> {
    editor.helper().expect("the editor has a helper").0.borrow_mut()
}

/// Moves to a new line unless the cursor is at the start of one, so that the prompt erases no output.
/// A line's worth of spaces wraps just then, and so the terminal need not be asked.
#[expect(unsafe_code, reason = "the standard library cannot tell a terminal's width")]
fn start_line() {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the call writes only to `size`.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    if env::var_os("TERM").is_some_and(|kind| kind != "dumb") {
        tell(&format!("{:width$}\r", "", width = size.ws_col.into()));
    }
}

fn history_file() -> Option<PathBuf> {
    let home = || env::home_dir().map(|home| home.join(".local/state"));
    let state = env::var_os("XDG_STATE_HOME")
        .filter(|it| !it.is_empty())
        .map(PathBuf::from)
        .or_else(home)?;
    fs::create_dir_all(state.join("schemec")).ok()?;
    Some(state.join("schemec/history"))
}

struct Helper(RefCell<Host>);

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let word =
            line[..end].rsplit(|c: char| c.is_whitespace() || "()[]'`,@\"".contains(c)).next();
        let (word, channel) = (word.unwrap_or_default(), &self.0.borrow().channel);
        wire::send(channel, &Input::Complete(word.into()))?;
        let mut names = match wire::receive(channel)? {
            Reply::Names(names) if !word.is_empty() => names,
            _ => Vec::new(),
        };
        names.sort_unstable();
        names.dedup();
        Ok((end - word.len(), names))
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_incomplete = schemec_syntax::read::is_incomplete(context.input().as_bytes());
        Ok(if is_incomplete { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::Helper for Helper {}
