//! Variables of the running program, which has one thread.
//!
//! A global is only ever shared, never lent, so safe code cannot make two loans overlap. A plain
//! field lies in a `Cell`, which costs nothing. A table lies in a `RefCell`, whose check is always
//! on, and is paid once for each operation on the table.
//!
//! The program may end in the middle of any function: an allocation can run out of memory, and a
//! call can run out of stack. So what an exit hook reads must be in a `Cell`, or in a `RefCell`
//! that the hook only tries to borrow. See [`crate::process::at_exit`].

/// What [`global!`] declares. It dereferences to the variable.
#[cfg(not(test))]
#[repr(transparent)]
pub struct Global<T>(pub T);

/// Each unit test runs in a thread of its own, for which the function makes a copy of the variable.
#[cfg(test)]
pub struct Global<T: 'static>(pub fn() -> &'static T);

// SAFETY: a compiled program has one thread, and the runtime starts no other.
#[cfg(not(test))]
unsafe impl<T> Sync for Global<T> {}

impl<T> std::ops::Deref for Global<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        #[cfg(not(test))]
        return &self.0;
        #[cfg(test)]
        return self.0();
    }
}

/// `global!(static NAME: Type = initial)` declares a variable whose type need not be `Sync`.
macro_rules! global {
    ($(#[$attribute:meta])* $vis:vis static $name:ident: $type:ty = $initial:expr) => {
        $(#[$attribute])*
        #[cfg(not(test))]
        $vis static $name: $crate::global::Global<$type> = $crate::global::Global($initial);

        $(#[$attribute])*
        #[cfg(test)]
        $vis static $name: $crate::global::Global<$type> = $crate::global::Global(|| {
            thread_local!(static COPY: &'static $type = Box::leak(Box::<$type>::new($initial)));
            COPY.with(|copy| *copy)
        });
    };
}
