//! How large the heap may grow, and what happens when it would grow larger.

use crate::settings::{HEAP_LIMIT, Size};
use crate::{memory, process};

pub struct Limit {
    bytes: usize,
    /// The default is looked up when first needed, since that takes reading files.
    is_settled: bool,
    is_set_by_address_space: bool,
}

impl Limit {
    /// The address space to reserve. Nothing is collected before a large object is allocated, so
    /// there must be room for one beside a full heap.
    pub fn reservation(requested: Option<usize>) -> usize {
        requested.unwrap_or_else(memory::installed).saturating_mul(2)
    }

    pub fn new(requested: Option<usize>, capacity: usize) -> Limit {
        let wanted = requested.unwrap_or_else(memory::installed);
        Limit {
            bytes: wanted.min(capacity),
            is_settled: requested.is_some(),
            is_set_by_address_space: capacity < wanted,
        }
    }

    pub fn bytes(&mut self) -> usize {
        if !std::mem::replace(&mut self.is_settled, true) {
            // The rest is left for the collector's tables and the stack.
            let share = memory::available().map_or(usize::MAX, |bytes| bytes / 4 * 3);
            self.is_set_by_address_space &= self.bytes < share;
            self.bytes = self.bytes.min(share);
        }
        self.bytes
    }

    pub fn exceeded(&mut self) -> ! {
        let size = Size(self.bytes());
        let also = if self.is_set_by_address_space { " and ulimit -v" } else { "" };
        process::fail(format_args!(
            "out of heap: the limit is {size}; raise it with {HEAP_LIMIT}{also}"
        ))
    }
}
