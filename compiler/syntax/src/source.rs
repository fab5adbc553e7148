//! Source files and positions in them.

use std::fmt;

use cranelift_entity::entity_impl;
use serde::{Deserialize, Serialize};

use crate::arena::Arena;
use crate::decode;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FileId(u32);
entity_impl!(FileId, "file");

/// A range of bytes in the decoded text of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

#[derive(Debug, Default)]
pub struct SourceFile {
    /// The path as messages show it.
    pub name: String,
    pub text: String,
    /// Whether the file is one of the libraries that come with the compiler.
    pub built_in: bool,
    line_starts: Vec<u32>,
    /// The bytes that start no character, by which a column is found without walking a long line.
    continuations: Vec<u32>,
}

/// Every file that was read for one program.
#[derive(Debug, Default)]
pub struct Sources {
    pub(crate) files: Arena<FileId, SourceFile>,
}

/// A place as people count it: lines and columns from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<'a> {
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

impl Sources {
    /// Adds decoded text, whose lines end in `\n`.
    pub fn add(&mut self, name: String, text: String, built_in: bool) -> FileId {
        let after_newlines = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        let end = if text.is_ascii() { 0 } else { text.len() as u32 };
        let continuations = (0..end).filter(|&at| !text.is_char_boundary(at as usize)).collect();
        self.files.push(SourceFile { name, text, built_in, line_starts, continuations })
    }

    /// Adds a file of the user's, as it was saved.
    pub fn add_bytes(&mut self, name: String, bytes: &[u8]) -> FileId {
        self.add(name, decode::quotable(&decode::normalize(bytes)), false)
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter()
    }

    pub fn is_built_in(&self, span: Span) -> bool {
        self.files[span.file].built_in
    }

    /// Where `span` starts.
    pub fn position(&self, span: Span) -> Position<'_> {
        let file = &self.files[span.file];
        let line = file.line_starts.partition_point(|&start| start <= span.start);
        let characters = |end: u32| end - file.continuations.partition_point(|&at| at < end) as u32;
        let column = characters(span.start) - characters(file.line_starts[line - 1]) + 1;
        Position { file: &file.name, line: line as u32, column }
    }
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
