//! What the report calls each operation.

use std::collections::BTreeMap;

use schemec_ir::operations::Operation::{self, *};

/// Each operation with its key in JSON, in the order in which they are shown.
pub const OPERATIONS: [(Operation, &str); 11] = [
    (Call, "calls"),
    (ClosureLoad, "closure_loads"),
    (CodeRef, "code_refs"),
    (ProcedureCheck, "procedure_checks"),
    (ArgcLoad, "argc_loads"),
    (ArityCheck, "arity_checks"),
    (Closure, "closures"),
    (TypeCheck, "type_checks"),
    (OverflowCheck, "overflow_checks"),
    (BoundsCheck, "bounds_checks"),
    (Allocation, "allocations"),
];

pub type ByOperation<T> = BTreeMap<Operation, T>;

pub fn key(operation: Operation) -> &'static str {
    let row = OPERATIONS.iter().find(|row| row.0 == operation);
    row.expect("every operation has a row").1
}

/// The name of `operation` in a heading, such as "type checks".
pub fn plural(operation: Operation) -> String {
    key(operation).replace('_', " ")
}

/// The name of one `operation`, such as "type check".
pub fn singular(operation: Operation) -> String {
    plural(operation).trim_end_matches('s').to_owned()
}
