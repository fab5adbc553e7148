//! What each identifier means.
//!
//! A macro can be used only within the scope of its definition, so the scope that an alias refers
//! back to is always a top level or an outer part of the current scope. One stack therefore holds
//! all local bindings, and a lookup takes the same time at any depth.

use std::cell::Cell;
use std::hash::Hash;

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

use super::form::{Form, Identifier};
use super::keyword::Keyword;
use super::rules::MacroId;
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::source::Span;
use crate::symbol::Symbol;

/// Two identifiers match as literals when their meanings are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Variable(VariableId),
    Macro(MacroId),
    Keyword(Keyword),
    Primitive(Symbol),
    Unbound(Symbol),
}

/// Where the search for a meaning ended.
#[derive(Clone, Copy)]
pub(super) enum Home {
    Local,
    TopLevel(ModuleId),
    ImportedBy(ModuleId),
}

#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub module: ModuleId,
    /// The number of local scopes between this one and the top level.
    pub depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ModuleId(u32);
entity_impl!(ModuleId);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum ModuleKind {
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
pub(super) struct Module {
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
}

/// An entry of one of a module's tables, as it was before it was changed.
pub(super) enum Change {
    Definition(Identifier, Option<Meaning>),
    Import(Symbol, Option<Import>),
    StandIn(Symbol, Option<VariableId>),
}

pub(super) struct Import {
    pub meaning: Meaning,
    /// The index of the first import set that has the name.
    pub set: usize,
    pub is_used: Cell<bool>,
}

pub(super) struct ImportSet {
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

    fn definition(&self, identifier: Identifier) -> Option<Meaning> {
        let earlier = self.step.and_then(|step| {
            let meanings = self.superseded.get(&identifier)?;
            meanings.get(meanings.partition_point(|&(until, _)| until <= step))
        });
        earlier.map(|(_, meaning)| meaning).or_else(|| self.definitions.get(&identifier)).copied()
    }

    fn use_import(&self, symbol: Symbol) -> Option<Meaning> {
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
pub(super) fn restore<K: Eq + Hash, V>(table: &mut FxHashMap<K, V>, key: K, old: Option<V>) {
    match old {
        Some(value) => table.insert(key, value),
        None => table.remove(&key),
    };
}

#[derive(Default)]
pub(super) struct Locals {
    stack: Vec<Local>,
    innermost: FxHashMap<Identifier, usize>,
    depth: u32,
}

struct Local {
    identifier: Identifier,
    binder: Form,
    meaning: Meaning,
    depth: u32,
    shadows: Option<usize>,
}

impl Locals {
    pub fn is_top_level(&self) -> bool {
        self.depth == 0
    }

    pub fn bindings(&self) -> impl Iterator<Item = (Identifier, Meaning)> {
        self.stack.iter().map(|local| (local.identifier, local.meaning))
    }

    fn find(&self, identifier: Identifier, depth: u32) -> Option<&Local> {
        if depth == 0 {
            return None;
        }
        let mut local = &self.stack[*self.innermost.get(&identifier)?];
        while local.depth > depth {
            local = &self.stack[local.shadows?];
        }
        Some(local)
    }

    fn leave_scope(&mut self) {
        let depth = self.depth;
        while let Some(local) = self.stack.pop_if(|local| local.depth == depth) {
            match local.shadows {
                Some(outer) => self.innermost.insert(local.identifier, outer),
                None => self.innermost.remove(&local.identifier),
            };
        }
        self.depth -= 1;
    }
}

impl Expander<'_> {
    pub(super) fn scope(&self) -> Scope {
        Scope { module: self.module, depth: self.locals.depth }
    }

    pub(super) fn in_new_scope<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        self.locals.depth += 1;
        let first = self.locals.stack.len();
        let result = expand(self);
        let meanings = self.locals.stack[first..].iter().map(|local| local.meaning);
        self.note_mentions(
            meanings.filter(|it| matches!(it, Meaning::Macro(_))).collect::<Vec<_>>(),
        );
        self.locals.leave_scope();
        result
    }

    pub(super) fn in_module<T>(&mut self, module: ModuleId, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.module, module), std::mem::take(&mut self.locals));
        let result = run(self);
        (self.module, self.locals) = outer;
        result
    }

    pub(super) fn resolve(&self, mut identifier: Identifier, mut scope: Scope) -> (Meaning, Home) {
        loop {
            if let Some(local) = self.locals.find(identifier, scope.depth) {
                return (local.meaning, Home::Local);
            }
            if let Some(meaning) = self.modules[scope.module].definition(identifier) {
                return (meaning, Home::TopLevel(scope.module));
            }
            let Some(alias) = identifier.alias else { break };
            let alias = &self.forms.aliases[alias];
            (identifier.alias, scope) = (alias.renames, alias.scope);
        }
        let (symbol, module) = (identifier.symbol, &self.modules[scope.module]);
        if let Some(meaning) = module.use_import(symbol) {
            return (meaning, Home::ImportedBy(scope.module));
        }
        let meaning = if module.kind == ModuleKind::BuiltIn && symbol.as_str().starts_with('%') {
            Keyword::named(symbol).map_or(Meaning::Primitive(symbol), Meaning::Keyword)
        } else {
            Meaning::Unbound(symbol)
        };
        (meaning, Home::TopLevel(scope.module))
    }

    /// What `form` means here, if it is an identifier.
    pub(super) fn meaning(&self, form: Form) -> Option<Meaning> {
        Some(self.resolve(self.forms.identifier(form)?, self.scope()).0)
    }

    /// Whether `form` names `keyword`, or is spelled like it and unbound.
    pub(super) fn is_keyword(&self, form: Form, keyword: Keyword) -> bool {
        match self.meaning(form) {
            Some(Meaning::Unbound(symbol)) => symbol.as_str() == keyword.name(),
            meaning => meaning == Some(Meaning::Keyword(keyword)),
        }
    }

    /// Whether `meaning` is the variable or macro that a built-in library defines as `name`.
    pub(super) fn is_built_in_named(&self, meaning: Meaning, name: &str) -> bool {
        match meaning {
            Meaning::Variable(id) => {
                let variable = &self.variables[id];
                variable.name.as_str() == name && self.sources.is_built_in(variable.span)
            }
            Meaning::Macro(id) => {
                let module = &self.modules[self.macros[id].scope.module];
                module.kind == ModuleKind::BuiltIn
                    && module.definitions.get(&Symbol::new(name).into()) == Some(&meaning)
            }
            Meaning::Keyword(keyword) => keyword.name() == name,
            Meaning::Primitive(_) | Meaning::Unbound(_) => false,
        }
    }

    pub(super) fn expect_identifier(&self, form: Form) -> Fallible<Identifier> {
        self.forms.identifier(form).ok_or_else(|| self.error(form, "expected a name here"))
    }

    pub(super) fn bind_local(&mut self, binder: Form, meaning: Meaning) -> Fallible<()> {
        let identifier = self.expect_identifier(binder)?;
        let depth = self.locals.depth;
        if let Some(first) = self.locals.find(identifier, depth)
            && first.depth == depth
        {
            let error = self.error(binder, format!("`{}` is bound twice", identifier.symbol));
            self.report(error.with_label(self.forms.span(first.binder), "first bound here"));
        }
        let shadows = self.locals.innermost.insert(identifier, self.locals.stack.len());
        self.locals.stack.push(Local { identifier, binder, meaning, depth, shadows });
        Ok(())
    }

    /// A new variable for `binder`, which is not bound to it yet.
    pub(super) fn variable_for(&mut self, binder: Form) -> Fallible<VariableId> {
        let identifier = self.expect_identifier(binder)?;
        let variable = self.new_variable(identifier.symbol, self.forms.span(binder));
        let module = identifier.alias.map(|alias| self.forms.aliases[alias].scope.module);
        if module.is_some_and(|module| self.modules[module].kind == ModuleKind::BuiltIn) {
            self.made_up.insert(variable);
        }
        Ok(variable)
    }

    pub(super) fn bind_variable(&mut self, binder: Form) -> Fallible<VariableId> {
        let variable = self.variable_for(binder)?;
        self.bind_local(binder, Meaning::Variable(variable))?;
        Ok(variable)
    }
}
