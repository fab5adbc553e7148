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

/// As in "1 call" and "15,902 type checks".
pub fn counted(operation: Operation, count: u64) -> String {
    let plural = plural(operation);
    format!(
        "{} {}",
        grouped(count),
        if count == 1 { plural.trim_end_matches('s') } else { &plural }
    )
}

pub fn grouped(count: u64) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}
