//! Rust's allocator, made to count against the [`budget`]. That covers every buffer and all scratch
//! space, in the runtime and in its dependencies, before any of it is touched.

use std::alloc::{GlobalAlloc, Layout, System};

use super::budget;
use crate::process;
use crate::settings::HEAP_LIMIT;

struct Budgeted;

#[global_allocator]
static ALLOCATOR: Budgeted = Budgeted;

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        process::fail(format_args!(
            "out of heap: the system has no more memory; see ulimit -v and {HEAP_LIMIT}"
        ));
    }
    block
}

// SAFETY: every block comes from the system's allocator, and goes back to it.
unsafe impl GlobalAlloc for Budgeted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        budget::take_block(layout.size());
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        budget::take_block(layout.size());
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        budget::take_block(bytes.saturating_sub(layout.size()));
        // SAFETY: the caller's promises are passed on.
        let resized = granted(unsafe { System.realloc(block, layout, bytes) });
        budget::return_block(layout.size().saturating_sub(bytes));
        resized
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) };
        budget::return_block(layout.size());
    }
}
