//! The abstract stacks of Kanamori and Weise: which calls are waiting, once or more than once.

use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use crate::budget::Meter;
use crate::facts::CallId;

/// The default is the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct StackId(u32);
entity_impl!(StackId, "stack");

/// The table of stacks. Each is a sorted list of calls, in which a call that is waiting more than
/// once appears twice.
pub struct Stacks<'a> {
    table: IndexSet<Vec<CallId>, FxBuildHasher>,
    meter: &'a Meter,
}

impl<'a> Stacks<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { table: IndexSet::from_iter([Vec::new()]), meter }
    }

    /// Where `call` belongs in `stack`, and how many times it is there.
    fn find(&self, stack: StackId, call: CallId) -> (usize, usize) {
        let calls = &self.table[stack.index()];
        let first = calls.partition_point(|&other| other < call);
        (first, calls[first..].iter().take_while(|&&other| other == call).count())
    }

    fn changed(&mut self, stack: StackId, change: impl FnOnce(&mut Vec<CallId>)) -> StackId {
        let mut calls = self.table[stack.index()].clone();
        change(&mut calls);
        let length = calls.len();
        let (index, is_new) = self.table.insert_full(calls);
        // The calls are copied, hashed and compared.
        self.meter.handle(Meter::LOOKUP + 3 * length);
        if is_new {
            self.meter.keep::<CallId>(length);
        }
        StackId::new(index)
    }

    pub fn push(&mut self, stack: StackId, call: CallId) -> StackId {
        match self.find(stack, call) {
            (_, 2) => stack,
            (at, _) => self.changed(stack, |calls| calls.insert(at, call)),
        }
    }

    /// The stacks that may be left by a return to `call`. There are none if it is not waiting.
    pub fn pop(&mut self, stack: StackId, call: CallId) -> SmallVec<[StackId; 2]> {
        let (at, times) = self.find(stack, call);
        if times == 0 {
            return smallvec![];
        }
        let shorter = self.changed(stack, |calls| _ = calls.remove(at));
        if times == 1 { smallvec![shorter] } else { smallvec![shorter, stack] }
    }
}
