//! The variables shared with compiled code.

use std::ptr::{null, null_mut};

use schemec_abi::call::State;
use schemec_abi::image::NONE;

global! {
    pub fn state() -> State = State {
        allocation_pointer: 0,
        remembered: null_mut(),
        remembered_end: null_mut(),
        arguments: null_mut(),
        frame: null(),
        result: 0,
        failed_call: NONE as u64,
    }, as "schemec_state"
}
