//! What the compiler did and what it knows, for people and for scripts.
//!
//! [`survey()`] compares a program before and after optimization, and builds a [`Report`], which
//! `text`, `json` and `html` show. [`certain_failures`] gives the warnings that need an analysis,
//! and [`analysis`] shows one by itself.

pub mod analysis;
mod chains;
mod changes;
mod definitions;
mod diagnostics;
mod failures;
mod filter;
mod html;
mod json;
mod model;
mod operations;
mod survey;
mod text;
mod values;
mod wording;

pub use diagnostics::diagnostics_json;
pub use failures::certain_failures;
pub use filter::{Filter, Lines};
pub use model::Report;
pub use survey::{Compilation, Run, survey};
pub use text::{Layout, Ranking};
pub use wording::inflected;
