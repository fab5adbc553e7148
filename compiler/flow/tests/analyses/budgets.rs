//! A budget bounds time and memory only if all work that can grow is counted in steps. Each test
//! grows one kind of work that makes no more transitions, or sends no more values along edges.

use crate::support::Example;

fn repeated(count: usize, form: impl Fn(usize) -> String) -> String {
    (0..count).map(form).collect::<Vec<_>>().join(" ")
}

fn steps(spec: &str, program: &str) -> u64 {
    Example::new(program).analyze(spec).facts.summary.steps
}

/// Asserts that the larger program passes a budget of three times what the smaller one needs.
#[track_caller]
fn is_counted(spec: &str, program: impl Fn(usize) -> String, [small, large]: [usize; 2]) {
    let spec = format!("{spec},budget={}", 3 * steps(spec, &program(small)));
    assert!(
        Example::new(&program(large)).try_to_analyze(&spec).facts.summary.over_budget,
        "{spec}"
    );
}

#[test]
fn the_code_between_two_states_is_counted() {
    let program = |length| {
        let tests = repeated(length, |_| "(car p)".into());
        format!("(define (long p) {tests} p) (long (cons 1 2))")
    };
    for spec in ["basic", "combined,fixpoint=memo", "gamma"] {
        is_counted(spec, program, [10, 3000]);
    }
}

/// Static closures have no fields, so the stores stay small while the collector has more to trace.
#[test]
fn the_objects_that_the_collector_traces_are_counted() {
    let program = |objects, calls| {
        let closures = repeated(objects, |index| format!("(lambda () {index})"));
        let calls = repeated(calls, |_| "(nothing)".into());
        format!("(define (nothing) 0) (let ((all (vector {closures}))) {calls} (write all))")
    };
    let cost_of_calls =
        |objects| steps("gamma", &program(objects, 100)) - steps("gamma", &program(objects, 1));
    assert!(cost_of_calls(3000) > 3 * cost_of_calls(1));
}

#[test]
fn the_locations_of_code_that_is_not_reached_are_counted() {
    let program = |length| {
        let unreached = repeated(length, |_| "(cons flag flag)".into());
        let calls = repeated(100, |_| "(wide #f)".into());
        format!("(define (wide flag) (if flag (vector {unreached}) 0)) {calls}")
    };
    for spec in ["kcfa", "kcfa,closures=linked"] {
        is_counted(spec, program, [1, 500]);
    }
}

#[test]
fn an_analysis_stops_soon_after_its_budget_is_spent() {
    let example = Example::new(
        "(import (scheme base) (scheme eval)) (eval '(+ 1 2) (environment '(scheme base)))",
    );
    for name in ["gamma", "gamma,widen=program", "stack,fixpoint=memo", "kcfa,closures=linked"] {
        let spec = format!("{name},budget=20000");
        let summary = example.try_to_analyze(&spec).facts.summary;
        assert!(summary.over_budget && summary.steps < 21_000, "{summary:?}");
    }
}
