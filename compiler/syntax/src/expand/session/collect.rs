//! Frees what no later form can reach, so that a loop around `eval` takes constant space.
//!
//! This is a mark-and-sweep collector for the expander's arenas, which runs between forms. Its
//! roots are the environments, files and syntax objects that the program still holds, and the user's
//! libraries. All that exists once a linked library is scanned becomes permanent. Of that, only an
//! environment can come to refer to something newer, so the rest is not traced.

use std::rc::{Rc, Weak};

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Session;
use crate::arena::Arena;
use crate::core::VariableId;
use crate::datum::Datum;
use crate::expand::Expander;
use crate::expand::form::Form;
use crate::expand::identifier::ContextId;
use crate::expand::macros::{Macro, MacroId};
use crate::expand::scope::{Meaning, Module, ModuleId, Rib, RibId, Scope};
use crate::source::FileId;
use crate::symbol::Symbol;

/// The steps of expansion that call for a collection.
const STEPS_PER_COLLECTION: usize = 50_000;

/// The definitions that call for one. A variable may be hidden from all later forms and yet hold a
/// large value, which only a collection lets go of.
const DEFINITIONS_PER_COLLECTION: usize = 32;

/// A step of expansion pays for sweeping this many entries. It makes fewer than that, so garbage
/// cannot put off the next collection by more than its own amount.
const ENTRIES_SWEPT_PER_STEP: usize = 8;

/// What has been expanded since the last collection.
#[derive(Default)]
pub(super) struct Pace {
    pub steps: usize,
    pub definitions: usize,
    /// The cost of that collection in steps. Waiting for as many keeps the total time linear.
    last_cost: usize,
}

impl Pace {
    fn is_collection_due(&self) -> bool {
        self.steps >= self.last_cost
            && (self.steps >= STEPS_PER_COLLECTION
                || self.definitions >= DEFINITIONS_PER_COLLECTION)
    }
}

/// What a collection leaves for the host to free.
pub struct Garbage<'s> {
    /// The variables that are gone. Later ones will take their numbers.
    pub variables: Vec<VariableId>,
    permanent_symbols: &'s FxHashSet<Symbol>,
    live_symbols: FxHashSet<Symbol>,
}

impl Garbage<'_> {
    /// Whether the session still refers to `symbol`.
    pub fn spares(&self, symbol: Symbol) -> bool {
        self.permanent_symbols.contains(&symbol) || self.live_symbols.contains(&symbol)
    }
}

impl Session<'_> {
    /// Collects, if enough has been expanded to pay for it.
    pub fn collect_if_due(&mut self) -> Option<Garbage<'_>> {
        if self.session.depth > 0 || !self.session.pace.is_collection_due() {
            return None;
        }
        self.session.environments.retain(|environment| environment.strong_count() > 0);
        self.session.files.retain(|file| file.strong_count() > 0);
        self.macros.anchors.retain(|anchor| anchor.strong_count() > 0);
        self.files.paths.clear();

        let mut marker = Marker::new(self);
        for environment in self.session.environments.iter().filter_map(Weak::upgrade) {
            marker.live.modules.insert(*environment);
            marker.module(&self.modules[*environment]);
        }
        for forms in self.session.files.iter().filter_map(Weak::upgrade) {
            marker.pending.extend(forms.iter().copied().map(Entry::Form));
        }
        for anchor in self.macros.anchors.iter().filter_map(Weak::upgrade) {
            marker.pending.extend([Entry::Form(anchor.root), Entry::Scope(anchor.scope)]);
        }
        marker.pending.extend(self.libraries.inline_definitions().map(Entry::Form));
        for (_, library) in self.libraries.users() {
            marker.pending.extend([Entry::Module(library.module), Entry::File(library.span.file)]);
            library.exports.iter().for_each(|&(name, meaning)| marker.binding(name, meaning));
        }
        marker.live.symbols.extend(self.script_symbols());
        let live = marker.finish();

        let variables = self.sweep(&live);
        let swept = self.forms.data.sweep_cost() + self.variables.sweep_cost();
        let last_cost = live.visits + swept / ENTRIES_SWEPT_PER_STEP;
        self.session.pace = Pace { last_cost, ..Pace::default() };
        let permanent_symbols = &self.session.permanent_symbols;
        Some(Garbage { variables, permanent_symbols, live_symbols: live.symbols })
    }

    /// Exempts all that exists now from collection.
    pub(super) fn make_permanent(&mut self) {
        self.forms.data.make_permanent();
        self.forms.contexts.make_permanent();
        self.macros.all.make_permanent();
        self.modules.make_permanent();
        self.ribs.all.make_permanent();
        self.variables.make_permanent();
        self.sources.files.make_permanent();
        self.session.permanent_symbols = Symbol::all();
    }

    /// Frees what is not `live`, and gives the variables among it.
    fn sweep(&mut self, live: &LiveSet) -> Vec<VariableId> {
        let contexts = &self.forms.contexts;
        let is_live = |context| contexts.is_permanent(context) || live.contexts.contains(context);
        for module in live.modules.keys().filter(|&module| live.modules.contains(module)) {
            self.modules[module].definitions.retain(|name, _| name.marks.is_none_or(is_live));
            self.modules[module].forget_last_form();
        }
        self.held
            .holders
            .retain(|&form, _| self.forms.data.is_permanent(form) || live.forms.contains(form));
        for rib in live.ribs.keys().filter(|&rib| live.ribs.contains(rib)) {
            let rib = &mut self.ribs.all[rib];
            let is_in_body = rib.takes_definitions.is_some();
            rib.bindings.retain(|local| is_kept(is_in_body, local.meaning));
        }
        self.ribs.all.sweep(&live.ribs, |rib| *rib = Rib::default());
        self.forms.data.sweep(&live.forms, |datum| *datum = Datum::Null);
        self.forms.contexts.sweep(&live.contexts, |_| {});
        self.macros.all.sweep(&live.macros, |old| *old = Rc::new(Macro::emptied(old)));
        self.modules.sweep(&live.modules, |module| *module = Module::default());
        for file in self.sources.files.sweep(&live.files, |file| *file = Default::default()) {
            self.files.origins.remove(file);
        }
        let nameless = Symbol::new("object");
        let freed = self.variables.sweep(&live.variables, |variable| variable.name = nameless);
        freed.iter().for_each(|&variable| _ = self.made_up.remove(variable));
        freed.to_vec()
    }
}

/// An entry of one of the arenas.
enum Entry {
    Form(Form),
    Context(ContextId),
    Macro(MacroId),
    Module(ModuleId),
    Scope(Scope),
    Variable(VariableId),
    File(FileId),
}

#[derive(Default)]
struct LiveSet {
    forms: EntitySet<Form>,
    contexts: EntitySet<ContextId>,
    macros: EntitySet<MacroId>,
    modules: EntitySet<ModuleId>,
    ribs: EntitySet<RibId>,
    variables: EntitySet<VariableId>,
    files: EntitySet<FileId>,
    symbols: FxHashSet<Symbol>,
    /// The work that it took to find them.
    visits: usize,
}

struct Marker<'e, 'a> {
    expander: &'e Expander<'a>,
    live: LiveSet,
    pending: Vec<Entry>,
    /// The definitions of names that macros introduced. Each is live only if its context is.
    hidden: FxHashMap<ContextId, Vec<(Symbol, Meaning)>>,
}

impl<'e, 'a> Marker<'e, 'a> {
    fn new(expander: &'e Expander<'a>) -> Self {
        let mut live = LiveSet::default();
        // The sweep gives this name to each freed variable.
        live.symbols.insert(Symbol::new("object"));
        Self { expander, live, pending: Vec::new(), hidden: FxHashMap::default() }
    }

    fn finish(mut self) -> LiveSet {
        while let Some(entry) = self.pending.pop() {
            self.live.visits += 1;
            self.visit(entry);
        }
        self.live
    }

    fn visit(&mut self, entry: Entry) {
        let Expander { forms, macros, modules, variables, sources, files, held, ribs, .. } =
            self.expander;
        let Self { live, pending, .. } = self;
        match entry {
            Entry::Form(form) if mark(&forms.data, &mut live.forms, form) => {
                let (span, context) = forms.origin(form);
                live.symbols.extend(forms.symbol(form));
                pending.extend(forms[form].parts().map(Entry::Form));
                pending.push(Entry::File(span.file));
                pending.extend(context.map(Entry::Context));
                pending.extend(held.holders.get(&form).copied().map(Entry::Variable));
            }
            Entry::Context(id) if mark(&forms.contexts, &mut live.contexts, id) => {
                let context = &forms.contexts[id];
                pending.extend(
                    [context.earlier, context.marks].into_iter().flatten().map(Entry::Context),
                );
                pending.extend([Entry::Scope(context.scope), Entry::File(context.macro_use.file)]);
                for (name, meaning) in self.hidden.remove(&id).unwrap_or_default() {
                    self.binding(name, meaning);
                }
            }
            // The compiled rules of a macro refer to nothing that their source does not.
            Entry::Macro(id) if mark(&macros.all, &mut live.macros, id) => {
                let Macro { source, span, scope, .. } = *macros[id];
                pending.extend([Entry::Form(source), Entry::File(span.file)]);
                pending.push(Entry::Scope(scope));
                pending.extend(macros[id].holder().map(Entry::Variable));
            }
            Entry::Scope(Scope { module, rib: None }) => pending.push(Entry::Module(module)),
            Entry::Scope(Scope { module, rib: Some(id) })
                if mark(&ribs.all, &mut live.ribs, id) =>
            {
                let Rib { parent, bindings, takes_definitions, .. } = &ribs.all[id];
                pending.push(Entry::Scope(Scope { module, rib: *parent }));
                for local in
                    bindings.iter().filter(|it| is_kept(takes_definitions.is_some(), it.meaning))
                {
                    self.pending.extend(local.identifier.marks.map(Entry::Context));
                    self.pending.push(Entry::File(local.binder.file));
                    self.binding(local.identifier.symbol, local.meaning);
                }
            }
            Entry::Module(id) if mark(modules, &mut live.modules, id) => self.module(&modules[id]),
            Entry::Variable(id) if mark(variables, &mut live.variables, id) => {
                live.symbols.insert(variables[id].name);
                pending.push(Entry::File(variables[id].span.file));
            }
            Entry::File(id) if mark(&sources.files, &mut live.files, id) => {
                pending
                    .extend(files.origins.get(&id).and_then(|it| it.included_by).map(Entry::File));
            }
            _ => {}
        }
    }

    fn module(&mut self, module: &Module) {
        let contexts = &self.expander.forms.contexts;
        for (name, &meaning) in &module.definitions {
            match name.marks {
                Some(context)
                    if !contexts.is_permanent(context) && !self.live.contexts.contains(context) =>
                {
                    self.hidden.entry(context).or_default().push((name.symbol, meaning));
                }
                _ => self.binding(name.symbol, meaning),
            }
        }
        for (&name, import) in &module.imports {
            self.binding(name, import.meaning);
        }
        for (&name, &variable) in &module.stand_ins {
            self.binding(name, Meaning::Variable(variable));
        }
    }

    fn binding(&mut self, name: Symbol, meaning: Meaning) {
        self.live.symbols.insert(name);
        match meaning {
            Meaning::Variable(variable) | Meaning::Pattern(variable, _) => {
                self.pending.push(Entry::Variable(variable))
            }
            Meaning::Macro(id) => self.pending.push(Entry::Macro(id)),
            Meaning::Primitive(symbol) | Meaning::Unbound(symbol) => {
                self.live.symbols.insert(symbol);
            }
            Meaning::Keyword(_) => {}
        }
    }
}

/// Whether a local binding outlives its form. A macro in a body does not, since its transformer
/// holds syntax objects of that very scope, and would keep itself alive.
fn is_kept(is_in_body: bool, meaning: Meaning) -> bool {
    !(is_in_body && matches!(meaning, Meaning::Macro(_)))
}

/// Marks `key` as live, and tells whether its entry has yet to be traced.
fn mark<K: EntityRef, V>(arena: &Arena<K, V>, live: &mut EntitySet<K>, key: K) -> bool {
    !arena.is_permanent(key) && live.insert(key)
}
