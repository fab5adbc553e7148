//! The code that moves the stack pointer: entry, capture, throw, the barrier and the watermark stub.
//!
//! Capture and throw both leave through the call that precedes the barrier, so that the processor
//! predicts the return to it.

use std::mem::offset_of;

use schemec_abi::WORD;
use schemec_abi::call::{State, count_word};
use schemec_abi::heap::NURSERY_FULL;
use schemec_abi::image::NONE;
use schemec_abi::object::{FIXNUM_LENGTH_SHIFT, Kind, PAYLOAD, header};
use schemec_abi::value::tag;

use super::StackControl;
use super::segment::{MOST_FRAME_BYTES, SegmentPrefix, capture_slowly};

/// The number of callee-saved registers, apart from the frame pointer and the allocation pointer.
pub const SAVED_REGISTERS: usize = if cfg!(target_arch = "x86_64") { 4 } else { 17 };

/// The header of a segment with no frames.
const EMPTY_HEADER: u64 = header(Kind::Continuation, size_of::<SegmentPrefix>() / WORD - 1);

macro_rules! assemble {
    ($file:literal) => {
        std::arch::global_asm!(
            include_str!($file),
            allocation_pointer = const offset_of!(State, allocation_pointer),
            frame = const offset_of!(State, frame),
            older = const offset_of!(StackControl, older),
            barrier = const offset_of!(StackControl, barrier),
            watermarks = const offset_of!(StackControl, watermarks),
            watermark_count = const offset_of!(StackControl, watermark_count),
            segment_older = const offset_of!(SegmentPrefix, older),
            segment_origin = const offset_of!(SegmentPrefix, origin),
            segment_registers = const offset_of!(SegmentPrefix, registers),
            segment_frames = const size_of::<SegmentPrefix>(),
            segment_tag = const tag::OBJECT,
            empty_header = const EMPTY_HEADER,
            bytes_to_length = const FIXNUM_LENGTH_SHIFT,
            most_frame_bytes = const MOST_FRAME_BYTES,
            nursery_full = const NURSERY_FULL,
            closure_code = const PAYLOAD as u64 - tag::PROCEDURE,
            one_argument = const count_word(1, NONE),
            capture_slowly = sym capture_slowly,
        );
    };
}

#[cfg(target_arch = "x86_64")]
assemble!("x86_64.s");
#[cfg(target_arch = "aarch64")]
assemble!("aarch64.s");
