//! Where a station's parts go, by name, as a file says it.

use super::branch::as_percent;
use super::{Branch, Branches, Buffer, EXIT, Invalid, Key, Value, Values, limits};

/// What shares may miss the whole by: thirds written to three digits do.
pub(super) const SHARE_ROUNDING: f64 = 1.5e-3;

#[derive(Clone, Debug, PartialEq)]
pub enum Next {
    /// To the next station in the file, or out after the last.
    Onward,
    Named(Branches),
    Feed(Feed),
}

/// One more input of another station.
#[derive(Clone, Debug, PartialEq)]
pub struct Feed {
    pub station: String,
    pub takes: u32,
    pub input: Buffer,
}

impl Feed {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let unnamed = "nothing says what it feeds; add `station`, with that station's name";
        Ok(Self {
            station: (values.name(Key::Fed)).ok_or(Invalid::new(Key::Fed, unnamed))?,
            takes: values.number(Key::Takes)? as u32,
            input: Buffer::from_values(values)?,
        })
    }
}

impl Next {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        match values.0.get(&Key::Next) {
            Some(Value::Route(branches)) => checked(branches)
                .map(Self::Named)
                .map_err(|reason| Invalid::new(Key::Next, reason)),
            _ => Ok(Self::Onward),
        }
    }
}

fn checked(branches: &Branches) -> Result<Branches, String> {
    let count = branches.names().len();
    if count == 0 {
        return Err(format!("it names nowhere; name a station, or \"{EXIT}\""));
    }
    limits::WAYS.check(count as u64)?;
    let Branches::Drawn(drawn) = branches else {
        return Ok(branches.clone());
    };
    let sum: f64 = drawn.iter().map(|branch| branch.share).sum();
    if (sum - 1.0).abs() > SHARE_ROUNDING {
        return Err(format!(
            "the shares sum to {}; make them sum to 100%, with `{EXIT}` for good parts that leave",
            as_percent(sum)
        ));
    }
    let whole = |branch: &Branch| Branch {
        name: branch.name.clone(),
        share: branch.share / sum,
    };
    Ok(Branches::Drawn(drawn.iter().map(whole).collect()))
}
