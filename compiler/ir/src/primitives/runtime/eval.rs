//! The expander, for `eval`. Those that can fail return their message as a string.

super::functions! {
    // The texts of `(%linked-libraries)` and the list of features. It comes before the others.
    { "start-expander" (VECTOR, LIST) -> UNSPECIFIED [READS WRITES] }
    // Each gives a pair of an environment's number and the code that loads its libraries.
    { "open-environment" (SYMBOL) -> PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    { "import-environment" (PAIR) -> PAIR | STRING [READS WRITES ALLOCATES] Escapes }
    // The form, and the number of the environment.
    { "expand" (ANY, FIXNUM) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
    // A vector of numbers for `expand-loaded`. The message of a read error comes in a list.
    { "read-source" (STRING) -> VECTOR | PAIR | STRING [READS WRITES ALLOCATES FRESH] }
    { "expand-loaded" (FIXNUM, FIXNUM) -> VECTOR | STRING [READS WRITES ALLOCATES] Escapes }
}
