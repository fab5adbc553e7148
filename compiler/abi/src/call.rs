//! The calling convention, and the runtime's entry points.
//!
//! Scheme code uses Cranelift's `tail` convention, with frame pointers, and never passes anything
//! on the machine stack, so frames are self-contained. No register holds a pointer across a call
//! that may collect: live ones lie in slots that the frame table lists. The same goes for a symbol
//! or record type that may have been made at run time, since the collector reclaims the names of
//! those that it does not see.
//!
//! A generic call passes the closure, then [`REGISTER_ARGUMENTS`] arguments, in integer registers.
//! Argument `i` beyond those goes in `State::arguments[i]`. The count word, which is left out when
//! no callee needs it, travels in the first floating-point register, so that the integer registers
//! are the same with and without it. One value comes back; several are a `Values` object.

use core::cell::Cell;

/// The numbers of integer and of floating-point registers that hold arguments on every target.
pub const INTEGER_REGISTERS: usize = 6;
pub const FLOAT_REGISTERS: usize = 8;
pub const REGISTER_ARGUMENTS: usize = INTEGER_REGISTERS - 1;

/// A direct call may return this many integers, and as many doubles. Return barriers keep them.
pub const RESULT_REGISTERS: usize = 4;

/// Packs the number of arguments, and for a tail call (which leaves no frame) the index of its
/// [`crate::image::Place`], for the message about a wrong count.
pub const fn count_word(count: u32, place: u32) -> u64 {
    (place as u64) << 32 | count as u64
}

/// The runtime's variables that compiled code reads and writes, at the symbol [`STATE`].
#[repr(C)]
pub struct State {
    /// The pinned register, while a function of the runtime that allocates is running.
    pub allocation_pointer: Cell<u64>,
    /// The next free entry of the remembered set, and its end.
    pub remembered: Cell<*mut u64>,
    pub remembered_end: Cell<*mut u64>,
    /// Arguments that do not fit in registers. They are not roots: the callee loads them at once.
    pub arguments: Cell<*mut u64>,
    /// The frame pointer of the stub through which a function that walks the stack was called. The
    /// words there are the frame pointer and return address of the innermost Scheme frame.
    pub frame: Cell<*const u64>,
    /// Where a stub that preserves every register leaves its result.
    pub result: Cell<u64>,
    /// The place in the count word of the call whose arity check failed; `NONE` for any other
    /// failure. Compiled code sets it before each call of the failure handler.
    pub failed_call: Cell<u64>,
}

pub const STATE: &str = "schemec_state";

/// The runtime's functions that are not primitives. All use the C convention, unless said otherwise.
pub mod entry {
    /// `(argc, argv, &Image) -> !`, called by `main`. It sets up the heap and the Scheme stack, and
    /// calls [`crate::image::Image::main`] there with the allocation pointer in its register.
    pub const START: &str = "schemec_start";

    /// `(bytes)`. Walks the stack. On entry the allocation pointer is past `bytes` that did not
    /// fit; on return it is past `bytes` that do.
    pub const COLLECT: &str = "schemec_collect";

    /// `()`. Makes room in the remembered set, and never collects.
    pub const REMEMBERED_SET_FULL: &str = "schemec_remembered_set_full";

    /// `(first, count) -> list` of `State::arguments[first..count]`. Allocates.
    pub const REST_LIST: &str = "schemec_rest_list";

    /// `(first, list) -> count`. Copies the elements to `State::arguments[first..count]`, which it
    /// may move, keeping those before `first`. Returns -1 if `list` is improper or circular.
    pub const SPREAD: &str = "schemec_spread";

    /// `(length, fill) -> vector`, for one too large to allocate inline. Allocates, and may
    /// collect first, so only a stub may call it.
    pub const MAKE_VECTOR: &str = "schemec_make_vector";

    /// `(length) -> vector`, whose memory the caller turns into objects that are too large to
    /// allocate inline. Allocates, and never collects.
    pub const CLAIM_LARGE: &str = "schemec_claim_large";

    /// `(closure) -> value`, in the Scheme convention, called or jumped to. It captures its own
    /// continuation and makes a generic tail call of `closure` with that as the one argument. It
    /// may collect.
    pub const CAPTURE: &str = "schemec_capture";

    /// `(continuation, value) -> !`, in the Scheme convention, called or jumped to.
    pub const THROW: &str = "schemec_throw";

    /// `(pass: symbol) -> !`. Walks the stack. A check that `pass` removed would have failed.
    pub const COMPILER_WAS_WRONG: &str = "schemec_compiler_was_wrong";
}

/// The variable that names the file to which a counting build writes its counters when it ends,
/// as little-endian words.
pub const COUNTS_FILE_VARIABLE: &str = "SCHEMEC_COUNTS_FILE";

/// The variable that names the file to which a recording build writes what it saw when it ends.
pub const RECORDING_FILE_VARIABLE: &str = "SCHEMEC_RECORDING_FILE";
