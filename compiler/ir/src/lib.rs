//! The one intermediate representation, from CPS conversion to Cranelift. Start with [`program`].

pub mod cfg;
pub mod liveness;
pub mod operations;
pub mod primitives;
pub mod program;
pub mod site;
pub mod types;
mod walk;

pub use primitives::Primitive;
pub use program::*;
pub use site::{Origin, OriginId, SiteId, Sites};
pub use types::{Hint, Types};
pub use walk::Reachable;
