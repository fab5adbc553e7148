//! Where each live variable is: in a register, in a slot of the frame, or in both.
//!
//! A variable is stored when it first has to outlast a call, and loaded when it is next used. So
//! nothing is in a register during a call, the collector finds every pointer in a slot, and a path
//! with no call touches no memory.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Type, Value};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;
use schemec_ir::{Atom, Hint, Types, Var};

use super::{Area, Arithmetic, Emitter, Operand, Source};
use crate::residents::sets::Set;

/// Variables from this number on stand for values that the IR has no name for.
const FIRST_TEMPORARY: usize = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct LiveVariable {
    pub var: Var,
    pub ty: Type,
    pub register: Option<Value>,
    pub slot: Option<u32>,
    /// The types that the variable may have on this path, which may be fewer than the IR says.
    pub types: Types,
    pub is_fresh: bool,
}

impl LiveVariable {
    pub fn is_traced(&self) -> bool {
        is_traced(self.ty, self.types)
    }
}

/// Whether the collector must see a variable of this machine type and these types.
pub fn is_traced(ty: Type, types: Types) -> bool {
    ty == I64 && !Types::UNTRACED.contains(types)
}

#[derive(Clone, Default)]
pub struct LiveSet {
    /// The live variables that are not residents, sorted.
    pub(super) vars: Vec<LiveVariable>,
    pub(super) residents: Set,
    pub(super) checked: Option<CheckedArithmetic>,
}

/// The fixnum operation that was last done in order to see whether it overflows.
#[derive(Clone, Copy)]
pub(super) struct CheckedArithmetic {
    pub op: Arithmetic,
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
    /// Every slot below this one is taken.
    lowest: usize,
}

impl FreeSlots {
    pub fn besides(vars: &[LiveVariable]) -> Self {
        let mut free = Self { taken: Vec::new(), lowest: 0 };
        for slot in vars.iter().filter_map(|live| live.slot) {
            free.take(slot);
        }
        free
    }

    /// Takes `slot`, and returns whether it was free.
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
        if let Some(resident) = self.residents().get(var) {
            self.live.residents = self.notes.residents.with(self.live.residents, var);
            return self.store_resident(resident, operand);
        }
        let live = self.in_new_register(var, operand, ty);
        let index = self.live.position(var).expect_err("a variable is bound once");
        self.live.vars.insert(index, live);
    }

    fn in_new_register(&mut self, var: Var, operand: Operand, ty: Type) -> LiveVariable {
        let Operand { types, is_fresh, .. } = operand;
        LiveVariable {
            var,
            ty,
            register: Some(self.value_as(operand, ty)),
            slot: None,
            types,
            is_fresh,
        }
    }

    /// Ends the life of `var`, so that no later frame keeps it alive.
    pub fn forget(&mut self, var: Var) {
        match self.live.position(var) {
            Ok(index) => _ = self.live.vars.remove(index),
            Err(_) => self.live.residents = self.notes.residents.without(self.live.residents, var),
        }
    }

    pub fn fetch(&mut self, var: Var) -> Operand {
        if let Some(resident) = self.residents().get(var) {
            return self.load_resident(resident);
        }
        let index = self.live.position(var).expect("a variable that is used is live");
        let live = self.live.vars[index];
        let value = self.in_register(live);
        self.live.vars[index].register = Some(value);
        Operand { is_fresh: live.is_fresh, hint: Hint::empty(), ..Operand::new(value, live.types) }
    }

    /// Leaves live just the variables that `survives` picks, and the parameters of a block. A
    /// parameter whose argument dies takes over the argument's place, so passing it moves nothing.
    pub fn pass_to_block(&mut self, params: &[(Var, Type, Atom)], survives: impl Fn(Var) -> bool) {
        let resident_moves = self.plan_resident_moves(params);
        let (mut given_away, mut passed) = (FxHashSet::default(), Vec::new());
        for &(var, ty, arg) in params {
            if self.residents().get(var).is_some() {
                continue;
            }
            let operand = match arg {
                Atom::Const(constant) => self.constant(constant),
                Atom::Var(arg) => match self.live.position(arg) {
                    Ok(index) if !survives(arg) && given_away.insert(arg) => {
                        passed.push(LiveVariable { var, ..self.live.vars[index] });
                        continue;
                    }
                    _ => self.fetch(arg),
                },
            };
            passed.push(self.in_new_register(var, operand, ty));
        }
        self.move_residents(resident_moves);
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
        self.forget(var);
        self.value(operand)
    }

    pub fn is_raw_double(&self, operand: Operand) -> bool {
        matches!(operand.source, Source::Value(value) if self.type_of(value) == F64)
    }

    pub(super) fn in_register(&mut self, live: LiveVariable) -> Value {
        live.register.unwrap_or_else(|| {
            let slot = live.slot.expect("a live variable is somewhere");
            self.load_slot(live.ty, Area::Spills, slot)
        })
    }

    pub(super) fn new_slot(&mut self, var: Var, free: &mut FreeSlots) -> u32 {
        let usual = self.usual_slots.get(&var).copied().filter(|&slot| free.take(slot));
        let slot = usual.unwrap_or_else(|| free.take_any());
        self.usual_slots.insert(var, slot);
        self.slot_count = self.slot_count.max(slot + 1);
        slot
    }

    /// Moves the variables that `must_leave` picks out of their registers.
    pub(super) fn evict(&mut self, must_leave: impl Fn(&LiveVariable) -> bool) {
        self.live.checked = None;
        let mut vars = std::mem::take(&mut self.live.vars);
        let mut free = FreeSlots::besides(&vars);
        for live in vars.iter_mut().filter(|live| must_leave(live)) {
            if let (Some(value), None) = (live.register.take(), live.slot) {
                let slot = self.new_slot(live.var, &mut free);
                self.store_slot(value, Area::Spills, slot);
                live.slot = Some(slot);
            }
        }
        self.live.vars = vars;
    }
}
