//! Index newtypes.

/// Declares a 32-bit index into a flat array.
#[macro_export]
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        impl $name {
            /// The identifier of the element at `index`.
            #[inline]
            pub fn at(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its place in the array.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
