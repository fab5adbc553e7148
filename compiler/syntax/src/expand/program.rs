//! Whole programs.

use std::path::Path;

use super::files::FileOrigin;
use super::form::Form;
use super::library::{LibraryName, STANDARD, is_definition};
use super::scope::ModuleKind;
use super::{Expander, Expansion, Fallible};
use crate::core::{Hooks, Program};
use crate::diagnostic::Diagnostic;

/// The most messages that are shown. Errors take precedence over warnings.
const MAX_DIAGNOSTICS: usize = 100;

impl Expander<'_> {
    pub(super) fn program(&mut self, path: &Path) -> Fallible<Hooks> {
        let mut pending = self.read_file(FileOrigin::new(path, false), false, None)?;
        pending.reverse();
        let mut has_imports = false;
        while let Some(&form) = pending.last()
            && let Some(head) = self.forms.head_name(form)
            && (matches!(head, "import" | "cond-expand") || is_definition(&self.forms, form))
        {
            pending.pop();
            self.spend(1, form)?;
            has_imports |= head == "import";
            let outcome = match head {
                "cond-expand" => self.cond_expand(form),
                _ => self.program_declaration(form).map(|()| Vec::new()),
            };
            pending.extend(self.recover(outcome).into_iter().flatten().rev());
        }
        if !has_imports {
            self.modules[self.module].kind = ModuleKind::Open;
            self.import_standard_libraries()?;
        }
        pending.reverse();
        self.module_body(pending);
        if !has_imports {
            self.link_unbound_names()?;
        }
        self.hooks()
    }

    pub(super) fn all_built_ins(&mut self) -> Fallible<Hooks> {
        for name in self.built_in_names("") {
            let outcome = self.built_in_library(&name);
            self.recover(outcome);
        }
        self.top_level.demand_all();
        self.hooks()
    }

    pub(super) fn import_standard_libraries(&mut self) -> Fallible<()> {
        STANDARD.iter().try_for_each(|stem| self.import_implicitly(&LibraryName::from_stem(stem)))
    }

    /// Whether `form`, whose head is unbound, is a declaration that a program may make.
    pub(super) fn is_program_declaration(&self, form: Form) -> bool {
        self.locals.is_top_level()
            && self.modules[self.module].kind != ModuleKind::Immutable
            && (self.forms.head_name(form) == Some("import") || is_definition(&self.forms, form))
    }

    pub(super) fn program_declaration(&mut self, form: Form) -> Fallible<()> {
        match self.forms.head_name(form) {
            Some("import") => self.import(form),
            _ => self.define_inline_library(form),
        }
    }

    fn hooks(&mut self) -> Fallible<Hooks> {
        let check_failed = self.built_in_variable("schemec/errors", "check-failed")?;
        let finish = self.built_in_variable("schemec/system", "finish")?;
        self.top_level.demand(check_failed);
        self.top_level.demand(finish);
        Ok(Hooks { check_failed, finish, call_cc: None })
    }

    pub(super) fn finish(mut self, hooks: Fallible<Hooks>) -> Expansion {
        let mut hooks = self.recover(hooks);
        self.expand_demanded();
        self.specialize_records();
        // Expanding `eval` loads every standard library, so this one may be loaded only now.
        if let Some(hooks) = &mut hooks {
            hooks.call_cc = self.loaded_built_in_variable("schemec/control", "call/cc");
        }
        let unused = self.unused();
        let mut diagnostics = self.diagnostics;
        diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span));
        let left_out = diagnostics.drain(MAX_DIAGNOSTICS.min(diagnostics.len())..).count();
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        if left_out > 0 {
            diagnostics
                .push(Diagnostic::warning(None, format!("{left_out} more messages are left out")));
        }
        let hooks = hooks.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        let program = hooks.map(|hooks| Program {
            exprs: self.exprs,
            variables: self.variables.into_map(),
            data: self.forms.data.into_map(),
            top_level: self.top_level.into_bindings(),
            hooks,
        });
        Expansion { program, diagnostics, unused, files: self.files.paths }
    }
}
