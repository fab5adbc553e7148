//! Reading source files, and `include`.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::form::{Form, Forms};
use super::keyword::Keyword;
use super::{Expander, Fallible, other_systems};
use crate::datum::{Data, Datum};
use crate::decode;
use crate::diagnostic::Diagnostic;
use crate::read::{Outcome, Problem, ReadError, Reader};
use crate::source::{FileId, Span};

/// The most errors from reading one file. A file with more is probably not Scheme at all.
const MAX_READ_ERRORS: usize = 10;

/// The largest file. Spans are 32 bits wide, and decoding can make a text half as long again.
const MAX_FILE_BYTES: usize = 1 << 31;

/// The deepest nesting of includes, which ends a cycle whose paths are spelled ever differently.
const MAX_INCLUDE_DEPTH: usize = 64;

#[derive(Default)]
pub(super) struct Files {
    pub origins: FxHashMap<FileId, FileOrigin>,
    /// The files that are not built in, in the order of their first reading.
    pub paths: Vec<PathBuf>,
    pub bytes_read: usize,
    data_read: usize,
}

/// Where the text of a file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Store {
    BuiltIn,
    /// It is a file of the user's, which the executable holds for `eval`.
    Carried,
    Disk,
}

#[derive(Clone)]
pub(super) struct FileOrigin {
    pub path: PathBuf,
    pub store: Store,
    pub included_by: Option<FileId>,
}

impl FileOrigin {
    pub fn new(path: impl Into<PathBuf>, store: Store) -> Self {
        Self { path: path.into(), store, included_by: None }
    }
}

/// What reading a whole file gave.
pub(super) struct Reading {
    pub forms: Vec<Form>,
    pub errors: Vec<Diagnostic>,
    data_read: usize,
}

impl Forms {
    /// Adds the forms in `bytes`, which are the text of `file`.
    pub fn read(&mut self, bytes: &[u8], file: FileId, fold_case: bool) -> Reading {
        // The reader only appends, so to fill vacancies it must read into an arena of its own.
        let mut apart = self.data.has_vacancies().then(Data::new);
        let data = apart.as_mut().unwrap_or(&mut *self.data);
        let mut reader = Reader::new(fold_case);
        let (mut forms, mut errors) = (Vec::new(), Vec::new());
        let mut rest = bytes;
        while errors.len() < MAX_READ_ERRORS {
            let (consumed, outcome) = reader.read(data, rest, true);
            rest = &rest[consumed..];
            match outcome {
                Ok(Outcome::Datum(form)) if data[form] == Datum::Eof => break,
                Ok(Outcome::Datum(form)) => forms.push(form),
                Ok(Outcome::End | Outcome::Incomplete) => break,
                Err(error) => {
                    let diagnostic = explain(&error, file, bytes);
                    // All that follows would be wrong for the same reason.
                    if let Problem::UnknownSyntax(token) = &error.problem
                        && let Some(note) = other_systems::of_token(token)
                    {
                        errors.push(diagnostic.with_note(note));
                        break;
                    }
                    errors.push(diagnostic);
                }
            }
        }
        let ranges = reader.into_ranges().into_iter();
        let data_read = ranges.len();
        let spans = ranges.map(|range| Span { file, start: range.start, end: range.end });
        match apart {
            Some(data) => self.adopt(data, spans, &mut forms),
            None => self.add_spans(spans),
        }
        Reading { forms, errors, data_read }
    }
}

impl Expander<'_> {
    pub(super) fn contents(&self, origin: &FileOrigin) -> io::Result<Vec<u8>> {
        if origin.store == Store::Carried {
            return self.links.carried_file(&origin.path).ok_or(io::ErrorKind::NotFound.into());
        }
        if origin.store == Store::BuiltIn {
            let mut files = self.loader.built_ins().iter();
            let found = files.find(|(path, _)| origin.path.as_os_str() == *path);
            return found.map(|&(_, text)| text.into()).ok_or(io::ErrorKind::NotFound.into());
        }
        let bytes = self.loader.read(&origin.path)?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(decode::normalize(&bytes))
    }

    /// The forms of a file that `named_at` asks for.
    pub(super) fn read_file(
        &mut self,
        origin: FileOrigin,
        fold_case: bool,
        named_at: Option<Span>,
    ) -> Fallible<Vec<Form>> {
        let bytes = self.contents(&origin).map_err(|e| unreadable(&origin.path, &e, named_at))?;
        self.read_forms(origin, &bytes, fold_case)
    }

    /// The forms in `bytes`. Of several errors, this reports all but the last, which it returns.
    pub(super) fn read_forms(
        &mut self,
        origin: FileOrigin,
        bytes: &[u8],
        fold_case: bool,
    ) -> Fallible<Vec<Form>> {
        let (name, built_in) = (origin.path.display().to_string(), origin.store == Store::BuiltIn);
        let file = self.sources.add(name, decode::quotable(bytes), built_in);
        let is_new = !built_in && !self.files.paths.contains(&origin.path);
        self.files.paths.extend(is_new.then(|| origin.path.clone()));
        self.files.origins.insert(file, origin);

        let Reading { forms, mut errors, data_read } = self.forms.read(bytes, file, fold_case);
        self.files.bytes_read += bytes.len();
        self.files.data_read += data_read;
        if is_new {
            self.budget.allow_for(data_read);
        }
        let last_error = errors.pop();
        errors.into_iter().for_each(|error| self.report(error));
        last_error.map_or(Ok(forms), Err)
    }

    pub(super) fn include(&mut self, form: Form, keyword: Keyword) -> Fallible<Vec<Form>> {
        let mut forms = Vec::new();
        for name in self.operands(form, keyword)? {
            let Datum::String(path) = &self.forms[name] else {
                return Err(self.malformed(name, keyword));
            };
            let (span, first) = (self.forms.span(name), self.files.data_read);
            let included = self.included_origin(Path::new(path), span).and_then(|origin| {
                self.read_file(origin, keyword == Keyword::IncludeCi, Some(span))
            });
            self.modules[self.module].is_incomplete |= included.is_err();
            forms.extend(included?);
            self.spend(self.files.data_read - first, name)?;
        }
        Ok(forms)
    }

    pub(super) fn included_origin(&self, path: &Path, span: Span) -> Fallible<FileOrigin> {
        let origins = &self.files.origins;
        let Some(includer) = origins.get(&span.file) else {
            return Ok(FileOrigin::new(path, Store::Disk));
        };
        let path = includer.path.parent().unwrap_or(Path::new("")).join(path);
        let chain = std::iter::successors(Some(includer), |it| origins.get(&it.included_by?));
        if chain.clone().any(|it| it.path == path) {
            return Err(Diagnostic::error(span, "this file includes itself"));
        }
        if chain.count() > MAX_INCLUDE_DEPTH {
            let message = format!("includes nest more than {MAX_INCLUDE_DEPTH} deep");
            return Err(Diagnostic::error(span, message).with_note("they may form a cycle"));
        }
        Ok(FileOrigin { path, store: includer.store, included_by: Some(span.file) })
    }
}

pub(super) fn unreadable(path: &Path, error: &io::Error, named_at: Option<Span>) -> Diagnostic {
    Diagnostic::error(named_at, format!("cannot read {}: {error}", path.display()))
}

fn explain(error: &ReadError, file: FileId, text: &[u8]) -> Diagnostic {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let start = error.range.start;
    let diagnostic = Diagnostic::error(span(start, error.range.end), error.to_string());
    match &error.problem {
        Problem::MismatchedClose { opener, .. } => {
            diagnostic.with_label(span(opener.start, opener.end), "opened here")
        }
        Problem::Unclosed("parenthesis") => {
            match text[start..].windows(2).position(|w| w == b"\n(") {
                Some(offset) => {
                    let next = span(start + offset + 1, start + offset + 2);
                    diagnostic.with_label(next, "a `)` is probably missing before this form")
                }
                None => diagnostic,
            }
        }
        Problem::NotUtf8(_) => diagnostic
            .with_note("the file may be in an older encoding such as Latin-1: save it as UTF-8"),
        _ => diagnostic,
    }
}
