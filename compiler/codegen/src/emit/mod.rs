//! Builds Cranelift's IR in terms of tagged values, frames and the heap.
//!
//! Cranelift's own optimizer is normally off. It would share and hoist values across calls, and each such
//! value takes a callee-saved register, which is then saved on every entry to the function. So what
//! is emitted here is what runs, and constants are made where they are used.

mod blocks;
mod branch;
mod call;
mod character;
mod complex;
mod fixnum;
mod flonum;
mod generic;
mod heap;
mod join;
mod live;
mod notes;
mod numeric;
mod operand;
mod resident;
mod switch;
mod type_test;

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, Block, ExternalName, GlobalValueData, InstBuilder, MemFlagsData, Opcode, SourceLoc,
    StackSlot, StackSlotData, StackSlotKind, Type, UserExternalName, Value,
};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_ir::{Const, Representation, SiteId, Types, Var};

pub use self::branch::{Condition, Fork};
pub use self::call::{Convention, Destination};
pub use self::flonum::Rounding;
pub use self::generic::{GenericOperation, Inlining};
pub use self::heap::ClaimedSpace;
pub use self::join::{Edge, Home, JoinRules, Landing};
pub use self::live::{LiveSet, is_traced};
use self::notes::{LiveFrame, Mark};
pub use self::notes::{Role, UnitNotes};
pub use self::numeric::{Arithmetic, Division, NumericOperation, Relation};
pub use self::operand::{Operand, Source};
use crate::plan::ObjectPlan;
use crate::unit::{Anchor, Word};

pub type Values = smallvec::SmallVec<[Value; 4]>;

const MEMORY: MemFlagsData = MemFlagsData::trusted();

/// A part of the frame, made of slots of one word.
#[derive(Clone, Copy)]
pub enum Area {
    /// These slots hold the variables that move in and out of registers.
    Spills,
    Residents,
}

impl Area {
    pub fn stack_slot(self) -> StackSlot {
        StackSlot::from_u32(self as u32)
    }
}

pub fn machine_type(representation: Representation) -> Type {
    match representation {
        Representation::Tagged => I64,
        Representation::F64 => F64,
    }
}

pub struct Emitter<'a> {
    pub plan: &'a ObjectPlan<'a>,
    builder: FunctionBuilder<'a>,
    /// For each block that was left unfinished, the block in which its path goes on.
    continuations: FxHashMap<Block, Block>,
    /// Where each live variable is, at the point of emission.
    pub live: LiveSet,
    /// The size of [`Area::Spills`], in words.
    slot_count: u32,
    /// The slot that each variable had last. Paths that agree on it need no move where they join.
    usual_slots: FxHashMap<Var, u32>,
    temporaries: u32,
    site: Option<SiteId>,
    notes: UnitNotes,
}

impl<'a> Emitter<'a> {
    pub fn new(
        plan: &'a ObjectPlan,
        function: &'a mut ir::Function,
        context: &'a mut FunctionBuilderContext,
    ) -> Self {
        Self {
            plan,
            builder: FunctionBuilder::new(function, context),
            continuations: FxHashMap::default(),
            live: LiveSet::default(),
            slot_count: 0,
            usual_slots: FxHashMap::default(),
            temporaries: 0,
            site: None,
            notes: UnitNotes::default(),
        }
    }

    pub fn finish(mut self) -> UnitNotes {
        let areas =
            [(Area::Spills, self.slot_count), (Area::Residents, self.notes.residents.slot_count)];
        for (area, words) in areas {
            let (bytes, alignment) = (words * WORD as u32, WORD.ilog2() as u8);
            let data = StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, alignment);
            assert_eq!(self.builder.create_sized_stack_slot(data), area.stack_slot());
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.plan.target.isa.frontend_config());
        self.notes
    }

    pub fn ins(&mut self) -> impl InstBuilder<'_> {
        self.builder.ins()
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.builder.func.dfg.value_type(value)
    }

    /// Whether `value` has only just been loaded.
    fn is_loaded(&self, value: Value) -> bool {
        let (dfg, layout) = (&self.builder.func.dfg, &self.builder.func.layout);
        let mut recent = layout.block_insts(self.current_block()).rev();
        let last = recent.find(|&inst| dfg.insts[inst].opcode() != Opcode::Iconst);
        last.is_some_and(|inst| {
            dfg.insts[inst].opcode() == Opcode::Load && dfg.first_result(inst) == value
        })
    }

    /// Says which part of the source the next instructions are for.
    pub fn set_site(&mut self, site: SiteId) {
        if self.site.replace(site) != Some(site) && self.plan.options.debug_info {
            self.mark(Role::Plain);
        }
    }

    fn mark(&mut self, role: Role) {
        self.builder.set_srcloc(SourceLoc::new(self.notes.marks.len() as u32));
        self.notes.marks.push(Mark { site: self.site, role });
    }

    fn name(&mut self, anchor: Anchor) -> ExternalName {
        let name = UserExternalName::new(0, self.notes.anchors.insert_full(anchor).0 as u32);
        ExternalName::user(self.builder.func.declare_imported_user_function(name))
    }

    pub fn bits(&mut self, bits: u64) -> Value {
        self.ins().iconst(I64, bits as i64)
    }

    pub fn word(&mut self, word: Word) -> Value {
        match word {
            Word::Bits(bits) => self.bits(bits),
            Word::Address(anchor, offset) => {
                let (name, offset) = (self.name(anchor), offset.into());
                let symbol = GlobalValueData::Symbol { name, offset, colocated: true, tls: false };
                let symbol = self.builder.create_global_value(symbol);
                self.ins().symbol_value(I64, symbol)
            }
        }
    }

    pub fn constant(&self, constant: Const) -> Operand {
        let source = match constant {
            Const::Flonum(bits) => Source::Flonum(bits),
            _ => self.plan.constants.word(constant).into(),
        };
        Operand::new(source, Types::of(constant, &self.plan.program.data))
    }

    /// Puts `operand` in a register. A flonum constant is raw or tagged, as `ty` calls for.
    pub fn value_as(&mut self, operand: Operand, ty: Type) -> Value {
        match operand.source {
            Source::Value(value) => value,
            Source::Word(word) => self.word(word),
            Source::Flonum(bits) if ty == F64 => self.ins().f64const(f64::from_bits(bits)),
            Source::Flonum(bits) => self.word(self.plan.constants.word(Const::Flonum(bits))),
        }
    }

    pub fn value(&mut self, operand: Operand) -> Value {
        self.value_as(operand, I64)
    }

    pub fn load(&mut self, ty: Type, base: Value, offset: i32) -> Value {
        self.ins().load(ty, MEMORY, base, offset)
    }

    pub fn store(&mut self, value: Value, base: Value, offset: i32) {
        self.ins().store(MEMORY, value, base, offset);
    }

    fn load_slot(&mut self, ty: Type, area: Area, slot: u32) -> Value {
        self.ins().stack_load(I64, ty, area.stack_slot(), slot as i32 * WORD as i32)
    }

    fn store_slot(&mut self, value: Value, area: Area, slot: u32) {
        self.ins().stack_store(I64, value, area.stack_slot(), slot as i32 * WORD as i32);
    }

    /// Reads the field of the runtime's `State` at `offset`.
    pub fn load_state(&mut self, offset: usize) -> Value {
        let field = self.word(Word::Address(Anchor::State, offset as i64));
        self.load(I64, field, 0)
    }

    pub fn store_state(&mut self, offset: usize, value: Value) {
        let field = self.word(Word::Address(Anchor::State, offset as i64));
        self.store(value, field, 0);
    }
}
