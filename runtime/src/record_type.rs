//! The names of record types, and the types that are made at run time.

use schemec_abi::object::{RECORD_SERIAL_SHIFT, record_type};

use crate::image;
use crate::value::Value;

struct MadeTypes {
    count: u64,
    /// Each name holds from its serial number to the next one's, so a loop adds nothing.
    names: Vec<(u64, &'static str)>,
}

global!(fn made() -> MadeTypes = MadeTypes { count: 0, names: Vec::new() });

fn compiled() -> &'static [u32] {
    image::table(|image| &image.record_types)
}

/// A type distinct from every other.
pub fn make(name: &str, fields: usize) -> Value {
    let made = made();
    let serial = compiled().len() as u64 + made.count;
    made.count += 1;
    if made.names.last().is_none_or(|&(_, last)| last != name) {
        made.names.push((serial, Box::leak(name.into())));
    }
    Value::immediate(record_type(serial, fields))
}

pub(crate) fn name(record_type: Value) -> &'static str {
    let serial = record_type.bits() >> RECORD_SERIAL_SHIFT;
    match compiled().get(serial as usize) {
        Some(&text) => image::text(text),
        None => {
            let names = &made().names;
            names[names.partition_point(|&(first, _)| first <= serial) - 1].1
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_record_type(name: Value, fields: Value) -> Value {
    make(name.as_symbol().expect("a name"), fields.as_index().expect("a count"))
}
