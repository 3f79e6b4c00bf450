//! Failures in working time, and their repair.

use super::spec::UPTIMES;
use super::{Invalid, Key, Time, Values};

#[derive(Clone, Debug, PartialEq)]
pub struct Breakdowns {
    /// Mean working time between failures.
    pub mtbf: f64,
    pub mtbf_scv: f64,
    pub repair: Time,
}

impl Breakdowns {
    /// No one of these means anything without the others.
    pub const KEYS: [Key; 5] = [
        Key::Mtbf,
        Key::Availability,
        Key::Mttr,
        Key::RepairScv,
        Key::MtbfScv,
    ];

    pub fn new(mtbf: f64, mttr: f64, repair_scv: f64) -> Result<Self, Invalid> {
        let mttr = Key::Mttr.checked(mttr)?;
        Ok(Self {
            mtbf: Key::Mtbf.checked(mtbf)?,
            mtbf_scv: 1.0,
            repair: Time::phase(mttr, Key::RepairScv.checked(repair_scv)?)?,
        })
    }

    /// `None` for a machine that never fails.
    pub fn from_values(values: &Values) -> Result<Option<Self>, Invalid> {
        let availability = values.optional(Key::Availability)?;
        let is_always_up =
            availability == Some(1.0) && values.unchecked(Key::Mttr).is_none_or(|mttr| mttr >= 0.0);
        if is_always_up || values.one_of(&Self::KEYS).is_none() {
            return Ok(None);
        }
        let Some(uptime) = values.one_of(UPTIMES) else {
            let reason = match values.one_of(&Self::KEYS) {
                Some(Key::MtbfScv) => {
                    "`mtbf_scv` is the spread of a time between failures; add `mtbf` and `mttr`"
                }
                _ => "repairs need a time between failures; add `mtbf` or `availability`",
            };
            return Err(Invalid::new(Key::Mtbf, reason));
        };
        let Some(mttr) = values.optional(Key::Mttr)? else {
            return Err(Invalid::new(
                Key::Mttr,
                "breakdowns need a repair time; add `mttr`",
            ));
        };
        let mtbf = match availability {
            Some(up) => Key::Mtbf
                .checked(mttr * up / (1.0 - up))
                .map_err(|invalid| invalid.under(uptime))?,
            None => values.number(Key::Mtbf)?,
        };
        Ok(Some(Self {
            mtbf_scv: values.number(Key::MtbfScv)?,
            ..Self::new(mtbf, mttr, values.number(Key::RepairScv)?)?
        }))
    }
}
