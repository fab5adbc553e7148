//! Puts off the signals that stop a command, so that its temporary files are removed first.

#![allow(unsafe_code)]

use std::sync::atomic::{AtomicI32, Ordering};

use libc::{SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};

const STOPPING: [c_int; 3] = [SIGHUP, SIGINT, SIGTERM];

/// The signal that came, or zero.
static PENDING: AtomicI32 = AtomicI32::new(0);

extern "C" fn remember(signal: c_int) {
    PENDING.store(signal, Ordering::Relaxed);
}

/// A signal that comes during `work` takes effect after it. Child processes get theirs at once.
pub fn deferring_signals<T>(work: impl FnOnce() -> T) -> T {
    let handlers = STOPPING.map(|signal| {
        let handler = set_handler(signal, remember as extern "C" fn(c_int) as sighandler_t);
        // What this process ignores, its children must too.
        if handler == SIG_IGN {
            set_handler(signal, SIG_IGN);
        }
        (signal, handler)
    });
    let result = work();
    for (signal, handler) in handlers {
        set_handler(signal, handler);
    }
    if let signal @ 1.. = PENDING.swap(0, Ordering::Relaxed) {
        // SAFETY: it takes no pointers.
        unsafe { libc::raise(signal) };
    }
    result
}

/// Returns the one before.
fn set_handler(signal: c_int, handler: sighandler_t) -> sighandler_t {
    // SAFETY: `handler` is one that the process had, or `remember`, which only stores an atomic.
    unsafe { libc::signal(signal, handler) }
}
