//! The names that variables, globals and record types have in the text.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_syntax::symbol::Symbol;

use super::tokens::{escape, is_plain, unescape};

/// The words that mean something else where a variable can stand.
const RESERVED: &[&str] = &[
    "and",
    "as",
    "audit",
    "call",
    "check",
    "fail",
    "failures",
    "function",
    "guard",
    "if",
    "jump",
    "literal",
    "procedure",
    "record",
    "return",
    "switch",
    "tail",
    "tally",
    "then",
    "phase",
    "throw",
    "unreachable",
    "NaN",
    "inf",
];

/// `name` as a word that cannot be taken for a constant or a hint.
pub fn word(name: Symbol) -> String {
    let (first, rest) = name.as_str().split_at(name.as_str().ceil_char_boundary(1));
    escape(first, |c| c.is_alphabetic() || "!$%&*/<?^_".contains(c)) + &escape(rest, is_plain)
}

/// Names some entities, with their numbers wherever a bare name would not do. One that has no source
/// name is `vN`.
pub fn assign<K: EntityRef>(entities: Vec<(K, Option<Symbol>)>) -> SecondaryMap<K, String> {
    let mut uses = FxHashMap::<Symbol, usize>::default();
    entities.iter().filter_map(|it| it.1).for_each(|name| *uses.entry(name).or_default() += 1);
    let mut names = SecondaryMap::new();
    for (entity, name) in entities {
        names[entity] = match name {
            Some(name) if uses[&name] == 1 && can_stand_alone(name.as_str()) => word(name),
            Some(name) => format!("{}.{}", word(name), entity.index()),
            None => format!("v{}", entity.index()),
        };
    }
    names
}

fn can_stand_alone(name: &str) -> bool {
    !name.is_empty() && !RESERVED.contains(&name) && split(name).1.is_none()
}

/// The source name and the number that a word shows.
pub fn split(word: &str) -> (Option<&str>, Option<usize>) {
    let number = |digits: &str| digits.parse::<u32>().ok().map(|n| n as usize);
    match word.rsplit_once('.').and_then(|(name, digits)| Some((name, number(digits)?))) {
        Some((name, number)) => (Some(name), Some(number)),
        None => match word.strip_prefix('v').and_then(number) {
            Some(number) => (None, Some(number)),
            None => (Some(word), None),
        },
    }
}

/// The symbol for which [`word`] gives `word`.
pub fn symbol(word: &str) -> Symbol {
    Symbol::new(&unescape(word).unwrap_or_else(|| word.into()))
}
