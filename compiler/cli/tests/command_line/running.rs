//! `schemec run`.

use crate::Folder;

const ECHO: &str = "(import (scheme base) (scheme process-context) (scheme write))
(write (command-line))
(write (read-line))
(write-string \"warned\" (current-error-port))
(exit 7)
";

#[test]
fn streams_arguments_and_status_pass_through_and_nothing_is_left() {
    let folder = Folder::with(&[("echo.scm", ECHO)]);
    let ran = folder.shell("echo typed | schemec run echo.scm -O1 -- -O2 'a b'").ends(7, "warned");
    assert_eq!(ran.stdout, r#"("echo.scm" "-O2" "a b")"typed""#);
    assert_eq!(folder.listing(), ["echo.scm", "tmp"]);
}

#[test]
fn a_script_gets_arguments_that_look_like_options() {
    let script = format!("#!/usr/bin/env -S schemec run -O1\n{ECHO}");
    let folder = Folder::with(&[("text", &script)]);
    let ran = folder.shell("install text echo && echo | ./echo --help -O0 x").ends(7, "warned");
    assert_eq!(ran.stdout, r#"("./echo" "--help" "-O0" "x")"""#);
}

#[test]
fn a_script_among_the_arguments_is_only_an_argument() {
    let folder = Folder::with(&[("echo.scm", ECHO), ("other", "#!/usr/bin/env -S schemec run")]);
    let ran = folder.shell("echo | schemec run echo.scm a other b").ends(7, "warned");
    assert_eq!(ran.stdout, r#"("echo.scm" "a" "other" "b")"""#);
}

#[test]
fn the_compiler_starts_under_a_cap_on_its_address_space() {
    let folder = Folder::with(&[("hello.scm", crate::HELLO)]);
    assert_eq!(folder.output("ulimit -v 1048576; schemec run hello.scm"), "hello\n");
}

#[test]
fn the_collector_gives_its_statistics_when_asked() {
    let folder = Folder::with(&[("main.scm", "(display (length (make-list 1000000)))")]);
    let ran =
        folder.shell("SCHEMEC_GC_STATS=1 schemec run main.scm").ends(0, "major collections: ");
    let allocated = ran.stderr.lines().find_map(|line| line.strip_prefix("bytes allocated: "));
    assert!((16_000_000..17_000_000).contains(&allocated.unwrap().parse().unwrap()));
}
