//! The object file, written through `cranelift-object`.

mod dwarf;
mod image;
mod lines;
mod module;

use std::mem::take;

use self::module::ObjectWriter;
use crate::Error;
use crate::machine::CompiledUnit;
use crate::plan::ObjectPlan;
use crate::unit::Section;

/// A unit, and its offset from the first.
type PlacedUnit<'a> = (usize, &'a CompiledUnit);

pub fn write(mut plan: ObjectPlan, units: &[CompiledUnit]) -> Result<Vec<u8>, Error> {
    let placed = place(units)?;
    let tables = image::write(&mut plan, &placed);

    let mut writer = ObjectWriter::new(&plan.target)?;
    units.iter().try_for_each(|unit| writer.define_unit(unit))?;
    writer.define_data(Section::Tables, tables)?;
    writer.define_data(Section::Roots, take(&mut plan.constants.roots))?;
    writer.define_data(Section::Objects, take(&mut plan.constants.objects))?;
    writer.define_zeros(Section::Counters, plan.counters.len() * schemec_abi::WORD)?;

    let (mut object, symbols) = writer.finish();
    for (&(start, code), &symbol) in placed.iter().zip(&symbols) {
        let symbol = object.symbol_mut(symbol);
        assert_eq!(symbol.value, start as u64, "the tables say where each unit starts");
        // Several units may have one name, which a module does not allow.
        symbol.name = code.unit.name(plan.program, plan.sources).into();
    }
    if plan.options.debug_info {
        dwarf::write(&mut object, symbols[0], &plan, &placed)?;
    }
    object.write().map_err(Error::internal)
}

/// Where the module will put each unit. The frame table has to say so before the module does.
fn place(units: &[CompiledUnit]) -> Result<Vec<PlacedUnit<'_>>, Error> {
    let mut end = 0usize;
    let placed = units.iter().map(|unit| {
        let start = end.next_multiple_of(unit.alignment);
        end = start + unit.bytes.len();
        (start, unit)
    });
    let placed = placed.collect();
    match i32::try_from(end) {
        Ok(_) => Ok(placed),
        Err(_) => Err(Error::internal("the program has more than 2 GiB of code")),
    }
}
