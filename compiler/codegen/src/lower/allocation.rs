//! Objects of a known size. One heap check serves each run of them.

use cranelift_codegen::ir::Value;
use rustc_hash::FxHashMap;
use schemec_abi::WORD;
use schemec_abi::heap::MAX_INLINE_BYTES;
use schemec_abi::object::{Kind, header};
use schemec_abi::value::tag;
use schemec_ir::primitives::Effects;
use schemec_ir::{Atom, Closure, Const, Instr, Primitive, ProcedureId, Program};

use super::block::Lowerer;
use super::primitive::{Layout, Lowering};
use super::survey::is_call;
use crate::emit::Operand;
use crate::unit::Word;

/// A `make-vector` with a constant length of at most this is built inline, as `vector` is.
const MOST_UNROLLED: i64 = 12;

impl Layout {
    /// The words of the object that is built from `args`, unless a stub is to build it.
    pub fn words(self, args: &[Atom]) -> Option<usize> {
        match (self, args) {
            (Self::Bare(_) | Self::Record, _) => Some(args.len()),
            (Self::Headed(..), _) => Some(1 + args.len()),
            (Self::FilledVector, &[Atom::Const(Const::Fixnum(length @ 0..=MOST_UNROLLED)), _]) => {
                Some(1 + length as usize)
            }
            (Self::FilledVector, _) => None,
        }
    }
}

/// The words of a closure that come before what it captures.
pub fn closure_prefix(program: &Program, procedure: ProcedureId) -> usize {
    1 + usize::from(crate::plan::entry(program, procedure).is_some())
}

fn closure_bytes(program: &Program, closure: &Closure) -> usize {
    (closure_prefix(program, closure.procedure) + closure.captures.len()) * WORD
}

/// The bytes that `instr` takes from a run of allocations, or `None` if it ends the run.
fn bytes(program: &Program, instr: &Instr) -> Option<usize> {
    match instr {
        _ if is_call(instr) => None,
        Instr::Closures(group) => Some(group.iter().map(|it| closure_bytes(program, it)).sum()),
        Instr::Let { op, args, .. } if op.effects().contains(Effects::ALLOCATES) => {
            let Lowering::Build(layout) = Lowering::of(*op) else { return None };
            layout.words(args).map(|words| words * WORD)
        }
        Instr::Let { .. } | Instr::Check(_) | Instr::Tally { .. } => Some(0),
    }
}

impl Lowerer<'_, '_> {
    /// Sees to it that there is space for the first of `instrs`. It may collect.
    fn claim(&mut self, instrs: &[Instr]) {
        if self.space.as_ref().is_none_or(|space| space.left == 0) {
            let program = self.out.plan.program;
            let mut total = 0;
            for bytes in instrs.iter().map_while(|instr| bytes(program, instr)) {
                if total > 0 && total + bytes > MAX_INLINE_BYTES {
                    break;
                }
                total += bytes;
            }
            self.space = Some(self.out.claim(total));
        }
    }

    fn take(&mut self, bytes: usize) -> (Value, i32) {
        self.space.as_mut().expect("space has been claimed").take(bytes)
    }

    /// Lowers the first of `instrs`, if it builds an object of a known size.
    pub fn build(&mut self, op: Primitive, args: &[Atom], instrs: &[Instr]) -> Option<Operand> {
        let Lowering::Build(layout) = Lowering::of(op) else { return None };
        let words = layout.words(args)?;
        self.claim(instrs);
        let mut fields = self.consume(args);
        let header_of = |kind| Operand::unknown(Word::Bits(header(kind, words - 1)));
        let tag = match layout {
            Layout::Bare(tag) => tag,
            Layout::Headed(kind, tag) => {
                fields.insert(0, header_of(kind));
                tag
            }
            Layout::Record => {
                fields[0] = self.out.record_header(fields[0]);
                tag::OBJECT
            }
            Layout::FilledVector => {
                fields[0] = header_of(Kind::Vector);
                fields.resize(words, fields[1]);
                tag::VECTOR
            }
        };
        let object = self.take(words * WORD);
        self.out.initialize(object, &fields);
        Some(self.out.pointer_to(object, tag))
    }

    /// Lowers `group`, which is the first of `instrs`.
    pub fn closures(&mut self, group: &[Closure], instrs: &[Instr]) {
        if group.is_empty() {
            return;
        }
        self.claim(instrs);
        let plan = self.out.plan;
        let objects =
            group.iter().map(|it| (it.result, self.take(closure_bytes(plan.program, it))));
        let objects: FxHashMap<_, _> = objects.collect();
        for closure in group {
            let prefix = plan.constants.closure_prefix(closure.procedure, closure.captures.len());
            let mut fields: Vec<_> = prefix.into_iter().map(Operand::unknown).collect();
            for &atom in &closure.captures {
                fields.push(match atom.var().and_then(|var| objects.get(&var)) {
                    Some(&sibling) => self.out.pointer_to(sibling, tag::PROCEDURE),
                    None => self.operand(atom),
                });
            }
            self.out.initialize(objects[&closure.result], &fields);
        }
        group.iter().for_each(|closure| self.retire(&closure.captures));
        for closure in group {
            let pointer = self.out.pointer_to(objects[&closure.result], tag::PROCEDURE);
            self.bind(closure.result, pointer);
        }
    }
}
