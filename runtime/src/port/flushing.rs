//! The flushes that the program does not ask for, and what becomes of output that is lost.

use std::io::Write;
use std::ptr::NonNull;

use super::descriptor::Loss;
use super::output::Output;
use super::{Direction, Port};
use crate::system::{self, Failed};
use crate::{handle, process};

/// The status that a shell reports for a program that a closed pipe has ended.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

global!(fn standard_output() -> Option<NonNull<Output>> = None);
global!(fn is_prepared() -> bool = false);

global! {
    /// The gravest loss of output from a port that was collected or left open.
    fn noted_loss() -> Option<Loss> = None
}

/// Arranges that output survives the end of the program. It must run before a file is written.
pub fn prepare() {
    if std::mem::replace(is_prepared(), true) {
        return;
    }
    // These signals would kill the process, with the output to its other files still in buffers.
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    // After a fatal error the status stays that of the error, which a closed pipe must not hide.
    process::at_exit(|| {
        if let Some(Loss::Failure(message)) = close_all() {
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

/// Flushes standard output in the course of an operation on another port.
pub fn flush_standard_output() -> Result<(), Failed> {
    // SAFETY: it is forgotten when it is dropped, and the caller has borrowed another port.
    standard_output().map_or(Ok(()), |mut output| unsafe { output.as_mut() }.flush())
}

/// Hands a failure to the Scheme code that asked for the output. A closed pipe ends the program.
#[cold]
pub fn raise(loss: Loss) -> Failed {
    match loss {
        Loss::ClosedPipe => exit(CLOSED_PIPE_STATUS),
        Loss::Failure(message) => system::fail_with(message),
    }
}

/// Keeps a loss for the end of the program, where the first failure outranks any closed pipe.
pub fn note(loss: Loss) {
    let noted = noted_loss();
    if !matches!(noted, Some(Loss::Failure(_))) {
        *noted = Some(loss);
    }
}

fn close_all() -> Option<Loss> {
    handle::for_each(|port: &mut Port| {
        if let Direction::Output(output) = &mut port.direction {
            output.close_unattended();
        }
    });
    noted_loss().take()
}

/// Closes every output port and ends the program, with `status` only if no output was lost.
pub fn exit(status: i32) -> ! {
    match close_all() {
        None => process::exit(status),
        Some(Loss::ClosedPipe) => process::exit(CLOSED_PIPE_STATUS),
        Some(Loss::Failure(message)) => process::fail(format_args!("{message}")),
    }
}
