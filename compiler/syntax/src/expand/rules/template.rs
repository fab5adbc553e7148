//! Templates, and filling them in.
//!
//! A variable may lie under more ellipses than it did in the pattern. The innermost repeat it, as
//! `body` in `((lambda (x) body ...) ...)`, except that variables which were matched together stay
//! together, as `key` and `value` from `(key value ...) ...` do in `(key value) ... ...`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use super::pattern::{Match, PatternVariable, PatternVariables};
use crate::datum::Datum;
use crate::expand::form::{Alias, Form, Identifier, closes_cycle};
use crate::expand::keyword::Keyword;
use crate::expand::scope::{ModuleKind, Scope};
use crate::expand::{Expander, Fallible};
use crate::source::Span;

pub(super) struct Template {
    root: Node,
    /// The pattern variable of each occurrence of one.
    occurrences: Vec<usize>,
    /// The other identifiers, each once.
    pub names: Vec<Identifier>,
}

enum Node {
    Constant(Form),
    Occurrence(usize),
    Name(usize, Span),
    List(Vec<Node>, Box<Node>, Span),
    Vector(Vec<Node>, Span),
    /// An element that an ellipsis follows, and the occurrences that it steps through.
    Repeat(Box<Node>, Vec<usize>),
}

struct Compiler<'r> {
    notation: &'r Notation,
    variables: &'r PatternVariables,
    /// Inside `(... template)`, an ellipsis is an ordinary name.
    is_escaped: bool,
    occurrences: Vec<Occurrence<'r>>,
    names: Vec<Identifier>,
    name_indices: FxHashMap<Identifier, usize>,
}

struct Occurrence<'r> {
    form: Form,
    variable: &'r PatternVariable,
    ellipses_needed: usize,
}

impl Occurrence<'_> {
    /// The ellipses of the pattern that none of the template answers yet.
    fn unanswered(&self) -> &[Form] {
        &self.variable.ellipses[..self.ellipses_needed]
    }
}

/// One use of a template.
struct Instance<'m> {
    form: Form,
    /// What each occurrence stands for in the current turn of each ellipsis.
    cursors: Vec<&'m Match>,
    aliases: Vec<Identifier>,
    /// The position of all that a built-in macro makes.
    forced_span: Option<Span>,
}

impl Expander<'_> {
    pub(super) fn template(
        &mut self,
        form: Form,
        notation: &Notation,
        variables: &PatternVariables,
    ) -> Fallible<Template> {
        let mut compiler = Compiler {
            notation,
            variables,
            is_escaped: false,
            occurrences: Vec::new(),
            names: Vec::new(),
            name_indices: FxHashMap::default(),
        };
        let root = self.node(form, &mut compiler)?;
        if let Some(short) = compiler.occurrences.iter().find(|it| it.ellipses_needed > 0) {
            let name = self.show(short.form);
            let message = format!("`{name}` needs as many ellipses here as it has in the pattern");
            return Err(self.error(short.form, message));
        }
        let occurrences = compiler.occurrences.iter().map(|it| it.variable.index).collect();
        Ok(Template { root, occurrences, names: compiler.names })
    }

    fn node(&mut self, form: Form, compiler: &mut Compiler) -> Fallible<Node> {
        let span = self.forms.span(form);
        self.nested(form, |this| match &this.forms.data[form] {
            Datum::Symbol(_) => this.identifier_node(form, compiler),
            &Datum::Pair(head, _) if this.repeats(head, compiler) => {
                let [escaped] = this.exactly(form, Keyword::Ellipsis)?;
                compiler.is_escaped = true;
                let node = this.node(escaped, compiler);
                compiler.is_escaped = false;
                node
            }
            Datum::Pair(..) => {
                let (elements, tail) = this.forms.elements(form);
                let elements = this.element_nodes(form, &elements, compiler)?;
                let tail = match this.forms.pair(tail) {
                    Some(_) => Node::Constant(tail),
                    None => this.node(tail, compiler)?,
                };
                Ok(Node::List(elements, tail.into(), span))
            }
            Datum::Vector(elements) => {
                Ok(Node::Vector(this.element_nodes(form, &elements.clone(), compiler)?, span))
            }
            _ => Ok(Node::Constant(form)),
        })
    }

    fn repeats(&self, form: Form, compiler: &Compiler) -> bool {
        !compiler.is_escaped && self.is_ellipsis(form, compiler.notation)
    }

    fn identifier_node(&self, form: Form, compiler: &mut Compiler) -> Fallible<Node> {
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
        whole: Form,
        elements: &[Form],
        compiler: &mut Compiler,
    ) -> Fallible<Vec<Node>> {
        let mut nodes = Vec::new();
        let mut elements = elements.iter().copied().peekable();
        while let Some(element) = elements.next() {
            let first = compiler.occurrences.len();
            let mut node = match closes_cycle(whole, element) {
                true => Node::Constant(element),
                false => self.node(element, compiler)?,
            };
            while let Some(ellipsis) = elements.next_if(|&next| self.repeats(next, compiler)) {
                self.spend(compiler.occurrences.len() - first, ellipsis)?;
                let stepped = answer_ellipsis(&mut compiler.occurrences, first);
                if stepped.is_empty() {
                    let message = "no pattern variable before this ellipsis can be repeated";
                    return Err(self.error(ellipsis, message));
                }
                node = Node::Repeat(node.into(), stepped);
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// The expansion of `form`, a use of a macro that was defined in `scope`.
    pub(super) fn instantiate(
        &mut self,
        template: &Template,
        matches: &[Match],
        scope: Scope,
        form: Form,
    ) -> Fallible<Form> {
        let span = self.forms.span(form);
        let macro_use = self.forms.macro_use(form).unwrap_or(span);
        let mut aliases = Vec::with_capacity(template.names.len());
        for &Identifier { symbol, alias: renames } in &template.names {
            let generation = renames.map_or(1, |older| self.forms.aliases[older].generation + 1);
            // Each lookup of the alias will walk its chain.
            self.spend(generation as usize, form)?;
            let alias = self.forms.aliases.push(Alias { renames, generation, scope, macro_use });
            aliases.push(Identifier { symbol, alias: Some(alias) });
        }
        let cursors = template.occurrences.iter().map(|&variable| &matches[variable]).collect();
        let forced_span = (self.modules[scope.module].kind == ModuleKind::BuiltIn).then_some(span);
        self.fill(&template.root, &mut Instance { form, cursors, aliases, forced_span })
    }

    fn fill(&mut self, node: &Node, instance: &mut Instance) -> Fallible<Form> {
        self.spend(1, instance.form)?;
        let forced_span = instance.forced_span;
        let placed = |span: &Span| forced_span.unwrap_or(*span);
        Ok(match node {
            Node::Constant(form) => match (forced_span, &self.forms.data[*form]) {
                (None, _) | (_, Datum::Null) => *form,
                (Some(span), datum) => self.forms.add(datum.clone(), span),
            },
            Node::Occurrence(index) => match instance.cursors[*index] {
                Match::One(form) => *form,
                Match::Many(_) => unreachable!("a template answers each ellipsis of a variable"),
            },
            Node::Name(index, span) => {
                self.forms.add_identifier(instance.aliases[*index], placed(span))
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
            Node::Repeat(..) => unreachable!("only an element of a sequence is repeated"),
        })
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
        let Node::Repeat(repeated, stepped) = node else {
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
            self.fill_element(repeated, instance, elements)?;
        }
        for (&index, column) in stepped.iter().zip(columns) {
            instance.cursors[index] = column;
        }
        Ok(())
    }
}

/// Chooses which of the occurrences from `first` on an ellipsis steps through.
fn answer_ellipsis(occurrences: &mut [Occurrence], first: usize) -> Vec<usize> {
    let deeper = occurrences[first..].iter().filter_map(|it| it.unanswered().split_last());
    let outer_ellipses: FxHashSet<Form> = deeper.flat_map(|(_, outer)| outer).copied().collect();
    let is_stepped = |&index: &usize| {
        occurrences[index].unanswered().last().is_some_and(|last| !outer_ellipses.contains(last))
    };
    let stepped: Vec<_> = (first..occurrences.len()).filter(is_stepped).collect();
    for &index in &stepped {
        occurrences[index].ellipses_needed -= 1;
    }
    stepped
}
