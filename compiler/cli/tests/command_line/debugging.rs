//! What debuggers and profilers see.

use crate::Folder;

const PROGRAM: &str = r#"(import (scheme base) (scheme read) (scheme write))
(define (leaf x)
  (write-u8 x (open-output-bytevector))
  (cons x x))
(define (count-down n)
  (if (= n 0)
      (car (leaf n))
      (+ 1 (count-down (- n 1)))))
(write (count-down (read)))
"#;

#[test]
fn gdb_stops_at_a_line_and_shows_scheme_frames() {
    let folder = Folder::with(&[("prog.scm", PROGRAM), ("input", "1")]);
    for level in ["-O0", "-O2"] {
        let session = folder.output(&format!(
            "schemec build -g {level} prog.scm && \
             gdb -nx -batch -ex 'break prog.scm:3' -ex 'run < input' -ex backtrace prog"
        ));
        let frames = session.lines().filter(|line| line.starts_with('#'));
        let frames: Vec<_> =
            frames.map(|line| line[3..].rsplit(" in ").next().unwrap().trim()).collect();
        let expected = [
            "leaf () at prog.scm:3",
            "count-down () at prog.scm:7",
            "count-down () at prog.scm:8",
            "top-level () at prog.scm:9",
            "schemec_enter ()",
        ];
        assert_eq!(frames, expected, "{session}");
    }
}

#[test]
fn procedures_have_symbols_that_no_name_can_break() {
    let names =
        ["list->tree!", "main", "malloc", "schemec_state", "||", r"|a@@b\x0;\n c|", ".L1", "λ"];
    let definitions = names.map(|name| format!("(define ({name}) (write-string \"x\")) ({name})"));
    let folder = Folder::with(&[("prog.scm", &definitions.concat())]);
    assert_eq!(folder.output("schemec build -O0 -g prog.scm && ./prog"), "x".repeat(names.len()));
    let symbols = folder.output("nm prog");
    for symbol in ["list->tree!", "a__b___c", "_L1", "λ", "top-level"] {
        assert!(symbols.contains(&format!(" t {symbol}\n")), "{symbol}");
    }
}
