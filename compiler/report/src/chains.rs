//! The way that a value takes through the source, step by step.

use schemec_flow::{Cause, Link, Passage};
use schemec_ir::primitives::References;
use schemec_ir::{Atom, Exit, FunctionId, Instr, Origin, Primitive, Var};
use schemec_syntax::source::Span;

use crate::model::{CauseStep, Explanation};
use crate::values::Values;

impl Values<'_> {
    /// Makes an explanation of `why` and the chain by which `cause` reaches `atom`.
    pub fn traced(
        &self,
        why: String,
        function: FunctionId,
        atom: Atom,
        cause: Cause,
    ) -> Explanation {
        let causes = self.chain(function, atom, cause);
        let why = match causes.first() {
            Some(source) => format!("{why}, from {}", self.sources.position(source.span)),
            None => why,
        };
        Explanation { why, causes, values: Vec::new() }
    }

    /// The steps by which `cause` reaches `atom`. Steps inside the built-in libraries are left out.
    /// A value that starts there is shown at the user's call that returns it, if there is one.
    pub fn chain(&self, function: FunctionId, atom: Atom, cause: Cause) -> Vec<CauseStep> {
        let Some(var) = atom.var() else { return Vec::new() };
        let links = self.tracer.trace(function, var, cause);
        let Some((source, rest)) = links.split_first() else { return Vec::new() };
        let is_users = |link: &&Link| !self.sources.is_built_in(self.span_of(link));
        let mut rest = rest.iter().filter(is_users).peekable();
        let call = rest.next_if(|link| !is_users(&source) && link.passage == Passage::Returned);
        let verb = match source.passage {
            Passage::Unknown => "comes, unknown, from",
            _ if self.is_load(source) => "is part of a quoted constant, loaded by",
            _ => "starts in",
        };
        let mut steps = vec![self.step(verb, call.unwrap_or(source))];
        steps.extend(rest.map(|link| self.step(self.verb_of(link), link)));
        steps.dedup_by_key(|step| step.span);
        steps
    }

    fn verb_of(&self, link: &Link) -> &'static str {
        match link.passage {
            Passage::Made | Passage::Unknown => "goes through",
            Passage::Passed => "passed by",
            Passage::Returned => "returned by",
            Passage::Stored => "stored by",
            Passage::Loaded if self.is_load(link) => "loaded by",
            // Any other load is from a variable or a closure, which the source does not show.
            Passage::Loaded => "used in",
        }
    }

    fn is_load(&self, link: &Link) -> bool {
        link.site.is_some_and(|site| self.definitions.is_load(site))
    }

    fn span_of(&self, link: &Link) -> Span {
        link.site.map_or(self.program.sites.origins[link.origin].span, |site| self.users_span(site))
    }

    fn step(&self, verb: &str, link: &Link) -> CauseStep {
        let span = self.span_of(link);
        let Origin { operator, procedure, .. } = self.program.sites.origins[link.origin];
        let mut step = match operator.or(procedure).filter(|_| self.sources.is_built_in(span)) {
            Some(name) => CauseStep { span, text: format!("{verb} the built-in `{name}`") },
            None => self.step_at(verb, span),
        };
        if link.passage == Passage::Loaded && operator.is_some_and(|it| it.as_str() == "vector-ref")
        {
            step.text += "; a vector's elements are analyzed as one, unlike a record's fields";
        }
        step
    }

    fn step_at(&self, verb: &str, span: Span) -> CauseStep {
        CauseStep { span, text: format!("{verb} `{}`", self.quoted(span)) }
    }

    /// Finds a use that keeps the object in `var` in memory. Returns that use in words, and its
    /// place if it has one.
    pub fn handing_on(
        &self,
        function: FunctionId,
        var: Var,
    ) -> Option<(String, Option<CauseStep>)> {
        let at = |verb, span| {
            let step = self.step_at(verb, span);
            Some((step.text.clone(), Some(step)))
        };
        let object = Atom::Var(var);
        let in_instr = |instr: &Instr| match instr {
            Instr::Let { op, args, site, .. } if args.contains(&object) => {
                let verb = match (op, op.signature().references) {
                    (_, References::Stores(_)) if args.last() != Some(&object) => return None,
                    (_, References::Loads(_)) => return None,
                    (Primitive::GlobalSet(global), _) => {
                        let variable = self.program.globals[*global].source;
                        let name = self.program.source_variables[variable].name;
                        return Some((format!("kept in `{name}`"), None));
                    }
                    (_, References::Builds(_) | References::Stores(_)) => "stored by",
                    _ => "used by",
                };
                at(verb, self.users_span(*site))
            }
            Instr::Closures(group) => {
                let closure = group.iter().find(|closure| closure.captures.contains(&object))?;
                at("captured by", self.program.procedure_origin(closure.procedure).span)
            }
            _ => None,
        };
        let in_exit = |exit: &Exit| match exit {
            Exit::Call(call) if call.args.contains(&object) => {
                at("passed by", self.users_span(call.site))
            }
            Exit::Return(results) if results.contains(&object) => Some(("returned".into(), None)),
            Exit::Jump(_, args) if args.contains(&object) => {
                Some(("carried round a loop, or out of a conditional".into(), None))
            }
            _ => None,
        };
        self.definitions.users(function, var).iter().find_map(|&label| {
            let block = &self.program.functions[function].blocks[label];
            block.body.iter().find_map(in_instr).or_else(|| in_exit(&block.exit))
        })
    }
}
