//! What R6RS adds to ports. `runtime/src/port` says what each of these takes and gives.

super::functions! {
    { "open-file" (STRING, FIXNUM) -> PORT | FALSE [ALLOCATES FRESH READS WRITES] }
    { "open-same-file" (PORT) -> PORT | FALSE [ALLOCATES FRESH READS WRITES] }
    { "open-standard-bytes" (FIXNUM) -> PORT [ALLOCATES FRESH READS WRITES] }
    { "set-buffer-mode!" (PORT, FIXNUM) -> UNSPECIFIED [WRITES] }
    { "buffer-mode" (PORT) -> FIXNUM [READS] }
    { "take-output" (PORT, BOOLEAN) -> STRING | BYTEVECTOR [ALLOCATES FRESH READS WRITES] }

    { "read-to-linefeed" (ANY) -> STRING | EOF | FALSE [ALLOCATES FRESH READS WRITES] }
    { "read-some" (ANY) -> BYTEVECTOR | EOF | FALSE [ALLOCATES FRESH READS WRITES] }
    { "r6rs-display" (ANY, ANY) -> BOOLEAN [READS WRITES] }
    { "r6rs-write" (ANY, ANY) -> BOOLEAN [READS WRITES] }

    { "port-position" (PORT) -> FIXNUM | FALSE [READS WRITES] }
    { "seek-port" (PORT, FIXNUM) -> BOOLEAN [READS WRITES] }
    { "port-lookahead" (PORT) -> FIXNUM [READS] }
    { "forget-lookahead" (PORT, BOOLEAN) -> UNSPECIFIED [READS WRITES] }

    // A coding is a handle, which has the type of a port.
    { "make-coding" (FIXNUM, FIXNUM, FIXNUM) -> PORT [ALLOCATES FRESH] }
    { "transcode" (PORT, PORT) -> PORT [ALLOCATES FRESH READS WRITES] }
    { "port-coding" (PORT, FIXNUM) -> FIXNUM | FALSE [READS] }

    { "open-custom-input" (BOOLEAN, ANY) -> PORT [ALLOCATES FRESH READS WRITES] Escapes }
    { "open-custom-output" (BOOLEAN, ANY) -> PORT [ALLOCATES FRESH READS WRITES] Escapes }
    { "join-ports" (PORT, PORT) -> PORT [ALLOCATES FRESH READS] }
    { "port-half" (PORT, BOOLEAN) -> PORT [READS] }
    { "port-attachment" (PORT) -> ANY [READS] Escapes }
    { "take-port-request" () -> FIXNUM | CHAR | BOOLEAN | NULL [READS WRITES] }
    { "feed-port" (PORT, STRING | BYTEVECTOR, FIXNUM) -> UNSPECIFIED [READS WRITES] }
}
