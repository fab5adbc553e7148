//! A quick run of the program generator. `scripts/generate-programs` makes longer ones.

use std::path::Path;

use schemec_generator::{Bench, Program, Verdict};

const SEEDS: u64 = 25;
const PARTS: usize = 2;

#[test]
fn generated_programs_behave_alike_however_they_are_built() {
    let bench = Bench::new(Path::new(env!("CARGO_BIN_EXE_schemec")), None).unwrap();
    let mut too_slow = 0;
    for seed in 0..SEEDS {
        match bench.judge(&Program::generate(seed, PARTS), seed).unwrap() {
            Verdict::Agreed { .. } => {}
            Verdict::TooSlow => too_slow += 1,
            Verdict::Failed(fault) => panic!(
                "{fault}\nShrink it with: scripts/generate-programs --seed {seed} --count 1 --parts {PARTS}"
            ),
        }
    }
    assert!(too_slow <= SEEDS / 10, "{too_slow} programs were too slow to compare");
}
