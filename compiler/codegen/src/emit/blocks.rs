//! Cranelift's blocks, and moving the point of emission among them.

use cranelift_codegen::ir::{Block, InstBuilder, TrapCode, Type, Value};

use super::Emitter;

impl Emitter<'_> {
    /// A new block, which is cold if `is_cold` or if the current one is.
    pub fn block(&mut self, is_cold: bool) -> Block {
        self.unrelated_block(is_cold || self.is_cold())
    }

    /// A new block, which is cold only if `is_cold`.
    pub(super) fn unrelated_block(&mut self, is_cold: bool) -> Block {
        let block = self.builder.create_block();
        if is_cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    pub fn block_param(&mut self, block: Block, ty: Type) -> Value {
        self.builder.append_block_param(block, ty)
    }

    pub(super) fn current_block(&self) -> Block {
        self.builder.current_block().expect("the unit has begun")
    }

    pub(super) fn is_cold_block(&self, block: Block) -> bool {
        self.builder.func.layout.is_cold(block)
    }

    pub(super) fn is_cold(&self) -> bool {
        self.is_cold_block(self.current_block())
    }

    /// Goes on with the path through `block`.
    ///
    /// The moves that end a path are not known until every path to its join has been emitted, but
    /// the builder cannot come back to a block that it has begun. So a block that is left unfinished
    /// jumps to an empty one, where its path will go on. The jump costs no instruction.
    pub fn switch_to(&mut self, block: Block) {
        let block = self.continuations.remove(&block).unwrap_or(block);
        match self.builder.current_block() {
            Some(current) if current == block => return,
            Some(current) if self.is_unfinished(current) => {
                let continuation = self.block(false);
                self.jump(continuation, &[]);
                self.continuations.insert(current, continuation);
            }
            _ => {}
        }
        self.builder.switch_to_block(block);
    }

    fn is_unfinished(&self, block: Block) -> bool {
        let last = self.builder.func.layout.last_inst(block);
        last.is_some_and(|inst| !self.builder.func.dfg.insts[inst].opcode().is_terminator())
    }

    pub fn jump(&mut self, block: Block, values: &[Value]) {
        let args: Vec<_> = values.iter().map(|&value| value.into()).collect();
        self.ins().jump(block, &args);
    }

    pub fn trap(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }
}
