//! Hashes that agree with `eq?` and stay the same while the collector moves objects.
//!
//! An object gets its hash when first asked for it. The hashes lie in weak tables keyed by address,
//! one for each generation, so a minor collection touches only the entries of young objects.
//! Neighbours in the heap are mostly used and moved together, so their entries lie together too.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::num::NonZero;

use foldhash::quality::FixedState;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::WORD;
use schemec_abi::value::tag;

use crate::value::Value;
use crate::{hash, heap, number};

/// How many words of the heap one chunk covers.
const CHUNK_WORDS: u64 = u32::BITS as u64;

/// Hashes are dealt in runs of this many neighbours, so that a table's slots are used in runs too.
const RUN_LENGTH: u64 = 256;

struct Chunk {
    /// The address of the first word, counted in chunks.
    number: u64,
    /// A bit for each word at which an object with a hash starts.
    occupied: u32,
    hashes: [u32; CHUNK_WORDS as usize],
}

struct Table {
    chunks: Vec<Chunk>,
    /// The index of the chunk with each number.
    indices: FxHashMap<u64, usize>,
    /// The index of the chunk that was used last.
    recent: usize,
}

impl Table {
    const EMPTY: Table =
        Table { chunks: Vec::new(), indices: FxHashMap::with_hasher(FxBuildHasher), recent: 0 };

    /// Gives the hash of `object`, which gets that of `deal` if it has none.
    #[inline(always)]
    fn get_or_insert(&mut self, object: u64, deal: impl FnOnce() -> u32) -> u32 {
        let word = object / WORD as u64;
        let (number, place) = (word / CHUNK_WORDS, (word % CHUNK_WORDS) as usize);
        if self.chunks.get(self.recent).is_none_or(|chunk| chunk.number != number) {
            self.find_chunk(number);
        }
        let chunk = &mut self.chunks[self.recent];
        if chunk.occupied & 1 << place == 0 {
            chunk.occupied |= 1 << place;
            chunk.hashes[place] = deal();
        }
        chunk.hashes[place]
    }

    #[inline(never)]
    fn find_chunk(&mut self, number: u64) {
        self.recent = *self.indices.entry(number).or_insert_with(|| {
            self.chunks.push(Chunk { number, occupied: 0, hashes: Default::default() });
            self.chunks.len() - 1
        });
    }

    /// Empties the table, and leaves it room for as many entries again. Gives each object, as a pointer
    /// of some tag, with its hash.
    fn take(&mut self) -> impl Iterator<Item = (u64, u32)> + use<> {
        let count = self.chunks.len();
        self.indices.clear();
        self.indices.shrink_to(2 * count);
        std::mem::replace(&mut self.chunks, Vec::with_capacity(count)).into_iter().flat_map(
            |mut chunk| {
                std::iter::from_fn(move || {
                    let place = NonZero::new(chunk.occupied)?.trailing_zeros();
                    chunk.occupied &= chunk.occupied - 1;
                    let word = chunk.number * CHUNK_WORDS + u64::from(place);
                    Some(((word * WORD as u64) | tag::PAIR, chunk.hashes[place as usize]))
                })
            },
        )
    }
}

struct Tables {
    young: Table,
    old: Table,
    /// How many objects have been given a hash.
    dealt: u64,
}

global! {
    static TABLES: RefCell<Tables> =
        RefCell::new(Tables { young: Table::EMPTY, old: Table::EMPTY, dealt: 0 })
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
    table.get_or_insert(value.bits(), || {
        *dealt += 1;
        scramble(*dealt / RUN_LENGTH).wrapping_add((*dealt % RUN_LENGTH) as u32)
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
    for (object, hash) in young.take() {
        if let Some(moved) = destination(object) {
            if is_young(moved) { &mut *young } else { &mut *old }.get_or_insert(moved, || hash);
        }
    }
}

pub(crate) fn sweep_old(destination: impl Fn(u64) -> Option<u64>) {
    let old = &mut TABLES.borrow_mut().old;
    for (object, hash) in old.take() {
        if let Some(moved) = destination(object) {
            old.get_or_insert(moved, || hash);
        }
    }
}
