//! Puts what an analysis knows of values into the user's own words.

use schemec_flow::{Facts, Tracer};
use schemec_ir::{Atom, Const, FunctionId, Primitive, Program, SiteId, Types};
use schemec_syntax::core::Variable;
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;

use crate::definitions::{Definition, Definitions};
use crate::model::excerpt;

/// The most characters of a form that a sentence quotes.
const QUOTED_CHARS: usize = 32;

/// The most names that a sentence lists.
const LISTED_NAMES: usize = 5;

/// A program and the facts about it, from which sentences about its values are made.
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

    /// What a sentence calls `atom`: its name, or else the form that computes it, or else
    /// `anonymous`.
    pub fn subject(&self, function: FunctionId, atom: Atom, anonymous: &str) -> String {
        self.spelling(function, atom).map_or(anonymous.to_owned(), |text| format!("`{text}`"))
    }

    fn spelling(&self, function: FunctionId, atom: Atom) -> Option<String> {
        if let Atom::Const(Const::Fixnum(n)) = atom {
            return Some(n.to_string());
        }
        self.name(function, atom).map(|name| name.to_string()).or_else(|| {
            let site = match self.definitions.of(function, atom.var()?) {
                Definition::Let(Primitive::Captured(..), ..) => return None,
                Definition::Let(Primitive::TagFloat | Primitive::UntagFloat, [inner], _) => {
                    return self.spelling(function, *inner);
                }
                Definition::Let(.., site) => *site,
                Definition::Result(call) => call.site,
                _ => return None,
            };
            Some(self.quoted(self.users_span(site)))
        })
    }

    /// The name of `atom`, if the user wrote it. Names from built-in macros and inlined libraries
    /// would mean nothing to the reader.
    fn name(&self, function: FunctionId, atom: Atom) -> Option<Symbol> {
        let var = atom.var()?;
        let source = match self.definitions.of(function, var) {
            Definition::Let(Primitive::GlobalRef(global), ..) => {
                self.program.globals[*global].source
            }
            Definition::Let(Primitive::BoxRef, [cell], _) => return self.name(function, *cell),
            _ => self.program.functions[function].vars[var].source?,
        };
        let Variable { name, span, .. } = self.program.source_variables[source];
        let text = &self.sources.file(span.file).text[span.start as usize..span.end as usize];
        (!self.sources.is_built_in(span) && text.eq_ignore_ascii_case(name.as_str()))
            .then_some(name)
    }

    /// What a sentence calls `atom` when it is the upper bound of an index.
    pub fn limit(&self, function: FunctionId, atom: Atom) -> String {
        match atom.var().map(|var| self.definitions.of(function, var)) {
            Some(Definition::Let(op, [object], _)) if op.is_length() => {
                format!("the length of {}", self.subject(function, *object, "the object"))
            }
            _ => match self.name(function, atom) {
                Some(name) => format!("`{name}`"),
                None => "the length".into(),
            },
        }
    }

    /// Describes the types of each of `atoms` that the source spells, as in "x: a pair or ()".
    pub fn describe_all(&self, function: FunctionId, atoms: &[Atom]) -> Vec<String> {
        let describe = |&atom: &Atom| {
            let definition = self.definitions.of(function, atom.var()?);
            if matches!(definition, Definition::Let(op, ..) if op.is_length()) {
                return None;
            }
            let types = self.types(function, atom);
            let types = if is_unbounded(types) { "anything".into() } else { in_words(types) };
            Some(format!("{}: {types}", self.spelling(function, atom)?))
        };
        atoms.iter().filter_map(describe).collect()
    }

    /// What a sentence calls a procedure, as in "`tak`" or "the `lambda` at tak.scm:3:7".
    pub fn name_of(&self, name: Option<Symbol>, span: Span) -> String {
        match name {
            Some(name) => format!("`{name}`"),
            None => {
                let form = self.quoted(span);
                let keyword = form.split(['(', '[', ' ']).nth(1).unwrap_or("lambda");
                format!("the `{keyword}` at {}", self.sources.position(span))
            }
        }
    }

    /// The span of `site` or, if it is library code that was inlined, of the user's call.
    pub fn users_span(&self, site: SiteId) -> Span {
        let sites = &self.program.sites;
        let mut callers = std::iter::successors(Some(site), |&site| sites.caller(site));
        sites.origin(callers.find(|&site| !sites.origin(site).built_in).unwrap_or(site)).span
    }

    pub fn quoted(&self, span: Span) -> String {
        excerpt(self.sources, span, QUOTED_CHARS)
    }
}

/// Whether there are too many types to be worth naming, as for what `read` returns.
pub fn is_unbounded(types: Types) -> bool {
    types.contains(Types::NUMBER | Types::LIST | Types::VECTOR | Types::STRING | Types::BYTEVECTOR)
}

/// Spells out a set of types, as in "a pair, () or #f".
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

/// Joins `items` as in "a, b or c". A long list ends with the number of those left out.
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
