//! An arena whose entries can be freed, which `eval` needs in order to run in constant space.

use std::ops::{Deref, DerefMut};

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};

/// A [`PrimaryMap`] that hands out freed keys again. Until [`Self::sweep`] is first called, which
/// the compiler never does, keys are in the order of their entries' creation.
#[derive(Debug)]
pub(crate) struct Arena<K: EntityRef, V> {
    entries: PrimaryMap<K, V>,
    vacant: Vec<K>,
    /// The number of entries, from the first, that are never freed.
    permanent: usize,
}

impl<K: EntityRef, V> Arena<K, V> {
    pub fn push(&mut self, value: V) -> K {
        let Some(key) = self.vacant.pop() else { return self.entries.push(value) };
        self.entries[key] = value;
        key
    }

    pub fn has_vacancies(&self) -> bool {
        !self.vacant.is_empty()
    }

    /// Exempts all entries so far from being freed.
    pub fn make_permanent(&mut self) {
        self.permanent = self.entries.len();
        self.vacant.clear();
    }

    pub fn is_permanent(&self, key: K) -> bool {
        key.index() < self.permanent
    }

    /// Frees each entry that is neither permanent nor `live`, and gives the keys now vacant.
    /// `empty` must make an entry let go of all that it refers to.
    pub fn sweep(&mut self, live: &EntitySet<K>, mut empty: impl FnMut(&mut V)) -> &[K] {
        let keys = (self.permanent..self.entries.len()).rev().map(K::new);
        self.vacant.clear();
        self.vacant.extend(keys.filter(|&key| !live.contains(key)));
        self.vacant.iter().for_each(|&key| empty(&mut self.entries[key]));
        &self.vacant
    }

    /// The number of entries that a sweep visits.
    pub fn sweep_cost(&self) -> usize {
        self.entries.len() - self.permanent
    }

    pub fn into_map(self) -> PrimaryMap<K, V> {
        self.entries
    }
}

impl<K: EntityRef, V> Default for Arena<K, V> {
    fn default() -> Self {
        Self { entries: PrimaryMap::new(), vacant: Vec::new(), permanent: 0 }
    }
}

impl<K: EntityRef, V> Deref for Arena<K, V> {
    type Target = PrimaryMap<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl<K: EntityRef, V> DerefMut for Arena<K, V> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.entries
    }
}
