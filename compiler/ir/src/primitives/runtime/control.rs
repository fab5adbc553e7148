//! Records, multiple values, errors and the collector.

super::functions! {
    // The name and the number of fields. Outside any procedure, conversion makes it a constant.
    { "make-record-type" (SYMBOL, FIXNUM) -> RECORD_TYPE [FRESH] }

    // The operand is a proper list.
    { "list->values" (LIST) -> ANY [READS ALLOCATES] Escapes }
    { "values->list" (ANY) -> LIST [ALLOCATES FRESH] Escapes }

    // These read the image's row for a procedure.
    { "accepted-counts" (PROCEDURE) -> FIXNUM [] Compares }
    { "parameter?" (ANY) -> ? [] Compares }
    { "interpreted?" (ANY) -> ? [] Compares }

    // The hash is from 0 to 2^32 - 1, and the same for objects that are `eq?`. Objects get theirs
    // in the order of asking, so this and `equal-hash` count as writing.
    { "identity-hash" (ANY) -> FIXNUM [WRITES] Compares }

    // What stands for the innermost place in the user's code.
    { "error-origin" () -> FIXNUM [READS WALKS_STACK] }
    // These two are for the hook `check-failed`, whose operands the second takes.
    { "failure-origin" () -> FIXNUM [READS WALKS_STACK] }
    { "failure-message" (ANY, ANY, ANY) -> STRING [READS ALLOCATES FRESH WALKS_STACK] }
    // The message, the irritants, the origin, and whether to name the procedure called there.
    { "uncaught-error" (ANY, ANY, ANY, ANY) -> NONE [READS WRITES WALKS_STACK] }
    { "uncaught-object" (ANY) -> NONE [READS WRITES WALKS_STACK] }
}
