//! The flushes that the program does not ask for, and what becomes of output that is lost.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::rc::{Rc, Weak};

use super::descriptor::Loss;
use super::output::Output;
use crate::process;
use crate::system::{self, Failed};

/// The status that a shell reports for a program that a closed pipe has ended.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

global!(static STANDARD_OUTPUT: RefCell<Weak<Output>> = RefCell::new(Weak::new()));

global! {
    /// The ports that write to files, oldest first. Some of them may have been collected.
    static FILE_PORTS: RefCell<Vec<Weak<Output>>> = RefCell::new(Vec::new())
}

global! {
    /// The gravest loss of output from a port that was collected or left open.
    static NOTED_LOSS: Cell<Option<Loss>> = Cell::new(None)
}

/// Arranges that what `port` writes to its file survives the end of the program.
pub fn register(port: &Rc<Output>, is_standard_output: bool) {
    if FILE_PORTS.borrow().is_empty() {
        prepare();
    }
    if is_standard_output {
        STANDARD_OUTPUT.replace(Rc::downgrade(port));
    }
    // Allocating may end the program, which needs the list. So a full list is replaced, not grown.
    let roomier = with_room(&FILE_PORTS.borrow());
    if let Some(roomier) = roomier {
        FILE_PORTS.replace(roomier);
    }
    FILE_PORTS.borrow_mut().push(Rc::downgrade(port));
}

/// Copies the ports that are still alive, with room for as many more, if `ports` is full.
fn with_room(ports: &Vec<Weak<Output>>) -> Option<Vec<Weak<Output>>> {
    (ports.len() == ports.capacity()).then(|| {
        let alive = ports.iter().filter(|port| port.strong_count() > 0);
        let mut copy = Vec::with_capacity(2 * alive.clone().count() + 1);
        copy.extend(alive.cloned());
        copy
    })
}

fn prepare() {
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

pub fn standard_output() -> Option<Rc<Output>> {
    STANDARD_OUTPUT.borrow().upgrade()
}

/// Flushes standard output in the course of an operation on another port.
pub fn flush_standard_output() -> Result<(), Failed> {
    standard_output().map_or(Ok(()), |port| port.flush())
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
    let failure = NOTED_LOSS.take().filter(|noted| matches!(noted, Loss::Failure(_)));
    NOTED_LOSS.set(failure.or(Some(loss)));
}

fn close_all() -> Option<Loss> {
    if let Ok(ports) = FILE_PORTS.try_borrow() {
        ports.iter().filter_map(Weak::upgrade).for_each(|port| port.close_unattended());
    }
    NOTED_LOSS.take()
}

/// Closes every output port and ends the program, with `status` only if no output was lost.
pub fn exit(status: i32) -> ! {
    match close_all() {
        None => process::exit(status),
        Some(Loss::ClosedPipe) => process::exit(CLOSED_PIPE_STATUS),
        Some(Loss::Failure(message)) => process::fail(format_args!("{message}")),
    }
}
