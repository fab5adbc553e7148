//! The hash that agrees with `equal?`, and so with `eqv?`. It is a fixnum of 32 bits.
//!
//! Data are `equal?` if they unfold into the same tree, so the hash depends on that tree alone,
//! never on what is shared. It covers all of a finite tree, and the start of an infinite one. It
//! uses no address and no index in the program's tables, and so is the same at every level.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::{FixedState, FoldHasher};
use rustc_hash::FxHashMap;

use crate::graph::{RepeatDetector, elements};
use crate::identity_hash::identity_hash;
use crate::value::{Value, View};

/// How many elements are hashed by recursion, which is quickest, before starting over without.
const PREFIX_ELEMENTS: usize = 256;

fn new_hasher() -> FoldHasher<'static> {
    FixedState::default().build_hasher()
}

pub fn equal_hash(value: Value) -> u32 {
    let (mut hasher, mut elements_left) = (new_hasher(), PREFIX_ELEMENTS);
    let is_whole = add_prefix(&mut hasher, value, &mut elements_left);
    let of_large_tree = if is_whole { None } else { hash_finite_tree(value) };
    of_large_tree.unwrap_or_else(|| hasher.finish()) as u32
}

/// Adds `value` depth first until no elements are left, and tells whether that covered all of it.
fn add_prefix(hasher: &mut FoldHasher, value: Value, elements_left: &mut usize) -> bool {
    add_node(hasher, value);
    elements(value).iter().all(|&element| {
        let Some(fewer) = elements_left.checked_sub(1) else { return false };
        *elements_left = fewer;
        add_prefix(hasher, element, elements_left)
    })
}

/// Adds what `value` is, apart from its elements.
#[inline(always)]
fn add_node(hasher: &mut FoldHasher, value: Value) {
    match elements(value).len() {
        0 if value.as_fixnum().is_some() || value == Value::NULL => value.hash(hasher),
        0 => add_atom(hasher, value),
        // The complement keeps a length apart from the small fixnums.
        length => (!length).hash(hasher),
    }
}

fn add_atom(hasher: &mut FoldHasher, value: Value) {
    match value.view() {
        View::Vector(empty) => (!empty.len()).hash(hasher),
        View::Symbol(name) | View::RecordType { name } => hasher.write(name.as_bytes()),
        View::String(chars) => hasher.write(as_bytes(chars)),
        View::Bytevector(bytes) => hasher.write(bytes),
        View::NumericVector(numbers) => numbers.add_to(hasher),
        // The bits of a NaN depend on how it was computed.
        View::Flonum(x) => if x.is_nan() { f64::NAN } else { x }.to_bits().hash(hasher),
        View::Bignum { negative, magnitude } => (negative, magnitude).hash(hasher),
        View::Ratio { numerator: first, denominator: second }
        | View::Complex { real: first, imaginary: second } => {
            [first, second].map(equal_hash).hash(hasher);
        }
        _ => identity_hash(value).hash(hasher),
    }
}

/// The hasher takes bytes several times as fast as it takes characters one by one.
fn as_bytes(chars: &[char]) -> &[u8] {
    // SAFETY: a character is four initialized bytes.
    unsafe { std::slice::from_raw_parts(chars.as_ptr().cast(), size_of_val(chars)) }
}

/// A value whose hash waits for those of its elements.
struct Unfinished {
    value: Value,
    elements_done: usize,
    hash: u64,
}

impl Unfinished {
    fn new(value: Value) -> Unfinished {
        let mut hasher = new_hasher();
        add_node(&mut hasher, value);
        Unfinished { value, elements_done: 0, hash: hasher.finish() }
    }

    fn absorb(&mut self, element_hash: u64) {
        self.hash = FixedState::default().hash_one((self.hash, element_hash));
        self.elements_done += 1;
    }
}

/// Hashes each object from the hashes of its elements, or gives `None` if there is a cycle. Once
/// an object comes up twice, hashes are remembered, so that sharing does not multiply the work.
#[inline(never)]
fn hash_finite_tree(root: Value) -> Option<u64> {
    let (mut current, mut outer) = (Unfinished::new(root), Vec::<Unfinished>::new());
    let (mut detector, mut is_remembering) = (RepeatDetector::default(), false);
    // An object maps to `None` while the walk is inside it.
    let mut remembered = FxHashMap::<Value, Option<u64>>::default();
    loop {
        match elements(current.value).get(current.elements_done) {
            Some(&atom) if elements(atom).is_empty() => current.absorb(Unfinished::new(atom).hash),
            Some(&object) => {
                is_remembering = is_remembering || detector.is_repeat(object);
                if is_remembering {
                    if let Some(&hash) = remembered.get(&object) {
                        current.absorb(hash?);
                        continue;
                    }
                    remembered.insert(object, None);
                }
                outer.push(std::mem::replace(&mut current, Unfinished::new(object)));
            }
            None => {
                let Unfinished { value, hash, .. } = current;
                let Some(parent) = outer.pop() else { return Some(hash) };
                if is_remembering {
                    remembered.insert(value, Some(hash));
                }
                current = parent;
                current.absorb(hash);
            }
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_equal_hash(value: Value) -> Value {
    Value::fixnum(equal_hash(value).into())
}
