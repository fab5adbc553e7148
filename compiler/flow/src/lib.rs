//! The flow analyses.
