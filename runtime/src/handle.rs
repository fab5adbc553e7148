//! Objects that own a Rust value, such as a port, and drop it when they die.

use std::any::{Any, TypeId};
use std::ptr::NonNull;

use schemec_abi::object::Kind;

use crate::heap;
use crate::value::Value;

/// What the payload of a handle is. With the type at hand, checking it takes no call.
struct Payload {
    type_id: TypeId,
    contents: NonNull<()>,
}

pub const PAYLOAD_WORDS: usize = size_of::<Payload>() / size_of::<u64>();

/// What a handle costs at least, for pacing the collector.
const OVERHEAD_BYTES: usize = 64;

struct Owned {
    handle: u64,
    contents: NonNull<dyn Any>,
    bytes: usize,
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: it was leaked from a box, and the only handle to it is dead.
        drop(unsafe { Box::from_raw(self.contents.as_ptr()) });
    }
}

/// Every handle that has not been found dead.
struct Handles {
    young: Vec<Owned>,
    old: Vec<Owned>,
    old_bytes: usize,
}

global!(fn handles() -> Handles = Handles { young: Vec::new(), old: Vec::new(), old_bytes: 0 });

impl Value {
    /// `external_bytes` is the memory that `contents` holds, or a fair price for something
    /// scarcer, such as a file descriptor. See also [`heap::charge_external`].
    ///
    /// `contents` must hold no `Value`, and must not allocate any when it is dropped.
    pub fn handle<T: Any>(contents: T, external_bytes: usize) -> Value {
        let contents: NonNull<dyn Any> = NonNull::from(Box::leak(Box::new(contents)));
        let (handle, payload) = Value::allocate(Kind::Handle, PAYLOAD_WORDS, PAYLOAD_WORDS);
        let typed = Payload { type_id: TypeId::of::<T>(), contents: contents.cast() };
        // SAFETY: the payload was allocated with this size.
        unsafe { payload.cast::<Payload>().write_unaligned(typed) };
        let bytes = external_bytes + size_of::<T>() + OVERHEAD_BYTES;
        handles().young.push(Owned { handle: handle.bits(), contents, bytes });
        heap::charge_nursery(bytes);
        handle
    }

    /// Lends out what a handle owns, if this is a handle and that is a `T`. The loan must not
    /// overlap another of the same handle.
    #[inline]
    pub fn as_handle<'a, T: Any>(self) -> Option<&'a mut T> {
        let (payload, _) = self.payload(Kind::Handle)?;
        // SAFETY: `handle` wrote the payload.
        let Payload { type_id, contents } = unsafe { payload.cast::<Payload>().read_unaligned() };
        // SAFETY: the contents are a `T`, and live as long as the handle.
        (type_id == TypeId::of::<T>()).then(|| unsafe { contents.cast().as_mut() })
    }
}

/// Visits each `T` that a handle owns, for instance to flush it at exit.
pub fn for_each<T: Any>(mut visit: impl FnMut(&mut T)) {
    let Handles { young, old, .. } = handles();
    for entry in old.iter_mut().chain(young) {
        // SAFETY: the contents are freed only when the entry is removed.
        if let Some(contents) = unsafe { entry.contents.as_mut() }.downcast_mut() {
            visit(contents);
        }
    }
}

pub(crate) fn old_bytes() -> usize {
    handles().old_bytes
}

/// Drops the dead. `destination` tells where an object has gone, if it lives.
fn sweep(entries: &mut Vec<Owned>, destination: impl Fn(u64) -> Option<u64>) {
    entries
        .retain_mut(|entry| destination(entry.handle).map(|moved| entry.handle = moved).is_some());
}

pub(crate) fn sweep_young(
    destination: impl Fn(u64) -> Option<u64>,
    is_young: impl Fn(u64) -> bool,
) {
    let Handles { young, old, old_bytes } = handles();
    sweep(young, destination);
    for promoted in young.extract_if(.., |entry| !is_young(entry.handle)) {
        *old_bytes += promoted.bytes;
        old.push(promoted);
    }
}

pub(crate) fn sweep_old(destination: impl Fn(u64) -> Option<u64>) {
    let Handles { old, old_bytes, .. } = handles();
    sweep(old, destination);
    *old_bytes = old.iter().map(|entry| entry.bytes).sum();
}
