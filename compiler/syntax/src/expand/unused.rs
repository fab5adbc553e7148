//! The definitions and imports that nothing uses.

use rustc_hash::FxHashSet;

use super::Expander;
use super::form::Form;
use super::scope::{Meaning, ModuleKind};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

#[derive(Default)]
pub(super) struct Usage {
    /// The definitions that a user wrote.
    definitions: Vec<(Meaning, Symbol, Span)>,
    used: FxHashSet<Meaning>,
    /// The definitions that are being expanded. A use within its own definition does not count.
    being_defined: FxHashSet<Meaning>,
}

impl Usage {
    pub fn note_use(&mut self, meaning: Meaning) {
        if !self.being_defined.contains(&meaning) {
            self.used.insert(meaning);
        }
    }
}

impl Expander<'_> {
    /// Notes that `name` is defined, unless a macro made it up.
    pub(super) fn note_definition(&mut self, name: Form) {
        let span = self.forms.span(name);
        if let Some(identifier) = self.forms.identifier(name)
            && identifier.marks.is_none()
            && !self.is_muted
            && !self.sources.is_built_in(span)
        {
            let meaning = self.resolve(identifier, self.scope()).0;
            self.usage.definitions.push((meaning, identifier.symbol, span));
        }
    }

    pub(super) fn defining<T>(&mut self, meaning: Meaning, run: impl FnOnce(&mut Self) -> T) -> T {
        self.usage.being_defined.insert(meaning);
        let result = run(self);
        self.usage.being_defined.remove(&meaning);
        result
    }

    /// Counts each name in the templates of `macros` as used, even if its macro is not.
    pub(super) fn note_mentions(&mut self, macros: impl IntoIterator<Item = Meaning>) {
        for user in macros {
            let Meaning::Macro(id) = user else { continue };
            for mentioned in self.mentions(id).into_iter().filter(|&it| it != user) {
                self.usage.note_use(mentioned);
            }
        }
    }

    pub(super) fn unused(&self) -> Vec<Diagnostic> {
        let never_used = |name, span| Diagnostic::warning(span, format!("`{name}` is never used"));
        let Usage { definitions, used, .. } = &self.usage;
        // A macro may copy a definition, which is unused only if every copy is.
        let used_copies = definitions.iter().filter(|(meaning, ..)| used.contains(meaning));
        let mut settled: FxHashSet<_> = used_copies.map(|&(.., span)| span).collect();
        let unused = definitions.iter().filter(|&&(.., span)| settled.insert(span));
        let mut warnings: Vec<_> = unused.map(|&(_, name, span)| never_used(name, span)).collect();

        for module in self.modules.values().filter(|module| module.kind != ModuleKind::BuiltIn) {
            let is_used = |name| module.imports.get(name).is_none_or(|import| import.is_used.get());
            for set in &module.import_sets {
                let Some(span) = set.span else { continue };
                // A library that exports nothing is imported for its effect.
                if !set.names.is_empty() && !set.names.iter().any(is_used) {
                    warnings.push(Diagnostic::warning(span, "nothing from this import is used"));
                } else {
                    let unused = set.listed.iter().filter(|(name, _)| !is_used(name));
                    warnings.extend(unused.map(|&(name, span)| never_used(name, span)));
                }
            }
        }
        warnings.sort_by_key(|warning| warning.span);
        warnings
    }
}
