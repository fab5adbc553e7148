//! What each identifier means.

mod module;
mod ribs;

pub(super) use self::module::{
    Change, Import, ImportSet, LibraryBody, Module, ModuleId, ModuleKind, restore,
};
use self::ribs::Local;
pub(super) use self::ribs::{Rib, RibId, Ribs};
use super::form::Form;
use super::identifier::Identifier;
use super::keyword::Keyword;
use super::macros::MacroId;
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::symbol::Symbol;

/// Two identifiers match as literals when their meanings are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Variable(VariableId),
    /// A pattern variable of `syntax-case`: the vector of its clause's matches, and its index there.
    Pattern(VariableId, u32),
    Macro(MacroId),
    Keyword(Keyword),
    Primitive(Symbol),
    Unbound(Symbol),
}

/// Where the search for a meaning ended.
#[derive(Clone, Copy)]
pub(super) enum Home {
    Local(RibId),
    TopLevel(ModuleId),
    ImportedBy(ModuleId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Scope {
    pub module: ModuleId,
    /// The innermost rib, unless this is the top level.
    pub rib: Option<RibId>,
}

impl Expander<'_> {
    pub(super) fn scope(&self) -> Scope {
        Scope { module: self.module, rib: self.ribs.current() }
    }

    /// Whether a definition here is one of the module's.
    pub(super) fn is_top_level(&self) -> bool {
        self.ribs.for_definitions().is_none()
    }

    pub(super) fn in_new_scope<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.ribs.current();
        let rib = self.ribs.open(self.phase, false);
        let result = expand(self);
        let meanings = self.ribs.all[rib].bindings.iter().map(|local| local.meaning);
        self.note_mentions(
            meanings.filter(|it| matches!(it, Meaning::Macro(_))).collect::<Vec<_>>(),
        );
        self.ribs.enter(outer);
        result
    }

    pub(super) fn in_scope<T>(&mut self, scope: Scope, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope();
        self.module = scope.module;
        self.ribs.enter(scope.rib);
        let result = run(self);
        self.module = outer.module;
        self.ribs.enter(outer.rib);
        result
    }

    pub(super) fn in_module<T>(&mut self, module: ModuleId, run: impl FnOnce(&mut Self) -> T) -> T {
        let phase = std::mem::take(&mut self.phase);
        let result = self.in_scope(Scope { module, rib: None }, run);
        self.phase = phase;
        result
    }

    pub(super) fn resolve(&self, mut identifier: Identifier, mut scope: Scope) -> (Meaning, Home) {
        loop {
            let context = identifier.context.map(|context| &self.forms.contexts[context]);
            let least_depth = context.map_or(0, |context| context.least_depth);
            if let Some((local, rib)) = scope.rib.and_then(|rib| self.ribs.find(identifier, rib))
                && self.ribs.all[rib].depth >= least_depth
            {
                return (local.meaning, Home::Local(rib));
            }
            if least_depth == 0
                && let Some(meaning) = self.modules[scope.module].definition(identifier)
            {
                return (meaning, Home::TopLevel(scope.module));
            }
            let Some(context) = context else { break };
            identifier = self.forms.identifier_in(identifier.symbol, context.earlier);
            scope = context.scope;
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
            Meaning::Pattern(..) | Meaning::Primitive(_) | Meaning::Unbound(_) => false,
        }
    }

    pub(super) fn expect_identifier(&self, form: Form) -> Fallible<Identifier> {
        self.forms.identifier(form).ok_or_else(|| self.error(form, "expected a name here"))
    }

    /// Checks that the local variable `name` exists when the code at hand runs.
    pub(super) fn expect_reachable(&self, name: Form, home: Home) -> Fallible<()> {
        let Home::Local(rib) = home else { return Ok(()) };
        let (problem, note) = if self.ribs.all[rib].phase < self.phase {
            (
                "has no value while macros are expanded",
                "a transformer cannot use the local variables around it",
            )
        } else if !self.ribs.is_in_chain(rib) {
            (
                "is used outside its scope",
                "a macro gave back a name that means one of its own variables, or one that it kept from elsewhere",
            )
        } else {
            return Ok(());
        };
        Err(self.error(name, format!("`{}` {problem}", self.show(name))).with_note(note))
    }

    /// Binds `binder` in the innermost rib.
    pub(super) fn bind_local(&mut self, binder: Form, meaning: Meaning) -> Fallible<()> {
        let identifier = self.expect_identifier(binder)?;
        if let Some(current) = self.ribs.current()
            && let Some((first, rib)) = self.ribs.find(identifier, current)
            && rib == current
        {
            let error = self.error(binder, format!("`{}` is bound twice", identifier.symbol));
            self.report(error.with_label(first.binder, "first bound here"));
        }
        self.ribs.bind(Local { identifier, meaning, binder: self.forms.span(binder) });
        Ok(())
    }

    /// Binds `binder` as a definition in a body does, which looks past a `let-syntax` that splices.
    pub(super) fn define_local(&mut self, binder: Form, meaning: Meaning) -> Fallible<()> {
        let scope = Scope { rib: self.ribs.for_definitions(), ..self.scope() };
        self.in_scope(scope, |this| this.bind_local(binder, meaning))
    }

    /// A new variable for `binder`, which is not bound to it yet.
    pub(super) fn variable_for(&mut self, binder: Form) -> Fallible<VariableId> {
        let identifier = self.expect_identifier(binder)?;
        let variable = self.new_variable(identifier.symbol, self.forms.span(binder));
        let module = identifier.context.map(|context| self.forms.contexts[context].scope.module);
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
