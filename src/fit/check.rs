//! The fitted line's output beside the plant's.

use super::history::{Count, Counted};
use super::working::FEW_STATIONS;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate;
use crate::evaluate::Spread;
use crate::experiment::simulate;
use crate::figures::{Failure, Performance, Settings};
use crate::line::Line;
use crate::model::Variant;
use crate::tuning::fit;

/// A difference under this share is within what two moments of each time can get right.
const LEAST_CHANCE: f64 = 0.015;
/// Stations whose cycles for a good part are this near, on a log scale, are as good to count by.
const ALIKE: f64 = 0.05;
/// The share of the effort that `risk` gives to the same range.
const SPREAD_SHARE: f64 = 0.25;

/// What the plant made. Rates are in the line's unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plant {
    pub throughput: f64,
    pub by: Counted,
    pub station: usize,
    /// Seconds.
    pub within: f64,
    /// The share by which a right model differs from so short a spell, 19 times in 20.
    pub chance: f64,
    /// The model's throughput over the plant's, less 1.
    pub difference: f64,
}

impl Plant {
    pub fn agrees(&self) -> bool {
        self.difference.abs() <= self.chance
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// The very figures that `evaluate` gives the fitted line, unless those take very long.
    pub model: Performance,
    pub plant: Option<Plant>,
    /// Of its true throughput, from how little the logs show. It takes a moment, so [`Self::add_spread`] adds it.
    pub spread: Option<Spread>,
}

/// Each station's cycles for one good part of the line.
fn cycles_per_part(line: &Line, model: &Performance) -> Vec<f64> {
    if line.is_series() {
        let rates = line.rates_at_ceiling();
        let each = rates.cycles.iter();
        return each.map(|cycles| cycles / rates.throughput).collect();
    }
    let each = line.stations.iter().zip(&model.stations);
    each.map(|(station, figures)| {
        figures.working * f64::from(station.machines) / station.cycle.mean() / model.throughput
    })
    .collect()
}

impl Check {
    pub fn of(line: &Line, counts: &[Count], seed: u64, cancel: &Cancel) -> Result<Self, Failure> {
        let settings = Settings {
            seed,
            most_effort: Some(fit::CHECK * line.stations.len().max(FEW_STATIONS) as f64),
            ..Settings::default()
        };
        let model = evaluate::measure(line, &line.today(), settings, cancel)?;
        let per_part = cycles_per_part(line, &model);
        let counts = counts.iter().filter(|count| {
            count.amount > 0.0 && count.within > 0.0 && per_part[count.station].is_normal()
        });
        // The last station that each good part passes once needs least help from the model.
        let Some(count) = counts.max_by_key(|count| {
            let made = per_part[count.station] * f64::from(line.stations[count.station].makes);
            (count.by, -(made.ln().abs() / ALIKE) as i64, count.station)
        }) else {
            return Ok(Self {
                model,
                plant: None,
                spread: None,
            });
        };
        let unit = line.unit.map_or(1.0, |unit| unit.seconds());
        let station = &line.stations[count.station];
        let cycles = count.amount
            / match count.by {
                Counted::WorkingTime => station.cycle.mean() * unit,
                Counted::Counter => f64::from(station.makes) * (1.0 - station.scrap),
                Counted::Scans => f64::from(station.takes),
            };
        let parts = cycles / per_part[count.station];
        let throughput = parts / count.within * unit;

        let simulated = match model.parts {
            Some(_) => model.clone(),
            None => simulate(&Variant::of(line), settings, cancel, &mut |_| {})?.performance,
        };
        let noise = simulated.half_width.unwrap_or(0.0) / simulated.throughput;
        let of_spell = noise * (simulated.parts.unwrap_or(0) as f64 / parts).sqrt();
        // The line may have been fuller at one end of the log than at the other.
        let of_ends = (1.0 + model.wip) / parts;
        let plant = Plant {
            throughput,
            by: count.by,
            station: count.station,
            within: count.within,
            chance: of_spell.hypot(of_ends).hypot(noise).max(LEAST_CHANCE),
            difference: model.throughput / throughput - 1.0,
        };
        Ok(Self {
            model,
            plant: Some(plant),
            spread: None,
        })
    }

    pub fn add_spread(&mut self, line: &Line, seed: u64, cancel: &Cancel) -> Result<(), Cancelled> {
        self.spread = evaluate::spread(line, &self.model, SPREAD_SHARE, seed, cancel)?;
        Ok(())
    }
}
