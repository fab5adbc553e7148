//! The expander as `eval` uses it: one form at a time, in environments that last.
//!
//! A transformer may call `eval`, so one expansion can start while another waits for it.

mod code;
mod collect;

use std::mem::{replace, take};
use std::path::Path;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashSet;

pub use self::code::Code;
pub use self::collect::Garbage;
pub use super::Expander as Session;
use super::files::{FileOrigin, Store};
use super::form::Form;
pub use super::host::{Host, datum_at, index_of};
use super::library::LibraryName;
use super::limits::Budget;
pub use super::limits::FULL_STACK_BYTES;
pub use super::linking::{Link, Manifest};
pub use super::macros::{Anchor, Evaluator, Failure, MacroUse, Name};
use super::scope::{Meaning, Module, ModuleId, ModuleKind};
pub use super::script::UnboundUse;
use super::{Fallible, Loader, Options, script};
use crate::core::{Binding, ExprKind, VariableId};
use crate::datum::DatumId;
use crate::diagnostic::Diagnostic;
use crate::print;
use crate::source::{Sources, Span};
use crate::symbol::Symbol;

#[derive(Default)]
pub(super) struct SessionState {
    /// Whether the outermost expansion is of a whole program.
    pub is_compiling: bool,
    /// The number of expansions that are under way.
    pub depth: usize,
    /// The position of data that come from no file.
    nowhere: Option<Span>,
    /// The environments and files that were handed out, and that may still be in use.
    environments: Vec<Weak<ModuleId>>,
    files: Vec<Weak<[Form]>>,
    /// The symbols of the linked libraries, which are never freed.
    permanent_symbols: FxHashSet<Symbol>,
    pace: collect::Pace,
}

/// An environment of `eval`. The session keeps what it binds until this is dropped.
pub struct Environment(Rc<ModuleId>);

/// The forms of a file, which the session keeps until this is dropped.
pub struct LoadedFile {
    forms: Rc<[Form]>,
    bytes: usize,
}

impl LoadedFile {
    pub fn forms(&self) -> &[DatumId] {
        &self.forms
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl<'a> Session<'a> {
    /// `loader` must have the built-in files of `manifest`, and the session will run on a stack of
    /// `stack_bytes`.
    pub fn start(
        options: &'a Options,
        loader: &'a dyn Loader,
        sources: &'a mut Sources,
        manifest: &'static Manifest<'static>,
        evaluator: &'a dyn Evaluator,
        stack_bytes: usize,
    ) -> Self {
        let mut session = Self::new(options, loader, sources);
        session.evaluator = Some(evaluator);
        session.links.manifest = Some(manifest);
        session.budget = Budget::new(stack_bytes);
        session
    }

    pub fn sources(&self) -> &Sources {
        self.sources
    }

    /// An environment that takes definitions: the interaction environment, or one with the names of
    /// a library such as `scheme/r5rs`.
    pub fn open_environment(
        &mut self,
        host: Rc<dyn Host>,
        library: Option<&str>,
    ) -> Result<Environment, Diagnostic> {
        let nowhere = self.nowhere();
        let import = |this: &mut Self| match library {
            Some(library) => this.import_implicitly(&LibraryName::from_stem(library)),
            None => this.open_interaction(nowhere),
        };
        self.new_environment(host, ModuleKind::Interactive, import, |_| ()).map(|(made, ())| made)
    }

    /// Leaves `environment` with its syntax alone.
    pub fn remove_variables(&mut self, environment: &Environment) {
        let imports = &mut self.modules[*environment.0].imports;
        imports.retain(|_, import| !matches!(import.meaning, Meaning::Variable(_)));
    }

    /// The immutable environment of an `import` declaration, and the code of its new libraries.
    pub fn environment<T>(
        &mut self,
        host: Rc<dyn Host>,
        declaration: DatumId,
        translate: impl FnOnce(&Code) -> T,
    ) -> Result<(Environment, T), Diagnostic> {
        self.new_environment(
            host,
            ModuleKind::Immutable,
            |this| this.import(declaration),
            translate,
        )
    }

    fn new_environment<T>(
        &mut self,
        host: Rc<dyn Host>,
        kind: ModuleKind,
        import: impl FnOnce(&mut Self) -> Fallible<()>,
        translate: impl FnOnce(&Code) -> T,
    ) -> Result<(Environment, T), Diagnostic> {
        let module = Rc::new(self.modules.push(Module { kind, ..Module::default() }));
        self.session.environments.push(Rc::downgrade(&module));
        let code = self.expansion(host, *module, import, translate)?;
        Ok((Environment(module), code))
    }

    /// The forms of the file at `path`, or of `text` under that name. An error has a position only if
    /// the file could be read.
    pub fn read_source(
        &mut self,
        path: &Path,
        text: Option<&str>,
    ) -> Result<LoadedFile, Diagnostic> {
        let (origin, diagnostics) =
            (FileOrigin::new(path, Store::Disk), take(&mut self.diagnostics));
        let bytes_before = self.files.bytes_read;
        let forms = match text {
            Some(text) => self.read_forms(origin, text.as_bytes(), false),
            None => self.read_file(origin, false, None),
        };
        let earlier_errors = replace(&mut self.diagnostics, diagnostics);
        earlier_errors.iter().for_each(|error| _ = self.reported.remove(error));
        let bytes = self.files.bytes_read - bytes_before;
        self.session.pace.steps += 1 + bytes;
        let forms: Rc<[Form]> = earlier_errors.into_iter().next().map_or(forms, Err)?.into();
        // A name that the file defines must not be taken for one that scripts see, even before then.
        let defined = forms.iter().filter_map(|&form| self.forms.name_changed_by(form));
        let offered = Vec::from_iter(defined).into_iter().filter(|&name| self.is_offered(name));
        let offered: Vec<_> = offered.collect();
        self.script.withheld.extend(offered);
        self.session.files.push(Rc::downgrade(&forms));
        Ok(LoadedFile { forms, bytes })
    }

    /// Expands `form`, which is a datum of `host` or a form of a [`LoadedFile`].
    pub fn expand<T>(
        &mut self,
        host: Rc<dyn Host>,
        form: DatumId,
        environment: &Environment,
        translate: impl FnOnce(&Code) -> T,
    ) -> Result<T, Diagnostic> {
        let expand = |this: &mut Self| {
            this.module_body(vec![form]);
            Ok(())
        };
        self.expansion(host, *environment.0, expand, translate)
    }

    /// Code whose value is `form`, with the user's macros at its head expanded.
    pub fn expand_head<T>(
        &mut self,
        host: Rc<dyn Host>,
        form: DatumId,
        environment: &Environment,
        translate: impl FnOnce(&Code) -> T,
    ) -> Result<T, Diagnostic> {
        let expand = |this: &mut Self| {
            let expansion = this.expand_users_macros(form)?;
            let value = this.emit(ExprKind::Constant(expansion), this.forms.span(form));
            this.top_level.user.push(Binding { variable: None, value });
            Ok(())
        };
        self.expansion(host, *environment.0, expand, translate)
    }

    /// Runs `examine` with `host` as the source of the objects that forms stand for.
    pub fn with_host<T>(&mut self, host: Rc<dyn Host>, examine: impl FnOnce(&mut Self) -> T) -> T {
        if self.forms.host.is_none() && self.session.is_compiling && self.held.holders.is_empty() {
            return examine(self);
        }
        let nowhere = self.nowhere();
        let outer = self.forms.host.replace((host, nowhere));
        let result = examine(self);
        self.forms.host = outer;
        result
    }

    /// The variable that a use of `name` means now, if `name` was unbound when the use was expanded.
    pub fn defined_since(&self, environment: &Environment, name: &str) -> Option<VariableId> {
        let (module, name) = (&self.modules[*environment.0], Symbol::existing(name)?);
        module.stand_ins.get(&name).copied().or_else(|| module.imported_variable(name))
    }

    /// The text of `form` with all its macros expanded. This leaves `environment` as it was.
    pub fn show_expansion(
        &mut self,
        host: Rc<dyn Host>,
        form: DatumId,
        environment: &Environment,
    ) -> Result<String, Diagnostic> {
        let mut text = None;
        let expand = |this: &mut Self| {
            let errors = this.error_count;
            this.module_body(vec![form]);
            text = (this.error_count == errors).then(|| this.shown_steps());
            Err(Diagnostic::error(None, "the form was only shown"))
        };
        let outcome = self.expansion(host, *environment.0, expand, |_| String::new());
        text.map_or(outcome, Ok)
    }

    fn shown_steps(&self) -> String {
        let is_stand_in =
            |step: &&Binding| step.variable.is_some_and(|it| self.definers.is_stand_in(it));
        let steps: Vec<_> =
            self.top_level.user.iter().filter(|it| !is_stand_in(it)).copied().collect();
        print::steps(&steps, &self.exprs, &self.variables, &self.forms)
    }

    /// The names that a form can use in `environment`.
    pub fn names(&self, environment: &Environment) -> Vec<Symbol> {
        let visible = self.visible_names(*environment.0).into_iter().map(|(name, _)| name);
        visible.chain(script::OFFERED.iter().flat_map(|stem| self.exported_names(stem))).collect()
    }

    /// The message and notes of `error`, on one line.
    pub fn describe(&self, error: &Diagnostic) -> String {
        let mut parts = vec![match error.span {
            Some(span) if self.is_somewhere(span) => error.summary(self.sources),
            _ => error.message.clone(),
        }];
        parts.extend(error.notes.iter().cloned());
        parts.join("; ")
    }

    /// Whether `span` is a place in a file.
    pub fn is_somewhere(&self, span: Span) -> bool {
        self.session.nowhere.is_none_or(|nowhere| nowhere.file != span.file)
    }

    fn nowhere(&mut self) -> Span {
        *self.session.nowhere.get_or_insert_with(|| {
            self.links.has_grown = true;
            Span { file: self.sources.add("eval".into(), String::new(), false), start: 0, end: 0 }
        })
    }

    /// Runs `expand` at the top level of `module`. If it finds no error, this keeps what it defined,
    /// and translates its code, after that of the libraries that it is the first to need. If not,
    /// this takes all back.
    fn expansion<T>(
        &mut self,
        host: Rc<dyn Host>,
        module: ModuleId,
        expand: impl FnOnce(&mut Self) -> Fallible<()>,
        translate: impl FnOnce(&Code) -> T,
    ) -> Result<T, Diagnostic> {
        let (nowhere, budget) = (self.nowhere(), self.budget.renewed());
        let outer_host = self.forms.host.replace((host, nowhere));
        let outer_budget = replace(&mut self.budget, budget);
        let outer_reports =
            (take(&mut self.diagnostics), take(&mut self.reported), take(&mut self.unbound));
        let outer_state = (take(&mut self.is_muted), self.error_count, take(&mut self.usage));
        let (outer_steps, changes) =
            (take(&mut self.top_level.user), self.libraries.change_count());
        let bytes_before = self.files.bytes_read;

        self.session.depth += 1;
        self.in_module(module, |this| {
            let outcome = expand(this);
            this.recover(outcome);
        });
        self.session.depth -= 1;

        let own_steps = replace(&mut self.top_level.user, outer_steps);
        let libraries = take(&mut self.modules[module].libraries);
        self.modules[module].forget_last_form();
        let outcome = match take(&mut self.diagnostics).into_iter().find(Diagnostic::is_error) {
            Some(error) => {
                self.modules[module].undo_changes();
                self.libraries.undo_changes(changes);
                self.held.unstored.clear();
                Err(error)
            }
            None => {
                self.modules[module].keep_changes();
                self.libraries.keep_changes(changes);
                let steps = [self.unrun_steps(libraries, true), own_steps].concat();
                Ok(self.translate(steps, translate))
            }
        };
        self.session.pace.steps +=
            1 + self.budget.steps_taken() + self.converted() + self.files.bytes_read - bytes_before;
        (self.forms.host, self.budget) = (outer_host, outer_budget);
        (self.diagnostics, self.reported, self.unbound) = outer_reports;
        (self.is_muted, self.error_count, self.usage) = outer_state;
        if self.session.depth == 0 {
            self.forget_last_form();
        }
        outcome
    }

    fn forget_last_form(&mut self) {
        self.exprs.clear();
        self.unbound_uses.clear();
        self.files.paths.clear();
        self.held.lasting = FxHashSet::default();
        self.definers.clear();
        self.macros.forget_last_form();
        self.top_level = Default::default();
        self.libraries.hidden_built_ins.clear();
        if take(&mut self.links.has_grown) {
            self.make_permanent();
        }
    }
}
