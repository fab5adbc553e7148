//! Variables of the running program, which has one thread.

/// A variable that is shared, not lent. Whatever changes in it lies in a `Cell` or a `RefCell`.
#[cfg(not(test))]
#[repr(transparent)]
pub struct Global<T>(pub T);

#[cfg(test)]
pub struct Global<T: 'static>(pub fn() -> &'static T);

// SAFETY: a compiled program has one thread.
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

/// `global!(fn name() -> Type = initial)` defines a function that lends out a variable.
///
/// A caller must not hold the loan across another call of the same function. Each unit test runs
/// in a thread of its own, and so gets its own copy.
macro_rules! global {
    ($(#[$doc:meta])* $vis:vis static $name:ident: $type:ty = $initial:expr) => {
        $(#[$doc])*
        #[cfg(not(test))]
        $vis static $name: $crate::global::Global<$type> = $crate::global::Global($initial);
        #[cfg(test)]
        $vis static $name: $crate::global::Global<$type> = $crate::global::Global(|| {
            thread_local!(static COPY: &'static $type = Box::leak(Box::new($initial)));
            COPY.with(|copy| *copy)
        });
    };
    ($(#[$doc:meta])* $vis:vis fn $name:ident() -> $type:ty = $initial:expr $(, as $symbol:literal)?) => {
        $(#[$doc])*
        #[inline(always)]
        $vis fn $name() -> &'static mut $type {
            $(#[unsafe(export_name = $symbol)])?
            static mut VARIABLE: $type = $initial;
            #[cfg(not(test))]
            let variable = &raw mut VARIABLE;
            #[cfg(test)]
            let variable = {
                fn fresh_copy() -> *mut $type {
                    // SAFETY: no test changes the variable, and a constant's bits may be copied.
                    let initial = unsafe { (&raw const VARIABLE).read() };
                    Box::into_raw(Box::new(initial))
                }
                thread_local!(static COPY: *mut $type = fresh_copy());
                COPY.with(|copy| *copy)
            };
            // SAFETY: only one thread reaches the variable, and loans do not overlap.
            unsafe { &mut *variable }
        }
    };
}
