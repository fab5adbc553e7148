//! Keeps the heap, the stack and Rust's allocator together within the program's [`Allowance`].
//!
//! The heap and the allocator report each change in size, which uses up a small *credit*. The stack
//! grows without asking, so it is given all the rest of the spare memory, and its guard is moved to
//! match. When the credit runs out, a *review* gives back idle pages, measures the process, and
//! shares out what is spare again. With plenty of memory, reviews are rare and the guard stays put.
//!
//! The allocator calls in here at any moment, even during a collection. So nothing here allocates,
//! and the heap is known only by the [`HeapShare`] that it last recorded.

use std::cell::Cell;
use std::ops::Range;

use super::MIB;
use super::allowance::{self, Allowance, Source};
use crate::settings::{HEAP_LIMIT, Settings, Size};
use crate::{process, stack};

/// This fraction of the allowance is left for page tables, the unused parts of huge pages, and the
/// report of a failure.
const MARGIN_FRACTION: usize = 16;

/// What the executable and the C library are taken to need. A review measures any excess.
const PROGRAM_BYTES: usize = 3 * MIB;

/// The stack may always grow by this much, which the runtime's own functions need.
const STACK_MARGIN_BYTES: usize = 256 << 10;

/// The credit is this fraction of the spare memory, but enough to keep reviews from dominating.
const CREDIT_FRACTION: usize = 16;
const LEAST_CREDIT_BYTES: usize = 128 << 10;

/// Below this allowance, a huge page at the end of each space would take more than the margin.
const LEAST_BYTES_FOR_HUGE_PAGES: usize = 256 * MIB;

/// The C library keeps freed blocks for reuse, up to this size by default. In a small allowance
/// it may keep only those below the fraction.
const LARGEST_KEPT_BLOCK_BYTES: usize = 32 * MIB;
const KEPT_BLOCK_FRACTION: usize = 256;

/// What the heap takes of the budget.
pub struct HeapShare {
    /// The size of the objects in the old space.
    pub used_bytes: usize,
    /// What the young region and the next collection may touch without asking.
    pub reserved_bytes: usize,
    /// The addresses that the heap will not touch before it records another share.
    pub idle: Range<usize>,
}

struct Budget {
    /// How many more bytes may be taken or returned before the next review.
    credit: Cell<usize>,
    /// The size of the blocks that Rust's allocator has handed out.
    block_bytes: Cell<usize>,
    heap_used_bytes: Cell<usize>,
    heap_reserved_bytes: Cell<usize>,
    heap_idle: Cell<(usize, usize)>,
    /// By how much the last review found the process to be larger than was counted.
    uncounted_bytes: Cell<usize>,
    /// The most that all of the program may take.
    ceiling: Cell<usize>,
    allowance: Cell<Allowance>,
    is_closed: Cell<bool>,
}

global! {
    static BUDGET: Budget = Budget {
        credit: Cell::new(usize::MAX),
        block_bytes: Cell::new(0),
        heap_used_bytes: Cell::new(0),
        heap_reserved_bytes: Cell::new(0),
        heap_idle: Cell::new((0, 0)),
        uncounted_bytes: Cell::new(0),
        ceiling: Cell::new(usize::MAX),
        allowance: Cell::new(Allowance { bytes: usize::MAX, source: Source::Machine }),
        is_closed: Cell::new(false),
    }
}

/// Sets the ceiling, which is enforced from the first [`share_out`]. A limit that is set above the
/// allowance is taken at its word, since there may be swap, and leaves no ceiling.
pub fn open(allowance: Allowance, settings: &Settings) {
    BUDGET.allowance.set(allowance);
    let bytes = allowance.bytes;
    if settings.heap_limit.max(settings.stack_limit).is_none_or(|limit| limit <= bytes) {
        BUDGET.ceiling.set(bytes - bytes / MARGIN_FRACTION);
    }
    if bytes < LEAST_BYTES_FOR_HUGE_PAGES {
        super::forgo_huge_pages();
    }
    let largest_kept = bytes / KEPT_BLOCK_FRACTION;
    if largest_kept < LARGEST_KEPT_BLOCK_BYTES {
        // SAFETY: the calls take no pointers.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, largest_kept as i32);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * largest_kept as i32);
        }
    }
}

/// Stops reviewing, so that a program that is failing can flush its output and say why.
pub fn close() {
    BUDGET.credit.set(0);
    BUDGET.is_closed.set(true);
}

#[inline]
pub(super) fn is_closed() -> bool {
    BUDGET.is_closed.get()
}

pub fn allowance() -> Allowance {
    BUDGET.allowance.get()
}

/// Uses up credit for a change of `bytes`, of which `growth` are yet to be counted and touched.
#[inline(always)]
fn spend(bytes: usize, growth: usize) {
    let (left, is_overdrawn) = BUDGET.credit.get().overflowing_sub(bytes);
    BUDGET.credit.set(left);
    if is_overdrawn {
        review(growth);
    }
}

/// Ends the program unless it can grow by `bytes`.
#[inline]
pub fn expect_growth(bytes: usize) {
    spend(bytes, bytes);
}

/// Counts a block that Rust's allocator is about to hand out, or ends the program.
#[cfg(not(test))]
pub(super) fn take_block(bytes: usize) {
    expect_growth(bytes);
    BUDGET.block_bytes.update(|total| total.wrapping_add(bytes));
}

/// Does as [`take_block`] if the credit covers the block, and tells whether it did.
#[cfg(not(test))]
#[inline(always)]
pub(super) fn take_block_on_credit(bytes: usize) -> bool {
    let Some(left) = BUDGET.credit.get().checked_sub(bytes) else { return false };
    BUDGET.credit.set(left);
    BUDGET.block_bytes.update(|total| total.wrapping_add(bytes));
    true
}

/// Counts a block that has been freed. That uses credit too, so that the stack gets the memory.
#[cfg(not(test))]
#[inline]
pub(super) fn return_block(bytes: usize) {
    BUDGET.block_bytes.update(|total| total.wrapping_sub(bytes));
    spend(bytes, 0);
}

/// Records the heap's share, after an [`expect_growth`] for any increase.
#[inline]
pub fn record_heap(share: HeapShare) {
    BUDGET.heap_used_bytes.set(share.used_bytes);
    BUDGET.heap_reserved_bytes.set(share.reserved_bytes);
    BUDGET.heap_idle.set((share.idle.start, share.idle.end));
}

/// Records the heap's share after a collection, which grew only into what was reserved.
pub fn heap_changed(share: HeapShare) {
    let before = BUDGET.heap_used_bytes.get() + BUDGET.heap_reserved_bytes.get();
    let change = before.abs_diff(share.used_bytes + share.reserved_bytes);
    record_heap(share);
    spend(change, 0);
}

/// The size that the process should have, apart from what the heap has reserved.
fn counted_bytes() -> usize {
    PROGRAM_BYTES + BUDGET.block_bytes.get() + BUDGET.heap_used_bytes.get() + stack::depth_bytes()
}

/// All that the program has or may touch without asking.
fn committed_bytes() -> usize {
    let reserved = BUDGET.heap_reserved_bytes.get() + STACK_MARGIN_BYTES;
    counted_bytes() + BUDGET.uncounted_bytes.get() + reserved
}

pub fn spare_bytes() -> usize {
    BUDGET.ceiling.get().saturating_sub(committed_bytes())
}

/// Ends the program unless `bytes` are spare.
pub fn require_spare(bytes: usize) {
    if spare_bytes() < bytes {
        review(bytes);
        share_out();
    }
}

/// Divides the spare memory between the credit and the stack.
pub fn share_out() {
    divide(spare_bytes());
}

fn divide(spare: usize) {
    let credit = LEAST_CREDIT_BYTES.max(spare / CREDIT_FRACTION);
    BUDGET.credit.set(credit);
    stack::confine(spare.saturating_sub(credit).saturating_add(STACK_MARGIN_BYTES));
}

fn measure() {
    let resident = allowance::resident_bytes().unwrap_or(0);
    BUDGET.uncounted_bytes.set(resident.saturating_sub(counted_bytes()));
}

/// Shares out what will be spare once the program has grown by `growth`, or ends the program.
#[cold]
#[inline(never)]
fn review(growth: usize) {
    if is_closed() {
        return close();
    }
    let (idle_start, idle_end) = BUDGET.heap_idle.get();
    super::release(idle_start..idle_end);
    stack::release_beyond_depth();
    measure();
    let left = || BUDGET.ceiling.get().checked_sub(committed_bytes().saturating_add(growth));
    // Freed blocks that the C library still holds are worth a search only if they crowd the rest.
    if left().is_none_or(|left| left < BUDGET.uncounted_bytes.get()) {
        // SAFETY: the call takes no pointers, and no call of the C library's allocator is running.
        unsafe { libc::malloc_trim(0) };
        measure();
    }
    divide(left().unwrap_or_else(|| exhausted()));
}

/// Ends the program, and blames the stack if that has most of the memory.
fn exhausted() -> ! {
    let Allowance { bytes, source } = allowance();
    if stack::depth_bytes() > BUDGET.ceiling.get() / 2 {
        stack::report_overflow();
    }
    let size = Size(bytes);
    process::fail(format_args!(
        "out of heap: the limit is {size}; raise it with {HEAP_LIMIT}\n  {source}"
    ))
}
