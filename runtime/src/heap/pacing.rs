//! When each kind of collection is due, and how the heap's size is reported to the budget.

use super::{Heap, major, minor, statistics, stress};
use crate::memory::budget::{self, HeapShare};
use crate::memory::{self, MIB};
use crate::{handle, stack, symbol};

/// The old space grows by its live size, and at least this much, between major collections.
pub const LEAST_OLD_GROWTH: usize = 16 * MIB;

/// With less than this fraction of its live data to spare, a program would do little but collect.
const LEAST_HEADROOM_FRACTION: usize = 16;

impl Heap {
    /// The size of the old space and of what only a major collection can free outside it.
    fn old_bytes(&self) -> usize {
        self.old.used_bytes() + handle::old_bytes() + symbol::made_bytes() + self.external_growth
    }

    /// What the heap takes of the budget between collections, with the room that the next needs.
    pub(super) fn share(&self) -> HeapShare {
        let (used, promotable) = (self.old.used_bytes(), self.young.most_live_bytes());
        HeapShare {
            used_bytes: used,
            reserved_bytes: self.young.most_resident_bytes()
                + promotable
                + major::table_bytes(used),
            idle: self.old.beyond(used + promotable),
        }
    }

    /// What the heap takes during a major collection, whose tables are counted as they are made.
    fn share_while_marking(&self) -> HeapShare {
        HeapShare { reserved_bytes: self.young.most_resident_bytes(), ..self.share() }
    }

    /// Whether a major collection is due, or would be after allocating `incoming_bytes`. One is
    /// due whenever the spare memory has halved, so garbage never holds more than half of it.
    pub(super) fn is_major_due(&self, incoming_bytes: usize) -> bool {
        self.old_bytes() + incoming_bytes >= self.major_threshold
            || budget::spare_bytes().saturating_sub(incoming_bytes) < self.most_spare_bytes / 2
    }

    /// Collects, ahead of a large allocation of `incoming_bytes` if that is not zero.
    pub(super) fn collect(&mut self, force_major: bool, incoming_bytes: usize) {
        let timer = statistics::start_timer();
        let is_major = force_major || self.is_major_due(0);
        let allocated = self.young.allocated_range();
        statistics::count_allocated(self.young.allocated_bytes());
        let stack_bytes = stack::dirty_bytes();
        let survived = minor::collect(self, is_major || stack_bytes > stack::MANY_DIRTY_BYTES);
        self.young.reset(survived + stack_bytes);
        statistics::count_minor(survived, self.old.used_bytes(), timer);
        if is_major {
            self.collect_major(incoming_bytes);
        } else {
            budget::heap_changed(self.share());
            self.most_spare_bytes = self.most_spare_bytes.max(budget::spare_bytes());
        }
        if self.stress.is_some() {
            stress::poison(allocated);
            stress::verify(self);
        }
    }

    fn collect_major(&mut self, incoming_bytes: usize) {
        let timer = statistics::start_timer();
        budget::heap_changed(self.share_while_marking());
        major::collect(&mut self.old);
        self.external_growth = 0;
        let (live, limit) = (self.old_bytes(), self.limit.bytes());
        if live + live / LEAST_HEADROOM_FRACTION > limit {
            self.limit.exceeded();
        }
        let expected = live + incoming_bytes;
        self.major_threshold = (expected + expected.max(LEAST_OLD_GROWTH)).min(limit);
        memory::release(self.old.beyond(self.major_threshold + LEAST_OLD_GROWTH));
        stack::release_unused_pages();
        budget::heap_changed(self.share());
        budget::require_spare((live + stack::depth_bytes()) / LEAST_HEADROOM_FRACTION);
        self.most_spare_bytes = budget::spare_bytes().saturating_sub(incoming_bytes);
        statistics::count_major(live, timer);
    }
}
