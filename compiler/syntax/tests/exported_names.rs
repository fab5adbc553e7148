//! Every name that a standard library exports is used by a test program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use schemec_syntax::datum::{Data, Datum, DatumId};
use schemec_syntax::read::{Outcome, Reader};

type Names = BTreeSet<&'static str>;

/// The forms of a file, up to the first that cannot be read.
struct File {
    data: Data,
    forms: Vec<DatumId>,
}

impl File {
    fn parse(mut text: &[u8]) -> File {
        let (mut reader, mut data, mut forms) = (Reader::new(false), Data::new(), Vec::new());
        while let (length, Ok(Outcome::Datum(form))) = reader.read(&mut data, text, true) {
            forms.push(form);
            text = &text[length..];
        }
        File { data, forms }
    }

    fn symbol(&self, id: DatumId) -> Option<&'static str> {
        if let Datum::Symbol(name) = self.data[id] { Some(name.as_str()) } else { None }
    }

    fn elements(&self, mut list: DatumId) -> Vec<DatumId> {
        let mut elements = Vec::new();
        // Only a circular list leads to a later datum.
        while let Datum::Pair(first, rest) = self.data[list]
            && first.max(rest) < list
        {
            elements.push(first);
            list = rest;
        }
        elements
    }

    fn operands(&self, form: DatumId, keyword: &str) -> Option<Vec<DatumId>> {
        let elements = self.elements(form);
        let (&head, operands) = elements.split_first()?;
        (self.symbol(head) == Some(keyword)).then(|| operands.to_vec())
    }

    fn exports(&self) -> Names {
        let declarations = self.elements(self.forms[0]).into_iter();
        let specs = declarations.filter_map(|form| self.operands(form, "export")).flatten();
        let external_name = |spec| self.operands(spec, "rename").map_or(spec, |names| names[1]);
        specs.map(|spec| self.symbol(external_name(spec)).unwrap()).collect()
    }

    /// The path of the library that an import set draws on, such as `srfi/1.sld`.
    fn library_path(&self, set: DatumId) -> PathBuf {
        let elements = self.elements(set);
        if let Some(&inner) = elements.get(1).filter(|&&inner| !self.elements(inner).is_empty()) {
            return self.library_path(inner);
        }
        let part = |&id| match &self.data[id] {
            Datum::Number(number) => number.to_string(),
            _ => self.symbol(id).unwrap_or_default().to_owned(),
        };
        elements.iter().map(part).collect::<PathBuf>().with_extension("sld")
    }

    /// The names in its code, outside quotations, that a library which it imports exports.
    fn uses(&self, exports: &BTreeMap<PathBuf, Names>) -> Names {
        let sets = self.forms.iter().filter_map(|&form| self.operands(form, "import")).flatten();
        let imported = sets.filter_map(|set| exports.get(&self.library_path(set)));
        let visible: Names = imported.flatten().copied().collect();
        let (mut pending, mut mentioned) = (self.forms.clone(), Names::new());
        while let Some(form) = pending.pop() {
            mentioned.extend(self.symbol(form));
            if self.operands(form, "quote").is_some() {
                mentioned.insert("quote");
            } else if self.operands(form, "import").is_none() {
                pending.extend(self.elements(form));
            }
        }
        &mentioned & &visible
    }
}

fn files_under(folder: &Path, extension: &str) -> Vec<(PathBuf, File)> {
    let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let parse = |path: PathBuf| {
        (path.strip_prefix(folder).unwrap().into(), File::parse(&fs::read(&path).unwrap()))
    };
    paths.filter(|path| path.extension().is_some_and(|it| it == extension)).map(parse).collect()
}

#[test]
fn every_exported_name_is_used_by_a_test() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let libraries = files_under(&root.join("runtime/lib"), "sld").into_iter();
    let public = libraries.filter(|(path, _)| !path.starts_with("schemec"));
    let exports: BTreeMap<_, _> = public.map(|(path, file)| (path, file.exports())).collect();
    assert_eq!(exports[Path::new("scheme/base.sld")].len(), 238, "the count in R7RS");

    let tests = files_under(&root.join("tests"), "scm");
    let used: Names = tests.iter().flat_map(|(_, file)| file.uses(&exports)).collect();
    let unused: Names = exports.values().flat_map(|names| names - &used).collect();
    assert!(unused.is_empty(), "no program in tests/ uses {unused:?}");
}

#[test]
fn a_name_that_is_only_mentioned_is_not_used() {
    let exports = BTreeMap::from([
        ("srfi/1.sld".into(), Names::from(["called", "quoted", "listed", "commented"])),
        ("srfi/2.sld".into(), Names::from(["not-imported"])),
    ]);
    let program =
        b"(import (only (srfi 1) listed called)) (called 'quoted not-imported) ; commented";
    assert_eq!(File::parse(program).uses(&exports), Names::from(["called"]));
}

#[test]
fn the_composite_library_of_r6rs_exports_all_that_its_parts_do() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/lib");
    let left_out = ["eval.sld", "mutable-pairs.sld", "mutable-strings.sld", "r5rs.sld"];
    let parts = files_under(&folder.join("rnrs"), "sld").into_iter();
    let parts = parts.filter(|(path, _)| !left_out.iter().any(|it| path == Path::new(it)));
    let names: Names = parts.flat_map(|(_, file)| file.exports()).collect();
    assert_eq!(File::parse(&fs::read(folder.join("rnrs.sld")).unwrap()).exports(), names);
}
