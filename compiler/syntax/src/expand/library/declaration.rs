//! The declarations of `define-library` and `library`.

use rustc_hash::FxHashMap;

use super::Exports;
use crate::expand::form::Form;
use crate::expand::keyword::Keyword;
use crate::expand::scope::Meaning;
use crate::expand::{Expander, Fallible};
use crate::symbol::Symbol;

/// What the declarations of a library add up to.
#[derive(Default)]
struct Declarations {
    exports: Vec<Form>,
    body: Vec<Form>,
}

#[derive(Default)]
struct IndexedExports {
    in_order: Vec<(Symbol, Meaning)>,
    by_name: FxHashMap<Symbol, Meaning>,
    has_undefined: bool,
}

impl Expander<'_> {
    pub(in crate::expand) fn define_library(&mut self, form: Form) -> Fallible<Exports> {
        let mut pending = self.operands(form, Keyword::Begin)?.split_off(1);
        let mut declarations = Declarations::default();
        if self.forms.head_name(form) == Some("library") {
            let is_declaration =
                |&&it: &&Form| matches!(self.forms.head_name(it), Some("export" | "import"));
            declarations.body =
                pending.split_off(pending.iter().take_while(is_declaration).count());
        }
        pending.reverse();
        while let Some(declaration) = pending.pop() {
            self.spend(1, declaration)?;
            let outcome = self.declaration(declaration, &mut declarations);
            self.modules[self.module].is_incomplete |= outcome.is_err();
            pending.extend(self.recover(outcome).into_iter().flatten().rev());
        }
        self.module_body(declarations.body);

        let mut exports = IndexedExports::default();
        for specification in declarations.exports {
            let outcome = self.export(specification, &mut exports);
            self.recover(outcome);
        }
        let module = &mut self.modules[self.module];
        module.empty_cond_expands.clear();
        // Exports whose definitions were lost to an error would give each importer errors too.
        if module.is_incomplete
            && exports.has_undefined
            && let Some(cause) = self.diagnostics.iter().rfind(|it| it.is_error())
        {
            return Err(cause.clone());
        }
        Ok(exports.in_order.into())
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

    fn export(&mut self, form: Form, exports: &mut IndexedExports) -> Fallible<()> {
        match (self.forms.head_name(form), self.forms.operands(form).as_deref()) {
            (Some("rename"), Some(&[inner, outer])) if self.forms.pair(inner).is_none() => {
                self.export_as(form, inner, outer, exports)
            }
            (Some("rename"), Some(pairs)) => {
                pairs.iter().try_for_each(|&pair| match self.forms.list(pair).as_deref() {
                    Some(&[inner, outer]) => self.export_as(pair, inner, outer, exports),
                    _ => self.export_as(form, form, form, exports),
                })
            }
            _ => self.export_as(form, form, form, exports),
        }
    }

    fn export_as(
        &mut self,
        form: Form,
        inner: Form,
        outer: Form,
        exports: &mut IndexedExports,
    ) -> Fallible<()> {
        let (Some(meaning), Some(name)) = (self.meaning(inner), self.forms.symbol(outer)) else {
            let error = self.error(form, "malformed export");
            return Err(error.with_note("expected a name or (rename inner outer)"));
        };
        self.usage.note_use(meaning);
        match exports.by_name.insert(name, meaning) {
            Some(earlier) if earlier == meaning => return Ok(()),
            Some(_) => {
                let message = format!("`{name}` is exported twice, with different meanings");
                return Err(self.error(outer, message));
            }
            None => {}
        }
        let meaning = match meaning {
            Meaning::Unbound(missing) => {
                self.report_undefined_export(inner, missing);
                exports.has_undefined = true;
                // The library's importers have made no mistake, so they get a variable.
                Meaning::Variable(self.variable_for(inner)?)
            }
            _ => meaning,
        };
        exports.in_order.push((name, meaning));
        Ok(())
    }
}
