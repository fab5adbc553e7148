//! Ports: opening, asking about and closing them.
//!
//! A primitive gives `#f` if its port is of the wrong kind or the system fails it.

mod custom;
mod descriptor;
mod flushing;
mod input;
mod memory;
mod options;
mod output;
mod position;
pub mod read;
mod reading;
mod shortcut;
mod status;
#[cfg(test)]
mod tests;
mod transcoding;
mod writing;

use std::cell::RefCell;
use std::rc::Rc;

use self::descriptor::Descriptor;
pub use self::descriptor::reserve_standard_descriptors;
pub use self::flushing::exit;
use self::input::Input;
use self::output::Output;
use self::status::{BYTES, Content, IN, OUT, Status, TEXT, new_port, usable};
use crate::sequence::{Element, index, make_room_for};
use crate::system::{self, Failed};
use crate::text;
use crate::value::Value;

/// The memory that a file descriptor counts as, so that the collector runs before many leak.
const DESCRIPTOR_PRICE_BYTES: usize = 64 << 10;

global! {
    /// What was read ahead from standard input outlasts any port on it.
    static STANDARD_INPUT: RefCell<Option<Rc<RefCell<Input>>>> = RefCell::new(None)
}

fn from_memory(bytes: Vec<u8>, content: Content) -> Value {
    let size = bytes.len();
    new_port(Rc::new(RefCell::new(Input::of_bytes(bytes))), IN, content, size, Value::FALSE)
}

fn from_file(file: Descriptor, content: Content) -> Value {
    let is_standard_input = file.is_standard(libc::STDIN_FILENO);
    let input = Rc::new(RefCell::new(Input::of_file(file)));
    if is_standard_input {
        STANDARD_INPUT.replace(Some(input.clone()));
    }
    new_port(input, IN, content, DESCRIPTOR_PRICE_BYTES, Value::FALSE)
}

fn to_file(file: Descriptor, content: Content) -> Value {
    let is_standard_output = file.is_standard(libc::STDOUT_FILENO);
    let output = Rc::new(Output::to_file(file));
    flushing::register(&output, is_standard_output);
    new_port(output, OUT, content, DESCRIPTOR_PRICE_BYTES, Value::FALSE)
}

fn open_standard_stream(number: i32, content: Content) -> Value {
    let open = if number == libc::STDIN_FILENO { from_file } else { to_file };
    open(Descriptor::standard(number), content)
}

#[inline]
fn input<'a>(port: Value, content: Content) -> Option<&'a RefCell<Input>> {
    usable(port, content)
}

/// An `Output` borrows its own parts, and only briefly, since the end of the program needs them.
#[inline]
fn output<'a>(port: Value, content: Content) -> Option<&'a Output> {
    usable(port, content)
}

fn file_name(port: Value) -> Option<String> {
    let name = |file: &Descriptor| file.name().to_owned();
    match port.as_handle::<RefCell<Input>>() {
        Some(input) => input.borrow().source().map(name),
        None => port.as_handle::<Output>()?.file().as_deref().map(name),
    }
}

/// Gives the text that stands between `#<` and `>` when a port is printed.
pub fn describe(port: Value) -> Option<String> {
    let Status { content, directions, usable_for, .. } = Status::of(port)?;
    let state = if usable_for.get() == 0 { "closed " } else { "" };
    let content = if content & TEXT != 0 { "textual" } else { "binary" };
    let direction = match directions {
        0 => return None,
        IN => "input",
        OUT => "output",
        _ => "input/output",
    };
    let label = file_name(port).map(|name| format!(": {name}"));
    Some(format!("{state}{content} {direction} port{}", label.unwrap_or_default()))
}

fn content(is_binary: Value) -> Content {
    if is_binary.is_true() { BYTES } else { TEXT }
}

fn test(port: Value, holds: impl FnOnce(Status) -> bool) -> Value {
    Value::boolean(Status::of(port).is_some_and(holds))
}

/// Makes a sequence of what `output` holds, which `port` keeps alive.
fn contents<T: Element>(port: Value, output: &Output, convert: fn(&[u8]) -> Value) -> Value {
    let length = output.buffer().len();
    // SAFETY: the primitive allocates. The bytes lie outside the heap, and the port lives on.
    unsafe { make_room_for::<T, 1>(length, [port]) };
    output.with_contents(convert)
}

fn written_to_memory<T: Element>(
    port: Value,
    content: Content,
    convert: fn(&[u8]) -> Value,
) -> Value {
    let is_of_kind = Status::of(port).is_some_and(|status| status.content == content);
    let output = port.as_handle::<Output>().filter(|output| is_of_kind && output.is_accumulating());
    output.map_or(Value::FALSE, |output| contents::<T>(port, output, convert))
}

/// The library closes the halves of a port that goes both ways.
fn close(port: Value) -> Option<Result<(), Failed>> {
    let was_open = Status::of(port).filter(|status| status.directions != 0)?.usable_for.take() != 0;
    Some(match (port.as_handle::<RefCell<Input>>(), port.as_handle::<Output>()) {
        (Some(input), _) if was_open => input.borrow_mut().close(),
        (_, Some(output)) if was_open => output.close(),
        _ => Ok(()),
    })
}

/// Each of the three streams is opened at most once.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_standard_stream(number: Value) -> Value {
    open_standard_stream(index(number) as i32, TEXT | BYTES)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_file(name: Value, is_binary: Value) -> Value {
    let file = Descriptor::open(&system::path(name));
    file.map_or(Value::FALSE, |file| from_file(file, content(is_binary)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_output_file(name: Value, is_binary: Value) -> Value {
    let file = Descriptor::create(&system::path(name));
    file.map_or(Value::FALSE, |file| to_file(file, content(is_binary)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_string(string: Value) -> Value {
    // SAFETY: the primitive allocates, and has no other operand.
    let [string] = unsafe { make_room_for::<u8, 1>(char::of(string).len(), [string]) };
    let mut bytes = Vec::new();
    text::append_chars(&mut bytes, char::of(string));
    from_memory(bytes, TEXT)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_input_bytevector(bytevector: Value) -> Value {
    // SAFETY: the primitive allocates, and has no other operand.
    let [bytevector] = unsafe { make_room_for::<u8, 1>(u8::of(bytevector).len(), [bytevector]) };
    from_memory(u8::of(bytevector).to_vec(), BYTES)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_output_memory(is_binary: Value) -> Value {
    new_port(Rc::new(Output::to_memory()), OUT, content(is_binary), 0, Value::FALSE)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_get_output_string(port: Value) -> Value {
    written_to_memory::<char>(port, TEXT, text::decode)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_get_output_bytevector(port: Value) -> Value {
    written_to_memory::<u8>(port, BYTES, Value::bytevector)
}

/// Empties a port that leads to memory or to the program, and gives what it held.
#[unsafe(no_mangle)]
extern "C" fn schemec_take_output(port: Value, is_binary: Value) -> Value {
    let output = transcoding::innermost(port.as_handle().expect("an output port"));
    let taken = match content(is_binary) {
        BYTES => contents::<u8>(port, output, Value::bytevector),
        _ => contents::<char>(port, output, text::decode),
    };
    output.clear();
    taken
}

#[unsafe(no_mangle)]
extern "C" fn schemec_input_port(port: Value) -> Value {
    test(port, |status| status.directions & IN != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_output_port(port: Value) -> Value {
    test(port, |status| status.directions & OUT != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_textual_port(port: Value) -> Value {
    test(port, |status| status.content & TEXT != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_binary_port(port: Value) -> Value {
    test(port, |status| status.content & BYTES != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_port_open(port: Value) -> Value {
    test(port, |status| status.usable_for.get() != 0)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_close_port(port: Value) -> Value {
    Value::boolean(matches!(close(port), Some(Ok(()))))
}
