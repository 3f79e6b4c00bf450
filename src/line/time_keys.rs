//! A time from the keys that `[arrivals]` and each `[[station]]` share.

use super::spec::{SIZES, SPREADS};
use super::{Family, Invalid, Key, Time, Values};

/// What measured times and a triangle leave nothing to say about.
pub const SHAPING_KEYS: [Key; 5] = [Key::Scv, Key::Cv, Key::Sd, Key::Distribution, Key::Skewness];

/// What an scv may be off by when it comes from figures typed to three digits.
const TYPED_ROUNDING: f64 = 0.02;

impl Time {
    /// `notes` hears of a value that could not be used.
    pub fn from_values(values: &Values, notes: &mut Vec<String>) -> Result<Self, Invalid> {
        let Some(size) = values.one_of(SIZES) else {
            let reason = "no time is given; add `mean` or `rate`, or measured `samples`";
            return Err(Invalid::new(Key::Mean, reason));
        };
        let mean = match size {
            Key::Samples | Key::Triangular => return listed(values, size),
            Key::Rate => Key::Mean
                .checked(values.number(size)?.recip())
                .map_err(|invalid| invalid.under(size))?,
            _ => values.number(size)?,
        };
        let family = values.word(Key::Distribution);
        let scv = match family {
            Ok(Family::Exponential) => exponential_scv(values, mean)?,
            _ => scv(values, mean)?,
        };
        let family = family?;
        let time = Self::new(family, mean, scv)?;
        if family != Family::Phase && values.has(Key::Skewness) {
            let reason = "only the phase distribution takes a skewness; remove one of the two";
            return Err(Invalid::new(Key::Skewness, reason));
        }
        let Some(skewness) = values.optional(Key::Skewness)? else {
            return Ok(time);
        };
        Ok(time.skewed(skewness).unwrap_or_else(|| {
            notes.push(format!(
                "no Coxian has this scv and a skewness of {skewness}; the two-moment fit is used"
            ));
            time
        }))
    }
}

fn scv(values: &Values, mean: f64) -> Result<f64, Invalid> {
    let Some(key) = values.one_of(SPREADS) else {
        let reason = "no variability is given, and it decides the answer; add `scv` (0 for a \
                      fixed time, about 0.1 for manual work, 1 for random), `cv` or `sd`";
        return Err(Invalid::new(Key::Scv, reason));
    };
    let spread = values.number(key)?;
    let cv = match key {
        Key::Cv => spread,
        Key::Sd => spread / mean,
        _ => return Ok(spread),
    };
    Key::Scv
        .checked(cv * cv)
        .map_err(|invalid| invalid.under(key))
}

/// A spread may be given too, if it agrees.
fn exponential_scv(values: &Values, mean: f64) -> Result<f64, Invalid> {
    match values.one_of(SPREADS) {
        Some(key) if (scv(values, mean)? - 1.0).abs() > TYPED_ROUNDING => {
            let reason = format!(
                "an exponential time has an scv of 1; remove `{}`, or use the phase distribution",
                key.name()
            );
            Err(Invalid::new(key, reason))
        }
        _ => Ok(1.0),
    }
}

fn listed(values: &Values, key: Key) -> Result<Time, Invalid> {
    if let Some(extra) = values.one_of(&SHAPING_KEYS) {
        let reason = format!(
            "`{}` already fixes the spread and shape; remove `{}`",
            key.name(),
            extra.name()
        );
        return Err(Invalid::new(extra, reason));
    }
    let times = values.times(key);
    match *times {
        _ if key == Key::Samples => Time::samples(times),
        [low, mode, high] => Time::triangular(low, mode, high),
        _ => Err(Invalid::new(
            key,
            "three times are wanted; give the least, the most likely and the greatest",
        )),
    }
}
