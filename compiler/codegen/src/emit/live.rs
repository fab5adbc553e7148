//! Where each live variable is: in a register, in a slot of the frame, or in both.
//!
//! A variable is stored when it first has to outlast a call, and loaded when it is next used. So
//! nothing is in a register during a call, the collector finds every pointer in a slot, and a path
//! with no call touches no memory.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;
use schemec_abi::WORD;
use schemec_ir::{Atom, Hint, Primitive, Types, Var};

use super::{Emitter, Operand, Source};

/// The numbers from here on are for values that the IR has no name for.
const FIRST_TEMPORARY: usize = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Live {
    pub var: Var,
    pub ty: Type,
    pub register: Option<Value>,
    pub slot: Option<u32>,
    /// What is known on this path, which may be more than the IR says.
    pub types: Types,
    pub is_fresh: bool,
}

impl Live {
    pub fn is_traced(&self) -> bool {
        self.ty == I64 && !Types::UNTRACED.contains(self.types)
    }
}

#[derive(Clone, Default)]
pub struct LiveSet {
    /// Sorted.
    pub(super) vars: Vec<Live>,
    pub(super) checked: Option<Checked>,
}

/// The fixnum operation that was last done in order to see whether it overflows.
#[derive(Clone, Copy)]
pub(super) struct Checked {
    pub op: Primitive,
    pub operands: [Source; 2],
    pub result: Value,
}

impl LiveSet {
    fn position(&self, var: Var) -> Result<usize, usize> {
        self.vars.binary_search_by_key(&var, |live| live.var)
    }

    pub fn len(&self) -> usize {
        self.vars.len()
    }

    pub fn remove(&mut self, var: Var) {
        if let Ok(index) = self.position(var) {
            self.vars.remove(index);
        }
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(Var) -> bool) {
        self.vars.retain(|live| keeps(live.var));
    }

    pub fn narrow(&mut self, var: Var, types: Types) {
        if let Ok(index) = self.position(var) {
            self.vars[index].types &= types;
        }
    }
}

/// Deals out the slots that no live variable has.
pub(super) struct FreeSlots {
    taken: Vec<bool>,
    /// Every slot below it is taken.
    lowest: usize,
}

impl FreeSlots {
    pub fn besides(vars: &[Live]) -> Self {
        let mut free = Self { taken: Vec::new(), lowest: 0 };
        for slot in vars.iter().filter_map(|live| live.slot) {
            free.take(slot);
        }
        free
    }

    /// Whether it was free.
    pub fn take(&mut self, slot: u32) -> bool {
        self.taken.resize(self.taken.len().max(slot as usize + 1), false);
        !std::mem::replace(&mut self.taken[slot as usize], true)
    }

    fn take_any(&mut self) -> u32 {
        while !self.take(self.lowest as u32) {
            self.lowest += 1;
        }
        self.lowest as u32
    }
}

impl Emitter<'_> {
    pub fn bind(&mut self, var: Var, operand: Operand, ty: Type) {
        let Operand { types, is_fresh, .. } = operand;
        let register = Some(self.value_as(operand, ty));
        let index = self.live.position(var).expect_err("a variable is bound once");
        self.live.vars.insert(index, Live { var, ty, register, slot: None, types, is_fresh });
    }

    pub fn fetch(&mut self, var: Var) -> Operand {
        let index = self.live.position(var).expect("a variable that is used is live");
        let live = self.live.vars[index];
        let value = self.in_register(live);
        self.live.vars[index].register = Some(value);
        Operand { is_fresh: live.is_fresh, hint: Hint::empty(), ..Operand::new(value, live.types) }
    }

    /// Leaves live just the variables that `survives` picks, and the parameters of a block. One
    /// whose argument dies takes over its place, so passing it moves nothing.
    pub fn pass_to_block(&mut self, params: &[(Var, Type, Atom)], survives: impl Fn(Var) -> bool) {
        let mut given_away = FxHashSet::default();
        let passed = params.iter().map(|&(var, ty, arg)| match arg {
            Atom::Var(arg) => {
                let takes_over = !survives(arg) && given_away.insert(arg);
                if !takes_over {
                    self.fetch(arg);
                }
                let live = self.live.vars[self.live.position(arg).expect("an argument is live")];
                Live { var, slot: live.slot.filter(|_| takes_over), ..live }
            }
            Atom::Const(constant) => {
                let constant = self.constant(constant);
                let register = Some(self.value_as(constant, ty));
                Live { var, ty, register, slot: None, types: constant.types, is_fresh: false }
            }
        });
        let passed: Vec<_> = passed.collect();
        self.live.retain(survives);
        self.live.vars.extend(passed);
        self.live.vars.sort_by_key(|live| live.var);
    }

    /// Keeps `value` safe from calls and collections until it is released.
    pub fn hold(&mut self, value: Value, types: Types) -> Var {
        let var = Var::new(FIRST_TEMPORARY + self.temporaries as usize);
        self.temporaries += 1;
        self.bind(var, Operand::new(value, types), self.type_of(value));
        var
    }

    pub fn release(&mut self, var: Var) -> Value {
        let operand = self.fetch(var);
        self.live.remove(var);
        self.value(operand)
    }

    pub fn is_raw_double(&self, operand: Operand) -> bool {
        matches!(operand.source, Source::Value(value) if self.type_of(value) == F64)
    }

    pub(super) fn in_register(&mut self, live: Live) -> Value {
        live.register.unwrap_or_else(|| {
            let slots = self.slots;
            let slot = live.slot.expect("a live variable is somewhere");
            self.ins().stack_load(I64, live.ty, slots, slot as i32 * WORD as i32)
        })
    }

    pub(super) fn store_in_slot(&mut self, value: Value, slot: u32) {
        let slots = self.slots;
        self.ins().stack_store(I64, value, slots, slot as i32 * WORD as i32);
    }

    pub(super) fn new_slot(&mut self, var: Var, free: &mut FreeSlots) -> u32 {
        let usual = self.usual_slots.get(&var).copied().filter(|&slot| free.take(slot));
        let slot = usual.unwrap_or_else(|| free.take_any());
        self.usual_slots.insert(var, slot);
        self.slot_count = self.slot_count.max(slot + 1);
        slot
    }

    /// Moves the variables that `must_leave` picks out of their registers.
    pub(super) fn evict(&mut self, must_leave: impl Fn(&Live) -> bool) {
        let mut vars = std::mem::take(&mut self.live).vars;
        let mut free = FreeSlots::besides(&vars);
        for live in vars.iter_mut().filter(|live| must_leave(live)) {
            if let (Some(value), None) = (live.register.take(), live.slot) {
                let slot = self.new_slot(live.var, &mut free);
                self.store_in_slot(value, slot);
                live.slot = Some(slot);
            }
        }
        self.live.vars = vars;
    }
}
