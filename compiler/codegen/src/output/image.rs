//! The tables that describe the program to the runtime.

use std::mem::offset_of;

use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_abi::image::{
    Frame, Image, NESTED_RUN, NONE, Place, Procedure, RecordType, Table, Text,
};
use schemec_ir::Clause;

use super::PlacedUnit;
use crate::data::SectionContents;
use crate::plan::ObjectPlan;
use crate::unit::{Anchor, Section, Unit, Word};

/// Fills in the image, at the start of the static objects, and returns the tables that it points to.
pub fn write(plan: &mut ObjectPlan, units: &[PlacedUnit]) -> SectionContents {
    let (frames, slots) = frames(plan, units);
    let ObjectPlan { program, constants, places, .. } = plan;
    // The texts of `places` come after the names of the symbols.
    let symbol_count = constants.symbols.len();
    let text = |index| if index == NONE { NONE } else { index + symbol_count as u32 };

    let procedures = plan.reachable.procedures.iter().map(|&id| {
        let procedure = &program.procedures[id];
        Procedure {
            name: text(places.texts.add_name(procedure.name)),
            arity: text(places.texts.add(&arity(&procedure.clauses))),
            counts: procedure.counts,
            role: procedure.role,
            place: places.add_origin(procedure.origin, NONE),
        }
    });
    let procedures: Vec<_> = procedures.collect();
    let record_types = program.record_types.values().map(|record_type| RecordType {
        name: text(places.texts.add(record_type.name.as_str())),
        exposure: record_type.exposure,
    });
    let record_types: Vec<_> = record_types.collect();
    let rows = places.table.iter().map(|&place| Place {
        file: text(place.file),
        procedure: text(place.procedure),
        operator: text(place.operator),
        ..place
    });
    let rows: Vec<_> = rows.collect();

    let mut text_bytes = Vec::new();
    let names = constants.symbols.iter().map(|symbol| symbol.as_str());
    let texts = names.chain(places.texts.0.iter().map(String::as_str)).map(|text| {
        let start = text_bytes.len() as u32;
        text_bytes.extend(text.bytes());
        Text { start, length: text.len() as u32 }
    });
    let texts: Vec<_> = texts.collect();

    let root_words = constants.roots.bytes.len() / WORD;
    let mut writer =
        TableWriter { image: &mut constants.objects, tables: SectionContents::default() };
    writer.table(offset_of!(Image, frames), &frames);
    writer.table(offset_of!(Image, slots), &slots);
    writer.table(offset_of!(Image, places), &rows);
    writer.table(offset_of!(Image, procedures), &procedures);
    writer.table(offset_of!(Image, record_types), &record_types);
    writer.table(offset_of!(Image, texts), &texts);
    let start = Section::Tables.at(writer.tables.append(&text_bytes));
    writer.extent(offset_of!(Image, text_bytes), start, text_bytes.len());
    writer.extent(offset_of!(Image, roots), Section::Roots.at(0), root_words);
    writer.extent(offset_of!(Image, counters), Section::Counters.at(0), plan.counters.len());
    let main = Anchor::Code(Unit::Function(program.main));
    writer.image.set(offset_of!(Image, main), Word::Address(main, 0));
    let (_, first) = units[0];
    writer.image.set(offset_of!(Image, code), Word::Address(Anchor::Code(first.unit), 0));
    writer.image.set(offset_of!(Image, symbol_count), Word::Bits(symbol_count as u64));
    writer.image.set(offset_of!(Image, argument_words), Word::Bits(plan.argument_words as u64));
    writer.tables
}

/// The frame table, and the runs of slots, which frames share where they can.
fn frames(plan: &mut ObjectPlan, units: &[PlacedUnit]) -> (Vec<Frame>, Vec<u32>) {
    let (mut frames, mut slots) = (Vec::new(), Vec::new());
    let mut runs = FxHashMap::default();
    for &(start, code) in units {
        let mut starts = Vec::with_capacity(code.frames.runs.len());
        for run in &code.frames.runs {
            let nested = run.nested.iter().map(|&index| NESTED_RUN | starts[index]);
            let entries: Vec<u32> = nested.chain(run.slots.iter().copied()).collect();
            starts.push(*runs.entry(entries).or_insert_with_key(|entries| {
                let start = slots.len() as u32;
                slots.push(entries.len() as u32);
                slots.extend(entries);
                start
            }));
        }
        frames.extend(code.frames.calls.iter().map(|call| Frame {
            return_offset: start as u32 + call.return_offset,
            slots: starts[call.run],
            place: plan.places.add_site(call.place),
        }));
    }
    (frames, slots)
}

/// The counts that `clauses` accept, as in "1, 2 or at least 4 arguments".
fn arity(clauses: &[Clause]) -> String {
    let required = |rest| clauses.iter().filter(move |c| c.rest == rest).map(|c| c.required);
    let mut least = required(true).min();
    let mut exact: Vec<_> = required(false).filter(|&n| least.is_none_or(|at| n < at)).collect();
    exact.sort_unstable();
    exact.dedup();
    while let Some(adjacent) = exact.pop_if(|n| least == Some(*n + 1)) {
        least = Some(adjacent);
    }
    let noun = if least.or(exact.last().copied()) == Some(1) { "argument" } else { "arguments" };
    let counts = exact.iter().map(usize::to_string).chain(least.map(|n| format!("at least {n}")));
    match counts.collect::<Vec<_>>().split_last() {
        None => "no number of arguments".into(),
        Some((only, [])) => format!("{only} {noun}"),
        Some((last, others)) => format!("{} or {last} {noun}", others.join(", ")),
    }
}

struct TableWriter<'a> {
    image: &'a mut SectionContents,
    tables: SectionContents,
}

impl TableWriter<'_> {
    fn table<R: Row>(&mut self, field: usize, rows: &[R]) {
        let bytes: Vec<_> = rows.iter().flat_map(R::fields).flat_map(u32::to_le_bytes).collect();
        assert_eq!(bytes.len(), size_of_val(rows), "a row lists each of its fields");
        let start = self.tables.append(&bytes);
        self.extent(field, Section::Tables.at(start), rows.len());
    }

    fn extent(&mut self, field: usize, start: Word, length: usize) {
        self.image.set(field + offset_of!(Table<u8>, start), start);
        self.image.set(field + offset_of!(Table<u8>, length), Word::Bits(length as u64));
    }
}

trait Row {
    /// The row's fields, in the order of their declaration.
    fn fields(&self) -> impl IntoIterator<Item = u32>;
}

impl Row for u32 {
    fn fields(&self) -> impl IntoIterator<Item = u32> {
        [*self]
    }
}

macro_rules! rows {
    ($($row:ident { $($field:ident),* })*) => {$(
        impl Row for $row {
            fn fields(&self) -> impl IntoIterator<Item = u32> {
                [$(self.$field),*]
            }
        }
    )*};
}

rows! {
    Frame { return_offset, slots, place }
    Place { file, line, column, procedure, operator, built_in, caller }
    Text { start, length }
}

impl Row for RecordType {
    fn fields(&self) -> impl IntoIterator<Item = u32> {
        [self.name, self.exposure as u32]
    }
}

impl Row for Procedure {
    fn fields(&self) -> impl IntoIterator<Item = u32> {
        let counts_and_role = u32::from(self.counts) | (self.role as u32) << u16::BITS;
        [self.name, self.arity, counts_and_role, self.place]
    }
}

#[cfg(test)]
mod tests {
    use schemec_ir::FunctionId;

    use super::*;

    fn arity_of(clauses: &[(usize, bool)]) -> String {
        let function = FunctionId::from_u32(0);
        let clause = |&(required, rest)| Clause { required, rest, function };
        arity(&clauses.iter().map(clause).collect::<Vec<_>>())
    }

    #[test]
    fn arities_read_as_english() {
        assert_eq!(arity_of(&[(1, false)]), "1 argument");
        assert_eq!(arity_of(&[(0, false)]), "0 arguments");
        assert_eq!(arity_of(&[(2, false), (1, false)]), "1 or 2 arguments");
        assert_eq!(arity_of(&[(1, false), (2, false), (2, true)]), "at least 1 argument");
        assert_eq!(arity_of(&[(0, false), (2, false), (4, true)]), "0, 2 or at least 4 arguments");
    }
}
