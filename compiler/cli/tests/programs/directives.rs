//! What a test program says, in comments, about how it is run and what it must do.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `;> TEXT` | The next line of standard output. There must be no others. |
//! | `;! TEXT` | Appears next on standard error, from the compiler or the program. |
//! | `;= CLAIMS` | What the `-O2` report says of this line. See [`crate::claims`]. |
//! | `;; status: N` | The exit status of the program, or of the compiler if it refuses. |
//! | `;; flags: ...` | More options for the compiler, which runs in the program's folder. |
//! | `;; args: ...` | The arguments of the program, which runs in an empty folder. |
//! | `;; env: NAME=VALUE` | A variable of its environment. |
//! | `;; stdin: TEXT` | The next line of its standard input. |
//! | `;; stress: N` | How often the stressed run collects, or `off`. |
//! | `;; peak-memory: 64M` | The most that it may keep resident, in `M` or `G`. |
//! | `;; address-space: 1G` | The cap that it runs under, as by `ulimit -v`. |
//! | `;; only: FLAGS, ...` | The configurations that it runs in. |

use std::path::Path;

use crate::{CONFIGURATIONS, Configuration};

/// A prime, so that collections do not keep falling on the same step of a loop.
const DEFAULT_STRESS: u32 = 97;

#[derive(Default)]
pub struct Directives {
    pub stdout: String,
    pub stderr: Vec<String>,
    /// Each with its line.
    pub claims: Vec<(u64, String)>,
    pub status: i32,
    pub flags: Vec<String>,
    pub args: Vec<String>,
    pub env: Vec<(String, String)>,
    pub stdin: String,
    pub stress: Option<u32>,
    pub peak_memory: Option<u64>,
    pub address_space: Option<u64>,
    only: Vec<String>,
}

impl Directives {
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        let mut directives = Self { stress: Some(DEFAULT_STRESS), ..Self::default() };
        for (number, line) in (1..).zip(String::from_utf8_lossy(&bytes).lines()) {
            directives.add(number, line).ok_or(format!("line {number} is malformed: {line}"))?;
        }
        let Self { stdout, stderr, claims, status, .. } = &directives;
        if stdout.is_empty() && stderr.is_empty() && claims.is_empty() && *status == 0 {
            return Err("it asserts nothing; a file for tests to include belongs in lib/".into());
        }
        Ok(directives)
    }

    pub fn runs_in(&self, configuration: &Configuration) -> bool {
        self.only.is_empty() || self.only.iter().any(|flags| flags == configuration.flags)
    }

    fn add(&mut self, number: u64, line: &str) -> Option<()> {
        let after = |marker| {
            let (_, text) = line.split_once(marker)?;
            text.strip_prefix(' ').or(text.is_empty().then_some(text))
        };
        if let Some(text) = after(";>") {
            self.stdout.extend([text, "\n"]);
        } else if let Some(text) = after(";!") {
            self.stderr.push(text.to_owned());
        } else if let Some(text) = after(";=") {
            self.claims.extend(text.split(',').map(|claim| (number, claim.trim().to_owned())));
        } else if let Some((key, value)) = line.strip_prefix(";; ").and_then(|l| l.split_once(": "))
        {
            self.set(key, value)?;
        }
        Some(())
    }

    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let words = value.split_whitespace().map(str::to_owned);
        match key {
            "status" => self.status = value.parse().ok()?,
            "flags" => self.flags.extend(words),
            "args" => self.args.extend(words),
            "env" => self.env.push(value.split_once('=').map(|(k, v)| (k.into(), v.into()))?),
            "stdin" => self.stdin.extend([value, "\n"]),
            "stress" if value == "off" => self.stress = None,
            "stress" => self.stress = Some(value.parse().ok()?),
            "peak-memory" => self.peak_memory = Some(parse_size(value)?),
            "address-space" => self.address_space = Some(parse_size(value)?),
            "only" => {
                for flags in value.split(',').map(str::trim) {
                    CONFIGURATIONS.iter().find(|known| known.flags == flags)?;
                    self.only.push(flags.to_owned());
                }
            }
            // An ordinary comment.
            _ => {}
        }
        Some(())
    }
}

fn parse_size(text: &str) -> Option<u64> {
    let (digits, shift) =
        text.strip_suffix('M').zip(Some(20)).or(text.strip_suffix('G').zip(Some(30)))?;
    Some(digits.parse::<u64>().ok()? << shift)
}
