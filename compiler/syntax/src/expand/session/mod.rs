//! The expander as `eval` uses it: one form at a time, in environments that last.

mod collect;

use std::path::Path;
use std::rc::{Rc, Weak};

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::collect::Garbage;
use super::files::FileOrigin;
use super::form::Form;
pub use super::host::{Host, datum_at, index_of};
use super::library::LibraryName;
use super::limits::Budget;
pub use super::linking::UnboundUse;
use super::scope::{Meaning, Module, ModuleId, ModuleKind};
use super::{Expander, Fallible, Loader, Options};
use crate::core::{Binding, Expr, ExprId, ExprKind, Variable, VariableId};
use crate::datum::{Datum, DatumId};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::symbol::Symbol;

pub struct Session<'a> {
    expander: Expander<'a>,
    /// The index of each built-in variable among the values of `(%linked-libraries)`.
    linked: FxHashMap<VariableId, usize>,
    /// The position of data that come from no file.
    nowhere: Span,
    /// The environments and files that were handed out, and that may still be in use.
    environments: Vec<Weak<ModuleId>>,
    files: Vec<Weak<[Form]>>,
    /// The symbols of the built-in libraries, which are never freed.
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

/// An expanded form, after the libraries that it is the first to need.
pub struct ExpandedForm<'s> {
    pub steps: Vec<Binding>,
    pub exprs: &'s PrimaryMap<ExprId, Expr>,
    pub variables: &'s PrimaryMap<VariableId, Variable>,
    /// The uses of names that are unbound now, but that may be defined by the time that they run.
    pub unbound_uses: FxHashMap<ExprId, UnboundUse>,
    session: &'s Session<'s>,
}

impl ExpandedForm<'_> {
    /// The index of `variable` among the values of `(%linked-libraries)`, if it is built in.
    pub fn linked_index(&self, variable: VariableId) -> Option<usize> {
        self.session.linked.get(&variable).copied()
    }

    /// The index of the host's object that a constant is, unless the expander made the constant.
    pub fn host_index(&self, constant: DatumId) -> Option<usize> {
        self.session.expander.host_object(constant).and_then(index_of)
    }

    pub fn datum(&self, constant: DatumId) -> &Datum {
        &self.session.expander.forms[constant]
    }
}

/// Why a file gave no forms.
pub enum FileError {
    Unreadable(String),
    Malformed(String),
}

impl<'a> Session<'a> {
    /// `loader` must have just the built-in files of `(%linked-libraries)`.
    pub fn new(
        options: &'a Options,
        loader: &'a dyn Loader,
        sources: &'a mut Sources,
    ) -> Result<Self, String> {
        let nowhere =
            Span { file: sources.add("eval".into(), String::new(), false), start: 0, end: 0 };
        let mut expander = Expander::new(options, loader, sources);
        let libraries = expander.public_libraries();
        let linked = expander.linked_variables(&libraries).map_err(|error| error.message)?;
        expander.make_permanent();
        Ok(Self {
            expander,
            linked: linked.into_iter().zip(0..).collect(),
            nowhere,
            environments: Vec::new(),
            files: Vec::new(),
            permanent_symbols: Symbol::all(),
            pace: collect::Pace::default(),
        })
    }

    /// An environment that takes definitions, with the names of a library such as `scheme/r5rs`,
    /// or else of all the standard ones.
    pub fn open_environment(&mut self, library: Option<&str>) -> Result<Environment, String> {
        self.start(None);
        self.new_environment(ModuleKind::Interactive, |expander| match library {
            Some(library) => expander.import_implicitly(&LibraryName::from_stem(library)),
            None => expander.import_standard_libraries(),
        })
    }

    /// Leaves `environment` with its syntax alone.
    pub fn remove_variables(&mut self, environment: &Environment) {
        let imports = &mut self.expander.modules[*environment.0].imports;
        imports.retain(|_, import| !matches!(import.meaning, Meaning::Variable(_)));
    }

    /// The immutable environment of an `import` declaration.
    pub fn environment(
        &mut self,
        host: Rc<dyn Host>,
        declaration: DatumId,
    ) -> Result<Environment, String> {
        self.start(Some(host));
        self.new_environment(ModuleKind::Immutable, |expander| expander.import(declaration))
    }

    fn new_environment(
        &mut self,
        kind: ModuleKind,
        import: impl FnOnce(&mut Expander<'a>) -> Fallible<()>,
    ) -> Result<Environment, String> {
        self.expander.module = self.expander.modules.push(Module { kind, ..Module::default() });
        let outcome = import(&mut self.expander);
        self.expander.recover(outcome);
        self.conclude()?;
        let module = Rc::new(self.expander.module);
        self.environments.push(Rc::downgrade(&module));
        Ok(Environment(module))
    }

    pub fn read_file(&mut self, path: &Path) -> Result<LoadedFile, FileError> {
        self.start(None);
        let forms = self.expander.read_file(FileOrigin::new(path, false), false, None);
        let has_position = forms.as_ref().is_err_and(|error| error.span.is_some());
        let forms: Rc<[Form]> = Rc::from(self.expander.recover(forms).unwrap_or_default());
        let kind = if has_position { FileError::Malformed } else { FileError::Unreadable };
        self.conclude().map_err(kind)?;
        self.files.push(Rc::downgrade(&forms));
        Ok(LoadedFile { forms, bytes: self.expander.files.bytes_read })
    }

    /// `form` is a datum of `host`, or a form of a [`LoadedFile`].
    pub fn expand(
        &mut self,
        host: Rc<dyn Host>,
        form: DatumId,
        environment: &Environment,
    ) -> Result<(), String> {
        self.start(Some(host));
        self.expander.module = *environment.0;
        self.expander.module_body(vec![form]);
        self.conclude()
    }

    /// Takes the code of the last form or environment.
    pub fn take_expanded(&mut self) -> ExpandedForm<'_> {
        let expander = &mut self.expander;
        // The held objects are stored first, since any other step may fail.
        let mut steps = Vec::new();
        for (holder, object) in expander.held.unstored.clone() {
            let value = expander.emit(ExprKind::Constant(object), self.nowhere);
            steps.push(Binding { variable: Some(holder), value });
        }
        steps.extend(expander.top_level.take_user_steps());
        let unbound_uses = expander.unbound_uses.drain(..).map(|it| (it.expr, it)).collect();
        self.pace.definitions += steps.iter().filter(|step| step.variable.is_some()).count();
        let Expander { exprs, variables, .. } = &self.expander;
        ExpandedForm { steps, exprs, variables, unbound_uses, session: self }
    }

    /// The variable that a use of `name` means now, if `name` was unbound when the use was expanded.
    pub fn defined_since(&self, environment: &Environment, name: &str) -> Option<VariableId> {
        self.expander.modules[*environment.0].stand_ins.get(&Symbol::existing(name)?).copied()
    }

    /// Forgets the last form.
    fn start(&mut self, host: Option<Rc<dyn Host>>) {
        let expander = &mut self.expander;
        expander.forms.host = host.map(|host| (host, self.nowhere));
        expander.held.unstored = FxHashMap::default();
        expander.exprs.clear();
        expander.unbound_uses.clear();
        expander.files.paths.clear();
        expander.files.bytes_read = 0;
        expander.budget = Budget::default();
    }

    /// Keeps what an expansion defined, or if it failed, takes that back.
    fn conclude(&mut self) -> Result<(), String> {
        let Expander { budget, files, .. } = &self.expander;
        self.pace.steps += 1 + budget.steps_taken() + files.bytes_read + self.expander.converted();

        let expander = &mut self.expander;
        let module = &mut expander.modules[expander.module];
        module.forget_last_form();
        expander.reported.clear();
        expander.unbound.clear();
        expander.usage = Default::default();
        let Some(error) = std::mem::take(&mut expander.diagnostics).into_iter().next() else {
            module.keep_changes();
            expander.libraries.keep_changes();
            return Ok(());
        };
        module.undo_changes();
        expander.libraries.undo_changes();
        expander.top_level.take_user_steps();
        Err(self.describe(&error))
    }

    fn describe(&self, error: &Diagnostic) -> String {
        let mut parts = vec![match error.span {
            Some(span) if span != self.nowhere => error.summary(self.expander.sources),
            _ => error.message.clone(),
        }];
        parts.extend(error.notes.iter().cloned());
        parts.join("; ")
    }
}
