//! The object file.

mod dwarf;
mod image;
mod lines;

use cranelift_codegen::binemit::Reloc;
use object::write::{self, SectionId, SymbolId, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, RelocationFlags, SectionKind, SymbolFlags, SymbolKind,
    SymbolScope, elf,
};
use rustc_hash::FxHashMap;
use schemec_abi::WORD;

use crate::Error;
use crate::data::Contents;
use crate::machine::Code;
use crate::plan::Plan;
use crate::target::Machine;
use crate::tune::LINE;
use crate::unit::{Anchor, Section, Stub, Unit};

/// Processors fetch and predict code in aligned windows. It also makes entries pass for fixnums.
const CODE_ALIGNMENT: usize = 32;

/// A unit, and its offset in the text section.
type Placed<'a> = (usize, &'a Code);

pub fn write(mut plan: Plan, units: &[Code]) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    let mut place = |code: &Code| {
        let start = match code.phase {
            Some(phase) => (text.len() + LINE - phase).next_multiple_of(LINE) + phase - LINE,
            None => text.len().next_multiple_of(CODE_ALIGNMENT),
        };
        text.resize(start, 0);
        text.extend(&code.bytes);
        start
    };
    let placed: Vec<Placed> = units.iter().map(|code| (place(code), code)).collect();
    if i32::try_from(text.len()).is_err() {
        return Err(Error::internal("the program has more than 2 GiB of code"));
    }
    let tables = image::write(&mut plan, &placed);

    let mut file = File::new(plan.target.machine);
    file.add_section(Section::Text, SectionKind::Text, text, LINE);
    for &(start, code) in &placed {
        file.define(code, start, code.unit.name(plan.program, plan.sources));
    }
    let counters =
        file.add_section(Section::Counters, SectionKind::UninitializedData, vec![], WORD);
    file.object.append_section_bss(counters, (plan.counters.len() * WORD) as u64, WORD as u64);
    file.add_data([
        (Section::Tables, SectionKind::ReadOnlyData, tables),
        (Section::Roots, SectionKind::Data, std::mem::take(&mut plan.constants.roots)),
        (Section::Objects, SectionKind::Data, std::mem::take(&mut plan.constants.objects)),
    ])?;
    placed.iter().try_for_each(|&placed| file.relocate_code(placed))?;
    if plan.options.debug_info {
        dwarf::write(&mut file, &plan, &placed)?;
    }
    // Without this section, the linker would make the stack executable.
    file.object.add_section(Vec::new(), b".note.GNU-stack".into(), SectionKind::Other);
    file.object.write().map_err(Error::internal)
}

struct File {
    object: write::Object<'static>,
    machine: Machine,
    sections: FxHashMap<Section, SectionId>,
    symbols: FxHashMap<Anchor, SymbolId>,
}

impl File {
    fn new(machine: Machine) -> Self {
        let architecture = match machine {
            Machine::X86_64 => Architecture::X86_64,
            Machine::Aarch64 => Architecture::Aarch64,
        };
        let object = write::Object::new(BinaryFormat::Elf, architecture, Endianness::Little);
        Self { object, machine, sections: FxHashMap::default(), symbols: FxHashMap::default() }
    }

    fn add_section(
        &mut self,
        section: Section,
        kind: SectionKind,
        bytes: Vec<u8>,
        alignment: usize,
    ) -> SectionId {
        let id = self.object.add_section(Vec::new(), section.name().into(), kind);
        if !kind.is_bss() {
            self.object.set_section_data(id, bytes, alignment as u64);
        }
        self.sections.insert(section, id);
        self.symbols.insert(Anchor::Section(section), self.object.section_symbol(id));
        id
    }

    fn add_data(&mut self, sections: [(Section, SectionKind, Contents); 3]) -> Result<(), Error> {
        let added = sections.map(|(section, kind, Contents { bytes, addresses })| {
            (self.add_section(section, kind, bytes, WORD), addresses)
        });
        for (section, addresses) in added {
            for (offset, anchor, addend) in addresses {
                let symbol = self.symbol(anchor);
                self.relocate(section, offset, self.absolute(WORD), symbol, addend)?;
            }
        }
        Ok(())
    }

    fn define(&mut self, code: &Code, start: usize, name: String) {
        let is_main = code.unit == Unit::Stub(Stub::Start);
        let symbol = self.object.add_symbol(write::Symbol {
            name: name.into(),
            value: start as u64,
            size: code.bytes.len() as u64,
            kind: SymbolKind::Text,
            scope: if is_main { SymbolScope::Dynamic } else { SymbolScope::Compilation },
            weak: false,
            section: SymbolSection::Section(self.sections[&Section::Text]),
            flags: SymbolFlags::None,
        });
        self.symbols.insert(Anchor::Code(code.unit), symbol);
    }

    fn symbol(&mut self, anchor: Anchor) -> SymbolId {
        *self.symbols.entry(anchor).or_insert_with(|| {
            let name = match anchor {
                Anchor::Runtime(name) => name.into(),
                Anchor::Primitive(function) => function.symbol(),
                _ => unreachable!("{anchor:?} is defined before it is used"),
            };
            self.object.add_symbol(write::Symbol {
                name: name.into(),
                value: 0,
                size: 0,
                kind: SymbolKind::Unknown,
                scope: SymbolScope::Dynamic,
                weak: false,
                section: SymbolSection::Undefined,
                flags: SymbolFlags::None,
            })
        })
    }

    fn relocate_code(&mut self, (start, code): Placed) -> Result<(), Error> {
        for relocation in &code.relocations {
            let kind = match relocation.kind {
                Reloc::X86CallPCRel4 => elf::R_X86_64_PC32,
                Reloc::Arm64Call => elf::R_AARCH64_CALL26,
                Reloc::Aarch64AdrPrelPgHi21 => elf::R_AARCH64_ADR_PREL_PG_HI21,
                Reloc::Aarch64AddAbsLo12Nc => elf::R_AARCH64_ADD_ABS_LO12_NC,
                other => unreachable!("every anchor is near, so none needs {other}"),
            };
            let (text, symbol) = (self.sections[&Section::Text], self.symbol(relocation.anchor));
            self.relocate(
                text,
                start + relocation.offset as usize,
                kind,
                symbol,
                relocation.addend,
            )?;
        }
        Ok(())
    }

    /// The kind of relocation that stores an address in that many bytes.
    fn absolute(&self, bytes: usize) -> u32 {
        match (self.machine, bytes) {
            (Machine::X86_64, WORD) => elf::R_X86_64_64,
            (Machine::X86_64, _) => elf::R_X86_64_32,
            (Machine::Aarch64, WORD) => elf::R_AARCH64_ABS64,
            (Machine::Aarch64, _) => elf::R_AARCH64_ABS32,
        }
    }

    fn relocate(
        &mut self,
        section: SectionId,
        offset: usize,
        r_type: u32,
        symbol: SymbolId,
        addend: i64,
    ) -> Result<(), Error> {
        let flags = RelocationFlags::Elf { r_type };
        let relocation = write::Relocation { offset: offset as u64, symbol, addend, flags };
        self.object.add_relocation(section, relocation).map_err(Error::internal)
    }
}
