//! A program, held as its derivation.

use std::fmt;
use std::ops::Range;

use crate::derive::Deriver;
use crate::grammar::GRAMMAR;
use crate::layout;
use crate::sort::Sort;

const IMPORTS: &str = "(import (scheme base) (scheme case-lambda) (scheme complex) \
                       (scheme inexact) (scheme lazy) (scheme process-context) (scheme write) \
                       (rename (rnrs records syntactic) (define-record-type define-r6rs-record)) \
                       (rnrs records procedural) (rnrs records inspection) (schemec macros))";

/// The feature of productions whose answer R7RS leaves open.
const UNPORTABLE: &str = "unportable";

const FORMS: Range<usize> = 3..7;
const FORM_SIZE: Range<i32> = 6..40;

/// One use of a production.
#[derive(Clone, Debug)]
pub struct Node {
    pub sort: Sort,
    pub pieces: Vec<Piece>,
}

/// No two variables of a program have the same name.
#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    Use(String),
    Hole { binds: Vec<String>, node: Node },
    Defines(Vec<String>),
}

#[derive(Clone)]
pub struct Program {
    pub(crate) forms: Vec<Node>,
    /// Whether R7RS fixes what it prints, given the order of evaluation.
    pub(crate) is_portable: bool,
}

impl Program {
    /// `parts` programs that share only the prelude, joined into one so that they are compiled
    /// together. Only the last can end with an error.
    pub fn generate(seed: u64, parts: usize) -> Program {
        let mut deriver = Deriver::new(seed, 0);
        let features = GRAMMAR.features().into_iter();
        deriver.features = features.filter(|_| deriver.random.u8(..5) < 3).collect();
        let definition = |text: &String| Node {
            sort: Sort::parse("prelude"),
            pieces: vec![Piece::Text(text.clone())],
        };
        let mut forms: Vec<_> = GRAMMAR.prelude.iter().map(definition).collect();
        let mut add = |deriver: &mut Deriver, sort| {
            let (scope, size) = (deriver.top_level.clone(), deriver.random.i32(FORM_SIZE));
            forms.push(deriver.derive(&Sort::parse(sort), &scope, size));
        };
        for _ in 0..parts {
            deriver.top_level.clear();
            for _ in 0..deriver.random.usize(FORMS) {
                add(&mut deriver, "top");
            }
            add(&mut deriver, "statement");
        }
        add(&mut deriver, "ending");
        Program { forms, is_portable: !deriver.features.contains(UNPORTABLE) }
    }

    /// Whether each variable is used only where it is bound.
    pub(crate) fn is_closed(&self) -> bool {
        let mut bound = Vec::new();
        self.forms.iter().all(|form| form.is_closed(&mut bound))
    }
}

impl Node {
    fn is_closed<'a>(&'a self, bound: &mut Vec<&'a String>) -> bool {
        self.pieces.iter().all(|piece| match piece {
            Piece::Text(_) => true,
            Piece::Use(name) => bound.contains(&name),
            Piece::Defines(names) => {
                bound.extend(names);
                true
            }
            Piece::Hole { binds, node } => {
                let outer = bound.len();
                bound.extend(binds);
                let is_closed = node.is_closed(bound);
                bound.truncate(outer);
                is_closed
            }
        })
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = &Node> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Hole { node, .. } => Some(node),
            _ => None,
        })
    }
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| match piece {
            Piece::Text(text) | Piece::Use(text) => out.write_str(text),
            Piece::Hole { node, .. } => node.fmt(out),
            Piece::Defines(_) => Ok(()),
        })
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&layout::indented(IMPORTS))?;
        self.forms.iter().try_for_each(|form| out.write_str(&layout::indented(&form.to_string())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_gives_one_closed_program() {
        for seed in 0..200 {
            let program = Program::generate(seed, 2);
            assert!(program.is_closed(), "{program}");
            assert_eq!(program.to_string(), Program::generate(seed, 2).to_string());
            assert_ne!(program.to_string(), Program::generate(seed + 1, 2).to_string());
        }
    }
}
