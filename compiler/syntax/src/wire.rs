//! What passes between `schemec` and its host, and how it is encoded. Both ends come from one build,
//! so nothing here is a stable format.

use std::ffi::OsString;
use std::io::{self, Read, Write};

use cranelift_entity::EntitySet;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::core::{ExprKind, Program};
use crate::datum::Datum;
use crate::{Expansion, Options};

/// The first message to the host.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub options: Options,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    /// The host answers with an [`Expanded`].
    Expand {
        path: OsString,
        /// The text of that file, which may be a pipe that cannot be read again.
        text: String,
        /// The processor time that the host may take.
        seconds: u32,
        /// The descriptor of a file, at whose start the host keeps a [`Progress`].
        progress: i32,
    },
    /// On a terminal, the host answers with [`Reply::Ready`] and then takes [`Input`]s. Otherwise it
    /// reads its standard input.
    Repl { files: Vec<OsString>, has_terminal: bool, takes_color: bool },
}

#[derive(Serialize, Deserialize)]
pub struct Expanded {
    pub expansion: Expansion,
    /// The name and text of each file, and whether it is built in.
    pub files: Vec<(String, String, bool)>,
}

/// The use of a macro that the host last began to work on.
#[derive(Serialize, Deserialize)]
pub struct Progress {
    pub file: String,
    pub range: [u32; 2],
    pub name: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Input {
    Evaluate(String),
    /// Asks for the names that start with this.
    Complete(String),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Ready,
    Names(Vec<String>),
}

pub fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).expect("every message can be encoded")
}

pub fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> io::Result<T> {
    postcard::from_bytes(bytes).map_err(|error| io::Error::other(error.to_string()))
}

/// The encoded message after its length, as [`receive`] takes it.
pub fn framed(message: &impl Serialize) -> Vec<u8> {
    let bytes = encode(message);
    [&bytes.len().to_le_bytes(), &bytes[..]].concat()
}

pub fn send(mut channel: impl Write, message: &impl Serialize) -> io::Result<()> {
    channel.write_all(&framed(message))
}

pub fn receive<T: DeserializeOwned>(mut channel: impl Read) -> io::Result<T> {
    let mut length = [0; size_of::<usize>()];
    channel.read_exact(&mut length)?;
    let mut bytes = vec![0; usize::from_le_bytes(length)];
    channel.read_exact(&mut bytes)?;
    decode(&bytes)
}

/// Empties the data that no constant leads to, which are most of them, so that they cost a byte each.
pub fn drop_unused_data(program: &mut Program) {
    let constant =
        |kind: &ExprKind| if let ExprKind::Constant(it) = *kind { Some(it) } else { None };
    let mut pending =
        Vec::from_iter(program.exprs.values().filter_map(|expr| constant(&expr.kind)));
    let mut used = EntitySet::new();
    while let Some(id) = pending.pop() {
        pending.extend(
            program.data.get(id).filter(|_| used.insert(id)).into_iter().flat_map(Datum::parts),
        );
    }
    program
        .data
        .iter_mut()
        .filter(|(id, _)| !used.contains(*id))
        .for_each(|(_, it)| *it = Datum::Null);
}

/// Paths, which need not be UTF-8.
pub(crate) mod paths {
    use std::path::PathBuf;

    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(paths: &[PathBuf], out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(paths.iter().map(|path| path.as_os_str()))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<PathBuf>, D::Error> {
        Ok(Vec::<super::OsString>::deserialize(input)?.into_iter().map(PathBuf::from).collect())
    }
}

pub(crate) mod arena {
    use cranelift_entity::{EntityRef, PrimaryMap};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<K: EntityRef, V: Serialize, S: Serializer>(
        map: &PrimaryMap<K, V>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.collect_seq(map.values())
    }

    pub fn deserialize<'de, K: EntityRef, V: Deserialize<'de>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<PrimaryMap<K, V>, D::Error> {
        Ok(Vec::<V>::deserialize(input)?.into())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "schemec_abi::image::Role")]
pub(crate) enum Role {
    Plain,
    Parameter,
    Interpreted,
}

mod text {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::number::{self, Number};
    use crate::symbol::Symbol;

    impl Serialize for Symbol {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.serialize_str(self.as_str())
        }
    }

    impl<'de> Deserialize<'de> for Symbol {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            <&str>::deserialize(input).map(Symbol::new)
        }
    }

    impl Serialize for Number {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.serialize_str(&self.to_string())
        }
    }

    impl<'de> Deserialize<'de> for Number {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            number::parse(<&str>::deserialize(input)?, 10)
                .ok_or_else(|| D::Error::custom("no number"))
        }
    }
}
