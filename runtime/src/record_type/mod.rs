//! The names of record types, and the types that are made at run time.
//!
//! A type is an immediate with a serial number of its own, so it takes no memory. Its name follows
//! from its number: each name draws its numbers from runs that are set aside for it. Each run is
//! twice as long as the last, so a name has at most a few dozen, however many types are made and in
//! whatever order. A program that makes names without end has [`sweep`] free the unused runs.

mod instance;
mod layout;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::image::{Exposure, RecordType};
use schemec_abi::object::{
    Kind, LENGTH_SHIFT, MAX_RECORD_FIELDS, RECORD_SERIAL_SHIFT, record_type,
};
use schemec_abi::value::immediate;

use crate::value::Value;
use crate::{heap, image, process};

/// How many serial numbers a header has room for.
const SERIAL_COUNT: u64 = 1 << (u64::BITS - RECORD_SERIAL_SHIFT);

/// The bytes that a run costs besides its name, which pace the collector.
const OVERHEAD_BYTES: usize = 128;

/// No sweep is worth its search of the heap before the runs have grown by this much.
const LEAST_GROWTH_BYTES: usize = 256 << 10;

/// What the types of a run have in common.
struct RunKey {
    /// The name, and then any [`layout`].
    text: Rc<str>,
    name_length: usize,
    /// A record type, or `#f`.
    parent: Value,
    /// Whether the type has a uid, by which it can be found again when nothing refers to it.
    is_permanent: bool,
}

struct SerialRun {
    serials: Range<u64>,
    key: RunKey,
}

struct MadeTypes {
    /// The runs that may be in use, in order.
    runs: Vec<SerialRun>,
    /// For the text of each key, the numbers that are left in its last run, and the length of that.
    unused: FxHashMap<Rc<str>, (Range<u64>, u64)>,
    /// How many numbers have been set aside.
    serial_count: u64,
    /// The cost of the runs, now and after the last sweep.
    bytes: usize,
    swept_bytes: usize,
}

global! {
    static MADE: RefCell<MadeTypes> = RefCell::new(MadeTypes {
        runs: Vec::new(),
        unused: FxHashMap::with_hasher(FxBuildHasher),
        serial_count: 0,
        bytes: 0,
        swept_bytes: 0,
    })
}

/// The types that the compiler made, which have the first serial numbers.
fn compiled() -> &'static [RecordType] {
    image::table(|image| &image.record_types)
}

impl MadeTypes {
    /// Sets aside a run for the key of `text`, and returns the first number in it.
    #[cold]
    fn open_run(&mut self, text: &str, key: impl FnOnce(Rc<str>) -> RunKey) -> u64 {
        let (text, length) = match self.unused.get_key_value(text) {
            Some((text, (_, length))) => (text.clone(), 2 * length),
            None => (text.into(), 1),
        };
        let first = compiled().len() as u64 + self.serial_count;
        let end = first + length;
        if end > SERIAL_COUNT {
            process::fail(format_args!("the program has made too many record types"));
        }
        self.serial_count += length;
        self.bytes += text.len() + OVERHEAD_BYTES;
        heap::charge_external(text.len() + OVERHEAD_BYTES);
        self.unused.insert(text.clone(), (first + 1..end, length));
        self.runs.push(SerialRun { serials: first..end, key: key(text) });
        first
    }

    fn index_of_run(&self, serial: u64) -> Option<usize> {
        let index = self.runs.partition_point(|run| run.serials.end <= serial);
        self.runs.get(index)?.serials.contains(&serial).then_some(index)
    }

    fn run_of(&self, record_type: Value) -> &SerialRun {
        &self.runs[self.index_of_run(serial(record_type)).expect("a live type")]
    }
}

fn serial(record_type: Value) -> u64 {
    record_type.bits() >> RECORD_SERIAL_SHIFT
}

/// The number of fields of a type, with those that it inherits.
fn size(record_type: Value) -> usize {
    (record_type.bits() >> LENGTH_SHIFT) as usize & MAX_RECORD_FIELDS
}

/// Makes a type that is distinct from every other.
pub fn make(name: &str, fields: usize) -> Value {
    let key =
        |text| RunKey { text, name_length: name.len(), parent: Value::FALSE, is_permanent: false };
    make_keyed(name, key, fields)
}

fn make_keyed(text: &str, key: impl FnOnce(Rc<str>) -> RunKey, fields: usize) -> Value {
    let mut made = MADE.borrow_mut();
    let unused = made.unused.get_mut(text).and_then(|(serials, _)| serials.next());
    Value::immediate(record_type(unused.unwrap_or_else(|| made.open_run(text, key)), fields))
}

#[inline(never)]
pub fn exposure(record_type: Value) -> Exposure {
    compiled().get(serial(record_type) as usize).map_or(Exposure::Printed, |it| it.exposure)
}

/// Gives the name of a record type.
///
/// # Safety
/// The name must not be used after a major collection, which may free it if the type is dead.
pub(crate) unsafe fn name<'a>(record_type: Value) -> &'a str {
    if let Some(compiled) = compiled().get(serial(record_type) as usize) {
        return image::text(compiled.name);
    }
    let made = MADE.borrow();
    let key = &made.run_of(record_type).key;
    let name: *const str = &key.text[..key.name_length];
    // SAFETY: the name stays where it is until `sweep`, which the caller will not outlast.
    unsafe { &*name }
}

/// Frees the runs that no live type or record belongs to, if the runs have grown enough.
/// `for_each_word` must visit every live value and header. Other words only keep a run for longer.
pub(crate) fn sweep(for_each_word: impl FnOnce(&mut dyn FnMut(u64))) {
    let made = &mut *MADE.borrow_mut();
    if made.bytes < 2 * made.swept_bytes + LEAST_GROWTH_BYTES {
        return;
    }
    let mut is_used = vec![false; made.runs.len()];
    for_each_word(&mut |word| {
        if [Kind::Record as u8, immediate::RECORD_TYPE as u8].contains(&(word as u8))
            && let Some(index) = made.index_of_run(word >> RECORD_SERIAL_SHIFT)
        {
            is_used[index] = true;
        }
    });
    // A run comes after that of its parent.
    for (index, run) in made.runs.iter().enumerate().rev() {
        is_used[index] |= run.key.is_permanent;
        if is_used[index]
            && run.key.parent.is_true()
            && let Some(parent) = made.index_of_run(serial(run.key.parent))
        {
            is_used[parent] = true;
        }
    }
    let mut is_used = is_used.into_iter();
    for dead in made.runs.extract_if(.., |_| is_used.next() == Some(false)) {
        made.bytes -= dead.key.text.len() + OVERHEAD_BYTES;
        made.unused.remove(&dead.key.text);
    }
    made.swept_bytes = made.bytes;
}

#[unsafe(no_mangle)]
extern "C" fn schemec_make_record_type(name: Value, fields: Value) -> Value {
    make(name.as_symbol().expect("a name"), fields.as_index().expect("a count"))
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::*;

    #[test]
    fn types_made_in_turn_are_distinct_keep_their_names_and_take_few_runs() {
        let names = ["left", "right", "left", "middle"].iter().cycle().take(100_000);
        let types: Vec<_> = names.map(|&name| (make(name, 1), name)).collect();
        // SAFETY: nothing is collected.
        assert!(types.iter().all(|&(made, expected)| unsafe { name(made) } == expected));
        assert_eq!(FxHashSet::from_iter(types.iter().map(|&(made, _)| made)).len(), types.len());
        assert_eq!(MADE.borrow().runs.len(), 16 + 15 + 15);
    }
}
