//! Whatever they are given, the reader and the expander answer, and never panic.

use proptest::prelude::*;
use proptest::sample::select;
use schemec_syntax::datum::Data;
use schemec_syntax::print;
use schemec_syntax::read::{Outcome, Reader};

use crate::support::expand_files;

const FRAGMENTS: &str = "( ) [ ] #( #u8( ' ` , ,@ . #; #| |# ; \" | \\ # #\\ #0= #0# #1= #1# #! \
    #!fold-case #t #x a B λ 1 255 1/2 e + - \\x 41; space \n \r \t \u{A0}";

const WORDS: &str = "a b m a b m _ ... ... else => 1 \"s\" () and begin case case-lambda cond \
    cond-expand define define-library define-record-type define-syntax define-values do export \
    guard if import include lambda let let* let-syntax let-values letrec letrec-syntax library only \
    quasiquote quote rename set! syntax-error syntax-rules unquote unquote-splicing car #0#";

fn text() -> impl Strategy<Value = Vec<u8>> {
    let fragment = select(FRAGMENTS.split(' ').chain([" "; 8]).collect::<Vec<_>>());
    let piece =
        prop_oneof![20 => fragment.prop_map(Vec::from), 1 => any::<u8>().prop_map(|b| vec![b])];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

fn tree(atom: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    atom.prop_recursive(4, 24, 4, |part| {
        (prop::collection::vec(part, 0..5), 0..10).prop_map(|(parts, shape)| {
            match (&*parts, shape) {
                (_, 0) => format!("#({})", parts.join(" ")),
                ([first @ .., last], 1) if !first.is_empty() => {
                    format!("({} . {last})", first.join(" "))
                }
                _ => format!("({})", parts.join(" ")),
            }
        })
    })
}

fn form() -> impl Strategy<Value = String> {
    let word = || select(WORDS.split(' ').collect::<Vec<_>>()).prop_map(String::from);
    (word(), prop::collection::vec(tree(word()), 0..4))
        .prop_map(|(head, operands)| format!("#0=({head} {})", operands.join(" ")))
}

fn macro_part() -> impl Strategy<Value = String> {
    tree(
        select(&["a", "b", "c", "d ...", "e ...", "() ...", "else", "1", "_"][..])
            .prop_map(String::from),
    )
}

/// Each datum or error, when the text comes `step` bytes at a time.
fn read_all(text: &[u8], step: usize) -> Vec<String> {
    let (mut reader, mut data, mut results) = (Reader::new(false), Data::new(), Vec::new());
    let (mut start, mut end) = (0, step.min(text.len()));
    loop {
        let (consumed, outcome) = reader.read(&mut data, &text[start..end], end == text.len());
        start += consumed;
        match outcome {
            Ok(Outcome::Datum(datum)) => results.push(print::datum(&data, datum)),
            Ok(Outcome::Incomplete) => end = text.len().min(end + step),
            Ok(Outcome::End) => return results,
            Err(error) => results.push(format!("{error:?}")),
        }
    }
}

fn gives_a_program_or_a_placed_error(text: &[u8]) -> Result<(), TestCaseError> {
    let outcome = expand_files(&[("main.scm", text)]);
    let (messages, diagnostics) = (outcome.messages(), &outcome.expansion.diagnostics);
    prop_assert_eq!(
        outcome.expansion.program.is_none(),
        diagnostics.iter().any(|it| it.is_error())
    );
    let is_users = |span| !outcome.sources.is_built_in(span);
    prop_assert!(diagnostics.iter().all(|it| it.span.is_some_and(is_users)), "{messages}");
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn text_in_pieces_reads_as_it_does_whole(text in text(), step in 1..4_usize) {
        prop_assert_eq!(read_all(&text, step), read_all(&text, usize::MAX));
    }

    #[test]
    fn strings_and_symbols_read_back(contents in any::<String>(), delimiter in select(&['"', '|'][..])) {
        let escaped: String = contents.chars().map(|c| format!("\\x{:X};", u32::from(c))).collect();
        let printed = read_all(format!("{delimiter}{escaped}{delimiter}").as_bytes(), usize::MAX);
        prop_assert_eq!(read_all(printed[0].as_bytes(), usize::MAX), printed);
    }

    #[test]
    fn any_text_is_answered(text in text()) {
        gives_a_program_or_a_placed_error(&text)?;
    }

    #[test]
    fn any_forms_are_answered(forms in prop::collection::vec(form(), 1..4)) {
        gives_a_program_or_a_placed_error(forms.join("\n").as_bytes())?;
    }

    #[test]
    fn any_macro_is_answered(pattern in macro_part(), template in macro_part(), operand in macro_part()) {
        let definition = format!("(define-syntax m (syntax-rules (else) ((_ {pattern}) '({template}))))");
        gives_a_program_or_a_placed_error(format!("{definition} (m {pattern}) (m {operand})").as_bytes())?;
    }

    #[test]
    fn a_pattern_as_its_own_template_changes_nothing(
        rows in prop::collection::vec(prop::collection::vec(0..100_u8, 2..5), 0..4),
    ) {
        let row = |row: &Vec<u8>| format!("{row:?}").replace(',', "").replace('[', "#(").replace(']', ")");
        let datum = format!("({})", ["0".into()].into_iter().chain(rows.iter().map(row)).collect::<Vec<_>>().join(" "));
        let shape = "(first #(a b ... c) ...)";
        let program = format!("(define-syntax m (syntax-rules () ((_ {shape}) '{shape}))) (m {datum})");
        prop_assert_eq!(expand_files(&[("main.scm", program.as_bytes())]).core(), format!("'{datum}\n"));
    }
}
