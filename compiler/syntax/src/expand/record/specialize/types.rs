//! What is known of each record type, and the forms that make them.
//!
//! A type is *static* if it is made only once and its ancestors are static too. It is then a constant.
//! Static types with relatives are numbered depth first, so the subtypes of each are a range.

use rustc_hash::{FxHashMap, FxHashSet};
use schemec_abi::object::MAX_RECORD_FIELDS;

use super::survey::{Known, Survey, TypeDefinition};
use super::uses::Uses;
use crate::core::{Binding, ExprId, ExprKind, VariableId};
use crate::datum::{Datum, DatumId};
use crate::expand::Expander;
use crate::expand::record::integer;
use crate::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parent {
    None,
    Known(VariableId),
    Unknown,
}

pub struct Type {
    pub variable: VariableId,
    /// The form that makes the type.
    pub expr: ExprId,
    name: Symbol,
    layout: DatumId,
    pub own_fields: usize,
    /// The number of fields with those of the ancestors, if they are all known.
    pub size: Option<usize>,
    pub parent: Parent,
    uid: Option<Symbol>,
    /// R7RS does not say, and such a type is sealed unless the program may use it as a parent.
    is_sealed: Option<bool>,
    is_opaque: bool,
    pub is_static: bool,
    /// How many static types are this one or its subtypes.
    pub family: usize,
    /// Whether the type may have subtypes that are made at run time.
    pub is_open: bool,
}

impl Type {
    /// Whether making the type takes checks at run time.
    pub fn needs_library(&self) -> bool {
        !self.is_static && (self.parent != Parent::None || self.uid.is_some())
    }
}

/// The types of a program, each after its parent.
#[derive(Default)]
pub struct Types {
    list: Vec<Type>,
    indices: FxHashMap<VariableId, usize>,
    /// The uids of the static types. The runtime compares any other type that has one with the first.
    uids: FxHashSet<Symbol>,
}

impl Types {
    pub fn iter(&self) -> impl Iterator<Item = &Type> {
        self.list.iter()
    }

    pub fn get(&self, variable: VariableId) -> Option<&Type> {
        Some(&self.list[*self.indices.get(&variable)?])
    }

    fn parent_index(&self, index: usize) -> Option<usize> {
        match self.list[index].parent {
            Parent::Known(parent) => Some(self.indices[&parent]),
            _ => None,
        }
    }

    /// Adds the types of `survey` that are new. A parent is known only if it was added before, so
    /// the types in procedures, which may run after any other definition, come last.
    pub fn settle(&mut self, expander: &Expander, survey: &Survey) {
        let (late, early): (Vec<_>, Vec<_>) =
            survey.types.iter().partition(|it| it.is_in_procedure);
        for definition in early.into_iter().chain(late) {
            if !self.indices.contains_key(&definition.variable) {
                let settled = self.read(expander, survey, definition);
                self.indices.insert(definition.variable, self.list.len());
                self.list.push(settled);
            }
        }
    }

    fn read(&mut self, expander: &Expander, survey: &Survey, definition: &TypeDefinition) -> Type {
        let &TypeDefinition { variable, expr, is_in_procedure } = definition;
        let operands = expander.operands_of(expr);
        let flag = |index| {
            let operand = operands.get(index);
            operand.map(|&it| expander.datum_of(it) == Some(&Datum::Boolean(true)))
        };
        let ExprKind::Constant(layout) = expander.exprs[operands[1]].kind else {
            unreachable!("the fields are a constant");
        };
        let own_fields = expander.forms[layout].parts().count() / 2;
        let uid = operands.get(3).and_then(|&uid| expander.symbol_of(uid));
        let (parent, known) = match operands.get(2).map(|&it| survey.known(expander, it)) {
            None | Some(Known::False) => (Parent::None, None),
            Some(Known::Type(parent)) if let Some(known) = self.get(parent) => {
                (Parent::Known(parent), Some(known))
            }
            _ => (Parent::Unknown, None),
        };
        let inherited = if parent == Parent::None { Some(0) } else { known.and_then(|it| it.size) };
        let size = inherited.map(|it| it + own_fields).filter(|&size| size <= MAX_RECORD_FIELDS);
        // The built-in libraries trust their own records.
        let is_opaque = flag(5).unwrap_or(expander.sources.is_built_in(expander.exprs[expr].span))
            || known.is_some_and(|parent| parent.is_opaque);
        let is_static = size.is_some()
            && known.is_none_or(|parent| parent.is_static && parent.is_sealed != Some(true))
            && uid.map_or(!is_in_procedure, |uid| self.uids.insert(uid));
        let name = expander.symbol_of(operands[0]).expect("the name is a constant");
        let (is_sealed, family, is_open) = (flag(4), 1, false);
        Type {
            variable,
            expr,
            name,
            layout,
            own_fields,
            size,
            parent,
            uid,
            is_sealed,
            is_opaque,
            is_static,
            family,
            is_open,
        }
    }

    /// Finds which types the program can get hold of as values, and so seal or open each.
    fn expose(&mut self, uses: &Uses, survey: &Survey) {
        let (extends, inspects) =
            (survey.has("%derive-record-type"), survey.has("%record-type-of"));
        let mut is_parent = vec![false; self.list.len()];
        let mut has_exposed_child = is_parent.clone();
        for index in (0..self.list.len()).rev() {
            let it = &mut self.list[index];
            let escapes = uses.escaping.contains(it.variable);
            let is_sealed = *it.is_sealed.get_or_insert(!escapes && !is_parent[index]);
            let is_exposed = escapes
                || has_exposed_child[index]
                || it.uid.is_some()
                || (inspects && !it.is_opaque);
            it.is_open = extends && is_exposed && !is_sealed;
            if let Some(parent) = self.parent_index(index) {
                is_parent[parent] = true;
                has_exposed_child[parent] |= is_exposed;
            }
        }
    }

    /// Counts each family, and gives the static types in depth-first order.
    fn number(&mut self) -> Vec<usize> {
        let mut children = vec![Vec::new(); self.list.len()];
        let (mut pending, mut order) = (Vec::new(), Vec::new());
        for index in (0..self.list.len()).rev() {
            match self.parent_index(index) {
                _ if !self.list[index].is_static => {}
                Some(parent) => {
                    children[parent].push(index);
                    self.list[parent].family += self.list[index].family;
                }
                None => pending.push(index),
            }
        }
        while let Some(index) = pending.pop() {
            order.push(index);
            pending.append(&mut children[index]);
        }
        order
    }
}

impl Expander<'_> {
    /// Leaves only forms that conversion knows.
    pub(super) fn specialize_types(&mut self, survey: &Survey, types: &mut Types) {
        let is_described = self.needs_descriptions(survey, types);
        if is_described {
            types.expose(&Uses::of(self, survey, types, &[]), survey);
        }
        let (numbered, others): (Vec<_>, Vec<_>) = types.number().into_iter().partition(|&index| {
            let it = &types.list[index];
            is_described || it.family > 1 || it.parent != Parent::None
        });
        self.specialize_instances(survey, types);
        for it in types.iter().filter(|it| !it.needs_library()) {
            let made = self.type_maker(it, is_described);
            self.replace(it.expr, made);
        }

        // A nongenerative type may be defined in a procedure, where conversion would not make it static.
        let nongenerative = others.iter().filter(|&&index| types.list[index].uid.is_some());
        let hoisted = numbered.iter().chain(nongenerative).map(|&index| &types.list[index]);
        let mut steps = self.hoist(hoisted);
        if is_described && !numbered.is_empty() {
            steps.push(self.description(types, &numbered));
        }
        self.top_level.prepend(steps);
    }

    /// Whether the runtime may be asked about a type for more than its name and size.
    fn needs_descriptions(&self, survey: &Survey, types: &Types) -> bool {
        let asking = [
            "%derive-record-type",
            "%record-type-layout",
            "%record-type-parent",
            "%visible-record?",
        ];
        asking.into_iter().any(|name| survey.has(name))
            || survey
                .forms("%instance?")
                .any(|it| self.type_in(self.operands_of(it)[1], types).is_none())
    }

    fn type_maker(&mut self, it: &Type, is_described: bool) -> ExprId {
        let span = self.exprs[it.expr].span;
        let mut operands = self.operands_of(it.expr)[..2].to_vec();
        if is_described && !it.is_static {
            let flags = [it.is_sealed == Some(true), it.is_opaque];
            operands.extend(flags.map(|flag| self.constant(Datum::Boolean(flag), span)));
            return self.primitive("%make-described-record-type", operands, span);
        }
        operands[1] = self.count(it.size.expect("the type has no unknown parent"), span);
        self.primitive("%make-record-type", operands, span)
    }

    /// Moves the definitions of `types` into steps for the start of the program, which conversion numbers
    /// in order.
    fn hoist<'t>(&mut self, types: impl Iterator<Item = &'t Type>) -> Vec<Binding> {
        let (mut steps, mut moved) = (Vec::new(), FxHashMap::default());
        for it in types {
            let span = self.exprs[it.expr].span;
            let variable = self.new_variable(it.name, span);
            let value =
                self.primitive("%numbered-record-type", self.operands_of(it.expr).to_vec(), span);
            steps.push(Binding { variable: Some(variable), value });
            moved.insert(it.variable, variable);
            self.erase(it.expr);
        }
        if !moved.is_empty() {
            for expr in self.exprs.values_mut() {
                if let ExprKind::Reference(variable) = &mut expr.kind {
                    *variable = *moved.get(variable).unwrap_or(variable);
                }
            }
        }
        steps
    }

    /// The step that tells the runtime of the `numbered` types.
    fn description(&mut self, types: &Types, numbered: &[usize]) -> Binding {
        let span = self.exprs[types.list[numbered[0]].expr].span;
        let serials: FxHashMap<_, _> = numbered.iter().copied().zip(0..).collect();
        let mut rows = Vec::new();
        for &index in numbered {
            let it = &types.list[index];
            let parent = types.parent_index(index).map(|parent| integer(serials[&parent]));
            let traits = [
                parent.unwrap_or(Datum::Boolean(false)),
                it.uid.map_or(Datum::Boolean(false), Datum::Symbol),
                Datum::Boolean(it.is_sealed == Some(true)),
                Datum::Boolean(it.is_opaque),
            ];
            let mut row = vec![it.layout];
            row.extend(traits.map(|datum| self.forms.add(datum, span)));
            rows.push(self.forms.add(Datum::Vector(row), span));
        }
        let rows = self.constant(Datum::Vector(rows), span);
        Binding {
            variable: None,
            value: self.primitive("%describe-record-types", vec![rows], span),
        }
    }
}
