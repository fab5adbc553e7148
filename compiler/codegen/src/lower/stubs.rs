//! The bodies of the stubs that [`Stub`] describes.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use schemec_abi::WORD;
use schemec_abi::call::{INTEGER_REGISTERS, REGISTER_ARGUMENTS, State, entry};
use schemec_abi::image::NONE;
use schemec_abi::object::{FIXNUM_LENGTH_SHIFT, Kind, PAYLOAD, header};
use schemec_abi::value::{immediate, tag, tag_fixnum};
use schemec_ir::primitives::{Effects, RuntimeFunction};
use schemec_ir::{Const, Primitive, Types};
use schemec_syntax::symbol::Symbol;

use super::call::count_argument;
use super::primitive::Lowering;
use super::value::{c_params, c_result};
use crate::emit::{
    Condition, Convention, Destination, Emitter, Fork, GenericOperation, Inlining,
    NumericOperation, Operand,
};
use crate::plan::{self, WRONG_COUNT};
use crate::unit::{Anchor, Section, Stub, Word};

/// The longest vector that the stub fills itself. The runtime's wider stores are quicker beyond it.
const MOST_FILLED_INLINE: i64 = 48;

pub fn lower(out: &mut Emitter, stub: Stub) {
    match stub {
        Stub::Start => {
            let mut args = out.begin(Convention::C, &[I32, I64], &[]);
            args.push(out.word(Section::Objects.at(0)));
            out.call_c(Anchor::Runtime(entry::START), &args, &[]);
            out.trap();
        }
        Stub::Collect => forward(out, entry::COLLECT, 1),
        Stub::RememberedSetFull => forward(out, entry::REMEMBERED_SET_FULL, 0),
        Stub::Remember => remember(out),
        Stub::BoxFlonum => box_flonum(out),
        Stub::Generic(op, expected) => generic(out, op, expected),
        Stub::SlowPath(op, expected) => slow_path(out, op, expected),
        Stub::Runtime(function) => runtime(out, function),
        Stub::MakeVector => make_vector(out),
        Stub::RestList { required } => rest_list(out, required),
        Stub::Fail { phrase, operands } => {
            let mut operands = out.begin(Convention::Scheme, &vec![I64; operands], &[]);
            operands.resize(2, out.bits(immediate::FALSE));
            let place = out.bits(NONE.into());
            check_failed(out, phrase, &operands, place);
        }
        Stub::WrongCount => {
            let params = out.begin(Convention::Scheme, &[I64, F64], &[]);
            let word = out.reinterpret(I64, params[1]);
            let count = out.ins().band_imm_u(word, i64::from(u32::MAX));
            let place = out.ins().ushr_imm_u(word, i64::from(u32::BITS));
            let operands = [params[0], out.tag_fixnum(count)];
            check_failed(out, Symbol::new(WRONG_COUNT), &operands, place);
        }
        Stub::CompilerWasWrong => {
            let pass = out.begin(Convention::Scheme, &[I64], &[]);
            out.call_runtime(Anchor::Runtime(entry::COMPILER_WAS_WRONG), &pass, &[]);
            out.trap();
        }
    }
}

fn forward(out: &mut Emitter, function: &'static str, params: usize) {
    let args = out.begin(Convention::Preserving, &vec![I64; params], &[]);
    out.call_runtime(Anchor::Runtime(function), &args, &[]);
    out.return_values(&[]);
}

fn remember(out: &mut Emitter) {
    let slot = out.begin(Convention::Preserving, &[I64], &[])[0];
    let entry = out.load_state(offset_of!(State, remembered));
    out.store(slot, entry, 0);
    let next = out.ins().iadd_imm_s(entry, WORD as i64);
    out.store_state(offset_of!(State, remembered), next);
    let (end, full) = (out.load_state(offset_of!(State, remembered_end)), out.block(true));
    out.require(Condition::Int(IntCC::NotEqual, next, end), full);
    out.return_values(&[]);
    out.switch_to(full);
    out.call_preserving(Stub::RememberedSetFull, &[]);
    out.return_values(&[]);
}

fn box_flonum(out: &mut Emitter) {
    let double = out.begin(Convention::Preserving, &[F64], &[])[0];
    let object = out.claim(PAYLOAD + WORD).take(PAYLOAD + WORD);
    let header = Operand::unknown(Word::Bits(header(Kind::Flonum, 1)));
    out.initialize(object, &[header, Operand::unknown(double)]);
    let flonum = out.pointer_to(object, tag::OBJECT);
    let flonum = out.value(flonum);
    out.return_from_stub(flonum);
}

fn generic(out: &mut Emitter, op: Primitive, expected: Option<Symbol>) {
    let params = out.begin(Convention::Preserving, &[I64, I64], &[]);
    let types = if expected.is_some() { Types::ANY } else { op.param(0) };
    let operands = [0, 1].map(|index| Operand::new(params[index], types));
    let Lowering::Generic(operation) = Lowering::of(op) else {
        unreachable!("only a generic operation calls for this stub")
    };
    let generic = GenericOperation {
        op,
        operation,
        operands,
        inlining: Inlining::Everything,
        expects_complex: false,
        expected,
        place: None,
    };
    let NumericOperation::Comparison(relation) = operation else {
        let result = out.generic_arithmetic(generic);
        return out.return_from_stub(result);
    };
    let fork = Fork::new(out.block(false), out.block(false));
    out.generic_comparison(generic, relation, fork);
    for (block, truth) in [(fork.yes, immediate::TRUE), (fork.no, immediate::FALSE)] {
        out.switch_to(block);
        let truth = out.bits(truth);
        out.return_from_stub(truth);
    }
}

fn slow_path(out: &mut Emitter, op: Primitive, expected: Option<Symbol>) {
    let args = out.begin(Convention::Preserving, &vec![I64; op.signature().params.len()], &[]);
    if let Some(phrase) = expected {
        for &arg in &args {
            let fork = Fork::new(out.block(false), out.block(true));
            out.test_type(Operand::unknown(arg), op.param(0), fork);
            out.switch_to(fork.no);
            out.call_for_good(Stub::Fail { phrase, operands: 1 }, &[arg], None);
            out.switch_to(fork.yes);
        }
    }
    let function = Anchor::Runtime(op.slow_path().expect("it has a slow path"));
    let result = if op.effects().contains(Effects::ALLOCATES) {
        call_allocating(out, function, &args, I64)
    } else {
        out.call_c(function, &args, &[I64])[0]
    };
    out.return_from_stub(result);
}

fn runtime(out: &mut Emitter, function: &'static RuntimeFunction) {
    let params: Vec<_> = c_params(function).collect();
    let (anchor, ty) = (Anchor::Primitive(function), c_result(function));
    let args = out.begin(Convention::Scheme, &params, &[ty]);
    let result = if function.0.effects.contains(Effects::ALLOCATES) {
        call_allocating(out, anchor, &args, ty)
    } else {
        out.call_runtime(anchor, &args, &[ty])[0]
    };
    out.return_values(&[result]);
}

/// Calls a function of the runtime, then collects if that is due.
fn call_allocating(out: &mut Emitter, function: Anchor, args: &[Value], ty: Type) -> Value {
    let result = out.call_runtime(function, args, &[ty])[0];
    let held = out.hold(result, Types::ANY);
    out.poll();
    out.release(held)
}

fn make_vector(out: &mut Emitter) {
    let params = out.begin(Convention::Scheme, &[I64, I64], &[I64]);
    let (length, fill) = (params[0], params[1]);
    let long = out.block(false);
    let is_short =
        out.compare(IntCC::UnsignedLessThanOrEqual, length, tag_fixnum(MOST_FILLED_INLINE));
    out.require(is_short, long);

    // As a number of bytes, a tagged length is the size of the payload.
    let held = out.hold(fill, Types::ANY);
    let bytes = out.ins().iadd_imm_s(length, PAYLOAD as i64);
    let end = out.bump(Operand::new(bytes, Types::FIXNUM));
    let (start, moved_fill) = (out.ins().isub(end, bytes), out.release(held));
    let (again, done) = (out.block(false), out.block(false));
    out.jump(again, &[end]);
    out.switch_to(again);
    let cursor = out.block_param(again, I64);
    let cursor = out.ins().iadd_imm_s(cursor, -(WORD as i64));
    out.store(moved_fill, cursor, 0);
    out.require(Condition::Int(IntCC::NotEqual, cursor, start), done);
    out.jump(again, &[cursor]);
    out.switch_to(done);
    let shifted = out.ins().ishl_imm_u(length, i64::from(FIXNUM_LENGTH_SHIFT));
    let header = out.ins().bor_imm_u(shifted, Kind::Vector as i64);
    out.store(header, start, 0);
    let vector = out.ins().iadd_imm_s(start, tag::VECTOR as i64);
    out.return_values(&[vector]);

    out.switch_to(long);
    let args = [out.untag_fixnum(Operand::unknown(length)), fill];
    let vector = call_allocating(out, Anchor::Runtime(entry::MAKE_VECTOR), &args, I64);
    out.return_values(&[vector]);
}

fn rest_list(out: &mut Emitter, required: usize) {
    let params = out.begin(Convention::Scheme, &[I64; INTEGER_REGISTERS], &[I64]);
    let (count, registers) = (params[0], &params[1..]);
    for total in required + 1..=REGISTER_ARGUMENTS {
        let more = out.block(false);
        let is_all = out.equals(count, total as u64);
        out.require(is_all, more);
        let list = list(out, &registers[required..total]);
        out.return_values(&[list]);
        out.switch_to(more);
    }
    let buffer = out.argument_buffer();
    for (index, &arg) in registers.iter().enumerate().skip(required) {
        out.store(arg, buffer, (index * WORD) as i32);
    }
    let args = [out.bits(required as u64), count];
    let list = call_allocating(out, Anchor::Runtime(entry::REST_LIST), &args, I64);
    out.return_values(&[list]);
}

fn list(out: &mut Emitter, elements: &[Value]) -> Value {
    let held: Vec<_> = elements.iter().map(|&element| out.hold(element, Types::ANY)).collect();
    let mut space = out.claim(elements.len() * 2 * WORD);
    let list = held.into_iter().rfold(out.constant(Const::Null), |rest, element| {
        let (pair, element) = (space.take(2 * WORD), out.release(element));
        out.initialize(pair, &[Operand::unknown(element), rest]);
        out.pointer_to(pair, tag::PAIR)
    });
    out.value(list)
}

/// Jumps to the procedure that raises the error, so that the frame on top is the one that failed.
fn check_failed(out: &mut Emitter, phrase: Symbol, operands: &[Value], failed_call: Value) {
    let program = out.plan.program;
    out.store_state(offset_of!(State, failed_call), failed_call);
    let leading = [Const::Closure(program.check_failed), Const::Symbol(phrase)];
    let mut args = leading.map(|constant| out.word(out.plan.constants.word(constant))).to_vec();
    args.extend(operands);
    args.push(count_argument(out, args.len() - 1, NONE));
    let code = plan::entry(program, program.check_failed).expect("it is called generically");
    out.tail_call(Destination::Known(Anchor::Code(code)), &args);
}
