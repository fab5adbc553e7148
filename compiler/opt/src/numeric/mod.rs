//! The passes that make arithmetic fast, and that choose how numbers are held.

pub mod floats;
pub mod induction;
pub mod speculate;
pub mod ways_in;
