//! Record types that are made or inspected at run time, and the records of such types.
//!
//! A list of fields is a vector `#(name mutable? ...)`. An index of a field counts from the end of the type
//! that comes before it if it is negative.

use crate::primitives::rules::{Passes, Traits};

super::functions! {
    // The operands are the name and the number of fields. Outside any procedure, conversion makes the
    // type a constant.
    { "make-record-type" (SYMBOL, FIXNUM) -> RECORD_TYPE [FRESH] }

    // A program that extends or inspects types calls this first, with a row `#(fields parent uid sealed?
    // opaque?)` for each constant type, in which the parent is the index of an earlier row or #f.
    { "describe-record-types" (VECTOR) -> UNSPECIFIED [READS WRITES] }
    // Such a program makes its other types with one of the next two. The operands are the name, the fields,
    // for the second the parent and the uid, and whether the type is sealed and opaque. The second gives
    // #f if a different type has the uid.
    { "make-described-record-type" (SYMBOL, VECTOR, ANY, ANY) -> RECORD_TYPE [READS FRESH] }
    { "derive-record-type" (SYMBOL, VECTOR, RECORD_TYPE | FALSE, SYMBOL | FALSE, ANY, ANY)
        -> RECORD_TYPE | FALSE [READS WRITES FRESH] }

    // The size counts inherited fields too.
    { "record-type-size" (RECORD_TYPE) -> FIXNUM [] }
    { "record-type-parent" (RECORD_TYPE) -> RECORD_TYPE | FALSE [READS] }
    // This gives `#(name fields uid sealed? opaque?)`.
    { "record-type-layout" (RECORD_TYPE) -> VECTOR [READS ALLOCATES FRESH] }
    { "record-type-of" (RECORD) -> RECORD_TYPE [] }
    // This tests for a record whose type is not opaque.
    { "visible-record?" (ANY) -> ? [READS] }

    // These test for a record of the type or a subtype.
    { "instance?" (ANY, RECORD_TYPE) -> ? [READS]; passes: Passes::RECORDS }
    { "made-instance?" (ANY, RECORD_TYPE) -> ? [READS]; passes: Passes::RECORDS, traits: Traits::MADE_TYPES_ONLY }

    // The list has as many elements as the type has fields.
    { "list->record" (RECORD_TYPE, LIST) -> RECORD [READS ALLOCATES FRESH] Escapes }
    // The record is an instance of the type, which has the field.
    { "record-field" (RECORD, RECORD_TYPE, FIXNUM) -> ANY [READS] Escapes }
    { "set-record-field!" (RECORD, RECORD_TYPE, FIXNUM, ANY) -> UNSPECIFIED [READS WRITES] Escapes }
}
