//! The probes of a recording build. The first operand is the number of a probe, except in `observe-use`.

super::functions! {
    { "observe" (FIXNUM, ANY) -> UNSPECIFIED [WRITES] }
    { "observe-call" (FIXNUM) -> UNSPECIFIED [WRITES] }
    { "observe-entry" (FIXNUM) -> UNSPECIFIED [WRITES] }
    // `observe-binding` returns a stamp, which `observe-use` takes, and ignores if it is negative.
    { "observe-binding" (FIXNUM) -> FIXNUM [WRITES] }
    { "observe-use" (FIXNUM) -> UNSPECIFIED [WRITES] }
}
