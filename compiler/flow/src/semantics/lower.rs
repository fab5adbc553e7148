//! Reduces the IR to [`AbstractCode`].

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::References;
use schemec_ir::*;

use super::{
    AbstractCode, Action, Body, ConstantId, Filter, Filters, Literals, ObjectShape, Operand, Place,
};
use super::{AbstractStep, rules};

impl<'p> AbstractCode<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut lowering = Lowering {
            program,
            body: Body::default(),
            known: Vec::new(),
            undo: Vec::new(),
            constant_ids: FxHashMap::default(),
            constants: PrimaryMap::new(),
            filters: Filters::default(),
            assignments: SecondaryMap::new(),
        };
        let functions = program.reachable().functions;
        let mut bodies = SecondaryMap::with_capacity(program.functions.count());
        for &id in &functions {
            bodies[id] = lowering.function(&program.functions[id]);
        }
        let Lowering { constants, filters, assignments, .. } = lowering;
        let literals = Literals::new(constants.values().copied(), &program.data);
        Self { program, functions, bodies, constants, literals, filters, assignments }
    }
}

struct Lowering<'p> {
    program: &'p Program,
    body: Body,
    /// For each variable, what the tests that dominate the next step have shown.
    known: Vec<Filter>,
    /// The earlier contents of `known`, for when the walk leaves a subtree.
    undo: Vec<(Var, Filter)>,
    constant_ids: FxHashMap<Const, ConstantId>,
    constants: PrimaryMap<ConstantId, Const>,
    filters: Filters,
    assignments: SecondaryMap<GlobalId, u32>,
}

impl Lowering<'_> {
    /// Lowers the blocks down the dominator tree, so that each inherits the tests above it.
    fn function(&mut self, function: &Function) -> Body {
        let cfg = Cfg::new(function);
        self.undo.clear();
        self.known.clear();
        self.known.extend(function.vars.values().map(|info| Filter::of_types(info.types)));
        self.body.starts.resize(function.blocks.len());
        let mut pending = vec![(function.entry, 0)];
        while let Some((label, inherited)) = pending.pop() {
            for (var, filter) in self.undo.drain(inherited..).rev() {
                self.known[var.as_u32() as usize] = filter;
            }
            if let &[from] = cfg.predecessors(label)
                && let Exit::Branch { test, yes, .. } = &function.blocks[from].exit
            {
                self.learn(test, label == *yes);
            }
            self.body.starts[label] = self.body.steps.len() as u32;
            let block = &function.blocks[label];
            block.body.iter().for_each(|instr| self.instr(instr));
            self.exit(label, &block.exit);
            let children = cfg.dominated(label).iter().rev();
            pending.extend(children.map(|&child| (child, self.undo.len())));
        }
        Body { labels: cfg.order, ..std::mem::take(&mut self.body) }
    }

    fn instr(&mut self, instr: &Instr) {
        match instr {
            Instr::Let { result, op, args, site } => self.primitive(*result, *op, args, *site),
            Instr::Closures(group) => {
                for (index, closure) in group.iter().enumerate() {
                    let last = index + 1 == group.len();
                    let Closure { result, procedure, .. } = *closure;
                    self.push(Action::Close { result, procedure, last }, &closure.captures, None);
                }
            }
            Instr::Check(Check { kind: CheckKind::Audit, .. }) | Instr::Tally { .. } => {}
            Instr::Check(Check { test, site, .. }) => {
                self.push(Action::Check(test.op), &test.args, Some(*site));
                self.learn(test, true);
            }
        }
    }

    fn primitive(&mut self, result: Var, op: Primitive, args: &[Atom], site: SiteId) {
        let signature = op.signature();
        let site = Some(site);
        match (op, signature.references) {
            (Primitive::GlobalRef(global), _) => {
                self.push(Action::ReadGlobal(result, global), args, site);
            }
            (Primitive::GlobalSet(global), _) => {
                self.assignments[global] += 1;
                self.push(Action::WriteGlobal(result, global), args, site);
            }
            (_, References::Builds(first)) => {
                let shape = match (signature.result, args) {
                    (Some(Types::PAIR), _) => ObjectShape::Pair,
                    (Some(Types::VECTOR), _) => ObjectShape::Vector,
                    (Some(Types::BOX), _) => ObjectShape::Box,
                    (Some(Types::VALUES), _) => ObjectShape::values(args.len() - first),
                    (Some(Types::RECORD), &[Atom::Const(Const::RecordType(id)), ..]) => {
                        ObjectShape::Record(Some(id))
                    }
                    (Some(Types::RECORD), _) => ObjectShape::Record(None),
                    _ => return self.push(Action::Foreign(result, op), args, site),
                };
                self.push(Action::Build(result, shape), &args[first..], site);
            }
            (_, References::Loads(field)) => {
                self.push(Action::Load(result, field as u32), &args[..1], site);
                let object = self.body.operands.last_mut().expect("it was just pushed");
                object.filter = match op {
                    Primitive::Captured(procedure, _) => self.filters.select(
                        object.filter,
                        ObjectShape::Closure(Some(procedure)),
                        true,
                    ),
                    _ => object.filter.within(op.param(0)),
                };
            }
            (_, References::Stores(field)) => {
                let operands = [args[0], args[args.len() - 1]];
                self.push(Action::Store(result, field as u32), &operands, site);
                let object = self.body.operands.len() - 2;
                self.body.operands[object].filter.types &= op.param(0);
            }
            (_, References::Escapes) => self.push(Action::Foreign(result, op), args, site),
            (_, References::Reads | References::Compares | References::ComparesDeeply) => {
                self.push(Action::Compute(result, op), args, site);
            }
        }
        if signature.result == Some(Types::NONE) {
            self.push(Action::Stop, &[], site);
        }
    }

    fn exit(&mut self, block: Label, exit: &Exit) {
        match *exit {
            Exit::Jump(target, ref args) => self.push(Action::Jump(target), args, None),
            Exit::Branch { ref test, yes, no, guard, site } => {
                let site = guard.map(|_| site);
                self.push(Action::Branch { test: test.op, yes, no }, &test.args, site);
            }
            Exit::Switch { value, .. } => self.push(Action::Switch(block), &[value], None),
            Exit::Call(Call { callee, ref args, returns_to, site }) => {
                self.push(Action::Call { block, callee, returns_to }, args, Some(site));
            }
            Exit::Return(ref args) => self.push(Action::Return, args, None),
            Exit::Throw { continuation, value } => {
                self.push(Action::Throw, &[continuation, value], None);
            }
            Exit::Fail { ref args, site, .. } => self.push(Action::Fail, args, Some(site)),
            Exit::Unreachable => self.push(Action::Stop, &[], None),
        }
    }

    fn push(&mut self, action: Action, atoms: &[Atom], site: Option<SiteId>) {
        let start = self.body.operands.len() as u32;
        for &atom in atoms {
            let operand = self.operand(atom);
            self.body.operands.push(operand);
        }
        let operands = start..self.body.operands.len() as u32;
        self.body.steps.push(AbstractStep { action, site: site.into(), operands });
    }

    fn operand(&mut self, atom: Atom) -> Operand {
        let place = match atom {
            Atom::Var(var) => Place::Var(var),
            Atom::Const(constant) => {
                let id = self.constant_ids.entry(constant);
                Place::Constant(*id.or_insert_with(|| self.constants.push(constant)))
            }
        };
        Operand { place, filter: self.filter(atom) }
    }

    fn filter(&self, atom: Atom) -> Filter {
        match atom {
            Atom::Var(var) => self.known[var.as_u32() as usize],
            Atom::Const(constant) => Filter::of_types(Types::of(constant, &self.program.data)),
        }
    }

    fn learn(&mut self, test: &Test, outcome: bool) {
        let types = |index| test.args.get(index).map_or(Types::ANY, |&arg| self.filter(arg).types);
        let narrowed = test.op.narrow([types(0), types(1)], outcome).unwrap_or([Types::NONE; 2]);
        let mut shape =
            rules::tested_shape(test.op, test.args.get(1).and_then(|arg| arg.constant()));
        for (&arg, types) in test.args.iter().zip(narrowed) {
            let mut filter = self.filter(arg).within(types);
            if let Some(shape) = shape.take() {
                filter = self.filters.select(filter, shape, outcome);
            }
            if let Atom::Var(var) = arg {
                let before = std::mem::replace(&mut self.known[var.as_u32() as usize], filter);
                self.undo.push((var, before));
            }
        }
    }
}
