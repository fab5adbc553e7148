//! The sections that debuggers read: how to unwind each frame, and what [`super::lines`] describes.

use cranelift_codegen::isa::unwind::UnwindInfo;
use gimli::write::{
    DebugFrame, EndianVec, FrameTable, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use gimli::{LittleEndian, SectionId};
use object::SectionKind;
use rustc_hash::FxHashMap;

use super::lines::{describe, text_address};
use super::{File, Placed};
use crate::Error;
use crate::plan::Plan;
use crate::unit::{Anchor, Section};

pub(super) fn write(file: &mut File, plan: &Plan, units: &[Placed]) -> Result<(), Error> {
    let mut sections = Sections::new(Writer::default());
    describe(plan, units).write(&mut sections).map_err(Error::internal)?;
    let mut frames = DebugFrame(Writer::default());
    frame_table(plan, units).write_debug_frame(&mut frames).map_err(Error::internal)?;
    sections.debug_frame = frames;

    let mut ids = FxHashMap::default();
    sections.for_each(|section: SectionId, writer| -> Result<(), Error> {
        if !writer.bytes.slice().is_empty() {
            let id = file.object.add_section(Vec::new(), section.name().into(), SectionKind::Debug);
            file.object.set_section_data(id, writer.bytes.slice().to_vec(), 1);
            ids.insert(section, id);
        }
        Ok(())
    })?;
    sections.for_each(|section, writer| {
        writer.relocations.iter().try_for_each(|relocation| {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(_) => file.symbol(Anchor::Section(Section::Text)),
                RelocationTarget::Section(target) => file.object.section_symbol(ids[&target]),
            };
            let kind = file.absolute(relocation.size.into());
            file.relocate(ids[&section], relocation.offset, kind, symbol, relocation.addend)
        })
    })
}

fn frame_table(plan: &Plan, units: &[Placed]) -> FrameTable {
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
struct Writer {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl Default for Writer {
    fn default() -> Self {
        Self { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() }
    }
}

impl RelocateWriter for Writer {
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
