//! Array lengths known at compile time or only at run time, so that one stepper is written for both.

use std::ops::DerefMut;

pub trait Size: Copy + 'static {
    type Array<T: Clone + 'static>: DerefMut<Target = [T]> + Clone + 'static;
    const IS_FIXED: bool;

    fn count(self) -> usize;
    fn filled<T: Clone + 'static>(self, value: T) -> Self::Array<T>;
}

/// Loops over such an array unroll, and its entries can stay in registers.
#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>;

#[derive(Clone, Copy)]
pub struct Dynamic(pub usize);

#[derive(Clone)]
pub struct Inline<T, const N: usize>([T; N]);

impl<T, const N: usize> std::ops::Deref for Inline<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Inline<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<const N: usize> Size for Fixed<N> {
    type Array<T: Clone + 'static> = Inline<T, N>;
    const IS_FIXED: bool = true;

    #[inline(always)]
    fn count(self) -> usize {
        N
    }

    #[inline(always)]
    fn filled<T: Clone + 'static>(self, value: T) -> Inline<T, N> {
        Inline(std::array::from_fn(
            #[inline(always)]
            |_| value.clone(),
        ))
    }
}

impl Size for Dynamic {
    type Array<T: Clone + 'static> = Box<[T]>;
    const IS_FIXED: bool = false;

    #[inline(always)]
    fn count(self) -> usize {
        self.0
    }

    #[inline(never)]
    fn filled<T: Clone + 'static>(self, value: T) -> Box<[T]> {
        vec![value; self.0].into()
    }
}
