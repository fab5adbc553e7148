//! Macros of both kinds: `syntax-rules`, which the expander applies itself, and procedures.

mod objects;
mod procedural;
mod quasisyntax;
mod rules;
mod support;
mod syntax_case;

use std::cell::Cell;
use std::ops::Index;
use std::rc::{Rc, Weak};

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

pub(super) use self::objects::Source;
pub use self::objects::{Anchor, Name};
use self::procedural::{Call, Readiness};
pub use self::procedural::{Evaluator, Failure, MacroUse};
use self::rules::{EllipsisId, Rule};
pub(super) use self::support::LIBRARY as SUPPORT_LIBRARY;
use super::form::Form;
use super::identifier::{Identifier, Marking};
use super::keyword::Keyword;
use super::scope::{Meaning, ModuleKind, Scope};
use super::{Expander, Fallible};
use crate::arena::Arena;
use crate::core::{ExprId, VariableId};
use crate::datum::Datum;
use crate::source::Span;
use crate::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MacroId(u32);
entity_impl!(MacroId);

pub(super) struct Macro {
    /// The position of the transformer as it was written.
    pub span: Span,
    /// The transformer, once the macros at its head are expanded.
    pub source: Form,
    pub scope: Scope,
    kind: MacroKind,
}

enum MacroKind {
    Rules(Vec<Rule>),
    /// The variable holds the transformer, once the evaluator has made it.
    Procedure(VariableId, Cell<Readiness>),
    /// The definition has an error. That was reported, so the macro's uses are not.
    Broken,
}

impl Macro {
    pub fn emptied(&self) -> Self {
        Self { kind: MacroKind::Broken, ..*self }
    }

    /// The variable that holds the transformer of a procedural macro.
    pub fn holder(&self) -> Option<VariableId> {
        match self.kind {
            MacroKind::Procedure(holder, _) => Some(holder),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Macros {
    pub all: Arena<MacroId, Rc<Macro>>,
    has_procedures: bool,
    ellipsis_count: usize,
    /// The ellipses over each pattern variable of `syntax-case`, by the vector of its clause's matches.
    pattern_ellipses: FxHashMap<VariableId, Vec<Vec<EllipsisId>>>,
    /// The expressions that the evaluator gives an anchor as their value.
    pub anchor_exprs: FxHashMap<ExprId, Anchor>,
    /// The anchors that were handed out, and that syntax objects may still hold.
    pub anchors: Vec<Weak<Source>>,
    /// The procedural macros that may never be used, and so must be checked at the end of the module.
    pub unchecked: Vec<MacroId>,
    /// The calls of transformers that are under way, outermost first.
    calls: Vec<Call>,
    call_count: u64,
}

impl Macros {
    /// Drops what only the expressions of the last form of `eval` needed.
    pub fn forget_last_form(&mut self) {
        self.pattern_ellipses.clear();
        self.anchor_exprs.clear();
    }
}

impl Index<MacroId> for Macros {
    type Output = Rc<Macro>;

    fn index(&self, id: MacroId) -> &Rc<Macro> {
        &self.all[id]
    }
}

impl Expander<'_> {
    /// What `form` makes a keyword mean. The names in it refer to `scope`.
    pub(super) fn transformer(&mut self, form: Form, scope: Scope) -> Meaning {
        if let Some(meaning @ (Meaning::Macro(_) | Meaning::Keyword(_))) = self.meaning(form) {
            return meaning;
        }
        let (span, form) = (self.forms.span(form), self.lasting(form));
        let expanded = self.expand_macros(form);
        let source = expanded.as_ref().map_or(form, |&(source, _)| source);
        let kind =
            expanded.and_then(|(source, head)| match head {
                Some(Meaning::Keyword(Keyword::SyntaxRules)) => {
                    self.rules(source).map(MacroKind::Rules)
                }
                _ if matches!(self.forms[source], Datum::Pair(..) | Datum::Symbol(_)) => {
                    let holder = self.new_variable(Symbol::new("transformer"), span);
                    self.macros.has_procedures = true;
                    Ok(MacroKind::Procedure(holder, Cell::new(Readiness::Unmade)))
                }
                _ => Err(self
                    .error(source, "a macro must be defined with `syntax-rules` or a procedure")),
            });
        let kind = self.recover(kind).unwrap_or(MacroKind::Broken);
        Meaning::Macro(self.macros.all.push(Rc::new(Macro { span, source, scope, kind })))
    }

    /// Expands `form` until it is no use of a macro. Also gives the meaning of its head.
    pub(super) fn expand_macros(&mut self, mut form: Form) -> Fallible<(Form, Option<Meaning>)> {
        loop {
            match self.macro_or_head(form) {
                Ok(id) => form = self.transcribe(id, form)?,
                Err(head) => return Ok((form, head)),
            }
        }
    }

    /// The macro that `form` is a use of, or else the meaning of its head. A procedural macro is
    /// also used where its name stands alone, or is set.
    fn macro_or_head(&mut self, form: Form) -> Result<MacroId, Option<Meaning>> {
        let Some((head, operands)) = self.forms.pair(form) else {
            return self.procedural_macro(form).ok_or(None);
        };
        match self.meaning_of_use(head) {
            Some(Meaning::Macro(id)) => Ok(id),
            set @ Some(Meaning::Keyword(Keyword::Set)) => self
                .forms
                .pair(operands)
                .and_then(|(name, _)| self.procedural_macro(name))
                .ok_or(set),
            head => Err(head),
        }
    }

    fn procedural_macro(&self, name: Form) -> Option<MacroId> {
        // Most programs have no such macro, and should not look each name up twice.
        self.forms.symbol(name).filter(|_| self.macros.has_procedures)?;
        match self.meaning(name)? {
            Meaning::Macro(id) => self.macros[id].holder().map(|_| id),
            _ => None,
        }
    }

    /// Rewrites one use of a macro.
    fn transcribe(&mut self, id: MacroId, form: Form) -> Fallible<Form> {
        self.usage.note_use(Meaning::Macro(id));
        let definition = Rc::clone(&self.macros[id]);
        let output = match &definition.kind {
            MacroKind::Rules(rules) => Some(self.apply_rules(&definition, rules, form)?),
            MacroKind::Procedure(..) => self.call_transformer(&definition, form)?,
            MacroKind::Broken => None,
        };
        Ok(output.unwrap_or_else(|| self.forms.add(Datum::Unspecified, self.forms.span(form))))
    }

    /// What `macroexpand` gives: it stops at the built-in macros, whose expansions are private.
    pub(super) fn expand_users_macros(&mut self, mut form: Form) -> Fallible<Form> {
        while let Ok(id) = self.macro_or_head(form)
            && self.modules[self.macros[id].scope.module].kind != ModuleKind::BuiltIn
        {
            form = self.transcribe(id, form)?;
        }
        Ok(form)
    }

    /// What the names in the templates of a macro mean where it was defined.
    pub(super) fn mentions(&self, id: MacroId) -> Vec<Meaning> {
        let Macro { kind, scope, source, .. } = &*self.macros[id];
        let meaning = |name| self.resolve(name, *scope).0;
        match kind {
            MacroKind::Rules(rules) => {
                rules.iter().flat_map(Rule::names).copied().map(meaning).collect()
            }
            MacroKind::Procedure(..) => {
                let forms = self.forms.reachable(*source).into_iter();
                forms.filter_map(|form| self.forms.identifier(form)).map(meaning).collect()
            }
            MacroKind::Broken => Vec::new(),
        }
    }

    /// The mark of `form`, which is a use of a macro.
    pub(super) fn marking(&self, form: Form) -> Marking {
        Marking::new(self.forms.macro_use(form).unwrap_or(self.forms.span(form)))
    }

    fn introduce(
        &mut self,
        marking: &mut Marking,
        name: Identifier,
        scope: Scope,
        form: Form,
    ) -> Fallible<Identifier> {
        // Each lookup of the new identifier will walk the chain of its contexts.
        let generation = name.context.map_or(0, |it| self.forms.contexts[it].generation);
        self.spend(marking.cost() + generation as usize, form)?;
        Ok(marking.introduce(&mut self.forms, name, scope))
    }
}
