//! Line tables, function names and unwinding information, for debuggers.

use cranelift_codegen::isa::unwind::UnwindInfo;
use gimli::write::{
    Address, AttributeValue, DebugFrame, DwarfUnit, EndianVec, FileId, FrameTable, LineProgram,
    LineString, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use gimli::{Encoding, Format, LittleEndian, SectionId, constants};
use object::SectionKind;
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_ir::{Origin, SiteId};

use super::{File, Placed};
use crate::Error;
use crate::machine::Code;
use crate::plan::Plan;
use crate::unit::{Anchor, Section};

const ENCODING: Encoding =
    Encoding { format: Format::Dwarf32, version: 4, address_size: WORD as u8 };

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

fn text_address(offset: usize) -> Address {
    Address::Symbol { symbol: 0, addend: offset as i64 }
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

fn describe(plan: &Plan, units: &[Placed]) -> DwarfUnit {
    let mut own_files = plan.sources.files().filter(|(_, file)| !file.built_in);
    let name = without_nul(own_files.next().map_or("program", |(_, file)| &file.name));
    let mut dwarf = DwarfUnit::new(ENCODING);
    // Paths stay as they were given, so that the bytes do not depend on the current folder.
    let (folder, main_file) = (LineString::String(".".into()), LineString::String(name.clone()));
    let program = LineProgram::new(ENCODING, Default::default(), folder, None, main_file, None);
    let mut lines = Lines { plan, program, files: FxHashMap::default() };

    let root = dwarf.unit.root();
    let end = units.last().map_or(0, |(start, code)| start + code.bytes.len());
    let entry = dwarf.unit.get_mut(root);
    entry.set(constants::DW_AT_producer, AttributeValue::String("schemec".into()));
    entry.set(constants::DW_AT_name, AttributeValue::String(name));
    entry.set(constants::DW_AT_low_pc, AttributeValue::Address(text_address(0)));
    entry.set(constants::DW_AT_high_pc, AttributeValue::Udata(end as u64));
    for &(start, code) in units {
        lines.add_unit(start, code);
        let id = dwarf.unit.add(root, constants::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(id);
        let name = code.unit.name(plan.program, plan.sources);
        entry.set(constants::DW_AT_name, AttributeValue::String(name.into()));
        entry.set(constants::DW_AT_low_pc, AttributeValue::Address(text_address(start)));
        entry.set(constants::DW_AT_high_pc, AttributeValue::Udata(code.bytes.len() as u64));
    }
    dwarf.unit.line_program = lines.program;
    dwarf
}

fn without_nul(name: &str) -> Vec<u8> {
    name.replace('\0', "_").into()
}

struct Lines<'a> {
    plan: &'a Plan<'a>,
    program: LineProgram,
    files: FxHashMap<&'a str, FileId>,
}

impl<'a> Lines<'a> {
    fn add_unit(&mut self, start: usize, code: &Code) {
        let program = self.plan.program;
        let procedure = code.unit.procedure(program).map(|id| program.procedures[id].origin);
        let heading = procedure.map(|origin| (0, &program.sites.origins[origin]));
        let body = code.sites.iter().map(|&(offset, site)| (offset, self.shown_origin(site)));
        let mut rows: Vec<_> = heading.into_iter().chain(body).collect();
        rows.dedup_by_key(|(_, origin)| origin.span);
        if rows.is_empty() {
            return;
        }
        self.program.begin_sequence(Some(text_address(start)));
        for (offset, origin) in rows {
            let position = self.plan.sources.position(origin.span);
            let file = *self.files.entry(position.file).or_insert_with(|| {
                let name = LineString::String(without_nul(position.file));
                self.program.add_file(name, self.program.default_directory(), None)
            });
            let row = self.program.row();
            (row.address_offset, row.file) = (offset.into(), file);
            (row.line, row.column) = (position.line.into(), position.column.into());
            self.program.generate_row();
        }
        self.program.end_sequence(code.bytes.len() as u64);
    }

    /// Built-in code that was inlined counts as part of the user's call.
    fn shown_origin(&self, site: SiteId) -> &'a Origin {
        let sites = &self.plan.program.sites;
        let chain = std::iter::successors(Some(site), |&site| sites.caller(site));
        let mut origins = chain.map(|site| sites.origin(site));
        origins.find(|origin| !origin.built_in).unwrap_or(sites.origin(site))
    }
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
