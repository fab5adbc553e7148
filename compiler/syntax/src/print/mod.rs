//! Core forms and data as text.

mod datum;
mod program;

pub use self::datum::datum;
pub use self::program::program;
