//! Records, multiple values, errors and the collector.

super::functions! {
    // The name and the number of fields. Outside any procedure, conversion makes it a constant.
    { "make-record-type" (SYMBOL, FIXNUM) -> RECORD_TYPE [FRESH] }
}
