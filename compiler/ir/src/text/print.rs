//! From the IR to its text.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use cranelift_entity::SecondaryMap;
use schemec_abi::image::Role;
use schemec_syntax::datum::DatumId;
use schemec_syntax::source::Sources;

use super::names::{self, word};
use super::tokens::{escape, is_plain, word_in};
use super::{CALLEES, CHECK_KINDS, ENTRIES, HINTS, ROLES, SIMPLE_CONSTANTS, usual_phrase};
use crate::primitives::{Detail, Primitive};
use crate::program::*;
use crate::types::{Hint, Types};

/// The reachable code, with the user's last. Each procedure and function is a paragraph, under a
/// comment that gives its place in the source.
pub fn print(program: &Program, sources: &Sources) -> String {
    let reachable = program.reachable();
    let printer = Printer::new(program);
    let mut procedures = BTreeSet::from_iter(reachable.procedures);
    let mut functions = SecondaryMap::<ProcedureId, Vec<FunctionId>>::new();
    for &id in &reachable.functions {
        let function = &program.functions[id];
        procedures.extend(function.procedure);
        function.procedure.into_iter().for_each(|procedure| functions[procedure].push(id));
        let primitives = function.live_blocks().flat_map(|(_, block)| block.primitives());
        procedures.extend(primitives.filter_map(Primitive::procedure));
    }

    let mut text =
        format!("phase {}\nfailures go to {}\n", program.phase.name(), program.check_failed);
    for (id, record) in &program.record_types {
        text += &format!("record {}, fields {}\n", printer.record_types[id], record.fields);
    }
    for (number, &id) in printer.literals.iter().enumerate() {
        text +=
            &format!("literal {number} = {}\n", schemec_syntax::print::datum(&program.data, id));
    }
    let mut procedures = Vec::from_iter(procedures);
    procedures.sort_by_key(|&id| !program.procedure_origin(id).built_in);
    for id in procedures {
        let place = format!("\n; {}\n", sources.position(program.procedure_origin(id).span));
        text += &(place.clone() + &printer.procedure(id));
        functions[id].iter().for_each(|&id| text += &format!("{place}{}", printer.function(id)));
    }
    let top_levels =
        reachable.functions.iter().filter(|&&id| program.functions[id].procedure.is_none());
    top_levels.fold(text, |text, &id| text + &format!("\n{}", printer.function(id)))
}

/// One function, with every variable's number in its name, as messages about it give them.
pub fn print_function(program: &Program, id: FunctionId) -> String {
    let printer = Printer::new(program);
    let mut function = printer.function(id);
    for (var, name) in function.vars.iter_mut().filter(|(_, name)| names::split(name).1.is_none()) {
        *name += &format!(".{}", var.as_u32());
    }
    function.to_string()
}

struct Printer<'a> {
    program: &'a Program,
    globals: SecondaryMap<GlobalId, String>,
    record_types: SecondaryMap<RecordTypeId, String>,
    /// The literals that the code uses, in order. The text numbers them by their places here.
    literals: Vec<DatumId>,
}

struct FunctionPrinter<'a> {
    outer: &'a Printer<'a>,
    id: FunctionId,
    function: &'a Function,
    vars: SecondaryMap<Var, String>,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn quoted(phrase: &str) -> String {
    format!("\"{}\"", escape(phrase, |c| !c.is_control() && c != '"' && c != '\\'))
}

/// Joins the parts that are not empty.
fn spaced(parts: &[&str]) -> String {
    parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(" ")
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program) -> Self {
        let (mut globals, mut literals) = (BTreeSet::new(), BTreeSet::new());
        let functions = program.reachable().functions.into_iter();
        for (_, block) in functions.flat_map(|id| program.functions[id].live_blocks()) {
            globals.extend(block.primitives().filter_map(|op| match op.detail()? {
                Detail::Global(global) => Some(global),
                _ => None,
            }));
            block.for_each_operand(|atom| {
                if let Atom::Const(Const::Literal(datum)) = atom {
                    literals.insert(datum);
                }
            });
        }
        let name_of = |id| program.source_variables[program.globals[id].source].name;
        let records =
            program.record_types.keys().map(|id| (id, Some(program.record_types[id].name)));
        Self {
            program,
            globals: names::assign(globals.into_iter().map(|id| (id, Some(name_of(id)))).collect()),
            record_types: names::assign(records.collect()),
            literals: literals.into_iter().collect(),
        }
    }

    fn procedure(&self, id: ProcedureId) -> String {
        let Procedure { name, clauses, counts, role, entry, .. } = &self.program.procedures[id];
        let name = name.map(word).unwrap_or_default();
        let mut text = spaced(&["procedure", &id.to_string(), &name]);
        text += &format!(", entry {}, counts {counts}", word_in(&ENTRIES, *entry));
        if *role != Role::Plain {
            text += &format!(", role {}", word_in(&ROLES, *role));
        }
        if !clauses.is_empty() {
            let clauses = clauses.iter().map(|&Clause { required, rest, function }| {
                format!(
                    "{required} {}{}",
                    if rest { "rest " } else { "" },
                    self.function_name(function)
                )
            });
            text += &format!(", clauses [{}]", list(clauses));
        }
        text + "\n"
    }

    fn function(&'a self, id: FunctionId) -> FunctionPrinter<'a> {
        let function = &self.program.functions[id];
        let mut vars = BTreeSet::new();
        for (_, block) in function.live_blocks() {
            vars.extend(block.bound());
            block.for_each_operand(|atom| vars.extend(atom.var()));
        }
        let name_of = |var| Some(self.program.source_variables[function.vars[var].source?].name);
        let vars = names::assign(vars.iter().map(|&var| (var, name_of(var))).collect());
        FunctionPrinter { outer: self, id, function, vars }
    }

    fn function_name(&self, id: FunctionId) -> String {
        match self.program.functions[id].procedure.map(|it| self.program.procedures[it].name) {
            Some(Some(name)) => format!("{}.{id}", word(name)),
            Some(None) => format!("lambda.{id}"),
            None if id == self.program.main => "top-level".into(),
            None => format!("top-level.{id}"),
        }
    }

    fn constant(&self, constant: Const) -> String {
        match constant {
            Const::Fixnum(n) => n.to_string(),
            Const::Flonum(bits) => format!("{:?}", f64::from_bits(bits)),
            Const::Char(c) => format!("#\\{}", escape(&c.to_string(), is_plain)),
            Const::Null => "()".into(),
            Const::Symbol(name) => format!("'{}", escape(name.as_str(), is_plain)),
            Const::RecordType(id) => format!("#<type {}>", self.record_types[id]),
            Const::Closure(procedure) => format!("#<closure {procedure}>"),
            Const::Literal(datum) => {
                let number = self.literals.partition_point(|&earlier| earlier < datum);
                format!("#<{} {number}>", Types::of_datum(&self.program.data[datum]))
            }
            Const::Boolean(_) | Const::Unspecified | Const::Eof | Const::Unassigned => {
                word_in(&SIMPLE_CONSTANTS, constant).into()
            }
        }
    }
}

impl Display for FunctionPrinter<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Function { procedure, takes_closure, results, .. } = self.function;
        write!(f, "function {}", self.outer.function_name(self.id))?;
        if let Some(procedure) = procedure {
            write!(f, " of {procedure}")?;
        }
        if *takes_closure {
            write!(f, ", takes closure")?;
        }
        if results[..] != [Representation::Tagged] {
            write!(f, ", returns [{}]", list(results.iter().map(|it| it.name().into())))?;
        }
        writeln!(f)?;
        for (label, block) in self.function.live_blocks() {
            let params = list(block.params.iter().map(|&var| self.binder(var)));
            writeln!(f, "  {label}({params}):{}", if block.cold { " cold" } else { "" })?;
            for instr in &block.body {
                writeln!(f, "    {}", self.instr(instr))?;
            }
            writeln!(f, "    {}", self.exit(&block.exit))?;
        }
        Ok(())
    }
}

impl FunctionPrinter<'_> {
    fn instr(&self, instr: &Instr) -> String {
        match instr {
            Instr::Let { result, op, args, .. } => {
                format!("{} = {}", self.binder(*result), self.application(*op, args))
            }
            Instr::Closures(group) => {
                let closures = group.iter().map(|Closure { result, procedure, captures }| {
                    format!(
                        "{} = closure {procedure} [{}]",
                        self.vars[*result],
                        self.atoms(captures)
                    )
                });
                closures.collect::<Vec<_>>().join("\n    and ")
            }
            Instr::Check(Check { test, kind: CheckKind::Audit, phrase, .. }) => {
                format!("audit {} {}", self.test(test), quoted(phrase.as_str()))
            }
            Instr::Check(Check { test, kind, phrase, .. }) => {
                let phrase = Some(phrase.as_str()).filter(|&phrase| phrase != usual_phrase(test));
                spaced(&[
                    "check",
                    &self.checked(test, *kind),
                    &phrase.map(quoted).unwrap_or_default(),
                ])
            }
            Instr::Tally { step, .. } => format!("tally {step}"),
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(target, args) => format!("jump {target}({})", self.atoms(args)),
            Exit::Branch { test, yes, no, guard: None, .. } => {
                format!("if {} then {yes} else {no}", self.test(test))
            }
            Exit::Branch { test, yes, no, guard: Some(kind), .. } => {
                format!("guard {} then {yes} else {no}", self.checked(test, *kind))
            }
            Exit::Switch { value, cases, default } => {
                let cases =
                    cases.iter().map(|&(case, to)| format!("{} {to}", self.outer.constant(case)));
                format!("switch {} [{}] else {default}", self.atom(*value), list(cases))
            }
            Exit::Call(Call { callee, args, returns_to, .. }) => {
                let callee = match *callee {
                    Callee::Direct(function) => self.outer.function_name(function),
                    indirect => word_in(&CALLEES, indirect).into(),
                };
                match returns_to {
                    Some(next) => {
                        spaced(&["call", &callee, &self.atoms(args), &format!("then {next}")])
                    }
                    None => spaced(&["tail", &callee, &self.atoms(args)]),
                }
            }
            Exit::Return(results) => format!("return {}", self.atoms(results)),
            Exit::Throw { continuation, value } => {
                format!("throw {}", self.atoms(&[*continuation, *value]))
            }
            Exit::Fail { phrase, args, .. } => {
                spaced(&["fail", &quoted(phrase.as_str()), &self.atoms(args)])
            }
            Exit::Unreachable => "unreachable".into(),
        }
    }

    fn checked(&self, test: &Test, kind: CheckKind) -> String {
        match kind {
            CheckKind::Type => self.test(test),
            _ => format!("{} as {}", self.test(test), word_in(&CHECK_KINDS, kind)),
        }
    }

    fn test(&self, test: &Test) -> String {
        self.application(test.op, &test.args)
    }

    fn application(&self, op: Primitive, args: &[Atom]) -> String {
        let detail = op.detail().map(|detail| match detail {
            Detail::Types(types) => types.to_string(),
            Detail::Global(global) => self.outer.globals[global].clone(),
            Detail::Procedure(procedure) => procedure.to_string(),
            Detail::Capture(owner, n) if Some(owner) != self.function.procedure => {
                format!("{owner} {n}")
            }
            Detail::Capture(_, n) | Detail::Number(n) => n.to_string(),
        });
        let detail = detail.map(|detail| format!("[{detail}]")).unwrap_or_default();
        spaced(&[&format!("{}{detail}", op.signature().name), &self.atoms(args)])
    }

    fn binder(&self, var: Var) -> String {
        let VarInfo { types, hint, representation, .. } = self.function.vars[var];
        let mut text = self.vars[var].clone();
        if representation != Representation::Tagged {
            text += &format!(": {}", representation.name());
        } else if types != Types::ANY {
            text += &format!(": {types}");
        }
        // A hint matters only where the types leave a choice.
        if types.contains(Types::FIXNUM | Types::FLONUM) && hint != Hint::empty() {
            text += &format!(" ~{}", word_in(&HINTS, hint));
        }
        text
    }

    fn atoms(&self, atoms: &[Atom]) -> String {
        list(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.vars[var].clone(),
            Atom::Const(constant) => self.outer.constant(constant),
        }
    }
}
