//! Numbers of readings.

use std::fmt;

use boscage_parser::Count as Number;

/// An exact number of readings, of any size, or infinitely many.
///
/// It is displayed and serialised as a string of decimal digits, or as `inf`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) Number);

impl Count {
    /// Whether there is no reading.
    pub fn is_zero(&self) -> bool {
        self.0 == Number::Small(0)
    }

    /// Whether there are infinitely many.
    pub fn is_infinite(&self) -> bool {
        self.0 == Number::Infinite
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Number::Small(count) => Some(*count),
            Number::Large(count) => count.try_into().ok(),
            Number::Infinite => None,
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl serde::Serialize for Count {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
