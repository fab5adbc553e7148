//! Which variables each block needs from those before it.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::cfg::Cfg;
use crate::program::{Atom, Function, Label, Var};

/// A bounded answer has room for this many variables in each block, on average, or for the least.
const ROOM_PER_BLOCK: usize = 32;
const LEAST_ROOM: usize = 100_000;

pub struct Liveness {
    live_in: SecondaryMap<Label, Vec<Var>>,
    /// The variables for which a bounded answer had no room.
    unknown: EntitySet<Var>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        Self::among(function, cfg, |_| true)
    }

    /// The liveness of just the variables that `is_wanted` picks. It walks back from each use to
    /// its binding, so the cost is that of the answer.
    pub fn among(function: &Function, cfg: &Cfg, is_wanted: impl Fn(Var) -> bool) -> Self {
        Self::find(function, cfg, is_wanted, usize::MAX)
    }

    /// As `among`, in linear time. Where very many variables are live at once, it leaves some out, so
    /// only [`Self::may_be_live_in`] can show that one is dead.
    pub fn bounded(function: &Function, cfg: &Cfg, is_wanted: impl Fn(Var) -> bool) -> Self {
        Self::find(function, cfg, is_wanted, LEAST_ROOM.max(ROOM_PER_BLOCK * cfg.order.len()))
    }

    fn find(
        function: &Function,
        cfg: &Cfg,
        is_wanted: impl Fn(Var) -> bool,
        mut room: usize,
    ) -> Self {
        let mut home = SecondaryMap::<Var, Option<Label>>::with_capacity(function.vars.len());
        let mut uses = Vec::new();
        for &label in &cfg.order {
            let block = &function.blocks[label];
            block.bound().for_each(|var| home[var] = Some(label));
            block.for_each_operand(|atom| match atom {
                Atom::Var(var) if home[var] != Some(label) && is_wanted(var) => {
                    uses.push((var, label))
                }
                _ => {}
            });
        }
        uses.sort_unstable();

        let mut live_in = SecondaryMap::<Label, Vec<Var>>::with_capacity(function.blocks.len());
        let (mut pending, mut unknown) = (Vec::new(), EntitySet::new());
        for (var, label) in uses {
            if room == 0 {
                unknown.insert(var);
                continue;
            }
            pending.push(label);
            while let Some(label) = pending.pop() {
                if home[var] != Some(label) && live_in[label].last() != Some(&var) {
                    live_in[label].push(var);
                    room = room.saturating_sub(1);
                    pending.extend(cfg.predecessors(label));
                }
            }
        }
        Self { live_in, unknown }
    }

    /// The variables that are live on entry to `label`, in increasing order. The block's own parameters
    /// are not among them.
    pub fn live_in(&self, label: Label) -> &[Var] {
        &self.live_in[label]
    }

    pub fn is_live_in(&self, label: Label, var: Var) -> bool {
        self.live_in[label].binary_search(&var).is_ok()
    }

    pub fn may_be_live_in(&self, label: Label, var: Var) -> bool {
        self.unknown.contains(var) || self.is_live_in(label, var)
    }
}

#[test]
fn a_bounded_answer_never_calls_a_live_variable_dead() {
    let count = 1000;
    let names: Vec<_> = (0..count).map(|n| format!("v{n}")).collect();
    let blocks = (0..count).map(|n| format!("jump b{0}(0)\nb{0}(v{n}):\n", n + 1));
    let text = format!(
        "function top-level\nb0():\n{}all = vector {}\nreturn all",
        blocks.collect::<String>(),
        names.join(", ")
    );
    let program = crate::text::parse("test", &text, &mut Default::default()).unwrap();
    let function = &program.functions[program.main];
    let cfg = Cfg::new(function);
    let (exact, bounded) =
        (Liveness::new(function, &cfg), Liveness::bounded(function, &cfg, |_| true));
    let last = Label::from_u32(count);
    assert!(bounded.live_in(last).len() < exact.live_in(last).len() / 2);
    assert!(exact.live_in(last).iter().all(|&var| bounded.may_be_live_in(last, var)));
}
