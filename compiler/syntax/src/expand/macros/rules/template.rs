//! Compiling templates.
//!
//! A variable may lie under more ellipses than it did in the pattern. The innermost repeat it, as
//! `body` in `((lambda (x) body ...) ...)`, except that variables which were matched together stay
//! together, as `key` and `value` from `(key value ...) ...` do in `(key value) ... ...`.
//!
//! A part that stands in several places of a template, as after a datum label, is made once for
//! each use of the macro, so the expansion has the template's sharing and cycles. If the part holds
//! a pattern variable, it is made once for each turn of the ellipses over it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::SpecialNames;
use super::pattern::{EllipsisId, PatternVariable, PatternVariables};
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::keyword::Keyword;
use crate::expand::{Expander, Fallible};
use crate::source::Span;

pub(in crate::expand::macros) struct Template {
    pub root: Node,
    /// The parts that [`Node::Shared`] refers to.
    pub shared: Vec<Node>,
    /// The pattern variable of each occurrence of one.
    pub occurrences: Vec<usize>,
    /// The identifiers that are not pattern variables, each once.
    pub names: Vec<Identifier>,
}

pub(in crate::expand::macros) enum Node {
    /// A form that is neither a symbol, a pair nor a vector.
    Constant(Form),
    Occurrence(usize),
    Name(usize, Span),
    List(Vec<Node>, Box<Node>, Span),
    Vector(Vec<Node>, Span),
    Shared(usize),
    /// An element that an ellipsis follows.
    Repeat {
        repeated: Box<Node>,
        /// The occurrences that the ellipsis steps through.
        stepped: Vec<usize>,
        /// The shared parts that each turn makes anew.
        remade: Vec<usize>,
    },
}

struct TemplateCompiler<'r> {
    special: &'r SpecialNames,
    variables: &'r PatternVariables,
    /// Whether this is inside `(... template)`, where an ellipsis is an ordinary name.
    is_escaped: bool,
    /// The innermost repeated element around the form at hand, numbered from 1, or else 0.
    repetition: usize,
    repetition_count: usize,
    occurrences: Vec<Occurrence<'r>>,
    names: Vec<Identifier>,
    name_indices: FxHashMap<Identifier, usize>,
    /// The forms that stand in several places, and the parts that each was compiled to so far.
    shared_forms: FxHashMap<Form, Vec<usize>>,
    shared_parts: Vec<SharedPart>,
    /// The first of the varying parts that the innermost shared part has referred to so far.
    first_varying_used: usize,
}

struct SharedPart {
    /// The compiled part, which is absent while it is being compiled.
    node: Option<Node>,
    is_escaped: bool,
    repetition: usize,
    /// Whether the part may differ from one turn of an ellipsis to the next.
    varies: bool,
}

impl TemplateCompiler<'_> {
    /// The part that `form` was compiled to before, if it means the same here.
    fn reusable_part(&self, form: Form) -> Option<usize> {
        self.shared_forms[&form].iter().rev().copied().find(|&index| {
            let SharedPart { node, is_escaped, repetition, varies } = &self.shared_parts[index];
            let encloses_this = node.is_none();
            encloses_this
                || *is_escaped == self.is_escaped && (!varies || *repetition == self.repetition)
        })
    }
}

struct Occurrence<'r> {
    form: Form,
    variable: &'r PatternVariable,
    ellipses_needed: usize,
}

impl Occurrence<'_> {
    /// The ellipses of the pattern that none of the template answers yet.
    fn unanswered(&self) -> &[EllipsisId] {
        &self.variable.ellipses[..self.ellipses_needed]
    }
}

impl Expander<'_> {
    pub(in crate::expand::macros) fn template(
        &mut self,
        form: Form,
        special: &SpecialNames,
        variables: &PatternVariables,
    ) -> Fallible<Template> {
        let mut compiler = TemplateCompiler {
            special,
            variables,
            is_escaped: false,
            repetition: 0,
            repetition_count: 0,
            occurrences: Vec::new(),
            names: Vec::new(),
            name_indices: FxHashMap::default(),
            shared_forms: self
                .forms
                .shared_parts(form)
                .into_iter()
                .map(|it| (it, vec![]))
                .collect(),
            shared_parts: Vec::new(),
            first_varying_used: usize::MAX,
        };
        let root = self.node(form, &mut compiler)?;
        if let Some(short) = compiler.occurrences.iter().find(|it| it.ellipses_needed > 0) {
            let name = self.show(short.form);
            let message = format!("`{name}` needs as many ellipses here as it has in the pattern");
            return Err(self.error(short.form, message));
        }
        let occurrences = compiler.occurrences.iter().map(|it| it.variable.index).collect();
        let shared = compiler.shared_parts.into_iter().map(|it| it.node.expect("a compiled part"));
        Ok(Template { root, shared: shared.collect(), occurrences, names: compiler.names })
    }

    fn node(&mut self, form: Form, compiler: &mut TemplateCompiler) -> Fallible<Node> {
        let Some(known) = compiler.shared_forms.get(&form) else {
            return self.unshared_node(form, compiler);
        };
        self.spend(known.len(), form)?;
        if let Some(index) = compiler.reusable_part(form) {
            if compiler.shared_parts[index].varies {
                compiler.first_varying_used = compiler.first_varying_used.min(index);
            }
            return Ok(Node::Shared(index));
        }
        let TemplateCompiler { is_escaped, repetition, .. } = *compiler;
        let (index, occurrences) = (compiler.shared_parts.len(), compiler.occurrences.len());
        let used_outside = std::mem::replace(&mut compiler.first_varying_used, usize::MAX);
        // Until the part is compiled, nothing shows that it does not vary.
        compiler.shared_parts.push(SharedPart { node: None, is_escaped, repetition, varies: true });
        compiler.shared_forms.entry(form).or_default().push(index);
        compiler.shared_parts[index].node = Some(self.unshared_node(form, compiler)?);
        compiler.shared_parts[index].varies =
            compiler.occurrences.len() > occurrences || compiler.first_varying_used < index;
        compiler.first_varying_used = compiler.first_varying_used.min(used_outside);
        Ok(Node::Shared(index))
    }

    fn unshared_node(&mut self, form: Form, compiler: &mut TemplateCompiler) -> Fallible<Node> {
        let span = self.forms.span(form);
        self.nested(form, |this| match &this.forms[form] {
            Datum::Symbol(_) => this.identifier_node(form, compiler),
            &Datum::Pair(head, _) if this.repeats(head, compiler) => {
                let [escaped] = this.exactly(form, Keyword::Ellipsis)?;
                compiler.is_escaped = true;
                let node = this.node(escaped, compiler);
                compiler.is_escaped = false;
                node
            }
            Datum::Pair(..) => {
                let (elements, tail) = this.unshared_elements(form, compiler)?;
                let elements = this.element_nodes(&elements, compiler)?;
                Ok(Node::List(elements, this.node(tail, compiler)?.into(), span))
            }
            Datum::Vector(elements) => {
                Ok(Node::Vector(this.element_nodes(&elements.clone(), compiler)?, span))
            }
            _ => Ok(Node::Constant(form)),
        })
    }

    /// The elements of `list` up to its first shared tail, and that tail or the list's end. An
    /// ellipsis stays with the element before it.
    fn unshared_elements(
        &mut self,
        list: Form,
        compiler: &TemplateCompiler,
    ) -> Fallible<(Vec<Form>, Form)> {
        let (mut elements, mut rest) = (Vec::new(), list);
        while let Some((element, next)) = self.forms.pair(rest) {
            if !elements.is_empty() && compiler.shared_forms.contains_key(&rest) {
                if !self.repeats(element, compiler) {
                    break;
                }
                // A ring of ellipses would never end.
                self.spend(elements.len(), list)?;
            }
            elements.push(element);
            rest = next;
        }
        Ok((elements, rest))
    }

    fn repeats(&self, form: Form, compiler: &TemplateCompiler) -> bool {
        !compiler.is_escaped && self.is_ellipsis(form, compiler.special)
    }

    fn identifier_node(&self, form: Form, compiler: &mut TemplateCompiler) -> Fallible<Node> {
        let identifier = self.expect_identifier(form)?;
        if let Some(variable) = compiler.variables.get(identifier) {
            let ellipses_needed = variable.ellipses.len();
            compiler.occurrences.push(Occurrence { form, variable, ellipses_needed });
            return Ok(Node::Occurrence(compiler.occurrences.len() - 1));
        }
        if self.repeats(form, compiler) {
            return Err(self.malformed(form, Keyword::Ellipsis));
        }
        let index = compiler.name_indices.entry(identifier).or_insert_with(|| {
            compiler.names.push(identifier);
            compiler.names.len() - 1
        });
        Ok(Node::Name(*index, self.forms.span(form)))
    }

    fn element_nodes(
        &mut self,
        elements: &[Form],
        compiler: &mut TemplateCompiler,
    ) -> Fallible<Vec<Node>> {
        let mut nodes = Vec::new();
        let mut elements = elements.iter().copied().peekable();
        while let Some(element) = elements.next() {
            let (first, first_shared) = (compiler.occurrences.len(), compiler.shared_parts.len());
            let outer_repetition = compiler.repetition;
            if elements.peek().is_some_and(|&next| self.repeats(next, compiler)) {
                compiler.repetition_count += 1;
                compiler.repetition = compiler.repetition_count;
            }
            let mut node = self.node(element, compiler)?;
            compiler.repetition = outer_repetition;
            while let Some(ellipsis) = elements.next_if(|&next| self.repeats(next, compiler)) {
                self.spend(compiler.occurrences.len() - first, ellipsis)?;
                let stepped = answer_ellipsis(&mut compiler.occurrences, first);
                if stepped.is_empty() {
                    let message = "no pattern variable before this ellipsis can be repeated";
                    return Err(self.error(ellipsis, message));
                }
                let inside = first_shared..compiler.shared_parts.len();
                let remade = inside.filter(|&index| compiler.shared_parts[index].varies).collect();
                node = Node::Repeat { repeated: node.into(), stepped, remade };
            }
            nodes.push(node);
        }
        Ok(nodes)
    }
}

/// Chooses which of the occurrences from `first` on an ellipsis steps through.
fn answer_ellipsis(occurrences: &mut [Occurrence], first: usize) -> Vec<usize> {
    let deeper = occurrences[first..].iter().filter_map(|it| it.unanswered().split_last());
    let outer_ellipses: FxHashSet<_> = deeper.flat_map(|(_, outer)| outer).copied().collect();
    let is_stepped = |&index: &usize| {
        occurrences[index].unanswered().last().is_some_and(|last| !outer_ellipses.contains(last))
    };
    let stepped: Vec<_> = (first..occurrences.len()).filter(is_stepped).collect();
    for &index in &stepped {
        occurrences[index].ellipses_needed -= 1;
    }
    stepped
}
