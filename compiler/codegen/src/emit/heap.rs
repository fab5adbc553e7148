//! Allocation and the write barrier, as [`schemec_abi::heap`] describes them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::WORD;
use schemec_abi::call::entry;
use schemec_abi::heap::{MAX_INLINE_BYTES, NURSERY_FULL, YOUNG_REGION_BITS};
use schemec_abi::object::RECORD_TYPE_TO_HEADER;
use schemec_abi::value::tag;
use schemec_ir::Types;

use super::{Condition, Emitter, Fork, Operand, Source};
use crate::unit::{Anchor, Stub, Word};

/// Heap memory that has been claimed but not yet used. Nothing may collect meanwhile.
pub struct ClaimedSpace {
    end: Value,
    /// This many bytes before `end` are still unused.
    pub left: usize,
}

impl ClaimedSpace {
    /// Where the next `bytes` start, as a base and an offset.
    pub fn take(&mut self, bytes: usize) -> (Value, i32) {
        let start = -(self.left as i32);
        self.left -= bytes;
        (self.end, start)
    }
}

impl Emitter<'_> {
    pub(super) fn allocation_pointer(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    /// Claims `bytes` of the heap for objects that are about to be filled in. It may collect.
    pub fn claim(&mut self, bytes: usize) -> ClaimedSpace {
        let end = if bytes <= MAX_INLINE_BYTES {
            self.bump(Operand::new(Word::Bits(bytes as u64), Types::FIXNUM))
        } else {
            // The memory of a vector will do, since the next collection scans all that is new.
            self.poll();
            let args = [self.bits((bytes / WORD - 1) as u64)];
            let vector = self.call_runtime(Anchor::Runtime(entry::CLAIM_LARGE), &args, &[I64])[0];
            self.ins().iadd_imm_s(vector, bytes as i64 - tag::VECTOR as i64)
        };
        ClaimedSpace { end, left: bytes }
    }

    /// Claims a small number of `bytes`, and returns their end. It may collect.
    pub fn bump(&mut self, bytes: Operand) -> Value {
        let (start, size) = (self.allocation_pointer(), self.value(bytes));
        let end = self.ins().iadd(start, size);
        self.ins().set_pinned_reg(end);
        self.collect_if_full(end, bytes)
    }

    /// Collects if a function of the runtime has filled the nursery.
    pub fn poll(&mut self) {
        let pointer = self.allocation_pointer();
        self.collect_if_full(pointer, Operand::new(Word::Bits(0), Types::FIXNUM));
    }

    fn collect_if_full(&mut self, pointer: Value, bytes: Operand) -> Value {
        let full = self.block(true);
        let has_room = self.is_clear(pointer, NURSERY_FULL);
        self.require(has_room, full);
        self.rejoin(pointer, self.edge_at(full), |this| {
            let bytes = this.value(bytes);
            this.call_collecting(Stub::Collect, &[bytes], None);
            this.allocation_pointer()
        })
    }

    /// Fills in an object that has just been allocated.
    pub fn initialize(&mut self, (base, start): (Value, i32), words: &[Operand]) {
        for (offset, &word) in (start..).step_by(WORD).zip(words) {
            let word = self.value(word);
            self.store(word, base, offset);
        }
    }

    /// The header of the records of a type.
    pub fn record_header(&mut self, record_type: Operand) -> Operand {
        if let Some(bits) = record_type.bits() {
            return Operand::unknown(Word::Bits(bits as u64 ^ RECORD_TYPE_TO_HEADER));
        }
        let record_type = self.value(record_type);
        Operand::unknown(self.ins().bxor_imm_u(record_type, RECORD_TYPE_TO_HEADER as i64))
    }

    /// The tagged pointer to an object.
    pub fn pointer_to(&mut self, (base, start): (Value, i32), tag: u64) -> Operand {
        let pointer = self.ins().iadd_imm_s(base, i64::from(start) + tag as i64);
        Operand { is_fresh: true, ..Operand::unknown(pointer) }
    }

    /// Stores `value` in a slot, which lies in `object` unless it is a global.
    pub fn store_with_barrier(
        &mut self,
        object: Option<Operand>,
        (base, offset): (Value, i32),
        value: Operand,
    ) {
        let word = self.value(value);
        self.store(word, base, offset);
        let is_constant = !matches!(value.source, Source::Value(_));
        if is_constant || value.is(Types::IMMEDIATE) || object.is_some_and(|it| it.is_fresh) {
            return;
        }
        let (record, done) = (self.block(true), self.block(false));
        let pointer = self.allocation_pointer();
        match object {
            Some(object) => {
                if !value.is_fresh {
                    let is_young = self.is_young(word, pointer);
                    self.require(is_young, done);
                }
                let object = self.value(object);
                let is_young = self.is_young(object, pointer);
                self.branch(is_young, Fork::new(done, record));
            }
            None => {
                let is_young = self.is_young(word, pointer);
                self.branch(!is_young, Fork::new(done, record));
            }
        }
        self.switch_to(record);
        let slot = self.ins().iadd_imm_s(base, i64::from(offset));
        self.call_preserving(Stub::Remember, &[slot]);
        self.jump(done, &[]);
        self.switch_to(done);
    }

    fn is_young(&mut self, word: Value, allocation_pointer: Value) -> Condition {
        let difference = self.ins().bxor(allocation_pointer, word);
        self.compare(IntCC::UnsignedLessThan, difference, 1 << YOUNG_REGION_BITS)
    }
}
