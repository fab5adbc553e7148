//! Identifiers, and the marks that keep apart those of one name.
//!
//! Each use of a macro has a mark of its own, and puts it on the names that it introduces. A binding
//! captures an identifier only if both have the same name and marks. An identifier that nothing
//! captures loses its last mark, and is looked up where the macro had it from.
//!
//! These are the marks and ribs of Dybvig, Hieb and Bruggeman, *Syntactic Abstraction in Scheme*.
//! Ribs are not copied into forms, since the expander always knows the scope that it is in.

use std::hash::{Hash, Hasher};

use cranelift_entity::entity_impl;

use super::form::Forms;
use super::scope::Scope;
use crate::source::Span;
use crate::symbol::Symbol;

/// Two identifiers are equal when a binding of one would capture the other.
#[derive(Clone, Copy, Eq)]
pub(super) struct Identifier {
    pub symbol: Symbol,
    /// All the marks of the identifier, as the first context that had them.
    pub marks: Option<ContextId>,
    pub context: Option<ContextId>,
}

impl PartialEq for Identifier {
    fn eq(&self, other: &Self) -> bool {
        (self.symbol, self.marks) == (other.symbol, other.marks)
    }
}

impl Hash for Identifier {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.symbol, self.marks).hash(state);
    }
}

impl From<Symbol> for Identifier {
    fn from(symbol: Symbol) -> Self {
        Self { symbol, marks: None, context: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ContextId(u32);
entity_impl!(ContextId);

/// How some identifiers came to be in the output of one use of a macro.
pub(super) struct Context {
    pub marks: Option<ContextId>,
    /// The context that the identifiers had before.
    pub earlier: Option<ContextId>,
    /// The length of the chain of `earlier`, this context included.
    pub generation: u32,
    /// The scope that the identifiers came from.
    pub scope: Scope,
    /// Only a rib of this depth or more can capture them. It is not zero for identifiers that a
    /// transformer kept from the input of another use, which have no new mark to protect them.
    pub least_depth: u32,
    /// The outermost use of a macro that led here.
    pub macro_use: Span,
}

/// The contexts that one use of a macro has made.
pub(super) struct Marking {
    macro_use: Span,
    made: Vec<ContextId>,
}

impl Marking {
    pub fn new(macro_use: Span) -> Self {
        Self { macro_use, made: Vec::new() }
    }

    /// What it costs to make an identifier, in steps.
    pub fn cost(&self) -> usize {
        1 + self.made.len() / 8
    }

    /// `identifier`, which was written in `scope`, with the mark of this use.
    pub fn introduce(
        &mut self,
        forms: &mut Forms,
        identifier: Identifier,
        scope: Scope,
    ) -> Identifier {
        self.moved(forms, identifier, scope, None)
    }

    /// `identifier`, which was written in `scope`, as it must be to keep its meaning at `depth`.
    pub fn carry(
        &mut self,
        forms: &mut Forms,
        identifier: Identifier,
        scope: Scope,
        depth: u32,
    ) -> Identifier {
        self.moved(forms, identifier, scope, Some(depth))
    }

    fn moved(
        &mut self,
        forms: &mut Forms,
        identifier: Identifier,
        scope: Scope,
        carried_to: Option<u32>,
    ) -> Identifier {
        let Identifier { symbol, marks: old_marks, context: earlier } = identifier;
        let mut marks = carried_to.map(|_| old_marks);
        for &id in &self.made {
            let context = &forms.contexts[id];
            let was_carried = context.marks == old_marks;
            if forms.marks(context.earlier) == old_marks && was_carried == carried_to.is_some() {
                if (context.earlier, context.scope) == (earlier, scope) {
                    return Identifier { symbol, marks: context.marks, context: Some(id) };
                }
                marks = Some(context.marks);
            }
        }
        let generation = earlier.map_or(1, |it| forms.contexts[it].generation + 1);
        let (least_depth, macro_use) = (carried_to.unwrap_or(0), self.macro_use);
        let id = forms.contexts.push(Context {
            marks: None,
            earlier,
            generation,
            scope,
            least_depth,
            macro_use,
        });
        let marks = marks.unwrap_or(Some(id));
        forms.contexts[id].marks = marks;
        self.made.push(id);
        Identifier { symbol, marks, context: Some(id) }
    }
}
