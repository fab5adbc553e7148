//! Runs the expander on a stack of its own, so that it can wait for Scheme code.
//!
//! Rust cannot call Scheme, and the expander is deep in its own recursion when it meets a procedural
//! macro. So the primitive that asked for the expansion returns early, with a job for
//! `(schemec eval jobs)`, and `%finish-job` lets the expander go on. Until then it serves other
//! requests, which is how a transformer examines its input and calls `eval`.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use schemec_syntax::core::{Binding, ExprId};
use schemec_syntax::datum::DatumId;
use schemec_syntax::session::{
    Code, Evaluator, FULL_STACK_BYTES, Failure, MacroUse, Manifest, Session,
};
use schemec_syntax::source::Sources;
use schemec_syntax::{Loader, Options};

use super::objects::Objects;
use super::{code, syntax};
use crate::memory::{MIB, allowance};
use crate::process;
use crate::stack::overflow;
use crate::value::Value;

/// Under `ulimit -v`, the expander's stack takes one part in this many.
const ADDRESS_SPACE_SHARE: usize = 16;
const LEAST_STACK_BYTES: usize = MIB;

type Request = Box<dyn FnOnce(&mut Session, &Server) -> Value>;

enum Message {
    Request(Request),
    /// The outcome of the latest job, what it kept, and the cells.
    Finished([Value; 3]),
}

global!(static EXPANDER: RefCell<Option<Coroutine<Message, Value, Infallible>>> = RefCell::new(None));

/// What the host does besides, for the sake of its messages.
pub trait Watcher {
    fn starts_job(&self, session: &Session, cause: MacroUse);
}

pub struct Server<'y> {
    yielder: &'y Yielder<Message, Value>,
    /// The objects of each request that is under way, outermost first.
    objects: RefCell<Vec<Rc<Objects>>>,
    watcher: Option<Box<dyn Watcher>>,
}

/// Starts the expander. With a `watcher`, evaluated code keeps backtraces.
pub fn start(
    options: Options,
    loader: impl Loader + 'static,
    manifest: &'static Manifest,
    watcher: Option<Box<dyn Watcher>>,
) {
    let wanted = FULL_STACK_BYTES.min(allowance::address_space_cap() / ADDRESS_SPACE_SHARE);
    let mut sizes =
        std::iter::successors(Some(wanted), |&it| (it > LEAST_STACK_BYTES).then_some(it / 2));
    let Some((stack, bytes)) = sizes.find_map(|it| Some((DefaultStack::new(it).ok()?, it))) else {
        process::fail(format_args!("no address space for the expander's stack"))
    };
    let coroutine = Coroutine::with_stack(stack, move |yielder, _| {
        let server = Server { yielder, objects: RefCell::default(), watcher };
        let mut sources = Sources::default();
        let mut session = Session::start(&options, &loader, &mut sources, manifest, &server, bytes);
        server.serve(&mut session, Value::UNSPECIFIED);
        unreachable!("no job is finished before one is started")
    });
    *EXPANDER.borrow_mut() = Some(coroutine);
    // The first message only brings it to its loop.
    ask(|_, _| Value::UNSPECIFIED);
}

/// Gives the answer to `request`, or a job that must be finished first.
pub fn ask(request: impl FnOnce(&mut Session, &Server) -> Value + 'static) -> Value {
    resume(Message::Request(Box::new(request)))
}

/// Does as [`ask`], for a request that looks at the program's objects.
pub fn ask_with(
    environment: Value,
    cells: Value,
    request: impl FnOnce(&mut Session, &Server, &Rc<Objects>) -> Value + 'static,
) -> Value {
    ask(move |session, server| {
        let objects = Objects::new(environment, cells);
        server.objects.borrow_mut().push(objects.clone());
        let answer = request(session, server, &objects);
        server.objects.borrow_mut().pop();
        answer
    })
}

fn resume(message: Message) -> Value {
    let mut expander = EXPANDER.borrow_mut();
    let expander = expander.as_mut().expect("a started expander");
    let CoroutineResult::Yield(reply) = overflow::leaving_stack(|| expander.resume(message));
    reply
}

#[unsafe(no_mangle)]
extern "C" fn schemec_finish_job(outcome: Value, kept: Value, cells: Value) -> Value {
    resume(Message::Finished([outcome, kept, cells]))
}

impl Server<'_> {
    /// Gives `reply`, and then answers requests until a job is finished.
    fn serve(&self, session: &mut Session, mut reply: Value) -> [Value; 3] {
        loop {
            match self.yielder.suspend(reply) {
                Message::Request(request) => reply = request(session, self),
                Message::Finished(parts) => return parts,
            }
        }
    }

    pub fn translate(&self, code: &Code, objects: &Objects) -> Value {
        code::translate(code, objects, objects.environment(), self.watcher.is_some())
    }

    fn current_objects(&self) -> Rc<Objects> {
        self.objects.borrow().last().expect("a request that may start jobs has objects").clone()
    }

    /// Has Scheme run `steps`, and gives the value of the last. The outcome of a job is a list of its
    /// value, or a vector `#(message culprit backtrace)` for a failure.
    fn perform(
        &self,
        session: &mut Session,
        steps: Vec<Binding>,
        cause: MacroUse,
    ) -> Result<Value, Failure> {
        self.watcher.iter().for_each(|watcher| watcher.starts_job(session, cause));
        let objects = self.current_objects();
        let code = session.translate(steps, |code| self.translate(code, &objects));
        let job = Value::vector(&[Value::symbol("job"), code, objects.park()]);
        let [outcome, kept, cells] = self.serve(session, job);
        objects.unpark(kept, cells);
        if let Some((value, _)) = outcome.as_pair() {
            return Ok(value);
        }
        let &[message, culprit, backtrace] =
            outcome.as_vector().expect("a failure").as_array().expect("three fields");
        let text = |value: Value| value.as_string().map(String::from_iter);
        let culprit = syntax::span_of(session, culprit);
        Err(Failure {
            message: text(message).unwrap_or_default(),
            culprit,
            backtrace: text(backtrace),
        })
    }
}

impl Evaluator for Server<'_> {
    fn run(
        &self,
        session: &mut Session,
        steps: Vec<Binding>,
        cause: MacroUse,
    ) -> Result<(), Failure> {
        self.perform(session, steps, cause).map(drop)
    }

    fn transform(
        &self,
        session: &mut Session,
        call: ExprId,
        cause: MacroUse,
    ) -> Result<DatumId, Failure> {
        let output = self.perform(session, vec![Binding { variable: None, value: call }], cause)?;
        let failure = |message| Failure { message, culprit: None, backtrace: Some(String::new()) };
        syntax::output(session, &self.current_objects(), output).map_err(failure)
    }
}
