//! Local bindings.
//!
//! Each binding form makes a rib, which lasts as long as an identifier may refer to it. The ribs
//! around the form at hand are the *chain*. An index of their bindings makes a lookup take the same
//! time at any depth.

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

use super::Meaning;
use crate::arena::Arena;
use crate::expand::identifier::Identifier;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::expand) struct RibId(u32);
entity_impl!(RibId);

#[derive(Default)]
pub(in crate::expand) struct Rib {
    pub parent: Option<RibId>,
    /// The number of ribs from the top level to this one, itself included.
    pub depth: u32,
    /// The number of transformers that the rib lies in.
    pub phase: u32,
    /// The rib that takes the definitions made here, or `None` for the top level. It is this one
    /// unless this is the rib of a `let-syntax` that splices.
    pub takes_definitions: Option<RibId>,
    pub bindings: Vec<Local>,
}

#[derive(Clone, Copy)]
pub(in crate::expand) struct Local {
    pub identifier: Identifier,
    pub meaning: Meaning,
    pub binder: Span,
}

#[derive(Default)]
pub(in crate::expand) struct Ribs {
    pub all: Arena<RibId, Rib>,
    chain: Vec<RibId>,
    /// The bindings of the chain, outermost first.
    entries: Vec<Entry>,
    innermost: FxHashMap<Identifier, usize>,
}

struct Entry {
    local: Local,
    depth: u32,
    shadows: Option<usize>,
}

impl Ribs {
    pub fn current(&self) -> Option<RibId> {
        self.chain.last().copied()
    }

    pub fn depth(&self, rib: Option<RibId>) -> u32 {
        rib.map_or(0, |rib| self.all[rib].depth)
    }

    /// The rib that a definition goes in here, or `None` at the top level.
    pub fn for_definitions(&self) -> Option<RibId> {
        self.all[self.current()?].takes_definitions
    }

    pub fn is_in_chain(&self, rib: RibId) -> bool {
        self.chain.get(self.all[rib].depth as usize - 1) == Some(&rib)
    }

    pub fn visible(&self) -> impl Iterator<Item = Local> {
        self.entries.iter().map(|entry| entry.local)
    }

    /// Adds an empty rib to the chain.
    pub fn open(&mut self, phase: u32, splices: bool) -> RibId {
        let (parent, outer) = (self.current(), self.for_definitions());
        let depth = self.depth(parent) + 1;
        let rib = self.all.push(Rib { parent, depth, phase, ..Rib::default() });
        self.all[rib].takes_definitions = if splices { outer } else { Some(rib) };
        self.chain.push(rib);
        rib
    }

    /// Makes the chain end at `target`.
    pub fn enter(&mut self, target: Option<RibId>) {
        let (mut missing, mut shared) = (Vec::new(), target);
        while let Some(rib) = shared.filter(|&rib| !self.is_in_chain(rib)) {
            missing.push(rib);
            shared = self.all[rib].parent;
        }
        let depth = self.depth(shared);
        self.chain.truncate(depth as usize);
        while let Some(Entry { local, shadows, .. }) = self.entries.pop_if(|it| it.depth > depth) {
            match shadows {
                Some(outer) => self.innermost.insert(local.identifier, outer),
                None => self.innermost.remove(&local.identifier),
            };
        }
        for rib in missing.into_iter().rev() {
            self.chain.push(rib);
            (0..self.all[rib].bindings.len()).for_each(|at| self.index(self.all[rib].bindings[at]));
        }
    }

    /// Adds a binding to the last rib of the chain.
    pub fn bind(&mut self, local: Local) {
        let rib = self.current().expect("a local binding is made in a rib");
        self.all[rib].bindings.push(local);
        self.index(local);
    }

    fn index(&mut self, local: Local) {
        let shadows = self.innermost.insert(local.identifier, self.entries.len());
        self.entries.push(Entry { local, depth: self.chain.len() as u32, shadows });
    }

    /// The innermost binding of `identifier` in `rib` or around it, and the rib that has it.
    pub fn find(&self, identifier: Identifier, mut rib: RibId) -> Option<(Local, RibId)> {
        while !self.is_in_chain(rib) {
            let mut bindings = self.all[rib].bindings.iter();
            if let Some(&local) = bindings.rfind(|local| local.identifier == identifier) {
                return Some((local, rib));
            }
            rib = self.all[rib].parent?;
        }
        let mut entry = &self.entries[*self.innermost.get(&identifier)?];
        while entry.depth > self.all[rib].depth {
            entry = &self.entries[entry.shadows?];
        }
        Some((entry.local, self.chain[entry.depth as usize - 1]))
    }
}
