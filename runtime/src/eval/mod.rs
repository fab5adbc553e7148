//! The compiler's expander, for `eval` and `load`. `(schemec eval)` runs the code that it gives.

mod code;
mod data;

use std::path::{Path, PathBuf};
use std::{fs, io};

use cranelift_entity::EntityRef;
use schemec_syntax::datum::DatumId;
use schemec_syntax::session::{Environment, FileError, Session};
use schemec_syntax::{Loader, Options};

use self::data::Originals;
use crate::value::Value;
use crate::{process, system};

global!(fn started() -> Option<Session<'static>> = None);

struct Files {
    built_ins: Vec<(&'static str, &'static str)>,
}

impl Loader for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(system::unambiguous(path)?)
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        &self.built_ins
    }
}

/// The session, ready for a new form.
fn session() -> &'static mut Session<'static> {
    let session = started().as_mut().expect("a started expander");
    session.start();
    session
}

fn forever<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_start_expander(texts: Value, features: Value) -> Value {
    let text = |bytes: Value| -> &'static str {
        String::from_utf8_lossy(bytes.as_bytevector().expect("a text")).into_owned().leak()
    };
    let (files, _) = texts.as_vector().expect("the texts").as_chunks();
    let built_ins = files.iter().map(|&[path, contents]| (text(path), text(contents))).collect();
    let features = features.list_elements().filter_map(Value::as_symbol).map(String::from);
    let options = Options { search_path: vec![PathBuf::new()], features: features.collect() };
    match Session::new(forever(options), forever(Files { built_ins }), forever(Default::default()))
    {
        Ok(session) => *started() = Some(session),
        Err(message) => process::fail(format_args!("a fault in a built-in library: {message}")),
    }
    Value::UNSPECIFIED
}

/// `kind` is `interaction`, `report` or `null`.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_environment(kind: Value) -> Value {
    let (session, kind) = (session(), kind.as_symbol().expect("a kind"));
    let environment = session.open_environment((kind != "interaction").then_some("scheme/r5rs"));
    if let ("null", &Ok(environment)) = (kind, &environment) {
        session.remove_variables(environment);
    }
    with_loading_code(session, environment)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_import_environment(declaration: Value) -> Value {
    let session = session();
    let (declaration, _) = data::add(session, declaration);
    let environment = session.environment(declaration);
    with_loading_code(session, environment)
}

fn with_loading_code(session: &mut Session, environment: Result<Environment, String>) -> Value {
    or_message(environment.and_then(|environment| {
        let code = code::translate(&session.code(), Originals::default())?;
        Ok(Value::cons(Value::index(environment), code))
    }))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand(form: Value, environment: Value) -> Value {
    let session = session();
    let (form, originals) = data::add(session, form);
    expand(session, form, environment, originals)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_source(path: Value) -> Value {
    match session().read_file(&system::path(path)) {
        Ok(forms) => {
            Value::vector(&Vec::from_iter(forms.iter().map(|it| Value::index(it.index()))))
        }
        Err(FileError::Unreadable(message)) => Value::string(&message),
        Err(FileError::Malformed(message)) => Value::list([Value::string(&message)]),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand_loaded(form: Value, environment: Value) -> Value {
    let form = DatumId::new(form.as_index().expect("a form"));
    expand(session(), form, environment, Originals::default())
}

fn expand(session: &mut Session, form: DatumId, environment: Value, originals: Originals) -> Value {
    let expanded = session.expand(form, environment.as_index().expect("an environment"));
    or_message(expanded.and_then(|()| code::translate(&session.code(), originals)))
}

fn or_message(outcome: Result<Value, String>) -> Value {
    outcome.unwrap_or_else(|message| Value::string(&message))
}
