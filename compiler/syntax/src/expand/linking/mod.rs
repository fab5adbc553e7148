//! What a program that uses `eval` carries with it: the text of the libraries that evaluated code
//! can import, and the values of their variables.
//!
//! At run time the expander scans the same text, and finds the same definitions in the same order.
//! So a library's name and an index tie a variable to its value. `choice.rs` says what is linked, and
//! the analysis still sees every use of all the rest.

mod choice;
mod table;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::body::{ScannedForm, Target};
use super::files::Store;
use super::library::{LibraryKey, LibraryName};
use super::scope::{Meaning, ModuleId, Scope};
use super::{Expander, Fallible};
use crate::core::VariableId;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

/// All that `(%linked-libraries)` holds besides the values.
#[derive(Default, Serialize, Deserialize)]
pub struct Manifest<'a> {
    /// The path and text of each built-in file.
    #[serde(borrow)]
    pub built_ins: Vec<(&'a str, &'a str)>,
    pub features: Vec<String>,
    /// The folders that the build searched, if `eval` may be asked for any library.
    pub search_path: Vec<OsString>,
    /// The stems of the public libraries that were left out.
    left_out: Vec<String>,
    carried_files: Vec<(OsString, String)>,
    /// The name and file of each library of the user's that is carried.
    carried_libraries: Vec<(String, OsString)>,
    /// The libraries that a `cond-expand` of the build asked about, and whether each existed.
    existence: Vec<(String, bool)>,
    libraries: Vec<LinkedLibrary>,
    /// The variables of the program that its interaction environment has, if it is a script.
    script_variables: Option<Vec<(String, Link)>>,
}

#[derive(Serialize, Deserialize)]
struct LinkedLibrary {
    name: String,
    is_built_in: bool,
    /// The link of each definition in turn, unless evaluated code cannot refer to it.
    variables: Vec<Option<Link>>,
}

/// How evaluated code reaches a variable of the compiled program.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Link {
    /// The index among the values of `(%linked-libraries)`.
    pub index: usize,
    /// Whether that value is a procedure that reads the variable, or with an argument sets it. A
    /// variable of the user's needs one, since it may change or be defined later.
    pub is_accessor: bool,
    is_assigned: bool,
}

#[derive(Default)]
pub(super) struct Links {
    /// Whether the program being expanded is the host, which links every built-in library.
    pub has_everything: bool,
    pub has_loads_compiled_in: bool,
    /// The user's libraries that the program being expanded links.
    pub libraries: Vec<ModuleId>,
    existence: Vec<(String, bool)>,
    /// The variables that each module defines, in order.
    definitions: FxHashMap<ModuleId, Vec<VariableId>>,

    /// The manifest of the program that is running, if this is its expander.
    pub manifest: Option<&'static Manifest<'static>>,
    modules: FxHashMap<ModuleId, &'static LinkedLibrary>,
    pub variables: FxHashMap<VariableId, Link>,
    /// Whether something was linked since this was last cleared.
    pub has_grown: bool,
}

impl Links {
    pub fn carried_library(&self, name: &LibraryName) -> Option<PathBuf> {
        let mut libraries = self.manifest?.carried_libraries.iter();
        libraries.find(|(it, _)| it == name.written()).map(|(_, path)| path.into())
    }

    pub fn carried_file(&self, path: &Path) -> Option<Vec<u8>> {
        let mut files = self.manifest?.carried_files.iter();
        files.find(|(it, _)| it == path).map(|(_, text)| text.clone().into())
    }

    /// Whether `name` is a built-in library that the running program was built without.
    pub fn lacks(&self, name: &LibraryName) -> bool {
        let spellings = [vec![name.clone()], name.srfi_spellings()].concat();
        let mut left_out = self.manifest.iter().flat_map(|manifest| &manifest.left_out);
        left_out.any(|stem| spellings.iter().any(|it| it.stem() == stem))
    }
}

impl Expander<'_> {
    /// Whether the running program holds the code of `module`, which therefore is only scanned.
    pub(super) fn is_linked(&self, module: ModuleId) -> bool {
        self.links.modules.contains_key(&module)
    }

    pub(super) fn note_link(&mut self, (name, built_in): &LibraryKey, module: ModuleId) {
        let mut libraries =
            self.links.manifest.into_iter().flat_map(|manifest| &manifest.libraries);
        if let Some(library) =
            libraries.find(|it| (&*it.name, it.is_built_in) == (name.written(), *built_in))
        {
            self.links.modules.insert(module, library);
            self.links.has_grown = true;
        }
    }

    /// Notes the definitions of the current module, and ties them to their values if it is linked.
    pub(super) fn link_definitions(&mut self, steps: &[(Scope, ScannedForm)]) {
        let defined = |(_, step): &(Scope, ScannedForm)| match step.target {
            Target::Define(variable) => Some(variable),
            _ => None,
        };
        let variables: Vec<_> = steps.iter().filter_map(defined).collect();
        if let Some(&library) = self.links.modules.get(&self.module) {
            if library.variables.len() != variables.len() {
                let message =
                    format!("{} expands differently than when it was compiled", library.name);
                return self.report(Diagnostic::error(None, message));
            }
            for (&variable, link) in variables.iter().zip(&library.variables) {
                link.iter().for_each(|&link| self.tie(variable, link));
            }
        }
        if self.session.is_compiling {
            self.links.definitions.insert(self.module, variables);
        }
    }

    fn tie(&mut self, variable: VariableId, link: Link) {
        self.variables[variable].assigned |= link.is_assigned;
        self.links.variables.insert(variable, link);
    }

    /// Whether a `cond-expand` is to find the library `name`. One in a carried file must choose as it
    /// did when the program was built.
    pub(super) fn settle_existence(&mut self, name: &LibraryName, exists: bool, at: Span) -> bool {
        if self.session.is_compiling {
            self.links.existence.push((name.written().into(), exists));
        }
        let is_carried =
            self.files.origins.get(&at.file).is_some_and(|it| it.store == Store::Carried);
        let mut earlier = self.links.manifest.iter().flat_map(|manifest| &manifest.existence);
        earlier
            .find(|(it, _)| is_carried && it == name.written())
            .map_or(exists, |&(_, existed)| existed)
    }

    /// Fills the current module, which is the interaction environment.
    pub(super) fn open_interaction(&mut self, span: Span) -> Fallible<()> {
        let Some(variables) = self.links.manifest.and_then(|it| it.script_variables.as_ref())
        else {
            return self.import_standard_libraries();
        };
        self.open_script()?;
        for &(ref name, link) in variables {
            let name = Symbol::new(name);
            let variable = self.new_variable(name, span);
            self.tie(variable, link);
            // Defining a name again assigns the script's variable, if that allows it.
            if link.is_assigned {
                self.modules[self.module]
                    .definitions
                    .insert(name.into(), Meaning::Variable(variable));
            } else {
                self.add_imports(&[(name, Meaning::Variable(variable))], None);
            }
        }
        self.links.has_grown = true;
        Ok(())
    }
}
