//! Moments that are written as a count of ticks since some system's first day.

use std::ops::Range;

use crate::line::DAY;

/// Seconds since 1970, from about 1990 to 2100, and from 2005 to 2060.
const POSSIBLE: Range<f64> = 6e8..4.2e9;
const LIKELY: Range<f64> = 1.1e9..2.84e9;
/// A count from another day than Unix's is so long that only its milliseconds survive.
const KEPT_PER_SECOND: f64 = 1e3;
/// Each in seconds before 1970.
const YEAR_1: f64 = 719_162.0 * DAY;
const YEAR_1601: f64 = 134_774.0 * DAY;
const YEAR_1904: f64 = 24_107.0 * DAY;
const JULIAN_NOON: f64 = 2_440_587.5 * DAY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ticks {
    pub name: &'static str,
    /// Seconds in one.
    pub tick: f64,
    /// Seconds from the first to the start of 1970.
    origin: f64,
    /// It counts in UTC, and not by the plant's clock.
    pub is_universal: bool,
}

const fn universal(name: &'static str, tick: f64, origin: f64) -> Ticks {
    Ticks {
        name,
        tick,
        origin,
        is_universal: true,
    }
}

const fn local(name: &'static str, tick: f64, origin: f64) -> Ticks {
    Ticks {
        is_universal: false,
        ..universal(name, tick, origin)
    }
}

const OTHERS: [Ticks; 7] = [
    local(".NET ticks", 1e-7, YEAR_1),
    local("milliseconds since the year 1", 1e-3, YEAR_1),
    local("seconds since the year 1", 1.0, YEAR_1),
    universal("Windows file times", 1e-7, YEAR_1601),
    universal("microseconds since 1601", 1e-6, YEAR_1601),
    universal("LabVIEW's seconds since 1904", 1.0, YEAR_1904),
    local("Julian days", DAY, JULIAN_NOON),
];
const UNIX: [Ticks; 5] = [
    universal("Unix seconds", 1.0, 0.0),
    universal("Unix milliseconds", 1e-3, 0.0),
    universal("Unix microseconds", 1e-6, 0.0),
    universal("Unix times in 100 ns", 1e-7, 0.0),
    universal("Unix nanoseconds", 1e-9, 0.0),
];

impl Ticks {
    /// Unix time comes last, since nearly any long count is some date by it. `do_most` says whether
    /// most of the counts pass a test. A heading's `unit` rules out longer ticks: a PLC that has
    /// counted milliseconds for three weeks shows no Unix time.
    pub fn fitting(
        unit: Option<f64>,
        do_most: impl Fn(&dyn Fn(f64) -> bool) -> bool,
    ) -> Option<Self> {
        let other = |ticks: &Self| do_most(&|count| ticks.is_likely(count));
        let unix = |ticks: &Self| do_most(&|count| POSSIBLE.contains(&ticks.since_1970(count)));
        (OTHERS.into_iter().find(other))
            .or_else(|| UNIX.into_iter().find(unix))
            .filter(|ticks| unit.is_none_or(|unit| ticks.tick <= unit))
    }

    pub fn is_unix(self) -> bool {
        self.origin == 0.0
    }

    /// Whether a count falls in the years that a plant's log may be expected to be of.
    pub fn is_likely(self, count: f64) -> bool {
        LIKELY.contains(&self.since_1970(count))
    }

    pub fn since_1970(self, count: f64) -> f64 {
        match count * self.tick - self.origin {
            seconds if self.is_unix() => seconds,
            seconds => (seconds * KEPT_PER_SECOND).round() / KEPT_PER_SECOND,
        }
    }
}
