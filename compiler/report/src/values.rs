//! Puts what an analysis knows of values into the user's own words.

use schemec_flow::{Cause, Facts, Link, Passage, Tracer};
use schemec_ir::primitives::References;
use schemec_ir::{Atom, Const, Exit, FunctionId, Instr, Primitive, Program, SiteId, Types, Var};
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;

use crate::definitions::{Definition, Definitions};
use crate::model::{Explanation, Step, excerpt};

/// The most of a form that a sentence quotes.
const QUOTED_CHARS: usize = 32;

/// The most names that a sentence lists.
const LISTED_NAMES: usize = 5;

pub struct Values<'a> {
    pub sources: &'a Sources,
    pub program: &'a Program,
    pub facts: &'a Facts,
    pub tracer: &'a Tracer<'a>,
    pub definitions: Definitions<'a>,
}

impl<'a> Values<'a> {
    pub fn new(
        sources: &'a Sources,
        program: &'a Program,
        facts: &'a Facts,
        tracer: &'a Tracer,
    ) -> Self {
        Self { sources, program, facts, tracer, definitions: Definitions::new(program) }
    }

    pub fn types(&self, function: FunctionId, atom: Atom) -> Types {
        match atom {
            Atom::Var(var) => self.facts.var(function, var).types,
            Atom::Const(constant) => Types::of(constant, &self.program.data),
        }
    }

    /// The variable's name, or else the form that computes it, or else `anonymous`.
    pub fn subject(&self, function: FunctionId, atom: Atom, anonymous: &str) -> String {
        self.spelling(function, atom).map_or(anonymous.to_owned(), |text| format!("`{text}`"))
    }

    fn spelling(&self, function: FunctionId, atom: Atom) -> Option<String> {
        use Primitive::{BoxRef, TagFloat, UntagFloat};
        let var = match atom {
            Atom::Const(Const::Fixnum(n)) => return Some(n.to_string()),
            _ => atom.var()?,
        };
        let definition = self.definitions.of(function, var);
        let named = |var: Var| self.program.functions[function].vars[var].source;
        let source = named(var).or(match definition {
            Definition::Let(Primitive::GlobalRef(global), ..) => {
                Some(self.program.globals[*global].source)
            }
            Definition::Let(BoxRef | TagFloat | UntagFloat, [inner], _) if named(var).is_none() => {
                return self.spelling(function, *inner);
            }
            _ => None,
        });
        let variable = source.map(|source| &self.program.source_variables[source]);
        let name = variable.map(|variable| variable.name.to_string());
        let site = match definition {
            Definition::Let(Primitive::Captured(..), ..) => None,
            Definition::Let(.., site) => Some(*site),
            Definition::Result(call) => Some(call.site),
            _ => None,
        };
        let form = site.map(|site| self.quoted(self.users_span(site)));
        // A name that a built-in macro or an inlined library made up means nothing to the user.
        let is_users = variable.is_some_and(|it| {
            self.text(it.span) == it.name.as_str() && !self.sources.is_built_in(it.span)
        });
        if is_users { name } else { form.or(name) }
    }

    /// What `atom` is as the upper bound of an index.
    pub fn limit(&self, function: FunctionId, atom: Atom) -> String {
        use Primitive::{BytevectorLength, StringLength, VectorLength};
        match atom.var().map(|var| self.definitions.of(function, var)) {
            Some(Definition::Let(VectorLength | StringLength | BytevectorLength, [object], _)) => {
                format!("the length of {}", self.subject(function, *object, "the object"))
            }
            _ => self.subject(function, atom, "the length"),
        }
    }

    /// A line for each operand that has a name.
    pub fn describe_all(&self, function: FunctionId, atoms: &[Atom]) -> Vec<String> {
        let describe = |&atom: &Atom| {
            let definition = self.definitions.of(function, atom.var()?);
            if matches!(definition, Definition::Let(op, ..) if op.signature().name.ends_with("-length"))
            {
                return None;
            }
            Some(format!("{}: {}", self.spelling(function, atom)?, self.types(function, atom)))
        };
        atoms.iter().filter_map(describe).collect()
    }

    /// `why`, with the way by which `cause` reaches `atom`.
    pub fn traced(
        &self,
        why: String,
        function: FunctionId,
        atom: Atom,
        cause: Cause,
    ) -> Explanation {
        let causes = self.chain(function, atom, cause);
        let why = match causes.first() {
            Some(source) => format!("{why}, from {}", self.sources.position(source.span)),
            None => why,
        };
        Explanation { why, causes, values: Vec::new() }
    }

    /// Within the built-in libraries only the source is shown, and only if no call of them is.
    pub fn chain(&self, function: FunctionId, atom: Atom, cause: Cause) -> Vec<Step> {
        let Some(var) = atom.var() else { return Vec::new() };
        let links = self.tracer.trace(function, var, cause);
        let Some((source, rest)) = links.split_first() else { return Vec::new() };
        let mut rest =
            rest.iter().filter(|link| !self.sources.is_built_in(self.span_of(link))).peekable();
        let is_inside = self.sources.is_built_in(self.span_of(source));
        let call = rest.next_if(|link| is_inside && link.passage == Passage::Returned);
        let first = self.step(self.span_of(call.unwrap_or(source)), source.passage);
        let mut steps = vec![first];
        steps.extend(rest.map(|link| self.step(self.span_of(link), link.passage)));
        steps.dedup_by_key(|step| step.span);
        steps
    }

    fn span_of(&self, link: &Link) -> Span {
        self.program.sites.origins[link.origin].span
    }

    /// For library code that was inlined, the span of the user's call.
    fn users_span(&self, site: SiteId) -> Span {
        let sites = &self.program.sites;
        let mut callers = std::iter::successors(Some(site), |&site| sites.caller(site));
        sites.origin(callers.find(|&site| !sites.origin(site).built_in).unwrap_or(site)).span
    }

    fn step(&self, span: Span, passage: Passage) -> Step {
        let verb = match passage {
            Passage::Made => "starts in",
            Passage::Unknown => "comes, unknown, from",
            Passage::Passed => "passed by",
            Passage::Returned => "returned by",
            Passage::Stored => "stored by",
            Passage::Loaded => "loaded by",
        };
        Step { span, text: format!("{verb} `{}`", self.quoted(span)) }
    }

    /// Where the object in `var` is handed on, so that its fields cannot stay in variables.
    pub fn first_use(&self, function: FunctionId, var: Var) -> Option<Step> {
        let at = |site, verb: &str| {
            let span = self.users_span(site);
            Some(Step { span, text: format!("{verb} `{}`", self.quoted(span)) })
        };
        let object = Atom::Var(var);
        self.definitions.users(function, var).iter().find_map(|&label| {
            let block = &self.program.functions[function].blocks[label];
            let in_body = block.body.iter().find_map(|instr| match instr {
                Instr::Let { op, args, site, .. } if args.contains(&object) => {
                    match op.signature().references {
                        References::Stores(_) if args.last() != Some(&object) => None,
                        References::Loads(_) => None,
                        _ if matches!(op, Primitive::GlobalSet(_)) => at(*site, "stored by"),
                        References::Builds(_) | References::Stores(_) => at(*site, "stored by"),
                        _ => at(*site, "used by"),
                    }
                }
                Instr::Closures(group) => {
                    let closure =
                        group.iter().find(|closure| closure.captures.contains(&object))?;
                    let origin = self.program.procedures[closure.procedure].origin;
                    let span = self.program.sites.origins[origin].span;
                    Some(Step { span, text: format!("captured by `{}`", self.quoted(span)) })
                }
                _ => None,
            });
            in_body.or_else(|| match &block.exit {
                Exit::Call(call) if call.args.contains(&object) => at(call.site, "passed by"),
                _ => None,
            })
        })
    }

    /// As in "`tak`" or "the lambda at tak.scm:3:7".
    pub fn name_of(&self, name: Option<Symbol>, span: Span) -> String {
        match name {
            Some(name) => format!("`{name}`"),
            None => format!("the lambda at {}", self.sources.position(span)),
        }
    }

    fn quoted(&self, span: Span) -> String {
        excerpt(self.sources, span, QUOTED_CHARS)
    }

    fn text(&self, span: Span) -> &str {
        &self.sources.file(span.file).text[span.start as usize..span.end as usize]
    }
}

/// As in "a pair, () or #f".
pub fn in_words(mut types: Types) -> String {
    const WORDS: &[(Types, &str)] = &[
        (Types::ANY, "anything"),
        (Types::NUMBER, "a number"),
        (Types::REAL, "a real number"),
        (Types::EXACT_INTEGER, "an exact integer"),
        (Types::BOOLEAN, "a boolean"),
        (Types::FIXNUM, "a small integer"),
        (Types::BIGNUM, "a big integer"),
        (Types::FLONUM, "a float"),
        (Types::COMPLEX, "a complex number"),
        (Types::FALSE, "#f"),
        (Types::TRUE, "#t"),
        (Types::NULL, "()"),
        (Types::UNSPECIFIED, "unspecified"),
        (Types::EOF, "the end of a file"),
        (Types::VALUES, "multiple values"),
    ];
    let mut words = Vec::new();
    for &(group, word) in WORDS {
        if types.contains(group) {
            types -= group;
            words.push(word.to_owned());
        }
    }
    words.extend(types.iter().map(Types::phrase));
    listed(words, "or")
}

/// As in "a, b or c".
pub fn listed(mut items: Vec<String>, conjunction: &str) -> String {
    if items.len() > LISTED_NAMES {
        let others = items.drain(LISTED_NAMES - 1..).count();
        items.push(format!("{others} others"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_else(|| "nothing".into()),
    }
}
