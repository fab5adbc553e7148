//! Bytevectors and numeric vectors as raw memory. The libraries check each offset, count and range.

super::functions! {
    // The operands are an offset, a size in bytes and whether the order is big-endian, and then whether
    // the integer is signed, or the integer.
    { "raw-integer-ref" (BYTEVECTOR | NUMERIC_VECTOR, FIXNUM, FIXNUM, BOOLEAN, BOOLEAN) -> EXACT_INTEGER
        [ALLOCATES READS] }
    { "raw-integer-set!" (BYTEVECTOR | NUMERIC_VECTOR, FIXNUM, FIXNUM, BOOLEAN, EXACT_INTEGER) -> UNSPECIFIED
        [READS WRITES] }

    // The ranges below count bytes.
    { "raw-copy!" (BYTEVECTOR | NUMERIC_VECTOR, FIXNUM, BYTEVECTOR | NUMERIC_VECTOR, FIXNUM, FIXNUM)
        -> UNSPECIFIED [READS WRITES] }
    // This fills a range with copies of its first bytes, of which the last operand gives the count.
    { "raw-repeat!" (BYTEVECTOR | NUMERIC_VECTOR, FIXNUM, FIXNUM, FIXNUM) -> UNSPECIFIED [READS WRITES] }

    // The operands are the index of a `NumericType` and a count of elements, which are all zero.
    { "make-numeric-vector" (FIXNUM, FIXNUM) -> NUMERIC_VECTOR [ALLOCATES FRESH] }
}
