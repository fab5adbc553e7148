//! What the environment variables ask of the runtime.

use crate::process;

pub const HEAP_LIMIT: &str = "SCHEMEC_HEAP_LIMIT";
pub const STACK_LIMIT: &str = "SCHEMEC_STACK_LIMIT";
const GC_STRESS: &str = "SCHEMEC_GC_STRESS";
const GC_STATS: &str = "SCHEMEC_GC_STATS";

const UNITS: [char; 4] = ['K', 'M', 'G', 'T'];

#[derive(Default)]
pub struct Settings {
    pub heap_limit: Option<usize>,
    pub stack_limit: Option<usize>,
    /// The number of allocation checks from one forced collection to the next.
    pub stress_interval: Option<usize>,
    pub statistics: bool,
}

impl Settings {
    pub fn from_environment() -> Settings {
        let size = |name| read(name, parse_size, "a size such as 256M");
        let count = |name| read(name, |text| text.parse().ok(), "a number").filter(|&n| n > 0);
        Settings {
            heap_limit: size(HEAP_LIMIT),
            stack_limit: size(STACK_LIMIT),
            stress_interval: count(GC_STRESS),
            statistics: count(GC_STATS).is_some(),
        }
    }
}

fn read(name: &str, parse: fn(&str) -> Option<usize>, expected: &str) -> Option<usize> {
    let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
    let text = text.to_string_lossy();
    parse(&text)
        .or_else(|| process::fail(format_args!("{name} must be {expected}, not \"{text}\"")))
}

fn parse_size(text: &str) -> Option<usize> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let mut suffix = text[digits.len()..].chars().map(|c| c.to_ascii_uppercase());
    let power = match suffix.next() {
        None => 0,
        Some(letter) => UNITS.iter().position(|&unit| unit == letter)? + 1,
    };
    if ![&[][..], &['B'], &['I', 'B']].contains(&&suffix.collect::<Vec<_>>()[..]) {
        return None;
    }
    digits.parse::<usize>().ok()?.checked_mul(1 << (10 * power)).filter(|&bytes| bytes > 0)
}

/// A number of bytes, which prints rounded down, in the form that the variables take.
pub struct Size(pub usize);

impl std::fmt::Display for Size {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (mut count, mut unit) = (self.0, None);
        for larger in UNITS {
            if count >= 10 << 10 || (count > 0 && count % 1024 == 0) {
                (count, unit) = (count / 1024, Some(larger));
            }
        }
        match unit {
            Some(unit) => write!(out, "{count}{unit}"),
            None => write!(out, "{count} bytes"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_parsed() {
        for (text, bytes) in [("12", 12), ("4k", 4096), ("256M", 256 << 20), ("2GiB", 2 << 30)] {
            assert_eq!(parse_size(text), Some(bytes), "{text}");
        }
        for text in ["M", "0", "-1M", "1.5G", "12Q", "1MM", "99999999999T"] {
            assert_eq!(parse_size(text), None, "{text}");
        }
    }

    #[test]
    fn sizes_are_printed() {
        for (bytes, text) in [(100, "100 bytes"), (2 << 30, "2G"), ((1500 << 20) + 7, "1500M")] {
            assert_eq!(Size(bytes).to_string(), text);
        }
    }
}
