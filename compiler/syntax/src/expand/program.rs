//! Whole programs.

use std::mem::take;
use std::path::Path;

use super::files::{FileOrigin, Store};
use super::form::Form;
use super::library::{LibraryName, STANDARD, is_definition};
use super::scope::ModuleKind;
use super::{Expander, Expansion, Fallible};
use crate::core::{Binding, Hooks, Program, mentioned_variables};
use crate::diagnostic::Diagnostic;

/// The most messages that are shown. Errors take precedence over warnings.
const MAX_DIAGNOSTICS: usize = 100;

const HOST_LIBRARY: &str = "schemec/host";

impl Expander<'_> {
    /// Expands the program at `path`. The expander is of no more use afterwards.
    pub fn expand_program(&mut self, path: &Path) -> Expansion {
        (self.session.is_compiling, self.session.depth) = (true, 1);
        let outcome = self.program(path);
        self.finish(outcome)
    }

    fn program(&mut self, path: &Path) -> Fallible<Hooks> {
        let mut pending = self.read_file(FileOrigin::new(path, Store::Disk), false, None)?;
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
            pending
                .first()
                .into_iter()
                .for_each(|&it| self.survey_loadable_files(self.forms.span(it).file));
            self.open_script()?;
            self.import_implicitly(&LibraryName::from_stem("schemec/script/extended"))?;
        }
        pending.reverse();
        self.module_body(pending);
        if !has_imports {
            self.link_unbound_names()?;
        }
        self.hooks()
    }

    pub(super) fn host_program(&mut self) -> Fallible<Hooks> {
        (self.session.is_compiling, self.links.has_everything) = (true, true);
        let main = self.built_in_variable(HOST_LIBRARY, "main")?;
        let value =
            self.call_built_in(HOST_LIBRARY, "main", Vec::new(), self.variables[main].span)?;
        self.top_level.user.push(Binding { variable: None, value });
        self.hooks()
    }

    pub(super) fn all_built_ins(&mut self) -> Fallible<Hooks> {
        self.session.is_compiling = true;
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
        self.is_top_level()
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

    pub(super) fn finish(&mut self, hooks: Fallible<Hooks>) -> Expansion {
        let mut hooks = self.recover(hooks);
        self.expand_demanded();
        let (libraries, leaves_some_out) = self.library_steps(&self.top_level.user);
        self.top_level.user.splice(..0, libraries);
        self.specialize_records();
        // Expanding `eval` loads every standard library, so this one may be loaded only now.
        if let Some(hooks) = &mut hooks {
            hooks.call_cc = self.loaded_built_in_variable("schemec/control", "call/cc");
        }
        let unused = self.unused();
        let mut diagnostics = take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span));
        let left_out = diagnostics.drain(MAX_DIAGNOSTICS.min(diagnostics.len())..).count();
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        if left_out > 0 {
            diagnostics
                .push(Diagnostic::warning(None, format!("{left_out} more messages are left out")));
        }
        let hooks = hooks.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        let program = hooks.map(|hooks| Program {
            top_level: self.all_steps(hooks, leaves_some_out),
            exprs: take(&mut self.exprs),
            variables: take(&mut self.variables).into_map(),
            data: take(&mut self.forms.data).into_map(),
            hooks,
        });
        Expansion {
            program,
            diagnostics,
            unused,
            files: take(&mut self.files.paths),
            hidden_built_ins: take(&mut self.libraries.hidden_built_ins),
            needs_evaluator: self.needs_evaluator,
        }
    }

    /// The steps of the built-in libraries, of the user's that run, and of the program.
    fn all_steps(&mut self, hooks: Hooks, leaves_some_out: bool) -> Vec<Binding> {
        let (mut built_in, users) =
            (self.top_level.take_built_in_steps(), take(&mut self.top_level.user));
        if leaves_some_out || self.evaluator.is_some() {
            let kept = self.top_level.leading.iter().chain(&users).map(|step| step.value);
            let mut roots = mentioned_variables(&self.exprs, kept);
            roots.extend([hooks.check_failed, hooks.finish]);
            self.prune(&mut built_in, roots);
        }
        [take(&mut self.top_level.leading), built_in, users].concat()
    }
}
