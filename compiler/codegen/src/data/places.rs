//! The lines that backtraces and messages show.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_abi::image::{NONE, Place};
use schemec_ir::{OriginId, Program, SiteId, Sites};
use schemec_syntax::source::Sources;
use schemec_syntax::symbol::Symbol;

/// The strings of the image, each with an index. In the image they follow the symbols' names.
#[derive(Default)]
pub struct Texts(pub IndexSet<String, FxBuildHasher>);

impl Texts {
    pub fn add(&mut self, text: &str) -> u32 {
        self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into()).0) as u32
    }

    pub fn add_name(&mut self, name: Option<Symbol>) -> u32 {
        name.map_or(NONE, |name| self.add(name.as_str()))
    }
}

pub struct Places<'a> {
    sites: &'a Sites,
    sources: &'a Sources,
    pub texts: Texts,
    pub table: Vec<Place>,
    /// The place of each origin under each place that it was inlined at.
    indices: FxHashMap<(OriginId, u32), u32>,
}

impl<'a> Places<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources) -> Self {
        let (texts, table, indices) = Default::default();
        Self { sites: &program.sites, sources, texts, table, indices }
    }

    /// A tail call leaves no frame, so its count word has to say where it is.
    pub fn add_if_tail_call(&mut self, site: SiteId) {
        if self.sites.origin(site).tail {
            self.add_origin(self.sites.origin_id(site), NONE);
        }
    }

    pub fn of_count_word(&self, site: SiteId) -> u32 {
        let is_tail = self.sites.origin(site).tail;
        if is_tail { self.indices[&(self.sites.origin_id(site), NONE)] } else { NONE }
    }

    /// The place of `site`, which leads to those of the calls that it was inlined at.
    pub fn add_site(&mut self, site: Option<SiteId>) -> u32 {
        let chain: Vec<_> = std::iter::successors(site, |&site| self.sites.caller(site)).collect();
        chain
            .iter()
            .rfold(NONE, |caller, &site| self.add_origin(self.sites.origin_id(site), caller))
    }

    pub fn add_origin(&mut self, id: OriginId, caller: u32) -> u32 {
        *self.indices.entry((id, caller)).or_insert_with(|| {
            let origin = &self.sites.origins[id];
            let position = self.sources.position(origin.span);
            self.table.push(Place {
                file: self.texts.add(position.file),
                line: position.line,
                column: position.column,
                procedure: self.texts.add_name(origin.procedure),
                operator: self.texts.add_name(origin.operator),
                built_in: origin.built_in.into(),
                caller,
            });
            self.table.len() as u32 - 1
        })
    }
}
