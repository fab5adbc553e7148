//! The variables shared with compiled code.

use std::cell::Cell;
use std::ptr::{null, null_mut};

use schemec_abi::call::State;
use schemec_abi::image::NONE;

global! {
    #[unsafe(export_name = "schemec_state")]
    pub static STATE: State = State {
        allocation_pointer: Cell::new(0),
        remembered: Cell::new(null_mut()),
        remembered_end: Cell::new(null_mut()),
        arguments: Cell::new(null_mut()),
        frame: Cell::new(null()),
        result: Cell::new(0),
        failed_call: Cell::new(NONE as u64),
    }
}
