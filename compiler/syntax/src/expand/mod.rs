//! The hygienic expander: a program and its libraries to core forms.
//!
//! Hygiene is by renaming (Clinger and Rees, "Macros That Work", 1991). Each use of a macro gives
//! the names in its template fresh aliases. An alias that nothing binds means what its name meant
//! where the macro was defined.
//!
//! A definition in a built-in library is expanded only once something refers to it, so a program
//! pays for little more than reading the libraries that it imports.

mod body;
mod expression;
mod features;
mod files;
mod form;
mod host;
mod keyword;
mod lambda;
mod library;
mod limits;
mod linking;
mod program;
mod quasiquote;
mod record;
mod rules;
mod scope;
pub mod session;
mod top_level;
mod unbound;
mod unused;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use self::form::{Form, Forms};
use self::scope::{Locals, Meaning, Module, ModuleId};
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

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The folders that hold libraries, in the order to try them.
    pub search_path: Vec<PathBuf>,
    /// What `cond-expand` accepts besides the features of every target.
    pub features: Vec<String>,
}

#[derive(Debug)]
pub struct Expansion {
    /// The program, unless some diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
    /// A warning for each of the user's definitions and imports that nothing uses.
    pub unused: Vec<Diagnostic>,
    /// The files that were read, other than built-in ones.
    pub files: Vec<PathBuf>,
}

/// Expands the program at `path`. It recurses over nesting, so it needs a large stack.
pub fn expand_program(
    path: &Path,
    options: &Options,
    loader: &dyn Loader,
    sources: &mut Sources,
) -> Expansion {
    let mut expander = Expander::new(options, loader, sources);
    let outcome = expander.program(path);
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

struct Expander<'a> {
    options: &'a Options,
    loader: &'a dyn Loader,
    sources: &'a mut Sources,
    files: files::Files,
    libraries: library::Libraries,

    forms: Forms,
    held: host::HeldObjects,
    macros: Arena<rules::MacroId, Rc<rules::Macro>>,
    modules: Arena<ModuleId, Module>,
    /// The module whose code is being expanded.
    module: ModuleId,
    locals: Locals,

    exprs: PrimaryMap<ExprId, Expr>,
    variables: Arena<VariableId, Variable>,
    /// The variables whose names do not appear in the source of their users.
    made_up: EntitySet<VariableId>,
    top_level: top_level::TopLevel,
    /// How many uids have been made up for nongenerative record types.
    record_uids: usize,

    budget: limits::Budget,
    diagnostics: Vec<Diagnostic>,
    /// The diagnostics as a set, since a macro may copy one mistake to many places.
    reported: FxHashSet<Diagnostic>,
    /// The unbound names that were reported, and whether each seems meant as a keyword.
    unbound: FxHashMap<(ModuleId, Symbol), bool>,
    unbound_uses: Vec<linking::UnboundUse>,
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
            files: files::Files::default(),
            libraries: library::Libraries::default(),
            forms: Forms::default(),
            held: host::HeldObjects::default(),
            macros: Arena::default(),
            modules,
            module,
            locals: Locals::default(),
            exprs: PrimaryMap::new(),
            variables: Arena::default(),
            made_up: EntitySet::new(),
            top_level: top_level::TopLevel::default(),
            record_uids: 0,
            budget: limits::Budget::default(),
            diagnostics: Vec::new(),
            reported: FxHashSet::default(),
            unbound: FxHashMap::default(),
            unbound_uses: Vec::new(),
            usage: unused::Usage::default(),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.budget.is_exhausted() && self.reported.insert(diagnostic.clone()) {
            self.diagnostics.push(diagnostic);
        }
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
        self.usage.note_use(Meaning::Variable(variable));
        self.top_level.demand(variable);
        self.emit(ExprKind::Reference(variable), span)
    }

    fn assignment(&mut self, variable: VariableId, value: ExprId, span: Span) -> ExprId {
        self.usage.note_use(Meaning::Variable(variable));
        self.top_level.demand(variable);
        self.variables[variable].assigned = true;
        self.emit(ExprKind::Assign(variable, value), span)
    }

    fn new_variable(&mut self, name: Symbol, span: Span) -> VariableId {
        self.variables.push(Variable { name, span, assigned: false })
    }
}
