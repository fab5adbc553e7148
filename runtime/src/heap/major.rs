//! A major collection: marks the old space, then slides what is live to its start.
//!
//! It needs no second space, and keeps objects in order, so that long-lived ones settle at the
//! start and never move again. Every live word has its bit in a bitmap, so counting bits gives an
//! object's new address, and one pass both moves objects and updates pointers. From Kermany and
//! Petrank, *The Compressor*.

use std::cell::Cell;
use std::ops::Range;

use schemec_abi::WORD;
use schemec_abi::value::{TAG_BITS, TAG_MASK, tag};

use super::layout::{self, PointerRange};
use super::old::OldSpace;
use crate::stack::{self, Segment};
use crate::{handle, identity_hash, image, record_type, symbol};

const BLOCK_WORDS: usize = u64::BITS as usize;

/// A long vector is marked this many words at a time, which keeps the work list short.
const SLICE_WORDS: usize = 256;

global! {
    /// What finishes the marking of [`Marker::ephemerons`]. A program that makes none has no code for it.
    pub static EPHEMERON_RESOLVER: Cell<Option<unsafe fn(&mut Marker)>> = Cell::new(None)
}

/// The size of the two tables that a collection makes for an old space of `used_bytes`.
pub fn table_bytes(used_bytes: usize) -> usize {
    2 * (used_bytes / BLOCK_WORDS)
}

/// Collects the old space. The young region must be empty.
pub fn collect(old: &mut OldSpace) {
    let mut marker = Marker::new(old.used());
    // SAFETY: the roots hold values.
    unsafe {
        for_each_root(|slot| {
            marker.reach(*slot);
            marker.drain(&mut |_| {});
        });
        EPHEMERON_RESOLVER.get().inspect(|resolve| resolve(&mut marker));
    }
    let compactor = Compactor::new(marker.live, old.used());
    let destination = |word| (!compactor.is_dead(word)).then(|| compactor.destination(word));
    handle::sweep_old(destination);
    identity_hash::sweep_old(destination);
    symbol::sweep();
    // SAFETY: the live words make up whole objects, which point only to each other.
    old.top = unsafe { compactor.compact() };
    old.fresh = old.top;
    record_type::sweep(|visit| {
        // SAFETY: the roots and the old space are mapped, and nothing is changing them.
        let mut read = |slot: *mut u64| visit(unsafe { *slot });
        for_each_root(&mut read);
        old.used().step_by(WORD).for_each(|address| read(address as *mut u64));
    });
}

fn for_each_root(mut visit: impl FnMut(*mut u64)) {
    image::roots().step_by(WORD).for_each(|slot| visit(slot as *mut u64));
    stack::for_each_root(visit);
}

/// A bit for each word of the old space.
struct Bitmap(Vec<u64>);

impl Bitmap {
    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.0[index / BLOCK_WORDS] >> (index % BLOCK_WORDS) & 1 != 0
    }

    #[inline(always)]
    fn set(&mut self, index: usize) {
        self.0[index / BLOCK_WORDS] |= 1 << (index % BLOCK_WORDS);
    }

    /// Sets `count` bits from `first` on. The count must not be zero.
    #[inline(always)]
    fn set_run(&mut self, first: usize, count: usize) {
        let last = first + count - 1;
        let (first_block, last_block) = (first / BLOCK_WORDS, last / BLOCK_WORDS);
        let from_first = u64::MAX << (first % BLOCK_WORDS);
        let up_to_last = u64::MAX >> (BLOCK_WORDS - 1 - last % BLOCK_WORDS);
        if first_block == last_block {
            self.0[first_block] |= from_first & up_to_last;
        } else {
            self.0[first_block] |= from_first;
            self.0[first_block + 1..last_block].fill(u64::MAX);
            self.0[last_block] |= up_to_last;
        }
    }

    /// Finds the first index from `from` on whose bit is `wanted`.
    #[inline]
    fn find(&self, from: usize, wanted: bool) -> Option<usize> {
        let flip = if wanted { 0 } else { u64::MAX };
        let mut block = from / BLOCK_WORDS;
        let mut bits = (self.0[block] ^ flip) & u64::MAX << (from % BLOCK_WORDS);
        while bits == 0 {
            block += 1;
            bits = self.0.get(block)? ^ flip;
        }
        Some(block * BLOCK_WORDS + bits.trailing_zeros() as usize)
    }
}

pub struct Marker {
    start: usize,
    space: PointerRange,
    /// An object's first bit is set when it is reached, and the others when it is scanned.
    live: Bitmap,
    reached: Vec<u64>,
    /// The ends of long vectors that are still to be scanned.
    slices: Vec<&'static [u64]>,
    first_made_symbol: u64,
    /// The ephemerons that were reached, whose fields have not been.
    pub ephemerons: Vec<u64>,
}

impl Marker {
    fn new(used: Range<usize>) -> Marker {
        Marker {
            start: used.start,
            space: PointerRange::new(used.start, used.len()),
            // The spare bit, which stays clear, ends the last run.
            live: Bitmap(vec![0; used.len() / WORD / BLOCK_WORDS + 1]),
            reached: Vec::new(),
            slices: Vec::new(),
            first_made_symbol: image::symbol_count() as u64,
            ephemerons: Vec::new(),
        }
    }

    #[inline(always)]
    fn index(&self, pointer: u64) -> usize {
        (pointer as usize - self.start) / WORD
    }

    pub fn is_unmarked(&self, word: u64) -> bool {
        self.space.contains(word) && !self.live.get(self.index(word))
    }

    /// Marks what `word` refers to, and tells whether that is an object reached for the first time.
    #[inline(always)]
    fn claim(&mut self, word: u64) -> bool {
        if self.space.contains(word) {
            let is_new = !self.live.get(self.index(word));
            self.live.set(self.index(word));
            return is_new;
        }
        if word & TAG_MASK == tag::SYMBOL && word >> TAG_BITS >= self.first_made_symbol {
            symbol::mark((word >> TAG_BITS) as u32);
        }
        false
    }

    #[inline(always)]
    pub fn reach(&mut self, word: u64) {
        if self.claim(word) {
            self.reached.push(word);
        }
    }

    #[inline(always)]
    fn reach_all(&mut self, words: &'static [u64]) {
        let (now, later) = words.split_at(words.len().min(SLICE_WORDS));
        if !later.is_empty() {
            self.slices.push(later);
        }
        now.iter().rev().for_each(|&word| self.reach(word));
    }

    /// Marks all that the objects reached so far lead to, and shows each of them to `notice`.
    #[inline(never)]
    pub unsafe fn drain(&mut self, notice: &mut impl FnMut(u64)) {
        loop {
            while let Some(object) = self.reached.pop() {
                // SAFETY: only pointers into the old space are reached.
                unsafe { self.scan(object, notice) };
            }
            let Some(slice) = self.slices.pop() else { return };
            self.reach_all(slice);
        }
    }

    #[inline(always)]
    unsafe fn scan(&mut self, mut object: u64, notice: &mut impl FnMut(u64)) {
        // SAFETY: `object` points to a whole object, and its tag or header gives its size.
        unsafe {
            while object & TAG_MASK == tag::PAIR {
                notice(object);
                let [car, cdr] = *((object - tag::PAIR) as *const [u64; 2]);
                self.live.set(self.index(object) + 1);
                object = match (self.claim(car), self.claim(cdr)) {
                    (false, false) => return,
                    (false, true) => cdr,
                    (true, false) => car,
                    (true, true) => {
                        self.reached.push(cdr);
                        car
                    }
                };
            }
            notice(object);
            let address = (object & !TAG_MASK) as *mut u64;
            let (header, words) = (*address, layout::words(*address));
            self.live.set_run(self.index(object), words);
            if layout::holds_strongly(header) {
                self.reach_all(std::slice::from_raw_parts(address.add(1), words - 1));
            } else if layout::is_continuation(header) {
                Segment::at(address).for_each_slot(|slot| self.reach(*slot));
            } else if layout::holds_only_values(header) {
                self.ephemerons.push(object);
            }
        }
    }
}

/// Works out where each live word goes, and moves it there.
struct Compactor {
    start: usize,
    live: Bitmap,
    /// How many live words precede each block of the bitmap.
    live_before: Vec<usize>,
    /// The part of the old space from its first dead word on. No object below it moves.
    moving: PointerRange,
}

impl Compactor {
    fn new(live: Bitmap, used: Range<usize>) -> Compactor {
        let mut total = 0;
        let count = |bits: &u64| {
            let before = total;
            total += bits.count_ones() as usize;
            before
        };
        let live_before = live.0.iter().map(count).collect();
        let settled = live.find(0, false).expect("the spare bit is clear") * WORD;
        let moving = PointerRange::new(used.start + settled, used.len() - settled);
        Compactor { start: used.start, live, live_before, moving }
    }

    fn is_dead(&self, word: u64) -> bool {
        self.moving.contains(word) && !self.live.get((word as usize - self.start) / WORD)
    }

    #[inline(always)]
    fn destination(&self, word: u64) -> u64 {
        if !self.moving.contains(word) {
            return word;
        }
        let index = (word as usize - self.start) / WORD;
        let block = index / BLOCK_WORDS;
        let earlier = self.live.0[block] & ((1 << (index % BLOCK_WORDS)) - 1);
        let new_index = self.live_before[block] + earlier.count_ones() as usize;
        (self.start + new_index * WORD) as u64 | word & TAG_MASK
    }

    #[inline(always)]
    unsafe fn update(&self, slot: *mut u64) {
        // SAFETY: the slot holds a value.
        unsafe {
            if self.moving.contains(*slot) {
                *slot = self.destination(*slot);
            }
        }
    }

    /// Updates every pointer and moves every object. Returns the new top of the space.
    #[inline(never)]
    unsafe fn compact(&self) -> usize {
        // SAFETY: the roots hold values.
        for_each_root(|slot| unsafe { self.update(slot) });
        let (mut top, mut next) = (self.start, 0);
        while let Some(first) = self.live.find(next, true) {
            next = self.live.find(first, false).expect("the spare bit is clear");
            let run = self.start + first * WORD..self.start + next * WORD;
            // SAFETY: a run of live words is whole objects, and all below it has moved already.
            unsafe {
                layout::for_each_slot(
                    run.clone(),
                    #[inline(always)]
                    |slot| self.update(slot),
                );
                if top != run.start {
                    std::ptr::copy(run.start as *const u8, top as *mut u8, run.len());
                }
            }
            top += run.len();
        }
        top
    }
}
