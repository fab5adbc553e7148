//! Strings, symbols, ports and the process.
//!
//! The libraries check each index, range, length and byte. Where a result may be `#f`, that stands
//! for a failure, unless the procedure of the same name returns `#f` too.

super::functions! {
    { "equal?" (ANY, ANY) -> ? [READS] ComparesDeeply }
    { "equal-hash" (ANY) -> FIXNUM [READS WRITES] ComparesDeeply }

    { "make-string" (FIXNUM, CHAR) -> STRING [ALLOCATES FRESH] }
    { "substring" (STRING, FIXNUM, FIXNUM) -> STRING [ALLOCATES FRESH READS] }
    { "string-append" (STRING, STRING) -> STRING [ALLOCATES FRESH READS] }
    // The operand is a list of strings.
    { "join-strings" (LIST) -> STRING [ALLOCATES FRESH READS] }
    { "string-copy!" (STRING, FIXNUM, STRING, FIXNUM, FIXNUM) -> UNSPECIFIED [READS WRITES] }
    { "string-equal?" (STRING, STRING) -> ? [READS] }
    { "string-less?" (STRING, STRING) -> ? [READS] }
    { "string->symbol" (STRING) -> SYMBOL [ALLOCATES READS] }
    { "symbol->string" (SYMBOL) -> STRING [ALLOCATES FRESH] }
    { "string->utf8" (STRING, FIXNUM, FIXNUM) -> BYTEVECTOR [ALLOCATES FRESH READS] }
    { "utf8->string" (BYTEVECTOR, FIXNUM, FIXNUM) -> STRING | FALSE [ALLOCATES FRESH READS] }

    { "make-bytevector" (FIXNUM, FIXNUM) -> BYTEVECTOR [ALLOCATES FRESH] }
    { "subbytevector" (BYTEVECTOR, FIXNUM, FIXNUM) -> BYTEVECTOR [ALLOCATES FRESH READS] }
    // The operand is a list of bytevectors.
    { "join-bytevectors" (LIST) -> BYTEVECTOR [ALLOCATES FRESH READS] }
    { "bytevector-copy!" (BYTEVECTOR, FIXNUM, BYTEVECTOR, FIXNUM, FIXNUM) -> UNSPECIFIED [READS WRITES] }

    // To the analysis, an element stands for all of a vector's. So a copy takes, as its last
    // operand, one from `some-element`, which unlike a `vector-ref` is never folded to a constant.
    { "some-element" (VECTOR) -> ANY [READS] Loads(0) }
    { "subvector" (VECTOR, FIXNUM, FIXNUM, ANY) -> VECTOR [ALLOCATES FRESH READS] Builds(3) }
    { "vector-copy!" (VECTOR, FIXNUM, VECTOR, FIXNUM, FIXNUM, ANY) -> UNSPECIFIED [READS WRITES] Stores(0) }
    { "vector-fill!" (VECTOR, FIXNUM, FIXNUM, ANY) -> UNSPECIFIED [WRITES] Stores(0) }

    { "char-alphabetic?" (CHAR) -> ? [] }
    { "char-whitespace?" (CHAR) -> ? [] }
    { "char-upper-case?" (CHAR) -> ? [] }
    { "char-lower-case?" (CHAR) -> ? [] }
    { "digit-value" (CHAR) -> FIXNUM | FALSE [] }
    { "char-upcase" (CHAR) -> CHAR [] }
    { "char-downcase" (CHAR) -> CHAR [] }
    { "char-foldcase" (CHAR) -> CHAR [] }
    { "string-upcase" (STRING) -> STRING [ALLOCATES FRESH READS] }
    { "string-downcase" (STRING) -> STRING [ALLOCATES FRESH READS] }
    { "string-foldcase" (STRING) -> STRING [ALLOCATES FRESH READS] }
    // The categories are numbered in the order of `(rnrs unicode)`'s list.
    { "general-category" (CHAR) -> FIXNUM [] }
    // This gives the number of a terminal's columns that the character takes.
    { "char-width" (CHAR) -> FIXNUM [] }
    { "char-titlecase" (CHAR) -> CHAR [] }
    { "string-titlecase" (STRING) -> STRING [ALLOCATES FRESH READS] }
    // The booleans say whether to apply compatibility mappings, and whether to compose.
    { "string-normalize" (STRING, BOOLEAN, BOOLEAN) -> STRING [ALLOCATES FRESH READS] }
    // These take the bytes in a code unit and whether the order is big-endian. Decoding takes a range.
    { "encode-string" (STRING, FIXNUM, BOOLEAN) -> BYTEVECTOR [ALLOCATES FRESH READS] }
    { "decode-string" (BYTEVECTOR, FIXNUM, BOOLEAN, FIXNUM, FIXNUM) -> STRING [ALLOCATES FRESH READS] }

    // A boolean operand says whether the port is binary.
    { "open-standard-stream" (FIXNUM) -> PORT [ALLOCATES FRESH] }
    { "open-input-file" (STRING, BOOLEAN) -> PORT | FALSE [ALLOCATES FRESH READS WRITES] }
    { "open-output-file" (STRING, BOOLEAN) -> PORT | FALSE [ALLOCATES FRESH READS WRITES] }
    { "open-input-string" (STRING) -> PORT [ALLOCATES FRESH READS] }
    { "open-input-bytevector" (BYTEVECTOR) -> PORT [ALLOCATES FRESH READS] }
    { "open-output-memory" (BOOLEAN) -> PORT [ALLOCATES FRESH] }
    { "get-output-string" (ANY) -> STRING | FALSE [ALLOCATES FRESH READS] }
    { "get-output-bytevector" (ANY) -> BYTEVECTOR | FALSE [ALLOCATES FRESH READS] }
    { "input-port?" (ANY) -> ? [] }
    { "output-port?" (ANY) -> ? [] }
    { "textual-port?" (ANY) -> ? [] }
    { "binary-port?" (ANY) -> ? [] }
    { "port-open?" (PORT) -> ? [READS] }
    { "close-port" (PORT) -> BOOLEAN [READS WRITES] }

    { "read-char" (ANY) -> CHAR | EOF | FALSE [READS WRITES] }
    { "peek-char" (ANY) -> CHAR | EOF | FALSE [READS WRITES] }
    { "read-line" (ANY) -> STRING | EOF | FALSE [ALLOCATES FRESH READS WRITES] }
    { "read-string" (FIXNUM, ANY) -> STRING | EOF | FALSE [ALLOCATES FRESH READS WRITES] }
    { "read-u8" (ANY) -> FIXNUM | EOF | FALSE [READS WRITES] }
    { "peek-u8" (ANY) -> FIXNUM | EOF | FALSE [READS WRITES] }
    { "read-bytevector" (FIXNUM, ANY) -> BYTEVECTOR | EOF | FALSE [ALLOCATES FRESH READS WRITES] }
    { "read-into!" (BYTEVECTOR, ANY, FIXNUM, FIXNUM) -> FIXNUM | EOF | FALSE [READS WRITES] }
    { "readiness" (ANY, BOOLEAN) -> FIXNUM | FALSE [READS WRITES] }
    // `read` fails with the unspecified value.
    { "read" (ANY) -> NUMBER | SINGLETON | CHAR | SYMBOL | STRING | BYTEVECTOR | NUMERIC_VECTOR | PAIR | VECTOR
        [ALLOCATES FRESH READS WRITES] }

    { "write-char" (CHAR, ANY) -> BOOLEAN [READS WRITES] }
    { "write-u8" (FIXNUM, ANY) -> BOOLEAN [READS WRITES] }
    { "write-string" (STRING, ANY, FIXNUM, FIXNUM) -> BOOLEAN [READS WRITES] }
    { "write-bytevector" (BYTEVECTOR, ANY, FIXNUM, FIXNUM) -> BOOLEAN [READS WRITES] }
    { "within-line" (ANY) -> BOOLEAN [READS] }
    { "flush-port" (ANY) -> BOOLEAN [READS WRITES] }
    { "display" (ANY, ANY) -> BOOLEAN [READS WRITES] }
    { "write" (ANY, ANY) -> BOOLEAN [READS WRITES] }
    { "write-shared" (ANY, ANY) -> BOOLEAN [READS WRITES] ComparesDeeply }
    { "write-simple" (ANY, ANY) -> BOOLEAN [READS WRITES] }

    // Each of the next two gives the message of the last failure of its kind, once.
    { "take-system-failure" () -> STRING | FALSE [ALLOCATES FRESH READS WRITES] }
    { "take-syntax-failure" () -> STRING | FALSE [ALLOCATES FRESH READS WRITES] }

    // The world changes by itself, so the functions that look at it count as writing.
    { "file-exists" (STRING) -> BOOLEAN [READS WRITES] }
    { "delete-file" (STRING) -> BOOLEAN [READS WRITES] }
    { "current-second" () -> F64 [READS WRITES] }
    { "elapsed-microseconds" () -> FIXNUM [READS WRITES] }
    { "cpu-microseconds" () -> FIXNUM [READS WRITES] }
    { "command-line" () -> LIST [ALLOCATES FRESH] }
    { "environment-variable" (STRING) -> STRING | FALSE [ALLOCATES FRESH READS] }
    { "environment-variables" () -> LIST [ALLOCATES FRESH] }
    // The statistics that `exit` may print read the allocation pointer.
    { "exit" (ANY) -> NONE [READS WRITES ALLOCATES] }
}
