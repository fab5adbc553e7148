//! Help, and wrong command lines.

use crate::{Folder, HELLO};

#[test]
fn help_has_examples_and_the_version_is_the_crate_s() {
    let folder = Folder::with(&[]);
    assert!(folder.output("schemec --help").contains("Examples:\n  schemec run"));
    assert!(folder.output("schemec build --help").contains("Examples:\n  schemec build"));
    assert_eq!(
        folder.output("schemec --version"),
        format!("schemec {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn the_man_page_and_the_completions_cover_the_options() {
    let folder = Folder::with(&[]);
    assert!(folder.output("schemec generate man").contains(r"\-\-against <SPEC>"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.output(&format!("schemec generate {shell}")).contains("against"));
    }
}

#[test]
fn a_wrong_command_line_has_status_2() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    for (arguments, message) in [
        ("", "Usage: schemec <COMMAND>"),
        ("build", "<PROG>"),
        ("biuld hello.scm", "'build'"),
        ("build hello.scm -O3", "invalid value '3'"),
        ("build hello.scm --analysis 1cfa", "there is no analysis `1cfa`"),
        ("build hello.scm --no-pass nothing", "invalid value 'nothing'"),
        ("build hello.scm --emit wasm", "invalid value 'wasm'"),
        ("build hello.scm --target riscv64gc-unknown-linux-gnu", "aarch64-unknown-linux-gnu"),
        ("report hello.scm --against none --format html", "needs --format text or json"),
        ("run hello.scm --bogus", "unexpected argument '--bogus'"),
    ] {
        folder.shell(&format!("schemec {arguments}")).ends(2, message);
    }
}

#[test]
fn a_missing_program_has_status_1() {
    Folder::with(&[]).shell("schemec build absent.scm").ends(1, "absent.scm");
}

#[test]
fn a_later_option_overrides_an_earlier_one() {
    let folder = Folder::with(&[("hello.scm", HELLO)]);
    let listing = |flags| folder.output(&format!("schemec build hello.scm --emit cps {flags}"));
    assert_eq!(listing("-O2 -O0"), listing("-O0"));
    assert_ne!(listing("-O2"), listing("-O0"));
}
