//! The report as one page that needs no other file. Its parts are in `page/`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::model::{Grade, Outcome, Report};

impl Report<'_> {
    /// It opens at the file named `program`.
    pub fn html(&self, program: &str) -> String {
        let mut linked = BTreeSet::new();
        let sites = self.sites.iter().map(|site| {
            linked.insert(site.span.file);
            linked.extend(site.explanation.causes.iter().map(|step| step.span.file));
            if let Outcome::Call { callees, .. } = &site.outcome {
                linked.extend(callees.iter().map(|callee| callee.span.file));
            }
            let mut fields = self.site_json(site);
            fields["label"] = site.label().into();
            fields["cost"] = site.cost.into();
            fields["grade"] = json!(match site.grade() {
                Grade::Gone => "gone",
                Grade::Light => "light",
                Grade::Costly => "costly",
            });
            fields
        });
        let sites: Value = sites.collect();
        let files = self.sources.files().filter(|(id, file)| !file.built_in || linked.contains(id));
        let files: Value =
            files.map(|(_, file)| (file.name.as_str(), file.text.as_str())).collect();
        let mut data = json!({"title": program, "analysis": self.settings(), "ran": self.ran});
        (data["totals"], data["files"], data["sites"]) = (self.totals_json(), files, sites);

        // The data goes in last, with nothing in it that could end its element.
        include_str!("../page/report.html")
            .replace("/*STYLE*/", include_str!("../page/report.css"))
            .replace("/*SCRIPT*/", include_str!("../page/report.js"))
            .replace("/*DATA*/", &data.to_string().replace('<', "\\u003c"))
    }
}
