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

use std::cell::{Cell, RefCell};
use std::rc::Rc;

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

/// Each direction is a type of handle, so one test tells that a value is a port and which way it
/// goes.
struct Port<Stream> {
    stream: Stream,
    status: Status,
}

type InputPort = Port<RefCell<Input>>;

/// An `Output` borrows its own parts, and only briefly, since the end of the program needs them.
type OutputPort = Port<Output>;

struct Status {
    content: Content,
    /// This equals `content` while the port is open, and is empty once it is closed.
    usable_for: Cell<Content>,
}

impl<Stream: 'static> Port<Stream> {
    fn new(stream: Stream, content: Content) -> Self {
        Port { stream, status: Status { content, usable_for: Cell::new(content) } }
    }

    /// Gives the stream of `port`, if that goes this way and is open for `content`.
    #[inline]
    fn usable<'a>(port: Value, content: Content) -> Option<&'a Stream> {
        let Port { stream, status } = port.as_handle::<Self>()?;
        (status.usable_for.get() & content != 0).then_some(stream)
    }
}

fn from_memory(bytes: Vec<u8>, content: Content) -> Value {
    let size = bytes.len();
    Value::handle(InputPort::new(Input::of_bytes(bytes).into(), content), size)
}

fn from_file(file: Descriptor, content: Content) -> Value {
    Value::handle(InputPort::new(Input::of_file(file).into(), content), DESCRIPTOR_PRICE_BYTES)
}

fn to_file(file: Descriptor, content: Content) -> Value {
    let is_standard_output = file.is_standard(libc::STDOUT_FILENO);
    let port = Rc::new(OutputPort::new(Output::to_file(file), content));
    flushing::register(&port, is_standard_output);
    Value::shared_handle(port, DESCRIPTOR_PRICE_BYTES)
}

#[inline]
fn input<'a>(port: Value, content: Content) -> Option<&'a RefCell<Input>> {
    InputPort::usable(port, content)
}

#[inline]
fn output<'a>(port: Value, content: Content) -> Option<&'a Output> {
    OutputPort::usable(port, content)
}

fn status<'a>(port: Value) -> Option<&'a Status> {
    let of_input = port.as_handle::<InputPort>().map(|port| &port.status);
    of_input.or_else(|| port.as_handle::<OutputPort>().map(|port| &port.status))
}

/// Gives the text that stands between `#<` and `>` when a port is printed.
pub fn describe(port: Value) -> Option<String> {
    let Status { content, usable_for } = status(port)?;
    let state = if usable_for.get() == 0 { "closed " } else { "" };
    let content = if content & TEXT != 0 { "textual" } else { "binary" };
    let label = |file: &Descriptor| format!(": {}", file.name());
    let (direction, label) = match port.as_handle::<InputPort>() {
        Some(input) => ("input", input.stream.borrow().source().map(label)),
        None => ("output", port.as_handle::<OutputPort>()?.stream.file().as_deref().map(label)),
    };
    Some(format!("{state}{content} {direction} port{}", label.unwrap_or_default()))
}

fn content(is_binary: Value) -> Content {
    if is_binary.is_true() { BYTES } else { TEXT }
}

fn test(port: Value, holds: impl FnOnce(&Status) -> bool) -> Value {
    Value::boolean(status(port).is_some_and(holds))
}

fn written_to_memory<T: Element>(
    port: Value,
    content: Content,
    convert: fn(&[u8]) -> Value,
) -> Value {
    let output = port.as_handle::<OutputPort>().filter(|port| port.status.content == content);
    let Some(bytes) = output.and_then(|port| port.stream.contents()) else { return Value::FALSE };
    // SAFETY: the primitive allocates. The bytes lie outside the heap, and the port lives on.
    unsafe { make_room_for::<T, 1>(bytes.len(), [port]) };
    convert(&bytes)
}

fn close(port: Value) -> Option<Result<(), Failed>> {
    status(port)?.usable_for.set(0);
    Some(match port.as_handle::<InputPort>() {
        Some(input) => input.stream.take().close(),
        None => port.as_handle::<OutputPort>()?.stream.close(),
    })
}

/// Each of the three streams is opened at most once.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_standard_stream(number: Value) -> Value {
    let number = index(number) as i32;
    let open = if number == libc::STDIN_FILENO { from_file } else { to_file };
    open(Descriptor::standard(number), TEXT | BYTES)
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
    Value::handle(OutputPort::new(Output::to_memory(), content(is_binary)), 0)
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
    Value::boolean(port.as_handle::<InputPort>().is_some())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_output_port(port: Value) -> Value {
    Value::boolean(port.as_handle::<OutputPort>().is_some())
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
