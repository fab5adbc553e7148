//! The probes of a recording build. Each first operand but the last row's is a probe's number.

super::functions! {
    { "observe" (FIXNUM, ANY) -> UNSPECIFIED [WRITES] }
    { "observe-call" (FIXNUM) -> UNSPECIFIED [WRITES] }
    { "observe-entry" (FIXNUM) -> UNSPECIFIED [WRITES] }
    // It returns a stamp, which the next one takes. That ignores a negative one.
    { "observe-binding" (FIXNUM) -> FIXNUM [WRITES] }
    { "observe-use" (FIXNUM) -> UNSPECIFIED [WRITES] }
}
