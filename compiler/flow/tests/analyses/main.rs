//! The analyses on small programs. There is a file for the examples of each paper, and a test says
//! what a weaker analysis merges as well as what a stronger one keeps apart. That the facts hold of
//! real runs is tested with the compiled programs, by `schemec analyze --verify`.

mod adaptive;
mod ashley;
mod budgets;
mod kanamori_weise;
mod language;
mod might_shivers;
mod shivers;
mod stefanescu_zhou;
mod support;
mod tracing;
