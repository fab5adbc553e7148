//! However a file was saved, it gives the result of the clean one.

use crate::support::{expand, expand_files};

const CLEAN: &str =
    "; a comment\n(define (größe x)\n  (list \"λ\n😀 a\\\n   b\" #\\é x))\nunbound\n";

fn result(bytes: &[u8]) -> (String, String) {
    let outcome = expand_files(&[("main.scm", bytes)]);
    (outcome.core(), outcome.messages())
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_code_and_positions() {
    let clean = result(CLEAN.as_bytes());
    assert!(
        clean.0.contains("\"λ\\n😀 ab\" #\\é") && clean.1.contains("main.scm:6:1"),
        "{clean:?}"
    );
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}{}", CLEAN.replace('\n', ending));
            assert_eq!(result(text.as_bytes()), clean);
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(result(&Vec::from_iter(text.encode_utf16().flat_map(unit))), clean);
            }
        }
    }
}

#[test]
fn other_spellings_give_the_same_code() {
    let clean = expand("(let ((x 1)) (list x 'y))").core();
    let variants: [&[u8]; 9] = [
        b"#!/usr/bin/env scheme-script\n(let ((x 1)) (list x 'y))",
        b"#! /bin/scheme -s\n(let ((x 1)) (list x 'y))",
        b"#!r7rs\n(let ((x 1)) (list x 'y))",
        b"#!fold-case (LET ((X 1)) (List x 'Y))",
        b"(let ([x 1]) [list x 'y])",
        b"\x0C\n(let\t((x 1))\x0C(list x 'y))\x0C",
        b"(let ((x\xC2\xA01)) (list x 'y))",
        b"; caf\xE9\n#| \xFF #| \xC3 |# |# (let ((x 1)) #;\"\xE9\" (list x 'y))",
        b"(let ((x 1)) (list x 'y))\r\n\x1A",
    ];
    for variant in variants {
        assert_eq!(result(variant), (clean.clone(), String::new()), "{}", variant.escape_ascii());
    }
}
