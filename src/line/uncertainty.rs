//! How well a line's cycles and stops are known, and the line as it would be if they were otherwise.

use super::quantity::Quantity;
use super::text::joined;
use super::{Key, Line, Station, Trigger, as_percent, limits};

/// The normal quantile that leaves 2.5% on each side.
const NORMAL_975: f64 = 1.959_964;

/// For each kind of figure, the share u such that the truth is within 1 + u times it either way, 19 times in 20.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Uncertainty {
    pub mean: Option<f64>,
    pub mtbf: Option<f64>,
    pub mttr: Option<f64>,
}

impl Uncertainty {
    pub const KEYS: [Key; 3] = [Key::Mean, Key::Mtbf, Key::Mttr];

    /// The same share for how often stops come and how long they last.
    pub fn of_stops(share: f64) -> Self {
        Self {
            mean: None,
            mtbf: Some(share),
            mttr: Some(share),
        }
    }

    /// A share as it is typed. A bare 30 would be 3,000%, so it is refused as a slip.
    pub fn share(given: Quantity) -> Result<f64, String> {
        let share = match given {
            Quantity::Bare(number) if number > 1.0 => {
                return Err(format!("{number} has no per cent sign; write {number}%"));
            }
            _ => given.ratio()?,
        };
        Key::Uncertainty
            .checked(share)
            .map_err(|invalid| invalid.reason)
    }

    /// What it has under one of [`Self::KEYS`].
    pub fn of(mut self, key: Key) -> Option<f64> {
        *self.slot(key)
    }

    pub fn slot(&mut self, key: Key) -> &mut Option<f64> {
        match key {
            Key::Mtbf => &mut self.mtbf,
            Key::Mttr => &mut self.mttr,
            _ => &mut self.mean,
        }
    }

    /// With another's shares where it has none.
    pub fn or(self, wider: Self) -> Self {
        Self {
            mean: self.mean.or(wider.mean),
            mtbf: self.mtbf.or(wider.mtbf),
            mttr: self.mttr.or(wider.mttr),
        }
    }

    /// As it is typed in a cell, such as `mtbf 30%; mttr 20%`, or `30%` for both.
    pub fn typed(self) -> String {
        if let Some(share) = self.mtbf.filter(|&it| self == Self::of_stops(it)) {
            return as_percent(share);
        }
        let each = Self::KEYS
            .into_iter()
            .filter_map(|key| Some(format!("{} {}", key.name(), as_percent(self.of(key)?))));
        joined(each, "; ")
    }
}

/// One figure of a line that is not known exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct UncertainInput {
    pub station: usize,
    /// Its place among the station's [stops](Station::all_stops). `None` for the cycle.
    pub nth_stop: Option<usize>,
    /// `None` for the cycle, and for the station's own breakdowns.
    pub stop: Option<String>,
    /// One of [`Uncertainty::KEYS`].
    pub key: Key,
    /// The figure as it is given, and its u.
    pub given: f64,
    pub share: f64,
}

impl UncertainInput {
    /// What the figure is multiplied by, so many standard deviations from its median.
    pub fn factor_at(&self, deviations: f64) -> f64 {
        libm::exp(deviations * libm::log1p(self.share) / NORMAL_975)
    }
}

impl Station {
    fn scale(&mut self, input: &UncertainInput, factor: f64) {
        let Some(nth) = input.nth_stop else {
            return self
                .cycles_mut()
                .for_each(|cycle| *cycle = cycle.scaled(factor));
        };
        let listed = nth
            .checked_sub(self.place_of_stop(0))
            .map(|at| &mut self.stops[at]);
        match (
            listed,
            self.breakdowns.as_mut().filter(|_| nth == 0),
            input.key,
        ) {
            (Some(stop), _, Key::Mtbf) => stop.trigger = Trigger::Working(factor * input.given),
            (Some(stop), ..) => {
                stop.repair = stop.repair.scaled(factor);
                stop.changeovers = stop.changeovers.as_ref().map(|it| it.scaled(factor));
            }
            (None, Some(own), Key::Mtbf) => own.mtbf *= factor,
            (None, Some(own), _) => own.repair = own.repair.scaled(factor),
            (None, None, _) => self.changeover *= factor,
        }
    }
}

impl Line {
    /// In the order of the file. The nearest `uncertainty` holds for each.
    pub(crate) fn uncertain_inputs(&self) -> Vec<UncertainInput> {
        let mut all = Vec::new();
        for (index, station) in self.stations.iter().enumerate() {
            let usual = station.uncertainty.or(self.uncertainty);
            let mut add =
                |known: Uncertainty, key, given: Option<f64>, nth_stop, stop: Option<&String>| {
                    let share = known.of(key).filter(|&share| share > 0.0);
                    all.extend(given.zip(share).map(|(given, share)| UncertainInput {
                        station: index,
                        nth_stop,
                        stop: stop.cloned(),
                        key,
                        given,
                        share,
                    }));
                };
            add(
                usual,
                Key::Mean,
                Some(station.mean_of(|it| it.running())).filter(|&it| it > 0.0),
                None,
                None,
            );
            for (nth, stop) in station.all_stops().enumerate() {
                let name = Some(&stop.name).filter(|_| nth > 0 || station.breakdowns.is_none());
                let known = stop.uncertainty.or(usual);
                add(known, Key::Mtbf, stop.mtbf(), Some(nth), name);
                add(known, Key::Mttr, Some(stop.repair.mean()), Some(nth), name);
            }
        }
        all
    }

    pub(crate) fn is_uncertain(&self) -> bool {
        !self.uncertain_inputs().is_empty()
    }

    /// With each of these inputs multiplied by its factor. `None` where that is no valid line.
    pub(crate) fn with_inputs_scaled(
        &self,
        inputs: &[UncertainInput],
        factors: &[f64],
    ) -> Option<Self> {
        self.changed(|parts| {
            for (input, &factor) in inputs.iter().zip(factors) {
                limits::TIME_RANGE
                    .contains(&(factor * input.given))
                    .then_some(())?;
                parts.stations[input.station].scale(input, factor);
            }
            Some(())
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::files::Study;

    const LINE: &str = "
        uncertainty = { mean = '5%', mttr = '30%' }
        product = [{ name = 'A', share = 0.5 }, { name = 'B', share = 0.5 }]
        [[station]]
        mean = 10
        scv = 1
        mtbf = 100
        mttr = 20
        changeover = 7
        uncertainty = { mean = 0, mtbf = '40%' }
        stop = [{ name = 'Jam', mtbf = 50, mttr = 2, uncertainty = { mttr = '150%' } }, { name = 'Tool', every = 9, mttr = 3 }]
        [[station]]
        mean = 8
        scv = 1";

    #[test]
    fn the_nearest_uncertainty_holds() {
        let inputs = Study::parse(LINE).unwrap().line.uncertain_inputs();
        let found = Vec::from_iter(
            inputs
                .iter()
                .map(|it| (it.station, it.stop.as_deref(), it.key.name(), it.share)),
        );
        let wanted = [
            (0, None, "mtbf", 0.4),
            (0, None, "mttr", 0.3),
            (0, Some("Changeover"), "mttr", 0.3),
            (0, Some("Jam"), "mtbf", 0.4),
            (0, Some("Jam"), "mttr", 1.5),
            (0, Some("Tool"), "mttr", 0.3),
            (1, None, "mean", 0.05),
        ];
        assert_eq!(found, wanted);
        assert!((inputs[4].factor_at(super::NORMAL_975) - 2.5).abs() < 1e-12);
    }

    #[test]
    fn each_input_is_scaled_by_its_own_factor() {
        let line = Study::parse(LINE).unwrap().line;
        let factors = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];
        let scaled = line
            .with_inputs_scaled(&line.uncertain_inputs(), &factors)
            .unwrap();
        let found = Vec::from_iter(scaled.uncertain_inputs().iter().map(|it| it.given));
        assert_eq!(found, [200.0, 60.0, 28.0, 250.0, 12.0, 21.0, 64.0]);
    }
}
