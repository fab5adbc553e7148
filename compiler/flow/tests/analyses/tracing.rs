//! Where values came from.

use schemec_flow::{Cause, Passage, Spec, with_tracer};
use schemec_ir::Types;

use crate::support::Example;

fn trace<'a>(example: &'a Example, name: &str, cause: Cause) -> Vec<(Passage, &'a str)> {
    let (function, var) = example.var(name);
    let chain = with_tracer(&example.program, &Spec::ZERO_CFA, |it| it.trace(function, var, cause));
    chain.iter().map(|link| (link.passage, example.text(link.origin))).collect()
}

#[test]
fn a_type_is_followed_through_calls_and_the_heap() {
    let example = Example::new(
        "(define (wrap x) (vector x))
         (define (use item) (write item))
         (define (unwrap v) (use (vector-ref v 0)))
         (unwrap (wrap 1))
         (unwrap (wrap (make-string 2)))
         (unwrap (wrap (cons 1 2)))",
    );
    assert_eq!(
        trace(&example, "item", Cause::Types(Types::PAIR)),
        [
            (Passage::Made, "(cons 1 2)"),
            (Passage::Passed, "(wrap (cons 1 2))"),
            (Passage::Stored, "(vector x)"),
            (Passage::Loaded, "(vector-ref v 0)"),
            (Passage::Passed, "(use (vector-ref v 0))"),
        ]
    );
    assert_eq!(trace(&example, "item", Cause::Types(Types::CHAR)), []);
}

#[test]
fn an_unknown_procedure_and_an_escape_lead_to_the_runtime() {
    let example = Example::new(
        "(define (lost) 1)
         (define (kept) 2)
         (define (call f) (f))
         (call (values lost 2 3 4 5 6 7))
         (kept)",
    );
    let chain = trace(&example, "f", Cause::UnknownProcedure);
    assert_eq!(chain[0], (Passage::Unknown, "(values lost 2 3 4 5 6 7)"));
    let [lost, kept] = with_tracer(&example.program, &Spec::ZERO_CFA, |tracer| {
        ["lost", "kept"]
            .map(|name| tracer.escape(example.procedure(name)).map(|at| example.text(at)))
    });
    assert_eq!([lost, kept], [Some("(values lost 2 3 4 5 6 7)"), None]);
}
