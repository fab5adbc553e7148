//! R6RS's ways of opening ports: file options, buffer modes and the standard streams as bytes.

use std::any::Any;
use std::cell::Cell;
use std::fs::OpenOptions;

use super::descriptor::Descriptor;
use super::output::{Output, Relay};
use super::status::{BYTES, IN, OUT, new_port};
use super::transcoding::innermost;
use super::{STANDARD_INPUT, flushing, from_file, open_standard_stream, to_file};
use crate::sequence::index;
use crate::system::{self, Failed};
use crate::value::Value;

// The library passes a set of these bits to `open-file`.
const READ: usize = 1;
const WRITE: usize = 2;
const NO_CREATE: usize = 4;
const NO_FAIL: usize = 8;
const NO_TRUNCATE: usize = 16;
const APPEND: usize = 32;

// These are the numbers of the buffer modes.
const NONE: usize = 0;
const LINE: usize = 1;
const BLOCK: usize = 2;

/// Flushes a file once a line is complete.
#[derive(Default)]
struct LineBuffering {
    /// How much of the buffer is known to have no line feed.
    searched: Cell<usize>,
}

impl Relay for LineBuffering {
    fn settle(&self, output: &Output) -> Result<(), Failed> {
        let has_line = {
            let buffer = output.buffer();
            buffer[self.searched.replace(buffer.len())..].contains(&b'\n')
        };
        if has_line { output.flush() } else { Ok(()) }
    }

    fn flush(&self, _: &Output) -> Result<(), Failed> {
        self.searched.set(0);
        Ok(())
    }
}

/// Gives a binary port, which is for output if the file is to be written.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_file(name: Value, options: Value) -> Value {
    let (path, has) = (system::path(name), |bit| index(options) & bit != 0);
    if !has(WRITE) {
        return Descriptor::open(&path).map_or(Value::FALSE, |file| from_file(file, BYTES));
    }
    let mut options = OpenOptions::new();
    options.read(has(READ)).write(true).append(has(APPEND)).truncate(!has(NO_TRUNCATE));
    options.create(!has(NO_CREATE)).create_new(!has(NO_CREATE) && !has(NO_FAIL));
    Descriptor::open_with(&path, &options).map_or(Value::FALSE, |file| to_file(file, BYTES))
}

/// Gives an input port that shares the file, and the position in it, of an output port.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_same_file(port: Value) -> Value {
    let file = port.as_handle::<Output>().and_then(Output::file).expect("a port with a file");
    file.duplicate().map_or(Value::FALSE, |file| from_file(file, BYTES))
}

/// The port shares the buffer of any that is open on the stream, which keeps their data in order.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_standard_bytes(number: Value) -> Value {
    let number = index(number) as i32;
    let input = STANDARD_INPUT.borrow().clone().filter(|input| input.borrow().source().is_some());
    let output = flushing::standard_output().filter(|output| output.file().is_some());
    match (number, input, output) {
        (libc::STDIN_FILENO, Some(input), _) => {
            input.borrow_mut().other_ports += 1;
            new_port(input, IN, BYTES, 0, Value::FALSE)
        }
        (libc::STDOUT_FILENO, _, Some(output)) => {
            output.other_ports.update(|count| count + 1);
            new_port(output, OUT, BYTES, 0, Value::FALSE)
        }
        _ => open_standard_stream(number, BYTES),
    }
}

/// The port has just been opened on a file.
#[unsafe(no_mangle)]
extern "C" fn schemec_set_buffer_mode(port: Value, mode: Value) -> Value {
    let output = port.as_handle::<Output>().expect("an output port");
    match index(mode) {
        NONE => output.make_eager(None),
        LINE => output.make_eager(Some(Box::<LineBuffering>::default())),
        _ => {}
    }
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_buffer_mode(port: Value) -> Value {
    let output = innermost(port.as_handle::<Output>().expect("an output port"));
    Value::index(match output.relay() {
        Some(relay) if (relay as &dyn Any).is::<LineBuffering>() => LINE,
        _ if output.is_eager() => NONE,
        _ => BLOCK,
    })
}
