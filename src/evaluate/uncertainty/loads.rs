//! How busy the stations would be with other inputs. Throughput follows the busiest few, whichever those are, so a
//! surrogate that knows their loads can follow a bottleneck that moves.

use crate::line::{Key, Line, Trigger, UncertainInput};

/// The powers of the loads that are summed. The higher heeds only the busiest station.
const SHARPNESSES: [i32; 3] = [3, 10, 40];
/// The same for the busiest cycle of a line with no buffers, to which all stops add.
const SHARPNESS_OF_CYCLES: i32 = 20;
pub const FEATURES: usize = SHARPNESSES.len() + 1;

/// A share of a station's time at the ceiling, and the inputs that it grows and falls with.
struct Term {
    load: f64,
    is_down: bool,
    grows_with: [Option<usize>; 2],
    falls_with: Option<usize>,
}

pub struct Loads {
    stations: Vec<Vec<Term>>,
    /// That of the arrivals, which no input moves.
    supply: f64,
}

fn log_norm(loads: &[f64], power: i32) -> f64 {
    let most = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let sum: f64 = loads.iter().map(|load| (load / most).powi(power)).sum();
    libm::log(most) + libm::log(sum.max(1.0)) / f64::from(power)
}

impl Loads {
    /// `inputs` start with the line's own.
    pub fn of(line: &Line, inputs: &[UncertainInput]) -> Self {
        let cycles = line.rates_at_ceiling().cycles;
        let terms = |index: usize| {
            let station = &line.stations[index];
            let own = Vec::from_iter(
                inputs
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| it.station == index),
            );
            let input = |nth_stop, key| {
                own.iter()
                    .find(|(_, it)| it.nth_stop == nth_stop && it.key == key)
                    .map(|(at, _)| *at)
            };
            let (mean, scale) = (
                input(None, Key::Mean),
                cycles[index] / station.capacity() / station.completion().m1,
            );
            let work = |time: f64, input| Term {
                load: scale * time,
                is_down: false,
                grows_with: [input, None],
                falls_with: None,
            };
            let stops = station
                .stop_times()
                .enumerate()
                .map(|(nth, (stop, time))| Term {
                    load: scale * time,
                    is_down: true,
                    grows_with: [
                        input(Some(nth), Key::Mttr),
                        mean.filter(|_| matches!(stop.trigger, Trigger::Working(_))),
                    ],
                    falls_with: input(Some(nth), Key::Mtbf),
                });
            let cycle = [
                work(station.mean_of(|it| it.running()), mean),
                work(station.mean_of(|it| it.handling()), None),
            ];
            cycle.into_iter().chain(stops).collect()
        };
        Self {
            stations: (0..line.stations.len()).map(terms).collect(),
            supply: line
                .arrivals
                .as_ref()
                .map_or(0.0, |gap| gap.mean() * cycles[0]),
        }
    }

    /// Logarithms of the time for a part, as lines with large buffers and with none would have it.
    pub fn features(&self, factors: &[f64]) -> [f64; FEATURES] {
        let factor = |input: Option<usize>| input.map_or(1.0, |at| factors[at]);
        let (mut whole, mut cycles, mut down) = (vec![self.supply], vec![self.supply], 0.0);
        for terms in &self.stations {
            let mut sums = [0.0; 2];
            for term in terms {
                let [one, other] = term.grows_with.map(factor);
                sums[usize::from(term.is_down)] +=
                    term.load * one * other / factor(term.falls_with);
            }
            whole.push(sums[0] + sums[1]);
            cycles.push(sums[0]);
            down += sums[1];
        }
        let [low, middle, high] = SHARPNESSES.map(|power| log_norm(&whole, power));
        [
            low,
            middle,
            high,
            libm::log(libm::exp(log_norm(&cycles, SHARPNESS_OF_CYCLES)) + down),
        ]
    }
}
