//! `schemec repl`, on a pipe and on a terminal.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};

use crate::{Folder, SCHEMEC};

/// How long the REPL may print nothing before a test takes it for stuck.
const PATIENCE_MILLISECONDS: i32 = 60_000;

const COUNTER: &str = "(library (counter) (export next! twice) (import (rnrs))
  (define count 0)
  (define (next!) (set! count (+ count 1)) count)
  (define-syntax twice (lambda (form) (syntax-case form () ((_ x) #'(list x x))))))";

#[test]
fn without_a_terminal_it_prints_each_value_and_goes_on_after_errors() {
    let input = "(define (f) (g 1))
(define (g x)
  (+ x loaded))
(f) \"two\" (values 3 'four)
(define (g x) (list (car x)))
(f)
(if)
#;
'skipped
(import (counter))
(twice (next!))
(read-line)
a line of data
,expand (when 1 (twice 2))
,time 'timed
,nonsense
(exit 3)
'never";
    let files = [
        ("input", input),
        ("first.scm", "(define loaded 10) 'quiet"),
        ("lib/counter.sls", COUNTER),
    ];
    let ran = Folder::with(&files)
        .shell("schemec repl -I lib first.scm <input")
        .ends(3, "error: car: expected a pair, found 1\n  at <input 4>:1:21 in g\n  from <input 5>:1:1\n")
        .ends(3, "malformed `if`")
        .ends(3, " ms\n")
        .ends(3, ",help lists them");
    let values = "11\n\"two\"\n3\nfour\n(1 2)\n\"a line of data\"\n(if 1 (list 2 2) #<unspecified>)\ntimed\n";
    assert_eq!(ran.stdout, values);
}

#[test]
fn every_public_library_can_be_imported() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/lib");
    let files = walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
    let public = files.filter(|file| file.is_file() && !file.starts_with(root.join("schemec")));
    let stems = public.map(|file| file.strip_prefix(&root).unwrap().with_extension(""));
    let imports: Vec<_> = stems
        .map(|stem| format!("(import (only ({})))\n", stem.display()).replace('/', " "))
        .collect();
    assert!(imports.len() > 100);
    let ran =
        Folder::with(&[("input", &(imports.concat() + "'done"))]).shell("schemec repl <input");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("done\n", ""));
}

/// A REPL on a pseudo-terminal of its own.
struct Terminal {
    screen: File,
    process: Child,
}

impl Terminal {
    fn open(folder: &Folder) -> Self {
        let (mut screen, mut line) = (0, 0);
        let mut command = Command::new(SCHEMEC);
        // SAFETY: `openpty` writes two new descriptors, and the child makes only system calls.
        let (screen, line) = unsafe {
            assert_eq!(libc::openpty(&mut screen, &mut line, null_mut(), null(), null()), 0);
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            });
            (File::from_raw_fd(screen), File::from_raw_fd(line))
        };
        command.arg("repl").env("TERM", "xterm").env("XDG_STATE_HOME", folder.path("state"));
        command.stdin(line.try_clone().unwrap()).stdout(line.try_clone().unwrap()).stderr(line);
        let mut terminal = Self { screen, process: command.spawn().unwrap() };
        terminal.types("", &[",help for help", "> "]);
        terminal
    }

    /// Types `keys`, and waits until each of `expected` has been printed in turn.
    #[track_caller]
    fn types(&mut self, keys: &str, expected: &[&str]) {
        self.screen.write_all(keys.as_bytes()).unwrap();
        let mut printed = Vec::new();
        for part in expected {
            while !printed.ends_with(part.as_bytes()) {
                let mut ready =
                    libc::pollfd { fd: self.screen.as_raw_fd(), events: libc::POLLIN, revents: 0 };
                let mut byte = [0];
                // SAFETY: the call writes only to `ready`.
                let has_more = unsafe { libc::poll(&mut ready, 1, PATIENCE_MILLISECONDS) } == 1;
                let shown = String::from_utf8_lossy(&printed);
                assert!(
                    has_more && self.screen.read_exact(&mut byte).is_ok(),
                    "no {part:?} in {shown:?}"
                );
                printed.extend(byte);
            }
        }
    }

    fn leaves(mut self) {
        self.types("\x04", &[]);
        assert!(self.process.wait().unwrap().success());
    }
}

#[test]
fn on_a_terminal_it_edits_completes_remembers_and_can_be_interrupted() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder);
    terminal.types("(define (quadrupled x)\r(* 4 x))\r", &["x))", "\n", "> "]);
    terminal.types("(quadrup\t 111)\r", &["444", "> "]);
    terminal.types("\x1b[A\x7f\x7f2)\r", &["448", "> "]);
    terminal.types("(quadrupled 'a)\r", &["expected a number", "in quadrupled", "> "]);
    terminal.types(
        "(begin (write (* 9 9)) (let loop () (guard (e (#t #f)) (cons 1 2)) (loop)))\r",
        &["81"],
    );
    terminal.types("\x03", &["interrupted", "> "]);
    terminal.types("(never finished", &["finished"]);
    terminal.types("\x03", &["\n", "> "]);
    terminal.types(",help\r", &[",expand FORM", "> "]);
    terminal.types("(quadrupled 1111)\r", &["4444", "> "]);
    terminal.types("(make-vector (expt 10 15))\r", &["starts again", "> "]);
    terminal.types("(* 7 777)\r", &["5439", "> "]);
    terminal.leaves();

    let mut terminal = Terminal::open(&folder);
    terminal.types("\x1b[A\r", &["5439", "> "]);
    terminal.leaves();
}
