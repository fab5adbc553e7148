//! Puts off the signals that stop a command, so that its temporary files are removed first.

use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use libc::c_int;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Whether a signal takes effect as soon as it comes.
static STOPS_AT_ONCE: AtomicBool = AtomicBool::new(true);

/// The number of the signal that came, or zero.
static PENDING: AtomicUsize = AtomicUsize::new(0);

/// A signal that comes during `work` takes effect after it. Child processes get theirs at once.
pub fn deferring_signals<T>(work: impl FnOnce() -> T) -> T {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(install_handlers);
    STOPS_AT_ONCE.store(false, SeqCst);
    let result = work();
    STOPS_AT_ONCE.store(true, SeqCst);
    if let signal @ 1.. = PENDING.load(SeqCst) {
        low_level::emulate_default_handler(signal as c_int).expect("it is a standard signal");
    }
    result
}

fn install_handlers() {
    // A signal that this process ignores gets no handler, so that its children ignore it too.
    for signal in [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
        flag::register_usize(signal, &PENDING, signal as usize)
            .and_then(|_| flag::register_conditional_default(signal, &STOPS_AT_ONCE))
            .expect("the signal can be caught");
    }
}

#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid action, and with no new one `sigaction` only writes the current one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}
