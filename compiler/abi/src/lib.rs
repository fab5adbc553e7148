//! What compiled code and the runtime agree on, defined once for both.
//!
//! - [`value`]: the tags of a word.
//! - [`object`]: headers and the layout of what lies in the heap.
//! - [`heap`]: inline allocation and the write barrier.
//! - [`call`]: the calling convention, and the runtime's entry points.
//! - [`image`]: the tables that describe a compiled program.

#![no_std]

pub mod call;
pub mod heap;
pub mod image;
pub mod object;
pub mod value;

/// The number of bytes in a word.
pub const WORD: usize = 8;

/// The exit status after an uncaught error, or on running out of stack or heap.
pub const ERROR_STATUS: i32 = 70;

/// The variable of the environment that lists more folders of libraries, for builds and for `eval`.
pub const LIBRARY_PATH_VARIABLE: &str = "SCHEMEC_LIBRARY_PATH";
