//! The constructors of descriptors whose types are known.
//!
//! A protocol of the usual shape, `(lambda (new) (lambda parameters body))`, does nothing until its
//! constructor is called. So the inner `lambda` is copied, with `new` bound around its body, into the
//! constructor of its type and those of the subtypes:
//!
//! ```text
//! (fields y) (parent p) (protocol (lambda (n) (lambda (a) ((n a) 0))))
//!
//! (lambda (a)
//!   (letrec ((n (lambda (x) (lambda (y) ((lambda (x) (%make-record type x y)) x)))))
//!     ((n a) 0)))
//! ```
//!
//! Any other protocol is called, as `(schemec records)` would call it.

use schemec_abi::image::Role;

use super::survey::{Known, Survey};
use super::types::{Parent, Type, Types};
use crate::core::{Binding, Clause, ExprId, ExprKind, Lambda, Linkage, Reentry, VariableId};
use crate::expand::Expander;
use crate::source::Span;
use crate::symbol::Symbol;

/// Past this many expressions, a constructor calls protocols instead of copying them. Each clause of a
/// protocol has a copy of its parent's, so the copies could otherwise grow exponentially.
const MOST_EXPRESSIONS: usize = 5000;

/// The longest chain of descriptors that is followed.
const MOST_LEVELS: usize = 64;

pub struct Constructor {
    pub value: ExprId,
    /// The protocols that were copied into it.
    pub sources: Vec<ExprId>,
}

/// One descriptor of a chain.
#[derive(Clone, Copy)]
struct Level<'t> {
    of: &'t Type,
    protocol: Option<ExprId>,
}

/// A protocol of the usual shape.
struct PlainProtocol {
    whole: ExprId,
    new: VariableId,
    constructor: ExprId,
}

impl Expander<'_> {
    /// The descriptors from the value of `expr` up, as far as the last that has a protocol, and then one
    /// more if that has a parent.
    fn levels<'t>(
        &self,
        expr: ExprId,
        survey: &Survey,
        types: &'t Types,
    ) -> Option<Vec<Level<'t>>> {
        let mut levels: Vec<Level> = Vec::new();
        let mut known = survey.known(self, expr);
        loop {
            let expected = levels.last().map(|child| child.of.parent);
            let (variable, protocol, next) = match (known, expected) {
                (Known::False, Some(Parent::None)) => break,
                (Known::Type(it), _) | (Known::False, Some(Parent::Known(it))) => (it, None, None),
                (Known::Descriptor(descriptor), _) if levels.len() < MOST_LEVELS => {
                    let &[of, parent, protocol] = self.operands_of(descriptor) else { return None };
                    let protocol =
                        (survey.known(self, protocol) != Known::False).then_some(protocol);
                    (self.type_in(of, types)?.variable, protocol, Some(survey.known(self, parent)))
                }
                _ => return None,
            };
            if expected.is_some_and(|parent| parent != Parent::Known(variable)) {
                return None;
            }
            levels
                .push(Level { of: types.get(variable).filter(|it| it.size.is_some())?, protocol });
            let Some(next) = next else { break };
            known = next;
        }
        levels.truncate(levels.iter().rposition(|it| it.protocol.is_some()).map_or(1, |at| at + 2));
        Some(levels)
    }

    /// Whether the descriptor that `expr` makes is sure to suit its type.
    pub(super) fn is_known_descriptor(&self, expr: ExprId, survey: &Survey, types: &Types) -> bool {
        self.levels(expr, survey, types).is_some()
    }

    /// The type of the descriptor that `expr` makes, if neither it nor an ancestor has a protocol.
    pub(super) fn default_descriptor(
        &self,
        expr: ExprId,
        survey: &Survey,
        types: &Types,
    ) -> Option<VariableId> {
        match self.levels(expr, survey, types)?[..] {
            [Level { of, protocol: None }] => Some(of.variable),
            _ => None,
        }
    }

    /// What the `%record-constructor` `form` gives, if its descriptor is known.
    pub(super) fn known_constructor(
        &mut self,
        form: ExprId,
        survey: &Survey,
        types: &Types,
    ) -> Option<Constructor> {
        let &[descriptor, name] = self.operands_of(form) else { return None };
        let (levels, name) = (self.levels(descriptor, survey, types)?, self.symbol_of(name));
        let (span, limit) = (self.exprs[form].span, self.exprs.len() + MOST_EXPRESSIONS);
        let made = levels[0].of.variable;
        let mut builder =
            Builder { expander: self, survey, made, span, limit, sources: Vec::new() };
        let value = builder.constructor(&levels, &[]);
        let sources = builder.sources;
        if let ExprKind::Lambda(lambda) = &mut self.exprs[value].kind {
            lambda.name = name;
        }
        Some(Constructor { value, sources })
    }
}

/// In its methods, `later` are the variables that hold the fields of the subtypes of `levels`.
struct Builder<'b, 'a> {
    expander: &'b mut Expander<'a>,
    survey: &'b Survey,
    /// The type of the records.
    made: VariableId,
    span: Span,
    /// The count of expressions at which copying stops.
    limit: usize,
    sources: Vec<ExprId>,
}

impl Builder<'_, '_> {
    fn constructor(&mut self, levels: &[Level], later: &[VariableId]) -> ExprId {
        let Level { of, protocol } = levels[0];
        match protocol {
            None if levels.len() == 1 => self.plain_maker(of, later),
            None => {
                let fields = self.fields(of.size.expect("a level has a size"));
                let (inherited, own) = fields.split_at(fields.len() - of.own_fields);
                let parent = self.constructor(&levels[1..], &[own, later].concat());
                let body = self.call(parent, inherited, None);
                self.lambda(
                    vec![Clause { parameters: fields, rest: None, body }],
                    Linkage::Ordinary,
                )
            }
            Some(protocol) if let Some(plain) = self.plain(protocol) => {
                self.copied(&plain, levels, later)
            }
            Some(protocol) => {
                let (callee, maker) =
                    (self.expander.copy_expr(protocol), self.maker(levels, later));
                self.expander.emit(ExprKind::Call(callee, vec![maker]), self.span)
            }
        }
    }

    fn plain(&self, protocol: ExprId) -> Option<PlainProtocol> {
        let expander = &*self.expander;
        let Known::Procedure(whole) = self.survey.known(expander, protocol) else { return None };
        let [Clause { parameters, rest: None, body }] = self.clauses(whole)? else { return None };
        let (&[new], Some(_)) = (&parameters[..], self.clauses(*body)) else { return None };
        let may_copy = expander.exprs.len() < self.limit && expander.is_copiable(whole);
        (may_copy && !expander.variables[new].assigned).then_some(PlainProtocol {
            whole,
            new,
            constructor: *body,
        })
    }

    fn clauses(&self, expr: ExprId) -> Option<&[Clause]> {
        match &self.expander.exprs[expr].kind {
            ExprKind::Lambda(lambda) => Some(&lambda.clauses),
            _ => None,
        }
    }

    fn copied(&mut self, plain: &PlainProtocol, levels: &[Level], later: &[VariableId]) -> ExprId {
        self.sources.push(plain.whole);
        let mut clauses = self.clauses(plain.constructor).unwrap_or_default().to_vec();
        for clause in &mut clauses {
            let new;
            (*clause, new) = self.expander.copy_clause(clause, plain.new);
            let bindings = vec![Binding { variable: Some(new), value: self.maker(levels, later) }];
            let body = ExprKind::Letrec(bindings, clause.body, Reentry::AssignsRest);
            clause.body = self.expander.emit(body, self.span);
        }
        self.lambda(clauses, Linkage::Ordinary)
    }

    /// The argument of the protocol of the first of `levels`.
    fn maker(&mut self, levels: &[Level], later: &[VariableId]) -> ExprId {
        let (of, ancestors) = (levels[0].of, &levels[1..]);
        if ancestors.is_empty() {
            return self.plain_maker(of, later);
        }
        let mut clauses = Vec::new();
        for (count, has_rest) in self.arities(ancestors[0]) {
            let (parameters, own) = (self.fields(count), self.fields(of.own_fields));
            let rest = has_rest.then(|| self.expander.new_variable(Symbol::new("rest"), self.span));
            let parent = self.constructor(ancestors, &[&own, later].concat());
            let body = self.call(parent, &parameters, rest);
            let body =
                self.lambda(vec![Clause { parameters: own, rest: None, body }], Linkage::Ordinary);
            clauses.push(Clause { parameters, rest, body });
        }
        self.lambda(clauses, Linkage::Ordinary)
    }

    /// For each clause of the constructor of `level`, how many arguments it needs, and whether it takes more.
    fn arities(&self, level: Level) -> Vec<(usize, bool)> {
        let Some(protocol) = level.protocol else {
            return vec![(level.of.size.expect("a level has a size"), false)];
        };
        match self.plain(protocol).and_then(|plain| self.clauses(plain.constructor)) {
            Some(clauses) => {
                clauses.iter().map(|it| (it.parameters.len(), it.rest.is_some())).collect()
            }
            None => vec![(0, true)],
        }
    }

    /// The procedure that takes all the fields of `of`.
    fn plain_maker(&mut self, of: &Type, later: &[VariableId]) -> ExprId {
        let parameters = self.fields(of.size.expect("a level has a size"));
        let operands = self.references(&[&[self.made], &parameters[..], later].concat());
        let body = self.expander.primitive("%make-record", operands, self.span);
        self.lambda(vec![Clause { parameters, rest: None, body }], Linkage::OpenCoded)
    }

    fn fields(&mut self, count: usize) -> Vec<VariableId> {
        (0..count).map(|_| self.expander.new_variable(Symbol::new("field"), self.span)).collect()
    }

    fn references(&mut self, variables: &[VariableId]) -> Vec<ExprId> {
        variables.iter().map(|&variable| self.expander.hidden(variable, self.span)).collect()
    }

    fn call(
        &mut self,
        callee: ExprId,
        arguments: &[VariableId],
        rest: Option<VariableId>,
    ) -> ExprId {
        let operands = self.references(&[arguments, rest.as_slice()].concat());
        match rest {
            Some(_) => {
                self.expander.primitive("%apply", [&[callee], &operands[..]].concat(), self.span)
            }
            None => self.expander.emit(ExprKind::Call(callee, operands), self.span),
        }
    }

    fn lambda(&mut self, clauses: Vec<Clause>, linkage: Linkage) -> ExprId {
        let lambda = Lambda { name: None, clauses, linkage, role: Role::Plain };
        self.expander.emit(ExprKind::Lambda(lambda), self.span)
    }
}
