//! Which of the user's code runs while expanding, and which goes into the executable.
//!
//! Phases are implicit. A library runs in the evaluator when a transformer first refers to one of its
//! variables. A module that is still being expanded cannot run, so a transformer that refers to one
//! of its variables gets just that definition, and those that it refers to.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

use super::Expander;
use super::body::{ScannedForm, Target};
use super::form::Form;
use super::scope::{LibraryBody, Meaning, ModuleId, Scope};
use crate::core::{Binding, ExprId, VariableId, mentioned_variables};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What gives each of the user's top-level variables its value.
#[derive(Default)]
pub(super) struct Definers {
    by_variable: FxHashMap<VariableId, Definer>,
    count: usize,
    /// The first top-level form after its definition that changes each variable.
    changes: FxHashMap<VariableId, Span>,
    /// The variables whose definitions ran ahead of their module, since it was last finished.
    run_early: Vec<VariableId>,
    /// The libraries that the program's own transformers use. Any other that it imports, it runs.
    serving_program: EntitySet<ModuleId>,
}

#[derive(Clone, Copy)]
enum Definer {
    Library(ModuleId),
    /// A definition that the evaluator has not run, and its place in the order of definitions.
    Pending(usize, Scope, ScannedForm),
    /// The variable stands in for this imported one.
    Import(VariableId),
}

impl Definers {
    pub fn note_stand_in(&mut self, stand_in: VariableId, original: VariableId) {
        self.by_variable.insert(stand_in, Definer::Import(original));
    }

    pub fn is_stand_in(&self, variable: VariableId) -> bool {
        matches!(self.by_variable.get(&variable), Some(Definer::Import(_)))
    }

    pub fn clear(&mut self) {
        *self = Self { count: self.count, ..Self::default() };
    }

    fn library(&self, variable: VariableId) -> Option<ModuleId> {
        match self.by_variable.get(&variable)? {
            &Definer::Library(module) => Some(module),
            _ => None,
        }
    }
}

impl Expander<'_> {
    pub(super) fn note_scanned(&mut self, scope: Scope, step: ScannedForm) {
        let changed = match step.target {
            Target::Define(_) => None,
            Target::Redefine(variable) => Some(variable),
            Target::Effect => self.variable_changed_by(step.form),
        };
        if let Some(variable) = changed {
            self.definers.changes.entry(variable).or_insert(self.forms.span(step.form));
        }
        if let Target::Define(variable) | Target::Redefine(variable) = step.target {
            self.definers.count += 1;
            let definer = Definer::Pending(self.definers.count, scope, step);
            self.definers.by_variable.insert(variable, definer);
        }
    }

    /// The first operand of a form such as `set!` or `vector-set!`, if that is a variable.
    fn variable_changed_by(&self, form: Form) -> Option<VariableId> {
        self.forms.head_name(form).filter(|name| name.ends_with('!'))?;
        match self.meaning(self.forms.pair(self.forms.pair(form)?.1)?.0)? {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// Warns of the changes that the module's transformers may have been expected to see.
    pub(super) fn warn_of_unseen_changes(&mut self) {
        for variable in std::mem::take(&mut self.definers.run_early) {
            if let Some(&span) = self.definers.changes.get(&variable) {
                let name = self.variables[variable].name;
                let message =
                    format!("a macro uses `{name}`, and does not see this change in its turn");
                let note = "while macros run, a variable of their own file has the value of just one definition";
                self.report(Diagnostic::warning(span, message).with_note(note));
            }
        }
    }

    /// Makes `steps` the body of the current module, which is a library of the user's.
    pub(super) fn finish_library(&mut self, steps: Vec<Binding>) {
        let Definers { by_variable, count, .. } = &mut self.definers;
        let variables = steps.iter().filter_map(|step| step.variable);
        by_variable.extend(variables.map(|variable| (variable, Definer::Library(self.module))));
        *count += 1;
        let body = LibraryBody { steps, rank: *count, has_run: false, serves_macros: false };
        self.modules[self.module].body = Some(body);
    }

    pub(super) fn note_use_by_macro(&mut self, transformer: ExprId, owner: ModuleId) {
        for variable in mentioned_variables(&self.exprs, [transformer]) {
            let original = match self.definers.by_variable.get(&variable) {
                Some(&Definer::Import(original)) => original,
                _ => variable,
            };
            self.definers
                .library(original)
                .into_iter()
                .for_each(|it| self.note_serves_macros(it, owner));
        }
    }

    pub(super) fn note_serves_macros(&mut self, library: ModuleId, importer: ModuleId) {
        if importer == ModuleId::PROGRAM {
            self.definers.serving_program.insert(library);
        }
        self.modules[library].body.iter_mut().for_each(|body| body.serves_macros = true);
    }

    /// The steps that must run before `transformer` can. They count as run from now on.
    pub(super) fn prerequisites(&mut self, transformer: ExprId, owner: ModuleId) -> Vec<Binding> {
        let (mut seen, mut definitions, mut libraries) = (EntitySet::new(), Vec::new(), Vec::new());
        let mut pending = mentioned_variables(&self.exprs, [transformer]);
        while let Some(variable) = pending.pop() {
            let definer =
                self.definers.by_variable.get(&variable).filter(|_| seen.insert(variable));
            let (rank, value) = match definer.copied() {
                None => continue,
                Some(Definer::Library(library)) => {
                    libraries.push(library);
                    continue;
                }
                Some(Definer::Import(original)) => {
                    let span = self.variables[variable].span;
                    (0, self.in_next_phase(|this| this.reference(original, span)))
                }
                Some(Definer::Pending(rank, scope, step)) => {
                    (rank, self.early_copy(variable, scope, step))
                }
            };
            self.note_use_by_macro(value, owner);
            pending.extend(mentioned_variables(&self.exprs, [value]));
            definitions.push((rank, variable, value));
        }
        let mut steps = self.unrun_steps(libraries, false);
        definitions.sort_unstable();
        // Expanding one definition may have run another, for a macro that it uses.
        definitions.retain(|(_, variable, _)| self.definers.by_variable.remove(variable).is_some());
        self.definers.run_early.extend(definitions.iter().map(|&(_, variable, _)| variable));
        steps.extend(
            definitions.into_iter().map(|(_, it, value)| Binding { variable: Some(it), value }),
        );
        steps
    }

    /// The value of a definition, expanded ahead of its turn. Its errors are left for its turn.
    fn early_copy(&mut self, variable: VariableId, scope: Scope, step: ScannedForm) -> ExprId {
        let step = ScannedForm { target: Target::Define(variable), ..step };
        self.in_scope(scope, |this| {
            this.muted(|this| this.in_next_phase(|this| this.step(step).value))
        })
    }

    /// The steps of `libraries`, and of those that they need, which the evaluator has yet to run.
    pub(super) fn unrun_steps(
        &mut self,
        libraries: Vec<ModuleId>,
        with_imports: bool,
    ) -> Vec<Binding> {
        let needed = self.needed_libraries(libraries, |body| !body.has_run, |_| with_imports, true);
        let mut steps = Vec::new();
        for library in needed {
            let body = self.modules[library].body.as_mut().expect("a library has a body");
            body.has_run = true;
            steps.extend(&body.steps);
        }
        steps
    }

    /// The libraries that the program imports, and those that they do, whether or not they run.
    pub(super) fn imported_libraries(&self, roots: Vec<ModuleId>) -> Vec<ModuleId> {
        self.needed_libraries(roots, |_| true, |_| true, false)
    }

    /// The steps of the libraries that run in the executable, whose other code is `code`, and
    /// whether that leaves any library out.
    pub(super) fn library_steps(&self, code: &[Binding]) -> (Vec<Binding>, bool) {
        let imports = |body: &LibraryBody| !body.serves_macros;
        let mut roots = self.modules[self.module].libraries.clone();
        roots.retain(|&library| !self.definers.serving_program.contains(library));
        roots.extend(&self.links.libraries);
        let mut needed = self.needed_libraries(roots, |_| true, imports, false);
        let loaded = self.modules.values().filter(|module| module.body.is_some()).count();
        if needed.len() < loaded {
            needed.extend(self.libraries_mentioned(code));
            needed = self.needed_libraries(needed, |_| true, imports, true);
        }
        let bodies = needed.iter().filter_map(|&library| self.modules[library].body.as_ref());
        (bodies.flat_map(|body| body.steps.iter().copied()).collect(), needed.len() < loaded)
    }

    fn libraries_mentioned(&self, steps: &[Binding]) -> impl Iterator<Item = ModuleId> {
        let variables = mentioned_variables(&self.exprs, steps.iter().map(|step| step.value));
        variables.into_iter().filter_map(|variable| self.definers.library(variable))
    }

    /// Those of `pending` and of what they lead to that are `wanted`, in the order to run them. A
    /// library leads to each import that `follows_import`, and perhaps to each that it mentions.
    fn needed_libraries(
        &self,
        mut pending: Vec<ModuleId>,
        wanted: impl Fn(&LibraryBody) -> bool,
        follows_import: impl Fn(&LibraryBody) -> bool,
        follows_mentions: bool,
    ) -> Vec<ModuleId> {
        let body = |library: ModuleId| self.modules[library].body.as_ref();
        let (mut seen, mut needed) = (EntitySet::new(), Vec::new());
        while let Some(library) = pending.pop() {
            let Some(own) = body(library).filter(|it| wanted(it) && seen.insert(library)) else {
                continue;
            };
            needed.push((own.rank, library));
            let imports = self.modules[library].libraries.iter();
            pending.extend(imports.filter(|&&it| body(it).is_some_and(&follows_import)));
            if follows_mentions {
                pending.extend(self.libraries_mentioned(&own.steps));
            }
        }
        needed.sort_unstable_by_key(|&(rank, _)| rank);
        needed.into_iter().map(|(_, library)| library).collect()
    }
}
