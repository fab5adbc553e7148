//! Variables of the running program, which has one thread.

/// `global!(fn name() -> Type = initial)` defines a function that lends out a variable.
///
/// A caller must not hold the loan across another call of the same function. Each unit test runs
/// in a thread of its own, and so gets its own copy.
macro_rules! global {
    ($(#[$doc:meta])* $vis:vis fn $name:ident() -> $type:ty = $initial:expr $(, as $symbol:literal)?) => {
        $(#[$doc])*
        #[inline(always)]
        $vis fn $name() -> &'static mut $type {
            #[cfg(not(test))]
            let variable = {
                $(#[unsafe(export_name = $symbol)])?
                static mut VARIABLE: $type = $initial;
                &raw mut VARIABLE
            };
            #[cfg(test)]
            let variable = {
                thread_local!(static VARIABLE: *mut $type = Box::into_raw(Box::new($initial)));
                VARIABLE.with(|variable| *variable)
            };
            // SAFETY: only one thread reaches the variable, and loans do not overlap.
            unsafe { &mut *variable }
        }
    };
}
