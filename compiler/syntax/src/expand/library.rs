//! Finding and loading libraries.

use std::fmt;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::files::{Origin, unreadable};
use super::form::Form;
use super::keyword::Keyword;
use super::scope::{Meaning, Module, ModuleKind};
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::number::{IBig, Number, Real};
use crate::source::Span;
use crate::symbol::Symbol;

const EXTENSIONS: [&str; 3] = ["sld", "sls", "scm"];

/// The library of the keywords, which has no file.
const CORE: &str = "schemec/core";

pub(super) type Exports = Rc<[(Symbol, Meaning)]>;

/// The parts of the name, with `/` between them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct LibraryName(pub String);

impl fmt::Display for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.replace('/', " "))
    }
}

/// A name, and whether it is built in: a user's `(srfi 1)` and the compiler's can both be loaded.
type Key = (LibraryName, bool);

#[derive(Default)]
pub(super) struct Libraries {
    loaded: FxHashMap<Key, Fallible<Exports>>,
    loading: Vec<Key>,
    /// The user's that were loaded since `eval` last finished with a form.
    recent: Vec<LibraryName>,
    /// Those that the program's own file defines.
    inline: FxHashMap<LibraryName, Form>,
}

impl Libraries {
    pub fn keep_recent(&mut self) {
        self.recent.clear();
    }

    /// Forgets the user's libraries whose loading was part of something that failed.
    pub fn forget_recent(&mut self) {
        self.recent.drain(..).for_each(|name| _ = self.loaded.remove(&(name, false)));
    }
}

impl Expander<'_> {
    pub(super) fn library_name(&self, form: Form) -> Fallible<LibraryName> {
        let part = |part: Form| match &self.forms.data[part] {
            Datum::Symbol(symbol) => Some(symbol.to_string()),
            Datum::Number(Number::Real(Real::Integer(n))) if *n >= IBig::ZERO => {
                Some(n.to_string())
            }
            _ => None,
        };
        let parts = self.forms.list(form).filter(|parts| !parts.is_empty());
        let parts = parts.and_then(|parts| parts.into_iter().map(part).collect::<Option<Vec<_>>>());
        parts.map(|parts| LibraryName(parts.join("/"))).ok_or_else(|| {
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
        stems.into_iter().map(|stem| LibraryName(stem.into())).collect()
    }

    pub(super) fn define_inline_library(&mut self, form: Form) -> Fallible<()> {
        let name = self.defined_name(form)?;
        self.lasting_changes += 1;
        match self.libraries.inline.insert(name.clone(), form) {
            None => Ok(()),
            // Its file is being loaded again.
            Some(_) if self.modules[self.module].kind == ModuleKind::Interactive => {
                self.libraries.loaded.remove(&(name, false));
                Ok(())
            }
            Some(first) => Err(self
                .error(form, format!("the library {name} is defined twice"))
                .with_label(self.forms.span(first), "first defined here")),
        }
    }

    pub(super) fn library_exists(&self, name: &LibraryName) -> bool {
        self.is_built_in(name) || self.is_users(name)
    }

    fn is_built_in(&self, name: &LibraryName) -> bool {
        self.public_libraries().contains(name)
    }

    fn is_users(&self, name: &LibraryName) -> bool {
        self.libraries.inline.contains_key(name)
            || self.candidates(name).iter().any(|path| self.loader.read(path).is_ok())
    }

    fn candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
        let files = EXTENSIONS.map(|extension| format!("{}.{extension}", name.0));
        let folders = self.options.search_path.iter();
        folders.flat_map(|folder| files.iter().map(|file| folder.join(file))).collect()
    }

    /// The exports of the library that the current module means by `name`. A user's library takes
    /// the place of a built-in SRFI, but not of a standard library.
    pub(super) fn library(&mut self, name: &LibraryName, named_at: Span) -> Fallible<Exports> {
        let built_in = self.modules[self.module].kind == ModuleKind::BuiltIn
            || self.is_built_in(name) && !(name.0.starts_with("srfi/") && self.is_users(name));
        self.load((name.clone(), built_in), Some(named_at))
    }

    pub(super) fn built_in_library(&mut self, name: &LibraryName) -> Fallible<Exports> {
        self.load((name.clone(), true), None)
    }

    /// A variable that the compiler itself refers to.
    pub(super) fn built_in_variable(&mut self, library: &str, name: &str) -> Fallible<VariableId> {
        let library = LibraryName(library.into());
        match self.built_in_library(&library)?.iter().find(|(it, _)| it.as_str() == name) {
            Some(&(_, Meaning::Variable(variable))) => Ok(variable),
            _ => Err(Diagnostic::error(None, format!("{library} does not export `{name}`"))),
        }
    }

    fn load(&mut self, key: Key, named_at: Option<Span>) -> Fallible<Exports> {
        if let Some(outcome) = self.libraries.loaded.get(&key) {
            return outcome.clone();
        }
        let (name, built_in) = &key;
        if *built_in && name.0 == CORE {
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
        self.libraries.recent.extend((!key.1).then(|| key.0.clone()));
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
        let paths =
            if built_in { vec![format!("{}.sld", name.0).into()] } else { self.candidates(name) };
        for path in &paths {
            let origin = Origin::new(path, built_in);
            let forms = match self.contents(&origin) {
                Ok(bytes) => self.read_forms(origin, &bytes, false)?,
                Err(e) if matches!(e.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                    continue;
                }
                Err(error) => return Err(unreadable(path, &error, named_at)),
            };
            return self.choose_definition(name, forms, named_at).map_err(|error| {
                error.with_note(format!("the file that was found is {}", path.display()))
            });
        }
        Err(self.missing_library(name, &paths, named_at))
    }

    fn choose_definition(
        &self,
        name: &LibraryName,
        forms: Vec<Form>,
        named_at: Option<Span>,
    ) -> Fallible<Form> {
        let mut error = Diagnostic::error(named_at, format!("no `define-library` defines {name}"));
        for form in forms {
            if self.forms.head_name(form) == Some("define-library") {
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
        let is_close = |it: &&LibraryName| strsim::osa_distance(&it.0, &name.0) == 1;
        if let Some(close) = public.iter().filter(|it| it.0.starts_with("scheme/")).find(is_close) {
            error = error.with_note(format!("did you mean {close}?"));
        }
        tried.iter().fold(error, |error, path| error.with_note(format!("tried {}", path.display())))
    }

    /// The built-in libraries that users may import. The others trust their callers.
    pub(super) fn public_libraries(&self) -> Vec<LibraryName> {
        [self.built_in_names("scheme/"), self.built_in_names("srfi/")].concat()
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
