//! Which library a name means, and the file that defines it.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::{LibraryKey, LibraryName};
use crate::diagnostic::Diagnostic;
use crate::expand::files::{FileOrigin, Reading, Store, unreadable};
use crate::expand::form::{Form, Forms};
use crate::expand::scope::ModuleKind;
use crate::expand::{Expander, Fallible, other_systems};
use crate::source::{FileId, Span};
use crate::symbol::Symbol;

const EXTENSIONS: [&str; 5] = ["schemec.sls", "sld", "sls", "scm", "ss"];

/// The libraries of R7RS-small. A library of the user's takes the place of any built-in one but these.
pub(in crate::expand) const STANDARD: [&str; 16] = [
    "scheme/base",
    "scheme/case-lambda",
    "scheme/char",
    "scheme/complex",
    "scheme/cxr",
    "scheme/eval",
    "scheme/file",
    "scheme/inexact",
    "scheme/lazy",
    "scheme/load",
    "scheme/process-context",
    "scheme/r5rs",
    "scheme/read",
    "scheme/repl",
    "scheme/time",
    "scheme/write",
];

/// Whether users may import this built-in library. The others trust their callers.
fn is_public(stem: &str) -> bool {
    !stem.starts_with("schemec/") || matches!(stem, "schemec/macros" | "schemec/script")
}

/// Whether `form` is a `define-library`, or a `library` that its exports tell from a call.
pub(in crate::expand) fn is_definition(forms: &Forms, form: Form) -> bool {
    match forms.head_name(form) {
        Some("library") => forms.operands(form).is_some_and(|parts| {
            parts.get(1).is_some_and(|&exports| forms.head_name(exports) == Some("export"))
        }),
        head => head == Some("define-library"),
    }
}

impl Expander<'_> {
    pub(in crate::expand) fn library_exists(&mut self, name: LibraryName, named_at: Span) -> bool {
        let (chosen, built_in) = self.choose_library(name.clone(), named_at);
        let exists =
            if built_in { self.is_built_in(&chosen) } else { self.is_users(&chosen, named_at) };
        self.settle_existence(&name, exists, named_at)
    }

    /// The library that the current module means by `name`, whether or not it exists.
    pub(in crate::expand) fn choose_library(
        &self,
        name: LibraryName,
        named_at: Span,
    ) -> LibraryKey {
        if self.modules[self.module].kind == ModuleKind::BuiltIn {
            return (name, true);
        }
        let twin = self.built_in_twin(&name);
        let may_be_users = twin.as_ref().is_none_or(|twin| {
            !STANDARD.contains(&twin.stem())
                && !self.options.prefers_built_ins
                && !self.libraries.refused_copies.contains(&name)
        });
        // Most of the user's libraries are known to be so without reading their files twice.
        let others = name.srfi_spellings();
        if twin.is_none() && others.is_empty() || may_be_users && self.is_users(&name, named_at) {
            return (name, false);
        }
        match others
            .into_iter()
            .find(|other| self.is_built_in(other) || self.is_users(other, named_at))
        {
            Some(other) => self.choose_library(other, named_at),
            None => (name, twin.is_some()),
        }
    }

    /// The built-in library that `name` is a name of.
    pub(in crate::expand) fn built_in_twin(&self, name: &LibraryName) -> Option<LibraryName> {
        std::iter::once(name.clone()).chain(name.srfi_spellings()).find(|it| self.is_built_in(it))
    }

    /// The names that a built-in library exports, which this finds without loading it.
    pub(in crate::expand) fn exported_names(&self, stem: &str) -> Vec<Symbol> {
        let text = self
            .contents(&FileOrigin::new(format!("{stem}.sld"), Store::BuiltIn))
            .unwrap_or_default();
        let mut scratch = Forms::default();
        let definitions = scratch.read(&text, FileId::from_u32(0), false).forms;
        let declarations = definitions.into_iter().filter_map(|it| scratch.operands(it)).flatten();
        let exports = declarations.filter(|&it| scratch.head_name(it) == Some("export"));
        let outer_name =
            |it| scratch.symbol(it).or_else(|| scratch.symbol(*scratch.list(it)?.last()?));
        exports.filter_map(|it| scratch.operands(it)).flatten().filter_map(outer_name).collect()
    }

    fn is_built_in(&self, name: &LibraryName) -> bool {
        let mut files = self.loader.built_ins().iter();
        name.is_spelled_by_stem()
            && is_public(name.stem())
            && files.any(|(path, _)| path.strip_suffix(".sld") == Some(name.stem()))
    }

    /// Whether the user has defined `name`. A file that cannot be read as data counts, so that
    /// importing the library shows the mistake.
    pub(in crate::expand) fn is_users(&self, name: &LibraryName, named_at: Span) -> bool {
        let defines_it = |bytes: Vec<u8>| {
            let mut scratch = Forms::default();
            let Reading { forms, errors, .. } = scratch.read(&bytes, named_at.file, false);
            let definitions = forms.into_iter().filter(|&form| is_definition(&scratch, form));
            let mut names = definitions
                .filter_map(|form| LibraryName::parse(&scratch, *scratch.operands(form)?.first()?));
            !errors.is_empty() || names.any(|defined| defined == *name)
        };
        let files = self.candidates(name).into_iter();
        let mut texts =
            files.filter_map(|path| self.contents(&FileOrigin::new(path, Store::Disk)).ok());
        self.libraries.inline.contains_key(name)
            || self.links.carried_library(name).is_some()
            || matches!(self.libraries.loaded.get(&(name.clone(), false)), Some(Ok(_)))
            || texts.any(defines_it)
    }

    fn candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
        if self.options.ignored_libraries.iter().any(|it| it == name.written()) {
            return Vec::new();
        }
        let stems = name.file_stems();
        let file = |extension| stems.iter().map(move |stem| format!("{stem}.{extension}"));
        let files: Vec<_> = EXTENSIONS.into_iter().flat_map(file).collect();
        let folders = self.options.search_path.iter();
        folders.flat_map(|folder| files.iter().map(|file| folder.join(file))).collect()
    }

    pub(super) fn find_definition(
        &mut self,
        name: &LibraryName,
        built_in: bool,
        named_at: Option<Span>,
    ) -> Fallible<Form> {
        if !built_in && let Some(&form) = self.libraries.inline.get(name) {
            return Ok(form);
        }
        let (paths, store) = match self.links.carried_library(name) {
            _ if built_in => (vec![format!("{}.sld", name.stem()).into()], Store::BuiltIn),
            Some(path) => (vec![path], Store::Carried),
            None => (self.candidates(name), Store::Disk),
        };
        let mut first_error = None;
        for path in &paths {
            let origin = FileOrigin::new(path, store);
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
        let mut error =
            Diagnostic::error(named_at, format!("no `define-library` or `library` defines {name}"));
        // A program's own library may be written inside a `cond-expand`.
        let within = |form| {
            if self.forms.head_name(form) == Some("cond-expand") {
                self.forms.reachable(form)
            } else {
                vec![form]
            }
        };
        for form in forms.into_iter().flat_map(within) {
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
        if let Some(note) = other_systems::of_library(name.stem()) {
            // The first such error stands for them all.
            let earlier = self.diagnostics.iter().find(|it| it.notes.contains(&note));
            return earlier.cloned().unwrap_or(error.with_note(note));
        }
        if self.links.lacks(name) {
            return error.with_note(
                "an executable holds only the built-in libraries that its source names",
            );
        }
        let public = self.public_libraries();
        let is_close = |it: &&LibraryName| strsim::osa_distance(it.stem(), name.stem()) <= 1;
        if let Some(close) =
            public.iter().filter(|it| it.stem().starts_with("scheme/")).find(is_close)
        {
            error = error.with_note(format!("did you mean {close}?"));
        }
        let others = EXTENSIONS.iter().filter(|&&it| it != "sld").map(|it| format!(".{it}"));
        let others = others.collect::<Vec<_>>().join(", ");
        let tried = tried.iter().filter(|path| path.extension().is_some_and(|it| it == "sld"));
        tried.fold(error, |error, path| {
            error.with_note(format!("tried {}, and {others}", path.display()))
        })
    }

    /// The built-in libraries that users may import.
    pub(in crate::expand) fn public_libraries(&self) -> Vec<LibraryName> {
        let mut libraries = self.built_in_names("");
        libraries.retain(|library| is_public(library.stem()));
        libraries
    }

    pub(super) fn defined_name(&self, definition: Form) -> Fallible<LibraryName> {
        match self.forms.operands(definition).as_deref() {
            Some(&[name, ..]) => self.library_name(name),
            _ => Err(self
                .error(definition, "malformed `define-library`")
                .with_note("expected (define-library (name ...) declaration ...)")),
        }
    }
}
