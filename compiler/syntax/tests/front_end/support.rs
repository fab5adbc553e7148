//! Expands programs whose files are in memory, against the real built-in libraries.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, io, thread};

use schemec_syntax::source::Sources;
use schemec_syntax::{Expansion, Loader, Options, expand_program, print};

const STACK_BYTES: usize = 1 << 30;

static BUILT_INS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/lib");
    let (mut pending, mut files) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let name = path.strip_prefix(&root).unwrap().display().to_string();
            files.push((&*name.leak(), &*fs::read_to_string(&path).unwrap().leak()));
        }
    }
    files.sort_unstable();
    files
});

/// Paths and contents. The first is the program.
pub struct Files<'a>(pub &'a [(&'a str, &'a [u8])]);

impl Loader for Files<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        &BUILT_INS
    }
}

pub struct Outcome {
    pub expansion: Expansion,
    pub sources: Sources,
}

impl Outcome {
    pub fn messages(&self) -> String {
        self.expansion.diagnostics.iter().map(|it| it.render(&self.sources, false)).collect()
    }

    pub fn core(&self) -> String {
        let program = self.expansion.program.as_ref();
        print::program(program.unwrap_or_else(|| panic!("{}", self.messages())), &self.sources)
    }
}

pub fn expand(program: &str) -> Outcome {
    expand_files(&[("main.scm", program.as_bytes())])
}

pub fn expand_files(files: &[(&str, &[u8])]) -> Outcome {
    let options = Options { search_path: vec![PathBuf::new(), "lib".into()], ..Options::default() };
    let run = || {
        let mut sources = Sources::default();
        let expansion = expand_program(files[0].0.as_ref(), &options, &Files(files), &mut sources);
        Outcome { expansion, sources }
    };
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    thread::scope(|scope| builder.spawn_scoped(scope, run).unwrap().join().unwrap())
}
