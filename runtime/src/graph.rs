//! Values as a graph, for the walks that must end on cycles.

use schemec_abi::image::Exposure;

use crate::record_type;
use crate::value::{Value, View};

/// Gives what `equal?` goes into: the car and cdr of a pair, the elements of a vector, or
/// [`compared_fields`].
#[inline]
pub fn elements<'a>(value: Value) -> &'a [Value] {
    if value.as_pair().is_some() {
        // SAFETY: a pair is two values.
        return unsafe { std::slice::from_raw_parts(value.address().cast(), 2) };
    }
    value.as_vector().unwrap_or_else(|| compared_fields(value))
}

/// Gives the fields of a record whose type has them compared. Any other value has none.
#[inline]
pub fn compared_fields<'a>(value: Value) -> &'a [Value] {
    match value.as_record() {
        Some((of, fields)) if record_type::exposure(of) == Exposure::Compared => fields,
        _ => &[],
    }
}

/// Gives the values that are printed as part of `value`.
#[inline]
pub fn parts<'a>(value: Value) -> &'a [Value] {
    match elements(value) {
        [] if value.is_pointer() => match value.view() {
            View::Record { shown: parts, .. } | View::Values(parts) => parts,
            _ => &[],
        },
        elements => elements,
    }
}

/// Brent's cycle detection, in constant space. A depth-first walk that never ends comes to visit
/// the same objects over and over, and so is sure to be caught. Mere sharing may be caught too.
pub struct RepeatDetector {
    remembered: Value,
    steps: usize,
}

impl Default for RepeatDetector {
    fn default() -> Self {
        RepeatDetector { remembered: Value::NULL, steps: 0 }
    }
}

impl RepeatDetector {
    /// No object is remembered before this many steps, so small data never look repeated.
    const FIRST_STEPS: usize = 256;

    #[inline]
    pub fn is_repeat(&mut self, object: Value) -> bool {
        let is_repeat = object == self.remembered;
        self.steps += 1;
        if self.steps >= Self::FIRST_STEPS && self.steps.is_power_of_two() {
            self.remembered = object;
        }
        is_repeat
    }
}
