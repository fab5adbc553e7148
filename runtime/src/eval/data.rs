//! Values to the expander's data and back. A constant comes back as the very object that went in,
//! even if it is one that has no written form.

use rustc_hash::{FxHashMap, FxHashSet};
use schemec_syntax::datum::{Data, Datum, DatumId};
use schemec_syntax::session::Session;
use schemec_syntax::symbol::Symbol;

use crate::value::{Value, View};
use crate::{datum, graph};

/// The value of each datum that has one. It lasts for one primitive, as no collection updates it.
pub type Originals = FxHashMap<DatumId, Value>;

/// Adds all that `root` reaches, each part before its whole.
pub fn add(session: &mut Session, root: Value) -> (DatumId, Originals) {
    let mut ids: FxHashMap<u64, DatumId> = FxHashMap::default();
    let mut originals = Originals::default();
    let mut entered = FxHashSet::default();
    let mut in_cycles = Vec::new();
    let mut pending = vec![(root, false)];
    while let Some((value, has_parts_added)) = pending.pop() {
        if has_parts_added {
            let datum = datum_of(value, &ids);
            in_cycles.extend(datum.is_none().then_some(value));
            let id = session.add(datum.unwrap_or(Datum::Unspecified));
            ids.insert(value.bits(), id);
            originals.insert(id, value);
        } else if entered.insert(value.bits()) {
            pending.push((value, true));
            pending.extend(graph::elements(value).iter().map(|&part| (part, false)));
        }
    }
    for value in in_cycles {
        session.replace(ids[&value.bits()], datum_of(value, &ids).expect("added parts"));
    }
    (ids[&root.bits()], originals)
}

/// `None` if it has a part that is not added yet.
fn datum_of(value: Value, ids: &FxHashMap<u64, DatumId>) -> Option<Datum> {
    let id = |part: &Value| ids.get(&part.bits()).copied();
    Some(match value.view() {
        View::Null => Datum::Null,
        View::Boolean(truth) => Datum::Boolean(truth),
        View::Char(c) => Datum::Char(c),
        View::Symbol(name) => Datum::Symbol(Symbol::new(name)),
        View::String(chars) => Datum::String(chars.iter().collect()),
        View::Bytevector(bytes) => Datum::Bytevector(bytes.into()),
        View::Pair(car, cdr) => Datum::Pair(id(&car)?, id(&cdr)?),
        View::Vector(elements) => Datum::Vector(elements.iter().map(id).collect::<Option<_>>()?),
        _ => value.to_number().map_or(Datum::Unspecified, Datum::Number),
    })
}

/// The value of `root`. What has to be made for it is added to `originals`.
pub fn value_of(data: &Data, root: DatumId, originals: &mut Originals) -> Value {
    let mut unfilled = Vec::new();
    let mut value = |id, unfilled: &mut Vec<_>| {
        *originals.entry(id).or_insert_with(|| {
            let value = datum::shell(&data[id]);
            unfilled.push((value, id));
            value
        })
    };
    let root = value(root, &mut unfilled);
    while let Some((shell, id)) = unfilled.pop() {
        // SAFETY: it was made above, from that datum.
        unsafe { datum::fill(shell, &data[id], |part| value(part, &mut unfilled)) };
    }
    root
}
