//! From text to the IR. This file reads the declarations, and `code` the blocks of functions.
//!
//! The parser checks only the syntax, and leaves the invariants to the verifier.

mod code;
mod entities;

use std::fmt;

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;
use schemec_abi::image::Role;
use schemec_syntax::core::{Variable, VariableId};
use schemec_syntax::datum::DatumId;
use schemec_syntax::read::{Outcome, Reader};
use schemec_syntax::source::{FileId, Sources, Span};
use schemec_syntax::symbol::Symbol;

use self::entities::{Entities, numbered};
use super::tokens::{Problem, Tokens};
use super::{ENTRIES, ROLES, names};
use crate::program::*;
use crate::site::{Origin, SiteId, Sites};
use crate::{Functions, Phase};

#[derive(Debug)]
pub struct ParseError {
    pub line: usize,
    pub problem: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.problem)
    }
}

impl std::error::Error for ParseError {}

/// Adds `text` to `sources` as the file `name`. The site of each instruction is its line there.
pub fn parse(name: &str, text: &str, sources: &mut Sources) -> Result<Program, ParseError> {
    let file = sources.add(name.into(), text.into(), false);
    let mut start = 0;
    let lines = text.split_inclusive('\n').enumerate().map(|(index, line)| {
        let span = Span { file, start, end: start + line.len() as u32 };
        start = span.end;
        Line { number: index + 1, span, tokens: Tokens::new(line) }
    });
    let lines: Vec<_> = lines.filter(|line| line.tokens.peek().is_some()).collect();

    // Declarations go first, so that code may use those that come after it.
    let mut parser = Parser::new(file, text);
    let (declarations, code): (Vec<_>, Vec<_>) =
        lines.iter().partition(|line| line.is_declaration());
    for line in declarations {
        parser.read(line, Parser::declaration)?;
    }
    for lines in code.chunk_by(|_, next| next.tokens.peek() != Some("function")) {
        parser.function(lines)?;
    }
    parser.finish().map_err(|problem| ParseError { line: text.lines().count(), problem })
}

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    span: Span,
    tokens: Tokens<'a>,
}

impl Line<'_> {
    fn is_declaration(&self) -> bool {
        matches!(
            self.tokens.peek(),
            Some("phase" | "failures" | "record" | "literal" | "procedure")
        )
    }

    fn error(&self, problem: Problem) -> ParseError {
        ParseError { line: self.number, problem }
    }
}

struct Parser<'a> {
    program: Program,
    /// The line that is being read.
    span: Span,
    globals: Entities<'a, GlobalId>,
    record_types: FxHashMap<&'a str, RecordTypeId>,
    literals: FxHashMap<&'a str, DatumId>,
    check_failed: Option<ProcedureId>,
    /// Whether each function or procedure that has been mentioned has been defined.
    is_defined: FxHashMap<Definition, bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Definition {
    Function(FunctionId),
    Procedure(ProcedureId),
}

impl<'a> Parser<'a> {
    fn new(file: FileId, text: &'a str) -> Self {
        let program = Program {
            phase: Phase::Lexical,
            functions: Functions::default(),
            procedures: PrimaryMap::new(),
            globals: PrimaryMap::new(),
            record_types: PrimaryMap::new(),
            main: FunctionId::new(0),
            check_failed: ProcedureId::new(0),
            sites: Sites::default(),
            data: PrimaryMap::new(),
            source_variables: PrimaryMap::new(),
        };
        let details = text
            .split("global-")
            .filter_map(|rest| Some(rest.split_once('[')?.1.split_once(']')?.0));
        let mut parser = Self {
            program,
            span: Span { file, start: 0, end: 0 },
            globals: Entities::among(details),
            record_types: FxHashMap::default(),
            literals: FxHashMap::default(),
            check_failed: None,
            is_defined: FxHashMap::default(),
        };
        // The first site is the one that passes give to code that has none of its own.
        parser.site(false);
        parser.mention_function(parser.program.main);
        parser
    }

    /// Reads the whole of `line` with `read`.
    fn read<T>(
        &mut self,
        line: &Line<'a>,
        read: impl FnOnce(&mut Self, &mut Tokens<'a>) -> Result<T, Problem>,
    ) -> Result<T, ParseError> {
        self.span = line.span;
        let mut tokens = line.tokens;
        let read = read(self, &mut tokens).and_then(|read| tokens.finish().map(|()| read));
        read.map_err(|problem| line.error(problem))
    }

    fn declaration(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        match tokens.word()? {
            "phase" => {
                self.program.phase =
                    tokens.one_of("a phase", &Phase::ALL.map(|it| (it, it.name())))?
            }
            "failures" => {
                tokens.expect("go to")?;
                self.check_failed = Some(self.procedure_id(tokens.word()?)?);
            }
            "record" => self.record(tokens)?,
            "literal" => self.literal(tokens)?,
            _ => self.procedure(tokens)?,
        }
        Ok(())
    }

    fn record(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        let word = tokens.word()?;
        tokens.expect(", fields")?;
        let name = names::symbol(names::split(word).0.unwrap_or(word));
        let id = self.program.record_types.push(RecordType {
            name,
            fields: tokens.number()?,
            exposure: schemec_abi::image::Exposure::Printed,
        });
        self.record_types
            .insert(word, id)
            .map_or(Ok(()), |_| Err(format!("{word} is defined twice")))
    }

    fn literal(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        let word = tokens.word()?;
        tokens.expect("=")?;
        let (_, read) =
            Reader::new(false).read(&mut self.program.data, tokens.rest().as_bytes(), true);
        let Ok(Outcome::Datum(datum)) = read else { return Err("expected a datum".into()) };
        self.literals
            .insert(word, datum)
            .map_or(Ok(()), |_| Err(format!("{word} is defined twice")))
    }

    fn procedure(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        let id = self.procedure_id(tokens.word()?)?;
        self.define(Definition::Procedure(id))?;
        let name =
            tokens.peek().filter(|&word| word != "," && tokens.take(word)).map(names::symbol);
        tokens.expect(", entry")?;
        let entry = tokens.one_of("an entry", &ENTRIES)?;
        let (mut counts, mut role, mut clauses) = (None, Role::Plain, Vec::new());
        while tokens.take(",") {
            if tokens.take("counts") {
                counts = Some(tokens.number()?);
            } else if tokens.take("role") {
                role = tokens.one_of("a role", &ROLES)?;
            } else {
                tokens.expect("clauses")?;
                clauses = tokens.bracketed(["[", "]"], |tokens| {
                    let (required, rest) = (tokens.number()?, tokens.take("rest"));
                    Ok(Clause { required, rest, function: self.function_id(tokens.word()?)? })
                })?;
            }
        }
        let accepted = (0..u16::BITS).filter(|&n| clauses.iter().any(|it| it.accepts(n as usize)));
        let counts = counts.unwrap_or(accepted.map(|n| 1 << n).sum());
        let site = self.site(false);
        let origin = self.program.sites.origin_id(site);
        self.program.procedures[id] = Procedure { name, origin, clauses, counts, role, entry };
        Ok(())
    }

    fn finish(mut self) -> Result<Program, Problem> {
        let missing =
            self.is_defined.iter().filter(|(_, is_defined)| !**is_defined).map(|it| *it.0);
        if let Some(missing) = missing.min() {
            return Err(format!("{} is not defined", self.name_of(missing)));
        }
        self.program.check_failed = self.check_failed.unwrap_or_else(|| {
            let procedure = self.blank_procedure();
            self.program.procedures.push(procedure)
        });
        Ok(self.program)
    }

    fn define(&mut self, definition: Definition) -> Result<(), Problem> {
        match self.is_defined.insert(definition, true) {
            Some(true) => Err(format!("{} is defined twice", self.name_of(definition))),
            _ => Ok(()),
        }
    }

    fn name_of(&self, definition: Definition) -> String {
        match definition {
            Definition::Function(id) if id == self.program.main => "top-level".into(),
            Definition::Function(id) => id.to_string(),
            Definition::Procedure(id) => id.to_string(),
        }
    }

    fn function_id(&mut self, word: &str) -> Result<FunctionId, Problem> {
        let id = match word {
            "top-level" => Some(self.program.main),
            _ => word
                .rsplit_once('.')
                .and_then(|(_, id)| numbered("f", id))
                .filter(|&id| id != self.program.main),
        };
        let id =
            id.ok_or_else(|| format!("expected a function such as `walk.f1`, found `{word}`"))?;
        self.mention_function(id);
        Ok(id)
    }

    fn mention_function(&mut self, id: FunctionId) {
        let functions = &mut self.program.functions;
        (functions.count()..=id.index()).for_each(|_| _ = functions.push(Function::new(None)));
        self.is_defined.entry(Definition::Function(id)).or_default();
    }

    fn procedure_id(&mut self, word: &str) -> Result<ProcedureId, Problem> {
        let id: ProcedureId =
            numbered("p", word).ok_or_else(|| format!("expected a procedure, found `{word}`"))?;
        while self.program.procedures.len() <= id.index() {
            let blank = self.blank_procedure();
            self.program.procedures.push(blank);
        }
        self.is_defined.entry(Definition::Procedure(id)).or_default();
        Ok(id)
    }

    fn blank_procedure(&self) -> Procedure {
        let origin = self.program.sites.origin_id(SiteId::new(0));
        Procedure {
            name: None,
            origin,
            clauses: Vec::new(),
            counts: 0,
            role: Role::Plain,
            entry: Entry::None,
        }
    }

    fn global_id(&mut self, word: &'a str) -> GlobalId {
        let id = self.globals.id(word);
        let source = self.source_variable(names::symbol(names::split(word).0.unwrap_or(word)));
        let globals = &mut self.program.globals;
        (globals.len()..=id.index()).for_each(|_| _ = globals.push(Global { source }));
        globals[id] = Global { source };
        id
    }

    fn source_variable(&mut self, name: Symbol) -> VariableId {
        self.program.source_variables.push(Variable { name, span: self.span, assigned: false })
    }

    fn site(&mut self, tail: bool) -> SiteId {
        let origin =
            Origin { span: self.span, built_in: false, procedure: None, operator: None, tail };
        self.program.sites.add(origin)
    }
}
