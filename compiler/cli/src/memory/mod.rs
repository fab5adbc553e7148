//! Shares out the memory that `ulimit` allows, so that what builds under one limit builds under
//! every larger one, and ends with a message when there is too little.
//!
//! Nothing here takes more merely because more would fit. The stack is a fixed share of the limit,
//! so both it and the rest grow with the limit.

#![allow(unsafe_code)]

mod exhaustion;

use std::thread;

use self::exhaustion::{Shortage, give_up};

/// The stages recurse over the nesting of the source. Only the pages that they touch cost memory,
/// but a limit counts them all.
const FULL_STACK_BYTES: usize = 1 << 30;

/// Under a limit, the stack takes at most one part in this many.
const STACK_SHARE: usize = 4;

/// This is enough to start a small thread, or to start the linker and clean up after it.
const HEADROOM_BYTES: usize = 4 << 20;

/// A cap on this process's memory, which its children inherit.
#[derive(Clone, Copy)]
pub struct Limit {
    bytes: usize,
    /// The option of `ulimit` that sets it.
    option: &'static str,
}

impl Limit {
    /// The tighter of the limits on address space and on data, if there is either.
    pub fn current() -> Option<Self> {
        let limits = [(libc::RLIMIT_AS, "-v"), (libc::RLIMIT_DATA, "-d")].map(|(kind, option)| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: it writes only to `limit`.
            unsafe { libc::getrlimit(kind, &mut limit) };
            let bytes = limit.rlim_cur as usize;
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(Self { bytes, option })
        });
        limits.into_iter().flatten().min_by_key(|limit| limit.bytes)
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`ulimit {}` allows {} KiB", self.option, self.bytes >> 10)
    }
}

/// Runs `work` on a large stack. The process must have started no thread yet.
pub fn run_on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let limit = Limit::current();
    let stack_bytes =
        limit.map_or(FULL_STACK_BYTES, |it| FULL_STACK_BYTES.min(it.bytes / STACK_SHARE));
    if limit.is_some() {
        use_one_malloc_arena();
        require(stack_bytes + HEADROOM_BYTES);
    }
    let work = || {
        if limit.is_some() {
            // Each further thread has a stack and work of its own, so adding one at some larger
            // limit could fail a build that a smaller limit allows.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
            pool.build_global().expect("nothing has used the pool yet");
        }
        work()
    };
    thread::scope(|scope| {
        let spawn = |bytes| {
            thread::Builder::new().stack_size(bytes).spawn_scoped(scope, move || {
                exhaustion::watch_stack(bytes);
                work()
            })
        };
        // A system that does not overcommit may refuse the largest sizes, and another any thread.
        match (0..6).find_map(|halvings| spawn(stack_bytes >> halvings).ok()) {
            Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => work(),
        }
    })
}

/// Gives up now if memory is nearly gone. It comes before work that needs little, but that could
/// not give up cleanly half way: starting a thread, or anything that has a temporary file.
pub fn require_headroom() {
    require(HEADROOM_BYTES);
}

fn require(bytes: usize) {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: the mapping is a new one, and nothing uses it before it is removed.
    unsafe {
        match libc::mmap(std::ptr::null_mut(), bytes, access, flags, -1, 0) {
            libc::MAP_FAILED => give_up(Shortage::Heap),
            mapping => libc::munmap(mapping, bytes),
        };
    }
}

/// Glibc otherwise reserves address space for each thread, 64 MiB at a time, whenever that fits.
fn use_one_malloc_arena() {
    #[cfg(target_env = "gnu")]
    // SAFETY: it takes no pointers.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}
