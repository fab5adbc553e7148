//! What compiled programs do with pipes, descriptors and their exit status.

use crate::Folder;

fn built(program: &str) -> Folder {
    let folder = Folder::with(&[("main.scm", program)]);
    folder.output("schemec build main.scm");
    folder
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
