//! The passes that turn the facts of a flow analysis into direct calls and cheaper closures. The
//! lexical phase runs most of them too, on the facts of the quick analysis.

pub mod argument_counts;
pub mod arity_checks;
pub mod direct_calls;
pub mod dispatch;
pub mod entries;
pub mod escapes;
pub mod facts;
pub mod globalize;
mod makers;
pub mod static_closures;
pub mod super_beta;
mod targets;
