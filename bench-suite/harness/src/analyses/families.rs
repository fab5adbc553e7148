//! The eight families of programs of Kanamori and Weise (their Figure 6), each of which repeats one
//! construct n times.

pub struct Family {
    pub name: &'static str,
    pub program: fn(usize) -> String,
}

pub const FAMILIES: [Family; 8] = [
    Family { name: "MREC", program: multiple_recursion },
    Family { name: "IREC", program: indirect_recursion },
    Family { name: "FAN1", program: many_callers },
    Family { name: "FAN2", program: distant_callers },
    Family { name: "HO1", program: procedures_passed_in },
    Family { name: "HO2", program: procedures_passed_out },
    Family { name: "COND1", program: wide_decisions },
    Family { name: "COND2", program: many_decisions },
];

const SIZE: &str = "(define (size items)
  (let walk ((items items) (count 0)) (if (null? items) count (walk (cdr items) (+ count 1)))))";

const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "eq?", "eqv?"];

fn each(count: usize, form: impl Fn(usize) -> String) -> String {
    (0..count).map(form).collect::<Vec<_>>().join("\n")
}

fn multiple_recursion(n: usize) -> String {
    let calls = each(n, |i| format!("(tree (- depth {}))", i + 1));
    format!("(define (tree depth) (if (< depth {n}) depth (+ {calls})))\n(tree (read))")
}

fn indirect_recursion(n: usize) -> String {
    let chain = each(n - 1, |i| format!("(define (link{i} x) (link{} x) (display x))", i + 1));
    format!("{chain}\n(define (link{} x) (if x (link0 x)) (display x))\n(link0 (read))", n - 1)
}

fn many_callers(n: usize) -> String {
    format!("{SIZE}\n{}", each(n, |i| format!("(size '({}))", each(i, |item| item.to_string()))))
}

fn distant_callers(n: usize) -> String {
    let call = format!("{}(size (read)){}", "(display ".repeat(n), ")".repeat(n));
    format!("{SIZE}\n{}", each(10, |_| call.clone()))
}

fn procedures_passed_in(n: usize) -> String {
    let fold = "(define (fold-map start combine f items)
  (let walk ((items items) (sum start))
    (if (null? items) sum (walk (cdr items) (combine sum (f (car items)))))))";
    let uses = each(n, |i| format!("(fold-map 0 + (lambda (x) (+ x {i})) '(0 1 2 3))"));
    format!("{fold}\n{uses}")
}

fn procedures_passed_out(n: usize) -> String {
    let made = each(n, |i| format!("(h{i} (after (lambda (x) (+ x {i})) (lambda (y) (* y {i}))))"));
    let uses = each(n, |i| format!("(display (h{i} (read)))"));
    format!("(define (after f g) (lambda (x) (f (g x))))\n(let ({made})\n{uses})")
}

fn classifier(cases: usize) -> String {
    let clauses = each(cases, |i| format!("((eq? x {}) {i})", OPERATORS[i % OPERATORS.len()]));
    format!("(define (classify x) (cond {clauses} (else {cases})))")
}

fn wide_decisions(n: usize) -> String {
    let uses = each(OPERATORS.len(), |i| format!("(classify (list-ref operators {i}))"));
    format!("(define operators (list {}))\n{}\n{uses}", OPERATORS.join(" "), classifier(n))
}

fn many_decisions(n: usize) -> String {
    let loops = each(n, |i| {
        let operator = OPERATORS[i % OPERATORS.len()];
        format!("(let ask ((answer 0)) (if (read) answer (ask (classify {operator}))))")
    });
    format!("{}\n{loops}", classifier(OPERATORS.len()))
}
