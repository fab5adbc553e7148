//! Code as the expander sees it: data, with a position for each and an alias for some symbols.
//!
//! Both lie beside the data and not in them, so `quote` has nothing to strip.

use cranelift_entity::{PrimaryMap, entity_impl};

use super::scope::Scope;
use crate::datum::{Data, Datum, DatumId};
use crate::source::Span;
use crate::symbol::Symbol;

pub(super) type Form = DatumId;

/// Two are equal when a binding of one would capture the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identifier {
    pub symbol: Symbol,
    pub alias: Option<AliasId>,
}

impl From<Symbol> for Identifier {
    fn from(symbol: Symbol) -> Self {
        Self { symbol, alias: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AliasId(u32);
entity_impl!(AliasId);

/// One renaming of a name in a template.
pub(super) struct Alias {
    /// The alias that the name had in the template, if a macro made the macro.
    pub renames: Option<AliasId>,
    /// The length of that chain.
    pub generation: u32,
    /// Where the macro was defined.
    pub scope: Scope,
    /// The outermost use of a macro that led to it.
    pub macro_use: Span,
}

#[derive(Default)]
pub(super) struct Forms {
    pub data: Data,
    pub origins: PrimaryMap<Form, (Span, Option<AliasId>)>,
    pub aliases: PrimaryMap<AliasId, Alias>,
}

impl Forms {
    pub fn add(&mut self, datum: Datum, span: Span) -> Form {
        self.origins.push((span, None));
        self.data.push(datum)
    }

    pub fn add_identifier(&mut self, identifier: Identifier, span: Span) -> Form {
        self.origins.push((span, identifier.alias));
        self.data.push(Datum::Symbol(identifier.symbol))
    }

    pub fn add_list(&mut self, elements: &[Form], tail: Form, span: Span) -> Form {
        elements.iter().rfold(tail, |rest, &element| self.add(Datum::Pair(element, rest), span))
    }

    pub fn span(&self, form: Form) -> Span {
        self.origins[form].0
    }

    /// The use of a macro that made `form`, or the identifier that `form` starts with.
    pub fn macro_use(&self, form: Form) -> Option<Span> {
        let head = self.pair(form).map_or(form, |(head, _)| head);
        Some(self.aliases[self.origins[head].1?].macro_use)
    }

    pub fn symbol(&self, form: Form) -> Option<Symbol> {
        match self.data[form] {
            Datum::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn identifier(&self, form: Form) -> Option<Identifier> {
        self.symbol(form).map(|symbol| Identifier { symbol, alias: self.origins[form].1 })
    }

    pub fn pair(&self, form: Form) -> Option<(Form, Form)> {
        match self.data[form] {
            Datum::Pair(car, cdr) => Some((car, cdr)),
            _ => None,
        }
    }

    pub fn is_null(&self, form: Form) -> bool {
        matches!(self.data[form], Datum::Null)
    }

    /// The name that a list starts with, for declarations, which go by spelling and not by scope.
    pub fn head_name(&self, form: Form) -> Option<&'static str> {
        Some(self.symbol(self.pair(form)?.0)?.as_str())
    }

    /// The elements of a list and what ends it, which is a pair if the list is circular.
    pub fn elements(&self, mut list: Form) -> (Vec<Form>, Form) {
        let mut elements = Vec::new();
        while let Some((element, rest)) = self.pair(list) {
            elements.push(element);
            if closes_cycle(list, rest) {
                return (elements, rest);
            }
            list = rest;
        }
        (elements, list)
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
}

/// Every datum is added after its parts, unless it lies inside one of them.
pub(super) fn closes_cycle(whole: Form, part: Form) -> bool {
    part >= whole
}
