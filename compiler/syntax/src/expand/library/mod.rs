//! Loading libraries.

mod declaration;
mod import;
mod name;
mod search;
mod version;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::name::LibraryName;
pub(super) use self::search::{STANDARD, is_definition};
use super::form::Form;
use super::keyword::Keyword;
use super::scope::{Meaning, Module, ModuleId, ModuleKind, restore};
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

/// The library of the keywords, which has no file.
const CORE: &str = "schemec/core";

pub(super) type Exports = Rc<[(Symbol, Meaning)]>;

/// A name, and whether it is built in: a user's `(srfi 1)` and the compiler's can both be loaded.
pub(super) type LibraryKey = (LibraryName, bool);

#[derive(Clone)]
pub(super) struct Library {
    pub module: ModuleId,
    pub exports: Exports,
    /// The position of its definition.
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Libraries {
    pub loaded: FxHashMap<LibraryKey, Fallible<Library>>,
    /// The built-in libraries whose copies on the search path cannot be built.
    refused_copies: FxHashSet<LibraryName>,
    pub hidden_built_ins: Vec<Diagnostic>,
    loading: Vec<LibraryKey>,
    /// The version that each of the user's libraries gives itself, if it gives one.
    versions: FxHashMap<LibraryName, version::Version>,
    /// The definitions that are written in the program's own file, or were given to `eval`.
    inline: FxHashMap<LibraryName, Form>,
    /// What has changed among the user's libraries since `eval` last finished a form, oldest first.
    changes: Vec<LibraryChange>,
}

/// An entry of one of the tables of [`Libraries`], as it was before it was changed.
enum LibraryChange {
    Loaded(LibraryKey, Option<Fallible<Library>>),
    Inline(LibraryName, Option<Form>),
}

impl Libraries {
    pub fn change_count(&self) -> usize {
        self.changes.len()
    }

    pub fn keep_changes(&mut self, first: usize) {
        self.changes.truncate(first);
    }

    pub fn undo_changes(&mut self, first: usize) {
        for change in self.changes.drain(first..).rev() {
            match change {
                LibraryChange::Loaded(key, old) => restore(&mut self.loaded, key, old),
                LibraryChange::Inline(name, old) => restore(&mut self.inline, name, old),
            }
        }
    }

    pub fn inline_definitions(&self) -> impl Iterator<Item = Form> {
        self.inline.values().copied()
    }

    /// The user's libraries that are loaded.
    pub fn users(&self) -> impl Iterator<Item = (&LibraryName, &Library)> {
        let users = self.loaded.iter().filter(|((_, built_in), _)| !built_in);
        users.filter_map(|((name, _), library)| Some((name, library.as_ref().ok()?)))
    }
}

impl Expander<'_> {
    pub(super) fn library_name(&self, form: Form) -> Fallible<LibraryName> {
        LibraryName::parse(&self.forms, form).ok_or_else(|| {
            self.error(form, "malformed library name")
                .with_note("expected a list of names and whole numbers, such as (scheme base)")
        })
    }

    /// The built-in libraries whose names start with `prefix`.
    pub(super) fn built_in_names(&self, prefix: &str) -> Vec<LibraryName> {
        let stems =
            self.loader.built_ins().iter().filter_map(|(path, _)| path.strip_suffix(".sld"));
        let mut stems: Vec<_> = stems.filter(|stem| stem.starts_with(prefix)).collect();
        stems.sort_unstable();
        stems.into_iter().map(LibraryName::from_stem).collect()
    }

    pub(super) fn define_inline_library(&mut self, form: Form) -> Fallible<()> {
        let name = self.defined_name(form)?;
        let form = self.lasting(form);
        let Libraries { inline, loaded, changes, .. } = &mut self.libraries;
        let old = inline.insert(name.clone(), form);
        changes.push(LibraryChange::Inline(name.clone(), old));
        match old {
            None => Ok(()),
            // `eval` may define a library again, as when its file is loaded a second time.
            Some(_) if self.modules[self.module].kind == ModuleKind::Interactive => {
                let key = (name, false);
                changes.push(LibraryChange::Loaded(key.clone(), loaded.remove(&key)));
                Ok(())
            }
            Some(first) => Err(self
                .error(form, format!("the library {name} is defined twice"))
                .with_label(self.forms.span(first), "first defined here")),
        }
    }

    /// The exports of the library that the current module means by `reference`, which is a name
    /// and perhaps a requirement on the version.
    fn library(&mut self, reference: Form, is_for_running: bool) -> Fallible<Exports> {
        let named_at = self.forms.span(reference);
        let mut key = self.choose_library(self.library_name(reference)?, named_at);
        if key.1 && key.0.stem() == CORE {
            return self.built_in_library(&key.0);
        }
        if !key.1
            && !self.libraries.loaded.contains_key(&key)
            && !self.libraries.loading.contains(&key)
        {
            key = self.copy_or_built_in(key.0, named_at);
        }
        let Library { module, exports, .. } = self.load(key.clone(), Some(named_at))?;
        self.check_version(&key, reference)?;
        if !key.1 {
            self.modules[self.module].libraries.push(module);
            if !is_for_running {
                self.note_serves_macros(module, self.module);
            }
        }
        Ok(exports)
    }

    /// Loads the user's library `name`. If it is a copy of a built-in one and has errors, as one
    /// that needs another system's C code does, this takes all that back and chooses the built-in.
    fn copy_or_built_in(&mut self, name: LibraryName, named_at: Span) -> LibraryKey {
        let Some(built_in) = self.built_in_twin(&name) else { return (name, false) };
        let (diagnostics, errors) = (self.diagnostics.len(), self.error_count);
        let changes = self.libraries.change_count();
        let outcome = self.load((name.clone(), false), Some(named_at));
        if let Some(copy) = self.recover(outcome).filter(|_| self.error_count == errors) {
            let warning = Diagnostic::warning(
                copy.span,
                format!("this copy of {name} hides the built-in one"),
            );
            let note = "the built-in one may be faster; --builtin-srfis chooses it";
            self.libraries.hidden_built_ins.push(warning.with_note(note));
            return (name, false);
        }
        if self.budget.is_exhausted() {
            return (name, false);
        }
        let dropped = self.diagnostics.split_off(diagnostics);
        dropped.iter().for_each(|diagnostic| _ = self.reported.remove(diagnostic));
        self.error_count = errors;
        self.libraries.undo_changes(changes);
        let message = format!(
            "the copy of {name} on the library path cannot be built, so this is the built-in one"
        );
        let mut warning = Diagnostic::warning(named_at, message);
        warning
            .notes
            .extend(dropped.iter().find(|it| it.is_error()).map(|it| it.summary(self.sources)));
        self.report(warning);
        self.libraries.refused_copies.insert(name);
        (built_in, true)
    }

    /// Expands the definition of the current module, and sets its steps aside.
    fn library_body(&mut self, definition: Form) -> Fallible<Exports> {
        let importers = std::mem::take(&mut self.top_level.user);
        let exports = self.define_library(definition);
        let steps = std::mem::replace(&mut self.top_level.user, importers);
        if self.modules[self.module].kind != ModuleKind::BuiltIn {
            self.finish_library(steps);
        }
        exports
    }

    pub(super) fn built_in_library(&mut self, name: &LibraryName) -> Fallible<Exports> {
        if name.stem() == CORE {
            let export = |&it: &Keyword| (Symbol::new(it.name()), Meaning::Keyword(it));
            return Ok(Keyword::ALL.iter().map(export).collect());
        }
        Ok(self.load((name.clone(), true), None)?.exports)
    }

    /// A variable that the compiler itself refers to.
    pub(super) fn built_in_variable(&mut self, library: &str, name: &str) -> Fallible<VariableId> {
        let library = LibraryName::from_stem(library);
        match self.built_in_library(&library)?.iter().find(|(it, _)| it.as_str() == name) {
            Some(&(_, Meaning::Variable(variable))) => Ok(variable),
            _ => Err(Diagnostic::error(None, format!("{library} does not export `{name}`"))),
        }
    }

    /// The same as [`Self::built_in_variable`], but only if the library is loaded already.
    pub(super) fn loaded_built_in_variable(
        &mut self,
        library: &str,
        name: &str,
    ) -> Option<VariableId> {
        self.is_loaded(library).then(|| self.built_in_variable(library, name).ok()).flatten()
    }

    pub(super) fn is_loaded(&self, built_in: &str) -> bool {
        self.libraries.loaded.contains_key(&(LibraryName::from_stem(built_in), true))
    }

    pub(super) fn load(&mut self, key: LibraryKey, named_at: Option<Span>) -> Fallible<Library> {
        if let Some(outcome) = self.libraries.loaded.get(&key) {
            return outcome.clone();
        }
        let (name, built_in) = &key;
        if let Some(start) = self.libraries.loading.iter().position(|loading| *loading == key) {
            let cycle = self.libraries.loading[start..].iter().chain([&key]);
            let cycle: Vec<_> = cycle.map(|(name, _)| name.to_string()).collect();
            let error = Diagnostic::error(named_at, format!("the library {name} imports itself"));
            return Err(error.with_note(cycle.join(" imports ")));
        }
        self.libraries.loading.push(key.clone());
        let outcome = self.find_definition(name, *built_in, named_at).and_then(|form| {
            if !built_in {
                self.note_version(name, form)?;
            }
            let kind = if *built_in { ModuleKind::BuiltIn } else { ModuleKind::Closed };
            let module = self.modules.push(Module { kind, ..Module::default() });
            self.note_link(&key, module);
            let exports =
                self.nested(form, |this| this.in_module(module, |this| this.library_body(form)))?;
            Ok(Library { module, exports, span: self.forms.span(form) })
        });
        self.libraries.loading.pop();
        if !built_in {
            self.libraries.changes.push(LibraryChange::Loaded(key.clone(), None));
        }
        self.libraries.loaded.insert(key, outcome.clone());
        outcome
    }
}
