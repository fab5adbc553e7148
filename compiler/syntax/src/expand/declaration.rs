//! The declarations of `define-library`.

use rustc_hash::FxHashSet;

use super::form::Form;
use super::keyword::Keyword;
use super::library::Exports;
use super::scope::Meaning;
use super::{Expander, Fallible};
use crate::symbol::Symbol;

/// What the declarations of a library add up to.
#[derive(Default)]
struct Declarations {
    exports: Vec<Form>,
    body: Vec<Form>,
}

impl Expander<'_> {
    pub(super) fn define_library(&mut self, form: Form) -> Fallible<Exports> {
        let mut pending = self.operands(form, Keyword::Begin)?.split_off(1);
        pending.reverse();
        let mut declarations = Declarations::default();
        while let Some(declaration) = pending.pop() {
            self.spend(1, declaration)?;
            let outcome = self.declaration(declaration, &mut declarations);
            self.modules[self.module].is_incomplete |= outcome.is_err();
            pending.extend(self.recover(outcome).into_iter().flatten().rev());
        }
        self.module_body(declarations.body);

        let mut exported = FxHashSet::default();
        let exports = declarations.exports.into_iter().filter_map(|specification| {
            let export = self.export(specification, &mut exported);
            self.recover(export)
        });
        Ok(exports.collect())
    }

    /// Gives the further declarations that `form` stands for.
    fn declaration(&mut self, form: Form, into: &mut Declarations) -> Fallible<Vec<Form>> {
        match (self.forms.head_name(form), self.forms.operands(form)) {
            (Some("export"), Some(specifications)) => into.exports.extend(specifications),
            (Some("import"), Some(_)) => self.import(form)?,
            (Some("begin"), Some(forms)) => into.body.extend(forms),
            (Some("include"), _) => into.body.extend(self.include(form, Keyword::Include)?),
            (Some("include-ci"), _) => into.body.extend(self.include(form, Keyword::IncludeCi)?),
            (Some("include-library-declarations"), _) => {
                return self.include(form, Keyword::Include);
            }
            (Some("cond-expand"), _) => return self.cond_expand(form),
            _ => {
                return Err(self.error(form, "this is not a library declaration").with_note(
                    "definitions and expressions belong inside (begin ...) or an included file",
                ));
            }
        }
        Ok(Vec::new())
    }

    fn export(
        &mut self,
        form: Form,
        exported: &mut FxHashSet<Symbol>,
    ) -> Fallible<(Symbol, Meaning)> {
        let (inner, outer) =
            match (self.forms.head_name(form), self.forms.operands(form).as_deref()) {
                (Some("rename"), Some(&[inner, outer])) => (inner, outer),
                _ => (form, form),
            };
        let (Some(meaning), Some(name)) = (self.meaning(inner), self.forms.symbol(outer)) else {
            let error = self.error(form, "malformed export");
            return Err(error.with_note("expected a name or (rename inner outer)"));
        };
        self.usage.note_use(meaning);
        if !exported.insert(name) {
            return Err(self.error(outer, format!("`{name}` is exported twice")));
        }
        let Meaning::Unbound(missing) = meaning else { return Ok((name, meaning)) };
        self.report_undefined_export(inner, missing);
        // Its importers have made no mistake.
        Ok((name, Meaning::Variable(self.variable_for(inner)?)))
    }
}
