//! The primitives that send characters, bytes and data to a port.

use super::output;
use super::output::Output;
use super::status::{BYTES, Content, TEXT};
use crate::print::{Style, print, r6rs};
use crate::sequence::{index, slice};
use crate::stack;
use crate::system::Failed;
use crate::value::Value;

#[inline(never)]
fn send(port: Value, content: Content, write: impl FnOnce(&Output) -> Result<(), Failed>) -> Value {
    stack::require_room();
    let sent = output(port, content).map(|output| write(output).and_then(|()| output.settle()));
    Value::boolean(matches!(sent, Some(Ok(()))))
}

fn send_datum(value: Value, port: Value, style: Style) -> Value {
    send(port, TEXT, |mut output| print(value, style, &mut output).map_err(|_| Failed))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_char(character: Value, port: Value) -> Value {
    let c = character.as_char().expect("a character");
    if c.is_ascii() && output(port, TEXT).is_some_and(|output| output.try_put(c as u8)) {
        return Value::TRUE;
    }
    send(port, TEXT, move |output| output.put_chars(&[c]))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_u8(byte: Value, port: Value) -> Value {
    let byte = index(byte) as u8;
    if output(port, BYTES).is_some_and(|output| output.try_put(byte)) {
        return Value::TRUE;
    }
    send(port, BYTES, move |output| output.put_bytes(&[byte]))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_string(string: Value, port: Value, start: Value, end: Value) -> Value {
    send(port, TEXT, |output| output.put_chars(slice(string, start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_bytevector(
    bytes: Value,
    port: Value,
    start: Value,
    end: Value,
) -> Value {
    send(port, BYTES, |output| output.put_bytes(slice(bytes, start, end)))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_within_line(port: Value) -> Value {
    Value::boolean(output(port, TEXT).is_some_and(Output::is_within_line))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_flush_port(port: Value) -> Value {
    send(port, TEXT | BYTES, Output::flush)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_display(value: Value, port: Value) -> Value {
    if let Some(chars) = value.as_string() {
        send(port, TEXT, |output| output.put_chars(chars))
    } else if let Some(name) = value.as_symbol() {
        send(port, TEXT, |output| output.put_bytes(name.as_bytes()))
    } else {
        send_datum(value, port, Style::Display)
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write(value: Value, port: Value) -> Value {
    send_datum(value, port, Style::Write)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_shared(value: Value, port: Value) -> Value {
    send_datum(value, port, Style::WriteShared)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_write_simple(value: Value, port: Value) -> Value {
    send_datum(value, port, Style::WriteSimple)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_r6rs_display(value: Value, port: Value) -> Value {
    match value.as_string() {
        Some(chars) => send(port, TEXT, |output| output.put_chars(chars)),
        None => {
            send(port, TEXT, |mut output| r6rs::display(value, &mut output).map_err(|_| Failed))
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_r6rs_write(value: Value, port: Value) -> Value {
    send(port, TEXT, |mut output| r6rs::write(value, &mut output).map_err(|_| Failed))
}
