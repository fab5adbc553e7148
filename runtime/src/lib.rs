//! The library that compiled programs are linked with.
//!
//! A primitive is an `extern "C"` function. It takes and gives a `Value`, or an `f64` where its row
//! in the compiler's table has a flonum. If the row says that it allocates, it may do so freely,
//! since nothing is collected until it has returned. It must keep no `Value` that points into the
//! heap beyond that. One whose result may be large starts with `heap::make_room`, which does collect.

#![allow(unsafe_code)]

#[macro_use]
mod global;

mod arguments;
mod datum;
mod equal;
mod error;
mod eval;
mod graph;
mod handle;
mod hash;
mod heap;
mod identity_hash;
mod image;
mod memory;
mod number;
mod numeric_vector;
mod port;
mod print;
mod procedure;
mod process;
mod record_type;
mod recording;
mod sequence;
mod settings;
mod stack;
mod start;
mod state;
mod symbol;
mod system;
mod text;
mod value;
mod vector;
