//! A count of the arithmetic done on this thread, by which tests bound the work between pauses. Only tests keep it.

#[cfg(test)]
thread_local!(static DONE: std::cell::Cell<f64> = const { std::cell::Cell::new(0.0) });

/// Notes about this many operations.
#[inline(always)]
pub fn count(_operations: f64) {
    #[cfg(test)]
    DONE.set(DONE.get() + _operations);
}

/// The operations that a call takes.
#[cfg(test)]
pub fn counted<T>(call: impl FnOnce() -> T) -> (T, f64) {
    DONE.set(0.0);
    (call(), DONE.get())
}
