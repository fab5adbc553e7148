//! A quick run of the program generator. `scripts/generate-programs` makes longer ones.

use std::path::{Path, PathBuf};

use schemec_generator::{Bench, Program, Verdict};

const SEEDS: u64 = 25;
const PARTS: usize = 2;

/// The command that starts Chez Scheme, to compare with it too. CI sets it.
const CHEZ_VARIABLE: &str = "SCHEMEC_TEST_CHEZ";

#[test]
fn generated_programs_behave_alike_however_they_are_built() {
    let chez = std::env::var_os(CHEZ_VARIABLE).map(PathBuf::from);
    let bench = Bench::new(Path::new(env!("CARGO_BIN_EXE_schemec")), chez.as_deref()).unwrap();
    let (mut too_slow, mut asked_chez) = (0, false);
    for seed in 0..SEEDS {
        match bench.judge(&Program::generate(seed, PARTS), seed).unwrap() {
            Verdict::Agreed { with_chez } => asked_chez |= with_chez,
            Verdict::TooSlow => too_slow += 1,
            Verdict::Failed(fault) => panic!(
                "{fault}\nShrink it with: scripts/generate-programs --seed {seed} --count 1 --parts {PARTS}"
            ),
        }
    }
    assert_eq!(asked_chez, chez.is_some());
    assert!(too_slow <= SEEDS / 10, "{too_slow} programs were too slow to compare");
}
