//! The positions of open ports that go one way. That of a transcoded port is that of its bytes. The
//! library works out a custom port's, from its lookahead.

use std::cell::RefCell;
use std::io::SeekFrom;

use super::input::Input;
use super::memory::Unit;
use super::output::Output;
use super::status::{Status, TEXT};
use super::transcoding::{Decoder, Encoder, innermost, with_innermost};
use crate::sequence::index;
use crate::value::Value;

/// What the positions of `port` count, unless it has a file.
fn unit(port: Value) -> Unit {
    let status = Status::of(port).expect("a port");
    if status.content == TEXT && !status.is_transcoded() { Unit::Character } else { Unit::Byte }
}

/// How many bytes of its source the port has decoded, and the program has yet to read.
fn decoded_ahead(input: &mut Input) -> usize {
    let unread = input.buffered().len();
    Decoder::of(input).map_or(0, |decoder| decoder.lookahead(unread))
}

fn input_position(input: &mut Input, unit: Unit) -> Option<usize> {
    let ahead = decoded_ahead(input);
    let position = with_innermost(input, |input| match input.source() {
        Some(file) => file.seek(SeekFrom::Current(0))?.checked_sub(input.buffered().len()),
        None => Some(input.position_in_memory(unit)),
    });
    position?.checked_sub(ahead)
}

fn output_position(output: &Output, unit: Unit) -> Option<usize> {
    match output.file() {
        Some(file) => Some(file.seek(SeekFrom::Current(0))? + output.buffer().len()),
        None => Some(output.rewinding(unit).catch_up(&output.buffer())),
    }
}

fn forget_decoded(input: &mut Input, is_at_start: bool) {
    if let Some(decoder) = Decoder::of(input) {
        decoder.restart(is_at_start);
        input.discard();
    }
}

fn seek_input(input: &mut Input, unit: Unit, position: usize) -> Option<()> {
    with_innermost(input, |input| match input.source() {
        Some(file) => file.seek(SeekFrom::Start(position as u64)).map(|_| input.discard()),
        None => input.seek_in_memory(unit, position),
    })?;
    forget_decoded(input, position == 0);
    Some(())
}

fn seek_output(output: &Output, unit: Unit, position: usize) -> Option<()> {
    let target = innermost(output);
    match target.file() {
        Some(file) => _ = file.seek(SeekFrom::Start(position as u64))?,
        None => target.rewinding(unit).seek(&mut target.buffer(), position)?,
    }
    Encoder::of(output).filter(|_| position == 0).inspect(|encoder| encoder.restart());
    Some(())
}

fn output_of<'a>(port: Value) -> &'a Output {
    port.as_handle().expect("a port that goes one way")
}

/// Gives `#f` for a file that has no positions, such as a pipe.
#[unsafe(no_mangle)]
extern "C" fn schemec_port_position(port: Value) -> Value {
    let position = match port.as_handle::<RefCell<Input>>() {
        Some(input) => input_position(&mut input.borrow_mut(), unit(port)),
        None => output_position(innermost(output_of(port)), unit(port)),
    };
    position.map_or(Value::FALSE, Value::index)
}

/// Tells whether the port has such a position. An output port has been flushed.
#[unsafe(no_mangle)]
extern "C" fn schemec_seek_port(port: Value, position: Value) -> Value {
    let moved = match port.as_handle::<RefCell<Input>>() {
        Some(input) => seek_input(&mut input.borrow_mut(), unit(port), index(position)),
        None => seek_output(output_of(port), unit(port), index(position)),
    };
    Value::boolean(moved.is_some())
}

/// Counts what the port has taken from its source, and the program has yet to read.
#[unsafe(no_mangle)]
extern "C" fn schemec_port_lookahead(port: Value) -> Value {
    let Some(input) = port.as_handle::<RefCell<Input>>() else { return Value::index(0) };
    let input = &mut *input.borrow_mut();
    let unread = with_innermost(input, |input| unit(port).count(input.buffered()));
    Value::index(unread + decoded_ahead(input))
}

/// Prepares a custom port to go on from another position.
#[unsafe(no_mangle)]
extern "C" fn schemec_forget_lookahead(port: Value, is_at_start: Value) -> Value {
    if let Some(input) = port.as_handle::<RefCell<Input>>() {
        let input = &mut *input.borrow_mut();
        with_innermost(input, Input::discard);
        forget_decoded(input, is_at_start.is_true());
    } else if is_at_start.is_true() {
        Encoder::of(output_of(port)).inspect(|encoder| encoder.restart());
    }
    Value::UNSPECIFIED
}
