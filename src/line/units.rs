//! Units of time.

use serde::{Serialize, Serializer};
use strum::{IntoStaticStr, VariantArray, VariantNames};

use super::text::{plain, rounded};

/// In seconds.
pub const MINUTE: f64 = 60.0;
pub const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray, VariantNames)]
pub enum TimeUnit {
    #[strum(serialize = "s")]
    Second,
    #[strum(serialize = "min")]
    Minute,
    #[strum(serialize = "h")]
    Hour,
}

impl TimeUnit {
    pub fn seconds(self) -> f64 {
        match self {
            Self::Second => 1.0,
            Self::Minute => MINUTE,
            Self::Hour => HOUR,
        }
    }

    /// The largest unit of which so many seconds make two or more.
    pub fn suited_to(seconds: f64) -> Self {
        let suits = |unit: &Self| seconds.abs() >= 2.0 * unit.seconds();
        [Self::Hour, Self::Minute]
            .into_iter()
            .find(suits)
            .unwrap_or(Self::Second)
    }

    /// A time to so many digits, in the unit that suits it.
    pub(crate) fn spell(seconds: f64, digits: usize) -> String {
        let unit = Self::suited_to(seconds);
        let number = plain(rounded(seconds / unit.seconds(), digits));
        format!("{number} {}", unit.symbol())
    }

    pub fn symbol(self) -> &'static str {
        self.into()
    }
}

impl Serialize for TimeUnit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.symbol())
    }
}
