//! The flushes that the program does not ask for.

use std::io::Write;
use std::ptr::NonNull;

use super::output::Output;
use super::{Direction, Port};
use crate::system::Failed;
use crate::{handle, process};

global!(fn standard_output() -> Option<NonNull<Output>> = None);
global!(fn is_prepared() -> bool = false);

global! {
    /// The first failure to write out a port that was collected or left open.
    fn loss() -> Option<String> = None
}

/// To be called before anything is written to a file.
pub fn prepare() {
    if std::mem::replace(is_prepared(), true) {
        return;
    }
    // These would kill the process, with the output to its other files still in their buffers.
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    process::at_exit(|| {
        if let Some(message) = flush_all() {
            // There is nowhere left to report a failure to write this.
            let _ = writeln!(std::io::stderr(), "error: {message}");
        }
    });
}

/// `output` must stay where it is until it is dropped.
pub fn set_standard_output(output: &mut Output) {
    *standard_output() = Some(output.into());
}

pub fn forget(output: &mut Output) {
    standard_output().take_if(|standard| *standard == output.into());
}

/// For the operations of other ports.
pub fn flush_standard_output() -> Result<(), Failed> {
    // SAFETY: it is forgotten when it is dropped, and the caller has borrowed another port.
    standard_output().map_or(Ok(()), |mut output| unsafe { output.as_mut() }.flush())
}

pub fn note_loss(message: String) {
    loss().get_or_insert(message);
}

/// Gives the message if any output has been lost.
pub fn flush_all() -> Option<String> {
    handle::for_each(|port: &mut Port| {
        if let Direction::Output(output) = &mut port.direction {
            output.salvage();
        }
    });
    loss().take()
}
