//! The command line, and the end of the process.

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::io::Write;

use schemec_abi::ERROR_STATUS;

use crate::memory::budget;

/// There is at most one exit hook each for ports, statistics, counters and recordings.
const MOST_EXIT_HOOKS: usize = 4;

type ExitHook = Cell<Option<fn()>>;

global!(pub(crate) static RAW_ARGUMENTS: Cell<&'static [*const c_char]> = Cell::new(&[]));
global! {
    static EXIT_HOOKS: [ExitHook; MOST_EXIT_HOOKS] = [const { Cell::new(None) }; MOST_EXIT_HOOKS]
}

/// The command line, starting with the program's name.
pub fn arguments() -> impl DoubleEndedIterator<Item = &'static CStr> {
    // SAFETY: the pointers are `argv`, whose strings end in a zero and are never freed.
    RAW_ARGUMENTS.get().iter().map(|&argument| unsafe { CStr::from_ptr(argument) })
}

/// Has `hook` run once before the process ends, and before any fatal message is printed.
///
/// The hook may run on top of any function that has run out of memory or stack, and that will never
/// return. So it must not count on borrowing anything.
pub fn at_exit(hook: fn()) {
    let vacant = EXIT_HOOKS.iter().find(|slot| slot.get().is_none());
    vacant.expect("there is a slot for each hook").set(Some(hook));
}

/// Runs the hooks that have not started, the latest first. A hook that fails comes back here.
fn run_exit_hooks() {
    EXIT_HOOKS.iter().rev().filter_map(Cell::take).for_each(|hook| hook());
}

pub fn exit(status: i32) -> ! {
    run_exit_hooks();
    // SAFETY: the call takes no pointers, and C's streams are not used.
    unsafe { libc::_exit(status) }
}

/// Flushes the program's output, prints `error: message` and exits with the error status.
#[cold]
pub fn fail(message: std::fmt::Arguments) -> ! {
    budget::close();
    run_exit_hooks();
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(std::io::stderr(), "error: {message}");
    exit(ERROR_STATUS)
}
