//! What a test file says about itself. A comment that starts with `;;` is prose, and every other is
//! one of these, so that a misspelt directive is an error.
//!
//! | Directive | Meaning |
//! |---|---|
//! | `; refused: INVARIANT` | The verifier must refuse the file, for breaking this. |
//! | `; pass: NAME` | The pass to run, in the file's phase. The verifier runs before and after it. |
//! | `; analysis: SPEC` | The analysis whose facts the pass is lent, if not `0cfa`. |
//! | `; audit` | The pass runs as in a checking build. |
//! | `; unchanged` | The pass must leave the text as it was. |
//! | `; check: TEXT` | A line of the result holds this, after the line that the last pattern matched. |
//! | `; next: TEXT` | The very next line holds this. |
//! | `; not: TEXT` | No line holds this, between those that the patterns around it match. |

use libtest_mimic::Failed;
use schemec_flow::Spec;
use schemec_ir::verify::Invariant;

pub enum FileTest<'a> {
    Refused(Invariant),
    Pass { pass: &'a str, analysis: Spec, audit: bool, expectation: Expectation<'a> },
}

pub enum Expectation<'a> {
    Unchanged,
    Patterns(Vec<Pattern<'a>>),
}

#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Check(&'a str),
    Next(&'a str),
    Not(&'a str),
}

impl<'a> FileTest<'a> {
    pub fn read(text: &'a str) -> Result<Self, String> {
        let (mut refused, mut pass, mut analysis) = (None, None, None);
        let (mut audit, mut is_unchanged, mut patterns) = (false, false, Vec::new());
        let comments = text.lines().filter_map(|line| Some(line.split_once(';')?.1));
        for directive in comments.filter(|comment| !comment.starts_with(';')).map(str::trim) {
            match directive.split_once(": ").unwrap_or((directive, "")) {
                ("audit", "") => audit = true,
                ("unchanged", "") => is_unchanged = true,
                (_, "") => return Err(format!("`{directive}` is no directive")),
                ("refused", name) if refused.is_none() => {
                    let invariant = Invariant::ALL.iter().find(|it| it.name() == name);
                    refused = Some(*invariant.ok_or(format!("`{name}` is no invariant"))?);
                }
                ("pass", name) if pass.is_none() && schemec_opt::pass_names().contains(&name) => {
                    pass = Some(name)
                }
                ("analysis", spec) => {
                    analysis = Some(spec.parse::<Spec>().map_err(|it| it.to_string())?)
                }
                ("check", text) => patterns.push(Pattern::Check(text)),
                ("next", text) => patterns.push(Pattern::Next(text)),
                ("not", text) => patterns.push(Pattern::Not(text)),
                _ => return Err(format!("`{directive}` is no directive, or a repeated one")),
            }
        }
        let expectation = match (is_unchanged, patterns.is_empty()) {
            (true, true) => Some(Expectation::Unchanged),
            (false, false) => Some(Expectation::Patterns(patterns)),
            (false, true) => None,
            (true, false) => return Err("`unchanged` leaves nothing for patterns to say".into()),
        };
        match (refused, pass, expectation) {
            (Some(invariant), None, None) if analysis.is_none() && !audit => {
                Ok(Self::Refused(invariant))
            }
            (None, Some(pass), Some(expectation)) => Ok(Self::Pass {
                pass,
                analysis: analysis.unwrap_or(Spec::ZERO_CFA),
                audit,
                expectation,
            }),
            _ => Err("a file needs `refused` alone, or a `pass` and what comes of it".into()),
        }
    }
}

pub fn match_patterns(patterns: &[Pattern], text: &str) -> Result<(), String> {
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with(';')).collect();
    let (mut rest, mut forbidden) = (&lines[..], Vec::new());
    let forbid = |forbidden: &mut Vec<&str>, lines: &[&str]| {
        let found = forbidden.drain(..).find(|text| lines.iter().any(|line| line.contains(text)));
        found.map_or(Ok(()), |text| Err(format!("found what must not be there: {text}")))
    };
    for &pattern in patterns {
        let (text, reach) = match pattern {
            Pattern::Check(text) => (text, rest.len()),
            Pattern::Next(text) => (text, 1),
            Pattern::Not(text) => {
                forbidden.push(text);
                continue;
            }
        };
        let found = rest.iter().take(reach).position(|line| line.contains(text));
        let index = found.ok_or_else(|| format!("expected next: {text}"))?;
        forbid(&mut forbidden, &rest[..index])?;
        rest = &rest[index + 1..];
    }
    forbid(&mut forbidden, rest)
}

pub fn refuses_mistakes() -> Result<(), Failed> {
    assert!(FileTest::read(";; Prose.\n; pass: sink\n; check: x").is_ok());
    for mistake in [
        "; pass: sink\n; check: x\n; chek: y",
        "; pass: sink\n; check: x\n; check y",
        "; pass: sink\n; check: x\n; not:",
        "; pass: snik\n; check: x",
        "; pass: sink\n; pass: lift\n; check: x",
        "; pass: sink",
        "; refused: bound-twice",
        "; refused: bound-once\n; check: x",
    ] {
        assert!(FileTest::read(mistake).is_err(), "{mistake}");
    }
    use Pattern::*;
    assert!(match_patterns(&[Check("a"), Not("c"), Next("b"), Check("d")], "a\nb\nc\nd").is_ok());
    for patterns in [
        [Check("b"), Check("a")],
        [Check("a"), Next("c")],
        [Check("a"), Not("d")],
        [Not("a"), Check("b")],
    ] {
        assert!(match_patterns(&patterns, "a\nb\nc\nd").is_err());
    }
    Ok(())
}
