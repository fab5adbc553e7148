//! Import sets.

use std::cell::Cell;

use cranelift_entity::PrimaryMap;

use super::LibraryName;
use crate::core::{Variable, VariableId};
use crate::diagnostic::Diagnostic;
use crate::expand::form::Form;
use crate::expand::keyword::Keyword;
use crate::expand::scope::{Import, ImportSet, Meaning, ModuleKind};
use crate::expand::unbound::closest;
use crate::expand::{Expander, Fallible};
use crate::source::Sources;
use crate::symbol::Symbol;

/// A built-in procedure in a file of this name does all that another of its name does, and more.
const EXTENSIONS_FILE: &str = "/extended.sld";

type ImportedNames = Vec<(Symbol, Meaning)>;

impl Expander<'_> {
    /// Adds the names of an `import` declaration to the current module.
    pub(in crate::expand) fn import(&mut self, form: Form) -> Fallible<()> {
        let sets = self.forms.operands(form).ok_or_else(|| self.malformed_import(form))?;
        for set in sets {
            let names = self.import_set(set, true);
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
    pub(in crate::expand) fn add_imports(
        &mut self,
        names: &[(Symbol, Meaning)],
        written: Option<Form>,
    ) {
        let span = written.map(|form| self.forms.span(form));
        let only = written.filter(|&form| self.forms.head_name(form) == Some("only"));
        let listed = only.and_then(|form| self.forms.operands(form)).into_iter().flatten();
        let listed =
            listed.filter_map(|name| Some((self.forms.symbol(name)?, self.forms.span(name))));

        let extends = |wider, narrower| extends(wider, narrower, &self.variables, self.sources);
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
            if known.meaning != meaning && !extends(known.meaning, meaning) {
                let first =
                    module.import_sets[known.set].span.filter(|_| !extends(meaning, known.meaning));
                conflicts.extend(first.map(|first| (name, first)));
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

    fn import_set(&mut self, form: Form, is_for_running: bool) -> Fallible<ImportedNames> {
        let parts = self.forms.list(form).ok_or_else(|| self.malformed_import(form))?;
        let (inner, operands) = match (self.forms.head_name(form), &*parts) {
            (Some("library"), &[_, name]) if self.forms.pair(name).is_some() => {
                return Ok(self.library(name, is_for_running)?.to_vec());
            }
            (
                Some("only" | "except" | "prefix" | "rename" | "for"),
                &[_, inner, ref operands @ ..],
            ) if self.forms.pair(inner).is_some() => (inner, operands),
            (_, &[_, inner, _, ..]) if self.forms.pair(inner).is_some() => {
                return Err(self.malformed_import(form));
            }
            _ => return Ok(self.library(form, is_for_running)?.to_vec()),
        };
        let is_run_level = |&level: &Form| matches!(&*self.show(level), "run" | "(meta 0)");
        let is_for_running = is_for_running
            && (self.forms.head_name(form) != Some("for") || operands.iter().any(is_run_level));
        let mut names = self.nested(inner, |this| this.import_set(inner, is_for_running))?;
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
            // Phases are implicit, so a `for` changes no names.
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

/// Whether both meanings are built in, and the first does all that a program can ask of the second.
/// The two may then be imported together under one name.
fn extends(
    wider: Meaning,
    narrower: Meaning,
    variables: &PrimaryMap<VariableId, Variable>,
    sources: &Sources,
) -> bool {
    use Keyword::*;
    match (wider, narrower) {
        (Meaning::Variable(wider), Meaning::Variable(narrower)) => {
            let [wider, narrower] =
                [wider, narrower].map(|it| sources.file(variables[it].span.file));
            wider.built_in && narrower.built_in && wider.name.ends_with(EXTENSIONS_FILE)
        }
        (Meaning::Keyword(wider), Meaning::Keyword(narrower)) => matches!(
            (wider, narrower),
            (R6rsQuasiquote, Quasiquote)
                | (LetSyntax, SplicingLetSyntax)
                | (LetrecSyntax, SplicingLetrecSyntax)
        ),
        _ => false,
    }
}
