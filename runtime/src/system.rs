//! Files by name, time and the process context.

use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::time::{Instant, SystemTime};
use std::{env, fmt, fs, io};

use crate::sequence::Element;
use crate::value::Value;
use crate::{port, process, text};

/// The system refused something, and [`fail`] has kept the reason.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

global!(fn failure() -> Option<String> = None);
global!(fn first_jiffy() -> Option<Instant> = None);

pub fn describe(action: fmt::Arguments, error: &io::Error) -> String {
    let reason = match error.raw_os_error() {
        // SAFETY: `strerror` gives a C string that lasts until it is called again.
        Some(code) => unsafe { CStr::from_ptr(libc::strerror(code)) }.to_string_lossy().into(),
        None => error.to_string(),
    };
    format!("cannot {action}: {reason}")
}

/// Keeps the message for the Scheme side to raise.
#[cold]
pub fn fail(action: fmt::Arguments, error: &io::Error) -> Failed {
    *failure() = Some(describe(action, error));
    Failed
}

pub fn path(name: Value) -> PathBuf {
    text::to_string(char::of(name)).into()
}

fn string(text: &OsStr) -> Value {
    text::decode(text.as_bytes())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_take_system_failure() -> Value {
    failure().take().map_or(Value::FALSE, |message| Value::string(&message))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_file_exists(name: Value) -> Value {
    Value::boolean(path(name).exists())
}

#[unsafe(no_mangle)]
extern "C" fn schemec_delete_file(name: Value) -> Value {
    let path = path(name);
    let failed = |error| fail(format_args!("delete \"{}\"", path.display()), &error);
    Value::boolean(fs::remove_file(&path).map_err(failed).is_ok())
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
    Value::fixnum(first_jiffy().get_or_insert_with(Instant::now).elapsed().as_micros() as i64)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_command_line() -> Value {
    Value::list(process::arguments().map(|argument| text::decode(argument.to_bytes())))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_environment_variable(name: Value) -> Value {
    env::var_os(path(name)).map_or(Value::FALSE, |value| string(&value))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_environment_variables() -> Value {
    Value::list(env::vars_os().map(|(name, value)| Value::cons(string(&name), string(&value))))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_exit(outcome: Value) -> ! {
    if let Some(message) = port::flush_all() {
        process::fail(format_args!("{message}"));
    }
    process::exit(match outcome {
        Value::TRUE | Value::UNSPECIFIED => 0,
        // Its low byte alone could make a failure look like a success.
        _ => match outcome.as_fixnum() {
            Some(status) if status == 0 || status as u8 != 0 => (status as u8).into(),
            _ => 1,
        },
    })
}
