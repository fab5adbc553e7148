//! `schemec build`.

use crate::{Folder, HELLO, SCHEMEC};

const FOREIGN: &str = if cfg!(target_arch = "x86_64") {
    "aarch64-unknown-linux-gnu"
} else {
    "x86_64-unknown-linux-gnu"
};

fn library(text: &str) -> String {
    format!("(define-library (a b) (import (scheme base)) (export x) (begin (define x {text:?})))")
}

#[test]
fn it_writes_one_file_named_for_the_program_and_says_nothing() {
    let folder = Folder::with(&[("source é/hello.scm", HELLO)]);
    let built = folder.shell("schemec build 'source é/hello.scm'").ends(0, "");
    assert_eq!(built.stdout + &built.stderr, "");
    assert_eq!(folder.listing(), ["hello", "source é", "source é/hello.scm", "tmp"]);
    assert_eq!(folder.output("./hello"), "hello\n");
}

#[test]
fn a_failed_build_leaves_the_earlier_executable_and_nothing_else() {
    let failing_linker = "#!/bin/sh\necho out of luck >&2\nexit 1\n";
    let files = [("hello.scm", HELLO), ("bad.scm", "(car"), ("app", "old"), ("cc", failing_linker)];
    let folder = Folder::with(&files);
    let before = folder.listing();
    folder.shell("schemec build bad.scm -o app").ends(1, "bad.scm:1:1");
    folder
        .shell("chmod +x cc; PATH=$PWD:$PATH schemec build hello.scm -o app")
        .ends(1, "out of luck");
    folder.shell("schemec build hello.scm -o no/app").ends(1, "cannot write no/app");
    assert_eq!(folder.read("app"), b"old");
    assert_eq!(folder.listing(), before);
}

#[test]
fn a_signal_during_linking_leaves_nothing_behind() {
    let linker = "#!/bin/sh\nkill -$SIGNAL $PPID\nPATH=${PATH#*:} exec cc \"$@\"\n";
    let folder = Folder::with(&[("hello.scm", HELLO), ("app", "old"), ("bin/cc", linker)]);
    let before = folder.listing();
    let build = |signal: &str, action: &str| {
        folder.output(&format!(
            "chmod +x bin/cc; SIGNAL={signal} PATH=$PWD/bin:$PATH \
             env --{action}-signal={signal} schemec build hello.scm -o app; echo $?"
        ))
    };
    for (signal, status) in [("HUP", "129\n"), ("INT", "130\n"), ("TERM", "143\n")] {
        assert_eq!(build(signal, "default"), status);
        assert_eq!(folder.read("app"), b"old");
        assert_eq!(folder.listing(), before);
    }
    assert_eq!(build("HUP", "ignore"), "0\n");
    assert_eq!(folder.output("./app"), "hello\n");
}

#[test]
fn it_never_overwrites_a_source() {
    let (main, library) = ("(import (a b)) x", library("b"));
    let folder = Folder::with(&[("main", main), ("a/b.sld", &library)]);
    folder.output("ln -s main alias");
    for output in ["", "-o ./main", "-o alias", "-o a/b.sld", "--emit core -o main"] {
        folder.shell(&format!("schemec build main {output}")).ends(2, "would overwrite the source");
    }
    assert_eq!([folder.read("main"), folder.read("a/b.sld")], [main, &library].map(str::as_bytes));
}

#[test]
fn it_writes_into_a_pipe_rather_than_replacing_it() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    let line = "mkfifo pipe; schemec build hello.scm --emit deps -o pipe & cat pipe; test -p pipe";
    assert_eq!(folder.output(line), "hello: hello.scm\n");
}

#[test]
fn the_same_input_gives_the_same_bytes_from_any_folder() {
    let program = include_str!("../../../../bench-suite/common.scm").to_owned()
        + "(check-answer (opaque (map - '(1 2.5))) '(-1 -2.5))";
    let [first, second] = [1, 2].map(|threads| {
        let folder = Folder::with(&[("main.scm", &program)]);
        folder.output(&format!("RAYON_NUM_THREADS={threads} schemec build -g main.scm"));
        folder.read("main")
    });
    assert!(first == second);
}

#[test]
fn an_executable_needs_only_the_c_library_or_nothing() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    let needed = |flags| {
        let built = format!("schemec build hello.scm {flags} && ./hello && readelf -d hello");
        let listing = folder.output(&built);
        assert!(listing.starts_with("hello\n"));
        let lines = listing.lines().filter(|line| line.contains("NEEDED"));
        lines.map(str::to_owned).collect::<Vec<_>>()
    };
    let is_glibc =
        |line: &String| ["[libc.", "[libm.", "[ld-linux"].iter().any(|n| line.contains(n));
    let dynamic = needed("--native");
    assert!(!dynamic.is_empty() && dynamic.iter().all(is_glibc), "{dynamic:?}");
    assert_eq!(needed("--static"), [""; 0]);
}

#[test]
fn each_text_form_goes_to_standard_output_or_a_file() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    for (form, part) in [("core", "hello"), ("cps", "jump"), ("clif", "block0"), ("asm", "call")] {
        let text = folder.output(&format!("schemec build hello.scm -O0 --emit {form}"));
        assert!(text.contains(part), "{text}");
        folder.output(&format!("schemec build hello.scm -O0 --emit {form} -o listing"));
        assert_eq!(folder.read("listing"), text.as_bytes());
    }
}

#[test]
fn libraries_are_searched_for_in_order() {
    let main = "(import (scheme base) (a b)) (write-string x)
                (cond-expand (loud (write-string \"!\")) (else))";
    let [first, own, last] = ["first", "own", "last"].map(library);
    let folder = Folder::with(&[
        ("app/main.scm", main),
        ("first/a/b.sld", &first),
        ("app/a/b.sld", &own),
        ("last/a/b.sld", &last),
    ]);
    assert_eq!(folder.output("schemec run app/main.scm -A last -I first"), "first");
    assert_eq!(folder.output("schemec run app/main.scm -A last -D loud"), "own!");
    assert_eq!(folder.output("rm app/a/b.sld; schemec run app/main.scm -A last"), "last");
}

#[test]
fn make_rebuilds_when_a_library_changes() {
    let makefile = "100\\%:\n\t@schemec build -I 'my $$libs' 100%.scm\n\
                    \t@schemec build -I 'my $$libs' 100%.scm --emit deps -o main.d\n\
                    -include main.d\n";
    let files = [("100%.scm", "(import (a b))"), ("my $libs/a/b.sld", &library("b"))];
    let folder = Folder::with(&[files[0], files[1], ("Makefile", makefile)]);
    folder.output("make 100% && make --question 100%");
    folder.shell("touch -d '1 hour' 'my $libs/a/b.sld'; make --question 100%").ends(1, "");
}

#[test]
fn an_object_for_another_target_needs_no_tools() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    folder.output(&format!("PATH= '{SCHEMEC}' build hello.scm --emit obj --target {FOREIGN}"));
    let machine = if FOREIGN.starts_with("aarch64") { 183 } else { 62 };
    let object = folder.read("hello.o");
    assert_eq!((&object[..4], object[18]), (&b"\x7fELF"[..], machine));
}

#[test]
fn a_missing_linker_or_runtime_is_named_with_its_remedy() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    folder.shell(&format!("PATH= '{SCHEMEC}' build hello.scm")).ends(1, "apt install gcc");

    let runtimes = format!("lib/schemec/{FOREIGN}");
    folder.output(&format!("mkdir -p bin {runtimes} && cp '{SCHEMEC}' bin"));
    let cross = format!("PATH= bin/schemec build hello.scm --target {FOREIGN}");
    folder.shell(&cross).ends(1, &format!("scripts/build-runtime {FOREIGN}"));
    folder.output(&format!("touch {runtimes}/libschemec_runtime.a"));
    folder.shell(&cross).ends(1, "-linux-gnu`)");

    folder.shell(&format!("schemec run hello.scm --target {FOREIGN}")).ends(2, "cannot run");
}

#[test]
fn time_passes_names_each_stage() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    let times = folder.shell("schemec build hello.scm --time-passes").ends(0, "").stderr;
    for stage in ["expand", "convert", "optimize", "generate code", "link", "total"] {
        assert!(times.contains(&format!(" ms  {stage}\n")), "{times}");
    }
}

/// No pass is known to be wrong, so a literal is changed after the compiler has seen it.
#[test]
fn a_checking_build_names_the_pass_and_the_site() {
    use schemec_abi::value::{immediate, tag_fixnum};
    let folder = Folder::with(&[("p.scm", "(write (+ 1 (vector-ref '#(123456789 2) (read))))")]);
    folder.output("schemec build p.scm --check-optimizer");
    let mut bytes = folder.read("p");
    let literal = tag_fixnum(123456789).to_le_bytes();
    let at = bytes.windows(8).position(|word| word == literal).unwrap();
    bytes[at..at + 8].copy_from_slice(&immediate::NULL.to_le_bytes());
    std::fs::write(folder.path("p"), bytes).unwrap();
    let message =
        "the compiler was wrong: the pass types removed a check that fails\n  at p.scm:1:8";
    folder.shell("echo 0 | ./p").ends(70, message);
}

#[test]
fn no_string_or_file_name_breaks_the_link() {
    let source = "a b;$(x)\"é.scm";
    let folder = Folder::with(&[(source, r#"(write-string "a\x0;\"\n.globl main;$(x)`y`")"#)]);
    for output in ["./-x", "@x", "a b$;"] {
        let line = format!("schemec build -g '{source}' -o '{output}' && './{output}'");
        assert_eq!(folder.output(&line), "a\0\"\n.globl main;$(x)`y`");
    }
}

#[test]
fn a_long_build_shows_its_stage_on_a_terminal() {
    let slow_linker = "#!/bin/sh\nsleep 2\nPATH=${PATH#*:} exec cc \"$@\"\n";
    let folder = Folder::with(&[("hello.scm", HELLO), ("cc", slow_linker)]);
    let build = "PATH=$PWD/bin:$PATH script -qec 'schemec build hello.scm' /dev/null";
    let shown = folder.output(&format!("install -D cc bin/cc && {build}"));
    assert!(shown.ends_with("schemec: link...\r\x1b[K"), "{shown:?}");
}

#[test]
fn an_executable_names_only_the_built_in_record_types_that_are_used() {
    let program =
        "(import (scheme base) (scheme write) (srfi 27) (srfi 69)) (write (make-hash-table))";
    let folder = Folder::with(&[("a.scm", program)]);
    folder.output("schemec build -O0 a.scm -o a");
    let executable = folder.read("a");
    let holds = |name: &str| executable.windows(name.len()).any(|bytes| bytes == name.as_bytes());
    assert_eq!([holds("hash-table"), holds("random-source")], [true, false]);
}

#[test]
fn cranelifts_optimizer_changes_the_code_but_not_what_it_does() {
    let tests = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests");
    let folder = Folder::with(&[]);
    let [usual, optimized] = ["", "--cranelift-optimizer"].map(|flag| {
        let build = format!("schemec build {flag} -I '{tests}/lib' '{tests}/codegen/frames.scm'");
        assert_eq!(folder.output(&format!("{build} && SCHEMEC_GC_STRESS=97 ./frames")), "ok\n");
        folder.read("frames")
    });
    assert!(usual != optimized);
}

#[test]
fn an_executable_holds_only_the_parts_of_the_runtime_that_it_uses() {
    let normalizing =
        "(import (scheme write) (rnrs unicode)) (write (string-normalize-nfkc \"ﬁ\"))";
    let folder = Folder::with(&[("hello.scm", HELLO), ("nfkc.scm", normalizing)]);
    let symbols = |name| folder.output(&format!("schemec build {name}.scm && nm {name}"));
    let hello = symbols("hello");
    for absent in ["gimli", "miniz", "unicode_normalization", "Decoder", "schemec_expand"] {
        assert!(!hello.contains(absent), "hello world has {absent}");
    }
    assert!(symbols("nfkc").contains("unicode_normalization"));
    assert_eq!(folder.output("./nfkc"), "\"fi\"");
}
