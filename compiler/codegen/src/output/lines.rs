//! Tells a debugger which line and procedure each instruction is for, through inlining.

use std::ops::Range;

use gimli::write::{
    Address, AttributeValue, DwarfUnit, FileId, LineProgram, LineString, Unit, UnitEntryId,
};
use gimli::{DwTag, Encoding, Format, constants};
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_ir::{OriginId, SiteId};
use schemec_syntax::symbol::Symbol;

use super::PlacedUnit;
use crate::machine::CompiledUnit;
use crate::plan::ObjectPlan;

const ENCODING: Encoding =
    Encoding { format: Format::Dwarf32, version: 4, address_size: WORD as u8 };

pub fn text_address(offset: usize) -> Address {
    Address::Symbol { symbol: 0, addend: offset as i64 }
}

pub fn describe(plan: &ObjectPlan, units: &[PlacedUnit]) -> DwarfUnit {
    let mut own_files = plan.sources.files().filter(|(_, file)| !file.built_in);
    let name = own_files.next().map_or("program", |(_, file)| &file.name);
    let mut dwarf = DwarfUnit::new(ENCODING);
    // Paths stay as they were given, so that the bytes do not depend on the current folder.
    let [folder, file] = [".", name].map(|path| LineString::String(c_string(path)));
    dwarf.unit.line_program =
        LineProgram::new(ENCODING, Default::default(), folder, None, file, None);

    let mut describer = Describer { plan, unit: &mut dwarf.unit, files: FxHashMap::default() };
    let root = describer.unit.root();
    describer.unit.get_mut(root).set(constants::DW_AT_producer, string("schemec"));
    describer.unit.get_mut(root).set(constants::DW_AT_name, string(name));
    describer.set_range(root, 0..units.last().map_or(0, |(start, code)| start + code.bytes.len()));
    units.iter().for_each(|&(start, code)| describer.add_code(start, code));
    dwarf
}

fn c_string(text: &str) -> Vec<u8> {
    text.replace('\0', "_").into()
}

fn string(text: &str) -> AttributeValue {
    AttributeValue::String(c_string(text))
}

/// A call, and the procedure whose code has replaced it.
type Inlined = (OriginId, Option<Symbol>);

struct Describer<'a> {
    plan: &'a ObjectPlan<'a>,
    unit: &'a mut Unit,
    files: FxHashMap<&'a str, FileId>,
}

impl Describer<'_> {
    fn add_code(&mut self, start: usize, code: &CompiledUnit) {
        let program = self.plan.program;
        let name = code.unit.name(program, self.plan.sources);
        let function = self.add_scope(self.unit.root(), constants::DW_TAG_subprogram, &name);
        self.set_range(function, start..start + code.bytes.len());

        let heading =
            code.unit.procedure(program).map(|id| (0, vec![program.procedures[id].origin]));
        let body = code.sites.iter().map(|&(offset, site)| (offset, self.backtrace(site)));
        let mut rows: Vec<_> = heading.into_iter().chain(body).collect();
        let is_users = |(_, backtrace): &(_, Vec<_>)| {
            backtrace.iter().any(|&origin| !program.sites.origins[origin].built_in)
        };
        // Built-in code that replaced a tail call has no call to count as.
        if rows.iter().any(is_users) {
            rows.retain(is_users);
        }
        rows.dedup_by(|(_, a), (_, b)| a == b);
        if !rows.is_empty() {
            self.add_lines(start, &rows, code.bytes.len());
            rows.push((code.bytes.len(), Vec::new()));
            self.add_inlined_calls(function, start, &rows);
        }
    }

    /// The calls that `site` was inlined at and then its own origin, outermost first. Built-in code
    /// that was inlined counts as part of the user's call.
    fn backtrace(&self, site: SiteId) -> Vec<OriginId> {
        let sites = &self.plan.program.sites;
        let chain = std::iter::successors(Some(site), |&site| sites.caller(site));
        let mut origins: Vec<_> = chain.map(|site| sites.origin_id(site)).collect();
        origins.drain(..origins.iter().position(|&id| !sites.origins[id].built_in).unwrap_or(0));
        origins.reverse();
        origins
    }

    fn add_lines(&mut self, start: usize, rows: &[(usize, Vec<OriginId>)], length: usize) {
        self.unit.line_program.begin_sequence(Some(text_address(start)));
        for (offset, backtrace) in rows {
            let (file, line, column) = self.position(backtrace[backtrace.len() - 1]);
            let row = self.unit.line_program.row();
            (row.address_offset, row.file, row.line, row.column) =
                (*offset as u64, file, line, column);
            self.unit.line_program.generate_row();
        }
        self.unit.line_program.end_sequence(length as u64);
    }

    /// Adds a scope for each stretch of inlined code. The last of `rows` is empty, so that it ends
    /// every scope.
    fn add_inlined_calls(
        &mut self,
        function: UnitEntryId,
        start: usize,
        rows: &[(usize, Vec<OriginId>)],
    ) {
        let origins = &self.plan.program.sites.origins;
        let mut open: Vec<(Inlined, UnitEntryId, usize)> = Vec::new();
        for (offset, backtrace) in rows {
            let calls = backtrace.windows(2).map(|pair| (pair[0], origins[pair[1]].procedure));
            let kept =
                open.iter().zip(calls.clone()).take_while(|(old, new)| old.0 == *new).count();
            for (_, scope, since) in open.split_off(kept) {
                self.set_range(scope, start + since..start + offset);
            }
            for call @ (origin, callee) in calls.skip(kept) {
                let parent = open.last().map_or(function, |outer| outer.1);
                let name = callee.map_or("lambda", Symbol::as_str);
                let scope = self.add_scope(parent, constants::DW_TAG_inlined_subroutine, name);
                let (file, line, _) = self.position(origin);
                let entry = self.unit.get_mut(scope);
                entry.set(constants::DW_AT_call_file, AttributeValue::FileIndex(Some(file)));
                entry.set(constants::DW_AT_call_line, AttributeValue::Udata(line));
                open.push((call, scope, *offset));
            }
        }
    }

    fn add_scope(&mut self, parent: UnitEntryId, tag: DwTag, name: &str) -> UnitEntryId {
        let scope = self.unit.add(parent, tag);
        self.unit.get_mut(scope).set(constants::DW_AT_name, string(name));
        scope
    }

    fn set_range(&mut self, scope: UnitEntryId, range: Range<usize>) {
        let entry = self.unit.get_mut(scope);
        entry.set(constants::DW_AT_low_pc, AttributeValue::Address(text_address(range.start)));
        entry.set(constants::DW_AT_high_pc, AttributeValue::Udata(range.len() as u64));
    }

    fn position(&mut self, origin: OriginId) -> (FileId, u64, u64) {
        let position = self.plan.sources.position(self.plan.program.sites.origins[origin].span);
        let lines = &mut self.unit.line_program;
        let file = *self.files.entry(position.file).or_insert_with(|| {
            let name = LineString::String(c_string(position.file));
            lines.add_file(name, lines.default_directory(), None)
        });
        (file, position.line.into(), position.column.into())
    }
}
