//! The primitives of the host: the program inside `schemec` that runs macros and the REPL.
//!
//! Its first argument is the descriptor of a socket, on which it speaks [`wire`] with `schemec`.

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::session::{MacroUse, Session};
use schemec_syntax::source::Span;
use schemec_syntax::wire::{self, Expanded, Input, Progress, Reply, Request, Task};

use super::server::{self, Watcher, ask, ask_with};
use super::{Files, as_environment, decode_manifest, loaded, loaded_form};
use crate::error::Backtrace;
use crate::process;
use crate::value::Value;

/// After this many interrupts that nothing has taken, the host is stuck in a built-in procedure.
const INTERRUPTS_TO_END: u32 = 3;

/// The status of a process that an interrupt has ended.
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTS: AtomicU32 = AtomicU32::new(0);

struct Host {
    channel: UnixStream,
    task: Task,
}

global!(static HOST: OnceCell<Host> = OnceCell::new());

fn host() -> &'static Host {
    HOST.get().expect("a started host")
}

/// With `schemec` gone, there is nobody to tell of a failure.
fn or_exit<T>(outcome: std::io::Result<T>) -> T {
    outcome.unwrap_or_else(|_| process::exit(0))
}

/// Keeps the use of the running macro where `schemec` can read it, should the host be stopped.
struct ProgressFile {
    file: Option<File>,
    last: Cell<Option<Span>>,
}

impl Watcher for ProgressFile {
    fn starts_job(&self, session: &Session, MacroUse { span, name }: MacroUse) {
        if let Some(file) = &self.file
            && session.is_somewhere(span)
            && self.last.replace(Some(span)) != Some(span)
        {
            let (source, name) = (session.sources().file(span.file), name.map(|it| it.to_string()));
            let progress =
                Progress { file: source.name.clone(), range: [span.start, span.end], name };
            // Without the note, a message only lacks its position.
            let _ = file.write_all_at(&wire::framed(&progress), 0);
        }
    }
}

/// Starts the expander as `schemec` asks. Gives false for an expansion, and for the REPL a pair of
/// whether it has a terminal and the list of the files to load.
#[unsafe(no_mangle)]
extern "C" fn schemec_start_host(manifest: Value) -> Value {
    let descriptor = process::arguments().nth(1).and_then(|it| it.to_str().ok()?.parse().ok());
    // SAFETY: `schemec` passes the descriptor for this alone, and the call of `prctl` takes no pointers.
    let channel = unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
        UnixStream::from_raw_fd(descriptor.expect("the descriptor of the channel"))
    };
    let Request { options, task } = or_exit(wire::receive(&channel));
    let (mut known, mut file) = (None, None);
    let answer = match &task {
        Task::Expand { path, text, seconds, progress } => {
            known = Some((PathBuf::from(path), text.clone()));
            // SAFETY: `schemec` passes the descriptor for this alone.
            file = Some(unsafe { File::from_raw_fd(*progress) });
            end_after(*seconds);
            Value::FALSE
        }
        Task::Repl { files, has_terminal, .. } => {
            if *has_terminal {
                count_interrupts();
            }
            let files = files.iter().map(|file| Value::string(&file.to_string_lossy()));
            Value::cons(Value::boolean(*has_terminal), Value::list(Vec::from_iter(files)))
        }
    };
    HOST.get_or_init(|| Host { channel, task });
    let (manifest, watcher) =
        (decode_manifest(manifest), ProgressFile { file, last: Cell::new(None) });
    server::start(options, Files { manifest, known }, manifest, Some(Box::new(watcher)));
    answer
}

/// Has `SIGPROF` end the process after this much processor time.
fn end_after(seconds: u32) {
    let time = |seconds: u32| libc::timeval { tv_sec: seconds.into(), tv_usec: 0 };
    let timer = libc::itimerval { it_interval: time(0), it_value: time(seconds) };
    // SAFETY: the call only reads `timer`.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) };
}

fn count_interrupts() {
    extern "C" fn count(_signal: i32) {
        if INTERRUPTS.fetch_add(1, Ordering::Relaxed) + 1 >= INTERRUPTS_TO_END {
            // SAFETY: the call takes no pointers, and may be made in a handler.
            unsafe { libc::_exit(INTERRUPTED_STATUS) }
        }
    }
    // SAFETY: all zeros is a valid `sigaction`, and the handler touches only an atomic.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = count as *const () as usize;
        action.sa_flags = libc::SA_RESTART | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_interrupt() -> Value {
    Value::boolean(INTERRUPTS.swap(0, Ordering::Relaxed) > 0)
}

/// Sends the expansion and ends the host, unless there is a job to do first.
#[unsafe(no_mangle)]
extern "C" fn schemec_expand_program(cells: Value) -> Value {
    ask_with(Value::FALSE, cells, |session, _, _| {
        let Task::Expand { path, .. } = &host().task else { unreachable!("the task is to expand") };
        let mut expansion = session.expand_program(Path::new(path));
        expansion.program.iter_mut().for_each(wire::drop_unused_data);
        let files = session
            .sources()
            .files()
            .map(|(_, it)| (it.name.clone(), it.text.clone(), it.built_in));
        or_exit(wire::send(&host().channel, &Expanded { expansion, files: files.collect() }));
        process::exit(0)
    })
}

/// Waits for the next text that is typed, and meanwhile completes names from `environment`.
#[unsafe(no_mangle)]
extern "C" fn schemec_next_input(environment: Value) -> Value {
    ask(move |session, _| {
        let mut reply = Reply::Ready;
        loop {
            or_exit(wire::send(&host().channel, &reply));
            match wire::receive(&host().channel) {
                Ok(Input::Evaluate(text)) => {
                    INTERRUPTS.store(0, Ordering::Relaxed);
                    return Value::string(&text);
                }
                Ok(Input::Complete(start)) => {
                    let names = session.names(as_environment(environment)).into_iter();
                    reply = Reply::Names(
                        names
                            .map(|it| it.to_string())
                            .filter(|it| it.starts_with(&start))
                            .collect(),
                    );
                }
                Err(_) => return Value::EOF,
            }
        }
    })
}

fn text_of(string: Value) -> Option<String> {
    string.as_string().map(String::from_iter)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_is_incomplete(text: Value) -> Value {
    Value::boolean(schemec_syntax::read::is_incomplete(text_of(text).expect("a text").as_bytes()))
}

/// A list of the message as the REPL shows it, with its line of source.
fn rendered(session: &Session, error: &Diagnostic) -> Value {
    let takes_color = matches!(host().task, Task::Repl { takes_color: true, .. });
    let error =
        Diagnostic { span: error.span.filter(|&it| session.is_somewhere(it)), ..error.clone() };
    Value::list([Value::string(error.render(session.sources(), takes_color).trim_end())])
}

/// Does as `%read-source`, but takes `text` for the file's unless that is false.
#[unsafe(no_mangle)]
extern "C" fn schemec_read_input(name: Value, text: Value) -> Value {
    ask(move |session, _| {
        let file = session.read_source(&crate::system::path(name), text_of(text).as_deref());
        file.map_or_else(|error| rendered(session, &error), loaded)
    })
}

/// Gives the code of a form of a file, or if `shows` the text of its expansion.
#[unsafe(no_mangle)]
extern "C" fn schemec_expand_input(
    file: Value,
    index: Value,
    shows: Value,
    environment: Value,
    cells: Value,
) -> Value {
    ask_with(environment, cells, move |session, server, objects| {
        let (form, environment) = (loaded_form(file, index), as_environment(environment));
        let outcome = if shows.is_true() {
            session.show_expansion(objects.clone(), form, environment).map(|it| Value::string(&it))
        } else {
            session
                .expand(objects.clone(), form, environment, |code| server.translate(code, objects))
        };
        outcome.unwrap_or_else(|error| rendered(session, &error))
    })
}

/// Lays out a list of positions, innermost first, as an uncaught error does.
#[unsafe(no_mangle)]
extern "C" fn schemec_format_backtrace(positions: Value) -> Value {
    Value::string(&Backtrace::of(positions.list_elements().filter_map(text_of)).to_string())
}
