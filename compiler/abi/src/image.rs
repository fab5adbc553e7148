//! The tables that describe a compiled program to the runtime.

/// An index that refers to nothing.
pub const NONE: u32 = u32::MAX;

/// Marks an entry of [`Image::slots`] that stands for all the slots of the run that starts at the
/// index in its other bits. Such entries come first in their run. They let the large frames of one
/// function share what they have in common.
pub const NESTED_RUN: u32 = 1 << 31;

#[repr(C)]
pub struct Table<T> {
    pub start: *mut T,
    pub length: usize,
}

#[repr(C)]
pub struct Image {
    /// The top level: a function of no arguments in the Scheme convention, which never returns.
    pub main: *const u8,
    /// The address that [`Frame::return_offset`] counts from.
    pub code: *const u8,
    /// Words that may come to point into the heap: globals, and the literal pairs and vectors.
    /// Each is a value or a header, and none is raw.
    pub roots: Table<u64>,
    /// The frame table, which is sorted by return address.
    pub frames: Table<Frame>,
    /// Runs of a count and that many entries. An entry `n` is the slot that lies `n` words below the
    /// frame pointer, unless it is marked as a [`NESTED_RUN`].
    pub slots: Table<u32>,
    pub places: Table<Place>,
    pub procedures: Table<Procedure>,
    /// The record types that were made at compile time.
    pub record_types: Table<RecordType>,
    /// The names and phrases. The first `symbol_count` are the names of the symbols, by index.
    pub texts: Table<Text>,
    pub symbol_count: usize,
    /// The bytes of all the texts, in UTF-8.
    pub text_bytes: Table<u8>,
    /// The counters of a counting build. Any other build has none.
    pub counters: Table<u64>,
    /// The words that `State::arguments` must hold from the start.
    pub argument_words: usize,
}

/// One return address in Scheme code. A frame that has none here belongs to a stub.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Frame {
    pub return_offset: u32,
    /// The index in [`Image::slots`] at which the frame's run of live slots starts.
    pub slots: u32,
    /// The index of the frame's innermost place, or `NONE`.
    pub place: u32,
}

/// One line of a backtrace. Inlining gives a frame several, so that it reads the same at each level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Place {
    /// The file's name, as an index of [`Image::texts`]. So are `procedure` and `operator`.
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// The enclosing procedure, or `NONE` at the top level.
    pub procedure: u32,
    /// The built-in procedure or record accessor that a failure here or in the built-in code
    /// called from here is blamed on, or `NONE`.
    pub operator: u32,
    /// This is 1 if the place lies in a built-in library, and otherwise 0.
    pub built_in: u32,
    /// The place of the call that this code was inlined at, or `NONE`.
    pub caller: u32,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Procedure {
    /// The procedure's name, as an index of [`Image::texts`], or `NONE`.
    pub name: u32,
    /// The counts that the procedure accepts, as a text such as "at least 1 argument".
    pub arity: u32,
    /// Bit n is set if the procedure accepts n arguments.
    pub counts: u16,
    pub role: Role,
    pub place: u32,
}

/// Marks the procedures that answer private requests of the built-in libraries, which look at the
/// mark first so that they never hand a request to a procedure of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Role {
    Plain,
    /// `(%parameter (case-lambda ...))`, which `%parameter?` recognizes.
    Parameter,
    /// `(%interpreted (case-lambda ...))`, which `%interpreted?` recognizes: `eval` made it.
    Interpreted,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct RecordType {
    /// An index of [`Image::texts`].
    pub name: u32,
    pub exposure: Exposure,
}

/// How much the runtime makes of the fields of a type's records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Exposure {
    /// They are not printed, since they are large or differ from one level to another.
    Hidden,
    Printed,
    /// They are printed, and `equal?` and its hash go into them as they do into a vector's elements.
    Compared,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Text {
    /// The index in [`Image::text_bytes`] at which the text starts.
    pub start: u32,
    pub length: u32,
}
