//! The young region, which [`schemec_abi::heap`] describes to compiled code.
//!
//! ```text
//! | survivors |      ...      | nursery | overflow |   work list   | survivors |
//!                                       ^ the middle
//! ```
//!
//! With a survivor space at each end, all that a collection copies from is one range.

use std::cell::Cell;
use std::ops::Range;

use schemec_abi::WORD;
use schemec_abi::heap::{MAX_INLINE_BYTES, NURSERY_FULL, YOUNG_REGION_BITS};

use crate::memory::{self, MIB};
use crate::state::STATE;

const REGION_BYTES: usize = 1 << YOUNG_REGION_BITS;
const MIDDLE: usize = NURSERY_FULL as usize;

/// The overflow is where the runtime's functions allocate once the nursery is full. It is this
/// fraction of the largest nursery.
const OVERFLOW_FRACTION: usize = 4;
const MOST_OVERFLOW_BYTES: usize = MOST_NURSERY_BYTES / OVERFLOW_FRACTION;

/// However little memory there is, the nursery and the overflow each hold a few inline allocations.
const LEAST_SPACE_BYTES: usize = 4 * MAX_INLINE_BYTES;

/// The nursery takes at most this fraction of the program's memory.
const MEMORY_FRACTION: usize = 64;

/// Short programs end before the first collection, and so touch only this much, in small pages.
const FIRST_NURSERY_BYTES: usize = MIB / 2;
const LEAST_NURSERY_BYTES: usize = MIB;
const MOST_NURSERY_BYTES: usize = 16 * MIB;

/// A survivor space holds this fraction of the nursery, and the rest is promoted at once. That
/// bounds what long-lived data lose by being copied twice.
const SURVIVOR_FRACTION: usize = 8;
const SURVIVOR_BYTES: usize = MOST_NURSERY_BYTES / SURVIVOR_FRACTION;

/// The most that one collection can promote, with the largest nursery.
pub const MOST_LIVE_BYTES: usize = MOST_NURSERY_BYTES + MOST_OVERFLOW_BYTES + SURVIVOR_BYTES;

const _: () = assert!(MOST_OVERFLOW_BYTES + MOST_LIVE_BYTES + SURVIVOR_BYTES < MIDDLE);

pub const FROM_SPACE_BYTES: usize = REGION_BYTES - SURVIVOR_BYTES;
pub const BETWEEN_SURVIVORS_BYTES: usize = REGION_BYTES - 2 * SURVIVOR_BYTES;

pub struct YoungRegion {
    start: usize,
    nursery_bytes: usize,
    /// The size that the nursery may grow to in this program's memory.
    most_nursery_bytes: usize,
    /// Where allocation began after the last collection.
    allocation_start: usize,
    /// The bytes that [`YoungRegion::charge`] has skipped since the last collection.
    charged: usize,
    /// The objects that have lived through one collection.
    pub survivors: Range<usize>,
    /// Whether allocation stays in the overflow, so that under stress every allocation check fails.
    is_always_full: bool,
}

global! {
    /// The address at which the overflow ends.
    static OVERFLOW_END: Cell<usize> = Cell::new(0)
}

#[inline]
pub fn allocate(bytes: usize) -> Option<*mut u64> {
    let start = STATE.allocation_pointer.get() as usize;
    (start + bytes <= OVERFLOW_END.get()).then(|| {
        STATE.allocation_pointer.update(|pointer| pointer + bytes as u64);
        start as *mut u64
    })
}

impl YoungRegion {
    pub fn new(memory_bytes: usize, is_always_full: bool) -> Option<YoungRegion> {
        let start = memory::reserve(REGION_BYTES, REGION_BYTES)?.start;
        let share = (memory_bytes / MEMORY_FRACTION).clamp(LEAST_SPACE_BYTES, MOST_NURSERY_BYTES);
        let most_nursery_bytes = 1 << share.ilog2();
        let overflow_bytes = LEAST_SPACE_BYTES.max(most_nursery_bytes / OVERFLOW_FRACTION);
        OVERFLOW_END.set(start + MIDDLE + overflow_bytes);
        let nursery_bytes = FIRST_NURSERY_BYTES.min(most_nursery_bytes);
        let allocation_start = start + MIDDLE - if is_always_full { 0 } else { nursery_bytes };
        STATE.allocation_pointer.set(allocation_start as u64);
        Some(YoungRegion {
            start,
            nursery_bytes,
            most_nursery_bytes,
            allocation_start,
            charged: 0,
            survivors: start..start,
            is_always_full,
        })
    }

    fn middle(&self) -> usize {
        self.start + MIDDLE
    }

    fn overflow_bytes(&self) -> usize {
        OVERFLOW_END.get() - self.middle()
    }

    /// The most that one collection can promote.
    pub fn most_live_bytes(&self) -> usize {
        self.most_nursery_bytes + self.overflow_bytes() + self.most_survivor_bytes()
    }

    fn most_survivor_bytes(&self) -> usize {
        self.most_nursery_bytes / SURVIVOR_FRACTION
    }

    /// The most of the region that is ever touched: the spaces and the work list.
    pub fn most_resident_bytes(&self) -> usize {
        2 * self.most_live_bytes() + self.most_survivor_bytes()
    }

    /// Gives the work list, which has room for the address of each word that can be live.
    pub fn work_list(&self) -> *mut *mut u64 {
        (self.middle() + MOST_OVERFLOW_BYTES) as _
    }

    pub fn contains(&self, word: u64) -> bool {
        (word ^ self.start as u64) >> YOUNG_REGION_BITS == 0
    }

    pub fn allocated_range(&self) -> Range<usize> {
        self.allocation_start..STATE.allocation_pointer.get() as usize
    }

    pub fn allocated_bytes(&self) -> usize {
        self.allocated_range().len() - self.charged
    }

    pub fn is_overflow_half_full(&self) -> bool {
        self.allocated_range().end > self.middle() + self.overflow_bytes() / 2
    }

    /// Uses up `bytes` of the nursery without touching them.
    pub fn charge(&mut self, bytes: usize) {
        let left = self.middle().saturating_sub(self.allocated_range().end);
        let skipped = bytes.min(left).next_multiple_of(WORD);
        self.charged += skipped;
        STATE.allocation_pointer.update(|pointer| pointer + skipped as u64);
    }

    /// Where the part between the survivor spaces starts.
    pub fn between_survivors(&self) -> usize {
        self.start + SURVIVOR_BYTES
    }

    /// Gives the start of the [`FROM_SPACE_BYTES`] that the next collection empties, and the
    /// survivor space that it fills.
    pub fn next_spaces(&self) -> (usize, Range<usize>) {
        let (from, to) = if self.survivors.start == self.start {
            (self.start, self.start + FROM_SPACE_BYTES)
        } else {
            (self.between_survivors(), self.start)
        };
        (from, to..to + self.nursery_bytes / SURVIVOR_FRACTION)
    }

    /// Starts allocating afresh after a collection that copied or scanned `work` bytes. A small
    /// nursery stays in the cache, and a large one gives objects more time to die.
    pub fn reset(&mut self, work: usize) {
        self.allocation_start = if self.is_always_full {
            // Moving on leaves stale pointers pointing at poison, not at new objects.
            if self.is_overflow_half_full() { self.middle() } else { self.allocated_range().end }
        } else {
            self.resize_nursery(work);
            self.middle() - self.nursery_bytes
        };
        self.charged = 0;
        STATE.allocation_pointer.set(self.allocation_start as u64);
    }

    fn resize_nursery(&mut self, work: usize) {
        let bytes = self.nursery_bytes;
        let wanted = match bytes / work.max(1) {
            ..32 => bytes * 2,
            32..512 => bytes,
            512.. => bytes / 2,
        };
        self.nursery_bytes = wanted.max(LEAST_NURSERY_BYTES).min(self.most_nursery_bytes);
        if bytes == FIRST_NURSERY_BYTES && self.nursery_bytes > bytes {
            memory::renew_with_huge_pages(self.middle() - MOST_NURSERY_BYTES..self.middle());
        }
    }
}
