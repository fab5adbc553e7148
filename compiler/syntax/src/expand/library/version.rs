//! R6RS's versions. A name means one library, so an import can only check the version of that.

use super::{LibraryKey, LibraryName};
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::{Expander, Fallible};
use crate::number::{IBig, Number, Real};

pub(super) type Version = Vec<IBig>;

impl Expander<'_> {
    pub(super) fn note_version(&mut self, name: &LibraryName, definition: Form) -> Fallible<()> {
        let written = self.forms.operands(definition).and_then(|parts| self.version_in(parts[0]));
        let parts = written.and_then(|version| self.forms.list(version)).unwrap_or_default();
        let version =
            parts.into_iter().map(|part| self.subversion(part)).collect::<Fallible<_>>()?;
        self.libraries.versions.insert(name.clone(), version);
        Ok(())
    }

    pub(super) fn check_version(&mut self, key: &LibraryKey, reference: Form) -> Fallible<()> {
        let Some(wanted) = self.version_in(reference) else { return Ok(()) };
        let version = match key {
            (name, false) => self.libraries.versions[name].clone(),
            (name, true) => Vec::from_iter(name.stem().starts_with("rnrs").then(|| 6.into())),
        };
        if self.satisfies(wanted, &|this, parts| this.has_parts(&version, parts))? {
            return Ok(());
        }
        let parts: Vec<_> = version.iter().map(IBig::to_string).collect();
        let message =
            format!("{} has the version ({}), which does not match", key.0, parts.join(" "));
        Err(self.error(wanted, message))
    }

    fn version_in(&self, name: Form) -> Option<Form> {
        self.forms.list(name)?.pop().filter(|&last| self.forms.list(last).is_some())
    }

    /// Evaluates the `and`, `or` and `not` of `requirement`, and leaves the rest to `holds`.
    fn satisfies(
        &mut self,
        requirement: Form,
        holds: &dyn Fn(&mut Self, Form) -> Fallible<bool>,
    ) -> Fallible<bool> {
        let (Some(connective @ ("and" | "or" | "not")), Some(parts)) =
            (self.forms.head_name(requirement), self.forms.operands(requirement))
        else {
            return holds(self, requirement);
        };
        let mut count = 0;
        for &part in &parts {
            count += usize::from(self.nested(part, |this| this.satisfies(part, holds))?);
        }
        Ok(match connective {
            "and" => count == parts.len(),
            "or" => count > 0,
            _ => count == 0,
        })
    }

    fn has_parts(&mut self, version: &[IBig], wanted: Form) -> Fallible<bool> {
        let parts =
            self.forms.list(wanted).ok_or_else(|| self.error(wanted, "malformed version"))?;
        let mut has_all = parts.len() <= version.len();
        for (part, actual) in parts.into_iter().zip(version) {
            has_all &= self.satisfies(part, &|this, part| {
                Ok(match (this.forms.head_name(part), this.forms.operands(part).as_deref()) {
                    (Some(">="), Some(&[least])) => *actual >= this.subversion(least)?,
                    (Some("<="), Some(&[most])) => *actual <= this.subversion(most)?,
                    _ => *actual == this.subversion(part)?,
                })
            })?;
        }
        Ok(has_all)
    }

    fn subversion(&self, form: Form) -> Fallible<IBig> {
        match &self.forms[form] {
            Datum::Number(Number::Real(Real::Integer(n))) if *n >= IBig::ZERO => Ok(n.clone()),
            _ => Err(self.error(form, "a part of a version must be a whole number")),
        }
    }
}
