//! A guard region ends the stack, so that no function has to test for overflow.

use std::ffi::c_void;
use std::ops::Range;

use super::frames::place_of;
use crate::error::Position;
use crate::memory::{self, GRANULE};
use crate::settings::{STACK_LIMIT, Size};
use crate::{image, process};

/// The runtime's own functions need some stack, whatever the limit.
const LEAST_STACK_BYTES: usize = 256 << 10;
const HANDLER_STACK_BYTES: usize = 256 << 10;
const SAMPLED_WORDS: usize = 8 << 10;

struct Guard {
    addresses: Range<usize>,
    stack_bytes: usize,
    is_set_by_address_space: bool,
}

global! {
    fn guard() -> Guard = Guard { addresses: 0..0, stack_bytes: 0, is_set_by_address_space: false }
}

/// Reserves, in order of address, a stack for the signal handler, the guard, and the stack.
pub fn guarded_stack(wanted: usize, address_space: usize) -> Option<Range<usize>> {
    let wanted = wanted.max(LEAST_STACK_BYTES) & !15;
    let below = HANDLER_STACK_BYTES + GRANULE;
    let total = wanted.min(address_space).saturating_add(below);
    let reserved = memory::reserve_up_to(total, below + LEAST_STACK_BYTES)?;
    let start = reserved.start + below;
    let stack_bytes = wanted.min(reserved.end - start);
    let addresses = start - GRANULE..start;
    memory::forbid(addresses.clone())?;
    *guard() = Guard { addresses, stack_bytes, is_set_by_address_space: stack_bytes < wanted };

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
    Some(start..start + stack_bytes)
}

/// Any other fault happens again on return, with no handler.
extern "C" fn on_fault(_signal: i32, info: &libc::siginfo_t, _context: *mut c_void) {
    let guard = guard();
    // SAFETY: the signal is one that comes with an address.
    if guard.addresses.contains(&(unsafe { info.si_addr() } as usize)) {
        let size = Size(guard.stack_bytes);
        let also = if guard.is_set_by_address_space { " and ulimit -v" } else { "" };
        let site = recursion_site(guard.addresses.end);
        let site = site.map(|position| format!("\n  recursing at {position}")).unwrap_or_default();
        process::fail(format_args!(
            "out of stack: the limit is {size}; raise it with {STACK_LIMIT}{also}{site}"
        ));
    }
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
