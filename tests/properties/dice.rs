//! Shorthand for random choices.

use std::ops::RangeInclusive;

use fastrand::Rng;

pub trait Dice: Sized {
    /// True this many times in a hundred.
    fn percent(&mut self, chance: u32) -> bool;
    fn pick<T: Clone>(&mut self, items: &[T]) -> T;
    /// A list of random length.
    fn several<T>(&mut self, length: RangeInclusive<usize>, make: impl FnMut(&mut Self) -> T) -> Vec<T>;
}

impl Dice for Rng {
    fn percent(&mut self, chance: u32) -> bool {
        self.u32(..100) < chance
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.usize(..items.len())].clone()
    }

    fn several<T>(&mut self, length: RangeInclusive<usize>, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.usize(length)).map(|_| make(self)).collect()
    }
}
