//! The optimization passes.
