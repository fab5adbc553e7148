//! Ephemerons. A minor collection takes one for an ordinary object, so only a major one breaks any.
//!
//! The marker sets aside those that it reaches. One whose key is not yet marked then waits for that
//! key, so a chain of them takes linear time in any order. From Hayes, *Ephemerons*.

use rustc_hash::FxHashMap;
use schemec_abi::object::Kind;
use schemec_abi::value::{TAG_MASK, immediate};

use super::major::{EPHEMERON_RESOLVER, Marker};
use crate::number;
use crate::value::Value;

/// The key and the datum of a broken ephemeron. No program has this key.
const BROKEN: [Value; 2] = [Value::immediate(immediate::UNASSIGNED), Value::FALSE];

fn fields_at(ephemeron: u64) -> *mut [Value; 2] {
    ((ephemeron & !TAG_MASK) as *mut u64).wrapping_add(1).cast()
}

/// Marks what the ephemerons with live keys hold, and breaks the others.
unsafe fn resolve(marker: &mut Marker) {
    // Each key maps to the last of its entries in `waiting`, which link to the one before.
    let mut last_waiting = FxHashMap::<u64, usize>::default();
    let mut waiting = Vec::<(u64, Option<usize>)>::new();
    let mut woken = Vec::new();
    while let Some(ephemeron) = woken.pop().or_else(|| marker.ephemerons.pop()) {
        // SAFETY: the marker has found an ephemeron there, and nothing has moved yet.
        let [key, datum] = unsafe { *fields_at(ephemeron) };
        // How often a number is boxed depends on the level, so its box says nothing of its life.
        if marker.is_unmarked(key.bits()) && !number::is_boxed(key) {
            waiting.push((ephemeron, last_waiting.insert(key.bits(), waiting.len())));
            continue;
        }
        marker.reach(key.bits());
        marker.reach(datum.bits());
        let mut wake = |object| {
            let mut next = last_waiting.remove(&object);
            while let Some((ephemeron, earlier)) = next.map(|index| waiting[index]) {
                woken.push(ephemeron);
                next = earlier;
            }
        };
        // SAFETY: the fields of an ephemeron are values.
        unsafe { marker.drain(&mut wake) };
    }
    for fields in waiting.into_iter().map(|(ephemeron, _)| fields_at(ephemeron)) {
        // SAFETY: as above. An immediate needs no write barrier.
        unsafe {
            if marker.is_unmarked((*fields)[0].bits()) {
                *fields = BROKEN;
            }
        }
    }
}

fn fields(ephemeron: Value) -> [Value; 2] {
    let (payload, _) = ephemeron.payload(Kind::Ephemeron).expect("an ephemeron");
    // SAFETY: the payload is two values.
    unsafe { payload.cast::<[Value; 2]>().read() }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_ephemeron(key: Value, datum: Value) -> Value {
    EPHEMERON_RESOLVER.set(Some(resolve));
    let (ephemeron, payload) = Value::allocate(Kind::Ephemeron, 2, 2);
    // SAFETY: the payload is fresh, with room for two values.
    unsafe { payload.cast::<[Value; 2]>().write([key, datum]) };
    ephemeron
}

#[unsafe(no_mangle)]
extern "C" fn schemec_ephemeron_broken(ephemeron: Value) -> Value {
    Value::boolean(fields(ephemeron) == BROKEN)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_ephemeron_key(ephemeron: Value) -> Value {
    if fields(ephemeron) == BROKEN { Value::FALSE } else { fields(ephemeron)[0] }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_ephemeron_datum(ephemeron: Value) -> Value {
    fields(ephemeron)[1]
}

/// Being passed to a function that the optimizer cannot see into is all that keeps `_key` alive.
#[unsafe(no_mangle)]
extern "C" fn schemec_reference_barrier(_key: Value) -> Value {
    Value::UNSPECIFIED
}

#[unsafe(no_mangle)]
extern "C" fn schemec_collect_garbage() -> Value {
    super::request_major_collection();
    Value::UNSPECIFIED
}
