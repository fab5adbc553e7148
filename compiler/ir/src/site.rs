//! Where code came from. Each check, call and primitive keeps its site through every pass.

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_syntax::source::Span;
use schemec_syntax::symbol::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OriginId(u32);
entity_impl!(OriginId, "o");

/// An origin, together with the calls through which it was inlined.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SiteId(u32);
entity_impl!(SiteId, "s");

/// One call, use of a primitive or `lambda` in the source. The report counts these.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub span: Span,
    pub built_in: bool,
    /// The named procedure around the code, as "loop in parse" when that is a local one.
    pub procedure: Option<Symbol>,
    /// The built-in procedure or record accessor that a failure here is blamed on.
    pub operator: Option<Symbol>,
    /// Whether the code is a call that leaves no frame in the unoptimized program.
    pub tail: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Sites {
    pub origins: PrimaryMap<OriginId, Origin>,
    sites: PrimaryMap<SiteId, Site>,
}

#[derive(Clone, Copy, Debug)]
struct Site {
    origin: OriginId,
    /// The nearest call that the code was inlined at and that would have left a frame.
    caller: Option<SiteId>,
}

impl Sites {
    pub fn add(&mut self, origin: Origin) -> SiteId {
        let origin = self.origins.push(origin);
        self.sites.push(Site { origin, caller: None })
    }

    pub fn origin_id(&self, site: SiteId) -> OriginId {
        self.sites[site].origin
    }

    pub fn origin(&self, site: SiteId) -> &Origin {
        &self.origins[self.origin_id(site)]
    }

    /// The next line of a backtrace that shows `site`, within the same frame.
    pub fn caller(&self, site: SiteId) -> Option<SiteId> {
        self.sites[site].caller
    }

    /// The innermost line that a backtrace shows for a frame waiting for the call at `site`. A
    /// tail call shows none of its own, even where inlining has given it a frame.
    pub fn waiting_at(&self, site: SiteId) -> Option<SiteId> {
        if self.origin(site).tail { self.caller(site) } else { Some(site) }
    }

    /// `site` as it is once its function is inlined at `call`.
    pub fn inlined(&mut self, site: SiteId, call: SiteId) -> SiteId {
        let Some(outermost) = self.waiting_at(call) else { return site };
        let chain: Vec<_> = std::iter::successors(Some(site), |&site| self.caller(site)).collect();
        chain.into_iter().rev().fold(outermost, |caller, site| {
            self.sites.push(Site { origin: self.origin_id(site), caller: Some(caller) })
        })
    }
}
