//! Builds Cranelift's IR in terms of tagged values, frames and the heap.
//!
//! Cranelift's own optimizer is off. It would share and hoist values across calls, and each such
//! value takes a callee-saved register, which is then saved on every entry to the function. So what
//! is emitted here is what runs, and constants are made where they are used.

mod branch;
mod call;
mod complex;
mod fixnum;
mod flonum;
mod generic;
mod heap;
mod join;
mod live;
mod resident;
mod switch;
mod type_test;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, Block, ExternalName, GlobalValueData, InstBuilder, MemFlagsData, Opcode, SourceLoc,
    StackSlot, StackSlotData, StackSlotKind, TrapCode, Type, UserExternalName, Value,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::WORD;
use schemec_abi::call::STATE;
use schemec_ir::{Const, Hint, Representation, SiteId, Types, Var};

pub use self::branch::{Condition, Fork};
pub use self::call::{Convention, Destination};
pub use self::generic::{Generic, Inlining};
pub use self::heap::Space;
pub use self::join::{Edge, Home, Join, Landing};
pub use self::live::{LiveSet, is_traced};
use crate::plan::Plan;
use crate::residents::Residents;
use crate::residents::sets::Set;
use crate::unit::{Anchor, Word};

pub type Values = smallvec::SmallVec<[Value; 4]>;

const MEMORY: MemFlagsData = MemFlagsData::trusted();

/// A part of the frame, made of slots of one word.
#[derive(Clone, Copy)]
pub enum Area {
    /// For the variables that move in and out of registers.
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
    pub plan: &'a Plan<'a>,
    cursor: FuncCursor<'a>,
    /// Where each live variable is, at the point of emission.
    pub live: LiveSet,
    /// The size of [`Area::Spills`], in words.
    slot_count: u32,
    /// The slot that each variable had last. Paths that agree on it need no move where they join.
    usual_slots: FxHashMap<Var, u32>,
    temporaries: u32,
    site: Option<SiteId>,
    notes: Notes,
}

/// What Cranelift's IR for a unit refers to by number.
#[derive(Default)]
pub struct Notes {
    pub anchors: IndexSet<Anchor, FxBuildHasher>,
    marks: Vec<Mark>,
    pub residents: Residents,
}

/// What is known of some instructions. Its index passes through Cranelift as their source location.
pub struct Mark {
    pub site: Option<SiteId>,
    pub role: Role,
}

pub enum Role {
    Plain,
    /// One during which the stack may be walked.
    Call(Frame),
    /// A return or a tail call.
    Exit,
}

/// What is live during a call.
#[derive(Default)]
pub struct Frame {
    pub place: Option<SiteId>,
    /// The slots of [`Area::Spills`] that the collector must see.
    pub slots: Vec<u32>,
    pub residents: Set,
}

impl Notes {
    pub fn mark(&self, location: SourceLoc) -> &Mark {
        &self.marks[location.bits() as usize]
    }
}

/// A value and what is known of it. One that is not a constant is good until the next collection.
#[derive(Clone, Copy)]
pub struct Operand {
    pub source: Source,
    pub types: Types,
    pub hint: Hint,
    /// It was allocated since the last point at which a collection could have happened.
    pub is_fresh: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Value(Value),
    Word(Word),
    /// The bits of a constant that can be had either tagged or raw.
    Flonum(u64),
}

impl Operand {
    pub fn new(source: impl Into<Source>, types: Types) -> Self {
        Self { source: source.into(), types, hint: Hint::of(types), is_fresh: false }
    }

    pub fn unknown(source: impl Into<Source>) -> Self {
        Self::new(source, Types::ANY)
    }

    /// The word itself, if it is known now.
    pub fn bits(self) -> Option<i64> {
        match self.source {
            Source::Word(Word::Bits(bits)) => Some(bits as i64),
            _ => None,
        }
    }

    pub fn is(self, types: Types) -> bool {
        types.contains(self.types)
    }

    pub fn may_be(self, types: Types) -> bool {
        types.intersects(self.types)
    }
}

impl From<Value> for Source {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<Word> for Source {
    fn from(word: Word) -> Self {
        Self::Word(word)
    }
}

impl<'a> Emitter<'a> {
    pub fn new(plan: &'a Plan, function: &'a mut ir::Function) -> Self {
        Self {
            plan,
            cursor: FuncCursor::new(function),
            live: LiveSet::default(),
            slot_count: 0,
            usual_slots: FxHashMap::default(),
            temporaries: 0,
            site: None,
            notes: Notes::default(),
        }
    }

    pub fn finish(self) -> Notes {
        let areas =
            [(Area::Spills, self.slot_count), (Area::Residents, self.notes.residents.slot_count)];
        for (area, words) in areas {
            let (bytes, alignment) = (words * WORD as u32, WORD.ilog2() as u8);
            let data = StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, alignment);
            assert_eq!(self.cursor.func.create_sized_stack_slot(data), area.stack_slot());
        }
        self.notes
    }

    pub fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    /// Whether `value` has only just been loaded.
    fn is_loaded(&self, value: Value) -> bool {
        let (dfg, layout) = (&self.cursor.func.dfg, &self.cursor.func.layout);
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
        self.cursor.set_srcloc(SourceLoc::new(self.notes.marks.len() as u32));
        self.notes.marks.push(Mark { site: self.site, role });
    }

    fn name(&mut self, anchor: Anchor) -> ExternalName {
        let name = UserExternalName::new(0, self.notes.anchors.insert_full(anchor).0 as u32);
        ExternalName::user(self.cursor.func.declare_imported_user_function(name))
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
                let symbol = self.cursor.func.create_global_value(symbol);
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

    /// `operand` in a register, which for a flonum constant is one of the given type.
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
        let field = self.word(Word::Address(Anchor::Runtime(STATE), offset as i64));
        self.load(I64, field, 0)
    }

    pub fn store_state(&mut self, offset: usize, value: Value) {
        let field = self.word(Word::Address(Anchor::Runtime(STATE), offset as i64));
        self.store(value, field, 0);
    }

    /// A new block, which is cold if `is_cold` or if the current one is.
    pub fn block(&mut self, is_cold: bool) -> Block {
        self.unrelated_block(is_cold || self.is_cold())
    }

    fn unrelated_block(&mut self, is_cold: bool) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if is_cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub fn block_param(&mut self, block: Block, ty: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    fn current_block(&self) -> Block {
        self.cursor.current_block().expect("the unit has begun")
    }

    fn is_cold_block(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    fn is_cold(&self) -> bool {
        self.is_cold_block(self.current_block())
    }

    pub fn switch_to(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub fn jump(&mut self, block: Block, values: &[Value]) {
        let args: Vec<_> = values.iter().map(|&value| value.into()).collect();
        self.ins().jump(block, &args);
    }

    pub fn trap(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }
}
