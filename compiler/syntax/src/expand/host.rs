//! The running program's data, which `eval` expands where they lie.
//!
//! The expander asks for one datum at a time, so it never visits what it only passes along, such
//! as the operand of `quote`. A constant comes back as the very object that went in.

use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::form::{Form, Forms};
use crate::core::VariableId;
use crate::datum::{Datum, DatumId};
use crate::symbol::Symbol;

/// The host numbers its data from here, far above the expander's own forms.
const FIRST_NUMBER: usize = 1 << 31;

/// The objects of the running program, for the length of one expansion. Each has one number.
pub trait Host {
    /// An object with no written form, such as a procedure, is [`Datum::Unspecified`].
    fn datum(&self, id: DatumId) -> &Datum;

    /// The same as [`Self::datum`], except that a vector, string, bytevector or number, which may
    /// take long to convert, is [`Datum::Unspecified`] too.
    fn outline(&self, id: DatumId) -> &Datum;

    /// The value of a top-level variable of evaluated code.
    fn value_of(&self, variable: VariableId) -> DatumId;

    /// How much has been converted so far, counted in data.
    fn converted(&self) -> usize;
}

/// The number of the host's datum at `index`.
pub fn datum_at(index: usize) -> DatumId {
    DatumId::new(FIRST_NUMBER + index)
}

/// The inverse of [`datum_at`], or `None` for a form of the expander's own.
pub fn index_of(id: DatumId) -> Option<usize> {
    id.index().checked_sub(FIRST_NUMBER)
}

/// The host's objects inside macros and libraries. These outlast an expansion, and objects move,
/// so each is held by a nameless top-level variable.
#[derive(Default)]
pub(super) struct HeldObjects {
    /// The variable that holds the original of each copy.
    pub holders: FxHashMap<Form, VariableId>,
    /// The originals that the current expansion has yet to store in their variables.
    pub unstored: FxHashMap<VariableId, Form>,
    /// The forms that the current expansion has found to lead to none of the host's data.
    pub lasting: FxHashSet<Form>,
}

impl Expander<'_> {
    /// The host's object that `form` is or stands for.
    pub(super) fn host_object(&self, form: Form) -> Option<Form> {
        if Forms::is_hosted(form) {
            return Some(form);
        }
        let holder = *self.held.holders.get(&form)?;
        let (host, _) = self.forms.host.as_ref()?;
        Some(self.held.unstored.get(&holder).copied().unwrap_or_else(|| host.value_of(holder)))
    }

    /// `root`, with copies in place of the host's data, so that it can outlast this expansion.
    pub(super) fn lasting(&mut self, root: Form) -> Form {
        if self.forms.host.is_none() || self.is_linked(self.module) {
            return root;
        }
        let (mut forms, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
        while let Some(form) = pending.pop() {
            let seen = if Forms::is_hosted(form) { &mut seen } else { &mut self.held.lasting };
            if seen.insert(form) {
                forms.push(form);
                pending.extend(self.forms[form].parts());
            }
        }
        let hosted = forms.iter().filter(|&&form| Forms::is_hosted(form));
        let copies: FxHashMap<_, _> = hosted.map(|&form| (form, self.copy(form))).collect();
        let own = |form| copies.get(&form).copied().unwrap_or(form);
        for form in forms {
            self.forms.data[own(form)].parts_mut().for_each(|part| *part = own(*part));
        }
        self.held.lasting.extend(copies.values());
        own(root)
    }

    /// A form for an object of the host's that a transformer gave, if the code will not be compiled.
    pub fn output_object(&mut self, object: DatumId) -> Option<DatumId> {
        self.forms.host.is_some().then(|| self.copy(object))
    }

    fn copy(&mut self, original: Form) -> Form {
        let (datum, span) = (self.forms[original].clone(), self.forms.span(original));
        let has_identity = matches!(
            datum,
            Datum::Unspecified | Datum::String(_) | Datum::Bytevector(_) | Datum::NumericVector(..)
        );
        let copy = self.forms.add(datum, span);
        if has_identity {
            let holder = self.new_variable(Symbol::new("object"), span);
            self.held.holders.insert(copy, holder);
            self.held.unstored.insert(holder, original);
        }
        copy
    }
}
