//! `cond-expand`, and the features that it tests.

use super::form::Form;
use super::keyword::Keyword;
use super::scope::{ModuleId, ModuleKind};
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::source::Span;
use crate::symbol::Symbol;

/// The features that hold on every target.
const FEATURES: &[&str] = &[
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
    "regexp-non-greedy",
    "regexp-look-around",
    "regexp-backrefs",
    "regexp-unicode",
];

impl Expander<'_> {
    pub(super) fn features(&self) -> Vec<String> {
        let files = self.loader.built_ins().iter();
        let srfis = files.filter_map(|(path, _)| path.strip_prefix("srfi/")?.strip_suffix(".sld"));
        let srfis = srfis.filter(|number| !number.contains('/'));
        let mut features = Vec::from_iter(FEATURES.iter().copied().map(String::from));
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
        if self.modules[self.module].kind == ModuleKind::Closed && self.is_top_level() {
            self.modules[self.module].empty_cond_expands.push(form);
        }
        Ok(Vec::new())
    }

    /// The word that an identifier in a requirement stands for. A standard word may be imported
    /// under any name, but needs no import, since a library's declarations come before any.
    fn requirement_word(&self, form: Form) -> Option<&'static str> {
        let meaning = self.meaning(form)?;
        let mut words = ["else", "and", "or", "not"].into_iter();
        let standard = words.find(|word| self.is_built_in_named(meaning, word));
        standard.or(self.forms.symbol(form).map(Symbol::as_str))
    }

    /// A `cond-expand` of `module` that had no true clause, and might otherwise have bound `name`.
    pub(super) fn cond_expand_lacking(&self, name: Symbol, module: ModuleId) -> Option<Form> {
        let may_bind = |symbol: Symbol| {
            symbol == name || symbol.as_str() == "import" || symbol.as_str().starts_with("include")
        };
        self.modules[module].empty_cond_expands.iter().copied().find(|&form| {
            self.forms
                .reachable(form)
                .into_iter()
                .filter_map(|it| self.forms.symbol(it))
                .any(may_bind)
        })
    }

    fn holds(&mut self, requirement: Form, features: &[String]) -> Fallible<bool> {
        if let Some(name) = self.requirement_word(requirement) {
            let holds = features.iter().any(|feature| feature == name);
            if holds && let Some(number) = name.strip_prefix("srfi-") {
                self.offer_to_script(number);
            }
            return Ok(holds || name == "else");
        }
        let count_holding = |this: &mut Self, parts: &[Form]| {
            parts.iter().try_fold(0, |count, &part| {
                Ok(count + usize::from(this.nested(part, |this| this.holds(part, features))?))
            })
        };
        let head = self.forms.pair(requirement).and_then(|(head, _)| self.requirement_word(head));
        match (head, self.forms.operands(requirement).as_deref()) {
            (Some("and"), Some(parts)) => Ok(count_holding(self, parts)? == parts.len()),
            (Some("or"), Some(parts)) => Ok(count_holding(self, parts)? > 0),
            (Some("not"), Some(parts @ [_])) => Ok(count_holding(self, parts)? == 0),
            (Some("library"), Some(&[name])) => {
                Ok(self.library_exists(self.library_name(name)?, self.forms.span(name)))
            }
            _ => Err(self.error(requirement, "malformed requirement").with_note(
                "expected a feature, (library name), (and ...), (or ...) or (not requirement)",
            )),
        }
    }
}
