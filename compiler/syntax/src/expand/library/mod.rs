//! Loading libraries.

mod declaration;
mod import;
mod name;
mod search;
mod version;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(super) use self::name::LibraryName;
pub(super) use self::search::{STANDARD, is_definition};
use super::form::Form;
use super::keyword::Keyword;
use super::scope::{Meaning, Module, ModuleKind, restore};
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

/// The library of the keywords, which has no file.
const CORE: &str = "schemec/core";

pub(super) type Exports = Rc<[(Symbol, Meaning)]>;

/// A name, and whether it is built in: a user's `(srfi 1)` and the compiler's can both be loaded.
type LibraryKey = (LibraryName, bool);

#[derive(Default)]
pub(super) struct Libraries {
    loaded: FxHashMap<LibraryKey, Fallible<Exports>>,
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
    Loaded(LibraryKey, Option<Fallible<Exports>>),
    Inline(LibraryName, Option<Form>),
}

impl Libraries {
    pub fn keep_changes(&mut self) {
        self.changes.clear();
    }

    pub fn undo_changes(&mut self) {
        while let Some(change) = self.changes.pop() {
            match change {
                LibraryChange::Loaded(key, old) => restore(&mut self.loaded, key, old),
                LibraryChange::Inline(name, old) => restore(&mut self.inline, name, old),
            }
        }
    }

    pub fn inline_definitions(&self) -> impl Iterator<Item = Form> {
        self.inline.values().copied()
    }

    /// The exports of all the user's libraries that are loaded.
    pub fn user_exports(&self) -> impl Iterator<Item = (Symbol, Meaning)> {
        let users = self.loaded.iter().filter(|((_, built_in), _)| !built_in);
        users.flat_map(|(_, exports)| exports.as_deref().unwrap_or_default()).copied()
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
    fn library(&mut self, reference: Form) -> Fallible<Exports> {
        let named_at = self.forms.span(reference);
        let key = self.choose_library(self.library_name(reference)?, named_at);
        let exports = self.load(key.clone(), Some(named_at))?;
        self.check_version(&key, reference)?;
        Ok(exports)
    }

    pub(super) fn built_in_library(&mut self, name: &LibraryName) -> Fallible<Exports> {
        self.load((name.clone(), true), None)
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
        let is_loaded =
            self.libraries.loaded.contains_key(&(LibraryName::from_stem(library), true));
        is_loaded.then(|| self.built_in_variable(library, name).ok()).flatten()
    }

    fn load(&mut self, key: LibraryKey, named_at: Option<Span>) -> Fallible<Exports> {
        if let Some(outcome) = self.libraries.loaded.get(&key) {
            return outcome.clone();
        }
        let (name, built_in) = &key;
        if *built_in && name.stem() == CORE {
            let export = |&it: &Keyword| (Symbol::new(it.name()), Meaning::Keyword(it));
            return Ok(Keyword::ALL.iter().map(export).collect());
        }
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
            self.nested(form, |this| this.in_module(module, |this| this.define_library(form)))
        });
        self.libraries.loading.pop();
        if !built_in {
            self.libraries.changes.push(LibraryChange::Loaded(key.clone(), None));
        }
        self.libraries.loaded.insert(key, outcome.clone());
        outcome
    }
}
