//! What a port is and whether it is open. That lies in its handle, so ports can share a stream.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use crate::value::Value;

/// What a port carries, as a set of bits.
pub type Content = u8;
pub const TEXT: Content = 1;
pub const BYTES: Content = 2;

/// Which ways a port goes, as a set of bits.
pub type Directions = u8;
pub const IN: Directions = 1;
pub const OUT: Directions = 2;

pub struct Status<'a> {
    pub content: Content,
    pub directions: Directions,
    /// This equals `content` while the port is open, and is empty once it is closed.
    pub usable_for: &'a Cell<Content>,
    /// Whether the port has a transcoder, and then the numbers of that one's three parts.
    pub coding: &'a [Cell<u8>; 4],
}

impl Status<'_> {
    #[inline]
    pub fn of(port: Value) -> Option<Self> {
        let [content, directions, usable_for, coding @ ..] = port.handle_marks()?;
        Some(Status { content: content.get(), directions: directions.get(), usable_for, coding })
    }

    pub fn is_transcoded(&self) -> bool {
        self.coding[0].get() != 0
    }
}

/// Makes an open port. `external_bytes` and `attachment` are those of its handle.
pub fn new_port<Stream: Any>(
    stream: Rc<Stream>,
    directions: Directions,
    content: Content,
    external_bytes: usize,
    attachment: Value,
) -> Value {
    let marks = [content, directions, content, 0, 0, 0, 0];
    Value::shared_handle(stream, external_bytes, marks, attachment)
}

/// Gives the stream of `port`, if that is of this type and the port is open for `content`.
#[inline]
pub fn usable<'a, Stream: Any>(port: Value, content: Content) -> Option<&'a Stream> {
    let stream = port.as_handle::<Stream>()?;
    (Status::of(port)?.usable_for.get() & content != 0).then_some(stream)
}
