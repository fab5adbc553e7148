//! What differs between two reports on one program.

use std::collections::BTreeMap;

use crate::model::{Report, Site};

/// A site that came out differently. Optimization can bring about one that the other report lacks.
#[derive(Clone, Copy, Default)]
pub struct Change<'a> {
    pub ours: Option<&'a Site>,
    pub theirs: Option<&'a Site>,
}

impl Report<'_> {
    /// The sites that came out differently in `other`, the greatest change of cost first.
    pub(crate) fn changes<'a>(&'a self, other: &'a Self) -> Vec<Change<'a>> {
        let mut pairs = BTreeMap::<_, Change>::new();
        for site in &self.sites {
            pairs.entry((site.span, site.subject())).or_default().ours = Some(site);
        }
        for site in &other.sites {
            pairs.entry((site.span, site.subject())).or_default().theirs = Some(site);
        }
        let outcome = |site: Option<&Site>| site.map(|it| (it.label(), it.remaining.clone()));
        let cost = |site: Option<&Site>| site.map_or(0, |site| site.cost);
        let mut changes: Vec<_> = pairs.into_values().collect();
        changes.retain(|change| outcome(change.ours) != outcome(change.theirs));
        changes.sort_by_key(|it| std::cmp::Reverse(cost(it.ours).abs_diff(cost(it.theirs))));
        changes
    }
}
