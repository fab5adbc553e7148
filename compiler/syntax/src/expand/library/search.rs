//! Which library a name means, and the file that defines it.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::{LibraryKey, LibraryName};
use crate::diagnostic::Diagnostic;
use crate::expand::files::{FileOrigin, Reading, unreadable};
use crate::expand::form::{Form, Forms};
use crate::expand::scope::ModuleKind;
use crate::expand::{Expander, Fallible};
use crate::source::Span;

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
    pub(in crate::expand) fn library_exists(&self, name: LibraryName, named_at: Span) -> bool {
        let (name, built_in) = self.choose_library(name, named_at);
        if built_in { self.is_built_in(&name) } else { self.is_users(&name, named_at) }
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
        if self.is_built_in(&name) {
            let is_replaced = !STANDARD.contains(&name.stem()) && self.is_users(&name, named_at);
            return (name, !is_replaced);
        }
        let mut others = name.srfi_spellings().into_iter();
        match others.find(|other| self.is_built_in(other) || self.is_users(other, named_at)) {
            Some(other) if !self.is_users(&name, named_at) => self.choose_library(other, named_at),
            _ => (name, false),
        }
    }

    fn is_built_in(&self, name: &LibraryName) -> bool {
        let mut files = self.loader.built_ins().iter();
        name.is_spelled_by_stem()
            && is_public(name.stem())
            && files.any(|(path, _)| path.strip_suffix(".sld") == Some(name.stem()))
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
        self.libraries.inline.contains_key(name)
            || matches!(self.libraries.loaded.get(&(name.clone(), false)), Some(Ok(_)))
            || texts.any(defines_it)
    }

    fn candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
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
        let mut error =
            Diagnostic::error(named_at, format!("no `define-library` or `library` defines {name}"));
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
