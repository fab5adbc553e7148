//! Scheme source text to core forms.

mod arena;
pub mod case;
pub mod core;
pub mod datum;
mod decode;
pub mod diagnostic;
mod expand;
pub mod number;
pub mod numeric_vector;
pub mod print;
pub mod read;
pub mod source;
pub mod symbol;
pub mod wire;

pub use expand::session;
pub use expand::{
    Expansion, Loader, Loads, Options, expand_built_ins, expand_host, expand_program,
};
