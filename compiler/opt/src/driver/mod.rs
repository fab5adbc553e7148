//! Runs the steps of the pipeline. Choosing, timing, verifying and showing passes all happen here.

mod facts;
mod optimizer;
mod pass;

use std::time::{Duration, Instant};

use schemec_flow::{Spec, Summary};
use schemec_ir::{Program, Revision};

pub use self::facts::Facts;
pub use self::optimizer::{Local, Optimizer};
pub use self::pass::{Analysis, Informed, Pass, Step, listed_passes};
use crate::{Level, Log, Options};

/// A callback that is shown the program after each run of a pass, with the name of that pass.
pub type Observer<'a> = &'a mut dyn FnMut(&'static str, &Program);

pub struct Driver<'a> {
    optimizer: Optimizer<'a>,
    observer: Observer<'a>,
    /// The level whose passes run.
    level: Level,
    has_analysis: bool,
    /// Facts whose borrowers changed no function, which spare the next step the same analysis.
    unspent: Option<(Analysis, Revision, Facts)>,
}

impl<'a> Driver<'a> {
    pub fn new(program: &'a mut Program, options: &'a Options, observer: Observer<'a>) -> Self {
        let has_analysis = options.analysis != Spec::None;
        let level = if has_analysis { options.level.max(Level::O1) } else { options.level };
        let optimizer = Optimizer::new(program, options);
        Self { optimizer, observer, level, has_analysis, unspent: None }
    }

    pub fn finish(mut self, steps: &[Step]) -> Log {
        self.run_steps(steps);
        self.optimizer.log
    }

    fn run_steps(&mut self, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Run(pass) => self.run_plain(pass),
                Step::WithFacts(analysis, passes) if self.has_analysis => {
                    self.lend(analysis, passes)
                }
                Step::Repeat { pass, times, then } => self.repeat(pass, times, then),
                Step::All(steps) => self.run_steps(steps),
                Step::AtO2(steps) if self.level == Level::O2 => self.run_steps(steps),
                Step::Enter(phase) => {
                    self.optimizer.program.phase = phase;
                    self.verify(phase.name());
                }
                Step::WithFacts(..) | Step::AtO2(_) => {}
            }
        }
    }

    fn run_plain(&mut self, pass: &Pass) {
        self.unspent = None;
        self.run_pass(pass, pass.run);
    }

    fn repeat(&mut self, pass: &Pass, times: usize, then: &[Step]) {
        for _ in 0..times {
            let before = self.revision();
            self.run_plain(pass);
            if self.revision() == before {
                break;
            }
            self.run_steps(then);
        }
    }

    /// Runs `passes` on the facts of one run of `analysis`.
    fn lend(&mut self, analysis: Analysis, passes: &[&Pass<Informed>]) {
        let revision = self.revision();
        let unspent = self.unspent.take().filter(|it| (it.0, it.1) == (analysis, revision));
        let facts = unspent.map_or_else(|| self.analyze(analysis), |(.., facts)| facts);
        for pass in passes {
            self.run_pass(pass, |optimizer| (pass.run)(optimizer, &facts));
            facts.assert_current(self.optimizer.program, pass.name);
        }
        self.unspent = (self.revision() == revision).then_some((analysis, revision, facts));
    }

    /// Calls `run`, unless the options leave `pass` out.
    fn run_pass<Run>(&mut self, pass: &Pass<Run>, run: impl FnOnce(&mut Optimizer)) {
        let Pass { name, level, needs_analysis, ref phases, .. } = *pass;
        let phase = self.optimizer.program.phase;
        assert!(phases.contains(&phase), "{name} cannot run in the {} phase", phase.name());
        let is_wanted = level <= self.level && (self.has_analysis || !needs_analysis);
        if is_wanted && !self.optimizer.options.skips(name) {
            let start = Instant::now();
            self.optimizer.pass = name;
            run(&mut self.optimizer);
            self.optimizer.log.add_time(name, start.elapsed());
            (self.observer)(name, self.optimizer.program);
            self.verify(name);
        }
    }

    fn verify(&self, after: &str) {
        if self.optimizer.options.verify
            && let Err(fault) = schemec_ir::verify(self.optimizer.program)
        {
            panic!("after {after}: {fault}");
        }
    }

    fn analyze(&mut self, analysis: Analysis) -> Facts {
        let Optimizer { program, options, log, .. } = &mut self.optimizer;
        let spec = match (analysis, options.analysis) {
            (Analysis::Quick, _) => Spec::QUICK,
            (Analysis::Last, Spec::Adaptive { .. }) => Spec::ZERO_CFA,
            (_, chosen) => chosen,
        };
        let start = Instant::now();
        let found = schemec_flow::analyze(program, &spec);
        let time = start.elapsed();
        if analysis == Analysis::Quick {
            log.add_time("quick analysis", time);
        } else {
            log.add_time("analysis", time);
            let none = (Summary { steps: 0, ..found.summary }, Duration::ZERO);
            let (total, total_time) = log.analysis.get_or_insert(none);
            total.steps += found.summary.steps;
            total.over_budget |= found.summary.over_budget;
            *total_time += time;
        }
        Facts::new(found, program)
    }

    fn revision(&self) -> Revision {
        self.optimizer.program.functions.revision()
    }
}
