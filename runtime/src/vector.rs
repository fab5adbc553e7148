//! Copying and filling vectors. The libraries have checked every range.

use crate::heap;
use crate::sequence::{index, range};
use crate::value::Value;

fn elements<'a>(vector: Value) -> &'a [Value] {
    vector.as_vector().expect("a vector")
}

/// Gives the address of the `count` elements from `start` on, which must lie in the vector.
fn slots(vector: Value, start: usize, count: usize) -> *mut Value {
    assert!(start + count <= elements(vector).len());
    vector.address().wrapping_add(1 + start).cast()
}

#[unsafe(no_mangle)]
extern "C" fn schemec_some_element(vector: Value) -> Value {
    elements(vector)[0]
}

#[unsafe(no_mangle)]
extern "C" fn schemec_subvector(vector: Value, start: Value, end: Value, _sample: Value) -> Value {
    let range = range(start, end);
    // SAFETY: the primitive allocates, and uses no other pointer.
    let [vector] = unsafe { heap::make_room(range.len() * size_of::<Value>(), [vector]) };
    Value::vector(&elements(vector)[range])
}

#[unsafe(no_mangle)]
extern "C" fn schemec_vector_copy(
    to: Value,
    at: Value,
    from: Value,
    start: Value,
    end: Value,
    _sample: Value,
) -> Value {
    let count = range(start, end).len();
    let target = slots(to, index(at), count);
    // SAFETY: both runs of slots lie in vectors, of which there is no view.
    unsafe { target.copy_from(slots(from, index(start), count), count) };
    heap::remember_young(to, &elements(to)[index(at)..][..count]);
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_vector_fill(vector: Value, start: Value, end: Value, fill: Value) -> Value {
    let count = range(start, end).len();
    // SAFETY: the slots lie in the vector, of which there is no other view.
    let filled =
        unsafe { std::slice::from_raw_parts_mut(slots(vector, index(start), count), count) };
    filled.fill(fill);
    if fill.is_pointer() {
        heap::remember_young(vector, filled);
    }
    Value::UNSPECIFIED
}
