//! Calls, and what each kind does to the live variables.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    AbiParam, ExtFuncData, FuncRef, InstBuilder, Opcode, SigRef, Signature, Type, Value,
};
use cranelift_codegen::isa::CallConv;
use schemec_abi::WORD;
use schemec_abi::call::{FLOAT_REGISTERS, INTEGER_REGISTERS, State};
use schemec_ir::SiteId;

use super::live::LiveVariable;
use super::{Emitter, LiveFrame, Role, Values};
use crate::unit::{Anchor, Stub};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    Scheme,
    C,
    /// The callee is a stub that changes no register.
    Preserving,
}

#[derive(Clone, Copy)]
pub enum Destination {
    Known(Anchor),
    Computed(Value),
}

fn signature(convention: Convention, params: &[Type], results: &[Type]) -> Signature {
    let list = |types: &[Type]| types.iter().map(|&ty| AbiParam::new(ty)).collect();
    let call_conv = match convention {
        Convention::Scheme => CallConv::Tail,
        Convention::C => CallConv::SystemV,
        Convention::Preserving => CallConv::PreserveAll,
    };
    Signature { params: list(params), returns: list(results), call_conv }
}

/// For each argument of a call in the Scheme convention, its index in `State::arguments`, or `None`
/// if it goes in a register. A function that takes its closure is thus called in the generic way.
fn overflow(types: impl IntoIterator<Item = Type>) -> impl Iterator<Item = Option<usize>> {
    let (mut integers, mut doubles) = (0..INTEGER_REGISTERS, 0..FLOAT_REGISTERS);
    types.into_iter().enumerate().map(move |(index, ty)| {
        let register = if ty == F64 { doubles.next() } else { integers.next() };
        register.is_none().then(|| index - 1)
    })
}

impl Emitter<'_> {
    /// Starts the unit, and returns its parameters, which must fit in registers.
    pub fn begin(&mut self, convention: Convention, params: &[Type], results: &[Type]) -> Values {
        self.builder.func.signature = signature(convention, params, results);
        let entry = self.unrelated_block(false);
        self.switch_to(entry);
        params.iter().map(|&ty| self.block_param(entry, ty)).collect()
    }

    /// Starts a function that has any number of parameters, and returns them.
    pub fn begin_function(&mut self, params: &[Type], results: &[Type]) -> Values {
        let places = || params.iter().copied().zip(overflow(params.iter().copied()));
        let in_registers: Vec<_> = places().filter(|p| p.1.is_none()).map(|p| p.0).collect();
        let mut registers = self.begin(Convention::Scheme, &in_registers, results).into_iter();
        let mut buffer = None;
        let params = places().map(|(ty, index)| match index {
            Some(index) => {
                let buffer = *buffer.get_or_insert_with(|| self.argument_buffer());
                self.load(ty, buffer, (index * WORD) as i32)
            }
            None => registers.next().expect("each has a register"),
        });
        params.collect()
    }

    pub fn argument_buffer(&mut self) -> Value {
        self.load_state(offset_of!(State, arguments))
    }

    /// Stores the arguments that do not fit in registers, and returns the others.
    pub fn pass(&mut self, args: &[Value]) -> Values {
        let types: Vec<_> = args.iter().map(|&arg| self.type_of(arg)).collect();
        let (mut buffer, mut in_registers) = (None, Values::new());
        for (&arg, index) in args.iter().zip(overflow(types)) {
            let Some(index) = index else {
                in_registers.push(arg);
                continue;
            };
            let buffer = *buffer.get_or_insert_with(|| self.argument_buffer());
            self.store(arg, buffer, (index * WORD) as i32);
        }
        in_registers
    }

    fn import_signature(&mut self, with: Convention, args: &[Value], results: &[Type]) -> SigRef {
        let params: Vec<_> = args.iter().map(|&arg| self.type_of(arg)).collect();
        self.builder.import_signature(signature(with, &params, results))
    }

    fn import(&mut self, anchor: Anchor, signature: SigRef) -> FuncRef {
        let name = self.name(anchor);
        let data = ExtFuncData { name, signature, colocated: true, patchable: false };
        self.builder.import_function(data)
    }

    /// When a long-lived value must be in a given register, the register allocator splits it up, and
    /// moves the pieces about even on paths with no call. A copy takes that demand upon itself.
    fn copy_long_lived(&mut self, args: &[Value]) -> Values {
        // A lone argument is most often where the parameter that it came from was.
        if args.len() == 1 && !self.is_cold() {
            return args.into();
        }
        let copy = |&arg: &Value| {
            let dfg = &self.builder.func.dfg;
            let definition = dfg.value_def(arg).inst();
            // Cranelift would fold two additions into one, and keep the first one's operands alive.
            if definition.is_some_and(|inst| dfg.insts[inst].opcode() == Opcode::Iadd) {
                return arg;
            }
            let made_in = definition.and_then(|inst| self.builder.func.layout.inst_block(inst));
            let is_long_lived = made_in != Some(self.current_block()) && self.type_of(arg) == I64;
            if is_long_lived { self.ins().iadd_imm_s(arg, 0) } else { arg }
        };
        args.iter().map(copy).collect()
    }

    fn emit_call(
        &mut self,
        convention: Convention,
        destination: Destination,
        args: &[Value],
        results: &[Type],
    ) -> Values {
        let args = &self.copy_long_lived(args);
        let signature = self.import_signature(convention, args, results);
        let call = match destination {
            Destination::Known(anchor) => {
                let callee = self.import(anchor, signature);
                self.ins().call(callee, args)
            }
            Destination::Computed(code) => self.ins().call_indirect(signature, code, args),
        };
        self.builder.func.dfg.inst_results(call).into()
    }

    /// Emits a call, with an entry in the frame table. No traced variable may be in a register.
    fn with_frame<T>(&mut self, place: Option<SiteId>, call: impl FnOnce(&mut Self) -> T) -> T {
        self.live.vars.iter_mut().for_each(|live| live.is_fresh = false);
        let traced = self.live.vars.iter().filter(|live| live.is_traced());
        let slots = traced.map(|live| live.slot.expect("it has been evicted")).collect();
        self.mark(Role::Call(LiveFrame { place, slots, residents: self.live.residents }));
        let results = call(self);
        self.mark(Role::Plain);
        results
    }

    /// Empties the registers ahead of a call. To do so before the arguments are loaded or made
    /// leaves more registers for them.
    pub fn evict_all(&mut self) {
        self.evict(|_| true);
    }

    /// Emits a call that may collect, capture its continuation or fail. A backtrace shows it as
    /// `place`.
    pub fn call(
        &mut self,
        destination: Destination,
        args: &[Value],
        results: &[Type],
        place: Option<SiteId>,
    ) -> Values {
        self.evict_all();
        self.with_frame(place, |this| {
            this.emit_call(Convention::Scheme, destination, args, results)
        })
    }

    /// Ends the block with a call of a stub that does not return.
    pub fn call_for_good(&mut self, stub: Stub, args: &[Value], place: Option<SiteId>) {
        self.live = Default::default();
        self.call(Destination::Known(stub.into()), args, &[], place);
        self.trap();
    }

    /// Ends the block with a return.
    pub fn return_values(&mut self, values: &[Value]) {
        self.mark(Role::Exit);
        self.ins().return_(values);
        self.mark(Role::Plain);
    }

    /// Ends the block with a jump to a function in the Scheme convention.
    pub fn tail_call(&mut self, destination: Destination, args: &[Value]) {
        let args = &self.copy_long_lived(args);
        let results = self.builder.func.signature.returns.iter();
        let results: Vec<_> = results.map(|result| result.value_type).collect();
        let signature = self.import_signature(Convention::Scheme, args, &results);
        self.mark(Role::Exit);
        match destination {
            Destination::Known(anchor) => {
                let callee = self.import(anchor, signature);
                self.ins().return_call(callee, args)
            }
            Destination::Computed(code) => self.ins().return_call_indirect(signature, code, args),
        };
        self.mark(Role::Plain);
    }

    /// Calls a function of the runtime that neither allocates nor walks the stack.
    pub fn call_c(&mut self, function: Anchor, args: &[Value], results: &[Type]) -> Values {
        self.evict_all();
        self.emit_call(Convention::C, Destination::Known(function), args, results)
    }

    /// Calls any function of the runtime. Only a stub may call one that walks the stack.
    pub fn call_runtime(&mut self, function: Anchor, args: &[Value], results: &[Type]) -> Values {
        let (frame, pointer) = (self.ins().get_frame_pointer(I64), self.allocation_pointer());
        self.store_state(offset_of!(State, frame), frame);
        self.store_state(offset_of!(State, allocation_pointer), pointer);
        let results = self.call_c(function, args, results);
        let pointer = self.load_state(offset_of!(State, allocation_pointer));
        self.ins().set_pinned_reg(pointer);
        results
    }

    /// Calls a stub that preserves the registers and does not collect.
    pub fn call_preserving(&mut self, stub: Stub, args: &[Value]) {
        self.emit_call(Convention::Preserving, Destination::Known(stub.into()), args, &[]);
    }

    /// Calls a stub that preserves the registers, but may move what they point to.
    pub fn call_collecting(&mut self, stub: Stub, args: &[Value], place: Option<SiteId>) {
        self.evict(LiveVariable::is_traced);
        self.with_frame(place, |this| this.call_preserving(stub, args));
    }

    /// Calls a stub that preserves the registers, and collects only if it fails at `place`.
    pub fn call_failing(&mut self, stub: Stub, args: &[Value], place: Option<SiteId>) {
        self.mark(
            place.map_or(Role::Plain, |_| Role::Call(LiveFrame { place, ..LiveFrame::default() })),
        );
        self.call_preserving(stub, args);
        self.mark(Role::Plain);
    }

    /// Loads the result of the last call of a stub that preserves the registers.
    pub fn stub_result(&mut self) -> Value {
        self.load_state(offset_of!(State, result))
    }

    /// Returns from a stub that preserves the registers.
    pub fn return_from_stub(&mut self, result: Value) {
        self.store_state(offset_of!(State, result), result);
        self.return_values(&[]);
    }
}
