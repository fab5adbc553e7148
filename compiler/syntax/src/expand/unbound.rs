//! Names that have no binding, and guesses at what was meant.

use super::form::Form;
use super::library::STANDARD;
use super::scope::{Meaning, ModuleId, ModuleKind};
use super::{Expander, other_systems};
use crate::case;
use crate::diagnostic::{Diagnostic, Severity};
use crate::symbol::Symbol;

/// The most guesses that are made, since each looks at every name in scope.
const MAX_GUESSES: usize = 100;

/// A note on what was probably meant, and the meaning of that.
type Guess = (String, Meaning);

impl Expander<'_> {
    /// Reports the first use of each name in a module.
    pub(super) fn report_unbound(&mut self, form: Form, name: Symbol, module: ModuleId) {
        let mut diagnostic = self.error(form, format!("`{name}` is not defined"));
        if self.modules[module].kind == ModuleKind::Open {
            diagnostic.severity = Severity::Warning;
        }
        self.report_with_guess(diagnostic, name, module);
    }

    pub(super) fn report_undefined_export(&mut self, form: Form, name: Symbol) {
        let error = self.error(form, format!("`{name}` is exported but not defined"));
        self.report_with_guess(error, name, self.module);
    }

    /// Whether the unbound `name` was meant to be a keyword. Its operands are then probably not
    /// expressions.
    pub(super) fn is_mistaken_syntax(&self, name: Symbol) -> bool {
        self.modules[self.module].is_incomplete
            || self.unbound.get(&(self.module, name)) == Some(&true)
    }

    fn report_with_guess(&mut self, mut diagnostic: Diagnostic, name: Symbol, module: ModuleId) {
        if self.is_muted {
            return;
        }
        self.error_count += usize::from(diagnostic.is_error());
        if self.modules[module].is_incomplete || self.unbound.contains_key(&(module, name)) {
            return;
        }
        if self.script.is_for_another_system && !diagnostic.is_error() {
            return;
        }
        if let Some(note) = other_systems::of_name(name) {
            self.script.is_for_another_system = true;
            self.modules[module].is_incomplete |= diagnostic.is_error();
            return self.report(diagnostic.with_note(note));
        }
        let may_guess = self.unbound.len() < MAX_GUESSES;
        let guess = may_guess.then(|| self.guess(name, module)).flatten();
        // Where an unbound name is only a warning, it may be a procedure that `load` will define.
        let is_sure = diagnostic.is_error() || is_upper_case(name.as_str());
        let is_syntax =
            is_sure && matches!(guess, Some((_, Meaning::Keyword(_) | Meaning::Macro(_))));
        self.unbound.insert((module, name), is_syntax);
        diagnostic.notes.extend(guess.map(|(note, _)| note));
        if diagnostic.is_error()
            && let Some(cause) = self.cond_expand_lacking(name, module)
        {
            // The same `cond-expand` would explain many more names, so they are not reported.
            self.modules[module].is_incomplete = true;
            let message =
                format!("no clause of this `cond-expand` is true, and {}", diagnostic.message);
            diagnostic.labels.extend(diagnostic.span.map(|span| (span, "needed here".into())));
            diagnostic = Diagnostic { message, span: Some(self.forms.span(cause)), ..diagnostic };
        }
        self.report(diagnostic);
    }

    fn guess(&mut self, name: Symbol, module: ModuleId) -> Option<Guess> {
        let visible = self.visible_names(module);
        let lower_case = Symbol::new(&case::fold_text(name.as_str()));
        if let Some(&(_, meaning)) = visible.iter().find(|&&(it, _)| it == lower_case && it != name)
        {
            let note = format!(
                "did you mean `{lower_case}`? Case matters, unless the file starts with `#!fold-case`"
            );
            return Some((note, meaning));
        }
        self.missing_import(name, module).or_else(|| {
            let (close, meaning) = closest(name, visible)?;
            Some((format!("did you mean `{close}`?"), meaning))
        })
    }

    pub(super) fn visible_names(&self, module: ModuleId) -> Vec<(Symbol, Meaning)> {
        let module = &self.modules[module];
        let definitions = module.definitions.iter().map(|(&name, &meaning)| (name, meaning));
        let bound =
            self.ribs.visible().map(|local| (local.identifier, local.meaning)).chain(definitions);
        let written = bound.filter(|(name, _)| name.marks.is_none());
        let imports = module.imports.iter().map(|(&name, import)| (name, import.meaning));
        written.map(|(name, meaning)| (name.symbol, meaning)).chain(imports).collect()
    }

    fn missing_import(&mut self, name: Symbol, module: ModuleId) -> Option<Guess> {
        if self.modules[module].kind == ModuleKind::BuiltIn {
            return None;
        }
        let mut libraries = self.public_libraries();
        // A program is pointed to the standard that it already uses, and to a name's usual home.
        let is_r6rs = self.is_loaded("rnrs/base");
        libraries.sort_by_key(|library| match library.stem() {
            "rnrs" => (5, 0),
            stem if stem.starts_with("rnrs/") => (if is_r6rs { 0 } else { 5 }, 0),
            "scheme/r5rs" => (2, 0),
            stem if STANDARD.contains(&stem) => (1, 0),
            "schemec/macros" => (2, 0),
            stem => match stem.strip_prefix("srfi/") {
                Some(number) => (3, number.parse().unwrap_or(u32::MAX)),
                None => (6, 0),
            },
        });
        libraries.into_iter().find_map(|library| {
            self.exported_names(library.stem()).contains(&name).then_some(())?;
            let exports = self.built_in_library(&library).ok()?;
            let &(_, meaning) = exports.iter().find(|&&(export, _)| export == name)?;
            Some((format!("it is in {library}: add (import {library})"), meaning))
        })
    }
}

fn is_upper_case(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

/// The candidate that `name` is most likely a misspelling of.
pub(super) fn closest(
    name: Symbol,
    candidates: impl IntoIterator<Item = (Symbol, Meaning)>,
) -> Option<(Symbol, Meaning)> {
    const MAX_EDITS: usize = 3;
    const LONGEST_COMPARED: usize = 100;
    let name = Some(name.as_str()).filter(|name| name.len() <= LONGEST_COMPARED)?;
    let edits = MAX_EDITS.min(name.chars().count() / 3);
    let alike =
        candidates.into_iter().filter(|(it, _)| it.as_str().len().abs_diff(name.len()) <= edits);
    let ranked =
        alike.map(|candidate| (strsim::osa_distance(name, candidate.0.as_str()), candidate));
    let close = ranked.filter(|(distance, _)| (1..=edits).contains(distance));
    close.min_by_key(|&(distance, (it, _))| (distance, it.as_str())).map(|(_, candidate)| candidate)
}
