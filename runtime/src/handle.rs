//! Objects that own a Rust value, such as a port, and drop it when they die.

use std::any::Any;
use std::ptr::NonNull;

use schemec_abi::object::Kind;

use crate::heap;
use crate::value::Value;

/// What the payload of a handle is.
type Payload = NonNull<dyn Any>;

/// What a handle costs at least, for pacing the collector.
const OVERHEAD_BYTES: usize = 64;

struct Owned {
    handle: Value,
    contents: Payload,
    bytes: usize,
}

global! {
    /// Every handle that has not been found dead, oldest first.
    fn owned() -> Vec<Owned> = Vec::new()
}

impl Value {
    /// `external_bytes` is the memory that `contents` holds, or a fair price for something
    /// scarcer, such as a file descriptor. See also [`heap::charge_external`].
    ///
    /// `contents` must hold no `Value`, and must not allocate any when it is dropped.
    pub fn handle<T: Any>(contents: T, external_bytes: usize) -> Value {
        let contents: Payload = NonNull::from(Box::leak(Box::new(contents)));
        let words = size_of::<Payload>() / size_of::<u64>();
        let (handle, payload) = Value::allocate(Kind::Handle, words, words);
        // SAFETY: the payload was allocated with this size.
        unsafe { payload.cast::<Payload>().write(contents) };
        let bytes = external_bytes + size_of::<T>() + OVERHEAD_BYTES;
        owned().push(Owned { handle, contents, bytes });
        heap::charge_external(bytes);
        handle
    }

    /// Lends out what a handle owns, if this is a handle and that is a `T`. The loan must not
    /// overlap another of the same handle.
    #[inline]
    pub fn as_handle<'a, T: Any>(self) -> Option<&'a mut T> {
        let (payload, _) = self.payload(Kind::Handle)?;
        // SAFETY: `handle` wrote the payload, and the contents live as long as the handle.
        unsafe { payload.cast::<Payload>().read().as_mut() }.downcast_mut()
    }
}

/// Visits each `T` that a handle owns, for instance to flush it at exit.
pub fn for_each<T: Any>(mut visit: impl FnMut(&mut T)) {
    for entry in owned() {
        // SAFETY: the contents are freed only when the entry is removed.
        if let Some(contents) = unsafe { entry.contents.as_mut() }.downcast_mut() {
            visit(contents);
        }
    }
}
