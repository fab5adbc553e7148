//! The expander as `eval` uses it: one form at a time, in environments that last.

use std::path::Path;

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;

use super::files::Origin;
use super::form::Form;
use super::library::LibraryName;
use super::limits::Budget;
use super::scope::{Meaning, Module, ModuleId, ModuleKind};
use super::{Expander, Fallible, Loader, Options};
use crate::core::{Binding, Expr, ExprId, Variable, VariableId};
use crate::datum::{Data, Datum, DatumId};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

pub struct Session<'a> {
    expander: Expander<'a>,
    linked: FxHashMap<VariableId, usize>,
    /// The position of data that come from no file.
    nowhere: Span,
    /// How much of each arena is still needed, so that a loop around `eval` takes constant space.
    kept: Sizes,
}

#[derive(Clone, Copy, Default)]
struct Sizes {
    forms: usize,
    aliases: usize,
    macros: usize,
    variables: usize,
    /// See [`Expander::lasting_changes`].
    changes: usize,
}

/// An index that stands for an environment.
pub type Environment = usize;

/// An expanded form, after the libraries that it is the first to need.
pub struct Code<'s> {
    pub steps: Vec<Binding>,
    pub exprs: &'s PrimaryMap<ExprId, Expr>,
    pub variables: &'s PrimaryMap<VariableId, Variable>,
    pub data: &'s Data,
    /// The index of each built-in variable among the values of `(%linked-libraries)`.
    pub linked: &'s FxHashMap<VariableId, usize>,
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
        let linked = linked.into_iter().zip(0..).collect();
        let mut session = Self { expander, linked, nowhere, kept: Sizes::default() };
        session.keep_everything();
        Ok(session)
    }

    /// Forgets the last form. Call it before adding the data of the next.
    pub fn start(&mut self) {
        let Expander { forms, macros, variables, made_up, exprs, budget, .. } = &mut self.expander;
        truncate(&mut forms.data, self.kept.forms);
        truncate(&mut forms.origins, self.kept.forms);
        truncate(&mut forms.aliases, self.kept.aliases);
        truncate(macros, self.kept.macros);
        for variable in variables.keys().skip(self.kept.variables) {
            made_up.remove(variable);
        }
        truncate(variables, self.kept.variables);
        exprs.clear();
        *budget = Budget::default();
    }

    /// Parts must be added before the whole, except that a cycle is closed with [`Self::replace`].
    pub fn add(&mut self, datum: Datum) -> DatumId {
        self.expander.budget.allow_for(1);
        self.expander.forms.add(datum, self.nowhere)
    }

    pub fn replace(&mut self, id: DatumId, datum: Datum) {
        self.expander.forms.data[id] = datum;
    }

    /// An environment that takes definitions, with the names of a library such as `scheme/r5rs`,
    /// or else of all the standard ones.
    pub fn open_environment(&mut self, library: Option<&str>) -> Result<Environment, String> {
        self.new_environment(ModuleKind::Interactive, |expander| match library {
            Some(library) => expander.import_implicitly(&LibraryName(library.into())),
            None => expander.import_standard_libraries(),
        })
    }

    /// Leaves `environment` with its syntax alone.
    pub fn remove_variables(&mut self, environment: Environment) {
        let imports = &mut self.expander.modules[ModuleId::new(environment)].imports;
        imports.retain(|_, import| !matches!(import.meaning, Meaning::Variable(_)));
    }

    /// The immutable environment of an `import` declaration.
    pub fn environment(&mut self, declaration: DatumId) -> Result<Environment, String> {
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
        self.conclude().map(|()| self.expander.module.index())
    }

    pub fn read_file(&mut self, path: &Path) -> Result<Vec<DatumId>, FileError> {
        let forms = self.expander.read_file(Origin::new(path, false), false, None);
        let has_position = forms.as_ref().is_err_and(|error| error.span.is_some());
        let forms = self.expander.recover(forms).unwrap_or_default();
        let kind = if has_position { FileError::Malformed } else { FileError::Unreadable };
        self.conclude().map(|()| forms).map_err(kind)
    }

    pub fn expand(&mut self, form: Form, environment: Environment) -> Result<(), String> {
        self.expander.module = ModuleId::new(environment);
        self.expander.module_body(vec![form]);
        self.conclude()
    }

    /// Takes what was expanded since [`Self::start`].
    pub fn code(&mut self) -> Code<'_> {
        let Expander { top_level, exprs, variables, forms, .. } = &mut self.expander;
        let steps = top_level.take_user_steps();
        Code { steps, exprs, variables, data: &forms.data, linked: &self.linked }
    }

    /// Keeps what an expansion defined, or if it failed, takes that back.
    fn conclude(&mut self) -> Result<(), String> {
        let expander = &mut self.expander;
        let module = &mut expander.modules[expander.module];
        module.superseded.clear();
        module.is_incomplete = false;
        expander.reported.clear();
        expander.unbound.clear();
        expander.unbound_uses.clear();
        expander.usage = Default::default();
        let Some(error) = std::mem::take(&mut expander.diagnostics).into_iter().next() else {
            module.displaced.clear();
            expander.libraries.keep_recent();
            if expander.lasting_changes != self.kept.changes {
                self.keep_everything();
            }
            return Ok(());
        };
        let Sizes { macros, variables, .. } = self.kept;
        let is_old = |meaning| match meaning {
            Meaning::Variable(variable) => variable.index() < variables,
            Meaning::Macro(id) => id.index() < macros,
            _ => true,
        };
        module.restore_displaced();
        module.definitions.retain(|name, meaning| {
            is_old(*meaning) && name.alias.is_none_or(|alias| alias.index() < self.kept.aliases)
        });
        module.imports.retain(|_, import| is_old(import.meaning));
        module.stand_ins.retain(|_, variable| is_old(Meaning::Variable(*variable)));
        expander.libraries.forget_recent();
        expander.top_level.take_user_steps();
        self.keep_everything();
        Err(self.describe(&error))
    }

    fn keep_everything(&mut self) {
        let Expander { forms, macros, variables, lasting_changes, .. } = &self.expander;
        self.kept = Sizes {
            forms: forms.data.len(),
            aliases: forms.aliases.len(),
            macros: macros.len(),
            variables: variables.len(),
            changes: *lasting_changes,
        };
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

fn truncate<K: EntityRef, V>(map: &mut PrimaryMap<K, V>, length: usize) {
    let mut values = Vec::from(std::mem::replace(map, PrimaryMap::new()));
    values.truncate(length);
    *map = values.into();
}
