//! The expander's side of syntax objects.
//!
//! A syntax object is the number of a form and an anchor. A transformer opens its input one level at
//! a time, so what it only passes along is neither walked nor copied, and keeps its positions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::datum::{Datum, DatumId};
use crate::expand::Expander;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::scope::Scope;
use crate::source::Span;
use crate::symbol::Symbol;

/// Where some syntax objects came from. The session keeps their forms until this is dropped.
#[derive(Clone)]
pub struct Anchor(Rc<Source>);

pub(in crate::expand) struct Source {
    /// A form that leads to all of theirs.
    pub root: Form,
    pub scope: Scope,
    /// The call of a transformer that they were the input of, or `None` if they are from a template.
    call: Option<u64>,
}

/// An identifier that a transformer holds: `symbol`, in the context of the form `like`.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub symbol: Symbol,
    pub like: DatumId,
    pub anchor: &'a Anchor,
}

impl Expander<'_> {
    pub(super) fn anchor(&mut self, root: Form, scope: Scope, call: Option<u64>) -> Anchor {
        let source = Rc::new(Source { root, scope, call });
        self.macros.anchors.push(Rc::downgrade(&source));
        Anchor(source)
    }

    fn identifier_of(&self, name: Name) -> Identifier {
        self.forms.identifier_in(name.symbol, self.forms.origin(name.like).1)
    }

    /// `free-identifier=?`.
    pub fn mean_the_same(&self, names: [Name; 2]) -> bool {
        let [first, second] =
            names.map(|it| self.resolve(self.identifier_of(it), it.anchor.0.scope).0);
        first == second
    }

    /// `bound-identifier=?`. A name from a template has yet to get the mark of the current use.
    pub fn bind_the_same(&self, names: [Name; 2]) -> bool {
        let [first, second] = names.map(|it| (self.identifier_of(it), it.anchor.0.call.is_none()));
        first == second
    }

    /// A form and anchor for names that mean what they do where the running macro was defined.
    pub fn definition_site(&mut self) -> Option<(DatumId, Anchor)> {
        let &super::Call { form, home, .. } = self.macros.calls.last()?;
        let place = self.forms.add(Datum::Null, self.forms.span(form));
        Some((place, self.anchor(place, home, None)))
    }

    /// Expands the user's macros at the head of `form`, as a part of the running macro's input.
    pub fn expand_for_transformer(&mut self, form: DatumId) -> Result<(DatumId, Anchor), String> {
        let form = self.expand_users_macros(form).map_err(|error| error.message)?;
        Ok((form, self.anchor(form, self.scope(), self.macros.calls.last().map(|it| it.number))))
    }

    /// The position of the use of the running macro, if one is running.
    pub fn macro_span(&self) -> Option<Span> {
        self.macros.calls.last().map(|call| self.forms.span(call.form))
    }

    pub fn span_of(&self, form: DatumId) -> Span {
        self.forms.span(form)
    }

    /// The position of the list that `form` is written first in, if it is.
    pub fn span_of_list_at(&self, form: DatumId) -> Option<Span> {
        let span = self.forms.span(form);
        let before = self.sources.file(span.file).text.get(..span.start as usize)?.trim_end();
        let start = before.strip_suffix(['(', '['])?.len() as u32;
        self.forms.symbol(form).map(|_| Span { start, ..span })
    }

    /// Adds a part of the running macro's output. Its own parts may be given later.
    pub fn add_output(&mut self, datum: Datum, span: Span) -> DatumId {
        self.budget.count_step();
        self.forms.add(datum, span)
    }

    pub fn fill_output(&mut self, form: DatumId, datum: Datum) {
        self.forms.data[form] = datum;
    }

    /// The form for `name` in the running macro's output.
    pub fn output_name(&mut self, name: Name) -> DatumId {
        self.budget.count_step();
        let identifier = self.output_identifier(self.identifier_of(name), name.anchor);
        self.forms.add_identifier(identifier, self.forms.span(name.like))
    }

    fn output_identifier(&mut self, identifier: Identifier, anchor: &Anchor) -> Identifier {
        let (&Source { scope, call: given_to, .. }, forms) = (&*anchor.0, &mut self.forms);
        let call = self.macros.calls.last_mut().expect("a macro is running");
        match given_to {
            None => call.marking.introduce(forms, identifier, scope),
            Some(number) if number == call.number => identifier,
            Some(_) => call.marking.carry(forms, identifier, scope, call.depth),
        }
    }

    /// The form for a syntax object in the running macro's output.
    pub fn output_form(&mut self, root: DatumId, anchor: &Anchor) -> DatumId {
        if anchor.0.call == self.macros.calls.last().map(|call| call.number) {
            return root;
        }
        let mut copies = FxHashMap::default();
        for form in self.forms.reachable(root) {
            let (datum, span) = (self.forms[form].clone(), self.forms.span(form));
            let copy = match datum {
                Datum::Symbol(symbol) => self.output_name(Name { symbol, like: form, anchor }),
                Datum::Pair(..) | Datum::Vector(_) => self.add_output(datum, span),
                _ => continue,
            };
            copies.insert(form, copy);
        }
        let copied = |form| copies.get(&form).copied().unwrap_or(form);
        for &copy in copies.values() {
            self.forms.data[copy].parts_mut().for_each(|part| *part = copied(*part));
        }
        copied(root)
    }
}
