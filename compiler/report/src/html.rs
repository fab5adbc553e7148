//! The report as one page that needs no other file. Its parts are in `page/`.

use std::collections::BTreeSet;

use schemec_syntax::source::Span;
use serde::Serialize;

use crate::json::{SiteJson, TotalsJson, compact};
use crate::model::{Grade, Outcome, Report, Site};

/// The modules of the page's script, each after those that it imports.
const MODULES: [&str; 7] = [
    include_str!("../page/src/elements.js"),
    include_str!("../page/src/data.js"),
    include_str!("../page/src/labels.js"),
    include_str!("../page/src/source.js"),
    include_str!("../page/src/details.js"),
    include_str!("../page/src/tables.js"),
    include_str!("../page/src/main.js"),
];

/// What the script draws. `page/src/data.js` declares the same types, and documents the fields.
#[derive(Serialize)]
struct PageData<'a> {
    title: &'a str,
    analysis: String,
    ran: bool,
    caveats: Vec<String>,
    built_in_work: Option<String>,
    totals: TotalsJson,
    files: Vec<PageFile<'a>>,
    sites: Vec<PageSite<'a>>,
}

#[derive(Serialize)]
struct PageFile<'a> {
    name: &'a str,
    text: &'a str,
    built_in: bool,
}

#[derive(Serialize)]
struct PageSite<'a> {
    #[serde(flatten)]
    site: SiteJson<'a>,
    label: String,
    tally: Option<String>,
    grade: Grade,
    cost: u64,
}

impl Report<'_> {
    /// The page, with `program` as its title.
    pub fn html(&self, program: &str) -> String {
        let mut sites: Vec<_> = self.sites.iter().collect();
        sites.sort_by_key(|site| self.sources.is_built_in(site.span));
        let sites = sites.into_iter().map(|site| PageSite {
            site: self.site_json(site),
            label: site.label(),
            tally: self.tally(site),
            grade: site.grade(),
            cost: site.cost,
        });
        let data = PageData {
            title: program,
            analysis: self.settings(),
            ran: self.ran,
            caveats: self.caveats(),
            built_in_work: self.built_in_work(),
            totals: self.totals_json(),
            files: self.page_files(),
            sites: sites.collect(),
        };

        // The data goes in last, with nothing in it that could end its element.
        include_str!("../page/report.html")
            .replace("/*STYLE*/", include_str!("../page/report.css"))
            .replace("/*SCRIPT*/", &script())
            .replace("/*DATA*/", &compact(&data).replace('<', "\\u003c"))
    }

    /// The user's files, and then the built-in ones that the page links to.
    fn page_files(&self) -> Vec<PageFile<'_>> {
        let linked: BTreeSet<_> =
            self.sites.iter().flat_map(linked_spans).map(|span| span.file).collect();
        // A file that is included twice is among the sources twice.
        let mut names = BTreeSet::new();
        let mut files: Vec<_> = (self.sources.files())
            .filter(|(id, file)| {
                (!file.built_in || linked.contains(id)) && names.insert(&file.name)
            })
            .map(|(_, file)| PageFile {
                name: &file.name,
                text: &file.text,
                built_in: file.built_in,
            })
            .collect();
        files.sort_by_key(|file| file.built_in);
        files
    }
}

/// The site itself, and every place that its explanation links to.
fn linked_spans(site: &Site) -> impl Iterator<Item = Span> {
    let callees = match &site.outcome {
        Outcome::Call { callees, .. } => &callees[..],
        _ => &[],
    };
    let causes = site.explanation.causes.iter().map(|step| step.span);
    causes.chain(callees.iter().map(|callee| callee.span)).chain([site.span])
}

/// Joins the modules into one, in which they need no imports. So each import must fit on one line,
/// and no two modules may define the same name.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
