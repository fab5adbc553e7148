//! The compiler's expander, for `eval` and `load`. `(schemec eval)` runs the code that it gives.

mod code;
mod host;
mod objects;
mod server;
mod syntax;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use cranelift_entity::EntityRef;
use schemec_abi::LIBRARY_PATH_VARIABLE;
use schemec_syntax::datum::DatumId;
use schemec_syntax::diagnostic::Diagnostic;
use schemec_syntax::session::{Environment, LoadedFile, Manifest, Session};
use schemec_syntax::symbol::Symbol;
use schemec_syntax::{Loader, Options, wire};

use self::server::{ask, ask_with};
use crate::system;
use crate::value::Value;

/// What an environment's table of names costs, for pacing the collector.
const ENVIRONMENT_BYTES: usize = 32 << 10;

/// What each byte of a loaded file costs as text and forms, for pacing the collector.
const LOADED_BYTES_PER_BYTE: usize = 24;

struct Files {
    manifest: &'static Manifest<'static>,
    /// A file whose text is known, and is not to be read again.
    known: Option<(PathBuf, String)>,
}

impl Loader for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match &self.known {
            Some((known, text)) if known == path => Ok(text.clone().into()),
            _ => fs::read(system::unambiguous(path)?),
        }
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        &self.manifest.built_ins
    }
}

fn decode_manifest(bytes: Value) -> &'static Manifest<'static> {
    let bytes = bytes.as_bytevector().expect("a manifest").to_vec().leak();
    Box::leak(wire::decode(bytes).expect("the compiler made the manifest"))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_start_expander(manifest: Value) -> Value {
    let manifest = decode_manifest(manifest);
    let mut search_path = vec![PathBuf::new()];
    search_path.extend(manifest.search_path.iter().map(PathBuf::from));
    search_path.extend(env::var_os(LIBRARY_PATH_VARIABLE).iter().flat_map(env::split_paths));
    let options =
        Options { search_path, features: manifest.features.clone(), ..Options::default() };
    server::start(options, Files { manifest, known: None }, manifest, None);
    Value::UNSPECIFIED
}

/// Makes the environment whose `kind` is `interaction`, `report` or `null`.
#[unsafe(no_mangle)]
extern "C" fn schemec_open_environment(kind: Value) -> Value {
    ask_with(Value::FALSE, Value::FALSE, move |session, _, objects| {
        let kind = kind.as_symbol().expect("a kind");
        let library = (kind != "interaction").then_some("scheme/r5rs");
        let environment = session.open_environment(objects.clone(), library);
        if let ("null", Ok(environment)) = (kind, &environment) {
            session.remove_variables(environment);
        }
        or_message(session, environment.map(|it| Value::handle(it, ENVIRONMENT_BYTES)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_import_environment(declaration: Value, cells: Value) -> Value {
    ask_with(Value::FALSE, cells, move |session, server, objects| {
        let made = session.environment(objects.clone(), objects.id_of(declaration), |code| {
            server.translate(code, objects)
        });
        or_message(
            session,
            made.map(|(it, code)| Value::cons(Value::handle(it, ENVIRONMENT_BYTES), code)),
        )
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand(form: Value, environment: Value, cells: Value) -> Value {
    ask_with(environment, cells, move |session, server, objects| {
        let code = session.expand(
            objects.clone(),
            objects.id_of(form),
            as_environment(environment),
            |code| server.translate(code, objects),
        );
        or_message(session, code)
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand_head(form: Value, environment: Value, cells: Value) -> Value {
    ask_with(environment, cells, move |session, server, objects| {
        let code = session.expand_head(
            objects.clone(),
            objects.id_of(form),
            as_environment(environment),
            |code| server.translate(code, objects),
        );
        or_message(session, code)
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_source(path: Value) -> Value {
    ask(move |session, _| match session.read_source(&system::path(path), None) {
        Ok(file) => loaded(file),
        Err(error) if error.span.is_none() => Value::string(&session.describe(&error)),
        Err(error) => Value::list([Value::string(&session.describe(&error))]),
    })
}

/// The vector of a file's handle and its number of forms.
fn loaded(file: LoadedFile) -> Value {
    let (count, bytes) = (file.forms().len(), file.bytes());
    Value::vector(&[Value::handle(file, bytes * LOADED_BYTES_PER_BYTE), Value::index(count)])
}

#[unsafe(no_mangle)]
extern "C" fn schemec_expand_loaded(
    file: Value,
    index: Value,
    environment: Value,
    cells: Value,
) -> Value {
    ask_with(environment, cells, move |session, server, objects| {
        let code = session.expand(
            objects.clone(),
            loaded_form(file, index),
            as_environment(environment),
            |code| server.translate(code, objects),
        );
        or_message(session, code)
    })
}

fn loaded_form(file: Value, index: Value) -> DatumId {
    file.as_handle::<LoadedFile>().expect("a loaded file").forms()
        [index.as_index().expect("an index")]
}

#[unsafe(no_mangle)]
extern "C" fn schemec_defined_since(environment: Value, name: Value) -> Value {
    ask(move |session, _| {
        let environment = environment.as_handle::<Environment>();
        let variable =
            environment.and_then(|it| session.defined_since(it, name.as_symbol().expect("a name")));
        variable.map_or(Value::FALSE, |it| {
            session.link(it).map_or(Value::index(it.index()), code::linked)
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_collect_expander() -> Value {
    ask(|session, _| {
        let Some(garbage) = session.collect_if_due() else { return Value::FALSE };
        // SAFETY: the program has one thread, and between expansions only the session holds symbols.
        unsafe { Symbol::free_unless(|symbol| garbage.spares(symbol)) };
        Value::vector(&Vec::from_iter(garbage.variables.iter().map(|it| Value::index(it.index()))))
    })
}

/// The handle may move during a job, but what it owns does not, and the request's objects keep it.
fn as_environment<'a>(handle: Value) -> &'a Environment {
    handle.as_handle::<Environment>().expect("an environment")
}

fn or_message(session: &Session, outcome: Result<Value, Diagnostic>) -> Value {
    outcome.unwrap_or_else(|error| Value::string(&session.describe(&error)))
}
