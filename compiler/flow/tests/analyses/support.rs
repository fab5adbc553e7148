//! Analyzes a program in a string, and looks facts up by the program's own text.

use std::path::Path;
use std::sync::LazyLock;
use std::{fs, io};

use schemec_flow::{CallId, Facts, ProcedureFacts, VarFacts};
use schemec_ir::{FunctionId, OriginId, ProcedureId, Program, Types, Var};
use schemec_syntax::source::Sources;
use schemec_syntax::{Loader, Options, expand_program};

/// One analysis of each kind, none of them limited by a dial.
pub const PRECISE_ANALYSES: &[&str] = &[
    "0cfa",
    "kcfa",
    "kcfa,closures=linked",
    "callgraph",
    "adaptive",
    "basic",
    "stack",
    "contour",
    "combined,fixpoint=memo",
    "gamma",
    "gamma,k=1,widen=point",
    "gamma,widen=program",
];

static BUILT_INS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/lib");
    let entries = walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap);
    let read = |path: &Path| {
        let name = path.strip_prefix(&root).unwrap().display().to_string();
        (&*name.leak(), &*fs::read_to_string(path).unwrap().leak())
    };
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| read(entry.path())).collect()
});

struct OneFile<'a>(&'a str);

impl Loader for OneFile<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = (path == "main.scm").then(|| self.0.into());
        text.ok_or(io::ErrorKind::NotFound.into())
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        &BUILT_INS
    }
}

pub struct Example {
    pub program: Program,
    sources: Sources,
}

pub struct Found<'a> {
    example: &'a Example,
    spec: &'a str,
    pub facts: Facts,
}

impl Example {
    pub fn new(text: &str) -> Self {
        let (options, mut sources) = (Options::default(), Sources::default());
        let expansion = expand_program("main.scm".as_ref(), &options, &OneFile(text), &mut sources);
        let messages: String =
            expansion.diagnostics.iter().map(|it| it.render(&sources, false)).collect();
        let core = expansion.program.unwrap_or_else(|| panic!("{messages}"));
        Self { program: schemec_ir::convert(core, &sources).unwrap(), sources }
    }

    /// Runs an analysis, which must keep within its budget.
    pub fn analyze<'a>(&'a self, spec: &'a str) -> Found<'a> {
        let found = self.try_to_analyze(spec);
        assert!(!found.facts.summary.over_budget, "{spec} passed its budget");
        found
    }

    pub fn try_to_analyze<'a>(&'a self, spec: &'a str) -> Found<'a> {
        Found {
            example: self,
            spec,
            facts: schemec_flow::analyze(&self.program, &spec.parse().unwrap()),
        }
    }

    pub fn text(&self, origin: OriginId) -> &str {
        let span = self.program.sites.origins[origin].span;
        &self.sources.file(span.file).text[span.start as usize..span.end as usize]
    }

    pub fn call_text(&self, (function, label): CallId) -> &str {
        let call = self.program.functions[function].blocks[label].exit.call().unwrap();
        self.text(self.program.sites.origin_id(call.site))
    }

    /// The first binding of the user's variable `name`, which comes before any closure's copy.
    pub fn var(&self, name: &str) -> (FunctionId, Var) {
        let is_it = |source| {
            let variable = &self.program.source_variables[source];
            variable.name.as_str() == name && !self.sources.is_built_in(variable.span)
        };
        let mut found = self.program.functions.iter().flat_map(|(id, function)| {
            let bound = function.blocks.values().flat_map(|block| {
                let is_copy = |instr: &&_| {
                    matches!(
                        instr,
                        schemec_ir::Instr::Let { op: schemec_ir::Primitive::Captured(..), .. }
                    )
                };
                let results = block
                    .body
                    .iter()
                    .filter(move |instr| !is_copy(instr))
                    .flat_map(|it| it.results());
                block.params.iter().copied().chain(results)
            });
            bound
                .filter(move |&var| function.vars[var].source.is_some_and(is_it))
                .map(move |var| (id, var))
        });
        found.next().unwrap_or_else(|| panic!("there is no variable {name}"))
    }

    /// Returns the procedure's name, or else its text.
    pub fn label(&self, procedure: ProcedureId) -> &str {
        let procedure = &self.program.procedures[procedure];
        procedure.name.map_or_else(|| self.text(procedure.origin), |name| name.as_str())
    }

    pub fn procedure(&self, label: &str) -> ProcedureId {
        let is_users =
            |id| !self.program.sites.origins[self.program.procedures[id].origin].built_in;
        let found =
            self.program.procedures.keys().find(|&id| is_users(id) && self.label(id) == label);
        found.unwrap_or_else(|| panic!("there is no procedure {label}"))
    }
}

impl Found<'_> {
    pub fn var(&self, name: &str) -> VarFacts {
        let (function, var) = self.example.var(name);
        *self.facts.var(function, var)
    }

    pub fn procedure(&self, label: &str) -> ProcedureFacts {
        self.facts.procedure(self.example.procedure(label))
    }

    /// Returns the sorted callees of the call with this text, with `?` for an unknown one.
    pub fn callees(&self, text: &str) -> Vec<&str> {
        let functions = self.example.program.functions.iter();
        let mut calls = functions
            .flat_map(|(id, function)| function.calls().map(move |(label, _)| (id, label)));
        let call = calls.find(|&call| self.example.call_text(call) == text);
        let callees = self.facts.callees(call.unwrap_or_else(|| panic!("there is no call {text}")));
        let known = callees.procedures.iter().map(|&procedure| self.example.label(procedure));
        let mut labels: Vec<_> = known.chain(callees.unknown.then_some("?")).collect();
        labels.sort_unstable();
        labels
    }

    #[track_caller]
    pub fn calls(&self, text: &str, expected: &[&str]) -> &Self {
        assert_eq!(self.callees(text), expected, "the callees of {text} under {}", self.spec);
        self
    }

    #[track_caller]
    pub fn types(&self, name: &str, expected: Types) -> &Self {
        assert_eq!(self.var(name).types, expected, "the types of {name} under {}", self.spec);
        self
    }

    #[track_caller]
    pub fn single(&self, name: &str, expected: bool) -> &Self {
        assert_eq!(self.var(name).single, expected, "whether {name} is single under {}", self.spec);
        self
    }
}
