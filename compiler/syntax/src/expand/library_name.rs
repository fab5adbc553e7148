//! The names of libraries.

use std::fmt;

use super::form::{Form, Forms};
use crate::datum::Datum;
use crate::number::{IBig, Number, Real};
use crate::print::symbol_text;

/// Two names are equal when their lists of parts are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct LibraryName {
    /// The list as `write` shows it, which tells `(a 1)` from `(a |1|)`.
    written: String,
    stem: String,
}

impl LibraryName {
    /// The name of the built-in library in the file `stem.sld`.
    pub fn from_stem(stem: &str) -> Self {
        Self { written: format!("({})", stem.replace('/', " ")), stem: stem.into() }
    }

    /// The name that `form` is, if it is a list of symbols and whole numbers.
    pub fn parse(forms: &Forms, form: Form) -> Option<Self> {
        let part = |part| match &forms[part] {
            Datum::Symbol(symbol) => Some((symbol_text(*symbol), symbol.to_string())),
            Datum::Number(Number::Real(Real::Integer(n))) if *n >= IBig::ZERO => {
                Some((n.to_string(), n.to_string()))
            }
            _ => None,
        };
        let parts = forms.list(form).filter(|parts| !parts.is_empty())?;
        let (written, plain): (Vec<_>, Vec<_>) =
            parts.into_iter().map(part).collect::<Option<_>>()?;
        Some(Self { written: format!("({})", written.join(" ")), stem: plain.join("/") })
    }

    /// The path of the library's file, less its extension. Several names may have one stem, as
    /// `(a b)` and `(a/b)` do, so a file holds a library only if it defines that very name.
    pub fn stem(&self) -> &str {
        &self.stem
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
