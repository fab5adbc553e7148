//! How much memory the system allows the program, and how much the program has.

use std::fmt;
use std::fs::File;
use std::io::Read;

use super::{MIB, control_group};

/// The runtime cannot plan for less memory than this.
const LEAST_BYTES: usize = 8 * MIB;

#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    pub source: Source,
}

/// What sets the allowance. It prints as the line that explains a message about running out.
#[derive(Clone, Copy)]
pub enum Source {
    Machine,
    ControlGroup,
}

impl Allowance {
    /// The machine's free memory, or the limit of the control group if that is less.
    pub fn find() -> Allowance {
        let machine = free_bytes().unwrap_or(usize::MAX).min(installed_bytes());
        let (bytes, source) = match control_group::limit(&read_text) {
            Some(limit) if limit < machine => (limit, Source::ControlGroup),
            _ => (machine, Source::Machine),
        };
        Allowance { bytes: bytes.max(LEAST_BYTES), source }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let origin = match self {
            Source::Machine => "is the machine's free memory",
            Source::ControlGroup => "the control group sets",
        };
        write!(out, "the heap and the stack share that limit, which {origin}")
    }
}

/// Reads one of the kernel's files. `fs::read_to_string` would ask for its size, which is unknown,
/// and then take it in many small pieces.
fn read_text(path: &str) -> Option<String> {
    let mut bytes = Vec::with_capacity(4096);
    File::open(path).ok()?.take(u64::MAX).read_to_end(&mut bytes).ok()?;
    String::from_utf8(bytes).ok()
}

fn free_bytes() -> Option<usize> {
    let text = read_text("/proc/meminfo")?;
    let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    line.split_ascii_whitespace().next()?.parse::<usize>().ok()?.checked_mul(1024)
}

fn installed_bytes() -> usize {
    // SAFETY: all zeros is a valid `sysinfo`, and the call writes only to it.
    let (status, info) = unsafe {
        let mut info: libc::sysinfo = std::mem::zeroed();
        (libc::sysinfo(&mut info), info)
    };
    if status == 0 { info.totalram as usize * info.mem_unit as usize } else { usize::MAX }
}

/// The memory that the process has now. Rust's allocator calls this, so it allocates nothing.
pub fn resident_bytes() -> Option<usize> {
    let mut buffer = [0; 128];
    let length = File::open("/proc/self/statm").ok()?.read(&mut buffer).ok()?;
    let pages: usize = str::from_utf8(&buffer[..length]).ok()?.split(' ').nth(1)?.parse().ok()?;
    // SAFETY: the call takes no pointers.
    Some(pages * unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize)
}

/// The cap that `ulimit -v` or `ulimit -d` puts on the address space that the runtime reserves.
pub fn address_space_cap() -> usize {
    let caps = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call writes only to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    });
    caps[0].min(caps[1])
}
