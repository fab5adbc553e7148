//! What each identifier means.
//!
//! A macro can be used only within the scope of its definition, so the scope that an alias refers
//! back to is always a top level or an outer part of the current scope. One stack therefore holds
//! all local bindings, and a lookup takes the same time at any depth.

use std::cell::Cell;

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
    /// How many local scopes lie around it.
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
    /// It may use primitives.
    BuiltIn,
    /// An environment of `eval` in which any name may yet be defined.
    Interactive,
    /// One that `environment` made.
    Immutable,
}

/// The top level of a program or library.
#[derive(Default)]
pub(super) struct Module {
    pub kind: ModuleKind,
    pub definitions: FxHashMap<Identifier, Meaning>,
    /// What a redefined name meant, and up to which step of the module.
    pub superseded: FxHashMap<Identifier, Vec<(usize, Meaning)>>,
    /// The step that is being expanded. All definitions are found before any is.
    pub step: Option<usize>,
    pub imports: FxHashMap<Symbol, Import>,
    pub import_sets: Vec<ImportSet>,
    /// The variables that take the place of imported ones, so that it can change them for itself.
    pub stand_ins: FxHashMap<Symbol, VariableId>,
    /// Whether an import or include failed, which explains any unbound name.
    pub is_incomplete: bool,
    /// What the form that `eval` is expanding has taken out of the tables above, oldest first.
    pub displaced: Vec<Displaced>,
}

pub(super) enum Displaced {
    Definition(Identifier, Meaning),
    Import(Symbol, Import),
    StandIn(Symbol, VariableId),
}

pub(super) struct Import {
    pub meaning: Meaning,
    /// The index of the first import set that has it.
    pub set: usize,
    pub is_used: Cell<bool>,
}

pub(super) struct ImportSet {
    /// `None` if it is implied.
    pub span: Option<Span>,
    pub names: Vec<Symbol>,
    /// Those that it spells out, if it is an `only`.
    pub listed: Vec<(Symbol, Span)>,
}

impl Module {
    pub fn restore_displaced(&mut self) {
        while let Some(entry) = self.displaced.pop() {
            match entry {
                Displaced::Definition(name, meaning) => _ = self.definitions.insert(name, meaning),
                Displaced::Import(name, import) => _ = self.imports.insert(name, import),
                Displaced::StandIn(name, variable) => _ = self.stand_ins.insert(name, variable),
            }
        }
    }

    /// Takes away whatever `name` means, to make way for an import.
    pub fn displace(&mut self, name: Symbol) {
        let definition = self.definitions.remove(&name.into());
        self.displaced.extend(definition.map(|it| Displaced::Definition(name.into(), it)));
        self.displaced.extend(self.stand_ins.remove(&name).map(|it| Displaced::StandIn(name, it)));
        self.displaced.extend(self.imports.remove(&name).map(|it| Displaced::Import(name, it)));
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
