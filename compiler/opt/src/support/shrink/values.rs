//! Copies, constants and common subexpressions.
//!
//! An operation is reused wherever it dominates. A load is reused, or takes its value from the store or
//! allocation before it, only while its kind of memory is in the same *epoch*: every store to that kind,
//! and every call, starts a new one. A load may look back past a store to another field or global, or of
//! a value that it is proved not to give.

use std::mem::discriminant;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::{Contents, Effects, Identity, Memory};
use schemec_ir::representation::Element;
use schemec_ir::*;
use schemec_syntax::datum::Datum;

use super::params::{remove_copies, replace};
use crate::support::edit::Substitution;
use crate::support::effects;
use crate::support::memory::{self, Writes};

pub fn propagate(function: &mut Function, program: &Program) {
    let cfg = Cfg::new(function);
    let mut substitution = Substitution::default();
    remove_copies(function, &cfg, &mut substitution);
    let mut table = ValueTable {
        program,
        cfg: &cfg,
        known: FxHashMap::default(),
        epochs: Epochs::default(),
        stores: FxHashMap::default(),
        clock: 0,
    };
    let mut epochs_after =
        SecondaryMap::<Label, Option<Epochs>>::with_capacity(function.blocks.len());
    for label in cfg.preorder() {
        table.enter(cfg.entering(label).map(|from| epochs_after[from]));
        if cfg.is_loop_header(label) {
            table.forget(Writes::of(function, &cfg.loop_body(label)));
        }
        let mut body = std::mem::take(&mut function.blocks[label].body);
        body.retain_mut(|instr| {
            instr.for_each_operand_mut(|atom| *atom = substitution.resolve(*atom));
            let same = table.visit(function, instr, label);
            same.inspect(|&(var, atom)| replace(function, &mut substitution, var, atom)).is_none()
        });
        function.blocks[label].body = body;
        epochs_after[label] = function.blocks[label].exit.call().is_none().then_some(table.epochs);
    }
    substitution.apply(function);
}

/// The current epoch of each class of memory.
type Epochs = [u32; Memory::COUNT];

/// How many stores a load looks back past.
const MAX_STORES: usize = 8;

/// The store that started an epoch.
struct Store {
    /// The epoch that the store ended.
    previous: u32,
    /// The load that reads the place of the store.
    load: Primitive,
    /// The types of the value that was stored.
    types: Types,
}

struct ValueTable<'a> {
    program: &'a Program,
    cfg: &'a Cfg,
    /// The value of each application in each epoch, and the block from which it is known.
    known: FxHashMap<(Primitive, Atoms, u32), (Atom, Label)>,
    epochs: Epochs,
    stores: FxHashMap<u32, Store>,
    /// The number of the newest epoch.
    clock: u32,
}

impl ValueTable<'_> {
    /// Starts a block, given the epochs on the edges into it, with `None` where those are not known. A
    /// class keeps its epoch only if all the edges agree.
    fn enter(&mut self, mut before: impl Iterator<Item = Option<Epochs>>) {
        self.clock += 1;
        let fresh = [self.clock; Memory::COUNT];
        self.epochs = before.next().flatten().unwrap_or(fresh);
        for other in before {
            for (epoch, other) in self.epochs.iter_mut().zip(other.unwrap_or(fresh)) {
                if *epoch != other {
                    *epoch = self.clock;
                }
            }
        }
    }

    /// Starts a new epoch for each class that a loop `writes`.
    fn forget(&mut self, writes: Writes) {
        for (epoch, _) in
            self.epochs.iter_mut().zip(writes.each()).filter(|(_, is_written)| *is_written)
        {
            *epoch = self.clock;
        }
    }

    /// The variable that `instr` binds and an atom that has its value, if there is one.
    fn visit(&mut self, function: &Function, instr: &Instr, label: Label) -> Option<(Var, Atom)> {
        match instr {
            Instr::Check(_) | Instr::Tally { .. } => {}
            Instr::Closures(group) => {
                for closure in group {
                    for (index, &atom) in closure.captures.iter().enumerate() {
                        let load = Primitive::Captured(closure.procedure, index);
                        self.learn(load, &[closure.result.into()], atom, label);
                    }
                }
            }
            Instr::Let { result, op, args, .. } => {
                let recall = || self.recall(*op, args, function.vars[*result].types, label);
                if let Some(atom) = self.fold(*op, args).or_else(recall) {
                    return Some((*result, atom));
                }
                self.effects(function, *result, *op, args, label);
            }
        }
        None
    }

    /// Records what `result = op args` stores, allocates or computes, for later loads and repeats.
    fn effects(
        &mut self,
        function: &Function,
        result: Var,
        op: Primitive,
        args: &[Atom],
        label: Label,
    ) {
        if op.effects().contains(Effects::WRITES) {
            self.clock += 1;
            match (op.signature().load, args.split_last()) {
                (Some(load), Some((&value, place))) => {
                    let memory = load.rules().memory.expect("a load has a class of memory");
                    let previous = std::mem::replace(&mut self.epochs[memory as usize], self.clock);
                    let types = self.program.types(function, value);
                    self.stores.insert(self.clock, Store { previous, load, types });
                    if !op.rules().element.is_some_and(Element::truncates) {
                        self.learn(load, place, value, label);
                    }
                }
                _ => self.epochs = [self.clock; Memory::COUNT],
            }
        } else if op.effects().contains(Effects::FRESH) {
            let object = [result.into()];
            memory::fields(op, args)
                .for_each(|(load, value)| self.learn(load, &object, value, label));
            if let Some((length, count)) = memory::length(op, args) {
                self.learn(length, &object, count, label);
            }
            if let Some(Contents::Elements { load, .. }) = op.rules().contents {
                for (index, &element) in (0..).zip(args) {
                    self.learn(load, &[object[0], Atom::fixnum(index)], element, label);
                }
            }
        } else {
            self.learn(op, args, result.into(), label);
            if let Some(inverse) = op.rules().undone_by {
                self.learn(inverse, &[result.into()], args[0], label);
            }
        }
    }

    /// The key of an application in `known`, if it may be reused.
    fn key(&self, op: Primitive, args: &[Atom]) -> Option<(Primitive, Atoms, u32)> {
        let epoch = match op.rules().memory {
            Some(memory) => self.epochs[memory as usize],
            None if effects::is_pure(op) => 0,
            None => return None,
        };
        Some((op, args.into(), epoch))
    }

    fn learn(&mut self, op: Primitive, args: &[Atom], value: Atom, label: Label) {
        if let Some(key) = self.key(op, args).filter(|_| value != Const::Unassigned.into()) {
            self.known.insert(key, (value, label));
        }
    }

    /// An atom that already holds the result of `op args`, which is proved to have one of `types`.
    fn recall(&self, op: Primitive, args: &[Atom], types: Types, label: Label) -> Option<Atom> {
        let mut key = self.key(op, args)?;
        for _ in 0..MAX_STORES {
            if let Some(&(value, from)) = self.known.get(&key)
                && self.cfg.dominates(from, label)
            {
                return Some(value);
            }
            let store = self.stores.get(&key.2)?;
            let is_unaffected = match store.load == op {
                true => !store.types.is_empty() && !store.types.intersects(types),
                // Loads of one row differ in their field or global. Those of two rows may overlap.
                false => op.detail().is_some() && discriminant(&store.load) == discriminant(&op),
            };
            if !is_unaffected {
                break;
            }
            key.2 = store.previous;
        }
        None
    }

    fn fold(&self, op: Primitive, args: &[Atom]) -> Option<Atom> {
        match (op.rules().identity, args) {
            (Some(Identity::Second(n) | Identity::Either(n)), &[x, y]) if y == Atom::fixnum(n) => {
                Some(x)
            }
            (Some(Identity::Either(n)), &[x, y]) if x == Atom::fixnum(n) => Some(y),
            (_, &[Atom::Const(Const::Literal(datum))]) => length_of(op, &self.program.data[datum]),
            (_, &[Atom::Const(a)]) => op.fold(&[a]).map(Atom::Const),
            (_, &[Atom::Const(a), Atom::Const(b)]) => op.fold(&[a, b]).map(Atom::Const),
            _ => None,
        }
    }
}

/// The length of a literal, if `op` is the primitive that gives it.
fn length_of(op: Primitive, literal: &Datum) -> Option<Atom> {
    let length = match literal {
        _ if !op.is_length() || op.param(0) != Types::of_datum(literal) => return None,
        Datum::Vector(elements) => elements.len(),
        Datum::Bytevector(bytes) => bytes.len(),
        Datum::String(text) => text.chars().count(),
        _ => return None,
    };
    Some(Atom::fixnum(length as i64))
}
