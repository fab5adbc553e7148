//! Which entity each word of the text stands for.

use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::names;

/// The greatest number that a word may give, so that a slip of the keyboard cannot fill memory.
const MAX_NUMBER: usize = 1 << 24;

/// The entity that a word such as `b3` or `p12` numbers.
pub fn numbered<K: EntityRef>(prefix: &str, word: &str) -> Option<K> {
    word.strip_prefix(prefix)?.parse().ok().filter(|&n| n <= MAX_NUMBER).map(K::new)
}

/// The variables of a function, or the globals. A word that shows a number keeps it, so that text is
/// printed as it was read, and any other gets a number that is free.
pub struct Entities<'a, K> {
    ids: FxHashMap<&'a str, K>,
    /// The numbers that words show and have yet to claim.
    reserved: FxHashSet<usize>,
    taken: FxHashSet<usize>,
    next: usize,
}

impl<'a, K: EntityRef> Entities<'a, K> {
    /// Reserves the numbers that `words` show, which must include every word that will be looked up.
    pub fn among(words: impl Iterator<Item = &'a str>) -> Self {
        let numbers = words.filter_map(|word| names::split(word).1);
        let reserved = numbers.filter(|&n| n <= MAX_NUMBER).collect();
        Self { ids: FxHashMap::default(), reserved, taken: FxHashSet::default(), next: 0 }
    }

    pub fn id(&mut self, word: &'a str) -> K {
        *self.ids.entry(word).or_insert_with(|| {
            let own = names::split(word).1.filter(|number| self.reserved.remove(number));
            let number = own.unwrap_or_else(|| {
                while self.reserved.contains(&self.next) || self.taken.contains(&self.next) {
                    self.next += 1;
                }
                self.next
            });
            self.taken.insert(number);
            K::new(number)
        })
    }
}
