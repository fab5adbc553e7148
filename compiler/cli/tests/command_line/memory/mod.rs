//! A program stays within the limit of its control group, which mock files state here.

use std::fs;

use crate::{Folder, Ran};

const MIB: usize = 1 << 20;
const SHARED_LIMIT: &str = "the heap and the stack share that limit, which the control group sets";

/// A folder with the program `hungry`, and the library that shows it the mock files.
struct Sandbox(Folder);

impl Sandbox {
    fn new() -> Self {
        let folder = Folder::with(&[
            ("hungry.scm", include_str!("hungry.scm")),
            ("mock.c", include_str!("mock.c")),
        ]);
        folder.output("schemec build hungry.scm && cc -shared -fPIC mock.c -o mock.so");
        Self(folder)
    }

    /// Makes the program a member of `membership`, with a limit in `file` alone.
    fn confine(&self, membership: &str, file: &str, limit: usize) {
        self.0.output("rm -rf mock");
        let files = [
            ("mock/proc/self/cgroup".to_owned(), format!("{membership}\n")),
            (format!("mock/sys/fs/cgroup/{file}"), format!("{limit}\n")),
        ];
        for (name, text) in files {
            fs::create_dir_all(self.0.path(&name).parent().unwrap()).unwrap();
            fs::write(self.0.path(&name), text).unwrap();
        }
    }

    /// Runs `hungry` in one of its ways, sized for `limit`, and asserts that it stays within that
    /// and flushes its output.
    #[track_caller]
    fn run_within(&self, limit: usize, variables: &str, way: &str) -> Ran {
        // The cap stops a program that ignores the limit, and is too high to stand in for it.
        let line =
            format!("ulimit -v 8000000; {variables} LD_PRELOAD=./mock.so ./hungry {way} {limit}");
        let ran = self.0.shell(&line);
        let status = String::from_utf8(self.0.read("status")).unwrap();
        fs::remove_file(self.0.path("status")).unwrap();
        let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
        let peak = peak.parse::<usize>().unwrap() << 10;
        assert!(peak <= limit, "{line} kept {peak} bytes resident");
        assert!(ran.stdout.starts_with("started "), "{line} lost its output");
        ran
    }

    fn for_each_limit(&self, test: impl Fn(usize)) {
        for limit in [16 * MIB, 50 * MIB, 256 * MIB] {
            self.confine("0::/job", "job/memory.max", limit);
            test(limit);
        }
    }
}

#[test]
fn a_program_that_needs_more_says_so_within_the_limit() {
    let sandbox = Sandbox::new();
    sandbox.for_each_limit(|limit| {
        let ends = |way, message| sandbox.run_within(limit, "", way).ends(70, message);
        for way in ["list", "vectors", "symbols", "port", "product", "quotient", "digits", "labels"]
        {
            ends(way, "error: out of heap: the limit is ");
        }
        for way in ["recursion", "heap-then-stack"] {
            let first_line = format!("error: out of stack: the limit is {}M;", limit / MIB);
            ends(way, "recursing at hungry.scm:").ends(70, &first_line).ends(70, SHARED_LIMIT);
        }
        for way in ["building-recursion", "stack-then-heap", "captures"] {
            ends(way, "error: out of ");
        }
    });
}

#[test]
fn a_program_that_fits_gets_the_memory() {
    let sandbox = Sandbox::new();
    sandbox.for_each_limit(|limit| {
        for way in ["large-objects", "one-read", "garbage", "stack-and-heap-in-turn"] {
            assert_eq!(sandbox.run_within(limit, "", way).ends(0, "").stdout, "started done");
        }
    });
    sandbox.confine("0::/", "memory.max", 32 * MIB);
    let ran = sandbox.run_within(32 * MIB, "", "product-in-blocks");
    assert_eq!(ran.ends(0, "").stdout, "started done");
}

#[test]
fn either_version_states_the_limit_on_a_host_or_in_a_container() {
    let sandbox = Sandbox::new();
    for (membership, file) in [
        ("0::/slice/job", "slice/memory.max"),
        ("0::/pods/job", "memory.max"),
        ("4:memory:/slice/job\n0::/", "memory/slice/memory.limit_in_bytes"),
        ("4:memory:/docker/job\n0::/", "memory/memory.limit_in_bytes"),
    ] {
        sandbox.confine(membership, file, 32 * MIB);
        sandbox.run_within(32 * MIB, "", "list").ends(70, "out of heap: the limit is ");
    }
}

#[test]
fn only_a_setting_above_the_limit_lifts_it() {
    let sandbox = Sandbox::new();
    sandbox.confine("0::/", "memory.max", 32 * MIB);
    sandbox.run_within(32 * MIB, "SCHEMEC_HEAP_LIMIT=32M", "list").ends(70, SHARED_LIMIT);
    sandbox.run_within(32 * MIB, "SCHEMEC_STACK_LIMIT=32M", "recursion").ends(70, SHARED_LIMIT);
    let lifted = sandbox.run_within(80 * MIB, "SCHEMEC_HEAP_LIMIT=64M", "list");
    lifted.ends(70, "out of heap: the limit is 64M; raise it with SCHEMEC_HEAP_LIMIT\n");
    let lifted = sandbox.run_within(80 * MIB, "SCHEMEC_STACK_LIMIT=64M", "recursion");
    lifted.ends(70, "the limit is 64M; raise it with SCHEMEC_STACK_LIMIT\n  recursing");
}

#[test]
fn a_stack_that_overflows_in_the_middle_of_output_loses_none() {
    let program = "(define copy (open-output-file \"copy\"))
                   (define (f n) (write n) (write n copy) (+ 1 (f (remainder (+ n 1) 10))))
                   (f 0)";
    let folder = Folder::with(&[("deep.scm", program)]);
    let ran = folder.shell("schemec build deep.scm && SCHEMEC_STACK_LIMIT=256K ./deep");
    let (printed, copy) = (ran.ends(70, "out of stack").stdout, folder.read("copy"));
    assert!(copy.len() > 1000 && printed.as_bytes().starts_with(&copy));
    assert!(printed.len() - copy.len() <= 1);
}
