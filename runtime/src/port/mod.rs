//! Ports: opening, asking about and closing them.
//!
//! A primitive gives `#f` if its port is of the wrong kind or the system fails it.

mod descriptor;
mod flushing;
mod input;
mod output;
pub mod read;
mod reading;
mod shortcut;
#[cfg(test)]
mod tests;
mod writing;

use std::fmt;

use self::descriptor::Descriptor;
pub use self::descriptor::reserve_standard_descriptors;
pub use self::flushing::exit;
use self::input::Input;
use self::output::Output;
use crate::sequence::{Element, index, make_room_for};
use crate::system::{self, Failed};
use crate::text;
use crate::value::Value;

/// The memory that a file descriptor counts as, so that the collector runs before many leak.
const DESCRIPTOR_PRICE_BYTES: usize = 64 << 10;

/// What a port carries, as a set of bits.
type Content = u8;
const TEXT: Content = 1;
const BYTES: Content = 2;

pub struct Port {
    direction: Direction,
    content: Content,
    /// This equals `content` while the port is open, and is empty once it is closed.
    usable_for: Content,
}

enum Direction {
    Input(Input),
    Output(Output),
}

impl Port {
    fn open(direction: Direction, content: Content, external_bytes: usize) -> Value {
        Value::handle(Port { direction, content, usable_for: content }, external_bytes)
    }

    fn from_memory(bytes: Vec<u8>, content: Content) -> Value {
        let size = bytes.len();
        Port::open(Direction::Input(Input::of_bytes(bytes)), content, size)
    }

    fn from_file(file: Descriptor, content: Content) -> Value {
        Port::open(Direction::Input(Input::of_file(file)), content, DESCRIPTOR_PRICE_BYTES)
    }

    fn to_file(file: Descriptor, content: Content) -> Value {
        flushing::prepare();
        Port::open(Direction::Output(Output::to_file(file)), content, DESCRIPTOR_PRICE_BYTES)
    }

    fn close(&mut self) -> Result<(), Failed> {
        self.usable_for = 0;
        match &mut self.direction {
            Direction::Input(input) => std::mem::take(input).close(),
            Direction::Output(output) => output.close(),
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = if self.usable_for == 0 { "closed " } else { "" };
        let content = if self.content & TEXT != 0 { "textual" } else { "binary" };
        let (direction, file) = match &self.direction {
            Direction::Input(input) => ("input", input.source()),
            Direction::Output(output) => ("output", output.file()),
        };
        write!(f, "{state}{content} {direction} port")?;
        file.map_or(Ok(()), |file| write!(f, ": {}", file.name()))
    }
}

#[inline]
fn input<'a>(port: Value, content: Content) -> Option<&'a mut Input> {
    match port.as_handle::<Port>()? {
        Port { direction: Direction::Input(input), usable_for, .. }
            if *usable_for & content != 0 =>
        {
            Some(input)
        }
        _ => None,
    }
}

#[inline]
fn output<'a>(port: Value, content: Content) -> Option<&'a mut Output> {
    match port.as_handle::<Port>()? {
        Port { direction: Direction::Output(output), usable_for, .. }
            if *usable_for & content != 0 =>
        {
            Some(output)
        }
        _ => None,
    }
}

fn content(is_binary: Value) -> Content {
    if is_binary.is_true() { BYTES } else { TEXT }
}

fn test(port: Value, holds: impl FnOnce(&Port) -> bool) -> Value {
    Value::boolean(port.as_handle::<Port>().is_some_and(|port| holds(port)))
}

fn written_to_memory<T: Element>(
    port: Value,
    content: Content,
    convert: fn(&[u8]) -> Value,
) -> Value {
    match port.as_handle::<Port>() {
        Some(Port { direction: Direction::Output(output), content: has, .. })
            if *has == content =>
        {
            let Some(bytes) = output.contents() else { return Value::FALSE };
            // SAFETY: the primitive allocates. The bytes lie outside the heap, and the port lives on.
            unsafe { make_room_for::<T, 1>(bytes.len(), [port]) };
            convert(bytes)
        }
        _ => Value::FALSE,
    }
}

/// Each of the three streams is opened at most once.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_standard_stream(number: Value) -> Value {
    let number = index(number) as i32;
    let open = if number == libc::STDIN_FILENO { Port::from_file } else { Port::to_file };
    let port = open(Descriptor::standard(number), TEXT | BYTES);
    if number == libc::STDOUT_FILENO
        && let Some(output) = output(port, TEXT)
    {
        flushing::set_standard_output(output);
    }
    port
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_file(name: Value, is_binary: Value) -> Value {
    let file = Descriptor::open(&system::path(name));
    file.map_or(Value::FALSE, |file| Port::from_file(file, content(is_binary)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_output_file(name: Value, is_binary: Value) -> Value {
    let file = Descriptor::create(&system::path(name));
    file.map_or(Value::FALSE, |file| Port::to_file(file, content(is_binary)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_string(string: Value) -> Value {
    // SAFETY: the primitive allocates, and has no other operand.
    let [string] = unsafe { make_room_for::<u8, 1>(char::of(string).len(), [string]) };
    let mut bytes = Vec::new();
    text::append_chars(&mut bytes, char::of(string));
    Port::from_memory(bytes, TEXT)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_bytevector(bytevector: Value) -> Value {
    // SAFETY: the primitive allocates, and has no other operand.
    let [bytevector] = unsafe { make_room_for::<u8, 1>(u8::of(bytevector).len(), [bytevector]) };
    Port::from_memory(u8::of(bytevector).to_vec(), BYTES)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_output_memory(is_binary: Value) -> Value {
    Port::open(Direction::Output(Output::to_memory()), content(is_binary), 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_get_output_string(port: Value) -> Value {
    written_to_memory::<char>(port, TEXT, text::decode)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_get_output_bytevector(port: Value) -> Value {
    written_to_memory::<u8>(port, BYTES, Value::bytevector)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_input_port(port: Value) -> Value {
    test(port, |port| matches!(port.direction, Direction::Input(_)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_output_port(port: Value) -> Value {
    test(port, |port| matches!(port.direction, Direction::Output(_)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_textual_port(port: Value) -> Value {
    test(port, |port| port.content & TEXT != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_binary_port(port: Value) -> Value {
    test(port, |port| port.content & BYTES != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_port_open(port: Value) -> Value {
    test(port, |port| port.usable_for != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_close_port(port: Value) -> Value {
    Value::boolean(port.as_handle::<Port>().is_some_and(|port| port.close().is_ok()))
}
