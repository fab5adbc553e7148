//! Objects that own a Rust value, such as a port, and drop it when they die.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use schemec_abi::object::Kind;
use schemec_abi::value::TAG_BITS;

use crate::heap;
use crate::value::Value;

/// The payload of a handle. The collector takes each word for a value, and all but the attachment
/// pass for fixnums.
#[repr(C)]
struct Payload {
    /// The type of the contents, so that checking that takes no call.
    type_word: u64,
    contents: *const (),
    attachment: Value,
    fixnum_tag: u8,
    marks: [Cell<u8>; MARKS],
}

const MARKS: usize = 7;

#[inline(always)]
fn type_word<T: Any>() -> u64 {
    FxBuildHasher.hash_one(TypeId::of::<T>()) << TAG_BITS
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
        Value::shared_handle(Rc::new(contents), external_bytes, [0; MARKS], Value::FALSE)
    }

    /// Does as [`Value::handle`], for contents that other handles or the runtime may refer to. The
    /// `marks` and the `attachment`, which it keeps alive, are this handle's own.
    pub fn shared_handle<T: Any>(
        contents: Rc<T>,
        external_bytes: usize,
        marks: [u8; MARKS],
        attachment: Value,
    ) -> Value {
        let (handle, payload) = Value::allocate(Kind::Handle, PAYLOAD_WORDS, PAYLOAD_WORDS);
        let typed = Payload {
            type_word: type_word::<T>(),
            contents: Rc::as_ptr(&contents).cast(),
            attachment,
            fixnum_tag: 0,
            marks: marks.map(Cell::new),
        };
        assert!(typed.contents.cast::<u64>().is_aligned(), "the contents follow two counts");
        // SAFETY: the payload was allocated with this size.
        unsafe { payload.cast::<Payload>().write(typed) };
        let bytes = external_bytes + size_of::<T>() + OVERHEAD_BYTES;
        HANDLES.borrow_mut().young.push(Ownership {
            handle: handle.bits(),
            _contents: contents,
            bytes,
        });
        heap::charge_nursery(bytes);
        handle
    }

    #[inline]
    fn handle_payload<'a>(self) -> Option<&'a Payload> {
        // SAFETY: `shared_handle` wrote the payload.
        self.payload(Kind::Handle).map(|(payload, _)| unsafe { &*payload.cast() })
    }

    #[inline]
    fn contents_address<T: Any>(self) -> Option<*const T> {
        let payload = self.handle_payload()?;
        (payload.type_word == type_word::<T>()).then_some(payload.contents.cast())
    }

    /// Gives a view of what a handle owns, if this is a handle and that is a `T`.
    #[inline]
    pub fn as_handle<'a, T: Any>(self) -> Option<&'a T> {
        // SAFETY: the contents are a `T`, live as long as the handle, and are only ever shared.
        self.contents_address().map(|contents| unsafe { &*contents })
    }

    /// Does as [`Value::as_handle`], for a caller that keeps the contents.
    pub fn handle_contents<T: Any>(self) -> Option<Rc<T>> {
        // SAFETY: the address is that of an `Rc<T>`, of which the handle holds a count.
        self.contents_address().map(|contents| unsafe {
            Rc::increment_strong_count(contents);
            Rc::from_raw(contents)
        })
    }

    #[inline]
    pub fn handle_marks<'a>(self) -> Option<&'a [Cell<u8>; MARKS]> {
        self.handle_payload().map(|payload| &payload.marks)
    }

    pub fn attachment(self) -> Value {
        self.handle_payload().expect("a handle").attachment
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
