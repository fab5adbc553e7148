//! Inline allocation and the write barrier. Neither loads anything on its fast path.
//!
//! All young objects lie in one aligned region, and the pinned register always points into it.
//! The nursery ends at the middle of the region, so it is full when [`NURSERY_FULL`] is set in
//! the pointer:
//!
//! ```text
//! pointer += bytes
//! if pointer & NURSERY_FULL != 0 { collect(bytes) }    // which moves the pointer
//! the object lies at pointer - bytes
//! ```
//!
//! A function of the runtime that allocates more than the nursery holds sets `NURSERY_FULL` in the
//! pointer, and its caller follows it with an allocation of no bytes. One whose result is large may
//! also collect before it starts, so the stub that calls it must hold no value across the call.
//!
//! After storing `value` in a `slot` of an object that may be old:
//!
//! ```text
//! if (value ^ pointer) >> YOUNG_REGION_BITS == 0 && (slot ^ pointer) >> YOUNG_REGION_BITS != 0 {
//!     *state.remembered = slot; state.remembered += 1
//!     if state.remembered == state.remembered_end { remembered_set_full() }
//! }
//! ```
//!
//! A fixnum can pass that test by chance, which costs only an entry. Globals need the barrier too.

pub const YOUNG_REGION_BITS: u32 = 26;
pub const NURSERY_FULL: u64 = 1 << (YOUNG_REGION_BITS - 1);

/// The most that compiled code allocates with one check.
pub const MAX_INLINE_BYTES: usize = 1 << 16;
