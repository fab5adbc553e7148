//! What a build makes grows in proportion to the program, and what it needs fits a limit.

#[path = "../../../../bench-suite/harness/src/shapes.rs"]
mod shapes;

use self::shapes::{ProgramShape, SHAPES};
use crate::{Folder, HELLO};

const OUT_OF_MEMORY: &str = "ran out of memory";

fn shape(name: &str) -> &'static ProgramShape {
    SHAPES.iter().find(|shape| shape.name == name).unwrap()
}

#[test]
fn code_and_frame_tables_grow_in_proportion_to_the_live_variables() {
    for shape in ["ode", "table", "calls"].map(shape) {
        let [small, large] = [1, 4].map(|factor| {
            let folder = Folder::with(&[("p.scm", &shape.program(factor * shape.small_size / 2))]);
            folder.output("schemec build -O1 --emit obj p.scm");
            folder.read("p.o").len()
        });
        assert!(large < 5 * small, "{}: {small} bytes, then {large}", shape.name);
    }
}

#[test]
fn a_loop_of_a_thousand_variables_builds_within_half_a_gibibyte() {
    let folder = Folder::with(&[("ode.scm", &shape("ode").program(1000))]);
    let expected = folder.output("schemec run -O0 ode.scm");
    assert_eq!(folder.output("ulimit -v 524288; schemec build ode.scm && ./ode"), expected);
}

/// Builds `program` under each limit, in MiB and increasing. Returns the first that is enough.
#[track_caller]
fn least_limit(program: &str, option: &str, limits: impl IntoIterator<Item = usize>) -> usize {
    let folder = Folder::with(&[("p.scm", program)]);
    let mut least = None;
    for limit in limits {
        let line = format!("ulimit {option} {}; schemec build -O0 p.scm && rm p", limit << 10);
        let ran = folder.shell(&line);
        if least.is_some() || ran.status == Some(0) {
            ran.ends(0, "");
            least.get_or_insert(limit);
        } else {
            ran.ends(1, OUT_OF_MEMORY).ends(1, &format!("`ulimit {option}`"));
        }
        assert_eq!(folder.listing(), ["p.scm", "tmp"], "{line}");
    }
    least.expect("the largest limit is enough")
}

#[test]
fn a_build_that_fits_a_limit_fits_every_larger_one() {
    // Just above a power of two, a stack or an arena of that size would fit and leave no room.
    let limits = || (6..=11).flat_map(|power| [0, 32, 48].map(|more| (1 << power) + more));
    let program = shape("body").program(5000);
    assert!(least_limit(&program, "-v", limits()) > 64);
    assert!(least_limit(&program, "-d", [8, 32, 72, 136, 264, 520, 1032]) > 8);
}

#[test]
fn a_stack_that_a_limit_has_cut_short_runs_out_with_a_message() {
    let depth = 100_000;
    let program = format!("{}1{}", "(-\n".repeat(depth), ")".repeat(depth));
    let folder = Folder::with(&[("deep.scm", &program)]);
    let ran = folder.shell("ulimit -d 100000; schemec build deep.scm");
    ran.ends(1, "ran out of memory for its stack");
    assert_eq!(folder.listing(), ["deep.scm", "tmp"]);
}

#[test]
fn a_linker_that_dies_under_a_limit_is_explained_and_leaves_nothing() {
    let linker = "#!/bin/sh\ntouch \"$TMPDIR/scratch\"\necho 'last words' >&2\nkill -KILL $$\n";
    let folder = Folder::with(&[("hello.scm", HELLO), ("cc", linker)]);
    let ran =
        folder.shell("chmod +x cc; ulimit -v 1000000; PATH=$PWD:$PATH schemec build hello.scm");
    ran.ends(1, OUT_OF_MEMORY).ends(1, "last words");
    assert_eq!(folder.listing(), ["cc", "hello.scm", "tmp"]);
}
