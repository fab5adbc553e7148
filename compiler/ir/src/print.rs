//! The IR as text, for `--emit cps` and for tests.

use std::fmt::{self, Display, Formatter};

use schemec_syntax::source::Sources;

use crate::primitives::Primitive;
use crate::program::*;
use crate::types::Types;

/// The reachable functions, the user's last.
pub fn program(program: &Program, sources: &Sources) -> String {
    let origin = |id: FunctionId| {
        let procedure = program.functions[id].procedure?;
        Some(*program.procedure_origin(procedure))
    };
    let mut functions = program.reachable().functions;
    functions.sort_by_key(|&id| origin(id).map_or(2, |origin| u8::from(!origin.built_in)));
    let texts = functions.into_iter().map(|id| {
        let place = origin(id).map(|origin| format!("; {}\n", sources.position(origin.span)));
        place.unwrap_or_default() + &function(program, id)
    });
    texts.collect::<Vec<_>>().join("\n")
}

pub fn function(program: &Program, id: FunctionId) -> String {
    Printer { program, id, function: &program.functions[id] }.to_string()
}

struct Printer<'a> {
    program: &'a Program,
    id: FunctionId,
    function: &'a Function,
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "function {}", self.function_name(self.id))?;
        if let Some(procedure) = self.function.procedure {
            let entry = format!("{:?}", self.program.procedures[procedure].entry).to_lowercase();
            write!(f, " of {procedure}, entry {entry}")?;
        }
        if self.function.results[..] != [Representation::Tagged] {
            write!(f, ", returns {}", format!("{:?}", self.function.results).to_lowercase())?;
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

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl Printer<'_> {
    fn instr(&self, instr: &Instr) -> String {
        match instr {
            Instr::Let { result, op, args, .. } => {
                format!("{} = {}", self.binder(*result), self.application(*op, args))
            }
            Instr::Closures(group) => {
                let closures = group.iter().map(|Closure { result, procedure, captures }| {
                    format!(
                        "{} = closure {procedure} [{}]",
                        self.var(*result),
                        self.atoms(captures)
                    )
                });
                closures.collect::<Vec<_>>().join("\n    and ")
            }
            Instr::Check(Check { test, kind, .. }) => {
                let verb = if *kind == CheckKind::Audit { "audit" } else { "check" };
                format!("{verb} {}", self.application(test.op, &test.args))
            }
            Instr::Tally { step, .. } => format!("tally {step}"),
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(target, args) => format!("jump {target}({})", self.atoms(args)),
            Exit::Branch { test, yes, no, guard, .. } => {
                let verb = if guard.is_some() { "guard" } else { "if" };
                format!("{verb} {} then {yes} else {no}", self.application(test.op, &test.args))
            }
            Exit::Switch { value, cases, default } => {
                let cases = cases.iter().map(|&(case, to)| format!("{} {to}", self.constant(case)));
                format!("switch {} [{}] else {default}", self.atom(*value), list(cases))
            }
            Exit::Call(call) => {
                let callee = match call.callee {
                    Callee::Direct(function) => self.function_name(function),
                    Callee::Indirect { passes_count: true } => "indirect+count".into(),
                    Callee::Indirect { passes_count: false } => "indirect".into(),
                    Callee::Apply => "apply".into(),
                    Callee::Capture => "capture".into(),
                };
                match call.returns_to {
                    Some(next) => format!("call {callee} {} then {next}", self.atoms(&call.args)),
                    None => format!("tail {callee} {}", self.atoms(&call.args)),
                }
            }
            Exit::Return(results) => format!("return {}", self.atoms(results)),
            Exit::Throw { continuation, value } => {
                format!("throw {}", self.atoms(&[*continuation, *value]))
            }
            Exit::Fail { phrase, args, .. } => format!("fail \"{phrase}\" {}", self.atoms(args)),
            Exit::Unreachable => "unreachable".into(),
        }
    }

    fn application(&self, op: Primitive, args: &[Atom]) -> String {
        use Primitive::*;
        let detail = match op {
            Is(types) => format!("[{types}]"),
            GlobalRef(global) | GlobalSet(global) | GlobalDefined(global) => {
                let source = self.program.globals[global].source;
                format!("[{}]", self.program.source_variables[source].name)
            }
            IsClosureOf(procedure) => format!("[{procedure}]"),
            Captured(_, n) | RecordRef(n) | RecordSet(n) | HasValues(n) | ValuesRef(n) => {
                format!("[{n}]")
            }
            _ => String::new(),
        };
        format!("{}{detail} {}", op.signature().name, self.atoms(args)).trim_end().into()
    }

    fn function_name(&self, id: FunctionId) -> String {
        match self.program.functions[id].procedure.map(|it| self.program.procedures[it].name) {
            Some(Some(name)) => format!("{name}.{id}"),
            Some(None) => format!("lambda.{id}"),
            None => "top-level".into(),
        }
    }

    fn binder(&self, var: Var) -> String {
        match self.function.vars[var] {
            VarInfo { representation: Representation::Float, .. } => self.var(var) + ": float",
            VarInfo { types: Types::ANY, .. } => self.var(var),
            VarInfo { types, .. } => format!("{}: {types}", self.var(var)),
        }
    }

    fn var(&self, var: Var) -> String {
        match self.function.vars[var].source {
            Some(source) => {
                format!("{}.{}", self.program.source_variables[source].name, var.as_u32())
            }
            None => var.to_string(),
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> String {
        list(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Const(constant) => self.constant(constant),
        }
    }

    fn constant(&self, constant: Const) -> String {
        match constant {
            Const::Fixnum(n) => n.to_string(),
            Const::Flonum(bits) => format!("{:?}", f64::from_bits(bits)),
            Const::Char(c) => format!("#\\{}", c.escape_debug()),
            Const::Boolean(b) => if b { "#t" } else { "#f" }.into(),
            Const::Null => "()".into(),
            Const::Unspecified => "#<unspecified>".into(),
            Const::Eof => "#<eof>".into(),
            Const::Unassigned => "#<unassigned>".into(),
            Const::Symbol(name) => format!("'{name}"),
            Const::RecordType(id) => format!("#<type {}>", self.program.record_types[id].name),
            Const::Closure(procedure) => format!("#<closure {procedure}>"),
            Const::Literal(datum) => {
                format!("#<{} {}>", Types::of_datum(&self.program.data[datum]), datum.as_u32())
            }
        }
    }
}
