//! The library that compiled programs are linked with.
//!
//! A primitive is an `extern "C" fn(Value, ...) -> Value`. It may allocate freely, since nothing
//! is collected until it has returned, but must keep no [`value::Value`] that points into the heap
//! beyond that.

#![allow(unsafe_code)]

#[macro_use]
mod global;

mod arguments;
mod datum;
mod equal;
mod error;
mod eval;
mod graph;
pub mod handle;
mod hash;
pub mod heap;
pub mod identity_hash;
pub mod image;
mod memory;
pub mod number;
mod port;
mod print;
pub mod process;
pub mod record_type;
mod recording;
mod sequence;
mod settings;
mod stack;
mod start;
mod state;
pub mod symbol;
mod system;
mod text;
pub mod value;
mod vector;
