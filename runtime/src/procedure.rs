//! What the built-in libraries can learn about a procedure without calling it.

use schemec_abi::image::Role;

use crate::value::Value;

/// A fixnum whose bit n is set if `procedure` accepts n arguments, for n below 16.
#[unsafe(no_mangle)]
extern "C" fn schemec_accepted_counts(procedure: Value) -> Value {
    Value::fixnum(procedure.as_procedure().map_or(0, |about| about.counts.into()))
}

fn has_role(value: Value, role: Role) -> Value {
    Value::boolean(value.as_procedure().is_some_and(|about| about.role == role))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_parameter(value: Value) -> Value {
    has_role(value, Role::Parameter)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_interpreted(value: Value) -> Value {
    has_role(value, Role::Interpreted)
}
