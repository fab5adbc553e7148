//! Reads a function: its heading, then its blocks.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use schemec_syntax::symbol::Symbol;

use super::entities::{Entities, numbered};
use super::{Definition, Line, ParseError, Parser};
use crate::primitives::{Detail, Primitive};
use crate::program::*;
use crate::text::tokens::{Problem, Tokens, meaning_in, unescape};
use crate::text::{CALLEES, CHECK_KINDS, HINTS, SIMPLE_CONSTANTS, names, usual_phrase};
use crate::types::{Hint, Types};

const PARENTHESES: [&str; 2] = ["(", ")"];
const BRACKETS: [&str; 2] = ["[", "]"];

/// The function that is being read.
struct Draft<'a> {
    function: Function,
    vars: Entities<'a, Var>,
    /// The block that has yet to get its exit.
    open: Option<Label>,
    defined: EntitySet<Label>,
}

/// Reads one line of a function.
struct LineReader<'r, 'a> {
    parser: &'r mut Parser<'a>,
    draft: &'r mut Draft<'a>,
}

impl<'a> Parser<'a> {
    pub(super) fn function(&mut self, lines: &[&Line<'a>]) -> Result<(), ParseError> {
        let (id, function) = self.read(lines[0], Self::heading)?;
        let words = lines.iter().flat_map(|line| {
            let mut tokens = line.tokens;
            std::iter::from_fn(move || tokens.word().ok())
        });
        let vars = Entities::among(words);
        let mut draft = Draft { function, vars, open: None, defined: EntitySet::new() };
        for line in &lines[1..] {
            self.read(line, |parser, tokens| {
                LineReader { parser, draft: &mut draft }.line(tokens)
            })?;
        }
        let finished = draft.finish().map_err(|problem| lines[lines.len() - 1].error(problem))?;
        self.program.functions[id] = finished;
        Ok(())
    }

    fn heading(&mut self, tokens: &mut Tokens<'a>) -> Result<(FunctionId, Function), Problem> {
        tokens.expect("function")?;
        let id = self.function_id(tokens.word()?)?;
        self.define(Definition::Function(id))?;
        let mut function = Function { blocks: PrimaryMap::new(), ..Function::new(None) };
        if tokens.take("of") {
            function.procedure = Some(self.procedure_id(tokens.word()?)?);
        }
        while tokens.take(",") {
            if tokens.take("returns") {
                let names = Representation::ALL.map(|it| (it, it.name()));
                let results =
                    tokens.bracketed(BRACKETS, |it| it.one_of("a representation", &names));
                function.results = results?.into();
            } else {
                tokens.expect("takes closure")?;
                function.takes_closure = true;
            }
        }
        Ok((id, function))
    }
}

impl Draft<'_> {
    fn finish(self) -> Result<Function, Problem> {
        self.expect_closed()?;
        if self.defined.is_empty() {
            return Err("the function has no blocks".into());
        }
        let mut targets = self.function.blocks.values().flat_map(|block| block.exit.successors());
        match targets.find(|&label| !self.defined.contains(label)) {
            Some(label) => Err(format!("{label} is not defined")),
            None => Ok(self.function),
        }
    }

    fn expect_closed(&self) -> Result<(), Problem> {
        self.open.map_or(Ok(()), |label| Err(format!("{label} has no exit")))
    }
}

impl<'a> LineReader<'_, 'a> {
    fn line(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        let mut ahead = *tokens;
        let first = ahead.word()?;
        if ahead.peek() == Some("(") && numbered::<Label>("b", first).is_some() {
            return self.block(tokens);
        }
        let label = self.draft.open.ok_or("expected the start of a block")?;
        if let Some(exit) = self.exit(first, &mut ahead)? {
            (self.draft.function.blocks[label].exit, self.draft.open, *tokens) =
                (exit, None, ahead);
            return Ok(());
        }
        let joins_group = tokens.take("and");
        let instr = self.instr(tokens)?;
        let body = &mut self.draft.function.blocks[label].body;
        match (instr, body.last_mut()) {
            (instr, _) if !joins_group => body.push(instr),
            (Instr::Closures(more), Some(Instr::Closures(group))) => group.extend(more),
            _ => return Err("`and` goes between closures".into()),
        }
        Ok(())
    }

    fn block(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Problem> {
        self.draft.expect_closed()?;
        let label = label(tokens)?;
        let params = tokens.bracketed(PARENTHESES, |tokens| self.binder(tokens))?;
        tokens.expect(":")?;
        let Draft { function, open, defined, .. } = self.draft;
        if defined.is_empty() {
            function.entry = label;
        }
        if !defined.insert(label) {
            return Err(format!("{label} is defined twice"));
        }
        let blank = Block::new(Vec::new(), Exit::Unreachable);
        (function.blocks.len()..=label.index())
            .for_each(|_| _ = function.blocks.push(blank.clone()));
        function.blocks[label] = Block { params, cold: tokens.take("cold"), ..blank };
        *open = Some(label);
        Ok(())
    }

    fn instr(&mut self, tokens: &mut Tokens<'a>) -> Result<Instr, Problem> {
        let site = self.parser.site(false);
        if tokens.take("tally") {
            let call = self.parser.program.sites.origin_id(site);
            return Ok(Instr::Tally { call, step: tokens.number()? });
        }
        let is_audit = tokens.take("audit");
        if is_audit || tokens.take("check") {
            let test = self.test(tokens)?;
            let kind = if is_audit { CheckKind::Audit } else { check_kind(tokens)? };
            let phrase = Symbol::new(&tokens.phrase()?.unwrap_or_else(|| usual_phrase(&test)));
            return Ok(Instr::Check(Check { test, kind, phrase, site }));
        }
        let result = self.binder(tokens)?;
        tokens.expect("=")?;
        if tokens.take("closure") {
            self.draft.function.vars[result].types = Types::PROCEDURE;
            let procedure = self.parser.procedure_id(tokens.word()?)?;
            let captures = tokens.bracketed(BRACKETS, |tokens| self.atom(tokens))?;
            return Ok(Instr::Closures(vec![Closure { result, procedure, captures }]));
        }
        let Test { op, args } = self.test(tokens)?;
        Ok(Instr::Let { result, op, args, site })
    }

    /// Reads the rest of an exit, if `keyword` starts one.
    fn exit(&mut self, keyword: &str, tokens: &mut Tokens<'a>) -> Result<Option<Exit>, Problem> {
        Ok(Some(match keyword {
            "jump" => Exit::Jump(
                label(tokens)?,
                tokens.bracketed(PARENTHESES, |it| self.atom(it))?.into(),
            ),
            "if" | "guard" => {
                let test = self.test(tokens)?;
                let guard = (keyword == "guard").then(|| check_kind(tokens)).transpose()?;
                let (yes, no) = (label_after("then", tokens)?, label_after("else", tokens)?);
                Exit::Branch { test, yes, no, guard, site: self.parser.site(false) }
            }
            "switch" => {
                let value = self.atom(tokens)?;
                let cases = tokens.bracketed(BRACKETS, |tokens| {
                    let case = self.constant(tokens)?.ok_or("expected a constant")?;
                    Ok((case, label(tokens)?))
                })?;
                Exit::Switch { value, cases, default: label_after("else", tokens)? }
            }
            "call" | "tail" => {
                let word = tokens.word()?;
                let callee = match meaning_in(&CALLEES, word) {
                    Some(indirect) => indirect,
                    None => Callee::Direct(self.parser.function_id(word)?),
                };
                let args = self.atoms(tokens)?;
                let returns_to =
                    (keyword == "call").then(|| label_after("then", tokens)).transpose()?;
                Exit::Call(Call {
                    callee,
                    args,
                    returns_to,
                    site: self.parser.site(keyword == "tail"),
                })
            }
            "return" => Exit::Return(self.atoms(tokens)?),
            "throw" => match self.atoms(tokens)?[..] {
                [continuation, value] => Exit::Throw { continuation, value },
                _ => return Err("expected a continuation and a value".into()),
            },
            "fail" => {
                let phrase = Symbol::new(&tokens.phrase()?.ok_or("expected a phrase")?);
                Exit::Fail { phrase, args: self.atoms(tokens)?, site: self.parser.site(false) }
            }
            "unreachable" => Exit::Unreachable,
            _ => return Ok(None),
        }))
    }

    /// Reads a primitive and its operands, whether or not it is a test.
    fn test(&mut self, tokens: &mut Tokens<'a>) -> Result<Test, Problem> {
        let name = tokens.word()?;
        let op = if tokens.take("[") {
            let op = Primitive::internal(name, Some(self.detail(name, tokens)?));
            tokens.expect("]")?;
            op
        } else {
            Primitive::named(name).or(Primitive::internal(name, None))
        };
        let op = op.ok_or_else(|| format!("there is no such primitive as this `{name}`"))?;
        Ok(Test { op, args: self.atoms(tokens)? })
    }

    /// Reads whichever kind of detail the primitive `name` takes.
    fn detail(&mut self, name: &str, tokens: &mut Tokens<'a>) -> Result<Detail, Problem> {
        let takes = |detail| Primitive::internal(name, Some(detail)).is_some();
        Ok(if takes(Detail::Types(Types::NONE)) {
            Detail::Types(tokens.types()?)
        } else if takes(Detail::Global(GlobalId::new(0))) {
            Detail::Global(self.parser.global_id(tokens.word()?))
        } else if takes(Detail::Procedure(ProcedureId::new(0))) {
            Detail::Procedure(self.parser.procedure_id(tokens.word()?)?)
        } else if takes(Detail::Capture(ProcedureId::new(0), 0)) {
            let owner = match tokens.peek().is_some_and(|word| word.starts_with('p')) {
                true => self.parser.procedure_id(tokens.word()?)?,
                false => self.draft.function.procedure.ok_or("the top level has no closure")?,
            };
            Detail::Capture(owner, tokens.number()?)
        } else {
            Detail::Number(tokens.number()?)
        })
    }

    fn binder(&mut self, tokens: &mut Tokens<'a>) -> Result<Var, Problem> {
        let word = tokens.word()?;
        let var = self.var(word);
        let mut info = VarInfo::temporary(Types::ANY);
        if tokens.take(":") {
            info = match Representation::ALL.into_iter().find(|it| tokens.take(it.name())) {
                Some(representation) => {
                    VarInfo { representation, ..VarInfo::temporary(representation.types()) }
                }
                None => VarInfo::temporary(tokens.types()?),
            };
        }
        if tokens.peek().is_some_and(|word| word.starts_with('~')) {
            info.hint = tokens.read("a hint", |word| meaning_in::<Hint>(&HINTS, &word[1..]))?;
        }
        let source = self.draft.function.vars[var].source;
        self.draft.function.vars[var] = VarInfo { source, ..info };
        Ok(var)
    }

    fn var(&mut self, word: &'a str) -> Var {
        let (var, vars) = (self.draft.vars.id(word), &mut self.draft.function.vars);
        (vars.len()..=var.index()).for_each(|_| _ = vars.push(VarInfo::temporary(Types::ANY)));
        if let (None, Some(name)) = (vars[var].source, names::split(word).0) {
            vars[var].source = Some(self.parser.source_variable(names::symbol(name)));
        }
        var
    }

    fn atoms(&mut self, tokens: &mut Tokens<'a>) -> Result<Atoms, Problem> {
        Ok(tokens.list(&["then", "as"], |tokens| self.atom(tokens))?.into())
    }

    fn atom(&mut self, tokens: &mut Tokens<'a>) -> Result<Atom, Problem> {
        match self.constant(tokens)? {
            Some(constant) => Ok(constant.into()),
            None => Ok(self.var(tokens.word()?).into()),
        }
    }

    /// Reads a constant, if one is next.
    fn constant(&mut self, tokens: &mut Tokens<'a>) -> Result<Option<Const>, Problem> {
        let mut rest = *tokens;
        let word = rest.word()?;
        let constant = if let Some(simple) = meaning_in(&SIMPLE_CONSTANTS, word) {
            Some(simple)
        } else if word == "(" {
            rest.take(")").then_some(Const::Null)
        } else if let Some(name) = word.strip_prefix('\'') {
            unescape(name).map(|name| Const::Symbol(Symbol::new(&name)))
        } else if let Some(c) = word.strip_prefix("#\\") {
            unescape(c).and_then(|c| c.parse().ok()).map(Const::Char)
        } else if let Some(kind) = word.strip_prefix("#<") {
            let name = rest.read("a name and `>`", |word| word.strip_suffix('>'))?;
            match kind {
                "closure" => Some(Const::Closure(self.parser.procedure_id(name)?)),
                "type" => self.parser.record_types.get(name).copied().map(Const::RecordType),
                _ => self.parser.literals.get(name).copied().map(Const::Literal),
            }
        } else if word.starts_with(|c: char| c.is_ascii_digit() || c == '-')
            || matches!(word, "inf" | "NaN")
        {
            word.parse().map_or_else(|_| word.parse().ok().map(Const::flonum), Const::fixnum)
        } else {
            return Ok(None);
        };
        *tokens = rest;
        constant.map(Some).ok_or_else(|| format!("`{word}` starts no constant that is known"))
    }
}

fn label(tokens: &mut Tokens) -> Result<Label, Problem> {
    tokens.read("a label", |word| numbered("b", word))
}

fn label_after(keyword: &str, tokens: &mut Tokens) -> Result<Label, Problem> {
    tokens.expect(keyword).and_then(|()| label(tokens))
}

fn check_kind(tokens: &mut Tokens) -> Result<CheckKind, Problem> {
    if tokens.take("as") {
        tokens.one_of("a kind of check", &CHECK_KINDS)
    } else {
        Ok(CheckKind::Type)
    }
}
