//! The top level of a program or library: a body in which names can be defined again.
//!
//! A module that defines or sets an imported name gets a variable of its own, a stand-in, so the
//! library and its other users are untouched. A stand-in starts out with the imported value only
//! if the module could see that value, since a variable that is set is slower to use.

use std::ops::Range;

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{ScannedForm, Target};
use super::form::Form;
use super::identifier::Identifier;
use super::scope::{Change, Meaning, ModuleId, ModuleKind, Scope};
use super::{Expander, Fallible};
use crate::core::{Binding, ExprId, ExprKind, Variable, VariableId, mentioned_variables};
use crate::datum::Datum;
use crate::source::Span;
use crate::symbol::Symbol;

/// The steps of all modules.
#[derive(Default)]
pub(super) struct TopLevel {
    pub leading: Vec<Binding>,
    /// The steps of the built-in libraries, with `None` for each that is not expanded yet.
    built_in: Vec<Option<Binding>>,
    deferred: FxHashMap<VariableId, DeferredStep>,
    demanded: Vec<DeferredStep>,
    /// The variables that were demanded, even before they were deferred.
    referred_to: FxHashSet<VariableId>,
    /// The steps of the user's module that is being expanded.
    pub user: Vec<Binding>,
}

struct DeferredStep {
    scope: Scope,
    place: usize,
    step: ScannedForm,
}

impl TopLevel {
    pub fn demand(&mut self, variable: VariableId) {
        self.referred_to.insert(variable);
        self.demanded.extend(self.deferred.remove(&variable));
    }

    pub fn is_demanded(&self, variable: VariableId) -> bool {
        !self.deferred.contains_key(&variable)
    }

    pub fn demand_all(&mut self) {
        self.demanded.extend(self.deferred.drain().map(|(_, deferred)| deferred));
    }

    pub fn bindings(&self) -> impl Iterator<Item = Binding> {
        self.leading.iter().chain(self.built_in.iter().flatten()).chain(&self.user).copied()
    }

    /// Adds steps before all others, which stay even if nothing refers to them.
    pub fn prepend(&mut self, steps: Vec<Binding>) {
        self.leading.splice(..0, steps);
    }

    pub fn take_built_in_steps(&mut self) -> Vec<Binding> {
        self.built_in.drain(..).flatten().collect()
    }
}

/// An expanded step, and the indices of the expressions that its expansion added.
type ExpandedStep = (Binding, Range<usize>);

impl Expander<'_> {
    /// Expands the body of the current module.
    pub(super) fn module_body(&mut self, forms: Vec<Form>) {
        let unchecked = self.macros.unchecked.len();
        let steps = self.scan(forms, false).steps;
        self.link_definitions(&steps);
        if self.modules[self.module].kind == ModuleKind::BuiltIn {
            return self.defer(steps);
        }
        if self.is_linked(self.module) {
            return;
        }
        let mut expanded = Vec::with_capacity(steps.len());
        for (index, (scope, step)) in steps.into_iter().enumerate() {
            self.modules[self.module].step = Some(index);
            let first = self.exprs.len();
            expanded.push((self.in_scope(scope, |this| this.step(step)), first..self.exprs.len()));
        }
        self.modules[self.module].step = None;
        self.check_transformers(unchecked);
        if self.modules[self.module].kind != ModuleKind::Interactive {
            self.note_mentions(
                self.modules[self.module].definitions.values().copied().collect::<Vec<_>>(),
            );
            self.warn_of_unseen_changes();
            self.settle_stand_ins(&mut expanded);
            self.define_early_for_loads(&mut expanded);
        }
        self.top_level.user.extend(expanded.into_iter().map(|(binding, _)| binding));
    }

    fn defer(&mut self, steps: Vec<(Scope, ScannedForm)>) {
        let TopLevel { built_in, deferred, demanded, referred_to, .. } = &mut self.top_level;
        for (scope, step) in steps {
            let entry = DeferredStep { scope, place: built_in.len(), step };
            built_in.push(None);
            match step.target {
                Target::Define(variable) if !referred_to.contains(&variable) => {
                    deferred.insert(variable, entry);
                }
                _ => demanded.push(entry),
            }
        }
    }

    /// Expands the built-in definitions that are referred to, and those that they refer to.
    pub(super) fn expand_demanded(&mut self) {
        while let Some(DeferredStep { scope, place, step }) = self.top_level.demanded.pop() {
            self.top_level.built_in[place] = Some(self.in_scope(scope, |this| this.step(step)));
        }
    }

    /// Drops the built-in definitions that nothing in `roots` leads to.
    pub(super) fn prune(&self, built_in: &mut Vec<Binding>, mut roots: Vec<VariableId>) {
        let values: FxHashMap<_, _> =
            built_in.iter().filter_map(|it| Some((it.variable?, it.value))).collect();
        let effects = built_in.iter().filter(|step| step.variable.is_none()).map(|step| step.value);
        roots.extend(mentioned_variables(&self.exprs, effects));
        let mut needed = EntitySet::new();
        while let Some(variable) = roots.pop() {
            let value = values.get(&variable).filter(|_| needed.insert(variable));
            roots.extend(mentioned_variables(&self.exprs, value.copied()));
        }
        built_in.retain(|step| step.variable.is_none_or(|variable| needed.contains(variable)));
    }

    /// Binds `name` for the definition that is number `step` in its module.
    pub(super) fn define_top_level_variable(
        &mut self,
        name: Form,
        step: usize,
    ) -> Fallible<Target> {
        let identifier = self.definable(name)?;
        if self.script.running_names.contains(&identifier.symbol) && self.is_script(self.module) {
            self.resolve_use(identifier);
        }
        let module = &self.modules[self.module];
        let previous = module.definitions.get(&identifier).copied();
        if let Some(Meaning::Variable(variable)) = previous {
            return Ok(Target::Redefine(variable));
        }
        let may_be_in_use = module.kind == ModuleKind::Interactive
            || module.imported_variable(identifier.symbol).is_some();
        let variable = if may_be_in_use && identifier.marks.is_none() && previous.is_none() {
            let span = self.forms.span(name);
            let stand_in = self.stand_in(self.module, identifier.symbol, span);
            self.variables[stand_in].span = span;
            stand_in
        } else {
            self.variable_for(name)?
        };
        self.bind_top_level(identifier, Meaning::Variable(variable), previous, step);
        Ok(Target::Define(variable))
    }

    pub(super) fn define_top_level_syntax(
        &mut self,
        name: Form,
        meaning: Meaning,
        step: usize,
    ) -> Fallible<()> {
        let identifier = self.definable(name)?;
        if let Some(&old) = self.modules[self.module].definitions.get(&identifier) {
            self.make_transformers_that_use(old);
        }
        let module = &self.modules[self.module];
        let imported = module.imported(identifier.symbol).filter(|_| identifier.marks.is_none());
        let previous = module.definitions.get(&identifier).copied().or(imported);
        self.bind_top_level(identifier, meaning, previous, step);
        Ok(())
    }

    fn definable(&self, name: Form) -> Fallible<Identifier> {
        if self.modules[self.module].kind == ModuleKind::Immutable {
            let message =
                format!("cannot define `{}` in an immutable environment", self.show(name));
            return Err(self.error(name, message).with_note("use (interaction-environment)"));
        }
        self.expect_identifier(name)
    }

    fn bind_top_level(
        &mut self,
        name: Identifier,
        new: Meaning,
        old: Option<Meaning>,
        step: usize,
    ) {
        let module = &mut self.modules[self.module];
        let replaced = module.definitions.insert(name, new);
        module.record(Change::Definition(name, replaced));
        if let Some(old) = old {
            module.superseded.entry(name).or_default().push((step, old));
        }
    }

    pub(super) fn stand_in(&mut self, module: ModuleId, name: Symbol, span: Span) -> VariableId {
        if let Some(&variable) = self.modules[module].stand_ins.get(&name) {
            return variable;
        }
        let variable = self.new_variable(name, span);
        let module = &mut self.modules[module];
        module.stand_ins.insert(name, variable);
        module.record(Change::StandIn(name, None));
        let Some(original) = module.imported_variable(name) else { return variable };
        self.definers.note_stand_in(variable, original);
        // A later form of `eval` may use the imported value, so the stand-in must start with it.
        if module.kind == ModuleKind::Interactive {
            let value = self.reference(original, span);
            self.top_level.user.push(Binding { variable: Some(variable), value });
        }
        variable
    }

    fn settle_stand_ins(&mut self, steps: &mut [ExpandedStep]) {
        let module = &self.modules[self.module];
        let with_original = |(&name, &stand_in)| Some((stand_in, module.imported_variable(name)?));
        let mut stand_ins: Vec<_> = module.stand_ins.iter().filter_map(with_original).collect();
        if stand_ins.is_empty() {
            return;
        }
        stand_ins.sort_unstable();

        let used_early = self.used_before_definition(steps);
        let definitions = steps.iter().enumerate();
        let definitions: FxHashMap<_, _> =
            definitions.filter_map(|(index, (step, _))| Some((step.variable?, index))).collect();
        // Code that a script evaluates may use any of its variables, at any time.
        let evaluates =
            self.is_script(self.module) && (self.script_uses("eval") || self.script_uses("load"));
        let mut needless = FxHashMap::default();
        for (stand_in, original) in stand_ins {
            let span = self.variables[stand_in].span;
            match definitions.get(&stand_in) {
                Some(_) if !evaluates && !used_early.contains(stand_in) => continue,
                Some(&index) => {
                    let value = self.assignment(stand_in, steps[index].0.value, span);
                    steps[index].0 = Binding { variable: None, value };
                }
                None if self.variables[stand_in].assigned => {}
                None => {
                    self.top_level.demand(original);
                    needless.insert(stand_in, original);
                    continue;
                }
            }
            let value = self.reference(original, span);
            self.top_level.user.push(Binding { variable: Some(stand_in), value });
        }
        for expr in self.exprs.values_mut() {
            if let ExprKind::Reference(variable) = &mut expr.kind {
                *variable = *needless.get(variable).unwrap_or(variable);
            }
        }
    }

    /// A file that a script loads at run time may define a name before the script does.
    fn define_early_for_loads(&mut self, steps: &mut [ExpandedStep]) {
        if !self.is_script(self.module) || !self.script_uses("load") {
            return;
        }
        for (step, _) in steps {
            if let Some(variable) = step.variable
                && let Variable { name, span, .. } = self.variables[variable]
                && self.script.withheld.contains(&name)
            {
                *step =
                    Binding { variable: None, value: self.assignment(variable, step.value, span) };
                let value = self.constant(Datum::Unspecified, span);
                self.top_level.user.push(Binding { variable: Some(variable), value });
            }
        }
    }

    /// The variables that code may use before it reaches their definitions. A procedure may run
    /// as soon as its name is used, and any other step runs in its turn.
    fn used_before_definition(&self, steps: &[ExpandedStep]) -> EntitySet<VariableId> {
        let (mut used, mut used_early) = (EntitySet::new(), EntitySet::new());
        let mut dormant = FxHashMap::default();
        for (binding, exprs) in steps {
            let is_procedure = matches!(self.exprs[binding.value].kind, ExprKind::Lambda(_));
            let mut running = Vec::new();
            match binding.variable {
                Some(variable) if is_procedure && !used.contains(variable) => {
                    dormant.insert(variable, exprs);
                }
                _ => running.push(exprs),
            }
            while let Some(exprs) = running.pop() {
                for index in exprs.clone() {
                    if let ExprKind::Reference(variable) | ExprKind::Assign(variable, _) =
                        self.exprs[ExprId::new(index)].kind
                    {
                        used.insert(variable);
                        running.extend(dormant.remove(&variable));
                    }
                }
            }
            used_early.extend(binding.variable.filter(|&variable| used.contains(variable)));
        }
        used_early
    }
}
