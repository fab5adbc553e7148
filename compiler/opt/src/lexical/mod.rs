//! The passes that copy and merge functions. The flow phase runs `inline`, `loops` and `contify` again.

pub mod contify;
mod copier;
pub mod inline;
pub mod loops;
mod nest;
pub mod specialize;
pub mod split;
