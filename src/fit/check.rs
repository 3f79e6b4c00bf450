//! The fitted line's output beside the plant's.

use super::history::{Count, Counted, Made};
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
/// Beyond this share, chance would excuse a model that is plainly wrong.
const MOST_CHANCE: f64 = 0.25;
/// No log is so short that a model may be off by this factor.
const MOST_APART: f64 = 2.0;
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
    /// The line has other last stations, which are counted too.
    pub has_others: bool,
    /// Seconds.
    pub within: f64,
    /// The share by which a right model differs from so short a spell, 19 times in 20.
    pub chance: f64,
    /// The model's throughput over the plant's, less 1.
    pub difference: f64,
}

impl Plant {
    /// A difference can fall no lower than -100%, which a wide enough chance would excuse.
    pub fn agrees(&self) -> bool {
        self.difference.abs() <= self.chance && self.difference.ln_1p().abs() <= MOST_APART.ln()
    }

    /// Whether the log is long enough for an agreement to mean anything.
    pub fn is_telling(&self) -> bool {
        self.chance <= MOST_CHANCE
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// The very figures that `evaluate` gives the fitted line, unless those take very long.
    pub model: Performance,
    pub plant: Option<Plant>,
    /// Of its true throughput, from how little the logs show. It takes a moment, so
    /// [`Self::add_spread`] adds it.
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

/// The good parts that the plant made, by the surest of the counts.
pub struct Output {
    by: Counted,
    station: usize,
    has_others: bool,
    made: Made,
    pub by_day: Vec<Made>,
}

impl Output {
    pub fn of(line: &Line, model: &Performance, counts: &[Count]) -> Option<Self> {
        let per_part = cycles_per_part(line, model);
        let counts = counts.iter().filter(|it| {
            it.made.amount > 0.0 && it.made.within > 0.0 && per_part[it.station].is_normal()
        });
        let share =
            |count: &Count| per_part[count.station] * f64::from(line.stations[count.station].makes);
        // The last station that each good part passes once needs least help from the model.
        let best = counts
            .clone()
            .max_by_key(|it| (it.by, -(share(it).ln().abs() / ALIKE) as i64, it.station))?;
        // Where no station has them all, those that finish them do together.
        let last = Vec::from_iter(counts.filter(|it| it.is_last));
        let used = if share(best).ln() < -ALIKE && last.len() > 1 {
            last
        } else {
            vec![best]
        };
        let unit = line.unit.map_or(1.0, |unit| unit.seconds());
        let per_cycle = |count: &Count| {
            let station = &line.stations[count.station];
            match count.by {
                Counted::WorkingTime => station.cycle.mean() * unit,
                Counted::Counter => f64::from(station.makes) * (1.0 - station.scrap),
                Counted::Scans => f64::from(station.takes),
            }
        };
        let cycles_per_part: f64 = used.iter().map(|it| per_part[it.station]).sum();
        let together = |made: &dyn Fn(&Count) -> Made| Made {
            amount: used
                .iter()
                .map(|it| made(it).amount / per_cycle(it))
                .sum::<f64>()
                / cycles_per_part,
            within: used.iter().map(|it| made(it).within).fold(0.0, f64::max),
        };
        Some(Self {
            by: best.by,
            station: best.station,
            has_others: used.len() > 1,
            made: together(&|it| it.made),
            by_day: (0..best.by_day.len())
                .map(|day| together(&|it| it.by_day[day]))
                .collect(),
        })
    }
}

/// For simulations that only check a fit.
pub fn settings(line: &Line, seed: u64) -> Settings {
    Settings {
        seed,
        most_effort: Some(fit::CHECK * line.stations.len().max(FEW_STATIONS) as f64),
        ..Settings::default()
    }
}

impl Check {
    pub fn of(line: &Line, counts: &[Count], seed: u64, cancel: &Cancel) -> Result<Self, Failure> {
        let settings = settings(line, seed);
        let model = evaluate::measure(line, &line.today(), settings, cancel)?;
        let Some(output) = Output::of(line, &model, counts) else {
            return Ok(Self {
                model,
                plant: None,
                spread: None,
            });
        };
        let Made {
            amount: parts,
            within,
        } = output.made;
        let throughput = parts / within * line.unit.map_or(1.0, |unit| unit.seconds());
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
            by: output.by,
            station: output.station,
            has_others: output.has_others,
            within,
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
