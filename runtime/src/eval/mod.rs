//! The compiler's expander, for `eval` and `load`. `(schemec eval)` runs the code that it gives.

mod code;
mod objects;

use std::cell::{RefCell, RefMut};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use cranelift_entity::EntityRef;
use schemec_syntax::datum::DatumId;
use schemec_syntax::session::{Environment, FileError, LoadedFile, Session};
use schemec_syntax::symbol::Symbol;
use schemec_syntax::{Loader, Options};

use self::objects::Objects;
use crate::value::Value;
use crate::{process, system};

/// What an environment's table of names costs, for pacing the collector.
const ENVIRONMENT_BYTES: usize = 32 << 10;

/// What each byte of a loaded file costs as text and forms, for pacing the collector.
const LOADED_BYTES_PER_BYTE: usize = 24;

global!(static SESSION: RefCell<Option<Session<'static>>> = RefCell::new(None));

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

fn session() -> RefMut<'static, Session<'static>> {
    RefMut::map(SESSION.borrow_mut(), |session| session.as_mut().expect("a started expander"))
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
        Ok(session) => *SESSION.borrow_mut() = Some(session),
        Err(message) => process::fail(format_args!("a fault in a built-in library: {message}")),
    }
    Value::UNSPECIFIED
}

/// Makes the environment whose `kind` is `interaction`, `report` or `null`.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_environment(kind: Value) -> Value {
    let (session, kind) = (&mut *session(), kind.as_symbol().expect("a kind"));
    let environment = session.open_environment((kind != "interaction").then_some("scheme/r5rs"));
    if let ("null", Ok(environment)) = (kind, &environment) {
        session.remove_variables(environment);
    }
    with_loading_code(session, &Objects::new(Value::FALSE), environment)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_import_environment(declaration: Value, cells: Value) -> Value {
    let (session, objects) = (&mut *session(), Objects::new(cells));
    let environment = session.environment(objects.clone(), objects.id_of(declaration));
    with_loading_code(session, &objects, environment)
}

fn with_loading_code(
    session: &mut Session,
    objects: &Objects,
    environment: Result<Environment, String>,
) -> Value {
    or_message(environment.map(|environment| {
        let environment = Value::handle(environment, ENVIRONMENT_BYTES);
        Value::cons(environment, code::translate(&session.take_expanded(), objects, environment))
    }))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand(form: Value, environment: Value, cells: Value) -> Value {
    let objects = Objects::new(cells);
    expand(&objects, objects.id_of(form), environment)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_source(path: Value) -> Value {
    match session().read_file(&system::path(path)) {
        Ok(file) => {
            let (count, bytes) = (file.forms().len(), file.bytes());
            Value::vector(&[
                Value::handle(file, bytes * LOADED_BYTES_PER_BYTE),
                Value::index(count),
            ])
        }
        Err(FileError::Unreadable(message)) => Value::string(&message),
        Err(FileError::Malformed(message)) => Value::list([Value::string(&message)]),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand_loaded(
    file: Value,
    index: Value,
    environment: Value,
    cells: Value,
) -> Value {
    let forms = file.as_handle::<LoadedFile>().expect("a loaded file").forms();
    expand(&Objects::new(cells), forms[index.as_index().expect("an index")], environment)
}

fn expand(objects: &Rc<Objects>, form: DatumId, environment: Value) -> Value {
    let mut session = session();
    let expanded = session.expand(objects.clone(), form, as_environment(environment));
    or_message(expanded.map(|()| code::translate(&session.take_expanded(), objects, environment)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_defined_since(environment: Value, name: Value) -> Value {
    let name = name.as_symbol().expect("a name");
    let variable = session().defined_since(as_environment(environment), name);
    variable.map_or(Value::FALSE, |variable| Value::index(variable.index()))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_collect_expander() -> Value {
    let mut session = session();
    let Some(garbage) = session.collect_if_due() else { return Value::FALSE };
    // SAFETY: the program has one thread, and between primitives only the session holds symbols.
    unsafe { Symbol::free_unless(|symbol| garbage.spares(symbol)) };
    Value::vector(&Vec::from_iter(garbage.variables.iter().map(|it| Value::index(it.index()))))
}

fn as_environment<'a>(handle: Value) -> &'a Environment {
    handle.as_handle::<Environment>().expect("an environment")
}

fn or_message(outcome: Result<Value, String>) -> Value {
    outcome.unwrap_or_else(|message| Value::string(&message))
}
