//! Core forms and data as text.

mod datum;
mod program;

pub use self::datum::datum;
pub(crate) use self::datum::symbol_text;
pub use self::program::program;
pub(crate) use self::program::steps;
