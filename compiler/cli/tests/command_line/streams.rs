//! What compiled programs do with pipes, descriptors, file names and their exit status.

use crate::Folder;

fn built(program: &str) -> Folder {
    let folder = Folder::with(&[("main.scm", program)]);
    folder.output("schemec build main.scm");
    folder
}

/// Gives a folder for each optimization level, with `program` built there as `main`.
fn built_at_each_level(program: &str) -> [Folder; 3] {
    ["-O0", "-O1", "-O2"].map(|level| {
        let folder = Folder::with(&[("main.scm", program)]);
        folder.output(&format!("schemec build {level} main.scm"));
        folder
    })
}

#[test]
fn a_closed_pipe_ends_the_program_quietly_and_its_files_are_flushed() {
    let folder =
        built(r#"(write 'kept (open-output-file "log")) (do () (#f) (write-string "line\n"))"#);
    let ran = folder.shell("(./main; echo $? > status) | head -n 1").ends(0, "");
    assert_eq!([ran.stdout, ran.stderr], ["line\n", ""]);
    assert_eq!([folder.read("status"), folder.read("log")], [b"141\n", b"kept"]);
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = built(r#"(write-string (make-string 5000 #\x))"#);
    folder.shell("./main > /dev/full").ends(70, "cannot write to standard output: No space left");
    folder.shell("./main >&-").ends(70, "cannot write to standard output: Bad file descriptor");
    folder.shell("ulimit -f 1; ./main > file").ends(70, "File too large");
}

#[test]
fn output_and_errors_come_in_order() {
    let folder = built("(write 1) (write 2 (current-error-port)) (write 3) (error \"4\")");
    let ran = folder.shell("./main 2>&1").ends(70, "");
    assert!(ran.stdout.starts_with("123error: 4"), "{}", ran.stdout);
}

#[test]
fn a_prompt_is_shown_before_the_program_waits() {
    let folder = built("(write (char-ready?)) (newline) (write (list (read) 'heard))");
    let dialogue = "mkfifo answers prompts; timeout 60 ./main < answers > prompts &
                    exec 3> answers 4< prompts; read prompt <&4; printf \"($prompt)\" >&3; cat <&4";
    assert_eq!(folder.output(dialogue), "((#f) heard)");
}

#[test]
fn unreachable_ports_are_closed_when_descriptors_run_out() {
    let folder = built(
        r#"(do ((n 0 (+ n 1))) ((= n 300))
             (write n (open-output-file (number->string n)))
             (read-char (open-input-file "main.scm")))
           (write (call-with-input-file "100" read))"#,
    );
    assert_eq!(folder.output("ulimit -n 16; ./main"), "100");
}

#[test]
fn only_success_gives_status_zero() {
    let folder = built("(exit (read))");
    let outcomes =
        [("#t", 0), ("0", 0), ("#f", 1), ("255", 255), ("-2", 254), ("256", 1), ("a", 1)];
    for (outcome, status) in outcomes {
        folder.shell(&format!("echo '{outcome}' | ./main")).ends(status, "");
    }
}

#[test]
fn a_closed_pipe_in_the_final_flush_decides_the_status() {
    let program = r#"(write 'unread)
        (case (string->symbol (cadr (command-line)))
          ((exit) (exit))
          ((failure) (exit 3))
          ((emergency) (emergency-exit 0))
          ((close) (close-port (current-output-port)))
          ((error) (error "the real fault"))
          ((full) (write 'lost (open-output-file "/dev/full"))))"#;
    for folder in built_at_each_level(program) {
        // Descriptor 4 is a pipe whose only reader has gone before the program starts.
        let run = |way| {
            folder.shell(&format!("mkfifo {way}; exec 3<>{way} 4>{way} 3<&-; ./main {way} >&4"))
        };
        for way in ["return", "exit", "failure", "emergency", "close"] {
            assert_eq!(run(way).ends(141, "").stderr, "");
        }
        run("error").ends(70, "the real fault");
        run("full").ends(70, "No space left");
    }
}

#[test]
fn no_file_takes_the_place_of_a_closed_standard_stream() {
    let program = r#"(define source (open-input-file "main.scm"))
        (define log (open-output-file "log"))
        (define (attempt use) (guard (e ((file-error? e) 'refused)) (use) 'done))
        (define (greet port) (lambda () (write-string "hello" port) (flush-output-port port)))
        (let* ((input (attempt read-char))
               (output (attempt (greet (current-output-port))))
               (errors (attempt (greet (current-error-port)))))
          (write (list input output errors) log))"#;
    let cases = [
        ("<&-", "(refused done done)"),
        (">&-", "(done refused done)"),
        ("2>&-", "(done done refused)"),
        (">&- 2>&-", "(done refused refused)"),
        ("<&- >&- 2>&-", "(refused refused refused)"),
    ];
    let folders = built_at_each_level(program);
    let commands = folders.iter().map(|folder| (folder, "./main"));
    for (folder, command) in commands.chain([(&folders[0], "schemec run -O1 main.scm")]) {
        for (closing, expected) in cases {
            let log = folder.output(&format!("{{ {command} {closing}; }} > /dev/null && cat log"));
            assert_eq!(log, expected, "{command} {closing}");
        }
    }
}

#[test]
fn a_failure_to_close_is_reported() {
    let program = r#"(define (start) (let ((port (open-output-file "a.full"))) (write 1 port) port))
        (define (attempt use) (guard (e ((file-error? e) (display (error-object-message e)))) (use)))
        (case (string->symbol (cadr (command-line)))
          ((close) (attempt (lambda () (close-port (start)))))
          ((call) (attempt (lambda () (call-with-output-file "a.full" newline))))
          ((with) (attempt (lambda () (with-output-to-file "a.full" newline))))
          ((input) (attempt (lambda () (call-with-input-file "a.full" read))))
          ((collect) (start) (write (length (make-list 1000000))))
          ((return) (start))
          ((emergency) (start) (emergency-exit))
          ((error) (start) (error "another fault"))
          ((standard) (write 1)))"#;
    let message = r#"cannot close "a.full": Disk quota exceeded"#;
    for folder in built_at_each_level(program) {
        std::fs::write(folder.path("shim.c"), include_str!("failing_close.c")).unwrap();
        folder.output("cc -shared -fPIC shim.c -o shim.so");
        let run = |way| folder.shell(&format!("LD_PRELOAD=./shim.so ./main {way}"));
        for way in ["close", "call", "with", "input"] {
            assert_eq!(run(way).ends(0, "").stdout, message, "{way}");
        }
        for way in ["collect", "return", "emergency", "error"] {
            run(way).ends(70, message);
        }
        run("standard > b.full").ends(70, "cannot close standard output: Disk quota exceeded");
    }
}

#[test]
fn a_name_that_is_not_utf8_names_no_other_file() {
    let program = r#"(define name
          (case (string->symbol (cadr (command-line)))
            ((argument) (caddr (command-line)))
            ((variable) (get-environment-variable "NAME"))
            ((line) (read-line))
            ((characters) (let* ((a (read-char)) (b (read-char))) (string a b)))
            ((null) "a\xFFFD;\x0;b")))
        (for-each (lambda (use)
                    (display (guard (e ((file-error? e) "refused ")) (if (use name) "yes " "no "))))
                  (list file-exists? open-input-file open-binary-input-file load
                        open-output-file open-binary-output-file delete-file))"#;
    let twin = "a\u{FFFD}";
    for folder in built_at_each_level(program) {
        std::fs::write(folder.path(twin), "#t").unwrap();
        for command in [
            r#"./main argument "$(printf 'a\377')""#,
            r#"NAME="$(printf 'a\377')" ./main variable"#,
            r"printf 'a\377' | ./main line",
            r"printf 'a\377' | ./main characters",
        ] {
            assert_eq!(folder.output(command), "refused ".repeat(7), "{command}");
        }
        assert_eq!(folder.output("./main null"), format!("no {}", "refused ".repeat(6)));
        assert_eq!(folder.read(twin), b"#t");
        assert_eq!(folder.output(&format!("./main argument {twin}")), "yes ".repeat(7));
    }
}

#[test]
fn a_large_read_from_a_pipe_gets_everything_and_waits_for_no_more() {
    let program = r#"(define size 3000002)
        (write (case (string->symbol (cadr (command-line)))
                 ((bytes) (bytevector-length (read-bytevector size)))
                 ((into) (read-bytevector! (make-bytevector size)))
                 ((string) (string-length (read-string size)))
                 ((line) (string-length (read-line)))
                 ((datum) (+ 2 (string-length (read))))
                 ((folded) (read) (+ 2 (string-length (read))))))"#;
    for folder in built_at_each_level(program) {
        let text = format!("\"{}\"\n", "x".repeat(3_000_000));
        std::fs::write(folder.path("folded"), format!("#!fold-case first {text}")).unwrap();
        std::fs::write(folder.path("plain"), text).unwrap();
        for way in ["bytes", "into", "string", "line", "datum", "folded"] {
            // The shell holds the pipe open, so a program that waited for its end would time out.
            let file = if way == "folded" { way } else { "plain" };
            let command = format!(
                "mkfifo {way}.pipe; exec 3<>{way}.pipe; cat {file} >&3 & timeout 60 ./main {way} <&3"
            );
            assert_eq!(folder.output(&command), "3000002", "{way}");
        }
    }
}
