//! Code as the expander sees it: data, with a position for each and a context for some symbols.
//!
//! Both lie beside the data and not in them, so `quote` has nothing to strip.
//!
//! Forms are a graph, not a tree: datum labels, macros and the callers of `eval` all make one form
//! stand in several places, or inside itself. So a form's number never identifies a place in code.

use std::ops::Index;
use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashSet;

use super::host::{self, Host};
use super::identifier::{Context, ContextId, Identifier};
use crate::arena::Arena;
use crate::datum::{Data, Datum, DatumId};
use crate::source::Span;
use crate::symbol::Symbol;

pub(super) type Form = DatumId;

#[derive(Default)]
pub(super) struct Forms {
    pub data: Arena<Form, Datum>,
    /// The position and context of each form in `data`.
    origins: PrimaryMap<Form, (Span, Option<ContextId>)>,
    pub contexts: Arena<ContextId, Context>,
    /// The data that `eval` was given, and the position that all of them have.
    pub host: Option<(Rc<dyn Host>, Span)>,
}

impl Index<Form> for Forms {
    type Output = Datum;

    #[inline]
    fn index(&self, form: Form) -> &Datum {
        self.data.get(form).unwrap_or_else(|| self.host().0.datum(form))
    }
}

impl Forms {
    pub fn add(&mut self, datum: Datum, span: Span) -> Form {
        self.push(datum, (span, None))
    }

    pub fn add_identifier(&mut self, identifier: Identifier, span: Span) -> Form {
        self.push(Datum::Symbol(identifier.symbol), (span, identifier.context))
    }

    fn push(&mut self, datum: Datum, origin: (Span, Option<ContextId>)) -> Form {
        let form = self.data.push(datum);
        match self.origins.get_mut(form) {
            Some(reused) => *reused = origin,
            None => _ = self.origins.push(origin),
        }
        form
    }

    pub fn add_list(&mut self, elements: &[Form], tail: Form, span: Span) -> Form {
        elements.iter().rfold(tail, |rest, &element| self.add(Datum::Pair(element, rest), span))
    }

    /// Gives a span to each datum that a reader has added to the end of `data`.
    pub fn add_spans(&mut self, spans: impl Iterator<Item = Span>) {
        spans.for_each(|span| _ = self.origins.push((span, None)));
    }

    /// Moves in what a reader has read, with a span for each datum, and renumbers `roots` to match.
    pub fn adopt(&mut self, data: Data, spans: impl Iterator<Item = Span>, roots: &mut [Form]) {
        let moved = Vec::from(data).into_iter().zip(spans);
        let forms: Vec<_> = moved.map(|(datum, span)| self.add(datum, span)).collect();
        for &form in &forms {
            self.data[form].parts_mut().for_each(|part| *part = forms[part.index()]);
        }
        roots.iter_mut().for_each(|root| *root = forms[root.index()]);
    }

    /// Makes `placeholder` a copy of `form`, which is how a cycle is closed.
    pub fn overwrite(&mut self, placeholder: Form, form: Form) {
        (self.data[placeholder], self.origins[placeholder]) =
            (self[form].clone(), self.origin(form));
    }

    fn host(&self) -> &(Rc<dyn Host>, Span) {
        self.host.as_ref().expect("a form outside the arena is the host's")
    }

    /// The datum of `form` as [`Host::outline`] gives it, in constant time.
    #[inline]
    pub fn outline(&self, form: Form) -> &Datum {
        self.data.get(form).unwrap_or_else(|| self.host().0.outline(form))
    }

    pub fn origin(&self, form: Form) -> (Span, Option<ContextId>) {
        self.origins.get(form).copied().unwrap_or_else(|| (self.host().1, None))
    }

    pub fn span(&self, form: Form) -> Span {
        self.origin(form).0
    }

    /// The use of a macro that made `form`, or the identifier that `form` starts with.
    pub fn macro_use(&self, form: Form) -> Option<Span> {
        let head = self.pair(form).map_or(form, |(head, _)| head);
        Some(self.contexts[self.origin(head).1?].macro_use)
    }

    pub fn symbol(&self, form: Form) -> Option<Symbol> {
        match *self.outline(form) {
            Datum::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn identifier(&self, form: Form) -> Option<Identifier> {
        self.symbol(form).map(|symbol| self.identifier_in(symbol, self.origin(form).1))
    }

    pub fn identifier_in(&self, symbol: Symbol, context: Option<ContextId>) -> Identifier {
        Identifier { symbol, marks: self.marks(context), context }
    }

    pub fn marks(&self, context: Option<ContextId>) -> Option<ContextId> {
        self.contexts[context?].marks
    }

    pub fn pair(&self, form: Form) -> Option<(Form, Form)> {
        match *self.outline(form) {
            Datum::Pair(car, cdr) => Some((car, cdr)),
            _ => None,
        }
    }

    pub fn is_null(&self, form: Form) -> bool {
        matches!(self.outline(form), Datum::Null)
    }

    /// The name that a list starts with, for declarations, which go by spelling and not by scope.
    pub fn head_name(&self, form: Form) -> Option<&'static str> {
        Some(self.symbol(self.pair(form)?.0)?.as_str())
    }

    /// The name that `form` would define or set, going by its spelling alone.
    pub fn name_changed_by(&self, form: Form) -> Option<Symbol> {
        matches!(self.head_name(form)?, "define" | "set!").then(|| self.target(form))?
    }

    pub fn macro_defined_by(&self, form: Form) -> Option<Symbol> {
        matches!(self.head_name(form)?, "define-syntax" | "define-macro")
            .then(|| self.target(form))?
    }

    fn target(&self, definition: Form) -> Option<Symbol> {
        let (target, _) = self.pair(self.pair(definition)?.1)?;
        self.symbol(self.pair(target).map_or(target, |(name, _)| name))
    }

    /// The elements of a list and what ends it. A circular list ends at the first pair to recur.
    pub fn elements(&self, list: Form) -> (Vec<Form>, Form) {
        let (mut elements, mut rest) = (Vec::new(), list);
        // Brent's method finds a cycle with no table: the landmark moves ever less often.
        let mut landmark = list;
        while let Some((element, next)) = self.pair(rest) {
            elements.push(element);
            rest = next;
            if rest == landmark {
                return self.circular_elements(list);
            }
            if elements.len().is_power_of_two() {
                landmark = rest;
            }
        }
        (elements, rest)
    }

    #[cold]
    fn circular_elements(&self, mut rest: Form) -> (Vec<Form>, Form) {
        let (mut elements, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((element, next)) = self.pair(rest).filter(|_| seen.insert(rest)) {
            elements.push(element);
            rest = next;
        }
        (elements, rest)
    }

    /// The elements of a proper list.
    pub fn list(&self, form: Form) -> Option<Vec<Form>> {
        let (elements, tail) = self.elements(form);
        self.is_null(tail).then_some(elements)
    }

    /// All but the first element of a proper list.
    pub fn operands(&self, form: Form) -> Option<Vec<Form>> {
        self.list(self.pair(form)?.1)
    }

    /// Every form that `root` leads to, itself included, each once.
    pub fn reachable(&self, root: Form) -> Vec<Form> {
        let (mut found, mut seen) = (vec![root], FxHashSet::from_iter([root]));
        let mut next = 0;
        while let Some(&form) = found.get(next) {
            found.extend(self[form].parts().filter(|&part| seen.insert(part)));
            next += 1;
        }
        found
    }

    /// The pairs and vectors that `root` leads to by more than one way.
    pub fn shared_parts(&self, root: Form) -> FxHashSet<Form> {
        let (mut seen, mut shared) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![root];
        while let Some(form) = pending.pop() {
            match &self[form] {
                whole @ (Datum::Pair(..) | Datum::Vector(_)) if seen.insert(form) => {
                    pending.extend(whole.parts());
                }
                Datum::Pair(..) | Datum::Vector(_) => _ = shared.insert(form),
                _ => {}
            }
        }
        shared
    }

    pub fn is_hosted(form: Form) -> bool {
        host::index_of(form).is_some()
    }
}
