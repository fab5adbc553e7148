//! The passes that take objects apart, and that reshape loops and recursions.

pub mod base_cases;
pub mod first_turn;
pub mod lengths;
pub mod lift;
pub mod list_ends;
pub mod results;
pub mod unbox;
pub mod unroll;
