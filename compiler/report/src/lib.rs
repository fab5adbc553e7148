//! What was optimized, as text and JSON.
