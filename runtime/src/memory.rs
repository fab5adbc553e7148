//! Address space and pages, from the operating system.

use std::ops::Range;

pub const MIB: usize = 1 << 20;

/// A multiple of the page size on every target, and the size of a huge page.
pub const GRANULE: usize = 2 * MIB;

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

fn advise(range: Range<usize>, advice: i32) {
    let (start, end) = (range.start.next_multiple_of(GRANULE), range.end / GRANULE * GRANULE);
    if start < end {
        // SAFETY: the callers own the range, and accept what the advice does to it.
        unsafe { libc::madvise(start as _, end - start, advice) };
    }
}

/// Gives back the pages in `range`, whose contents are no longer needed.
pub fn release(range: Range<usize>) {
    advise(range, libc::MADV_DONTNEED);
}

/// Huge pages spare most page faults, but clearing one would slow a short program down.
pub fn prefer_huge_pages(range: Range<usize>) {
    advise(range, libc::MADV_HUGEPAGE);
}

/// Discards the contents of an aligned `range`, so that huge pages can replace its small ones.
pub fn renew_with_huge_pages(range: Range<usize>) {
    map(range.start, range.len(), libc::MAP_FIXED).expect("the range is mapped already");
    prefer_huge_pages(range);
}

/// Makes any access to an aligned `range` fault.
pub fn forbid(range: Range<usize>) -> Option<()> {
    // SAFETY: the caller owns the range, and keeps nothing in it.
    (unsafe { libc::mprotect(range.start as _, range.len(), libc::PROT_NONE) } == 0).then_some(())
}

/// The cap that `ulimit -v` or `ulimit -d` puts on what is reserved here.
pub fn address_space_cap() -> usize {
    let caps = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it writes only to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    });
    caps[0].min(caps[1])
}

pub fn installed() -> usize {
    // SAFETY: all zeros is a valid `sysinfo`, and the call writes only to it.
    let info = unsafe {
        let mut info: libc::sysinfo = std::mem::zeroed();
        libc::sysinfo(&mut info);
        info
    };
    info.totalram as usize * info.mem_unit as usize
}

/// The memory that the machine has free and the control group allows, if either is known.
pub fn available() -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let machine = read("/proc/meminfo").and_then(|text| {
        let mut words = text.split_once("MemAvailable:")?.1.split_whitespace();
        Some(words.next()?.parse::<usize>().ok()? << 10)
    });
    let groups = read("/proc/self/cgroup").unwrap_or_default();
    let group = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let caps = std::path::Path::new(group).ancestors().filter_map(|group| {
        read(&format!("/sys/fs/cgroup{}/memory.max", group.to_str()?))?.trim().parse().ok()
    });
    caps.chain(machine).min()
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
