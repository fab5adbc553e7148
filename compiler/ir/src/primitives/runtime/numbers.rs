//! The numeric tower.

super::functions! {
    { "fl-sin" (FLONUM) -> FLONUM [] }
}
