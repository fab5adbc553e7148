//! Which libraries and variables evaluated code can reach. Each costs time to build, and hides its
//! uses from the analysis, so a program links only what its source gives a sign of asking for.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashSet;

use crate::core::{ExprKind, VariableId};
use crate::expand::Expander;
use crate::expand::form::{Form, Forms};
use crate::expand::library::{LibraryName, STANDARD};
use crate::expand::scope::{Meaning, ModuleId, ModuleKind};
use crate::expand::script::EVAL_LIBRARY;
use crate::source::Span;
use crate::symbol::Symbol;

/// The first parts of the names of built-in libraries.
const FAMILIES: [&str; 4] = ["scheme", "srfi", "rnrs", "schemec"];

/// The most lists in quoted data that are tried as names of the user's libraries.
const MOST_NAMES_TRIED: usize = 1000;

pub(super) struct Choice {
    pub built_ins: Vec<LibraryName>,
    /// The user's libraries whose text is carried, and those of them that the program runs.
    pub carried: Vec<ModuleId>,
    pub linked: Vec<ModuleId>,
    pub script_variables: Option<Vec<(Symbol, VariableId)>>,
    pub script_macros: Vec<Form>,
    /// Whether libraries are looked for, at run time, in the folders that the build searched.
    pub keeps_search_path: bool,
}

/// How the user's code uses `(schemec eval)`.
#[derive(Default)]
struct Uses {
    /// Some call of `environment` has import sets that are not constants.
    computes_imports: bool,
    loads: bool,
    /// Evaluated code may have an `import` of its own.
    interacts: bool,
}

impl Expander<'_> {
    pub(super) fn choose_links(&mut self, at: Span) -> Choice {
        let (uses, quoted) = (self.uses_of_eval(), self.quoted_forms());
        let symbols: FxHashSet<_> = quoted.iter().filter_map(|&it| self.forms.symbol(it)).collect();
        let program = ModuleId::PROGRAM;
        let imported = self.imported_libraries(self.modules[program].libraries.clone());
        let mut roots = self.load_quoted_libraries(&quoted, at);
        let names_some =
            !roots.is_empty() || quoted.iter().any(|&it| self.named_built_in(it).is_some());
        roots.extend(imported.iter().filter(|_| uses.computes_imports));
        let carried = self.imported_libraries(roots);
        let linked = carried.iter().copied().filter(|it| imported.contains(it)).collect();

        let mut built_ins = self.public_libraries();
        let builds_names = self
            .user_constants()
            .any(|it| self.forms.symbol(it).is_some_and(|it| FAMILIES.contains(&it.as_str())));
        if !(self.links.has_everything || uses.computes_imports && (builds_names || !names_some)) {
            let is_written = |&form: &Form| !self.sources.is_built_in(self.forms.span(form));
            let written =
                self.forms.data.keys().filter(is_written).filter_map(|it| self.named_built_in(it));
            let named: FxHashSet<_> = written.collect();
            built_ins.retain(|it| STANDARD.contains(&it.stem()) || named.contains(it));
        }
        let mut choice = Choice {
            built_ins,
            carried,
            linked,
            script_variables: self.links.has_everything.then(Vec::new),
            script_macros: Vec::new(),
            keeps_search_path: uses.computes_imports
                || (uses.loads || uses.interacts) && self.options.search_path.len() > 1,
        };
        if self.modules[program].kind == ModuleKind::Open && (uses.loads || uses.interacts) {
            self.choose_for_script(symbols, uses.loads, &mut choice);
        }
        choice
    }

    /// A script shares the names that its quoted data mention, or all if its code may come by any.
    fn choose_for_script(
        &mut self,
        mut symbols: FxHashSet<Symbol>,
        loads: bool,
        choice: &mut Choice,
    ) {
        let shares_all = loads || self.links.has_loads_compiled_in || self.script_makes_symbols();
        let mut pending = self.script.macros.clone();
        while let Some(at) =
            pending.iter().position(|(name, _)| shares_all || symbols.contains(name))
        {
            let forms = self.forms.reachable(pending.remove(at).1).into_iter();
            symbols.extend(forms.filter_map(|it| self.forms.symbol(it)));
        }
        let macros = self.script.macros.iter().filter(|it| !pending.contains(it));
        choice.script_macros = macros.map(|&(_, definition)| definition).collect();

        let program = &self.modules[ModuleId::PROGRAM];
        let mut variables =
            Vec::from_iter(program.definitions.iter().filter_map(|(name, &meaning)| {
                let Meaning::Variable(variable) = meaning else { return None };
                let is_shared =
                    name.marks.is_none() && (shares_all || symbols.contains(&name.symbol));
                is_shared.then_some((name.symbol, variable))
            }));
        variables.sort_unstable_by_key(|&(_, variable)| variable);
        let may_change_any = loads
            || self.script_makes_symbols()
            || ["set!", "define"].into_iter().any(|name| symbols.contains(&Symbol::new(name)));
        symbols
            .retain(|&name| program.imported(name).is_none() || self.script.found.contains(&name));
        for &(name, variable) in &variables {
            self.variables[variable].assigned |= may_change_any;
            symbols.remove(&name);
        }
        choice.script_variables = Some(variables);

        symbols.extend(&self.script.mentioned_by_loads);
        let offered: FxHashSet<_> =
            symbols.into_iter().filter_map(|name| self.offering(name)).collect();
        let is_chosen = |it: &LibraryName| choice.built_ins.contains(it) || offered.contains(it);
        choice.built_ins = self.public_libraries().into_iter().filter(is_chosen).collect();
    }

    fn named_built_in(&self, form: Form) -> Option<LibraryName> {
        FAMILIES.contains(&self.forms.head_name(form)?).then_some(())?;
        self.built_in_twin(&LibraryName::parse(&self.forms, form)?)
    }

    /// Loads each library of the user's that `quoted` names. Its errors are left for `eval` to find.
    fn load_quoted_libraries(&mut self, quoted: &[Form], at: Span) -> Vec<ModuleId> {
        let elements = quoted.iter().filter_map(|&form| Some(self.forms.pair(form)?.0));
        let lists =
            self.user_constants().chain(elements).filter(|&it| self.forms.head_name(it).is_some());
        let mut seen = FxHashSet::default();
        let names = lists.filter_map(|form| LibraryName::parse(&self.forms, form));
        let names: Vec<_> = names.filter(|name| seen.insert(name.clone())).collect();
        let mut libraries = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            if index >= MOST_NAMES_TRIED
                && !self.libraries.loaded.contains_key(&(name.clone(), false))
            {
                continue;
            }
            self.in_module(ModuleId::PROGRAM, |this| {
                let key = this.choose_library(name, at);
                if !key.1 && this.is_users(&key.0, at) {
                    libraries.extend(this.muted(|this| this.load(key, None)).map(|it| it.module));
                }
            });
        }
        libraries
    }

    fn user_constants(&self) -> impl Iterator<Item = Form> {
        self.exprs.values().filter_map(|expr| match expr.kind {
            // A transformer's call of `eval` leaves constants that were the evaluator's objects.
            ExprKind::Constant(form) if Forms::is_hosted(form) => None,
            ExprKind::Constant(form) if !self.sources.is_built_in(expr.span) => Some(form),
            _ => None,
        })
    }

    /// All parts of the constants in the user's code.
    pub(in crate::expand) fn quoted_forms(&self) -> Vec<Form> {
        let (mut pending, mut seen) = (Vec::from_iter(self.user_constants()), EntitySet::new());
        let mut forms = Vec::new();
        while let Some(form) = pending.pop() {
            if !Forms::is_hosted(form) && seen.insert(form) {
                forms.push(form);
                pending.extend(self.forms[form].parts());
            }
        }
        forms
    }

    fn uses_of_eval(&mut self) -> Uses {
        let [environment, eval, load, interaction, global] =
            ["environment", "eval", "load", "interaction-environment", "global-environment"]
                .map(|it| self.loaded_built_in_variable(EVAL_LIBRARY, it));
        let (mut uses, mut plain_calls) = (Uses::default(), EntitySet::new());
        for expr in self.exprs.values() {
            if let ExprKind::Call(callee, arguments) = &expr.kind
                && let ExprKind::Reference(procedure) = self.exprs[*callee].kind
                && (Some(procedure) == eval && arguments.len() == 2
                    || Some(procedure) == environment
                        && arguments
                            .iter()
                            .all(|&it| matches!(self.exprs[it].kind, ExprKind::Constant(_))))
            {
                plain_calls.insert(*callee);
            }
        }
        for (id, expr) in self.exprs.iter().filter(|(_, it)| !self.sources.is_built_in(it.span)) {
            if let (ExprKind::Reference(variable), false) = (&expr.kind, plain_calls.contains(id)) {
                uses.computes_imports |= Some(*variable) == environment;
                uses.loads |= Some(*variable) == load;
                uses.interacts |= [eval, interaction, global].contains(&Some(*variable));
            }
        }
        uses
    }
}
