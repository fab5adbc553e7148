//! The hygienic expander: a program and its libraries to core forms.
//!
//! `identifier.rs` says how hygiene is kept, and `instantiation.rs` what runs while expanding.
//!
//! A definition in a built-in library is expanded only once something refers to it, so a program
//! pays for little more than reading the libraries that it imports.

mod body;
mod expression;
mod features;
mod files;
mod form;
mod host;
mod identifier;
mod instantiation;
mod keyword;
mod lambda;
mod library;
mod limits;
mod linking;
mod loads;
mod macros;
mod other_systems;
mod program;
mod quasiquote;
mod record;
mod scope;
mod script;
pub mod session;
mod top_level;
mod unbound;
mod unused;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use self::form::{Form, Forms};
pub use self::loads::Loads;
use self::scope::{Meaning, Module, ModuleId, Ribs};
use crate::arena::Arena;
use crate::core::{Expr, ExprId, ExprKind, Program, Variable, VariableId};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::symbol::Symbol;

/// The expander's only way to the outside.
pub trait Loader {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The path, such as `scheme/base.sld`, and the text of each file that comes with the compiler.
    fn built_ins(&self) -> &[(&str, &str)];
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Options {
    /// The folders that hold libraries, in the order to try them.
    #[serde(with = "crate::wire::paths")]
    pub search_path: Vec<PathBuf>,
    /// What `cond-expand` accepts besides the features of every target.
    pub features: Vec<String>,
    /// The folder that relative paths start from, so that `eval` can find libraries from elsewhere.
    pub working_folder: OsString,
    /// Whether a built-in library wins over a copy on the search path.
    pub prefers_built_ins: bool,
    /// The names, as `write` shows them, of the libraries that the search path is taken to lack.
    pub ignored_libraries: Vec<String>,
    pub loads: Loads,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Expansion {
    /// The program, unless some diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
    /// A warning for each of the user's definitions and imports that nothing uses.
    pub unused: Vec<Diagnostic>,
    /// The files that were read, other than built-in ones.
    #[serde(with = "crate::wire::paths")]
    pub files: Vec<PathBuf>,
    /// A warning for each library of the user's that takes the place of a built-in one.
    pub hidden_built_ins: Vec<Diagnostic>,
    /// Whether the expansion stopped at a procedural macro, having nothing to run it with.
    pub needs_evaluator: bool,
}

/// Expands the program at `path`. It recurses over nesting, so it needs a large stack.
pub fn expand_program(
    path: &Path,
    options: &Options,
    loader: &dyn Loader,
    sources: &mut Sources,
) -> Expansion {
    Expander::new(options, loader, sources).expand_program(path)
}

/// Expands the host: the program that has every built-in library, and runs macros and the REPL.
pub fn expand_host(options: &Options, loader: &dyn Loader, sources: &mut Sources) -> Expansion {
    let mut expander = Expander::new(options, loader, sources);
    let outcome = expander.host_program();
    expander.finish(outcome)
}

/// Expands every definition of every built-in library, to find the faults in them.
pub fn expand_built_ins(loader: &dyn Loader, sources: &mut Sources) -> Expansion {
    let options = Options::default();
    let mut expander = Expander::new(&options, loader, sources);
    let outcome = expander.all_built_ins();
    expander.finish(outcome)
}

/// An error goes up to the nearest expression or declaration, which reports it and carries on.
type Fallible<T> = Result<T, Diagnostic>;

/// The state of an expansion. Its public methods are for the runtime, which calls it a session.
pub struct Expander<'a> {
    options: &'a Options,
    loader: &'a dyn Loader,
    sources: &'a mut Sources,
    evaluator: Option<&'a dyn macros::Evaluator>,
    needs_evaluator: bool,
    session: session::SessionState,
    files: files::Files,
    libraries: library::Libraries,

    forms: Forms,
    held: host::HeldObjects,
    macros: macros::Macros,
    modules: Arena<ModuleId, Module>,
    /// The module whose code is being expanded.
    module: ModuleId,
    ribs: Ribs,
    /// The number of transformers around that code.
    phase: u32,
    script: script::Script,

    exprs: PrimaryMap<ExprId, Expr>,
    variables: Arena<VariableId, Variable>,
    /// The variables whose names do not appear in the source of their users.
    made_up: EntitySet<VariableId>,
    top_level: top_level::TopLevel,
    /// How many uids have been made up for nongenerative record types.
    record_uids: usize,
    definers: instantiation::Definers,
    links: linking::Links,

    budget: limits::Budget,
    diagnostics: Vec<Diagnostic>,
    /// The number of errors that were found, with those that were reported before.
    error_count: usize,
    /// Whether diagnostics are dropped, because the code at hand will be expanded again.
    is_muted: bool,
    /// The diagnostics as a set, since a macro may copy one mistake to many places.
    reported: FxHashSet<Diagnostic>,
    /// The unbound names that were reported, and whether each seems meant as a keyword.
    unbound: FxHashMap<(ModuleId, Symbol), bool>,
    unbound_uses: FxHashMap<ExprId, script::UnboundUse>,
    usage: unused::Usage,
}

impl<'a> Expander<'a> {
    fn new(options: &'a Options, loader: &'a dyn Loader, sources: &'a mut Sources) -> Self {
        let mut modules = Arena::default();
        let module = modules.push(Module::default());
        Self {
            options,
            loader,
            sources,
            evaluator: None,
            needs_evaluator: false,
            session: session::SessionState::default(),
            files: files::Files::default(),
            libraries: library::Libraries::default(),
            forms: Forms::default(),
            held: host::HeldObjects::default(),
            macros: macros::Macros::default(),
            modules,
            module,
            ribs: Ribs::default(),
            phase: 0,
            script: script::Script::default(),
            exprs: PrimaryMap::new(),
            variables: Arena::default(),
            made_up: EntitySet::new(),
            top_level: top_level::TopLevel::default(),
            record_uids: 0,
            definers: instantiation::Definers::default(),
            links: linking::Links::default(),
            budget: limits::Budget::new(limits::FULL_STACK_BYTES),
            diagnostics: Vec::new(),
            error_count: 0,
            is_muted: false,
            reported: FxHashSet::default(),
            unbound: FxHashMap::default(),
            unbound_uses: FxHashMap::default(),
            usage: unused::Usage::default(),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.is_muted {
            return;
        }
        self.error_count += usize::from(diagnostic.is_error());
        if !self.budget.is_exhausted() && self.reported.insert(diagnostic.clone()) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn muted<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let (was_muted, unchecked) = (self.is_muted, self.macros.unchecked.len());
        self.is_muted = true;
        let result = expand(self);
        self.is_muted = was_muted;
        self.macros.unchecked.truncate(unchecked);
        result
    }

    fn recover<T>(&mut self, outcome: Fallible<T>) -> Option<T> {
        outcome.map_err(|error| self.report(error)).ok()
    }

    /// An error at `form`, with the use of the macro that made it, if one did.
    fn error(&self, form: Form, message: impl Into<String>) -> Diagnostic {
        let span = self.forms.span(form);
        let error = Diagnostic::error(span, message);
        match self.forms.macro_use(form) {
            Some(used) if used != span => error.with_label(used, "in this use of a macro"),
            _ => error,
        }
    }

    fn emit(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span })
    }

    fn constant(&mut self, datum: Datum, span: Span) -> ExprId {
        let datum = self.forms.add(datum, span);
        self.emit(ExprKind::Constant(datum), span)
    }

    fn primitive(&mut self, name: &str, operands: Vec<ExprId>, span: Span) -> ExprId {
        self.emit(ExprKind::Primitive(Symbol::new(name), operands), span)
    }

    fn reference(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.note_mention(variable);
        self.emit(ExprKind::Reference(variable), span)
    }

    fn assignment(&mut self, variable: VariableId, value: ExprId, span: Span) -> ExprId {
        self.note_mention(variable);
        self.variables[variable].assigned = true;
        self.emit(ExprKind::Assign(variable, value), span)
    }

    fn note_mention(&mut self, variable: VariableId) {
        self.usage.note_use(Meaning::Variable(variable));
        // What only a transformer refers to stays out of the executable.
        if self.phase == 0 {
            self.top_level.demand(variable);
        }
    }

    /// A call of a procedure that the expansions of built-in syntax rely on.
    fn call_built_in(
        &mut self,
        library: &str,
        name: &str,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Fallible<ExprId> {
        let procedure = self.built_in_variable(library, name)?;
        let procedure = self.reference(procedure, span);
        Ok(self.emit(ExprKind::Call(procedure, arguments), span))
    }

    fn new_variable(&mut self, name: Symbol, span: Span) -> VariableId {
        self.variables.push(Variable { name, span, assigned: false })
    }
}
