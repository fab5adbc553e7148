//! The graph of where values are passed on unchanged, as far as the IR itself shows: by jumps,
//! direct calls, returns, captures and globals.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_ir::*;
use smallvec::SmallVec;

use super::census::Census;
use super::tail_classes::TailClasses;

/// Somewhere that a value can be held, which is a node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Var(FunctionId, Var),
    Capture(ProcedureId, usize),
    Global(GlobalId),
    /// A result of the functions of a closed [`TailClasses`] class.
    Result(FunctionId, usize),
    /// Where constants come from, and values from code that is not known.
    Elsewhere,
}

type Node = u32;

pub struct Copies {
    pub classes: TailClasses,
    /// The node of each function's first variable, which those of its other variables follow.
    first_var: SecondaryMap<FunctionId, Option<Node>>,
    /// The nodes of each procedure's captures. Nested closures can have very many, so these are not
    /// hashed.
    captures: SecondaryMap<ProcedureId, Vec<Option<Node>>>,
    others: FxHashMap<Place, Node>,
    sources: Vec<SmallVec<[Node; 2]>>,
    targets: Vec<SmallVec<[Node; 2]>>,
}

/// What a walk of the graph found at each place.
pub struct Marks<'a, T> {
    copies: &'a Copies,
    marks: Vec<Option<T>>,
}

impl<T: Copy> Marks<'_, T> {
    pub fn get(&self, place: Place) -> Option<T> {
        self.marks[self.copies.find(place)? as usize]
    }

    pub fn has(&self, place: Place) -> bool {
        self.get(place).is_some()
    }
}

impl Copies {
    pub fn new(program: &Program, census: &Census) -> Self {
        let mut first_var = SecondaryMap::new();
        let mut count = 0;
        for &id in &census.functions {
            first_var[id] = Some(count as Node);
            count += program.functions[id].vars.len();
        }
        let (classes, edges) = (TailClasses::new(program, census), vec![SmallVec::new(); count]);
        let mut copies = Self {
            classes,
            first_var,
            captures: SecondaryMap::new(),
            others: FxHashMap::default(),
            sources: edges.clone(),
            targets: edges,
        };
        copies.node(Place::Elsewhere);
        census.functions.iter().for_each(|&id| copies.add_function(program, census, id));
        copies
    }

    fn add_function(&mut self, program: &Program, census: &Census, id: FunctionId) {
        let function = &program.functions[id];
        let var = |&var: &Var| Place::Var(id, var);
        let place = |atom: &Atom| atom.var().map_or(Place::Elsewhere, |var| Place::Var(id, var));
        if !census.is_private(id) {
            function.params().iter().for_each(|param| self.add(Place::Elsewhere, var(param)));
        }
        for (_, block) in function.live_blocks() {
            for instr in &block.body {
                match instr {
                    Instr::Let { result, op, args, .. } => match *op {
                        Primitive::Captured(procedure, index) => {
                            self.add(Place::Capture(procedure, index), var(result))
                        }
                        Primitive::GlobalRef(global) => {
                            self.add(Place::Global(global), var(result))
                        }
                        Primitive::GlobalSet(global) => {
                            self.add(place(&args[0]), Place::Global(global))
                        }
                        _ => {}
                    },
                    Instr::Closures(group) => {
                        for Closure { procedure, captures, .. } in group {
                            let slots = (0..).map(|index| Place::Capture(*procedure, index));
                            self.add_all(captures.iter().map(place), slots);
                        }
                    }
                    Instr::Check(Check { test, .. }) => {
                        if let Primitive::GlobalDefined(global) = test.op {
                            self.node(Place::Global(global));
                        }
                    }
                    Instr::Tally { .. } => {}
                }
            }
            match &block.exit {
                Exit::Jump(target, args) => {
                    self.add_all(
                        args.iter().map(place),
                        function.blocks[*target].params.iter().map(var),
                    );
                }
                Exit::Return(results) => {
                    if let Some(class) = self.classes.closed(id) {
                        self.add_all(
                            results.iter().map(place),
                            (0..).map(|index| Place::Result(class, index)),
                        );
                    }
                }
                Exit::Call(call) => {
                    if let Some(callee) = call.direct() {
                        let params = program.functions[callee].params().iter();
                        self.add_all(
                            call.args.iter().map(place),
                            params.map(|&param| Place::Var(callee, param)),
                        );
                    }
                    let class = call.direct().and_then(|callee| self.classes.closed(callee));
                    let results = (0..)
                        .map(|index| class.map_or(Place::Elsewhere, |it| Place::Result(it, index)));
                    let params =
                        call.returns_to.iter().flat_map(|&next| &function.blocks[next].params);
                    self.add_all(results, params.map(var));
                }
                _ => {}
            }
        }
    }

    fn add_all(&mut self, from: impl Iterator<Item = Place>, to: impl Iterator<Item = Place>) {
        from.zip(to).for_each(|(from, to)| self.add(from, to));
    }

    pub fn add(&mut self, from: Place, to: Place) {
        let (from, to) = (self.node(from), self.node(to));
        self.targets[from as usize].push(to);
        self.sources[to as usize].push(from);
    }

    fn find(&self, place: Place) -> Option<Node> {
        match place {
            Place::Var(function, var) => Some(self.first_var[function]? + var.index() as Node),
            Place::Capture(procedure, index) => *self.captures[procedure].get(index)?,
            _ => self.others.get(&place).copied(),
        }
    }

    fn node(&mut self, place: Place) -> Node {
        self.find(place).unwrap_or_else(|| {
            let node = self.sources.len() as Node;
            self.sources.push(SmallVec::new());
            self.targets.push(SmallVec::new());
            if let Place::Capture(procedure, index) = place {
                let nodes = &mut self.captures[procedure];
                nodes.resize(nodes.len().max(index + 1), None);
                nodes[index] = Some(node);
            } else {
                self.others.insert(place, node);
            }
            node
        })
    }

    /// How many captures each procedure has.
    pub fn capture_counts(&self) -> impl Iterator<Item = (ProcedureId, usize)> {
        self.captures.iter().map(|(procedure, nodes)| (procedure, nodes.len()))
    }

    /// The starts of those `steps` that lie on a cycle once they are added to the graph.
    pub fn cyclic(&self, steps: &[(Place, Place)]) -> Vec<Place> {
        if steps.is_empty() {
            return Vec::new();
        }
        let added = steps.iter().filter_map(|&(from, to)| self.find(from).zip(self.find(to)));
        let ahead = self.targets_of(steps.iter().map(|step| step.1), &[]).marks;
        let nodes = (0..).zip(&self.targets).filter(|&(node, _)| ahead[node as usize].is_some());
        let edges = nodes.flat_map(|(from, targets)| targets.iter().map(move |&to| (from, to)));
        let cyclic = super::on_cycles(edges.chain(added));
        let starts = steps.iter().map(|step| step.0);
        starts.filter(|&place| self.find(place).is_some_and(|it| cyclic.contains(&it))).collect()
    }

    /// The places from which a value can get to one of `ends`.
    pub fn sources_of(&self, ends: impl IntoIterator<Item = Place>) -> Marks<'_, ()> {
        self.reach(ends, &self.sources, &[])
    }

    /// The places to which a value can get from one of `starts` without passing any of `barriers`.
    pub fn targets_of(
        &self,
        starts: impl IntoIterator<Item = Place>,
        barriers: &[Place],
    ) -> Marks<'_, ()> {
        self.reach(starts, &self.targets, barriers)
    }

    fn reach(
        &self,
        starts: impl IntoIterator<Item = Place>,
        edges: &[SmallVec<[Node; 2]>],
        barriers: &[Place],
    ) -> Marks<'_, ()> {
        let barriers = || barriers.iter().filter_map(|&place| self.find(place));
        let mut marks = vec![None; edges.len()];
        barriers().for_each(|node| marks[node as usize] = Some(()));
        let mut pending: Vec<_> = starts.into_iter().filter_map(|place| self.find(place)).collect();
        while let Some(node) = pending.pop() {
            if marks[node as usize].replace(()).is_none() {
                pending.extend(&edges[node as usize]);
            }
        }
        barriers().for_each(|node| marks[node as usize] = None);
        Marks { copies: self, marks }
    }

    /// The kind of each place that only values of one kind get to. `kinds` gives the kinds of the places
    /// where values are made. Any other place that has no source counts as mixed, and so does every place
    /// that it leads to.
    pub fn kinds<T: Copy + PartialEq>(
        &self,
        kinds: impl IntoIterator<Item = (Place, T)>,
    ) -> Marks<'_, T> {
        let mut seeds: Vec<_> =
            self.sources.iter().map(|sources| sources.is_empty().then_some(None)).collect();
        for (place, kind) in kinds {
            self.find(place).into_iter().for_each(|node| seeds[node as usize] = Some(Some(kind)));
        }
        let mut found = vec![None; seeds.len()];
        let mut pending: Vec<_> =
            (0..).zip(seeds).filter_map(|(node, kind)| Some((node, kind?))).collect();
        while let Some((node, kind)) = pending.pop() {
            let old: Option<Option<T>> = found[node as usize];
            let new = kind.filter(|_| old.is_none_or(|old| old == kind));
            if found[node as usize].replace(new) != Some(new) {
                pending
                    .extend(self.targets[node as usize].iter().map(|&target: &Node| (target, new)));
            }
        }
        Marks { copies: self, marks: found.into_iter().map(Option::flatten).collect() }
    }
}
