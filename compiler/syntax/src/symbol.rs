//! Interned names.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

/// A name that compares and hashes in constant time. Its hash differs from run to run, so the
/// order of a table keyed by symbols must never reach the output.
#[derive(Clone, Copy, Eq)]
pub struct Symbol(&'static &'static str);

static SYMBOLS: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(Mutex::default);

static SWEEPS: AtomicUsize = AtomicUsize::new(0);

fn table() -> MutexGuard<'static, FxHashMap<&'static str, Symbol>> {
    SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    pub fn new(name: &str) -> Self {
        let mut symbols = table();
        if let Some(&symbol) = symbols.get(name) {
            return symbol;
        }
        let name: &'static str = Box::leak(name.into());
        let symbol = Self(Box::leak(Box::new(name)));
        symbols.insert(name, symbol);
        symbol
    }

    pub fn as_str(self) -> &'static str {
        self.0
    }

    /// The symbol with this name, if one has been made.
    pub(crate) fn existing(name: &str) -> Option<Self> {
        table().get(name).copied()
    }

    pub(crate) fn all() -> FxHashSet<Self> {
        table().values().copied().collect()
    }

    /// How often [`Self::free_unless`] has run, by which a holder of symbols can tell that they are gone.
    pub fn sweeps() -> usize {
        SWEEPS.load(Ordering::Relaxed)
    }

    /// Frees every symbol but those that `is_live`. Only `eval` needs to.
    ///
    /// # Safety
    /// No thread may hold any other symbol, or its name.
    #[expect(unsafe_code, reason = "a symbol is `Copy`, so only its users know when it is dead")]
    pub unsafe fn free_unless(is_live: impl Fn(Self) -> bool) {
        SWEEPS.fetch_add(1, Ordering::Relaxed);
        let mut symbols = table();
        let dead = symbols.extract_if(|_, symbol| !is_live(*symbol));
        let dead: Vec<_> = dead.map(|(_, symbol)| std::ptr::from_ref(symbol.0)).collect();
        for symbol in dead {
            // SAFETY: `new` leaked both boxes, and the table had the last reference to them.
            unsafe {
                let name = std::ptr::from_ref(*Box::from_raw(symbol.cast_mut()));
                drop(Box::from_raw(name.cast_mut()));
            }
        }
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
