//! `equal?`.
//!
//! The comparison is a plain walk until it meets an object for the second time. From then on it
//! alternates between that and merging the objects that it compares into classes, which need no
//! second look. Merges are bounded by the number of objects, so it ends, and in linear time.
//!
//! The alternation is from Adams and Dybvig, *Efficient Nondestructive Equality Checking for Trees
//! and Graphs*.

use rustc_hash::FxHashMap;

use crate::graph::{RepeatDetector, compared_fields, elements};
use crate::number;
use crate::value::Value;

/// How many elements are compared by recursion, which is quickest, before starting over without.
const SMALL_STEPS: usize = 200;
const PLAIN_STEPS: isize = 400;
/// How many merges in a row show that the walk is on new ground.
const MERGING_STEPS: isize = 20;

/// Two equally long runs of elements that are yet to be compared.
type Siblings = (&'static [Value], &'static [Value]);

pub fn equal(a: Value, b: Value) -> bool {
    let mut steps_left = SMALL_STEPS;
    equal_if_small(a, b, &mut steps_left).unwrap_or_else(|| equal_if_large(a, b))
}

/// Compares by recursion, and gives up when it runs out of steps, which bounds the depth too.
fn equal_if_small(mut a: Value, mut b: Value, steps_left: &mut usize) -> Option<bool> {
    while let (Some(left), Some(right)) = (a.as_pair(), b.as_pair()) {
        *steps_left = steps_left.checked_sub(1)?;
        if left.0 != right.0 && !equal_if_small(left.0, right.0, steps_left)? {
            return Some(false);
        }
        (a, b) = (left.1, right.1);
        if a == b {
            return Some(true);
        }
    }
    let (Some(left), Some(right)) = (a.as_vector(), b.as_vector()) else {
        let is_equal = a == b || equal_atoms(a, b);
        // The walk that needs no recursion is the one that goes into records.
        return (is_equal || compared_fields(a).is_empty() || !is_same_shape(a, b))
            .then_some(is_equal);
    };
    if left.len() != right.len() {
        return Some(false);
    }
    *steps_left = steps_left.checked_sub(left.len())?;
    for (&a, &b) in left.iter().zip(right) {
        if a != b && !equal_if_small(a, b, steps_left)? {
            return Some(false);
        }
    }
    Some(true)
}

/// Compares two values of which at most one has elements.
#[inline]
fn equal_atoms(a: Value, b: Value) -> bool {
    if !a.is_pointer() || !b.is_pointer() {
        a == b
    } else if let Some(chars) = a.as_string() {
        Some(chars) == b.as_string()
    } else if let Some(bytes) = a.as_bytevector() {
        Some(bytes) == b.as_bytevector()
    } else if let Some(elements) = a.as_vector() {
        elements.is_empty() && b.as_vector().is_some_and(<[Value]>::is_empty)
    } else if let Some(numbers) = a.as_numeric_vector() {
        b.as_numeric_vector().is_some_and(|other| numbers.is_equal_to(other))
    } else {
        number::eqv(a, b)
    }
}

/// Compares two objects of the same shape, without recursion.
#[inline(never)]
fn equal_if_large(a: Value, b: Value) -> bool {
    let mut pending = Vec::new();
    let mut detector = RepeatDetector::default();
    let visit = |a, _| if detector.is_repeat(a) { Visit::Stop } else { Visit::Enter };
    walk((elements(a), elements(b)), &mut pending, visit)
        .unwrap_or_else(|siblings| equal_graphs(siblings, &mut pending))
}

#[inline(never)]
fn equal_graphs(siblings: Siblings, pending: &mut Vec<Siblings>) -> bool {
    let mut classes = Classes::default();
    // The walk takes plain steps while the countdown is positive, and merges once it is negative.
    let mut countdown = 0;
    let verdict = walk(siblings, pending, |a, b| {
        countdown -= 1;
        if countdown < 0 && !classes.merge(a, b) {
            countdown = 0;
            return Visit::Skip;
        }
        if countdown == -MERGING_STEPS {
            countdown = PLAIN_STEPS;
        }
        Visit::Enter
    });
    verdict.is_ok_and(|is_equal| is_equal)
}

enum Visit {
    Enter,
    Skip,
    Stop,
}

/// Compares `siblings` and then all that is `pending`, asking `visit` about each two objects that
/// have elements. If told to stop, it gives the siblings to resume with.
#[inline(always)]
fn walk(
    mut siblings: Siblings,
    pending: &mut Vec<Siblings>,
    mut visit: impl FnMut(Value, Value) -> Visit,
) -> Result<bool, Siblings> {
    loop {
        let (&[a, ref left @ ..], &[b, ref right @ ..]) = siblings else {
            let Some(outer) = pending.pop() else { return Ok(true) };
            siblings = outer;
            continue;
        };
        let resumption = std::mem::replace(&mut siblings, (left, right));
        if a == b {
            continue;
        }
        let inner = (elements(a), elements(b));
        if inner.0.is_empty() {
            if equal_atoms(a, b) {
                continue;
            }
            return Ok(false);
        }
        if !is_same_shape(a, b) {
            return Ok(false);
        }
        match visit(a, b) {
            Visit::Enter => {
                if !left.is_empty() {
                    pending.push(siblings);
                }
                siblings = inner;
            }
            Visit::Skip => {}
            Visit::Stop => return Err(resumption),
        }
    }
}

/// Whether both are pairs, vectors of one length or records of one type, given that `a` has elements.
#[inline]
fn is_same_shape(a: Value, b: Value) -> bool {
    match (a.as_vector(), a.as_record()) {
        (Some(left), _) => b.as_vector().is_some_and(|right| left.len() == right.len()),
        (_, Some((left, _))) => b.as_record().is_some_and(|(right, _)| left == right),
        _ => b.as_pair().is_some(),
    }
}

/// Union-find over objects. One that has no parent stands for its class.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Value, Value>,
}

impl Classes {
    fn find(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }

    /// Merges the classes of two objects, and tells whether they were apart.
    fn merge(&mut self, a: Value, b: Value) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            self.parents.insert(a, b);
        }
        a != b
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_equal(a: Value, b: Value) -> Value {
    Value::boolean(equal(a, b))
}
