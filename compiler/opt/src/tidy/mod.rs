//! The passes that clean up after others, and so run in several phases.

pub mod simplify;
pub mod types;
pub mod useless;
