//! The expander, for `eval` and for the host. The functions that can fail return their message as a
//! string, and those that expand may return a job of `(schemec eval jobs)` instead of their answer.
//!
//! An environment or a loaded file is a handle, which has the type of a port. An operand of the
//! type `VECTOR` that comes last is the cells of `(schemec eval globals)`.

super::functions! {
    // This takes the manifest of `(%linked-libraries)`, and must be called first.
    { "start-expander" (BYTEVECTOR) -> UNSPECIFIED [READS WRITES ALLOCATES] }
    { "open-environment" (SYMBOL) -> PORT | STRING [READS WRITES ALLOCATES] Escapes }
    // This gives a pair of an environment and the code that loads its libraries.
    { "import-environment" (PAIR, VECTOR) -> PAIR | VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // These two take a form and an environment.
    { "expand" (ANY, PORT, VECTOR) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    { "expand-head" (ANY, PORT, VECTOR) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // This gives a vector of the file and its number of forms, or a read error's message in a list.
    { "read-source" (STRING) -> VECTOR | PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    // This takes a file, the index of one of its forms, and an environment.
    { "expand-loaded" (PORT, FIXNUM, PORT, VECTOR) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // This gives the number of the variable that a name, once unbound, now has in an environment, or
    // the code that reads it if it is compiled.
    { "defined-since" (ANY, SYMBOL) -> FIXNUM | VECTOR | FALSE [READS WRITES ALLOCATES] Escapes }
    // This frees what no later form can reach, if that is due, and gives the numbers of the variables.
    { "collect-expander" () -> VECTOR | FALSE [READS WRITES ALLOCATES] Escapes }
    // This takes the outcome of the latest job and what that kept, and goes on with its request.
    { "finish-job" (ANY, ANY, VECTOR) -> ANY [READS WRITES ALLOCATES] Escapes }
    { "examine-syntax" (SYMBOL, ANY, ANY, VECTOR) -> ANY [READS WRITES ALLOCATES] Escapes }

    // Only the host uses the rest, which `runtime/src/eval/host.rs` describes.
    { "start-host" (BYTEVECTOR) -> PAIR | FALSE [READS WRITES ALLOCATES] Escapes }
    { "expand-program" (VECTOR) -> VECTOR [READS WRITES ALLOCATES] Escapes }
    { "next-input" (PORT) -> STRING | EOF [READS WRITES ALLOCATES] Escapes }
    { "is-incomplete?" (STRING) -> ? [READS] }
    { "read-input" (STRING, ANY) -> VECTOR | PAIR [READS WRITES ALLOCATES] Escapes }
    { "expand-input" (PORT, FIXNUM, BOOLEAN, PORT, VECTOR) -> VECTOR | PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    { "take-interrupt" () -> BOOLEAN [READS WRITES] }
    { "format-backtrace" (LIST) -> STRING [READS ALLOCATES FRESH] }
}
