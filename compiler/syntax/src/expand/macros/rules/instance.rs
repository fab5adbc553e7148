//! Filling in a template, for one use of a macro.

use super::pattern::Match;
use super::template::{Node, Template};
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::scope::{ModuleKind, Scope};
use crate::expand::{Expander, Fallible};
use crate::source::Span;

/// One use of a template.
struct Instance<'m> {
    template: &'m Template,
    /// The use of the macro.
    form: Form,
    /// What each occurrence stands for in the current turn of each ellipsis.
    cursors: Vec<&'m Match>,
    names: Vec<Identifier>,
    /// The position of all that a built-in macro makes.
    forced_span: Option<Span>,
    /// How far each of the template's shared parts has been made.
    shared: Vec<SharedForm>,
}

#[derive(Clone, Copy)]
enum SharedForm {
    Unmade,
    /// The part is being made. It has a placeholder once something inside it refers to it.
    InProgress(Option<Form>),
    Made(Form),
}

impl Expander<'_> {
    /// The expansion of `form`, a use of a macro that was defined in `scope`.
    pub(super) fn instantiate(
        &mut self,
        template: &Template,
        matches: &[Match],
        scope: Scope,
        form: Form,
    ) -> Fallible<Form> {
        let span = self.forms.span(form);
        let mut marking = self.marking(form);
        let names =
            template.names.iter().map(|&name| self.introduce(&mut marking, name, scope, form));
        let names = names.collect::<Fallible<_>>()?;
        let cursors = template.occurrences.iter().map(|&variable| &matches[variable]).collect();
        let forced_span = (self.modules[scope.module].kind == ModuleKind::BuiltIn).then_some(span);
        let shared = vec![SharedForm::Unmade; template.shared.len()];
        let mut instance = Instance { template, form, cursors, names, forced_span, shared };
        self.fill(&template.root, &mut instance)
    }

    fn fill(&mut self, node: &Node, instance: &mut Instance) -> Fallible<Form> {
        self.spend(1, instance.form)?;
        let forced_span = instance.forced_span;
        let placed = |span: &Span| forced_span.unwrap_or(*span);
        Ok(match node {
            Node::Constant(form) => match (forced_span, &self.forms[*form]) {
                (None, _) | (_, Datum::Null) => *form,
                (Some(span), datum) => self.forms.add(datum.clone(), span),
            },
            Node::Occurrence(index) => match instance.cursors[*index] {
                Match::One(form) => *form,
                Match::Many(_) => unreachable!("a template answers each ellipsis of a variable"),
            },
            Node::Name(index, span) => {
                self.forms.add_identifier(instance.names[*index], placed(span))
            }
            Node::List(nodes, tail, span) => {
                let elements = self.fill_all(nodes, instance)?;
                let tail = self.fill(tail, instance)?;
                self.forms.add_list(&elements, tail, placed(span))
            }
            Node::Vector(nodes, span) => {
                let elements = self.fill_all(nodes, instance)?;
                self.forms.add(Datum::Vector(elements), placed(span))
            }
            Node::Shared(index) => self.fill_shared(*index, instance)?,
            Node::Repeat { .. } => unreachable!("only an element of a sequence is repeated"),
        })
    }

    fn fill_shared(&mut self, index: usize, instance: &mut Instance) -> Fallible<Form> {
        match instance.shared[index] {
            SharedForm::Made(form) | SharedForm::InProgress(Some(form)) => Ok(form),
            SharedForm::InProgress(None) => {
                let placeholder =
                    self.forms.add(Datum::Unspecified, self.forms.span(instance.form));
                instance.shared[index] = SharedForm::InProgress(Some(placeholder));
                Ok(placeholder)
            }
            SharedForm::Unmade => {
                instance.shared[index] = SharedForm::InProgress(None);
                let node = &instance.template.shared[index];
                let mut form = self.nested(instance.form, |this| this.fill(node, instance))?;
                if let SharedForm::InProgress(Some(placeholder)) = instance.shared[index] {
                    self.forms.overwrite(placeholder, form);
                    form = placeholder;
                }
                instance.shared[index] = SharedForm::Made(form);
                Ok(form)
            }
        }
    }

    fn fill_all(&mut self, nodes: &[Node], instance: &mut Instance) -> Fallible<Vec<Form>> {
        let mut elements = Vec::with_capacity(nodes.len());
        nodes.iter().try_for_each(|node| self.fill_element(node, instance, &mut elements))?;
        Ok(elements)
    }

    fn fill_element(
        &mut self,
        node: &Node,
        instance: &mut Instance,
        elements: &mut Vec<Form>,
    ) -> Fallible<()> {
        let Node::Repeat { repeated, stepped, remade } = node else {
            elements.push(self.fill(node, instance)?);
            return Ok(());
        };
        let columns: Vec<_> = stepped.iter().map(|&index| instance.cursors[index]).collect();
        let turns = columns[0].repetitions().len();
        if columns.iter().any(|column| column.repetitions().len() != turns) {
            let message = "this use of a macro gives lists of different lengths to one ellipsis";
            return Err(self.error(instance.form, message));
        }
        self.spend(turns, instance.form)?;
        for turn in 0..turns {
            for (&index, column) in stepped.iter().zip(&columns) {
                instance.cursors[index] = &column.repetitions()[turn];
            }
            remade.iter().for_each(|&index| instance.shared[index] = SharedForm::Unmade);
            self.fill_element(repeated, instance, elements)?;
        }
        for (&index, column) in stepped.iter().zip(columns) {
            instance.cursors[index] = column;
        }
        Ok(())
    }
}
