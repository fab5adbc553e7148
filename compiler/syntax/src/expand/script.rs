//! Programs without `import`, which see more than R7RS and share their names with `eval`.
//!
//! A name that such a program uses but does not define is looked for in the libraries below, and only
//! then is its library loaded. So a script pays nothing for the names that it does without.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::Form;
use super::identifier::Identifier;
use super::keyword::Keyword;
use super::library::LibraryName;
use super::scope::{Home, Meaning, ModuleId, ModuleKind};
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::symbol::Symbol;

pub(super) const EVAL_LIBRARY: &str = "schemec/eval";

/// The libraries whose names a script sees. The first that has a name gives it its meaning.
pub(super) const OFFERED: &[&str] = &[
    "schemec/script",
    "schemec/macros",
    "schemec/eval/named",
    "rnrs/base",
    "rnrs/lists",
    "rnrs/sorting",
    "rnrs/hashtables",
    "rnrs/arithmetic/fixnums",
    "rnrs/arithmetic/flonums",
    "rnrs/arithmetic/bitwise",
    "rnrs/bytevectors",
    "rnrs/conditions",
    "rnrs/records/syntactic",
    "rnrs/records/procedural",
    "rnrs/records/inspection",
    "rnrs/io/ports",
    "rnrs/unicode",
    "rnrs/enums",
    "srfi/1",
    "srfi/2",
    "srfi/8",
    "srfi/13",
    "srfi/14",
    "srfi/26",
    "srfi/27",
    "srfi/31",
    "srfi/69",
    "srfi/133",
    "srfi/132",
    "srfi/151",
    "srfi/60",
    "srfi/64",
    "srfi/19",
];

/// A reference or assignment to an unbound name.
#[derive(Clone, Copy)]
pub struct UnboundUse {
    pub name: Symbol,
    pub new_value: Option<ExprId>,
}

#[derive(Default)]
pub(super) struct Script {
    /// The script, and the interaction environment of one.
    modules: Vec<ModuleId>,
    /// The library of each name of the first `indexed` of [`OFFERED`].
    homes: FxHashMap<Symbol, String>,
    indexed: usize,
    /// The names that the files which may be loaded define, and those that they mention.
    pub withheld: FxHashSet<Symbol>,
    pub mentioned_by_loads: FxHashSet<Symbol>,
    /// The macros that those files define.
    pub loadable_macros: FxHashSet<Symbol>,
    /// The names that were found in those libraries, and the references to them.
    pub found: FxHashSet<Symbol>,
    references: Vec<(Symbol, ExprId)>,
    pub running_names: FxHashSet<Symbol>,
    /// Whether a warning has said so, which then stands for all others about unbound names.
    pub is_for_another_system: bool,
    /// The name and the written definition of each of the script's macros.
    pub macros: Vec<(Symbol, Form)>,
}

impl Expander<'_> {
    /// Gives the current module all that a script sees.
    pub(super) fn open_script(&mut self) -> Fallible<()> {
        self.import_standard_libraries()?;
        let either_syntax = Meaning::Keyword(Keyword::EitherRecordType);
        self.add_imports(&[(Symbol::new("define-record-type"), either_syntax)], None);
        self.script.modules.push(self.module);
        Ok(())
    }

    pub(super) fn is_script(&self, module: ModuleId) -> bool {
        self.script.modules.contains(&module)
    }

    /// Makes the names of a SRFI visible, since a `cond-expand` has been told that they are.
    pub(super) fn offer_to_script(&mut self, number: &str) {
        let stem = format!("srfi/{number}");
        if self.module == ModuleId::PROGRAM || self.is_script(self.module) {
            for name in self.exported_names(&stem) {
                self.script.homes.insert(name, stem.clone());
            }
        }
    }

    /// The library in which a script finds `name`.
    pub(super) fn offering(&mut self, name: Symbol) -> Option<LibraryName> {
        while !self.script.homes.contains_key(&name) {
            let stem = OFFERED.get(self.script.indexed)?;
            self.script.indexed += 1;
            for name in self.exported_names(stem) {
                self.script.homes.entry(name).or_insert_with(|| (*stem).into());
            }
        }
        Some(LibraryName::from_stem(&self.script.homes[&name]))
    }

    pub(super) fn is_offered(&mut self, name: Symbol) -> bool {
        !self.script.modules.is_empty() && self.offering(name).is_some()
    }

    /// The symbols that must not be freed.
    pub(super) fn script_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.script.homes.keys().copied()
    }

    /// What a use of `identifier` means here. This imports it, if it is a name that scripts see.
    pub(super) fn resolve_use(&mut self, identifier: Identifier) -> (Meaning, Home) {
        match self.resolve(identifier, self.scope()) {
            (Meaning::Unbound(name), Home::TopLevel(module))
                if self.import_offered(name, module) =>
            {
                self.resolve(identifier, self.scope())
            }
            found => found,
        }
    }

    pub(super) fn meaning_of_use(&mut self, form: Form) -> Option<Meaning> {
        Some(self.resolve_use(self.forms.identifier(form)?).0)
    }

    fn import_offered(&mut self, name: Symbol, module: ModuleId) -> bool {
        if !self.is_script(module) {
            return false;
        }
        let library = self.offering(name).map(|library| self.part_with(name, library));
        let exports = library.and_then(|library| self.built_in_library(&library).ok());
        let Some(&export) = exports.iter().flat_map(|it| it.iter()).find(|(it, _)| *it == name)
        else {
            return false;
        };
        // A reference to a variable can still find, at run time, that it has been defined again.
        if self.script.withheld.contains(&name) && !matches!(export.1, Meaning::Variable(_)) {
            return false;
        }
        self.in_module(module, |this| this.add_imports(&[export], None));
        self.script.found.insert(name);
        true
    }

    /// The part of `(schemec script)` that exports `name`, which loads far sooner than the whole. For
    /// any other name or library, it is `library` itself.
    fn part_with(&self, name: Symbol, library: LibraryName) -> LibraryName {
        if library.stem() != "schemec/script" {
            return library;
        }
        let stems =
            self.loader.built_ins().iter().filter_map(|(path, _)| path.strip_suffix(".sld"));
        let mut parts = stems.filter(|stem| stem.starts_with("schemec/script/"));
        let part = parts.find(|stem| self.exported_names(stem).contains(&name));
        part.map_or(library, LibraryName::from_stem)
    }

    pub(super) fn note_script_reference(&mut self, name: Symbol, home: Home, reference: ExprId) {
        if let Home::ImportedBy(module) = home
            && self.modules[module].kind == ModuleKind::Open
            && self.phase == 0
            && self.script.found.contains(&name)
        {
            self.script.references.push((name, reference));
        }
    }

    pub(super) fn note_script_macro(&mut self, name: Form, definition: Form) {
        // The text of a definition that a macro made would lose its hygiene.
        let is_written = self.forms.macro_use(definition).is_none();
        if self.modules[self.module].kind == ModuleKind::Open && is_written && !self.is_muted {
            self.script.macros.extend(self.forms.symbol(name).map(|name| (name, definition)));
        }
    }

    /// A script that loads files, or evaluates in the interaction environment, looks there for the
    /// names that it does not define.
    pub(super) fn link_unbound_names(&mut self) -> Fallible<()> {
        let mut is_used = |name| {
            self.built_in_variable(EVAL_LIBRARY, name).map(|it| self.top_level.is_demanded(it))
        };
        let loads = is_used("load")?;
        let has_environment = is_used("interaction-environment")? || is_used("global-environment")?;
        if !loads && !has_environment {
            return Ok(());
        }
        let mut uses = Vec::from_iter(std::mem::take(&mut self.unbound_uses));
        uses.sort_unstable_by_key(|&(expr, _)| expr);
        for (expr, UnboundUse { name, new_value }) in uses {
            let helper = if new_value.is_some() { "interaction-set!" } else { "interaction-ref" };
            self.look_up_instead(expr, helper, name, new_value)?;
            if self.script.loadable_macros.remove(&name) {
                let message = format!("`{name}` is a macro of a file that is loaded at run time");
                let warning = Diagnostic::warning(self.exprs[expr].span, message);
                self.report(warning.with_note(
                    "here it is compiled as a variable, unless the file is compiled in",
                ));
            }
        }
        let may_define_any = loads || self.script_makes_symbols();
        let defined = self.names_that_quoted_code_changes();
        for (name, expr) in std::mem::take(&mut self.script.references) {
            if may_define_any || defined.contains(&name) {
                let built_in = self.exprs.push(self.exprs[expr].clone());
                self.look_up_instead(expr, "interaction-ref-or", name, Some(built_in))?;
            }
        }
        let is_unbound = |it: &Diagnostic| !it.is_error() && it.message.ends_with("is not defined");
        self.diagnostics.retain(|diagnostic| !is_unbound(diagnostic));
        Ok(())
    }

    /// Whether the script can come by symbols that its quoted data do not mention.
    pub(super) fn script_makes_symbols(&self) -> bool {
        self.script_uses("read") || self.script_uses("string->symbol")
    }

    /// Whether the current program is a script that refers to this procedure of R7RS.
    pub(super) fn script_uses(&self, name: &str) -> bool {
        let (program, name) = (&self.modules[ModuleId::PROGRAM], Symbol::new(name));
        program.kind == ModuleKind::Open
            && program.stand_ins.contains_key(&name)
            && !program.definitions.contains_key(&name.into())
    }

    /// Notes the names in a top-level form that runs in its turn. If the script goes on to define one
    /// of them, that starts out with its built-in value, as the names of R7RS do.
    pub(super) fn note_running_form(&mut self, form: Form) {
        if self.modules[self.module].kind == ModuleKind::Open
            && self.is_top_level()
            && !matches!(self.forms.head_name(form), Some("lambda" | "quote"))
        {
            let forms = self.forms.reachable(form).into_iter();
            self.script.running_names.extend(forms.filter_map(|it| self.forms.symbol(it)));
        }
    }

    fn look_up_instead(
        &mut self,
        expr: ExprId,
        helper: &str,
        name: Symbol,
        operand: Option<ExprId>,
    ) -> Fallible<()> {
        let span = self.exprs[expr].span;
        let mut arguments = vec![self.constant(Datum::Symbol(name), span)];
        arguments.extend(operand);
        let helper = self.built_in_variable(EVAL_LIBRARY, helper)?;
        self.exprs[expr].kind = ExprKind::Call(self.reference(helper, span), arguments);
        Ok(())
    }

    pub(super) fn names_that_quoted_code_changes(&self) -> FxHashSet<Symbol> {
        self.quoted_forms()
            .into_iter()
            .filter_map(|form| self.forms.name_changed_by(form))
            .collect()
    }
}
