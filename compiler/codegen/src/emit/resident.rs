//! Loads, stores and moves of [residents](crate::residents).

use cranelift_codegen::ir::Type;
use cranelift_codegen::ir::types::I64;
use rustc_hash::FxHashMap;
use schemec_ir::{Atom, Label, Var};

use super::{Area, Emitter, Operand, machine_type};
use crate::residents::{Resident, Residents};

/// Where the parameters of a block that are residents get their values from.
#[derive(Default)]
pub(super) struct ResidentMoves {
    /// Each is a slot to fill, and the slot to fill it from.
    copies: Vec<(u32, u32)>,
    stores: Vec<(Resident, Operand)>,
}

impl Emitter<'_> {
    /// Sets aside room in the frame for the residents of the function that is about to be lowered.
    pub fn admit(&mut self, residents: Residents) {
        self.notes.residents = residents;
    }

    pub fn residents(&self) -> &Residents {
        &self.notes.residents
    }

    /// Starts the block `label`, at which `params` have just been bound.
    pub fn enter_residents(&mut self, label: Label, params: impl Iterator<Item = Var>) {
        let residents = &mut self.notes.residents;
        let live_in = residents.live_in(label);
        self.live.residents = params.fold(live_in, |live, param| residents.with(live, param));
    }

    pub(super) fn load_resident(&mut self, resident: Resident) -> Operand {
        let ty = machine_type(resident.info.representation);
        Operand::new(self.load_slot(ty, Area::Residents, resident.slot), resident.info.types)
    }

    pub(super) fn store_resident(&mut self, resident: Resident, operand: Operand) {
        let value = self.value_as(operand, machine_type(resident.info.representation));
        self.store_slot(value, Area::Residents, resident.slot);
    }

    /// Finds the argument of each of `params` that is a resident, and changes no slot yet.
    pub(super) fn plan_resident_moves(&mut self, params: &[(Var, Type, Atom)]) -> ResidentMoves {
        let mut moves = ResidentMoves::default();
        for &(param, _, arg) in params {
            let Some(to) = self.residents().get(param) else { continue };
            match arg {
                Atom::Const(constant) => moves.stores.push((to, self.constant(constant))),
                Atom::Var(arg) => match self.residents().get(arg) {
                    Some(from) if from.slot == to.slot => {}
                    Some(from) => moves.copies.push((to.slot, from.slot)),
                    None => moves.stores.push((to, self.fetch(arg))),
                },
            }
        }
        moves
    }

    pub(super) fn move_residents(&mut self, ResidentMoves { copies, stores }: ResidentMoves) {
        self.copy_in_parallel(&copies);
        stores.into_iter().for_each(|(resident, operand)| self.store_resident(resident, operand));
    }

    /// Orders the copies so that no slot is written before it has been read. Loading every source
    /// first would be simpler, but would crowd the register allocator.
    fn copy_in_parallel(&mut self, copies: &[(u32, u32)]) {
        let mut sources: FxHashMap<u32, u32> = copies.iter().copied().collect();
        let mut readers = FxHashMap::<u32, u32>::default();
        copies.iter().for_each(|&(_, from)| *readers.entry(from).or_default() += 1);
        for &(mut to, _) in copies {
            while readers.get(&to).is_none_or(|&waiting| waiting == 0)
                && let Some(from) = sources.remove(&to)
            {
                self.copy_slot(to, from);
                readers.entry(from).and_modify(|waiting| *waiting -= 1);
                to = from;
            }
        }
        // Only cycles are left. Each is broken by keeping its first slot's word in a register.
        for &(first, _) in copies {
            if sources.contains_key(&first) {
                let (saved, mut to) = (self.load_slot(I64, Area::Residents, first), first);
                while let Some(from) = sources.remove(&to).filter(|&from| from != first) {
                    self.copy_slot(to, from);
                    to = from;
                }
                self.store_slot(saved, Area::Residents, to);
            }
        }
    }

    fn copy_slot(&mut self, to: u32, from: u32) {
        let word = self.load_slot(I64, Area::Residents, from);
        self.store_slot(word, Area::Residents, to);
    }
}
