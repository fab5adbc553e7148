//! The names of libraries.

use std::fmt;

use crate::datum::Datum;
use crate::expand::form::{Form, Forms};
use crate::number::{IBig, Number, Real};
use crate::print::symbol_text;

/// Two names are equal when their lists of parts are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::expand) struct LibraryName {
    /// The list as `write` shows it, which tells `(a 1)` from `(a |1|)`.
    written: String,
    stem: String,
}

impl LibraryName {
    /// The name of the built-in library in the file `stem.sld`.
    pub fn from_stem(stem: &str) -> Self {
        Self { written: format!("({})", stem.replace('/', " ")), stem: stem.into() }
    }

    /// The name that `form` is, if it is a list of symbols and whole numbers. A version may follow
    /// them, and is no part of the name.
    pub fn parse(forms: &Forms, form: Form) -> Option<Self> {
        let part = |part| match &forms[part] {
            Datum::Symbol(symbol) => Some((symbol_text(*symbol), symbol.to_string())),
            Datum::Number(Number::Real(Real::Integer(n))) if *n >= IBig::ZERO => {
                Some((n.to_string(), n.to_string()))
            }
            _ => None,
        };
        let mut parts = forms.list(form)?;
        parts.pop_if(|&mut last| forms.list(last).is_some());
        parts.first()?;
        let (written, plain): (Vec<_>, Vec<_>) =
            parts.into_iter().map(part).collect::<Option<_>>()?;
        Some(Self { written: format!("({})", written.join(" ")), stem: plain.join("/") })
    }

    /// The path of the library's file, less its extension. Several names may have one stem, as
    /// `(a b)` and `(a/b)` do, so a file holds a library only if it defines that very name.
    pub fn stem(&self) -> &str {
        &self.stem
    }

    pub fn written(&self) -> &str {
        &self.written
    }

    /// The stem, and if it differs, the stem with `%3a` for a colon and the like, as Akku writes it.
    pub fn file_stems(&self) -> Vec<String> {
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/.+_-".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02x}"),
        };
        let mut stems = vec![self.stem.clone(), self.stem.bytes().map(escape).collect()];
        stems.dedup();
        stems
    }

    /// What R7RS may call the SRFI that R6RS calls by this name. The word after the number may be a
    /// part of the SRFI, as in `(srfi :146 hash)`, or only its title, as in `(srfi :1 lists)`.
    pub fn srfi_spellings(&self) -> Vec<Self> {
        let Some(rest) = self.stem.strip_prefix("srfi/:") else { return Vec::new() };
        let mut parts: Vec<_> = rest.split('/').collect();
        let spelled = |parts: &[&str]| Self::from_stem(&format!("srfi/{}", parts.join("/")));
        let mut spellings = vec![spelled(&parts)];
        if parts.len() > 1 {
            parts.remove(1);
            spellings.push(spelled(&parts));
        }
        spellings
    }

    /// Whether the stem is a faithful spelling of the name, as it is for each built-in library.
    pub fn is_spelled_by_stem(&self) -> bool {
        *self == Self::from_stem(&self.stem)
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}
