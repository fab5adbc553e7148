//! The top level of a program, library or environment.

use std::cell::Cell;
use std::hash::Hash;

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

use super::Meaning;
use crate::core::{Binding, VariableId};
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::source::Span;
use crate::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::expand) struct ModuleId(u32);
entity_impl!(ModuleId);

impl ModuleId {
    /// The module of the program that is being compiled, which is made first.
    pub const PROGRAM: Self = Self(0);
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::expand) enum ModuleKind {
    /// A library, or a program that begins with `import`.
    #[default]
    Closed,
    /// A program without `import`. It may assign any name, and use unbound ones.
    Open,
    /// A library that comes with the compiler, and so may use primitives.
    BuiltIn,
    /// An environment of `eval` in which any name may yet be defined.
    Interactive,
    /// An environment of `eval` that `environment` made.
    Immutable,
}

/// The top level of a program or library.
#[derive(Default)]
pub(in crate::expand) struct Module {
    pub kind: ModuleKind,
    pub definitions: FxHashMap<Identifier, Meaning>,
    /// What a redefined name meant, and up to which step of the module.
    pub superseded: FxHashMap<Identifier, Vec<(usize, Meaning)>>,
    /// The step that is being expanded, once the first pass has found all definitions.
    pub step: Option<usize>,
    pub imports: FxHashMap<Symbol, Import>,
    pub import_sets: Vec<ImportSet>,
    /// The variables that take the place of imported ones, so that the module can change them.
    pub stand_ins: FxHashMap<Symbol, VariableId>,
    /// Whether an import or include failed, which explains any unbound name.
    pub is_incomplete: bool,
    /// The `cond-expand` forms that had no true clause, which may explain an unbound name.
    pub empty_cond_expands: Vec<Form>,
    /// What the form that `eval` is expanding has changed in the tables above, oldest first.
    pub changes: Vec<Change>,
    /// The user's libraries that it imports.
    pub libraries: Vec<ModuleId>,
    /// The code of a library of the user's, once all of it is expanded.
    pub body: Option<LibraryBody>,
}

pub(in crate::expand) struct LibraryBody {
    pub steps: Vec<Binding>,
    /// Libraries run in the order of this number, which is that in which they were finished.
    pub rank: usize,
    /// Whether the evaluator has run it.
    pub has_run: bool,
    /// Whether a transformer uses it. An import alone then does not put it in the executable.
    pub serves_macros: bool,
}

/// An entry of one of a module's tables, as it was before it was changed.
pub(in crate::expand) enum Change {
    Definition(Identifier, Option<Meaning>),
    Import(Symbol, Option<Import>),
    StandIn(Symbol, Option<VariableId>),
}

pub(in crate::expand) struct Import {
    pub meaning: Meaning,
    /// The index of the first import set that has the name.
    pub set: usize,
    pub is_used: Cell<bool>,
}

pub(in crate::expand) struct ImportSet {
    /// Where the set is written, unless it is only implied.
    pub span: Option<Span>,
    pub names: Vec<Symbol>,
    /// The names that the set spells out, if it is an `only`.
    pub listed: Vec<(Symbol, Span)>,
}

impl Module {
    /// Notes a change, if this is an environment that a failed form must leave as it was.
    pub fn record(&mut self, change: Change) {
        if self.kind == ModuleKind::Interactive {
            self.changes.push(change);
        }
    }

    pub fn keep_changes(&mut self) {
        self.changes.clear();
    }

    pub fn undo_changes(&mut self) {
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Definition(name, old) => restore(&mut self.definitions, name, old),
                Change::Import(name, old) => restore(&mut self.imports, name, old),
                Change::StandIn(name, old) => restore(&mut self.stand_ins, name, old),
            }
        }
    }

    /// Drops what matters only while the module's own forms are being expanded.
    pub fn forget_last_form(&mut self) {
        self.superseded.clear();
        self.import_sets.clear();
        self.is_incomplete = false;
    }

    /// Takes away whatever `name` means, to make way for an import.
    pub fn displace(&mut self, name: Symbol) {
        self.changes.extend([
            Change::Definition(name.into(), self.definitions.remove(&name.into())),
            Change::StandIn(name, self.stand_ins.remove(&name)),
            Change::Import(name, self.imports.remove(&name)),
        ]);
    }

    pub fn definition(&self, identifier: Identifier) -> Option<Meaning> {
        let earlier = self.step.and_then(|step| {
            let meanings = self.superseded.get(&identifier)?;
            meanings.get(meanings.partition_point(|&(until, _)| until <= step))
        });
        earlier.map(|(_, meaning)| meaning).or_else(|| self.definitions.get(&identifier)).copied()
    }

    pub fn use_import(&self, symbol: Symbol) -> Option<Meaning> {
        let import = self.imports.get(&symbol)?;
        import.is_used.set(true);
        Some(import.meaning)
    }

    pub fn imported(&self, symbol: Symbol) -> Option<Meaning> {
        Some(self.imports.get(&symbol)?.meaning)
    }

    pub fn imported_variable(&self, symbol: Symbol) -> Option<VariableId> {
        match self.imported(symbol)? {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}

/// Gives `key` the entry `old` again, or none.
pub(in crate::expand) fn restore<K: Eq + Hash, V>(
    table: &mut FxHashMap<K, V>,
    key: K,
    old: Option<V>,
) {
    match old {
        Some(value) => table.insert(key, value),
        None => table.remove(&key),
    };
}
