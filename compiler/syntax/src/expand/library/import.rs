//! Import sets.

use std::cell::Cell;

use super::LibraryName;
use crate::diagnostic::Diagnostic;
use crate::expand::form::Form;
use crate::expand::scope::{Import, ImportSet, Meaning, ModuleKind};
use crate::expand::unbound::closest;
use crate::expand::{Expander, Fallible};
use crate::symbol::Symbol;

type ImportedNames = Vec<(Symbol, Meaning)>;

impl Expander<'_> {
    /// Adds the names of an `import` declaration to the current module.
    pub(in crate::expand) fn import(&mut self, form: Form) -> Fallible<()> {
        let sets = self.forms.operands(form).ok_or_else(|| self.malformed_import(form))?;
        for set in sets {
            let names = self.import_set(set);
            match self.recover(names) {
                Some(names) => {
                    self.spend(names.len(), set)?;
                    self.add_imports(&names, Some(set));
                }
                None => self.modules[self.module].is_incomplete = true,
            }
        }
        Ok(())
    }

    pub(in crate::expand) fn import_implicitly(&mut self, library: &LibraryName) -> Fallible<()> {
        let exports = self.built_in_library(library)?;
        self.add_imports(&exports, None);
        Ok(())
    }

    /// Binds the names of one import set. A written set takes the place of an implied one.
    fn add_imports(&mut self, names: &[(Symbol, Meaning)], written: Option<Form>) {
        let span = written.map(|form| self.forms.span(form));
        let only = written.filter(|&form| self.forms.head_name(form) == Some("only"));
        let listed = only.and_then(|form| self.forms.operands(form)).into_iter().flatten();
        let listed =
            listed.filter_map(|name| Some((self.forms.symbol(name)?, self.forms.span(name))));

        let module = &mut self.modules[self.module];
        let set = module.import_sets.len();
        module.import_sets.push(ImportSet {
            span,
            names: names.iter().map(|&(name, _)| name).collect(),
            listed: listed.collect(),
        });
        module.imports.reserve(names.len());
        let mut conflicts = Vec::new();
        for &(name, meaning) in names {
            let new = || Import { meaning, set, is_used: Cell::new(false) };
            if module.kind == ModuleKind::Interactive && module.imported(name) != Some(meaning) {
                module.displace(name);
            }
            let known = module.imports.entry(name).or_insert_with(new);
            if known.meaning != meaning {
                conflicts.extend(module.import_sets[known.set].span.map(|first| (name, first)));
                *known = new();
            }
        }
        for (name, first) in conflicts {
            let message = format!("`{name}` is imported twice, with different meanings");
            let error = Diagnostic::error(span, message).with_label(first, "first imported here");
            self.report(
                error.with_note("leave one out with `except`, or use `rename` or `prefix`"),
            );
        }
    }

    fn import_set(&mut self, form: Form) -> Fallible<ImportedNames> {
        let parts = self.forms.list(form).ok_or_else(|| self.malformed_import(form))?;
        let (inner, operands) = match (self.forms.head_name(form), &*parts) {
            (Some("library"), &[_, name]) if self.forms.pair(name).is_some() => {
                return Ok(self.library(name)?.to_vec());
            }
            (
                Some("only" | "except" | "prefix" | "rename" | "for"),
                &[_, inner, ref operands @ ..],
            ) if self.forms.pair(inner).is_some() => (inner, operands),
            (_, &[_, inner, _, ..]) if self.forms.pair(inner).is_some() => {
                return Err(self.malformed_import(form));
            }
            _ => return Ok(self.library(form)?.to_vec()),
        };
        let mut names = self.nested(inner, |this| this.import_set(inner))?;
        self.spend(names.len(), form)?;
        match (self.forms.head_name(form), operands) {
            (Some(filter @ ("only" | "except")), _) => {
                let mut is_listed = vec![false; names.len()];
                for &name in operands {
                    is_listed[self.position_in(&names, name)?] = true;
                }
                let mut is_listed = is_listed.into_iter();
                names.retain(|_| is_listed.next() == Some(filter == "only"));
            }
            (Some("prefix"), &[prefix]) => {
                let prefix = self.expect_identifier(prefix)?.symbol;
                for (name, _) in &mut names {
                    *name = Symbol::new(&format!("{prefix}{name}"));
                }
            }
            (Some("rename"), _) => {
                let old_names = names.clone();
                for &renaming in operands {
                    let Some(&[old, new]) = self.forms.list(renaming).as_deref() else {
                        return Err(self.malformed_import(renaming));
                    };
                    let renamed = &mut names[self.position_in(&old_names, old)?];
                    renamed.0 = self.expect_identifier(new)?.symbol;
                }
            }
            // Phases are implicit, so the levels of a `for` say nothing new.
            (Some("for"), _) => {}
            _ => return Err(self.malformed_import(form)),
        }
        Ok(names)
    }

    fn position_in(&self, names: &ImportedNames, form: Form) -> Fallible<usize> {
        let wanted = self.expect_identifier(form)?.symbol;
        names.iter().position(|&(name, _)| name == wanted).ok_or_else(|| {
            let error = self.error(form, format!("`{wanted}` is not among the imported names"));
            match closest(wanted, names.iter().copied()) {
                Some((close, _)) => error.with_note(format!("did you mean `{close}`?")),
                None => error,
            }
        })
    }

    fn malformed_import(&self, form: Form) -> Diagnostic {
        self.error(form, "malformed import set").with_note(
            "expected a library name such as (scheme base), (only set name ...), \
             (except set name ...), (prefix set name) or (rename set (old new) ...)",
        )
    }
}
