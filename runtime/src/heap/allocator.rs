//! Rust's allocator, made to end the program as running out of heap does.

use std::alloc::{GlobalAlloc, Layout, System};

use crate::process;
use crate::settings::HEAP_LIMIT;

struct Bounded;

#[global_allocator]
static ALLOCATOR: Bounded = Bounded;

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        process::fail(format_args!(
            "out of heap: the system has no more memory; see ulimit -v and {HEAP_LIMIT}"
        ));
    }
    block
}

// SAFETY: every block comes from the system's allocator, and goes back to it.
unsafe impl GlobalAlloc for Bounded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.realloc(block, layout, bytes) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
