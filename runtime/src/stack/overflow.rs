//! A guard region ends the stack, so that no function has to test for overflow. The guard grows
//! when the heap needs memory that the stack could otherwise have had.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ffi::c_void;
use std::ops::Range;

use schemec_abi::WORD;

use super::frames::place_of;
use crate::error::Position;
use crate::memory::allowance::Allowance;
use crate::memory::{self, GRANULE, PAGE, budget};
use crate::settings::{STACK_LIMIT, Size};
use crate::{image, process};

/// The runtime's own functions need some stack, whatever the limit.
const LEAST_STACK_BYTES: usize = 256 << 10;
const HANDLER_STACK_BYTES: usize = 256 << 10;

/// More stack than any function needs while it has borrowed what an exit hook needs.
const BORROWER_BYTES: usize = 16 << 10;

/// How much of a full stack is searched for the call that recurses.
const SAMPLED_WORDS: usize = 8 << 10;

/// Where the stack lies. It grows down, from `top` towards `end`.
#[derive(Clone, Copy)]
struct Bounds {
    top: usize,
    /// The lowest address that the stack may touch now. All from here down to the guard's start
    /// faults, since calling a continuation may move the stack pointer by any distance.
    boundary: usize,
    /// The lowest address that the stack's own limit allows.
    end: usize,
    is_set_by_address_space: bool,
}

global! {
    static BOUNDS: Cell<Bounds> =
        Cell::new(Bounds { top: 0, boundary: 0, end: 0, is_set_by_address_space: false })
}

/// Reserves, in order of address, a stack for the signal handler, the guard, and the stack.
pub fn guarded_stack(wanted: usize, address_space: usize) -> Option<Range<usize>> {
    let wanted = wanted.max(LEAST_STACK_BYTES) & !15;
    let below = HANDLER_STACK_BYTES + GRANULE;
    let total = wanted.min(address_space).saturating_add(below);
    let reserved = memory::reserve_up_to(total, below + LEAST_STACK_BYTES)?;
    let start = reserved.start + below;
    let stack_bytes = wanted.min(reserved.end - start);
    memory::forbid(start - GRANULE..start)?;
    let (top, is_set_by_address_space) = (start + stack_bytes, stack_bytes < wanted);
    BOUNDS.set(Bounds { top, boundary: start, end: start, is_set_by_address_space });

    let handler_stack =
        libc::stack_t { ss_sp: reserved.start as _, ss_flags: 0, ss_size: HANDLER_STACK_BYTES };
    // SAFETY: all zeros is a valid `sigaction`, and the handler's stack is never unmapped.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        libc::sigaltstack(&handler_stack, std::ptr::null_mut());
        libc::sigaction(libc::SIGSEGV, &action, std::ptr::null_mut());
    }
    Some(start..top)
}

/// An address in the running function's frame.
#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0u8;
    std::ptr::from_ref(&local).addr()
}

global!(static DEPTH_WHEN_LEFT: Cell<usize> = Cell::new(0));

/// Runs `switch`, which goes on on another stack, so that the frames on this one stay counted.
pub fn leaving_stack<T>(switch: impl FnOnce() -> T) -> T {
    DEPTH_WHEN_LEFT.set(depth_bytes() + PAGE);
    let result = switch();
    DEPTH_WHEN_LEFT.set(0);
    result
}

/// How much of the stack is in use.
pub fn depth_bytes() -> usize {
    let Bounds { top, end, .. } = BOUNDS.get();
    let here = stack_pointer();
    if (end..top).contains(&here) { top - here } else { DEPTH_WHEN_LEFT.get() }
}

/// The lowest address that the stack may touch now.
pub fn boundary() -> usize {
    BOUNDS.get().boundary
}

/// Reports an overflow now if the stack is nearly full. A function calls this before it borrows
/// what an exit hook needs, so that the fault cannot come while the hook is locked out.
#[inline(always)]
pub fn require_room() {
    if stack_pointer().wrapping_sub(boundary()) < BORROWER_BYTES {
        report_full();
    }
}

/// Gives back all the pages that the stack is not using.
pub fn release_beyond_depth() {
    let Bounds { top, boundary, .. } = BOUNDS.get();
    // The page that is spared holds the frames of this call.
    memory::release(boundary..(top - depth_bytes()).saturating_sub(PAGE));
}

/// Moves the guard, so that the stack can grow by no more than `bytes` from its present depth.
/// That must be at least two pages.
pub fn confine(bytes: usize) {
    let bounds = BOUNDS.get();
    let lowest = (bounds.top - depth_bytes()).saturating_sub(bytes);
    let boundary = lowest.next_multiple_of(PAGE).max(bounds.end);
    let moved = match boundary.cmp(&bounds.boundary) {
        Ordering::Less => memory::permit(boundary..bounds.boundary),
        Ordering::Equal => None,
        Ordering::Greater => memory::forbid(bounds.boundary..boundary),
    };
    if moved.is_some() {
        BOUNDS.set(Bounds { boundary, ..bounds });
    }
}

/// Reports a fault in the guard. Any other fault happens again on return, with no handler.
extern "C" fn on_fault(_signal: i32, info: &libc::siginfo_t, _context: *mut c_void) {
    let Bounds { boundary, end, .. } = BOUNDS.get();
    // SAFETY: the signal is one that comes with an address.
    if (end - GRANULE..boundary).contains(&(unsafe { info.si_addr() } as usize)) {
        report_full();
    }
}

#[cold]
fn report_full() -> ! {
    let Bounds { boundary, end, .. } = BOUNDS.get();
    report(boundary + BORROWER_BYTES, boundary > end)
}

/// Ends a program whose stack has taken most of the memory, and left the heap none to grow in.
pub fn report_overflow() -> ! {
    report(stack_pointer().next_multiple_of(WORD), true)
}

/// Ends a program whose stack reaches down to `innermost`, and has met either the limit that it
/// shares with the heap or its own.
fn report(innermost: usize, is_shared_limit: bool) -> ! {
    budget::close();
    let Bounds { top, end, is_set_by_address_space, .. } = BOUNDS.get();
    let (size, remark) = if is_shared_limit {
        let Allowance { bytes, source } = budget::allowance();
        (Size(bytes), format!("\n  {source}"))
    } else {
        (Size(top - end), if is_set_by_address_space { " and ulimit -v" } else { "" }.to_owned())
    };
    let site = recursion_site(innermost);
    let site = site.map(|position| format!("\n  recursing at {position}")).unwrap_or_default();
    process::fail(format_args!(
        "out of stack: the limit is {size}; raise it with {STACK_LIMIT}{remark}{site}"
    ))
}

/// The user's call that most of the frames near the `end` of a full stack wait for. The fault may
/// have come in code that keeps no links, so this looks for return addresses in every word.
fn recursion_site(end: usize) -> Option<Position> {
    // SAFETY: every stack is longer than this, and the program has stopped.
    let words = unsafe { std::slice::from_raw_parts(end as *const usize, SAMPLED_WORDS) };
    let mut positions: Vec<_> = (words.iter())
        .filter_map(|&word| image::inlined_places(place_of(word)).find(|(_, at)| at.built_in == 0))
        .map(|(_, place)| Position(place))
        .collect();
    positions.sort_unstable_by_key(|position| position.key());
    positions.chunk_by(Position::eq).max_by_key(|run| run.len()).map(|run| run[0])
}
