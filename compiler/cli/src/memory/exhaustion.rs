//! Ends the command with a message and status 1 when the heap or the stack runs out, where Rust
//! would abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Cursor, Write};
use std::ops::Range;
use std::sync::OnceLock;

use libc::{SIGSEGV, c_int, c_void, siginfo_t};

use super::Limit;

/// This much covers the guard below a thread's stack.
const GUARD_BYTES: usize = 1 << 17;

#[derive(Clone, Copy)]
pub enum Shortage {
    Heap,
    Stack,
}

/// It neither allocates nor takes a lock, so the allocator and a signal handler may call it.
pub fn give_up(shortage: Shortage) -> ! {
    let detail = match shortage {
        Shortage::Heap => "",
        Shortage::Stack => " for its stack, since the program nests deeply",
    };
    let mut message = Cursor::new([0; 256]);
    _ = write!(message, "error: the compiler ran out of memory{detail}");
    _ = match Limit::current() {
        Some(limit) => writeln!(message, "; {limit}"),
        None => writeln!(message),
    };
    let length = message.position() as usize;
    // SAFETY: the buffer holds `length` bytes.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.get_ref().as_ptr().cast(), length);
        libc::_exit(1)
    }
}

struct GivesUpWhenFull;

#[global_allocator]
static ALLOCATOR: GivesUpWhenFull = GivesUpWhenFull;

fn or_give_up(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up(Shortage::Heap) } else { block }
}

// SAFETY: each method passes its arguments to the system's allocator, and returns what that does.
unsafe impl GlobalAlloc for GivesUpWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        or_give_up(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        or_give_up(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        or_give_up(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The addresses of the watched stack and its guard, and the action that any other fault gets.
static WATCHED: OnceLock<(Range<usize>, libc::sigaction)> = OnceLock::new();

/// Catches an overflow of the stack of the current thread, which has just started with `bytes` of
/// it. The handler runs on the alternate stack that Rust gives each thread.
pub fn watch_stack(bytes: usize) {
    // SAFETY: zeros are a valid action.
    let [mut action, mut previous]: [libc::sigaction; 2] = unsafe { std::mem::zeroed() };
    action.sa_sigaction = on_fault as *const () as libc::sighandler_t;
    action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
    // SAFETY: the handler has the signature that `SA_SIGINFO` calls for.
    unsafe { libc::sigaction(SIGSEGV, &action, &mut previous) };
    let top = (&raw const action).addr();
    WATCHED.get_or_init(|| (top - bytes - GUARD_BYTES..top, previous));
}

extern "C" fn on_fault(_signal: c_int, info: *mut siginfo_t, _context: *mut c_void) {
    let Some((stack, previous)) = WATCHED.get() else { std::process::abort() };
    // SAFETY: the kernel describes the fault at `info`.
    if stack.contains(&unsafe { (*info).si_addr() }.addr()) {
        give_up(Shortage::Stack);
    }
    // SAFETY: the process had this action before. It gets the fault when the instruction is retried.
    unsafe { libc::sigaction(SIGSEGV, previous, std::ptr::null_mut()) };
}
