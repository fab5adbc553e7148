//! The value of `(%linked-libraries)`.

use std::ffi::OsString;
use std::path::Path;

use cranelift_entity::EntitySet;

use super::choice::Choice;
use super::{Link, LinkedLibrary, Manifest};
use crate::core::{Clause, ExprId, ExprKind, Linkage, VariableId};
use crate::datum::Datum;
use crate::expand::library::LibraryName;
use crate::expand::scope::{Meaning, ModuleId};
use crate::expand::{Expander, Fallible, expression, macros, quasiquote};
use crate::source::{FileId, Span};
use crate::symbol::Symbol;
use crate::wire;

/// The private libraries that the expansions of keywords call. Each is linked if it is loaded.
const SUPPORT: [&str; 3] =
    [quasiquote::LIBRARY, macros::SUPPORT_LIBRARY, expression::MACROEXPAND_LIBRARY];

impl Expander<'_> {
    /// The vector `#(manifest values definitions)`, where the last is a list of a script's macros.
    pub(in crate::expand) fn linked_libraries(&mut self, span: Span) -> Fallible<ExprId> {
        let choice = self.choose_links(span);
        let reachable = self.reachable_built_ins(&choice)?;
        let mut manifest = Manifest { features: self.features(), ..Manifest::default() };
        let mut values = Vec::new();

        let loaded = self.libraries.loaded.iter();
        let mut loaded =
            Vec::from_iter(loaded.filter_map(|(key, it)| Some((key.clone(), it.clone().ok()?))));
        loaded.sort_unstable_by(|(a, _), (b, _)| (a.0.written(), a.1).cmp(&(b.0.written(), b.1)));
        for ((name, is_built_in), library) in loaded {
            if choice.carried.contains(&library.module) {
                let path = self.carry(library.span.file, &mut manifest);
                manifest.carried_libraries.push((name.written().into(), path));
            }
            if choice.linked.contains(&library.module) {
                self.allow_macros_to_assign(library.module);
            } else if !is_built_in {
                continue;
            }
            let defined = self.links.definitions[&library.module].clone().into_iter();
            let variables = defined.map(|variable| {
                (!is_built_in || reachable.contains(variable))
                    .then(|| self.add_link(variable, !is_built_in, &mut values, span))
            });
            let variables = variables.collect();
            manifest.libraries.push(LinkedLibrary {
                name: name.written().into(),
                is_built_in,
                variables,
            });
        }
        manifest.script_variables = choice.script_variables.as_ref().map(|variables| {
            let link = |&(name, it): &(Symbol, _)| {
                (name.to_string(), self.add_link(it, true, &mut values, span))
            };
            variables.iter().map(link).collect()
        });
        let manifest = self.finish_manifest(manifest, &choice);
        self.links.libraries = choice.linked;

        let null = self.forms.add(Datum::Null, span);
        let macros = self.forms.add_list(&choice.script_macros, null, span);
        let parts = vec![
            self.constant(Datum::Bytevector(manifest), span),
            self.primitive("%vector", values, span),
            self.emit(ExprKind::Constant(macros), span),
        ];
        Ok(self.primitive("%vector", parts, span))
    }

    fn finish_manifest<'m>(&'m self, mut manifest: Manifest<'m>, choice: &Choice) -> Vec<u8> {
        let chosen = |it: &LibraryName| choice.built_ins.contains(it);
        let left_out = self
            .public_libraries()
            .into_iter()
            .filter(|it| !chosen(it) && !self.is_loaded(it.stem()));
        manifest.left_out = left_out.map(|library| library.stem().into()).collect();
        let was_read =
            |path: &str| self.sources.files().any(|(_, file)| file.built_in && file.name == path);
        let files = self.loader.built_ins().iter().copied();
        manifest.built_ins =
            files.filter(|(path, _)| self.links.has_everything || was_read(path)).collect();
        manifest.existence.clone_from(&self.links.existence);
        if choice.keeps_search_path {
            let absolute = |folder| Path::new(&self.options.working_folder).join(folder).into();
            manifest.search_path = self.options.search_path.iter().map(absolute).collect();
        }
        wire::encode(&manifest)
    }

    /// The variables that the linked built-in libraries export, and those that their macros expand to.
    fn reachable_built_ins(&mut self, choice: &Choice) -> Fallible<EntitySet<VariableId>> {
        choice.built_ins.iter().try_for_each(|library| self.built_in_library(library).map(drop))?;
        self.built_in_library(&LibraryName::from_stem(quasiquote::LIBRARY))?;
        if self.is_loaded("schemec/macros") {
            self.built_in_library(&LibraryName::from_stem(expression::MACROEXPAND_LIBRARY))?;
        }
        // A public library that another imports is carried, so evaluated code can import it too.
        let mut libraries = self.public_libraries();
        libraries.extend(SUPPORT.map(LibraryName::from_stem));
        libraries.retain(|library| self.is_loaded(library.stem()));
        let mut pending = Vec::new();
        for library in &libraries {
            pending.extend(self.built_in_library(library)?.iter().map(|&(_, meaning)| meaning));
        }
        let (mut variables, mut macros) = (EntitySet::new(), EntitySet::new());
        while let Some(meaning) = pending.pop() {
            match meaning {
                Meaning::Variable(id) => _ = variables.insert(id),
                Meaning::Macro(id) if macros.insert(id) => pending.extend(self.mentions(id)),
                _ => {}
            }
        }
        Ok(variables)
    }

    /// Adds the text of `file` and of those that it includes, and gives its path.
    fn carry(&self, file: FileId, manifest: &mut Manifest) -> OsString {
        let origins = &self.files.origins;
        for (id, source) in self.sources.files() {
            let mut includers = std::iter::successors(Some(id), |id| origins.get(id)?.included_by);
            if includers.any(|it| it == file)
                && manifest.carried_files.iter().all(|(it, _)| *it != origins[&id].path)
            {
                manifest
                    .carried_files
                    .push((origins[&id].path.clone().into(), source.text.clone()));
            }
        }
        origins[&file].path.clone().into()
    }

    /// A macro of a library may set one of its variables from evaluated code alone.
    fn allow_macros_to_assign(&mut self, library: ModuleId) {
        let module = &self.modules[library];
        let macros = module
            .definitions
            .values()
            .filter_map(|&it| if let Meaning::Macro(id) = it { Some(id) } else { None });
        let forms = macros.flat_map(|id| self.forms.reachable(self.macros[id].source));
        let names: Vec<_> = forms.filter_map(|form| self.forms.name_changed_by(form)).collect();
        for &variable in &self.links.definitions[&library] {
            let variable = &mut self.variables[variable];
            variable.assigned |= names.contains(&variable.name);
        }
    }

    fn add_link(
        &mut self,
        variable: VariableId,
        is_accessor: bool,
        values: &mut Vec<ExprId>,
        span: Span,
    ) -> Link {
        let is_assigned = self.variables[variable].assigned;
        let mut value = self.reference(variable, span);
        if is_accessor {
            let mut clauses = vec![Clause { parameters: Vec::new(), rest: None, body: value }];
            if is_assigned {
                let parameter = self.new_variable(Symbol::new("value"), span);
                let new_value = self.reference(parameter, span);
                let body = self.assignment(variable, new_value, span);
                clauses.push(Clause { parameters: vec![parameter], rest: None, body });
            }
            let place = self.forms.add(Datum::Null, span);
            value = self.emit_lambda(place, clauses, Linkage::Ordinary);
        }
        values.push(value);
        Link { index: values.len() - 1, is_accessor, is_assigned }
    }
}
