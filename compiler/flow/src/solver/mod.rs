//! The solver: one store for the whole program, as a graph of inclusions between locations.
//!
//! A function gets its locations and edges when it is first entered in a context, and a step only
//! once control can reach it (Stefanescu and Zhou, §6.1). An outline goes along every edge, but an
//! object only towards a step that will open or call it, so a value that is merely printed costs
//! nothing. Two things keep the work near linear. A location with too many objects holds a summary
//! of them (`summaries`). And with a dial (Ashley, *A Practical and Flexible Flow Analysis for
//! Higher-Order Languages*), one that changes too often gives up: its value is unknown, and what
//! flows into it escapes.

mod blame;
mod calls;
mod graph;
mod heap;
mod results;
mod splits;
mod steps;
mod summaries;
mod trace;
mod worklist;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use schemec_ir::{FunctionId, GlobalId, ProcedureId, Types, Var};

use crate::budget::{Meter, OverBudget, Rates};
use crate::contexts::{Context, Partition};
use crate::findings::Marks;
use crate::semantics::rules::Count;
use crate::semantics::{AbstractCode, AbstractStep, ObjectShape, Operand, Outline, Place};
use crate::spec::Dial;
pub use blame::Blame;
use calls::{Destination, Invocation, InvocationId};
use graph::{Edge, EdgeId, Node, NodeId, Source};
use heap::{Object, ObjectData};
pub use trace::{Cause, Link, Passage};
use worklist::Worklist;

/// A move pays for the edge that it makes, which is about this many bytes.
const RATES: Rates = Rates { items_per_step: 128, bytes_per_step: 64 };

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct InstanceId(u32);
entity_impl!(InstanceId, "instance");

/// A function in a context.
struct Instance {
    function: FunctionId,
    context: Context,
    /// The nodes of the variables are consecutive, as are the nodes of the results.
    first_var: NodeId,
    first_result: NodeId,
    first_mark: usize,
    returns: bool,
    /// The destinations of the calls that wait for the instance to be found to return.
    waiting: Vec<Destination>,
}

/// A step of an instance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    instance: InstanceId,
    step: u32,
}

/// Work that is put off, because doing it at once could recurse as deep as the program is long.
enum Task {
    Run(Point),
    Fire(EdgeId),
    Return(InstanceId),
    Escape(Object),
    Absorb { summary: Object, member: Object },
}

pub struct Solver<'a> {
    code: &'a AbstractCode<'a>,
    partition: Box<dyn Partition>,
    dial: Dial,
    /// The partition's answer to [`Partition::links_closures`], which the inner loops ask for.
    links_closures: bool,
    /// A move is one step of code reached, or one change sent along one edge.
    meter: Meter,

    /// The nodes of the constants come first, then those of the globals.
    nodes: PrimaryMap<NodeId, Node>,
    edges: PrimaryMap<EdgeId, Edge>,
    /// This node stands for unknown code. Its value is unknown, and what flows into it escapes.
    outside: NodeId,
    /// This node holds the operands of the checks that may fail.
    failure: NodeId,
    tasks: Vec<Task>,
    changed: Worklist,

    objects: Vec<ObjectData>,
    summaries: FxHashMap<ObjectShape, Object>,

    instances: PrimaryMap<InstanceId, Instance>,
    instance_ids: FxHashMap<(FunctionId, Context), InstanceId>,
    marks: Vec<Marks>,

    invocations: PrimaryMap<InvocationId, Invocation>,
    /// The calls of the summary of procedures, which are shared by all that pass as many arguments.
    shared_invocations: Vec<(Count, InvocationId)>,
    connected: FxHashSet<(InvocationId, InstanceId)>,
    /// Each call, with each instance that it enters. These are the edges of the call graph.
    entries: Vec<(Point, InstanceId)>,
    /// Each indirect call, with each procedure that it calls. `None` is an unknown procedure.
    callees: Vec<(Point, Option<ProcedureId>)>,
}

impl<'a> Solver<'a> {
    pub fn solve(
        code: &'a AbstractCode<'a>,
        partition: Box<dyn Partition>,
        dial: Dial,
        budget: u64,
    ) -> Result<Self, OverBudget> {
        let mut solver = Self::new(code, partition, dial, budget);
        solver.start();
        loop {
            solver.meter.check()?;
            if let Some(task) = solver.tasks.pop() {
                solver.perform(task);
            } else if let Some(node) = solver.next_changed() {
                solver.propagate(node);
            } else {
                return Ok(solver);
            }
        }
    }

    pub fn steps(&self) -> u64 {
        self.meter.steps()
    }

    fn new(
        code: &'a AbstractCode<'a>,
        partition: Box<dyn Partition>,
        dial: Dial,
        budget: u64,
    ) -> Self {
        let size = code.size();
        let outside = NodeId::new(code.constants.len() + code.program.globals.len());
        Self {
            code,
            links_closures: partition.links_closures(),
            partition,
            dial,
            meter: Meter::new(budget, RATES),
            nodes: PrimaryMap::with_capacity(2 * size),
            edges: PrimaryMap::with_capacity(4 * size),
            outside,
            failure: outside.offset(1),
            tasks: Vec::new(),
            changed: Worklist::default(),
            objects: Vec::new(),
            summaries: FxHashMap::default(),
            instances: PrimaryMap::new(),
            instance_ids: FxHashMap::default(),
            marks: Vec::with_capacity(size),
            invocations: PrimaryMap::new(),
            shared_invocations: Vec::new(),
            connected: FxHashSet::default(),
            entries: Vec::new(),
            callees: Vec::new(),
        }
    }

    fn start(&mut self) {
        let program = self.code.program;
        self.add_nodes(self.code.constants.len(), None);
        for global in program.globals.keys() {
            self.add_nodes(1, self.dial.filter(|_| self.code.assignments[global] > 1));
        }
        self.add_nodes(2, None);
        self.saturate(self.outside);
        // The optimizer may rephrase checks, so their operands' types are not relied on.
        self.seed(self.failure, &Outline::of_types(Types::ANY), None);
        self.add_constants();
        self.start_outside_calls();
        self.instance(program.main, Context::ROOT);
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Run(point) => self.run(point),
            Task::Fire(edge) => self.fire(edge),
            Task::Return(instance) => self.note_return(instance),
            Task::Escape(object) => self.escape(object),
            Task::Absorb { summary, member } => self.absorb(summary, member),
        }
    }

    fn instance(&mut self, function: FunctionId, context: Context) -> InstanceId {
        let next = self.instances.next_key();
        let id = *self.instance_ids.entry((function, context)).or_insert(next);
        if id == next {
            let ir = &self.code.program.functions[function];
            let first_var = self.add_nodes(ir.vars.len(), None);
            for &param in &ir.params()[usize::from(ir.takes_closure)..] {
                self.nodes[first_var.offset(param.index())].set_dial(self.dial);
            }
            let first_result = self.add_nodes(ir.results.len(), self.dial);
            let first_mark = self.marks.len();
            let steps = self.code.bodies[function].steps.len();
            self.meter.keep::<Marks>(steps);
            self.meter.keep::<Instance>(1);
            self.marks.resize(first_mark + steps, Marks::default());
            self.instances.push(Instance {
                function,
                context,
                first_var,
                first_result,
                first_mark,
                returns: false,
                waiting: Vec::new(),
            });
            self.reach_block(id, ir.entry);
        }
        id
    }

    fn var(&self, instance: InstanceId, var: Var) -> NodeId {
        self.instances[instance].first_var.offset(var.index())
    }

    fn global(&self, global: GlobalId) -> NodeId {
        NodeId::new(self.code.constants.len() + global.index())
    }

    fn source(&self, instance: InstanceId, operand: Operand) -> Source {
        let node = match operand.place {
            Place::Var(var) => self.var(instance, var),
            Place::Constant(constant) => NodeId::new(constant.index()),
        };
        Source { node, filter: operand.filter }
    }

    fn step(&self, point: Point) -> (&'a AbstractStep, &'a [Operand]) {
        let body = &self.code.bodies[self.instances[point.instance].function];
        let step = &body.steps[point.step as usize];
        (step, body.operands(step))
    }

    fn marks(&self, point: Point) -> Marks {
        self.marks[self.instances[point.instance].first_mark + point.step as usize]
    }

    fn marks_mut(&mut self, point: Point) -> &mut Marks {
        &mut self.marks[self.instances[point.instance].first_mark + point.step as usize]
    }

    fn reached_points(&self, instance: InstanceId) -> impl Iterator<Item = Point> {
        let steps = self.code.bodies[self.instances[instance].function].steps.len() as u32;
        let points = (0..steps).map(move |step| Point { instance, step });
        points.filter(|&point| self.marks(point).reached)
    }
}
