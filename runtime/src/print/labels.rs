//! Finds the objects that need a datum label.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::graph::{RepeatDetector, parts};
use crate::value::Value;

/// How many objects are searched for cycles on behalf of an error message.
const SMALL_OBJECTS: usize = 1000;

pub enum Label {
    Definition(usize),
    Reference(usize),
}

#[derive(Default)]
pub struct Labels {
    /// An object gets its number when it is first printed.
    numbers: FxHashMap<Value, Option<usize>>,
    dealt: usize,
}

impl Labels {
    #[inline(always)]
    pub fn for_cycles(root: Value) -> Labels {
        if parts(root).is_empty() || is_tree(root) {
            return Labels::default();
        }
        Labels::search(root, false, usize::MAX)
    }

    pub fn for_sharing(root: Value) -> Labels {
        Labels::search(root, true, usize::MAX)
    }

    /// Finds the labels for the cycles among the first few objects.
    pub fn of_small(root: Value) -> Labels {
        Labels::search(root, false, SMALL_OBJECTS)
    }

    /// Searches depth first, in the order of printing. A cycle leads back to an object that is open.
    fn search(root: Value, label_sharing: bool, most_objects: usize) -> Labels {
        let mut labels = Labels::default();
        let mut is_open = FxHashMap::default();
        let mut path = vec![(root, parts(root).iter())];
        is_open.insert(root, true);
        while is_open.len() < most_objects
            && let Some((object, rest)) = path.last_mut()
        {
            let Some(&part) = rest.next() else {
                is_open.insert(*object, false);
                path.pop();
                continue;
            };
            if parts(part).is_empty() {
                continue;
            }
            match is_open.entry(part) {
                Entry::Vacant(entry) => {
                    entry.insert(true);
                    path.push((part, parts(part).iter()));
                }
                Entry::Occupied(entry) if label_sharing || *entry.get() => {
                    labels.numbers.insert(part, None);
                }
                Entry::Occupied(_) => {}
            }
        }
        labels
    }

    #[inline]
    pub fn contains(&self, value: Value) -> bool {
        self.numbers.contains_key(&value)
    }

    /// The label to print for this appearance of `value`.
    #[inline]
    pub fn take(&mut self, value: Value) -> Option<Label> {
        if self.numbers.is_empty() {
            return None;
        }
        Some(match self.numbers.get_mut(&value)? {
            Some(number) => Label::Reference(*number),
            unnumbered => {
                self.dealt += 1;
                Label::Definition(*unnumbered.insert(self.dealt - 1))
            }
        })
    }
}

/// Tells whether a walk with no table gets to the end. If so, `root` needs no search for cycles.
fn is_tree(root: Value) -> bool {
    let mut detector = RepeatDetector::default();
    let mut pending = Vec::new();
    let mut siblings = parts(root);
    loop {
        let Some((&part, rest)) = siblings.split_first() else {
            let Some(outer) = pending.pop() else { return true };
            siblings = outer;
            continue;
        };
        siblings = rest;
        if let inner @ [_, ..] = parts(part) {
            if detector.is_repeat(part) {
                return false;
            }
            if !rest.is_empty() {
                pending.push(rest);
            }
            siblings = inner;
        }
    }
}
