//! Which way a test goes, and what its outcome adds to what is known.

use schemec_ir::range::Range;
use schemec_ir::*;

use super::known::{Limit, State, Subtype};
use crate::log::Proof;
use crate::support::shrink;

/// One form for a test and its negation, with the outcome that stands for `test` holding.
fn canonical(test: &Test) -> (Test, bool) {
    match test.op {
        Primitive::FxLessOrEqual => {
            (Test::new(Primitive::FxLess, &[test.args[1], test.args[0]]), false)
        }
        Primitive::NotEq => (Test::new(Primitive::Eq, &test.args), false),
        _ => (test.clone(), true),
    }
}

impl State<'_> {
    /// The outcome of `test` and its proof, if what is known settles it.
    pub fn decide(&self, test: &Test) -> Option<(bool, Proof)> {
        let [a, b] = self.operands(&test.args);
        if let Some(outcome) = shrink::decide(test.op, &test.args, |it| self.get(it).types) {
            return Some((outcome, Proof::OnThisPath(a.types)));
        }
        if let (Some(wanted), Some(subtype)) = (Subtype::tested_by(test), a.subtype) {
            match subtype.meet(wanted) {
                Some(shared) if shared != subtype => {}
                shared => return Some((shared.is_some(), Proof::Shape)),
            }
        }
        let (test, sense) = canonical(test);
        let by_range = self.decide_by_range(&test, a.is_fixnum() && b.is_fixnum());
        let repeated = || Some((*self.tests.get(&test)?, Proof::Repeated));
        let (outcome, proof) = by_range.map(|outcome| (outcome, Proof::Range)).or_else(repeated)?;
        Some((outcome == sense, proof))
    }

    fn decide_by_range(&self, test: &Test, are_fixnums: bool) -> Option<bool> {
        use Primitive::*;
        let &[x, y] = &test.args[..] else { return None };
        let (a, b) = (self.get(x), self.get(y));
        match test.op {
            Eq if x == y => Some(true),
            Eq if a.types & b.types == Types::FIXNUM && a.range.meet(b.range).is_empty() => {
                Some(false)
            }
            _ if !are_fixnums => None,
            Eq | FxLess if self.slack(x, y) < 0 => Some(test.op == FxLess),
            FxLess if self.slack(y, x) <= 0 => Some(false),
            FxBelow if a.range.low >= 0 => Some(self.decide(&Test::new(FxLess, &test.args))?.0),
            op => op.rules().range?(a.range, b.range).is_within(Range::FIXNUMS).then_some(true),
        }
    }

    /// Learns what follows from `test` having this `outcome`. Gives `None` if it cannot have it.
    pub fn assume(&mut self, test: &Test, outcome: bool) -> Option<()> {
        let (test, sense) = canonical(test);
        let outcome = outcome == sense;
        let [a, b] = self.operands(&test.args);
        let operands = [a.types & test.op.param(0), b.types & test.op.param(1)];
        for (&arg, types) in test.args.iter().zip(test.op.narrow(operands, outcome)?) {
            self.update(arg, |known| known.types &= types)?;
        }
        if let Some(subtype) = Subtype::tested_by(&test).filter(|_| outcome) {
            let subtype = a.subtype.and_then(|known| known.meet(subtype)).unwrap_or(subtype);
            self.update(test.args[0], |known| known.subtype = Some(subtype))?;
        }
        if let [x, y] = test.args[..] {
            self.assume_of_ranges(test.op, x, y, outcome)?;
        }
        // Whether a variable is defined can change, but only to true.
        let may_change = test.op.effects().contains(primitives::Effects::READS)
            && !(outcome && matches!(test.op, Primitive::GlobalDefined(_) | Primitive::BoxDefined));
        if !may_change && !matches!(test.op, Primitive::Is(_) | Primitive::Runtime(_)) {
            self.remember(test, outcome);
        }
        Some(())
    }

    fn assume_of_ranges(&mut self, op: Primitive, x: Atom, y: Atom, outcome: bool) -> Option<()> {
        use Primitive::*;
        match (op, outcome) {
            (FxLess | Less, true) => self.order(x, y, -1),
            (FxLess | Less, false) => self.order(y, x, 0),
            (LessOrEqual, true) => self.order(x, y, 0),
            (LessOrEqual, false) => self.order(y, x, -1),
            (FxBelow, true) => {
                self.order(Atom::fixnum(0), x, 0).and_then(|()| self.order(x, y, -1))
            }
            (Eq | NumberEqual, true) => self.order(x, y, 0).and_then(|()| self.order(y, x, 0)),
            (Eq | NumberEqual, false) => self.differ(x, y).and_then(|()| self.differ(y, x)),
            _ => Some(()),
        }
    }

    /// Learns that `x <= y + slack`, which bounds each of the two if the other is a fixnum.
    fn order(&mut self, x: Atom, y: Atom, slack: i64) -> Option<()> {
        let (a, b) = (self.get(x), self.get(y));
        if b.is_fixnum() {
            let is_news = x != y && self.slack(x, y) > slack;
            self.update(x, |known| {
                known.range.high = known.range.high.min(b.range.high + slack);
                if is_news {
                    known.limit = Some(Limit { bound: y, slack });
                }
            })?;
        }
        if a.is_fixnum() {
            self.update(y, |known| known.range.low = known.range.low.max(a.range.low - slack))?;
        }
        Some(())
    }

    /// Learns of `x` that it is not `y`, which can take one value off an end of its range.
    fn differ(&mut self, x: Atom, y: Atom) -> Option<()> {
        let (a, b) = (self.get(x), self.get(y));
        if !b.is_fixnum() {
            return Some(());
        }
        if a.is_fixnum() && self.slack(x, y) <= 0 {
            self.order(x, y, -1)?;
            return self.update(x, |known| known.limit = Some(Limit { bound: y, slack: -1 }));
        }
        b.range
            .only()
            .map_or(Some(()), |n| self.update(x, |known| known.range = known.range.without(n)))
    }
}
