//! Hashes that agree with `eq?` and stay the same while the collector moves objects.
//!
//! An object gets its hash when first asked for it. The hashes lie in weak tables keyed by address,
//! one for each generation, so a minor collection touches only the entries of young objects.

use std::cell::RefCell;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use rustc_hash::FxHashMap;

use crate::value::Value;
use crate::{hash, heap, number};

struct Tables {
    young: FxHashMap<u64, u32>,
    old: FxHashMap<u64, u32>,
    /// How many objects have been given a hash.
    dealt: u64,
}

global! {
    static TABLES: RefCell<Tables> = RefCell::new(Tables {
        young: FxHashMap::with_hasher(rustc_hash::FxBuildHasher),
        old: FxHashMap::with_hasher(rustc_hash::FxBuildHasher),
        dealt: 0,
    })
}

#[inline]
fn scramble(bits: u64) -> u32 {
    FixedState::default().hash_one(bits) as u32
}

pub fn identity_hash(value: Value) -> u32 {
    if !value.is_pointer() {
        return scramble(value.bits());
    }
    let Tables { young, old, dealt } = &mut *TABLES.borrow_mut();
    let table = if heap::is_young(value) { young } else { old };
    *table.entry(value.bits()).or_insert_with(|| {
        *dealt += 1;
        scramble(*dealt)
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_identity_hash(value: Value) -> Value {
    if !value.is_pointer() {
        return Value::fixnum(scramble(value.bits()).into());
    }
    // How often a number is boxed depends on the level, so its box must not be dealt a hash.
    let hash = if number::is_boxed(value) { hash::equal_hash(value) } else { identity_hash(value) };
    Value::fixnum(hash.into())
}

/// `destination` tells where an object has gone, if it lives.
pub(crate) fn sweep_young(
    destination: impl Fn(u64) -> Option<u64>,
    is_young: impl Fn(u64) -> bool,
) {
    let Tables { young, old, .. } = &mut *TABLES.borrow_mut();
    for (object, hash) in std::mem::take(young) {
        if let Some(moved) = destination(object) {
            if is_young(moved) { &mut *young } else { &mut *old }.insert(moved, hash);
        }
    }
}

pub(crate) fn sweep_old(destination: impl Fn(u64) -> Option<u64>) {
    let old = &mut TABLES.borrow_mut().old;
    let displaced = old.extract_if(|&object, _| destination(object) != Some(object));
    let moved: Vec<_> =
        displaced.filter_map(|(object, hash)| Some((destination(object)?, hash))).collect();
    old.extend(moved);
    old.shrink_to(2 * old.len());
}
