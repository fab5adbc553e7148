//! The names of record types, and the types that are made at run time.
//!
//! A type is an immediate with a serial number of its own, so it takes no memory, and nothing has to
//! find out when it dies. Its name follows from its number: each name draws its numbers from runs
//! that are set aside for it. Each run is twice as long as the last, so a name has at most a few
//! dozen, however many types are made and in whatever order.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::object::{RECORD_SERIAL_SHIFT, record_type};

use crate::value::Value;
use crate::{image, process};

/// How many serial numbers a header has room for.
const SERIAL_COUNT: u64 = 1 << (u64::BITS - RECORD_SERIAL_SHIFT);

/// The run that a name is drawing from.
struct OpenRun {
    name: &'static str,
    unused: Range<u64>,
    length: u64,
}

struct MadeTypes {
    open_runs: FxHashMap<&'static str, OpenRun>,
    /// The end of each run, in order, with its name.
    run_ends: Vec<(u64, &'static str)>,
}

global! {
    static MADE: RefCell<MadeTypes> = RefCell::new(MadeTypes {
        open_runs: FxHashMap::with_hasher(FxBuildHasher),
        run_ends: Vec::new(),
    })
}

/// The names of the types that the compiler made, which have the first serial numbers.
fn compiled() -> &'static [u32] {
    image::table(|image| &image.record_types)
}

impl MadeTypes {
    /// Sets aside a run for `name`, and returns the first number in it.
    #[cold]
    fn open_run(&mut self, name: &str) -> u64 {
        let (name, length) = match self.open_runs.get(name) {
            Some(last) => (last.name, 2 * last.length),
            None => (&*Box::leak(Box::<str>::from(name)), 1),
        };
        let first = self.run_ends.last().map_or(compiled().len() as u64, |&(end, _)| end);
        let end = first + length;
        if end > SERIAL_COUNT {
            process::fail(format_args!("the program has made too many record types"));
        }
        self.run_ends.push((end, name));
        self.open_runs.insert(name, OpenRun { name, unused: first + 1..end, length });
        first
    }
}

/// A type distinct from every other.
pub fn make(name: &str, fields: usize) -> Value {
    let mut made = MADE.borrow_mut();
    let unused = made.open_runs.get_mut(name).and_then(|run| run.unused.next());
    Value::immediate(record_type(unused.unwrap_or_else(|| made.open_run(name)), fields))
}

pub(crate) fn name(record_type: Value) -> &'static str {
    let serial = record_type.bits() >> RECORD_SERIAL_SHIFT;
    match compiled().get(serial as usize) {
        Some(&text) => image::text(text),
        None => {
            let run_ends = &MADE.borrow().run_ends;
            run_ends[run_ends.partition_point(|&(end, _)| end <= serial)].1
        }
    }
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
        assert!(types.iter().all(|&(made, expected)| name(made) == expected));
        assert_eq!(FxHashSet::from_iter(types.iter().map(|&(made, _)| made)).len(), types.len());
        assert_eq!(MADE.borrow().run_ends.len(), 16 + 15 + 15);
    }
}
