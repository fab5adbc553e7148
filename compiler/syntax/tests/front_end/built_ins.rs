//! The built-in libraries are expanded on demand, so only this test sees all of them.

use schemec_syntax::expand_built_ins;
use schemec_syntax::source::Sources;

use crate::support::{Files, Outcome, expand};

#[test]
fn every_built_in_definition_expands() {
    let mut sources = Sources::default();
    let outcome = Outcome { expansion: expand_built_ins(&Files(&[]), &mut sources), sources };
    assert!(outcome.expansion.program.is_some(), "{}", outcome.messages());
}

#[test]
fn only_the_definitions_that_are_used_are_expanded() {
    let outcome = expand("(import (scheme base)) (lambda (x) (assq x x))");
    assert!(outcome.core().contains("(assq x."));
    let program = outcome.expansion.program.unwrap();
    let defined = program.top_level.iter().filter_map(|binding| binding.variable);
    let names: Vec<_> = defined.map(|it| program.variables[it].name.as_str()).collect();
    assert!(names.contains(&"assq") && !names.contains(&"string-map"), "{names:?}");
}
