//! The command line, and the end of the process.

use std::ffi::{CStr, c_char};
use std::io::Write;

use schemec_abi::ERROR_STATUS;

use crate::memory::budget;

global!(pub(crate) fn raw_arguments() -> &'static [*const c_char] = &[]);
global!(fn exit_hooks() -> Vec<fn()> = Vec::new());

/// The command line, starting with the program's name.
pub fn arguments() -> impl DoubleEndedIterator<Item = &'static CStr> {
    // SAFETY: they are `argv`, whose strings end in a zero and are never freed.
    raw_arguments().iter().map(|&argument| unsafe { CStr::from_ptr(argument) })
}

/// Has `hook` run once before the process ends, and before any fatal message is printed.
pub fn at_exit(hook: fn()) {
    exit_hooks().push(hook);
}

fn run_exit_hooks() {
    while let Some(hook) = exit_hooks().pop() {
        hook();
    }
}

pub fn exit(status: i32) -> ! {
    run_exit_hooks();
    // SAFETY: it takes no pointers, and C's streams are not used.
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
