//! Reads the files in `grammar/`, whose notation the head of `core.txt` explains.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::sort::Sort;

const FILES: [&str; 8] = [
    include_str!("../grammar/core.txt"),
    include_str!("../grammar/control.txt"),
    include_str!("../grammar/data.txt"),
    include_str!("../grammar/loops.txt"),
    include_str!("../grammar/macros.txt"),
    include_str!("../grammar/numbers.txt"),
    include_str!("../grammar/procedures.txt"),
    include_str!("../grammar/records.txt"),
];

pub static GRAMMAR: LazyLock<Grammar> = LazyLock::new(Grammar::read);

pub struct Production {
    pub head: Sort,
    pub weight: u32,
    pub features: Vec<&'static str>,
    /// Whether it may be used once the size is spent.
    pub is_base: bool,
    pub has_holes: bool,
    pub template: String,
}

#[derive(Default)]
pub struct Grammar {
    pub productions: Vec<Production>,
    /// Definitions that every program starts with.
    pub prelude: Vec<String>,
    /// What variables are chosen to stand for.
    pub values: Vec<Sort>,
    plain: Vec<String>,
}

/// A template, once its choices are made, is a sequence of these.
pub enum Part<'a> {
    Text(&'a str),
    /// `$name`
    Fresh(&'a str),
    /// `@{sort}`
    Variable(Sort),
    /// `{sort plain name:sort ...}`
    Hole {
        sort: Sort,
        sees_plain_only: bool,
        binds: Vec<(&'a str, Sort)>,
    },
}

impl Grammar {
    fn read() -> Grammar {
        let mut entries: Vec<(&str, String)> = Vec::new();
        for line in FILES.iter().flat_map(|file| file.lines()) {
            if line.starts_with(' ') {
                entries.last_mut().expect("an entry to continue").1.push_str(line);
            } else if !line.is_empty() && !line.starts_with(';') {
                let (left, right) = line.split_once('=').expect("an entry has a `=`");
                entries.push((left, right.to_owned()));
            }
        }
        let mut grammar = Grammar::default();
        for (left, right) in entries {
            match left.trim() {
                "prelude" => grammar.prelude.push(right),
                "values" => grammar.values.extend(right.split_whitespace().map(Sort::parse)),
                "plain" => grammar.plain.extend(right.split_whitespace().map(str::to_owned)),
                left => grammar.productions.push(Production::read(left, right)),
            }
        }
        grammar
    }

    pub fn features(&self) -> BTreeSet<&'static str> {
        self.productions.iter().flat_map(|production| production.features.clone()).collect()
    }

    pub fn is_plain(&self, sort: &Sort) -> bool {
        sort.all_names(&|name| self.plain.iter().any(|plain| plain == name))
    }

    /// Whether the sort variable `variable` may stand for `sort`.
    pub fn allows(&self, variable: &str, sort: &Sort) -> bool {
        self.values.iter().any(|value| value.name == sort.name)
            && (variable != "P" || self.is_plain(sort))
    }
}

impl Production {
    fn read(left: &'static str, template: String) -> Production {
        let mut words = left.trim_end_matches(':').split_whitespace();
        let head = Sort::parse(words.next().expect("a production has a head"));
        let weight = words.next().and_then(|word| word.parse().ok());
        let weight = weight.unwrap_or_else(|| panic!("`{left}` lacks a weight"));
        Production {
            head,
            weight,
            features: words.collect(),
            is_base: left.ends_with(':'),
            has_holes: template.contains(" {") || template.contains("[{"),
            template,
        }
    }

    /// The template, with one of each `[this|that]`.
    pub fn choose(&self, random: &mut fastrand::Rng) -> String {
        let mut text = self.template.clone();
        while let Some(close) = text.find(']') {
            let open = text[..close].rfind('[').expect("a `[` before each `]`");
            let choices: Vec<_> = text[open + 1..close].split('|').collect();
            let choice = choices[random.usize(..choices.len())].to_owned();
            text.replace_range(open..=close, &choice);
        }
        text
    }
}

pub fn parts(mut text: &str) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    while let Some(start) = text.find(['$', '@', '{']) {
        parts.push(Part::Text(&text[..start]));
        let (mark, rest) = text[start..].split_at(1);
        let braced = || rest.split_once('}').expect("a `}` after each `{`");
        let part;
        (part, text) = match mark {
            "$" => {
                let length = rest.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(rest.len());
                (Part::Fresh(&rest[..length]), &rest[length..])
            }
            "@" => (Part::Variable(Sort::parse(&braced().0[1..])), braced().1),
            _ => (hole(braced().0), braced().1),
        };
        parts.push(part);
    }
    parts.push(Part::Text(text));
    parts
}

fn hole(text: &str) -> Part<'_> {
    let mut words = text.split_whitespace().peekable();
    let sort = Sort::parse(words.next().expect("a hole has a sort"));
    let sees_plain_only = words.next_if_eq(&"plain").is_some();
    let binds = words.map(|word| {
        let (name, sort) = word.split_once(':').unwrap_or_else(|| panic!("`{word}` lacks a sort"));
        (name, Sort::parse(sort))
    });
    Part::Hole { sort, sees_plain_only, binds: binds.collect() }
}
