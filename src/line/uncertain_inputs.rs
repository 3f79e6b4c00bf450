//! The figures of a line that are uncertain, and the line as it would be if they were otherwise.

use super::{Key, Line, Station, Trigger, Uncertainty, limits};

/// The normal quantile that leaves 2.5% on each side.
const NORMAL_975: f64 = 1.959_964;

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
