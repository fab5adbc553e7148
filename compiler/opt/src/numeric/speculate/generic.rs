//! The generic version of a function. Its first parameter says where to resume, and the others hold
//! the variables that are live there.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use crate::support::edit::{add_block, atoms, no_site};
use crate::support::ssa;

/// Past this many live variables, leaving takes more code than a fast path is worth.
const MAX_LIVE: usize = 24;

pub struct Generic {
    id: FunctionId,
    function: Function,
    liveness: Liveness,
    /// The blocks at which the function can resume. Its first parameter is a position among these.
    resumptions: IndexSet<Label, FxBuildHasher>,
}

impl Generic {
    pub fn new(id: FunctionId, function: Function) -> Self {
        let liveness = Liveness::new(&function, &Cfg::new(&function));
        Self { id, function, liveness, resumptions: IndexSet::default() }
    }

    pub fn can_resume_at(&self, label: Label) -> bool {
        self.liveness.live_in(label).len() <= MAX_LIVE
    }

    /// A block that goes on at `label`, which has no parameters, in the generic version.
    pub fn exit_to(&mut self, label: Label) -> Block {
        let (index, _) = self.resumptions.insert_full(label);
        let mut args = atoms(self.liveness.live_in(label));
        args.insert(0, Atom::fixnum(index as i64));
        let call =
            Call { callee: Callee::Direct(self.id), args, returns_to: None, site: no_site() };
        Block { cold: true, ..Block::new(Vec::new(), Exit::Call(call)) }
    }

    /// The most variables that are live at any resumption.
    fn slots(&self) -> usize {
        self.resumptions.iter().map(|&label| self.liveness.live_in(label).len()).max().unwrap_or(0)
    }

    /// Pads each call of the generic version in `user` with zeros, to the number of its parameters.
    pub fn pad_calls(&self, user: &mut Function) {
        let calls = user.blocks.values_mut().filter_map(|block| block.exit.call_mut());
        for call in calls.filter(|call| call.direct() == Some(self.id)) {
            call.args.resize(1 + self.slots(), Atom::fixnum(0));
        }
    }

    /// The function, with a way in for each block that the fast version may leave for.
    pub fn finish(mut self) -> Function {
        let count = 1 + self.slots();
        let function = &mut self.function;
        let params: Vec<_> = (0..count).map(|_| function.temporary(Types::ANY)).collect();
        function.vars[params[0]].types = Types::FIXNUM;

        let ways_in = (0..).zip(&self.resumptions).map(|(index, &label)| {
            let live = self.liveness.live_in(label);
            let binder = add_block(function, live.to_vec(), Exit::jump(label, &[]));
            let exit = Exit::Jump(binder, atoms(&params[1..=live.len()]));
            (Const::Fixnum(index), add_block(function, Vec::new(), exit))
        });
        let mut cases: Vec<_> = ways_in.collect();
        let Some((_, default)) = cases.pop() else { return self.function };
        let exit = match cases.is_empty() {
            true => Exit::jump(default, &[]),
            false => Exit::Switch { value: params[0].into(), cases, default },
        };
        function.entry = add_block(function, params, exit);
        function.takes_closure = false;
        ssa::restore(function);
        self.function
    }
}
