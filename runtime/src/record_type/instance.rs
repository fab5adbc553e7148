//! Records whose types the compiled code does not know.

use schemec_abi::object::{Kind, RECORD_TYPE_TO_HEADER};

use super::{compiled, layout, serial, size};
use crate::heap;
use crate::value::Value;

fn type_of(record: Value) -> Option<Value> {
    record.as_record().map(|(of, _)| of)
}

fn descends(mut of: Value, ancestor: Value) -> bool {
    // A subtype is numbered after its ancestors, and has at least their fields.
    while of != ancestor {
        if !of.is_true() || serial(of) < serial(ancestor) || size(of) < size(ancestor) {
            return false;
        }
        of = layout::parent(of);
    }
    true
}

fn slot(record: Value, of: Value, index: Value) -> *mut Value {
    let index = index.as_fixnum().expect("an index");
    let index = (if index < 0 { index + size(of) as i64 } else { index }) as usize;
    assert!(index < record.as_record().expect("a record").1.len());
    record.address().wrapping_add(1 + index).cast()
}

#[unsafe(no_mangle)]
extern "C" fn schemec_record_type_of(record: Value) -> Value {
    type_of(record).expect("a record")
}

#[unsafe(no_mangle)]
extern "C" fn schemec_visible_record(object: Value) -> Value {
    Value::boolean(type_of(object).is_some_and(|of| !layout::is_opaque(of)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_instance(object: Value, ancestor: Value) -> Value {
    Value::boolean(type_of(object).is_some_and(|of| descends(of, ancestor)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_made_instance(object: Value, ancestor: Value) -> Value {
    let made = type_of(object).filter(|&of| serial(of) as usize >= compiled().len());
    Value::boolean(made.is_some_and(|of| descends(of, ancestor)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_list_to_record(of: Value, fields: Value) -> Value {
    let (record, payload) = Value::allocate(Kind::Record, size(of), size(of));
    let mut fields = fields.list_elements();
    // SAFETY: the record is fresh, and has room for its header and each field.
    unsafe {
        payload.sub(1).write(of.bits() ^ RECORD_TYPE_TO_HEADER);
        for index in 0..size(of) {
            payload.add(index).write(fields.next().expect("a value for each field").bits());
        }
    }
    record
}

#[unsafe(no_mangle)]
extern "C" fn schemec_record_field(record: Value, of: Value, index: Value) -> Value {
    // SAFETY: the slot lies in the record.
    unsafe { slot(record, of, index).read() }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_set_record_field(
    record: Value,
    of: Value,
    index: Value,
    new: Value,
) -> Value {
    // SAFETY: the slot lies in the record, of which there is no other view.
    let field = unsafe { &mut *slot(record, of, index) };
    *field = new;
    heap::remember_young(record, std::slice::from_ref(field));
    Value::UNSPECIFIED
}
