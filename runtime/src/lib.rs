//! The library that compiled programs are linked with.
