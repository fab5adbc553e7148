//! The stack that Scheme code, and the functions that it calls, run on.
//!
//! Each frame starts with a *link*: two words, the frame pointer and return address of its caller.
//! Only the frames since the last capture of a continuation are live on the stack. The outermost
//! of them returns to the *barrier*, which brings older ones back from the heap.

mod assembly;
mod frames;
pub(crate) mod overflow;
mod segment;
mod watermark;

use std::cell::Cell;
use std::ptr::null_mut;

use schemec_abi::WORD;

pub use self::frames::Frame;
use self::frames::Frames;
pub use self::overflow::{
    confine, depth_bytes, release_beyond_depth, report_overflow, require_room,
};
pub use self::segment::Segment;
use crate::memory::{self, GRANULE, MIB, budget};
use crate::process;
use crate::state::STATE;
use crate::value::Value;

pub const DEFAULT_LIMIT: usize = 2048 * MIB;
const LINK_BYTES: usize = 2 * WORD;

/// The most values that [`holding`] takes.
const MOST_HELD: usize = 2;

/// When the dirty frames are larger than this, it pays to promote all that is young, so that they
/// need not be scanned again.
pub const MANY_DIRTY_BYTES: usize = 2 * watermark::SPACING;

/// What the assembly code shares with Rust.
#[repr(C)]
struct StackControl {
    /// The segment that the barrier returns into, or false.
    older: Cell<Value>,
    /// The address of the link that returns to the barrier.
    barrier: Cell<usize>,
    /// The watermarks, outermost first.
    watermarks: Cell<*mut watermark::Watermark>,
    watermark_count: Cell<usize>,
    /// The roots of the function of the runtime that has called for a collection.
    held: [Cell<Value>; MOST_HELD],
    /// The innermost link at any collection since pages were last released.
    deepest: Cell<usize>,
}

global! {
    #[unsafe(export_name = "schemec_control")]
    static CONTROL: StackControl = StackControl {
        older: Cell::new(Value::FALSE),
        barrier: Cell::new(0),
        watermarks: Cell::new(null_mut()),
        watermark_count: Cell::new(0),
        held: [const { Cell::new(Value::FALSE) }; MOST_HELD],
        deepest: Cell::new(usize::MAX),
    }
}

unsafe extern "C" {
    /// Calls `main` in the Scheme convention, on the stack that starts at `top`.
    fn schemec_enter(main: *const u8, top: usize, allocation_pointer: u64) -> !;
}

/// Makes a stack of `wanted` bytes, within `address_space`, and calls `main` on it.
///
/// # Safety
/// `main` must be the top level of the installed image, and the heap set up.
pub unsafe fn run(main: *const u8, wanted: usize, address_space: usize) -> ! {
    let Some(stack) = overflow::guarded_stack(wanted, address_space) else {
        process::fail(format_args!("no address space for the stack"))
    };
    memory::prefer_huge_pages(stack.start..stack.end.saturating_sub(GRANULE));
    CONTROL.barrier.set(stack.end - LINK_BYTES);
    watermark::reserve(stack.len());
    budget::share_out();
    // SAFETY: the stack is ready, and the caller vouches for the rest.
    unsafe { schemec_enter(main, stack.end, STATE.allocation_pointer.get()) }
}

/// The link of the stub through which the running function was called.
fn innermost_link() -> usize {
    STATE.frame.get() as usize
}

fn live_frames() -> Frames {
    Frames::on_stack(innermost_link()..CONTROL.barrier.get())
}

/// Every frame of the current continuation, innermost first.
pub fn all_frames() -> impl Iterator<Item = Frame> {
    let segments = std::iter::successors(Segment::of(CONTROL.older.get()), Segment::older);
    live_frames().chain(segments.flat_map(|segment| segment.frames()))
}

fn for_each_register_root(mut visit: impl FnMut(*mut u64)) {
    visit(CONTROL.older.as_ptr().cast());
    CONTROL.held.iter().for_each(|root| visit(root.as_ptr().cast()));
}

/// Runs `collect` with `values` as roots, and returns them as it has left them.
#[cold]
#[inline(never)]
pub fn holding<const N: usize>(values: [Value; N], collect: impl FnOnce()) -> [Value; N] {
    const { assert!(N <= MOST_HELD) };
    CONTROL.held.iter().zip(values).for_each(|(root, value)| root.set(value));
    collect();
    std::array::from_fn(|index| CONTROL.held[index].replace(Value::FALSE))
}

pub fn for_each_root(mut visit: impl FnMut(*mut u64)) {
    for_each_register_root(&mut visit);
    live_frames().for_each(|frame| frame.for_each_slot(&mut visit));
}

/// The size of the frames that a minor collection must scan.
pub fn dirty_bytes() -> usize {
    watermark::dirty_links().len()
}

/// Visits the roots that may point to young objects. With `leaves_clean`, the visitor promises
/// that none does afterwards.
pub fn for_each_dirty_root(leaves_clean: bool, mut visit: impl FnMut(*mut u64)) {
    for_each_register_root(&mut visit);
    CONTROL.deepest.update(|deepest| deepest.min(innermost_link()));
    let mut planter = leaves_clean.then(watermark::Planter::new);
    for frame in Frames::on_stack(watermark::dirty_links()) {
        frame.for_each_slot(&mut visit);
        if let Some(planter) = &mut planter {
            planter.offer(frame.pointer);
        }
    }
    planter.into_iter().for_each(watermark::Planter::plant);
}

/// Gives back the pages that a deep recursion has left behind.
pub fn release_unused_pages() {
    let deepest = CONTROL.deepest.replace(usize::MAX).min(innermost_link());
    // The margin holds the frames of the collector itself.
    memory::release(overflow::boundary()..deepest.saturating_sub(GRANULE));
}
