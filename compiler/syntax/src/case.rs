//! Unicode's full case folding, for `#!fold-case`, `include-ci` and `string-foldcase`.

const DOTLESS_SMALL_I: char = '\u{131}';

/// The characters that `c` folds to.
#[inline]
pub fn fold(c: char) -> impl Iterator<Item = char> {
    let exception = match c {
        DOTLESS_SMALL_I => Some(c),
        // Cherokee folds to upper case, which Unicode had first.
        '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}' => c.to_uppercase().next(),
        _ => None,
    };
    // Going through upper case merges variants such as final sigma and sharp s.
    let usual = c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    usual.map(move |folded| exception.unwrap_or(folded))
}

pub(crate) fn fold_text(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.chars().flat_map(fold).collect() }
}
