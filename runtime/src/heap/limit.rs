//! The most live data that the heap may hold, and what happens when it would hold more.

use crate::process;
use crate::settings::{HEAP_LIMIT, Size};

#[derive(Clone, Copy)]
pub struct Limit {
    bytes: usize,
    is_set_by_address_space: bool,
}

impl Limit {
    /// The default leaves a quarter of the program's memory for the collector to work in.
    pub fn default_bytes(memory_bytes: usize) -> usize {
        memory_bytes / 4 * 3
    }

    /// The address space to reserve. Not every primitive can collect before it allocates, so there
    /// must be room for a large object beside a full heap.
    pub fn reservation(wanted: usize) -> usize {
        wanted.saturating_mul(2)
    }

    pub fn new(wanted: usize, capacity: usize) -> Limit {
        Limit { bytes: wanted.min(capacity), is_set_by_address_space: capacity < wanted }
    }

    pub fn bytes(self) -> usize {
        self.bytes
    }

    pub fn exceeded(self) -> ! {
        let size = Size(self.bytes);
        let also = if self.is_set_by_address_space { " and ulimit -v" } else { "" };
        process::fail(format_args!(
            "out of heap: the limit is {size}; raise it with {HEAP_LIMIT}{also}"
        ))
    }
}
