//! Tests of the reader and the expander through their public interface.

mod built_ins;
mod core_forms;
mod encodings;
mod limits;
mod messages;
mod properties;
mod support;
