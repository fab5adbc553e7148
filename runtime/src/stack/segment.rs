//! Continuations: chains of segments in the heap, each holding a few frames.
//!
//! A capture moves the live frames into segments, and makes its own link the barrier. A return to
//! the barrier, or a throw, copies one segment back to the addresses that it came from, so frames
//! are never relocated. Each costs amortized constant time. The assembly code does all of this but
//! the capture of more than one segment's worth.

use std::mem::offset_of;
use std::ops::Range;

use schemec_abi::WORD;
use schemec_abi::object::{Kind, LENGTH_SHIFT};

use super::assembly::SAVED_REGISTERS;
use super::frames::Frames;
use super::{CONTROL, holding, innermost_link, live_frames, watermark};
use crate::heap;
use crate::value::Value;

/// The most that a segment holds, unless one frame is larger. A return to the barrier copies this
/// much for the sake of one frame, and the next capture copies it again.
pub const MOST_FRAME_BYTES: usize = 256;
const _: () = assert!(MOST_FRAME_BYTES < watermark::SPACING);

/// What precedes the frames in a segment.
#[repr(C)]
pub struct SegmentPrefix {
    header: u64,
    /// The segment that this one's outermost frame returns into, or false.
    pub older: Value,
    /// The address that the frames came from, which starts with the link to the innermost one.
    pub origin: usize,
    /// The callee-saved registers, which hold no pointers. They are filled in by a capture that
    /// returns this segment; an ordinary return restores them by itself.
    pub registers: [u64; SAVED_REGISTERS],
}

#[derive(Clone, Copy)]
pub struct Segment(*mut SegmentPrefix);

impl Segment {
    /// # Safety
    /// A segment must lie at `address` for as long as the result is used.
    #[inline(always)]
    pub unsafe fn at(address: *mut u64) -> Segment {
        Segment(address.cast())
    }

    pub fn of(value: Value) -> Option<Segment> {
        value.payload(Kind::Continuation).map(|_| Segment(value.address().cast()))
    }

    pub fn older(&self) -> Option<Segment> {
        // SAFETY: both constructors ensure that the prefix is there.
        Segment::of(unsafe { (*self.0).older })
    }

    #[inline(always)]
    fn older_slot(self) -> *mut u64 {
        self.0.wrapping_byte_add(offset_of!(SegmentPrefix, older)).cast()
    }

    #[inline(always)]
    pub fn frames(self) -> Frames {
        // SAFETY: both constructors ensure that the prefix is there.
        let (header, origin) = unsafe { ((*self.0).header, (*self.0).origin) };
        let bytes = ((header >> LENGTH_SHIFT) as usize + 1) * WORD - size_of::<SegmentPrefix>();
        Frames::copied_to(self.0.wrapping_add(1) as usize, origin..origin + bytes)
    }

    #[inline(always)]
    pub fn for_each_slot(self, mut visit: impl FnMut(*mut u64)) {
        visit(self.older_slot());
        for frame in self.frames() {
            frame.for_each_slot(&mut visit);
        }
    }
}

/// Copies part of the stack to a new segment, and stores that in `slot`. Returns the segment's slot
/// for the next older one.
unsafe fn append(slot: *mut u64, part: Range<usize>) -> *mut u64 {
    let words = (size_of::<SegmentPrefix>() + part.len()) / WORD - 1;
    let (value, _) = Value::allocate(Kind::Continuation, words, words);
    let segment = Segment(value.address().cast());
    // SAFETY: the segment was made for the prefix and the part, and `slot` needs no barrier.
    unsafe {
        (*segment.0).origin = part.start;
        segment.0.add(1).cast::<u8>().copy_from_nonoverlapping(part.start as _, part.len());
        *slot = value.bits();
    }
    segment.older_slot()
}

/// Captures the live frames, of which there is at least one, and collects if the nursery is full.
/// Returns `receiver`, which the collection may have moved.
pub extern "C" fn capture_slowly(receiver: Value) -> Value {
    watermark::remove_all();
    let older = CONTROL.older.get();
    let mut slot = CONTROL.older.as_ptr().cast();
    let mut part = innermost_link()..innermost_link();
    // SAFETY: each part is whole frames, and each slot is a root or lies in a fresh segment.
    unsafe {
        for frame in live_frames() {
            if frame.pointer - part.start > MOST_FRAME_BYTES && !part.is_empty() {
                slot = append(slot, part.clone());
                part.start = part.end;
            }
            part.end = frame.pointer;
        }
        *append(slot, part) = older.bits();
    }
    CONTROL.barrier.set(innermost_link());
    if !heap::is_nursery_full() {
        return receiver;
    }
    holding([receiver], || heap::schemec_collect(0))[0]
}
