//! What a station does otherwise for one product.

use super::spec::{SIZES, SPREADS};
use super::{Family, Invalid, Key, Next, SHAPING_KEYS, Time, Value, Values};

/// One entry of a station's `product` table. Where it has no value, the station's own holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// Its place among the line's products.
    pub product: usize,
    pub cycle: Option<Time>,
    pub scrap: Option<f64>,
    pub next: Option<Next>,
    pub load: Option<f64>,
    pub unload: Option<f64>,
    pub skips: bool,
    /// Its keys, from which it is built again when an option changes the station's time.
    pub written: Values,
}

/// What a station does for one product, whoever's keys say so.
#[derive(Clone, Copy, Debug)]
pub struct Operation<'a> {
    /// `None` for a product that passes through in no time.
    pub cycle: Option<&'a Time>,
    pub scrap: f64,
    pub load: f64,
    pub unload: f64,
}

impl Operation<'_> {
    pub fn running(self) -> f64 {
        self.cycle.map_or(0.0, Time::mean)
    }

    pub fn handling(self) -> f64 {
        self.load + self.unload
    }

    /// An operator's time for one cycle, which is all of it where there is nothing to load or unload.
    pub fn operators_time(self) -> f64 {
        if self.handling() > 0.0 {
            self.handling()
        } else {
            self.running()
        }
    }
}

/// A product's cycle, where it gives any key of a time.
fn cycle(own: &Values, station: &Values, notes: &mut Vec<String>) -> Result<Option<Time>, Invalid> {
    let is_shaped = own.one_of(&SHAPING_KEYS).is_some();
    if !is_shaped && own.one_of(SIZES).is_none() {
        return Ok(None);
    }
    let usual = Time::from_values(station, &mut Vec::new())?;
    if let Some(size) = own.one_of(&[Key::Mean, Key::Rate]).filter(|_| !is_shaped) {
        let given = own.number(size)?;
        let mean = Key::Mean.checked(if size == Key::Rate {
            given.recip()
        } else {
            given
        });
        return Ok(Some(
            usual.with_mean(mean.map_err(|invalid| invalid.under(size))?),
        ));
    }
    let is_exponential =
        |values: &Values| values.word(Key::Distribution) == Ok(Family::Exponential);
    let mut inherited = station.clone();
    // The product keeps the station's scv, however that was written.
    if station.has(Key::Sd) || is_exponential(station) {
        inherited.0.retain(|key, _| {
            !SPREADS.contains(key) && (*key != Key::Distribution || !is_exponential(station))
        });
        inherited.0.insert(Key::Scv, Value::Number(usual.scv()));
    }
    if own.has(Key::Distribution) {
        inherited.0.remove(&Key::Skewness);
    }
    let mut all = inherited.overlaid(own);
    if is_exponential(own) {
        all.0
            .retain(|key, _| !SPREADS.contains(key) || own.has(*key));
    }
    Time::from_values(&all, notes).map(Some)
}

impl Recipe {
    /// With its keys alone, until its station is built again.
    pub(super) fn unbuilt(product: usize, written: Values) -> Self {
        Self {
            product,
            cycle: None,
            scrap: None,
            next: None,
            load: None,
            unload: None,
            skips: false,
            written,
        }
    }

    /// `station` has the station's own keys. `notes` hears of a value that could not be used.
    pub fn from_values(
        product: usize,
        values: &Values,
        station: &Values,
        notes: &mut Vec<String>,
    ) -> Result<Self, Invalid> {
        let own = |key| values.has(key).then(|| values.number(key)).transpose();
        let skips = values.flag(Key::Skip);
        if let Some(idle) = values
            .keys()
            .find(|key| skips && ![Key::Skip, Key::Next].contains(key))
        {
            notes.push(format!(
                "`{}` does nothing, since the product skips the station",
                idle.name()
            ));
        }
        Ok(Self {
            product,
            cycle: cycle(values, station, notes)?,
            scrap: own(Key::Scrap)?,
            next: values
                .has(Key::Next)
                .then(|| Next::from_values(values))
                .transpose()?,
            load: own(Key::Load)?,
            unload: own(Key::Unload)?,
            skips,
            written: values.clone(),
        })
    }
}
