//! Title case and normalization, whose tables are large.

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

use super::to_string;
use super::unicode::{convert_string, simple_uppercase};
use crate::sequence::{Element, make_room_for};
use crate::value::Value;

const IOTA_SUBSCRIPT: char = '\u{345}';

/// The title case of `c`, where that is one character and differs from what its upper case implies.
fn special_titlecase(c: char) -> Option<char> {
    match c {
        // A digraph has a third form, between its other two.
        '\u{1C4}'..='\u{1C6}' => Some('\u{1C5}'),
        '\u{1C7}'..='\u{1C9}' => Some('\u{1C8}'),
        '\u{1CA}'..='\u{1CC}' => Some('\u{1CB}'),
        '\u{1F1}'..='\u{1F3}' => Some('\u{1F2}'),
        // Georgian does not start a word with a capital.
        '\u{10D0}'..='\u{10FF}' => Some(c),
        '\u{1F80}'..='\u{1FAF}' | '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => Some(simple_uppercase(c)),
        '\u{1FBC}' | '\u{1FCC}' | '\u{1FFC}' => Some(c),
        _ => None,
    }
}

fn is_cased(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase() || c.general_category() == GeneralCategory::TitlecaseLetter
}

/// Where the upper case has several letters, only the first of them stays a capital.
fn push_titlecase(text: &mut String, c: char) {
    if let Some(title) = special_titlecase(c) {
        return text.push(title);
    }
    let mut has_capital = false;
    for upper in c.to_uppercase() {
        match upper {
            _ if !has_capital => text.push(upper),
            '\u{399}' => text.push(IOTA_SUBSCRIPT),
            _ => text.extend(upper.to_lowercase()),
        }
        has_capital |=
            is_cased(upper) && upper.general_category() != GeneralCategory::ModifierLetter;
    }
}

fn titlecase(chars: &[char]) -> String {
    let mut text = String::with_capacity(chars.len());
    for word in to_string(chars).split_word_bounds() {
        let Some((start, first)) = word.char_indices().find(|&(_, c)| is_cased(c)) else {
            text.push_str(word);
            continue;
        };
        text.push_str(&word[..start]);
        push_titlecase(&mut text, first);
        // Whether a sigma is final depends on what comes before it.
        text.extend(word[start..].to_lowercase().chars().skip(first.to_lowercase().len()));
    }
    text
}

#[unsafe(no_mangle)]
extern "C" fn schemec_char_titlecase(character: Value) -> Value {
    let c = character.as_char().expect("a character");
    Value::char(special_titlecase(c).unwrap_or_else(|| simple_uppercase(c)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_titlecase(string: Value) -> Value {
    // SAFETY: the primitive allocates, and has no other operand.
    let [string] = unsafe { make_room_for::<char, 1>(char::of(string).len(), [string]) };
    Value::string(&titlecase(char::of(string)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_string_normalize(
    string: Value,
    is_compatible: Value,
    composes: Value,
) -> Value {
    convert_string(
        string,
        |&ascii| ascii,
        |chars| {
            let chars = chars.iter().copied();
            match (is_compatible.is_true(), composes.is_true()) {
                (false, false) => chars.nfd().collect(),
                (false, true) => chars.nfc().collect(),
                (true, false) => chars.nfkd().collect(),
                (true, true) => chars.nfkc().collect(),
            }
        },
    )
}
