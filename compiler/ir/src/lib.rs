//! The CPS intermediate representation.
