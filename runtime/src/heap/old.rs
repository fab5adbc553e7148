//! The old space: one range of address space, filled from its start.

use std::ops::Range;

use super::young::MOST_LIVE_BYTES;
use crate::memory::{self, GRANULE};

/// The address space that is kept free for two minor collections: the last before a major one is
/// due, and the one that begins it.
const PROMOTION_RESERVE: usize = 2 * MOST_LIVE_BYTES;

pub struct OldSpace {
    pub start: usize,
    /// What lies from here to `top` was allocated since the last collection, and filled with no
    /// write barrier, so the next one scans it.
    pub fresh: usize,
    pub top: usize,
    end: usize,
}

impl OldSpace {
    pub fn new(wanted: usize) -> Option<OldSpace> {
        let bytes = wanted.saturating_add(PROMOTION_RESERVE);
        let Range { start, end } = memory::reserve_up_to(bytes, PROMOTION_RESERVE + GRANULE)?;
        memory::prefer_huge_pages(start + GRANULE..end);
        Some(OldSpace { start, fresh: start, top: start, end })
    }

    pub fn capacity(&self) -> usize {
        self.end - self.start - PROMOTION_RESERVE
    }

    pub fn used_bytes(&self) -> usize {
        self.top - self.start
    }

    pub fn used(&self) -> Range<usize> {
        self.start..self.top
    }

    pub fn allocate(&mut self, bytes: usize) -> Option<*mut u64> {
        let address = self.top;
        self.top = address.checked_add(bytes).filter(|&top| top <= self.end - MOST_LIVE_BYTES)?;
        Some(address as *mut u64)
    }

    /// The addresses that lie more than `bytes` from the start.
    pub fn beyond(&self, bytes: usize) -> Range<usize> {
        self.start + bytes..self.end
    }
}
