//! The function under construction, and what it captures.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use schemec_syntax::core::VariableId;
use schemec_syntax::symbol::Symbol;

use crate::primitives::Primitive;
use crate::program::*;
use crate::site::SiteId;
use crate::types::Types;

/// An atom of the function that is nested `depth` deep.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value {
    atom: Atom,
    depth: usize,
}

/// What messages call the code in a function.
#[derive(Clone, Copy, Default)]
pub struct Names {
    /// The outermost named procedure around the code.
    pub outermost: Option<Symbol>,
    /// The name that backtraces show, such as "loop in parse".
    pub shown: Option<Symbol>,
    /// The built-in procedure or record accessor that the code is part of.
    pub blamed: Option<Symbol>,
}

/// The captured values of a procedure, in the order of its closure.
pub type Captures = IndexMap<Value, Option<Var>, FxBuildHasher>;

pub struct Builder {
    pub function: Function,
    pub current: Label,
    pub names: Names,
    /// The procedure's captures so far, each with the variable that holds it if this clause uses it.
    pub captures: Captures,
    /// The value outside that is this function's own closure.
    pub own_closure: Option<Value>,
    depth: usize,
}

impl Builder {
    pub fn main() -> Self {
        let function = Function::new(None);
        let (current, names) = (function.entry, Names::default());
        Self {
            function,
            current,
            names,
            captures: Captures::default(),
            own_closure: None,
            depth: 0,
        }
    }

    /// A clause of a procedure nested in this function. Its entry is kept for loading captures.
    pub fn nested(&self, procedure: ProcedureId, names: Names) -> Self {
        let mut builder = Self { names, depth: self.depth + 1, ..Self::main() };
        builder.function.procedure = Some(procedure);
        builder.function.takes_closure = true;
        builder.parameter(Types::PROCEDURE);
        let body = builder.block();
        builder.end(Exit::jump(body, &[]), body);
        builder
    }

    /// Loads the captured values on entry, so that the closure can die early.
    pub fn finish(mut self, site: SiteId) -> (Function, Captures) {
        let procedure = self.function.procedure.expect("only the top level has no procedure");
        let closure = self.function.params()[0].into();
        let entry = &mut self.function.blocks[self.function.entry];
        for (index, var) in self.captures.values_mut().enumerate() {
            if let Some(result) = var.take() {
                let op = Primitive::Captured(procedure, index);
                entry.body.push(Instr::Let { result, op, args: [closure].as_slice().into(), site });
            }
        }
        (self.function, self.captures)
    }

    pub fn parameter(&mut self, types: Types) -> Var {
        let var = self.function.temporary(types);
        self.function.blocks[self.function.entry].params.push(var);
        var
    }

    /// `atom` as a value of this function, which nested functions can then capture.
    pub fn own(&self, atom: Atom) -> Value {
        Value { atom, depth: self.depth }
    }

    /// `value` as this function sees it. `enclosing` are the functions around it.
    pub fn fetch(&mut self, value: Value, enclosing: &[Self]) -> Atom {
        match value.atom {
            _ if Some(value) == self.own_closure => self.function.params()[0].into(),
            Atom::Var(var) if value.depth != self.depth => {
                let info = enclosing[value.depth].function.vars[var];
                let slot = self.captures.entry(value).or_default();
                (*slot.get_or_insert_with(|| self.function.vars.push(info))).into()
            }
            atom => atom,
        }
    }

    /// Gives a temporary the name of the variable that it is bound to.
    pub fn name(&mut self, atom: Atom, variable: VariableId) {
        if let Atom::Var(var) = atom {
            self.function.vars[var].source.get_or_insert(variable);
        }
    }

    pub fn block(&mut self) -> Label {
        self.function.blocks.push(Block::new(Vec::new(), Exit::Unreachable))
    }

    pub fn start_block(&mut self) -> Label {
        self.current = self.block();
        self.current
    }

    /// A block that takes one value.
    pub fn continuation(&mut self) -> (Label, Var) {
        let var = self.function.temporary(Types::ANY);
        (self.function.blocks.push(Block::new(vec![var], Exit::Unreachable)), var)
    }

    pub fn exit(&mut self, exit: Exit) {
        self.function.blocks[self.current].exit = exit;
    }

    /// Ends the current block, and goes on in `next`.
    pub fn end(&mut self, exit: Exit, next: Label) {
        self.exit(exit);
        self.current = next;
    }

    pub fn push(&mut self, instr: Instr) {
        self.function.blocks[self.current].body.push(instr);
    }

    pub fn bind(&mut self, op: Primitive, args: &[Atom], site: SiteId) -> Var {
        let types = op.signature().result.expect("tests are branched on");
        let result = self.function.temporary(types);
        self.push(Instr::Let { result, op, args: args.into(), site });
        result
    }

    /// The procedure whose closure the last instruction made, if it made one.
    pub fn last_closure(&self) -> Option<ProcedureId> {
        match self.function.blocks[self.current].body.last()? {
            Instr::Closures(group) => Some(group[0].procedure),
            _ => None,
        }
    }
}
