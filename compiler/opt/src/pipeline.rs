//! The passes, and their order.

use std::time::Instant;

use crate::optimizer::Optimizer;
use crate::*;

struct Pass {
    name: &'static str,
    run: fn(&mut Optimizer),
}

const SIMPLIFY: Pass = Pass { name: "simplify", run: simplify::run };
const REPRESENT: Pass = Pass { name: "represent", run: represent::run };

/// The names that `--no-pass` takes.
pub fn pass_names() -> Vec<&'static str> {
    vec![SIMPLIFY.name]
}

pub fn run(optimizer: &mut Optimizer) {
    for pass in [SIMPLIFY, REPRESENT] {
        if pass.name == "simplify" && optimizer.options.level == Level::O0 {
            continue;
        }
        let start = Instant::now();
        optimizer.pass = pass.name;
        (pass.run)(optimizer);
        optimizer.log.timings.push((pass.name, start.elapsed()));
        if optimizer.options.verify
            && let Err(fault) = schemec_ir::verify(optimizer.program)
        {
            panic!("after {}: {fault}", pass.name);
        }
    }
}
