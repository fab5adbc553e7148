//! Tests of the reader and the expander through their public interface.

mod built_ins;
mod support;
