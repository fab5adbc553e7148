//! The expander, for `eval`.

super::functions! {}
