//! The passes that make a program ready for the code generator.

pub mod represent;
pub mod sink;
pub mod switches;
