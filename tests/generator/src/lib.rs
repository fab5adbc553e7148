//! Makes random Scheme programs, and checks that every way of compiling them agrees.
//!
//! Programs are derived from the typed grammar in `grammar/`, which is written so that they
//! terminate. Shrinking works on the derivation, so what it leaves terminates too.

mod derive;
mod grammar;
mod layout;
mod program;
mod shrink;
mod sort;
mod trial;

pub use program::Program;
pub use trial::{Bench, Fault, Verdict};
