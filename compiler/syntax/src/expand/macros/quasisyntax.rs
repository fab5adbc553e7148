//! `quasisyntax`: a `syntax` template, in which each unquoted expression becomes a pattern variable.

use super::rules::{EllipsisId, SpecialNames};
use crate::core::ExprId;
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::keyword::Keyword;
use crate::expand::scope::Meaning;
use crate::expand::{Expander, Fallible};
use crate::symbol::Symbol;

const QUOTATIONS: [Keyword; 3] =
    [Keyword::Unsyntax, Keyword::UnsyntaxSplicing, Keyword::Quasisyntax];

/// What a template's unquoted expressions have become.
struct Holes {
    variables: Vec<(Form, Vec<EllipsisId>)>,
    values: Vec<ExprId>,
    /// An identifier for the ellipsis after a splice, since the user's `...` may mean something else.
    ellipsis: Form,
}

impl Expander<'_> {
    pub(in crate::expand) fn quasisyntax(&mut self, form: Form) -> Fallible<ExprId> {
        let [template] = self.exactly(form, Keyword::Quasisyntax)?;
        let span = self.forms.span(form);
        let mut holes =
            Holes { variables: Vec::new(), values: Vec::new(), ellipsis: self.fresh_name(form) };
        let template = self.with_holes(template, 0, &mut holes)?;
        let matches = self.new_variable(Symbol::new("unquoted"), span);
        let body = self.in_new_scope(|this| {
            this.bind_local(holes.ellipsis, Meaning::Keyword(Keyword::Ellipsis))?;
            this.bind_pattern_variables(matches, holes.variables)?;
            this.syntax_template(template, &SpecialNames::default())
        })?;
        let values = self.primitive("%vector", holes.values, span);
        Ok(self.with_variable(form, matches, values, body))
    }

    fn fresh_name(&mut self, place: Form) -> Form {
        let (name, scope) = (Symbol::new("unquoted").into(), self.scope());
        let name = self.marking(place).introduce(&mut self.forms, name, scope);
        self.forms.add_identifier(name, self.forms.span(place))
    }

    /// The keyword and operands of a `quasisyntax`, `unsyntax` or `unsyntax-splicing`.
    fn syntax_quotation(&self, form: Form) -> Option<(Keyword, Vec<Form>)> {
        let (head, operands) = self.forms.pair(form)?;
        Some((self.keyword_among(head, &QUOTATIONS)?, self.forms.list(operands)?))
    }

    /// A copy of `form`, which lies in `level` inner quasisyntaxes that are not unquoted.
    fn with_holes(&mut self, form: Form, level: usize, holes: &mut Holes) -> Fallible<Form> {
        let span = self.forms.span(form);
        self.nested(form, |this| {
            let level = match this.syntax_quotation(form) {
                None => level,
                Some((Keyword::Quasisyntax, _)) => level + 1,
                Some(_) if level > 0 => level - 1,
                Some((keyword, operands)) => match (keyword, &*operands) {
                    (Keyword::Unsyntax, &[operand]) => return this.hole(operand, false, holes),
                    _ => return Err(this.malformed(form, keyword)),
                },
            };
            match &this.forms[form] {
                Datum::Vector(elements) => {
                    let elements = this.elements_with_holes(&elements.clone(), level, holes)?;
                    Ok(this.forms.add(Datum::Vector(elements), span))
                }
                Datum::Pair(..) => {
                    let (mut elements, mut tail) = this.forms.elements(form);
                    // A quotation of one operand may be the tail, as in `(a . #,b)`.
                    if let [_, .., keyword, operand] = *elements
                        && this.forms.is_null(tail)
                        && this.keyword_among(keyword, &QUOTATIONS).is_some()
                    {
                        tail = this.forms.add_list(&[keyword, operand], tail, span);
                        elements.truncate(elements.len() - 2);
                    }
                    let elements = this.elements_with_holes(&elements, level, holes)?;
                    let tail = this.with_holes(tail, level, holes)?;
                    Ok(this.forms.add_list(&elements, tail, span))
                }
                _ => Ok(form),
            }
        })
    }

    fn elements_with_holes(
        &mut self,
        elements: &[Form],
        level: usize,
        holes: &mut Holes,
    ) -> Fallible<Vec<Form>> {
        let mut copies = Vec::new();
        for &element in elements {
            match self.syntax_quotation(element) {
                Some((keyword, operands)) if level == 0 && keyword != Keyword::Quasisyntax => {
                    let splices = keyword == Keyword::UnsyntaxSplicing;
                    for operand in operands {
                        copies.push(self.hole(operand, splices, holes)?);
                        copies.extend(splices.then_some(holes.ellipsis));
                    }
                }
                _ => copies.push(self.with_holes(element, level, holes)?),
            }
        }
        Ok(copies)
    }

    /// The name of a new pattern variable that has the value of `operand`.
    fn hole(&mut self, operand: Form, splices: bool, holes: &mut Holes) -> Fallible<Form> {
        let (mut value, mut ellipses) = (self.expression(operand), Vec::new());
        if splices {
            value = self.call_support("spliced-syntax", vec![value], self.forms.span(operand))?;
            ellipses.push(self.new_ellipsis());
        }
        let name = self.fresh_name(operand);
        holes.values.push(value);
        holes.variables.push((name, ellipses));
        Ok(name)
    }
}
