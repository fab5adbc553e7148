//! Scheme source text to core forms.

pub mod core;
pub mod datum;
pub mod number;
pub mod source;
pub mod symbol;
