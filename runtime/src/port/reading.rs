//! The primitives that take characters and bytes from a port.

use std::cell::RefCell;

use super::input;
use super::input::Input;
use super::status::{BYTES, Content, TEXT};
use crate::sequence::{Element, index, range};
use crate::system::Failed;
use crate::value::Value;

#[inline]
fn take(
    port: Value,
    content: Content,
    read: impl FnOnce(&mut Input) -> Result<Value, Failed>,
) -> Value {
    input(port, content)
        .and_then(|input| read(&mut input.borrow_mut()).ok())
        .unwrap_or(Value::FALSE)
}

#[inline]
fn next_char(port: Value, consume: bool) -> Value {
    let Some(input) = input(port, TEXT) else { return Value::FALSE };
    let ascii = take_ascii(&mut input.borrow_mut(), consume);
    ascii.map_or_else(|| decode_char(input, consume), Value::char)
}

#[inline]
fn take_ascii(input: &mut Input, consume: bool) -> Option<char> {
    let byte = input.next_buffered().filter(u8::is_ascii)?;
    input.consume(consume.into());
    Some(byte.into())
}

#[inline(never)]
fn decode_char(input: &RefCell<Input>, consume: bool) -> Value {
    let input = &mut *input.borrow_mut();
    match input.char_at(0) {
        Ok(Some((c, length))) => {
            input.consume(if consume { length } else { 0 });
            Value::char(c)
        }
        Ok(None) if consume => input.consume_end(),
        Ok(None) => Value::EOF,
        Err(Failed) => Value::FALSE,
    }
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_char(port: Value) -> Value {
    next_char(port, true)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_peek_char(port: Value) -> Value {
    next_char(port, false)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_line(port: Value) -> Value {
    take(port, TEXT, |input| input.read_line(b'\r'))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_to_linefeed(port: Value) -> Value {
    take(port, TEXT, |input| input.read_line(b'\n'))
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_string(count: Value, port: Value) -> Value {
    take(port, TEXT, |input| input.read_string(index(count)))
}

#[inline]
fn next_byte(port: Value, consume: bool) -> Value {
    let Some(input) = input(port, BYTES) else { return Value::FALSE };
    let buffered = take_buffered(&mut input.borrow_mut(), consume);
    buffered.unwrap_or_else(|| await_byte(input, consume))
}

#[inline]
fn take_buffered(input: &mut Input, consume: bool) -> Option<Value> {
    let byte = input.next_buffered()?;
    input.consume(consume.into());
    Some(Value::index(byte.into()))
}

#[inline(never)]
fn await_byte(input: &RefCell<Input>, consume: bool) -> Value {
    let input = &mut *input.borrow_mut();
    if input.byte_at(0).is_err() {
        return Value::FALSE;
    }
    take_buffered(input, consume)
        .unwrap_or_else(|| if consume { input.consume_end() } else { Value::EOF })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_u8(port: Value) -> Value {
    next_byte(port, true)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_peek_u8(port: Value) -> Value {
    next_byte(port, false)
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_bytevector(count: Value, port: Value) -> Value {
    take(port, BYTES, |input| input.read_bytes(index(count), Value::bytevector))
}

/// Gives the bytes that are at hand, and waits only if there are none.
#[unsafe(no_mangle)]
extern "C" fn schemec_read_some(port: Value) -> Value {
    take(port, BYTES, |input| {
        input.byte_at(0)?;
        input.read_bytes(input.buffered().len().max(1), Value::bytevector)
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_read_into(bytevector: Value, port: Value, start: Value, end: Value) -> Value {
    // SAFETY: there is no other view of the bytevector.
    let room = &mut unsafe { u8::of_mut(bytevector) }[range(start, end)];
    take(port, BYTES, |input| {
        input.read_bytes(room.len(), |bytes| {
            room[..bytes.len()].copy_from_slice(bytes);
            Value::index(bytes.len())
        })
    })
}

/// Gives 1 if a read would return at once, and 0 if it would wait.
#[unsafe(no_mangle)]
extern "C" fn schemec_readiness(port: Value, is_binary: Value) -> Value {
    let content = super::content(is_binary);
    take(port, content, |input| Ok(Value::index(input.is_ready(content == TEXT).into())))
}
