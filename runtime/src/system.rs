//! Files by name, time and the process context.

use std::cell::{Cell, OnceCell};
use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};
use std::{env, fmt, fs, io};

use crate::sequence::Element;
use crate::value::Value;
use crate::{port, process, text};

/// The system refused something, and [`fail_with`] has kept the reason.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

global!(static FAILURE: Cell<Option<String>> = Cell::new(None));
global!(static FIRST_JIFFY: OnceCell<Instant> = OnceCell::new());

pub fn describe(action: fmt::Arguments, error: &io::Error) -> String {
    let reason = match error.raw_os_error() {
        // SAFETY: `strerror` gives a C string that lasts until it is called again.
        Some(code) => unsafe { CStr::from_ptr(libc::strerror(code)) }.to_string_lossy().into(),
        None => error.to_string(),
    };
    format!("cannot {action}: {reason}")
}

#[cold]
pub fn fail(action: fmt::Arguments, error: &io::Error) -> Failed {
    fail_with(describe(action, error))
}

/// Keeps the message for the Scheme side to raise.
pub fn fail_with(message: String) -> Failed {
    FAILURE.set(Some(message));
    Failed
}

pub fn path(name: Value) -> PathBuf {
    text::to_string(char::of(name)).into()
}

/// Refuses a name whose U+FFFD may stand for other bytes, since it would name the wrong file.
/// Every operation on a file that the program names must go through this.
pub fn unambiguous(path: &Path) -> io::Result<&Path> {
    let has_replacement = path.to_string_lossy().contains(char::REPLACEMENT_CHARACTER);
    if has_replacement && (text::has_replaced() || !is_process_context_utf8()) {
        return Err(io::Error::other("the name may have come from bytes that are not UTF-8"));
    }
    Ok(path)
}

/// The answer does not depend on what the program has looked at, which optimization may change.
fn is_process_context_utf8() -> bool {
    process::arguments().all(|argument| argument.to_str().is_ok())
        && env::vars_os().all(|(name, value)| name.to_str().and(value.to_str()).is_some())
}

fn string(text: &OsStr) -> Value {
    text::decode(text.as_bytes())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_system_failure() -> Value {
    FAILURE.take().map_or(Value::FALSE, |message| Value::string(&message))
}

/// Gives `#f` for a name that is refused too, and then keeps the reason.
#[unsafe(no_mangle)]
extern "C" fn schemec_file_exists(name: Value) -> Value {
    let path = path(name);
    let failed = |error| fail(format_args!("look for \"{}\"", path.display()), &error);
    Value::boolean(unambiguous(&path).map_err(failed).is_ok_and(Path::exists))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_delete_file(name: Value) -> Value {
    let path = path(name);
    let failed = |error| fail(format_args!("delete \"{}\"", path.display()), &error);
    Value::boolean(unambiguous(&path).and_then(fs::remove_file).map_err(failed).is_ok())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_current_second() -> f64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(since) => since.as_secs_f64(),
        Err(until) => -until.duration().as_secs_f64(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_elapsed_microseconds() -> Value {
    Value::fixnum(FIRST_JIFFY.get_or_init(Instant::now).elapsed().as_micros() as i64)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_cpu_microseconds() -> Value {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes only to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Value::fixnum(time.tv_sec * 1_000_000 + time.tv_nsec / 1000)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_command_line() -> Value {
    Value::list(process::arguments().map(|argument| text::decode(argument.to_bytes())))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_environment_variable(name: Value) -> Value {
    let name = text::to_string(char::of(name));
    // `getenv` would take what follows an equals sign for the start of a value.
    let value = if name.contains('=') { None } else { env::var_os(name) };
    value.map_or(Value::FALSE, |value| string(&value))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_environment_variables() -> Value {
    Value::list(env::vars_os().map(|(name, value)| Value::cons(string(&name), string(&value))))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exit(outcome: Value) -> ! {
    port::exit(match outcome {
        Value::TRUE | Value::UNSPECIFIED => 0,
        // The low byte of a status, taken alone, could make a failure look like a success.
        _ => match outcome.as_fixnum() {
            Some(status) if status == 0 || status as u8 != 0 => (status as u8).into(),
            _ => 1,
        },
    })
}
