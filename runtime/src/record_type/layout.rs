//! The parents, fields and traits of record types, in programs that extend or inspect them.
//!
//! A layout is kept as text, which for a type made at run time follows its name in the key of its run.
//! Types that are alike then share their runs, and take no memory either.

use std::cell::RefCell;
use std::fmt::Write;

use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::object::record_type;

use super::{MADE, RunKey, compiled, name, serial, size};
use crate::value::Value;

struct CompiledType {
    parent: Value,
    layout: Box<str>,
}

global!(static COMPILED: RefCell<Vec<CompiledType>> = RefCell::new(Vec::new()));
global! {
    static NONGENERATIVE: RefCell<FxHashMap<Box<str>, Value>> =
        RefCell::new(FxHashMap::with_hasher(FxBuildHasher))
}

/// The text of a layout: a mark for whether it is opaque and one for sealed, then the uid and each field
/// as a mark, a length and a name. The marks say whether there is a uid, and whether a field is mutable.
fn encode(fields: &[Value], uid: Value, is_sealed: bool, is_opaque: bool) -> String {
    let mark = |flag| if flag { '+' } else { '-' };
    let mut text = String::from_iter([mark(is_opaque), mark(is_sealed)]);
    let fields = fields.chunks(2).map(|field| (field[0], field[1].is_true()));
    for (name, flag) in [(uid, uid.is_true())].into_iter().chain(fields) {
        let name = name.as_symbol().unwrap_or_default();
        write!(text, "{}{}:{name}", mark(flag), name.len()).expect("a string takes any text");
    }
    text
}

/// The uid and then the fields of a layout, each with its mark.
fn entries(layout: &str) -> impl Iterator<Item = (&str, bool)> {
    let mut rest = &layout[2..];
    std::iter::from_fn(move || {
        let (head, tail) = rest.split_once(':')?;
        let name;
        (name, rest) = tail.split_at(head[1..].parse().expect("a length"));
        Some((name, head.starts_with('+')))
    })
}

fn with_layout<T>(of: Value, read: impl FnOnce(&str) -> T) -> T {
    if let Some(compiled) = COMPILED.borrow().get(serial(of) as usize) {
        return read(&compiled.layout);
    }
    let made = MADE.borrow();
    let key = &made.run_of(of).key;
    read(&key.text[key.name_length..])
}

pub fn is_opaque(of: Value) -> bool {
    with_layout(of, |layout| layout.starts_with('+'))
}

/// Gives the parent of a type, or `#f`.
pub fn parent(of: Value) -> Value {
    if (serial(of) as usize) < compiled().len() {
        return COMPILED.borrow().get(serial(of) as usize).map_or(Value::FALSE, |it| it.parent);
    }
    MADE.borrow().run_of(of).key.parent
}

fn vector<'a>(value: Value) -> &'a [Value] {
    value.as_vector().expect("a vector")
}

fn inherited_size(parent: Value) -> usize {
    if parent.is_true() { size(parent) } else { 0 }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_describe_record_types(rows: Value) -> Value {
    let mut types = Vec::new();
    for &row in vector(rows) {
        let &[fields, parent, uid, is_sealed, is_opaque] = vector(row) else {
            unreachable!("a row has five entries");
        };
        let parent = parent.as_index().map_or(Value::FALSE, |index| types[index]);
        let size = inherited_size(parent) + vector(fields).len() / 2;
        let described = Value::immediate(record_type(types.len() as u64, size));
        types.push(described);
        NONGENERATIVE.borrow_mut().extend(uid.as_symbol().map(|uid| (uid.into(), described)));
        let layout = encode(vector(fields), uid, is_sealed.is_true(), is_opaque.is_true()).into();
        COMPILED.borrow_mut().push(CompiledType { parent, layout });
    }
    Value::UNSPECIFIED
}

fn make(name: Value, layout: &str, own_fields: usize, parent: Value, is_permanent: bool) -> Value {
    let name = name.as_symbol().expect("a name");
    // The end of the text, which has no entry's colon, tells apart keys that would otherwise read the same.
    let text = format!("{name}{layout}/{}/{}", name.len(), parent.bits());
    let key = |text| RunKey { text, name_length: name.len(), parent, is_permanent };
    super::make_keyed(&text, key, inherited_size(parent) + own_fields)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_described_record_type(
    name: Value,
    fields: Value,
    is_sealed: Value,
    is_opaque: Value,
) -> Value {
    let layout = encode(vector(fields), Value::FALSE, is_sealed.is_true(), is_opaque.is_true());
    make(name, &layout, vector(fields).len() / 2, Value::FALSE, false)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_derive_record_type(
    name: Value,
    fields: Value,
    its_parent: Value,
    uid: Value,
    is_sealed: Value,
    hides: Value,
) -> Value {
    let hides = hides.is_true() || (its_parent.is_true() && is_opaque(its_parent));
    let layout = encode(vector(fields), uid, is_sealed.is_true(), hides);
    let earlier = uid.as_symbol().and_then(|uid| NONGENERATIVE.borrow().get(uid).copied());
    if let Some(earlier) = earlier {
        let is_alike =
            |other: &str| other[..2] == layout[..2] && entries(other).eq(entries(&layout));
        let is_same = parent(earlier) == its_parent && with_layout(earlier, is_alike);
        return if is_same { earlier } else { Value::FALSE };
    }
    let made = make(name, &layout, vector(fields).len() / 2, its_parent, uid.is_true());
    NONGENERATIVE.borrow_mut().extend(uid.as_symbol().map(|uid| (uid.into(), made)));
    made
}

#[unsafe(no_mangle)]
extern "C" fn schemec_record_type_size(of: Value) -> Value {
    Value::index(size(of))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_record_type_parent(of: Value) -> Value {
    parent(of)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_record_type_layout(of: Value) -> Value {
    // SAFETY: the name is interned at once.
    let name = Value::symbol(unsafe { name(of) });
    let layout = with_layout(of, str::to_owned);
    let mut entries = entries(&layout);
    let uid = entries.next().filter(|uid| uid.1).map_or(Value::FALSE, |uid| Value::symbol(uid.0));
    let fields = entries.flat_map(|(name, flag)| [Value::symbol(name), Value::boolean(flag)]);
    let fields = Value::vector(&fields.collect::<Vec<_>>());
    let [is_opaque, is_sealed] = [0, 1].map(|at| Value::boolean(layout[at..].starts_with('+')));
    Value::vector(&[name, fields, uid, is_sealed, is_opaque])
}
