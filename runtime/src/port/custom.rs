//! Ports that Scheme procedures fill or drain, and ports that go both ways.
//!
//! The runtime never calls Scheme code. A primitive that needs the program's help fails, and leaves a
//! [`Request`] for the library. A read has then consumed nothing, and is tried again once the port has
//! been fed. A write has done all but hand its output over.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::input::{Feed, Input};
use super::output::{Output, Relay};
use super::status::{IN, OUT, Status, new_port};
use super::{content, transcoding};
use crate::sequence::{Element, index};
use crate::system::Failed;
use crate::value::Value;
use crate::{heap, text};

#[derive(Clone, Copy)]
pub enum Request {
    /// To feed the port at least this many more bytes or characters, or its end.
    Feed(usize),
    /// To take what has been written.
    Drain,
    /// To raise the error that the port has no encoding for the character.
    RefuseCharacter(char),
    /// To raise the error that the port has skipped bytes which encode nothing.
    RefuseBytes,
}

global!(static REQUEST: Cell<Option<Request>> = Cell::new(None));

pub fn request(request: Request) -> Failed {
    REQUEST.set(Some(request));
    Failed
}

/// The source or sink of a custom port.
struct Program;

impl Feed for Program {
    fn fill(&mut self, _: &mut Vec<u8>, wanted: usize) -> Result<usize, Failed> {
        Err(request(Request::Feed(wanted)))
    }

    fn is_ready(&self) -> bool {
        true
    }

    fn close(&mut self) -> Result<(), Failed> {
        Ok(())
    }
}

impl Relay for Program {
    fn settle(&self, output: &Output) -> Result<(), Failed> {
        if output.buffer().is_empty() { Ok(()) } else { Err(request(Request::Drain)) }
    }
}

/// The stream of a port that goes both ways, which no primitive takes. Its attachment is the pair of
/// ports that the library uses in its place.
struct Halves;

#[unsafe(no_mangle)]
extern "C" fn schemec_open_custom_input(is_binary: Value, attachment: Value) -> Value {
    let input = RefCell::new(Input::of_feed(Box::new(Program)));
    new_port(Rc::new(input), IN, content(is_binary), 0, attachment)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_open_custom_output(is_binary: Value, attachment: Value) -> Value {
    new_port(Rc::new(Output::to_relay(Box::new(Program))), OUT, content(is_binary), 0, attachment)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_join_ports(input: Value, output: Value) -> Value {
    let content = Status::of(input).expect("a port").content;
    new_port(Rc::new(Halves), IN | OUT, content, 0, Value::cons(input, output))
}

/// A port that goes one way is each of its own halves.
#[unsafe(no_mangle)]
extern "C" fn schemec_port_half(port: Value, is_output: Value) -> Value {
    let halves = port.as_handle::<Halves>().and_then(|_| port.attachment().as_pair());
    halves.map_or(port, |(input, output)| if is_output.is_true() { output } else { input })
}

/// The port goes one way. One that is not custom gives `#f`.
#[unsafe(no_mangle)]
extern "C" fn schemec_port_attachment(port: Value) -> Value {
    port.attachment()
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_port_request() -> Value {
    match REQUEST.take() {
        None => Value::FALSE,
        Some(Request::Feed(wanted)) => Value::index(wanted),
        Some(Request::Drain) => Value::TRUE,
        Some(Request::RefuseCharacter(c)) => Value::char(c),
        Some(Request::RefuseBytes) => Value::NULL,
    }
}

/// Adds the first `count` elements of a string or a bytevector to a custom port. None is its end.
#[unsafe(no_mangle)]
extern "C" fn schemec_feed_port(port: Value, elements: Value, count: Value) -> Value {
    let input = &mut *port.as_handle::<RefCell<Input>>().expect("an input port").borrow_mut();
    transcoding::with_innermost(input, |input| {
        heap::require(input.buffered().len());
        input.append(|bytes| match elements.as_string() {
            Some(chars) => text::append_chars(bytes, &chars[..index(count)]),
            None => bytes.extend_from_slice(&u8::of(elements)[..index(count)]),
        });
    });
    Value::UNSPECIFIED
}
