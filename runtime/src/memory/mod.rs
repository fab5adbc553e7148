//! Address space and pages, from the operating system, and how many of them a program may have.

#[cfg(not(test))]
mod allocator;
pub mod allowance;
pub mod budget;
mod control_group;

use std::cell::Cell;
use std::ops::Range;

pub const MIB: usize = 1 << 20;

/// A multiple of the page size on every target.
pub const PAGE: usize = 64 << 10;

/// The size of a huge page.
pub const GRANULE: usize = 2 * MIB;

global! {
    /// The unit in which pages are given back. Giving back part of a huge page would split it.
    static RELEASE_UNIT: Cell<usize> = Cell::new(GRANULE)
}

/// Zeroed address space, whose pages cost nothing until they are touched.
fn map(at: usize, bytes: usize, flags: i32) -> Option<usize> {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: the mapping is new, or replaces one that its owner has given up.
    let start = unsafe { libc::mmap(at as _, bytes, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// `bytes` of address space that start at a multiple of `alignment`.
pub fn reserve(bytes: usize, alignment: usize) -> Option<Range<usize>> {
    let mapped = map(0, bytes.checked_add(alignment)?, 0)?;
    let start = mapped.next_multiple_of(alignment);
    if alignment > GRANULE {
        // SAFETY: both ends belong to the new mapping, and lie outside the range returned.
        unsafe {
            libc::munmap(mapped as _, start - mapped);
            libc::munmap((start + bytes) as _, mapped + alignment - start);
        }
    }
    Some(start..start + bytes)
}

/// As much of `wanted` bytes as the system grants, if that is at least `least`.
pub fn reserve_up_to(wanted: usize, least: usize) -> Option<Range<usize>> {
    std::iter::successors(Some(wanted.max(least)), |bytes| Some(bytes / 2))
        .take_while(|&bytes| bytes >= least)
        .find_map(|bytes| reserve(bytes.checked_next_multiple_of(GRANULE)?, GRANULE))
}

/// Gives `advice` about each whole `unit` in `range`.
fn advise(range: Range<usize>, unit: usize, advice: i32) {
    let (start, end) = (range.start.next_multiple_of(unit), range.end / unit * unit);
    if start < end {
        // SAFETY: the callers own the range, and accept what the advice does to it.
        unsafe { libc::madvise(start as _, end - start, advice) };
    }
}

/// Gives back the pages in `range`, whose contents are no longer needed.
pub fn release(range: Range<usize>) {
    advise(range, RELEASE_UNIT.get(), libc::MADV_DONTNEED);
}

/// Huge pages spare most page faults, but clearing one would slow a short program down.
pub fn prefer_huge_pages(range: Range<usize>) {
    advise(range, GRANULE, libc::MADV_HUGEPAGE);
}

/// Keeps the whole process to small pages, whatever the system or [`prefer_huge_pages`] asks for.
fn forgo_huge_pages() {
    // SAFETY: the request takes no pointers.
    unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, 1usize, 0usize, 0usize, 0usize) };
    RELEASE_UNIT.set(PAGE);
}

/// Discards the contents of an aligned `range`, so that huge pages can replace its small ones.
pub fn renew_with_huge_pages(range: Range<usize>) {
    map(range.start, range.len(), libc::MAP_FIXED).expect("the range is mapped already");
    prefer_huge_pages(range);
}

fn protect(range: Range<usize>, protection: i32) -> Option<()> {
    // SAFETY: the callers own the range, and keep nothing in it.
    (unsafe { libc::mprotect(range.start as _, range.len(), protection) } == 0).then_some(())
}

/// Makes any access to an aligned `range` fault.
pub fn forbid(range: Range<usize>) -> Option<()> {
    protect(range, libc::PROT_NONE)
}

/// Undoes [`forbid`].
pub fn permit(range: Range<usize>) -> Option<()> {
    protect(range, libc::PROT_READ | libc::PROT_WRITE)
}

/// Asks for the cache line at `address`, which need not be mapped.
#[inline(always)]
pub fn prefetch(address: *const u64) {
    // SAFETY: a prefetch never faults.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("prefetcht0 [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
}
