//! The one intermediate representation, from CPS conversion to Cranelift. Start with [`program`].

pub mod cfg;
pub mod convert;
pub mod counting;
pub mod frequency;
mod functions;
pub mod liveness;
pub mod operations;
mod phase;
pub mod primitives;
pub mod program;
pub mod range;
mod reachable;
mod record_family;
pub mod representation;
pub mod site;
pub mod text;
pub mod types;
pub mod verify;
mod walk;

pub use convert::convert;
pub use functions::{Functions, Numbering, Revision, Tracked};
pub use phase::Phase;
pub use primitives::Primitive;
pub use program::*;
pub use reachable::Reachable;
pub use record_family::RecordFamily;
pub use site::{Origin, OriginId, SiteId, Sites};
pub use types::{Hint, Types};
pub use verify::verify;
