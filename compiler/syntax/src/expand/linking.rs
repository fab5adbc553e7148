//! What a program that uses `eval` carries with it: the text of the built-in libraries, and the
//! values of those of their variables that evaluated code can refer to.
//!
//! At run time the expander reads the same text and lists the same variables in the same order,
//! so an index is all that ties a variable to its value. None of the program's own variables is
//! listed, so `eval` hides none of them from the analysis.

use cranelift_entity::EntitySet;

use super::library::{LibraryName, STANDARD};
use super::quasiquote;
use super::scope::Meaning;
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind, VariableId};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::symbol::Symbol;

const EVAL_LIBRARY: &str = "schemec/eval";

/// A reference or assignment to an unbound name.
pub struct UnboundUse {
    pub expr: ExprId,
    pub name: Symbol,
    pub new_value: Option<ExprId>,
}

impl Expander<'_> {
    /// `(%linked-libraries)`: a pair of a vector `#(path text ...)` and the vector of the values.
    /// It has the standard libraries, and each SRFI whose name appears in the user's files.
    pub(super) fn linked_libraries(&mut self, span: Span) -> Fallible<ExprId> {
        let is_srfi = |&form: &_| {
            matches!(self.forms.head_name(form), Some("srfi" | "scheme" | "rnrs"))
                && !self.sources.is_built_in(self.forms.span(form))
        };
        let named = self.forms.data.keys().filter(is_srfi);
        let named: Vec<_> = named.filter_map(|form| self.library_name(form).ok()).collect();
        let mut libraries = self.public_libraries();
        libraries.retain(|library| STANDARD.contains(&library.stem()) || named.contains(library));
        libraries.iter().try_for_each(|library| self.built_in_library(library).map(drop))?;
        self.built_in_library(&LibraryName::from_stem(quasiquote::LIBRARY))?;

        let read: Vec<_> = self.sources.files().filter(|(_, file)| file.built_in).collect();
        let was_read = |path: &str| read.iter().any(|(_, file)| file.name == path);
        let files: Vec<_> = self.loader.built_ins().iter().filter(|(it, _)| was_read(it)).collect();
        // One SRFI may import another, which is then linked as well.
        let mut libraries = self.public_libraries();
        libraries.retain(|library| was_read(&format!("{}.sld", library.stem())));

        let texts = files.into_iter().flat_map(|&(path, text)| [path, text]);
        let texts =
            texts.map(|text| self.forms.add(Datum::Bytevector(text.into()), span)).collect();
        let texts = self.constant(Datum::Vector(texts), span);
        let variables = self.linked_variables(&libraries)?.into_iter();
        let values = variables.map(|variable| self.reference(variable, span)).collect();
        let values = self.primitive("%vector", values, span);
        Ok(self.primitive("%cons", vec![texts, values], span))
    }

    /// The variables that `libraries` export, and those that their macros expand to.
    pub(super) fn linked_variables(
        &mut self,
        libraries: &[LibraryName],
    ) -> Fallible<Vec<VariableId>> {
        let mut pending = Vec::new();
        for library in libraries.iter().chain([&LibraryName::from_stem(quasiquote::LIBRARY)]) {
            pending.extend(self.built_in_library(library)?.iter().map(|&(_, meaning)| meaning));
        }
        let (mut seen_variables, mut seen_macros) = (EntitySet::new(), EntitySet::new());
        let mut variables = Vec::new();
        while let Some(meaning) = pending.pop() {
            match meaning {
                Meaning::Variable(id) if seen_variables.insert(id) => variables.push(id),
                Meaning::Macro(id) if seen_macros.insert(id) => pending.extend(self.mentions(id)),
                _ => {}
            }
        }
        Ok(variables)
    }

    /// A program without `import` that loads files, or evaluates in the interaction environment,
    /// looks there for the names that it does not define.
    pub(super) fn link_unbound_names(&mut self) -> Fallible<()> {
        let mut can_define = false;
        for name in ["load", "interaction-environment"] {
            let variable = self.built_in_variable(EVAL_LIBRARY, name)?;
            can_define |= self.top_level.is_demanded(variable);
        }
        if !can_define {
            return Ok(());
        }
        for UnboundUse { expr, name, new_value } in std::mem::take(&mut self.unbound_uses) {
            let span = self.exprs[expr].span;
            let helper = if new_value.is_some() { "interaction-set!" } else { "interaction-ref" };
            let helper = self.built_in_variable(EVAL_LIBRARY, helper)?;
            let mut arguments = vec![self.constant(Datum::Symbol(name), span)];
            arguments.extend(new_value);
            self.exprs[expr].kind = ExprKind::Call(self.reference(helper, span), arguments);
        }
        self.diagnostics.retain(Diagnostic::is_error);
        Ok(())
    }
}
