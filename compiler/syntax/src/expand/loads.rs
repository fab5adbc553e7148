//! Compiling in the files that a program would `load`.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::body::{Init, ScannedForm, Target};
use super::files::{FileOrigin, Store};
use super::form::{Form, Forms};
use super::scope::{Meaning, ModuleId, ModuleKind};
use super::{Expander, Fallible};
use crate::core::mentioned_variables;
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// The procedures that make, change or remove the file that their first argument names.
const WRITERS: [&str; 7] = [
    "open-output-file",
    "open-binary-output-file",
    "call-with-output-file",
    "with-output-to-file",
    "open-file-output-port",
    "open-file-input/output-port",
    "delete-file",
];

/// How the names of Scheme files end.
const EXTENSIONS: [&str; 6] = [".scm", ".ss", ".sch", ".sls", ".sps", ".inc"];

/// The most files deep that a chain of loads is searched.
const DEEPEST_SEARCH: usize = 4;

/// What becomes of a top-level `(load "literal")`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Loads {
    #[default]
    AtRunTime,
    /// A script's files are compiled in. With `import`, a loaded file sees other names than the
    /// program does, so compiling it in could change what it means.
    CompiledIntoScripts,
    CompiledIn,
}

impl Expander<'_> {
    /// The forms of the file that `form` loads, if they are to take its place. `earlier` are the
    /// steps that run before it.
    pub(super) fn loaded_forms(
        &mut self,
        form: Form,
        head: Option<Meaning>,
        earlier: &[ScannedForm],
    ) -> Fallible<Option<Vec<Form>>> {
        if self.module != ModuleId::PROGRAM
            || !self.is_top_level()
            || !head.is_some_and(|head| self.is_built_in_named(head, "load"))
        {
            return Ok(None);
        }
        let Some(&[name]) = self.forms.operands(form).as_deref() else { return Ok(None) };
        let (Datum::String(path), span) = (self.forms[name].clone(), self.forms.span(name)) else {
            return Ok(None);
        };
        let Some((origin, bytes)) = self.file_to_load(Path::new(&path), span) else {
            return Ok(None);
        };
        let is_script = self.modules[self.module].kind == ModuleKind::Open;
        let is_unasked = self.options.loads != Loads::CompiledIn;
        if !(self.may_write(&path, earlier)
            || is_unasked && self.loads_at_run_time(&bytes, span, 0))
        {
            match self.options.loads {
                Loads::CompiledIntoScripts | Loads::AtRunTime if !is_script => {}
                Loads::AtRunTime => {
                    let warning = Diagnostic::warning(
                        self.forms.span(form),
                        "this file will be read and interpreted at run time",
                    );
                    self.report(warning.with_note(
                        "--include-loads compiles it in, with its macros and definitions",
                    ));
                }
                _ => {
                    self.links.has_loads_compiled_in = true;
                    let forms = self.read_forms(origin, &bytes, false)?;
                    return self.spend(forms.len(), form).map(|()| Some(forms));
                }
            }
        }
        Ok(None)
    }

    /// Whether a file, or one that it loads, runs a `load` that cannot be compiled in. It may need the
    /// macros that this gives it, so it too is better left to run time.
    fn loads_at_run_time(&self, bytes: &[u8], at: Span, depth: usize) -> bool {
        let mut scratch = Forms::default();
        let forms = scratch.read(bytes, at.file, false).forms;
        let is_load = |form| scratch.symbol(form).is_some_and(|it| it.as_str() == "load");
        forms.into_iter().any(|form| match scratch.list(form).as_deref() {
            Some(&[head, name])
                if is_load(head)
                    && let Datum::String(path) = &scratch[name] =>
            {
                let file =
                    self.file_to_load(Path::new(path), at).filter(|_| depth < DEEPEST_SEARCH);
                file.is_some_and(|(_, bytes)| self.loads_at_run_time(&bytes, at, depth + 1))
            }
            _ => {
                let defines = scratch.head_name(form).is_some_and(|it| it.starts_with("define"));
                !defines && scratch.reachable(form).into_iter().any(is_load)
            }
        })
    }

    /// Notes the names in each Scheme file that a script names, or that those files do, if it has a
    /// `load`. Its operand may be computed, as in `(for-each load '("a.scm" "b.scm"))`.
    pub(super) fn survey_loadable_files(&mut self, script: FileId) {
        let named_in = |forms: &Forms, file| {
            let own = || forms.data.iter().filter(move |&(form, _)| forms.span(form).file == file);
            let loads =
                own().any(|(_, it)| matches!(it, Datum::Symbol(name) if name.as_str() == "load"));
            let texts = own()
                .filter_map(|(_, it)| if let Datum::String(text) = it { Some(text) } else { None });
            Vec::from_iter(
                texts.filter(|it| loads && EXTENSIONS.iter().any(|end| it.ends_with(end))).cloned(),
            )
        };
        let (mut pending, mut seen) = (named_in(&self.forms, script), FxHashSet::default());
        while let Some(path) = pending.pop() {
            let file = self.file_to_load(Path::new(&path), Span { file: script, start: 0, end: 0 });
            let Some((_, bytes)) = file.filter(|_| seen.insert(path)) else { continue };
            let mut scratch = Forms::default();
            let forms = scratch.read(&bytes, script, false).forms;
            self.script
                .loadable_macros
                .extend(forms.iter().filter_map(|&it| scratch.macro_defined_by(it)));
            self.script
                .withheld
                .extend(forms.into_iter().filter_map(|it| scratch.name_changed_by(it)));
            self.script
                .mentioned_by_loads
                .extend(scratch.data.keys().filter_map(|it| scratch.symbol(it)));
            pending.extend(named_in(&scratch, script));
        }
    }

    /// The file as `load` would find it, or else beside the file that names it. A file that is
    /// missing, or that loads itself, is left to run time.
    fn file_to_load(&self, path: &Path, span: Span) -> Option<(FileOrigin, Vec<u8>)> {
        let beside = self.included_origin(path, span).ok()?;
        let as_named = FileOrigin { path: path.into(), store: Store::Disk, ..beside };
        [as_named, beside]
            .into_iter()
            .find_map(|origin| Some((origin.clone(), self.contents(&origin).ok()?)))
    }

    /// Whether `steps` may write the file at `path`, going by the names that they mention.
    fn may_write(&self, path: &str, steps: &[ScannedForm]) -> bool {
        let libraries = self.modules.values().filter_map(|module| module.body.as_ref());
        let code = libraries.flat_map(|body| &body.steps).map(|step| step.value);
        let mentioned = mentioned_variables(&self.exprs, code);
        if mentioned.into_iter().any(|it| WRITERS.contains(&self.variables[it].name.as_str())) {
            return true;
        }
        let (mut running, mut dormant) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        self.script
            .macros
            .iter()
            .for_each(|&(name, form)| dormant.entry(name).or_default().push(form));
        for step in steps {
            let is_procedure = match step.value {
                Init::Form(value) => self.forms.head_name(value) == Some("lambda"),
                _ => true,
            };
            match step.target {
                Target::Define(it) | Target::Redefine(it) if is_procedure => {
                    dormant.entry(self.variables[it].name).or_default().push(step.form);
                }
                _ => running.push(step.form),
            }
        }
        let file_name = Path::new(path).file_name();
        let mut harmless = FxHashSet::default();
        while let Some(step) = running.pop() {
            for form in self.forms.reachable(step) {
                if let Some((head, operands)) = self.forms.pair(form)
                    && let Some((first, _)) = self.forms.pair(operands)
                    && matches!(&self.forms[first], Datum::String(it) if Path::new(it).file_name() != file_name)
                {
                    harmless.insert(head);
                }
                let Some(name) = self.forms.symbol(form) else { continue };
                // A file that is loaded at run time may do anything.
                if WRITERS.contains(&name.as_str()) && !harmless.contains(&form)
                    || name.as_str() == "load"
                {
                    return true;
                }
                running.extend(dormant.remove(&name).unwrap_or_default());
            }
        }
        false
    }
}
