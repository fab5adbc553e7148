//! Multiple values, errors and the collector.

super::functions! {
    // The operand is a proper list.
    { "list->values" (LIST) -> ANY [READS ALLOCATES] Escapes }
    { "values->list" (ANY) -> LIST [ALLOCATES FRESH] Escapes }

    // The next three read the image's row for a procedure.
    { "accepted-counts" (PROCEDURE) -> FIXNUM [] Compares }
    { "parameter?" (ANY) -> ? [] Compares }
    { "interpreted?" (ANY) -> ? [] Compares }

    // The hash is from 0 to 2^32 - 1, and the same for objects that are `eq?`. Objects get theirs
    // in the order of asking, so this and `equal-hash` count as writing.
    { "identity-hash" (ANY) -> FIXNUM [WRITES] Compares }

    // The collector changes an ephemeron by itself, so the functions that look at one count as writing.
    { "make-ephemeron" (ANY, ANY) -> EPHEMERON [ALLOCATES FRESH] Escapes }
    { "ephemeron-broken?" (EPHEMERON) -> BOOLEAN [READS WRITES] }
    { "ephemeron-key" (EPHEMERON) -> ANY [READS WRITES] Escapes }
    { "ephemeron-datum" (EPHEMERON) -> ANY [READS WRITES] Escapes }
    { "reference-barrier" (ANY) -> UNSPECIFIED [READS WRITES] Escapes }
    // A major collection follows this.
    { "collect-garbage" () -> UNSPECIFIED [ALLOCATES READS WRITES] }

    // The result stands for the innermost place in the user's code.
    { "error-origin" () -> FIXNUM [READS WALKS_STACK] }
    // The next two are for the hook `check-failed`, whose operands `failure-message` takes.
    { "failure-origin" () -> FIXNUM [READS WALKS_STACK] }
    { "failure-message" (ANY, ANY, ANY) -> STRING [READS ALLOCATES FRESH WALKS_STACK] }
    // The operands are the message, the irritants, the origin, and whom to blame: a name, #f for
    // nobody, or #t for the procedure that is called there.
    { "uncaught-error" (ANY, ANY, ANY, ANY) -> NONE [READS WRITES WALKS_STACK] }
    { "uncaught-object" (ANY) -> NONE [READS WRITES WALKS_STACK] }
    // These give the first lines of the reports of those two.
    { "error-text" (ANY, ANY, ANY, ANY) -> STRING [READS ALLOCATES FRESH] }
    { "raised-text" (ANY) -> STRING [READS ALLOCATES FRESH] }
}
