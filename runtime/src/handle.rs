//! Objects that own a Rust value, such as a port, and drop it when they die.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

use schemec_abi::object::Kind;

use crate::heap;
use crate::value::Value;

/// The payload of a handle. It holds the type of the contents, so that checking that takes no call.
struct Payload {
    type_id: TypeId,
    contents: *const (),
}

pub const PAYLOAD_WORDS: usize = size_of::<Payload>() / size_of::<u64>();

/// The bytes that a handle costs besides its contents, which pace the collector.
const OVERHEAD_BYTES: usize = 64;

/// A handle, with what it keeps alive and the memory that this counts as.
struct Ownership {
    handle: u64,
    _contents: Rc<dyn Any>,
    bytes: usize,
}

/// Every handle that has not been found dead.
struct Handles {
    young: Vec<Ownership>,
    old: Vec<Ownership>,
    old_bytes: usize,
}

global! {
    static HANDLES: RefCell<Handles> =
        RefCell::new(Handles { young: Vec::new(), old: Vec::new(), old_bytes: 0 })
}

impl Value {
    /// Makes a handle. `external_bytes` is the memory that `contents` holds, or a fair price for
    /// something scarcer, such as a file descriptor. See also [`heap::charge_external`].
    ///
    /// `contents` must hold no `Value`. The collector drops it, so its drop must not use the heap.
    pub fn handle<T: Any>(contents: T, external_bytes: usize) -> Value {
        Value::shared_handle(Rc::new(contents), external_bytes)
    }

    /// Does as [`Value::handle`], for contents that the runtime refers to from elsewhere too.
    pub fn shared_handle<T: Any>(contents: Rc<T>, external_bytes: usize) -> Value {
        let (handle, payload) = Value::allocate(Kind::Handle, PAYLOAD_WORDS, PAYLOAD_WORDS);
        let typed = Payload { type_id: TypeId::of::<T>(), contents: Rc::as_ptr(&contents).cast() };
        // SAFETY: the payload was allocated with this size.
        unsafe { payload.cast::<Payload>().write_unaligned(typed) };
        let bytes = external_bytes + size_of::<T>() + OVERHEAD_BYTES;
        HANDLES.borrow_mut().young.push(Ownership {
            handle: handle.bits(),
            _contents: contents,
            bytes,
        });
        heap::charge_nursery(bytes);
        handle
    }

    /// Gives a view of what a handle owns, if this is a handle and that is a `T`.
    #[inline]
    pub fn as_handle<'a, T: Any>(self) -> Option<&'a T> {
        let (payload, _) = self.payload(Kind::Handle)?;
        // SAFETY: `shared_handle` wrote the payload.
        let Payload { type_id, contents } = unsafe { payload.cast::<Payload>().read_unaligned() };
        // SAFETY: the contents are a `T`, live as long as the handle, and are only ever shared.
        (type_id == TypeId::of::<T>()).then(|| unsafe { &*contents.cast() })
    }
}

pub(crate) fn old_bytes() -> usize {
    HANDLES.borrow().old_bytes
}

/// Drops the contents of dead handles. `destination` tells where an object has gone, if it lives.
fn sweep(entries: &mut Vec<Ownership>, destination: impl Fn(u64) -> Option<u64>) {
    entries
        .retain_mut(|entry| destination(entry.handle).map(|moved| entry.handle = moved).is_some());
}

pub(crate) fn sweep_young(
    destination: impl Fn(u64) -> Option<u64>,
    is_young: impl Fn(u64) -> bool,
) {
    let Handles { young, old, old_bytes } = &mut *HANDLES.borrow_mut();
    sweep(young, destination);
    for promoted in young.extract_if(.., |entry| !is_young(entry.handle)) {
        *old_bytes += promoted.bytes;
        old.push(promoted);
    }
}

pub(crate) fn sweep_old(destination: impl Fn(u64) -> Option<u64>) {
    let Handles { old, old_bytes, .. } = &mut *HANDLES.borrow_mut();
    sweep(old, destination);
    *old_bytes = old.iter().map(|entry| entry.bytes).sum();
}
