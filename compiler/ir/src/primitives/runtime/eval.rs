//! The expander, for `eval`. The functions that can fail return their message as a string.
//!
//! An environment or a loaded file is a handle, which has the type of a port. An operand of the
//! type `VECTOR` that comes last is the cells of `(schemec eval globals)`.

super::functions! {
    // This takes the texts of `(%linked-libraries)` and the features, and must be called first.
    { "start-expander" (VECTOR, LIST) -> UNSPECIFIED [READS WRITES] }
    // These two give a pair of an environment and the code that loads its libraries.
    { "open-environment" (SYMBOL) -> PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    { "import-environment" (PAIR, VECTOR) -> PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    // This takes a form and an environment.
    { "expand" (ANY, PORT, VECTOR) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // This gives a vector of the file and its number of forms, or a read error's message in a list.
    { "read-source" (STRING) -> VECTOR | PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    // This takes a file, the index of one of its forms, and an environment.
    { "expand-loaded" (PORT, FIXNUM, PORT, VECTOR) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // This gives the number of the variable that a name, once unbound, now has in an environment.
    { "defined-since" (PORT, SYMBOL) -> FIXNUM | FALSE [READS] }
    // This frees what no later form can reach, if that is due, and gives the numbers of the variables.
    { "collect-expander" () -> VECTOR | FALSE [READS WRITES ALLOCATES] Escapes }
}
