//! Finding and loading libraries.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::files::{FileOrigin, Reading, unreadable};
use super::form::{Form, Forms};
use super::keyword::Keyword;
use super::library_name::LibraryName;
use super::scope::{Meaning, Module, ModuleKind, restore};
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

const EXTENSIONS: [&str; 3] = ["sld", "sls", "scm"];

/// The folders of the built-in libraries that users may import. The others trust their callers.
const PUBLIC_FOLDERS: [&str; 2] = ["scheme/", "srfi/"];

/// The library of the keywords, which has no file.
const CORE: &str = "schemec/core";

pub(super) type Exports = Rc<[(Symbol, Meaning)]>;

/// A name, and whether it is built in: a user's `(srfi 1)` and the compiler's can both be loaded.
type LibraryKey = (LibraryName, bool);

#[derive(Default)]
pub(super) struct Libraries {
    loaded: FxHashMap<LibraryKey, Fallible<Exports>>,
    loading: Vec<LibraryKey>,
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

    pub(super) fn library_exists(&self, name: &LibraryName, named_at: Span) -> bool {
        self.is_built_in(name) || self.is_users(name, named_at)
    }

    fn is_built_in(&self, name: &LibraryName) -> bool {
        let stem = name.stem();
        name.is_spelled_by_stem()
            && PUBLIC_FOLDERS.iter().any(|folder| stem.starts_with(folder))
            && self
                .loader
                .built_ins()
                .iter()
                .any(|(path, _)| path.strip_suffix(".sld") == Some(stem))
    }

    /// Whether the user has defined `name`. A file that cannot be read as data counts, so that
    /// importing the library shows the mistake.
    fn is_users(&self, name: &LibraryName, named_at: Span) -> bool {
        let defines_it = |bytes: Vec<u8>| {
            let mut scratch = Forms::default();
            let Reading { forms, errors, .. } = scratch.read(&bytes, named_at.file, false);
            let definitions = forms.into_iter().filter(|&form| is_definition(&scratch, form));
            let mut names = definitions
                .filter_map(|form| LibraryName::parse(&scratch, *scratch.operands(form)?.first()?));
            !errors.is_empty() || names.any(|defined| defined == *name)
        };
        let files = self.candidates(name).into_iter();
        let mut texts = files.filter_map(|path| self.contents(&FileOrigin::new(path, false)).ok());
        self.libraries.inline.contains_key(name) || texts.any(defines_it)
    }

    fn candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
        let files = EXTENSIONS.map(|extension| format!("{}.{extension}", name.stem()));
        let folders = self.options.search_path.iter();
        folders.flat_map(|folder| files.iter().map(|file| folder.join(file))).collect()
    }

    /// The exports of the library that the current module means by `name`. A user's library takes
    /// the place of a built-in SRFI, but not of a standard library.
    pub(super) fn library(&mut self, name: &LibraryName, named_at: Span) -> Fallible<Exports> {
        let built_in = self.modules[self.module].kind == ModuleKind::BuiltIn
            || self.is_built_in(name)
                && !(name.stem().starts_with("srfi/") && self.is_users(name, named_at));
        self.load((name.clone(), built_in), Some(named_at))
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

    fn find_definition(
        &mut self,
        name: &LibraryName,
        built_in: bool,
        named_at: Option<Span>,
    ) -> Fallible<Form> {
        if !built_in && let Some(&form) = self.libraries.inline.get(name) {
            return Ok(form);
        }
        let paths = if built_in {
            vec![format!("{}.sld", name.stem()).into()]
        } else {
            self.candidates(name)
        };
        let mut first_error = None;
        for path in &paths {
            let origin = FileOrigin::new(path, built_in);
            let forms = match self.contents(&origin) {
                Ok(bytes) => self.read_forms(origin, &bytes, false)?,
                Err(e) if matches!(e.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                    continue;
                }
                Err(error) => return Err(unreadable(path, &error, named_at)),
            };
            match self.choose_definition(name, forms, named_at) {
                Ok(definition) => return Ok(definition),
                // The file may belong to another name with the same stem.
                Err(error) => {
                    let note = format!("the file that was found is {}", path.display());
                    first_error.get_or_insert(error.with_note(note));
                }
            }
        }
        Err(first_error.unwrap_or_else(|| self.missing_library(name, &paths, named_at)))
    }

    fn choose_definition(
        &self,
        name: &LibraryName,
        forms: Vec<Form>,
        named_at: Option<Span>,
    ) -> Fallible<Form> {
        let mut error = Diagnostic::error(named_at, format!("no `define-library` defines {name}"));
        for form in forms {
            if is_definition(&self.forms, form) {
                let defined = self.defined_name(form)?;
                if defined == *name {
                    return Ok(form);
                }
                error = error.with_label(self.forms.span(form), format!("this defines {defined}"));
            }
        }
        Err(error)
    }

    fn missing_library(
        &self,
        name: &LibraryName,
        tried: &[PathBuf],
        at: Option<Span>,
    ) -> Diagnostic {
        let mut error = Diagnostic::error(at, format!("cannot find the library {name}"));
        let public = self.public_libraries();
        let is_close = |it: &&LibraryName| strsim::osa_distance(it.stem(), name.stem()) <= 1;
        if let Some(close) =
            public.iter().filter(|it| it.stem().starts_with("scheme/")).find(is_close)
        {
            error = error.with_note(format!("did you mean {close}?"));
        }
        tried.iter().fold(error, |error, path| error.with_note(format!("tried {}", path.display())))
    }

    /// The built-in libraries that users may import.
    pub(super) fn public_libraries(&self) -> Vec<LibraryName> {
        PUBLIC_FOLDERS.iter().flat_map(|folder| self.built_in_names(folder)).collect()
    }

    fn defined_name(&self, definition: Form) -> Fallible<LibraryName> {
        match self.forms.operands(definition).as_deref() {
            Some(&[name, ..]) => self.library_name(name),
            _ => Err(self
                .error(definition, "malformed `define-library`")
                .with_note("expected (define-library (name ...) declaration ...)")),
        }
    }
}

fn is_definition(forms: &Forms, form: Form) -> bool {
    forms.head_name(form) == Some("define-library")
}
