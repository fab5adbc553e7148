//! Runs random programs of allocation, mutation and collection on the heap and on a model of it.

use std::collections::HashMap;
use std::rc::Rc;

use proptest::prelude::*;
use schemec_abi::image::{Image, Table};

use super::*;
use crate::identity_hash::identity_hash;
use crate::value::View;
use crate::{image, symbol};

const ROOTS: usize = 8;

/// A value of the model. Objects are indices, and never move or die.
#[derive(Clone, Copy, Debug)]
enum Reference {
    Fixnum(i64),
    Symbol(u8),
    Object(usize),
}

enum Object {
    Pair([Reference; 2]),
    Vector(Vec<Reference>),
    Bytes(Vec<u8>),
    /// The real handle owns a clone of this token, whose count shows when the handle is dropped.
    Handle(Rc<()>),
}

/// One action of a random program. Each number that is not a size picks a root.
#[derive(Clone, Debug)]
enum Action {
    Fixnum { to: usize, n: i32 },
    Symbol { to: usize, name: u8 },
    Pair { to: usize, car: usize, cdr: usize },
    Vector { to: usize, length: usize, fill: usize },
    Bytes { to: usize, bytes: Vec<u8> },
    Handle { to: usize },
    Load { to: usize, object: usize, slot: usize },
    Store { object: usize, slot: usize, from: usize, times: usize },
    Hash { object: usize },
    Collect { is_major: bool },
}

fn action() -> impl Strategy<Value = Action> {
    let root = || 0..ROOTS;
    let length = prop_oneof![100 => 0..40usize, 3 => 250..9000usize, 1 => Just(140_000usize)];
    let times = prop_oneof![20 => Just(1usize), 1 => Just(5000usize)];
    prop_oneof![
        1 => (root(), any::<i32>()).prop_map(|(to, n)| Action::Fixnum { to, n }),
        1 => (root(), any::<u8>()).prop_map(|(to, name)| Action::Symbol { to, name }),
        6 => (root(), root(), root()).prop_map(|(to, car, cdr)| Action::Pair { to, car, cdr }),
        2 => (root(), length, root()).prop_map(|(to, length, fill)| Action::Vector { to, length, fill }),
        1 => (root(), any::<Vec<u8>>()).prop_map(|(to, bytes)| Action::Bytes { to, bytes }),
        1 => root().prop_map(|to| Action::Handle { to }),
        3 => (root(), root(), any::<usize>()).prop_map(|(to, object, slot)| Action::Load { to, object, slot }),
        6 => (root(), any::<usize>(), root(), times)
            .prop_map(|(object, slot, from, times)| Action::Store { object, slot, from, times }),
        2 => root().prop_map(|object| Action::Hash { object }),
        2 => proptest::bool::weighted(0.25).prop_map(|is_major| Action::Collect { is_major }),
    ]
}

/// Stores as compiled code does, with the write barrier.
fn store(slot: *mut u64, value: Value) {
    // SAFETY: the slot is a root or part of a live object, and the buffer has room.
    unsafe {
        *slot = value.bits();
        if is_young(value) && !heap().young.contains(slot as u64) {
            STATE.remembered.get().write(slot as u64);
            STATE.remembered.set(STATE.remembered.get().add(1));
        }
    }
    if STATE.remembered.get() == STATE.remembered_end.get() {
        schemec_remembered_set_full();
    }
}

fn slots(value: Value) -> &'static [Value] {
    match value.view() {
        // SAFETY: a pair is two values.
        View::Pair(..) => unsafe { std::slice::from_raw_parts(value.address().cast(), 2) },
        View::Vector(elements) => elements,
        _ => &[],
    }
}

struct Machine {
    real: *mut u64,
    model: [Reference; ROOTS],
    objects: Vec<Object>,
    hashes: HashMap<usize, u32>,
}

impl Machine {
    fn new() -> Machine {
        let real = vec![0; ROOTS].leak().as_mut_ptr();
        // SAFETY: all zeros is an image with empty tables.
        let empty: Image = unsafe { std::mem::zeroed() };
        let roots = Table { start: real, length: ROOTS };
        image::install(Box::leak(Box::new(Image { roots, ..empty })));
        let model = [Reference::Fixnum(0); ROOTS];
        Machine { real, model, objects: Vec::new(), hashes: HashMap::new() }
    }

    fn get(&self, root: usize) -> Value {
        // SAFETY: the collector keeps the roots up to date.
        unsafe { Value::from_bits(*self.real.add(root)) }
    }

    fn set(&mut self, root: usize, real: Value, model: Reference) {
        store(self.real.wrapping_add(root), real);
        self.model[root] = model;
    }

    fn make(&mut self, root: usize, real: Value, model: Object) {
        self.objects.push(model);
        self.set(root, real, Reference::Object(self.objects.len() - 1));
    }

    /// The real and the model slot, if the root holds something that has slots.
    fn slot(&mut self, root: usize, pick: usize) -> Option<(*mut u64, &mut Reference)> {
        let (real, Reference::Object(object)) = (self.get(root), self.model[root]) else {
            return None;
        };
        let (header_words, model) = match &mut self.objects[object] {
            Object::Pair(slots) => (0, &mut slots[..]),
            Object::Vector(slots) => (1, &mut slots[..]),
            _ => return None,
        };
        let index = pick.checked_rem(model.len())?;
        Some((real.address().wrapping_add(header_words + index), &mut model[index]))
    }

    fn run(&mut self, action: Action) {
        match action {
            Action::Fixnum { to, n } => {
                self.set(to, Value::fixnum(n.into()), Reference::Fixnum(n.into()))
            }
            Action::Symbol { to, name } => {
                self.set(to, Value::symbol(&name.to_string()), Reference::Symbol(name));
            }
            Action::Pair { to, car, cdr } => {
                let model = Object::Pair([self.model[car], self.model[cdr]]);
                self.make(to, Value::cons(self.get(car), self.get(cdr)), model);
            }
            Action::Vector { to, length, fill } => {
                let model = Object::Vector(vec![self.model[fill]; length]);
                self.make(to, Value::make_vector(length, self.get(fill)).0, model);
            }
            Action::Bytes { to, bytes } => {
                self.make(to, Value::bytevector(&bytes), Object::Bytes(bytes))
            }
            Action::Handle { to } => {
                let token = Rc::new(());
                self.make(to, Value::handle(token.clone(), 0), Object::Handle(token));
            }
            Action::Load { to, object, slot } => {
                if let Some((real, &mut model)) = self.slot(object, slot) {
                    // SAFETY: the slot is part of a live object.
                    self.set(to, unsafe { Value::from_bits(*real) }, model);
                }
            }
            Action::Store { object, slot, from, times } => {
                let (value, reference) = (self.get(from), self.model[from]);
                for offset in 0..times {
                    if let Some((real, model)) = self.slot(object, slot.wrapping_add(offset)) {
                        store(real, value);
                        *model = reference;
                    }
                }
            }
            Action::Hash { object } => {
                if let Reference::Object(index) = self.model[object] {
                    let hash = identity_hash(self.get(object));
                    self.hashes.entry(index).or_insert(hash);
                }
            }
            Action::Collect { is_major } => {
                heap().collect(is_major, 0);
                stress::verify(&heap());
                let live = self.compare();
                if is_major {
                    self.assert_only_these_remain(&live);
                }
            }
        }
    }

    /// Asserts that the heap and the model agree, sharing included. Returns the live objects.
    fn compare(&self) -> HashMap<usize, Value> {
        let mut live = HashMap::new();
        let mut work: Vec<_> = (0..ROOTS).map(|root| (self.get(root), self.model[root])).collect();
        while let Some((real, model)) = work.pop() {
            match model {
                Reference::Fixnum(n) => assert_eq!(real.as_fixnum(), Some(n)),
                Reference::Symbol(name) => assert_eq!(real.as_symbol(), Some(&*name.to_string())),
                Reference::Object(index) => match live.insert(index, real) {
                    Some(earlier) => assert_eq!(real, earlier),
                    None => {
                        let model_slots = self.compare_object(real, index).iter().copied();
                        work.extend(slots(real).iter().copied().zip(model_slots));
                    }
                },
            }
        }
        live
    }

    /// Asserts that one object agrees with its model, and returns the model's slots.
    fn compare_object(&self, real: Value, index: usize) -> &[Reference] {
        if let Some(&hash) = self.hashes.get(&index) {
            assert_eq!(identity_hash(real), hash);
        }
        match (&self.objects[index], real.view()) {
            (Object::Pair(slots), View::Pair(..)) => slots,
            (Object::Vector(slots), View::Vector(real)) if real.len() == slots.len() => slots,
            (Object::Bytes(bytes), View::Bytevector(real)) if real == bytes => &[],
            (Object::Handle(token), _)
                if real.as_handle().is_some_and(|t| Rc::ptr_eq(t, token)) =>
            {
                &[]
            }
            _ => panic!("object {index} has changed"),
        }
    }

    fn assert_only_these_remain(&self, live: &HashMap<usize, Value>) {
        let words = |index: &usize| match &self.objects[*index] {
            Object::Pair(_) => 2,
            Object::Vector(slots) => 1 + slots.len(),
            Object::Bytes(bytes) => 1 + bytes.len().div_ceil(WORD),
            Object::Handle(_) => 1 + crate::handle::PAYLOAD_WORDS,
        };
        assert_eq!(heap().old.used_bytes(), live.keys().map(words).sum::<usize>() * WORD);
        for (index, object) in self.objects.iter().enumerate() {
            if let Object::Handle(token) = object {
                assert_eq!(Rc::strong_count(token) > 1, live.contains_key(&index));
            }
        }
    }
}

proptest! {
    #[test]
    fn the_heap_agrees_with_a_model(actions in proptest::collection::vec(action(), 0..200)) {
        let mut machine = Machine::new();
        let last = Action::Collect { is_major: true };
        actions.into_iter().chain([last]).for_each(|action| machine.run(action));
        // The next case starts with an empty heap.
        (0..ROOTS).for_each(|to| machine.run(Action::Fixnum { to, n: 0 }));
        machine.run(Action::Collect { is_major: true });
        prop_assert_eq!(symbol::made_bytes(), 0);
    }
}

#[test]
fn what_overflows_the_nursery_keeps_young_objects_alive() {
    let machine = Machine::new();
    let length = 1_000_000;
    let left_deep = (0..length).fold(Value::NULL, |tree, n| Value::cons(tree, Value::fixnum(n)));
    assert!(is_nursery_full() && !is_young(left_deep));
    store(machine.real, left_deep);
    for is_major in [false, true] {
        heap().collect(is_major, 0);
        let pairs = std::iter::successors(machine.get(0).as_pair(), |(tree, _)| tree.as_pair());
        assert!(pairs.map(|(_, n)| n).eq((0..length).rev().map(Value::fixnum)));
    }
}
