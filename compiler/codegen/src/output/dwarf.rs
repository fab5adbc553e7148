//! The sections that debuggers read: how to unwind each frame, and what [`super::lines`] describes.

use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_object::object::write::{self, Object, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::write::{
    DebugFrame, EndianVec, FrameTable, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use gimli::{LittleEndian, SectionId};
use rustc_hash::FxHashMap;

use super::PlacedUnit;
use super::lines::{describe, text_address};
use crate::Error;
use crate::plan::ObjectPlan;

/// Adds the debugging sections to `object`. Their addresses are offsets from `first_unit`.
pub fn write(
    object: &mut Object,
    first_unit: SymbolId,
    plan: &ObjectPlan,
    units: &[PlacedUnit],
) -> Result<(), Error> {
    let mut sections = Sections::new(DebugSection::default());
    describe(plan, units).write(&mut sections).map_err(Error::internal)?;
    let mut frames = DebugFrame(DebugSection::default());
    frame_table(plan, units).write_debug_frame(&mut frames).map_err(Error::internal)?;
    sections.debug_frame = frames;

    let mut ids = FxHashMap::default();
    sections.for_each(|section: SectionId, writer| -> Result<(), Error> {
        if !writer.bytes.slice().is_empty() {
            let id = object.add_section(Vec::new(), section.name().into(), SectionKind::Debug);
            object.set_section_data(id, writer.bytes.slice().to_vec(), 1);
            ids.insert(section, id);
        }
        Ok(())
    })?;
    sections.for_each(|section, writer| {
        writer.relocations.iter().try_for_each(|relocation| {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(_) => first_unit,
                RelocationTarget::Section(target) => object.section_symbol(ids[&target]),
            };
            let flags = RelocationFlags::Generic {
                kind: RelocationKind::Absolute,
                encoding: RelocationEncoding::Generic,
                size: relocation.size * u8::BITS as u8,
            };
            let (offset, addend) = (relocation.offset as u64, relocation.addend);
            let relocation = write::Relocation { offset, symbol, addend, flags };
            object.add_relocation(ids[&section], relocation).map_err(Error::internal)
        })
    })
}

fn frame_table(plan: &ObjectPlan, units: &[PlacedUnit]) -> FrameTable {
    let mut table = FrameTable::default();
    let common = table.add_cie(plan.target.isa.create_systemv_cie().expect("the target is Linux"));
    for &(start, code) in units {
        if let Some(UnwindInfo::SystemV(info)) = &code.unwind {
            table.add_fde(common, info.to_fde(text_address(start)));
        }
    }
    table
}

#[derive(Clone)]
struct DebugSection {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl Default for DebugSection {
    fn default() -> Self {
        Self { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() }
    }
}

impl RelocateWriter for DebugSection {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}
