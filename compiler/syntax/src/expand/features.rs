//! `cond-expand`, and the features that it tests.

use super::form::Form;
use super::keyword::Keyword;
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::source::Span;
use crate::symbol::Symbol;

/// What holds on every target.
const FEATURES: [&str; 14] = [
    "r7rs",
    "schemec",
    "exact-closed",
    "exact-complex",
    "exact-rational",
    "ratios",
    "ieee-float",
    "full-unicode",
    "posix",
    "unix",
    "linux",
    "gnu-linux",
    "lp64",
    "little-endian",
];

impl Expander<'_> {
    fn features(&self) -> Vec<String> {
        let files = self.loader.built_ins().iter();
        let srfis = files.filter_map(|(path, _)| path.strip_prefix("srfi/")?.strip_suffix(".sld"));
        let mut features = Vec::from(FEATURES.map(String::from));
        features.extend(srfis.map(|number| format!("srfi-{number}")));
        features.extend(self.options.features.iter().cloned());
        features
    }

    pub(super) fn feature_list(&mut self, span: Span) -> ExprId {
        let features = self.features().into_iter();
        let names = features.map(|name| self.forms.add(Datum::Symbol(Symbol::new(&name)), span));
        let names: Vec<_> = names.collect();
        let null = self.forms.add(Datum::Null, span);
        let list = self.forms.add_list(&names, null, span);
        self.emit(ExprKind::Constant(list), span)
    }

    /// The forms of the first clause whose requirement holds, or none.
    pub(super) fn cond_expand(&mut self, form: Form) -> Fallible<Vec<Form>> {
        let features = self.features();
        for clause in self.operands(form, Keyword::CondExpand)? {
            let forms = self.operands(clause, Keyword::CondExpand)?;
            if let Some((requirement, _)) = self.forms.pair(clause)
                && self.holds(requirement, &features)?
            {
                return Ok(forms);
            }
        }
        Ok(Vec::new())
    }

    fn holds(&mut self, requirement: Form, features: &[String]) -> Fallible<bool> {
        if let Some(name) = self.forms.symbol(requirement).map(Symbol::as_str) {
            return Ok(name == "else" || features.iter().any(|feature| feature == name));
        }
        let count_holding = |this: &mut Self, parts: &[Form]| {
            parts.iter().try_fold(0, |count, &part| {
                Ok(count + usize::from(this.nested(part, |this| this.holds(part, features))?))
            })
        };
        match (self.forms.head_name(requirement), self.forms.operands(requirement).as_deref()) {
            (Some("and"), Some(parts)) => Ok(count_holding(self, parts)? == parts.len()),
            (Some("or"), Some(parts)) => Ok(count_holding(self, parts)? > 0),
            (Some("not"), Some(parts @ [_])) => Ok(count_holding(self, parts)? == 0),
            (Some("library"), Some(&[name])) => Ok(self.library_exists(&self.library_name(name)?)),
            _ => Err(self.error(requirement, "malformed requirement").with_note(
                "expected a feature, (library name), (and ...), (or ...) or (not requirement)",
            )),
        }
    }
}
