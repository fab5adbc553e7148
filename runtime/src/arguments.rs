//! The buffer for arguments that do not fit in registers, and the lists that pass through it.

use std::cell::RefCell;

use crate::state::STATE;
use crate::value::Value;

global!(static BUFFER: RefCell<Vec<Value>> = RefCell::new(Vec::new()));

/// Makes the buffer at least `words` long.
pub(crate) fn reserve(words: usize) {
    grow(&mut BUFFER.borrow_mut(), words);
}

fn grow(buffer: &mut Vec<Value>, words: usize) {
    if words > buffer.len() {
        buffer.resize(words, Value::FALSE);
        STATE.arguments.set(buffer.as_mut_ptr().cast());
    }
}

/// See [`schemec_abi::call::entry::REST_LIST`].
#[unsafe(no_mangle)]
extern "C" fn schemec_rest_list(first: usize, count: usize) -> Value {
    Value::list_of(BUFFER.borrow().get(first..count).unwrap_or_default())
}

/// See [`schemec_abi::call::entry::SPREAD`].
#[unsafe(no_mangle)]
extern "C" fn schemec_spread(first: usize, mut list: Value) -> isize {
    let (buffer, mut count) = (&mut *BUFFER.borrow_mut(), first);
    // Brent's test: a circular list comes back to the pair seen at the last power of two.
    let mut landmark = list;
    while let Some((element, rest)) = list.as_pair() {
        if count >= buffer.len() {
            grow(buffer, 2 * count + 1);
        }
        buffer[count] = element;
        count += 1;
        list = rest;
        if list == landmark {
            return -1;
        }
        if count.is_power_of_two() {
            landmark = list;
        }
    }
    if list == Value::NULL { count as isize } else { -1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(count: i64) -> Value {
        Value::list((0..count).map(Value::fixnum))
    }

    #[test]
    fn spreading_keeps_the_earlier_arguments() {
        assert_eq!(schemec_spread(0, numbers(2)), 2);
        assert_eq!(schemec_spread(2, numbers(1000)), 1002);
        let all = schemec_rest_list(1, 1002).list_elements().map(|n| n.as_fixnum().unwrap());
        assert!(all.eq([1].into_iter().chain(0..1000)));
    }

    #[test]
    fn only_proper_lists_are_spread() {
        assert_eq!(schemec_spread(0, Value::cons(Value::TRUE, Value::TRUE)), -1);
        let last = Value::cons(Value::TRUE, Value::NULL);
        let cycle = Value::cons(Value::TRUE, Value::cons(Value::TRUE, last));
        // SAFETY: the pair was just made.
        unsafe { last.initialize(1, cycle) };
        assert_eq!(schemec_spread(3, Value::cons(Value::TRUE, cycle)), -1);
    }
}
