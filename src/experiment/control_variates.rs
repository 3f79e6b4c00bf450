//! Sharpening a throughput by control variates.
//!
//! Each station's cycles and repairs have a known mean, so a run knows how much longer than usual its
//! draws were. A regression over the rounds of all replications finds what that costs the line, and
//! it is taken off each replication's time. The mean stays as it is, and most of the noise goes.

use nalgebra::{DMatrix, DVector};

use crate::figures::Interval;
use crate::simulate::tally::{Tally, residuals, throughput};

/// Rounds that a run is cut into at least, so that the regression has enough to go on.
pub const LEAST_ROUNDS: u64 = 8;
/// With fewer observations for each station, the fit would add more noise than it removes.
const OBSERVATIONS_PER_STATION: f64 = 4.0;
const MOST_STATIONS: usize = 64;
/// The share added to the diagonal, so that the equations can be solved whatever the draws.
const RIDGE: f64 = 1e-9;
/// Draws that are this many standard errors from their mean are not so by chance. They lack a rare long time
/// that the mean includes, and any error in their slope would be multiplied by that gap.
const MOST_DEVIATIONS: f64 = 5.0;
/// Where the draws explain all the noise, this share is left for the rounding of times.
const ROUNDING: f64 = 1e-6;

/// What the replications would have given, had their draws had their true means.
pub struct Controlled {
    pub throughput: Interval,
    pub residuals: Vec<f64>,
}

pub struct ControlVariates {
    /// Each replication at the end of the last round.
    earlier: Vec<Tally>,
    squares: DMatrix<f64>,
    products: DVector<f64>,
    observations: f64,
    /// The steps of all replications together.
    steps: f64,
}

fn excess(tally: &Tally) -> DVector<f64> {
    DVector::from_column_slice(&tally.excess)
}

fn total_excess(tallies: &[Tally]) -> DVector<f64> {
    tallies.iter().map(excess).sum()
}

impl ControlVariates {
    /// For replications that have just started counting. `None` where it cannot help.
    pub fn new(start: Vec<Tally>) -> Option<Self> {
        let stations = start[0].excess.len();
        (1..=MOST_STATIONS).contains(&stations).then(|| Self {
            earlier: start,
            squares: DMatrix::zeros(stations, stations),
            products: DVector::zeros(stations),
            observations: 0.0,
            steps: 0.0,
        })
    }

    /// Takes in a round of so many steps.
    pub fn observe(&mut self, tallies: &[Tally], steps: f64) {
        let rounds = || tallies.iter().zip(&self.earlier);
        let time: f64 = rounds().map(|(now, then)| now.time - then.time).sum();
        let parts: f64 = rounds()
            .map(|(now, then)| now.good_parts - then.good_parts)
            .sum();
        if parts > 0.0 {
            let in_all = total_excess(tallies) - total_excess(&self.earlier);
            for (now, then) in rounds() {
                // Both are taken from the round's own mean, or a steady excess would stand in for it.
                let share = (now.good_parts - then.good_parts) / parts;
                let delay = now.time - then.time - share * time;
                let excess = excess(now) - excess(then) - share * &in_all;
                self.squares.ger(steps.recip(), &excess, &excess, 1.0);
                self.products.axpy(delay / steps, &excess, 1.0);
            }
            self.observations += tallies.len() as f64 - 1.0;
        }
        self.steps += steps * tallies.len() as f64;
        self.earlier = tallies.into();
    }

    /// For the rounds so far, once there are enough of them.
    pub fn controlled(&self) -> Option<Controlled> {
        let stations = self.products.len() as f64;
        if self.observations < OBSERVATIONS_PER_STATION * stations {
            return None;
        }
        let (mut squares, mut products) = (self.squares.clone(), self.products.clone());
        for (station, total) in total_excess(&self.earlier).iter().enumerate() {
            let sum = squares[(station, station)];
            let is_by_chance =
                total.abs() < MOST_DEVIATIONS * (sum / self.observations * self.steps).sqrt();
            if !is_by_chance {
                squares.fill_row(station, 0.0);
                squares.fill_column(station, 0.0);
                products[station] = 0.0;
            }
            squares[(station, station)] = if is_by_chance {
                sum * (1.0 + RIDGE)
            } else {
                1.0
            };
        }
        let slopes = squares.cholesky()?.solve(&products);
        let controlled = |tally: &Tally| Tally {
            time: tally.time - slopes.dot(&excess(tally)),
            good_parts: tally.good_parts,
            ..Tally::default()
        };
        let tallies: Vec<Tally> = self.earlier.iter().map(controlled).collect();
        let Interval { mean, half_width } = throughput(&tallies);
        // The slopes have an error of their own, and were fitted to these very runs.
        let widening = ((self.observations + stations) / (self.observations - stations)).sqrt();
        (mean > 0.0).then(|| Controlled {
            throughput: Interval {
                mean,
                half_width: (half_width * widening).max(ROUNDING * mean),
            },
            residuals: residuals(&tallies),
        })
    }
}
