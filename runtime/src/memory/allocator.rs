//! Rust's allocator, made to count against the [`budget`]. That covers every buffer and all scratch
//! space, in the runtime and in its dependencies, before any of it is touched.
//!
//! A stack overflow may interrupt the C library's allocator, which cannot be entered twice. So once
//! the program is failing and the budget is closed, blocks are fresh pages that are never freed.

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

#[cold]
fn fresh_pages(bytes: usize, alignment: usize) -> *mut u8 {
    granted(super::reserve(bytes, alignment).map_or(0, |pages| pages.start) as *mut u8)
}

/// The rare part of `alloc`, which lies apart so that the rest is small enough to inline.
#[cold]
#[inline(never)]
unsafe fn alloc_without_credit(layout: Layout) -> *mut u8 {
    if budget::is_closed() {
        return fresh_pages(layout.size(), layout.align());
    }
    budget::take_block(layout.size());
    // SAFETY: the caller's promises are passed on.
    granted(unsafe { System.alloc(layout) })
}

// SAFETY: a block goes back to the system's allocator only while every block has come from there.
unsafe impl GlobalAlloc for Budgeted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !budget::take_block_on_credit(layout.size()) {
            // SAFETY: the caller's promises are passed on.
            return unsafe { alloc_without_credit(layout) };
        }
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if budget::is_closed() {
            return fresh_pages(layout.size(), layout.align());
        }
        budget::take_block(layout.size());
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        if budget::is_closed() {
            let copy = fresh_pages(bytes, layout.align());
            // SAFETY: the blocks are distinct, and each is at least this long.
            unsafe { copy.copy_from_nonoverlapping(block, bytes.min(layout.size())) };
            return copy;
        }
        budget::take_block(bytes.saturating_sub(layout.size()));
        // SAFETY: the caller's promises are passed on.
        let resized = granted(unsafe { System.realloc(block, layout, bytes) });
        budget::return_block(layout.size().saturating_sub(bytes));
        resized
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if budget::is_closed() {
            return;
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) };
        budget::return_block(layout.size());
    }
}
