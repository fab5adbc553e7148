//! What the collector and backtraces must know of each call in a unit.

use cranelift_codegen::CompiledCode;
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_ir::SiteId;

use crate::emit::{Area, Role, UnitNotes, is_traced, machine_type};
use crate::residents::Residents;
use crate::residents::sets::{Node, Set};

/// One unit's part of [`schemec_abi::image::Image::frames`] and of its runs of slots.
#[derive(Default)]
pub struct FrameTable {
    pub calls: Vec<CallFrame>,
    /// Each comes after those that are nested in it.
    pub runs: Vec<SlotRun>,
}

pub struct CallFrame {
    pub return_offset: u32,
    pub place: Option<SiteId>,
    /// The index of the run of its live slots.
    pub run: usize,
}

#[derive(Default)]
pub struct SlotRun {
    /// The indices of the runs whose slots it includes.
    pub nested: Vec<usize>,
    /// Each is a number of words below the frame pointer.
    pub slots: Vec<u32>,
}

impl FrameTable {
    pub fn new(compiled: &CompiledCode, notes: &UnitNotes) -> Self {
        let layout = compiled.buffer.frame_layout().expect("each function has a frame");
        let [spill_base, resident_base] = [Area::Spills, Area::Residents].map(|area| {
            (layout.frame_to_fp_offset - layout.stackslots[area.stack_slot()].offset) / WORD as u32
        });
        let mut builder = FrameTableBuilder {
            table: Self::default(),
            residents: &notes.residents,
            resident_base,
            runs_of_sets: FxHashMap::default(),
        };
        let spans = compiled.buffer.get_srclocs_sorted();
        for return_offset in compiled.buffer.call_sites().map(|call| call.ret_addr) {
            if let Some(span) = spans.get(spans.partition_point(|span| span.end < return_offset))
                && span.start < return_offset
                && !span.loc.is_default()
                && let Role::Call(frame) = &notes.mark(span.loc).role
            {
                let nested = builder.run_of(frame.residents).into_iter().collect();
                let slots = frame.slots.iter().map(|slot| spill_base - slot).collect();
                let run = builder.add(SlotRun { nested, slots });
                builder.table.calls.push(CallFrame { return_offset, place: frame.place, run });
            }
        }
        builder.table
    }
}

struct FrameTableBuilder<'a> {
    table: FrameTable,
    residents: &'a Residents,
    /// How many words below the frame pointer the first slot for residents lies.
    resident_base: u32,
    runs_of_sets: FxHashMap<Set, Option<usize>>,
}

impl FrameTableBuilder<'_> {
    fn add(&mut self, run: SlotRun) -> usize {
        self.table.runs.push(run);
        self.table.runs.len() - 1
    }

    /// The run for the members of `set` that may hold pointers, if there are any.
    fn run_of(&mut self, set: Set) -> Option<usize> {
        let node = self.residents.sets.node(set)?;
        if let Some(&run) = self.runs_of_sets.get(&set) {
            return run;
        }
        let mut run = SlotRun::default();
        match node {
            Node::Halves(halves) => {
                run.nested.extend(halves.iter().flat_map(|&it| self.run_of(it)))
            }
            Node::Leaf(leaf) => {
                let members = leaf.members().map(|number| self.residents.numbered(number));
                let traced = members
                    .filter(|it| is_traced(machine_type(it.info.representation), it.info.types));
                run.slots.extend(traced.map(|resident| self.resident_base - resident.slot));
            }
        }
        let is_needless = run.slots.is_empty() && run.nested.len() < 2;
        let index = if is_needless { run.nested.pop() } else { Some(self.add(run)) };
        self.runs_of_sets.insert(set, index);
        index
    }
}
