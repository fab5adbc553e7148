//! Programs whose text grows in proportion to n, and whose builds are easily made to grow faster.

pub struct ProgramShape {
    pub name: &'static str,
    /// The benchmark builds it at this size, and at ten times this size.
    pub small_size: usize,
    body: fn(usize) -> String,
}

pub const SHAPES: [ProgramShape; 6] = [
    ProgramShape { name: "ode", small_size: 200, body: ode },
    ProgramShape { name: "table", small_size: 200, body: table },
    ProgramShape { name: "records", small_size: 400, body: records },
    ProgramShape { name: "monadic", small_size: 50, body: monadic },
    ProgramShape { name: "body", small_size: 10_000, body: long_body },
    ProgramShape { name: "calls", small_size: 1000, body: calls },
];

/// No compiler can know that `zero` is 0.
const PRELUDE: &str = "(import (scheme base) (scheme write) (scheme process-context))
(define zero (- (length (command-line)) 1))";

impl ProgramShape {
    pub fn program(&self, n: usize) -> String {
        format!("{PRELUDE}\n{}\n", (self.body)(n))
    }
}

fn each(n: usize, form: impl Fn(usize) -> String) -> String {
    (0..n).map(form).collect::<Vec<_>>().join("\n")
}

fn names(n: usize) -> String {
    each(n, |i| format!("x{i}"))
}

/// One loop with many variables and generic arithmetic.
fn ode(n: usize) -> String {
    let (starts, names) = (each(n, |i| format!("(x{i} {i}.5)")), names(n));
    let steps = each(n, |i| format!("(+ x{i} (* dt (- x{} x{})))", (i + 1) % n, (i + 7) % n));
    format!(
        "(define (simulate steps dt)
           (let loop ((t 0) {starts}) (if (= t steps) (list {names}) (loop (+ t 1) {steps}))))
         (write (car (simulate 10 (string->number \"0.01\"))))"
    )
}

/// A list of computed rows.
fn table(n: usize) -> String {
    let rows = each(n, |i| format!("(cons 'k{i} (vector {i} \"name {i}\" (+ zero {i})))"));
    format!("(define t (list {rows}))\n(write (assq 'k5 t))")
}

/// Many record types, and one recursive procedure over them all.
fn records(n: usize) -> String {
    let types = each(n, |i| {
        format!("(define-record-type r{i} (make-r{i} a b) r{i}? (a r{i}-a) (b r{i}-b))")
    });
    let sizes = each(n, |i| format!("((r{i}? x) (+ {i} (size (r{i}-a x)) (size (r{i}-b x))))"));
    let makers = each(n, |i| format!("(({i}) (make-r{i} a b))"));
    format!(
        "{types}
         (define (size x) (cond {sizes} (else 0)))
         (define (make k a b) (case k {makers}))
         (write (size (do ((i 0 (+ i 1)) (t #f (make i t zero))) ((= i {n}) t))))"
    )
}

/// Nested binds, with every variable used at the end.
fn monadic(n: usize) -> String {
    let binds = each(n, |i| format!("(bind next (lambda (x{i})"));
    let (names, closing) = (names(n), "))".repeat(n));
    format!(
        "(define (bind m f) (lambda (s) (let ((r (m s))) ((f (car r)) (cdr r)))))
         (define (next s) (cons s (+ s 1)))
         (define m {binds} (lambda (s) (cons (list {names}) s)){closing})
         (write (cdr (m zero)))"
    )
}

/// A long run of small forms.
fn long_body(n: usize) -> String {
    let forms = each(n, |i| format!("(set! total (+ total (* zero {i})))"));
    format!("(define total 0)\n{forms}\n(write total)")
}

/// Many variables, each of which is live across all the later calls.
fn calls(n: usize) -> String {
    let (bindings, names) = (each(n, |i| format!("(x{i} (depth {i}))")), names(n));
    format!(
        "(define (depth n) (if (<= n zero) '() (cons n (depth (quotient n 2)))))
         (write (length (let* ({bindings}) (append {names}))))"
    )
}
