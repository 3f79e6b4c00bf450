//! Lines that the plant may be, each simulated briefly on random numbers of its own.

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::distribution::{ContinuousCDF, Normal};

use super::loads::{FEATURES, Loads};
use super::surrogate::{Surrogate, beyond_noise};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::experiment::{RunPlan, ShortRun};
use crate::line::{Allocation, Line, UncertainInput};
use crate::model::{Model, Variant};
use crate::ordering::Order;
use crate::simulate::{Kernel, Samplers, derived_seed};
use crate::threads;
use crate::tuning::risk;

const MOST_DRAWS: f64 = 400.0;
/// A run is cut into so many, whose spread gives its noise.
const STRETCHES: u64 = 4;
/// A run counts at least so many parts, and so many times its warm-up.
const LEAST_PARTS: f64 = 6e3;
const RUN_PER_WARM_UP: f64 = 2.0;
/// The share of a pilot's usual effort that finds the warm-up.
const PILOT_SHARE: f64 = 0.3;
/// A surrogate has at most one feature for so many draws.
const DRAWS_PER_FEATURE: usize = 3;
/// The line as it is given is run once for so many draws.
const DRAWS_PER_CONTROL: usize = 16;

/// A line, which may have options bought, and some buffers for it.
pub struct Contestant<'a> {
    pub line: &'a Line,
    pub allocations: Vec<Allocation>,
}

/// For each allocation of each contestant, the time that a good part took in each stretch of one draw.
type Paces = Vec<Vec<f64>>;

/// How a draw of the inputs becomes the features of a surrogate.
pub struct Features {
    /// Today's own, and then any that only come with an option.
    pub inputs: Vec<UncertainInput>,
    loads: Loads,
    /// The inputs that get a slope of their own, and how many of those get a curve too.
    sloped: Vec<usize>,
    curved: usize,
}

impl Features {
    fn new(line: &Line, inputs: Vec<UncertainInput>, draws: usize) -> Self {
        let loads = Loads::of(line, &inputs);
        let mut factors = vec![1.0; inputs.len()];
        let given = loads.features(&factors);
        let mut sway = |at: usize| {
            factors[at] = inputs[at].factor_at(2.0);
            let moved = loads.features(&factors);
            factors[at] = 1.0;
            moved
                .iter()
                .zip(given)
                .map(|(moved, given)| (moved - given).abs())
                .sum::<f64>()
        };
        let mut sloped = Vec::from_iter((0..inputs.len()).map(|at| (at, sway(at))));
        sloped.order_by(|a, b| b.1.total_cmp(&a.1));
        let room = (draws / DRAWS_PER_FEATURE).saturating_sub(FEATURES);
        sloped.truncate(room);
        Self {
            curved: (room - sloped.len()).min(sloped.len()),
            sloped: sloped.into_iter().map(|it| it.0).collect(),
            inputs,
            loads,
        }
    }

    fn factors(&self, deviations: &[f64]) -> Vec<f64> {
        self.inputs
            .iter()
            .zip(deviations)
            .map(|(input, &it)| input.factor_at(it))
            .collect()
    }

    /// `deviations` has each input's distance from its median, in standard deviations.
    pub fn of(&self, deviations: &[f64]) -> Vec<f64> {
        let slopes = self.sloped.iter().map(|&at| deviations[at]);
        let curves = slopes.clone().take(self.curved).map(|it| it * it);
        self.loads
            .features(&self.factors(deviations))
            .into_iter()
            .chain(slopes)
            .chain(curves)
            .collect()
    }
}

/// Each input takes each of so many equally likely values once, in an order of its own: a Latin hypercube.
pub fn latin_hypercube(inputs: usize, draws: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut values = Vec::from_iter(
        (0..draws).map(|nth| Normal::standard().inverse_cdf((nth as f64 + 0.5) / draws as f64)),
    );
    let mut all = vec![Vec::with_capacity(inputs); draws];
    for _ in 0..inputs {
        values.shuffle(&mut random);
        all.iter_mut()
            .zip(&values)
            .for_each(|(draw, &value)| draw.push(value));
    }
    all
}

/// How many draws there are, and how long each runs.
struct Lengths {
    draws: usize,
    warm_up: f64,
    steps: f64,
    is_warm: bool,
}

impl Lengths {
    fn of(
        contestants: &[Contestant],
        least_draws: f64,
        effort: Effort,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let (mut cost, mut warm_up, mut width) = (Effort::ZERO, 0.0_f64, f64::MAX);
        let mut deepest: Option<Variant> = None;
        for Contestant { line, allocations } in contestants {
            let model = Arc::new(Model::compile(line));
            let kernel = Kernel::of(&model, allocations);
            cost += kernel.cost_per_part()
                * kernel.throughput_share()
                * (kernel.width() * allocations.len() as u64) as f64;
            (warm_up, width) = (
                warm_up.max(ShortRun::least_warm_up(&model, allocations)),
                width.min(kernel.width() as f64),
            );
            let each = allocations
                .iter()
                .map(|it| Variant::new(&model, it.clone()));
            deepest = each
                .chain(deepest)
                .max_by_key(|it| it.allocation.total_places());
        }
        let plan = deepest
            .map(|it| RunPlan::by_pilot(&it, seed, PILOT_SHARE, cancel))
            .transpose()?;
        let warm_up = warm_up.max(plan.map_or(0.0, |it| it.warm_up as f64));
        let steps = (effort / MOST_DRAWS / cost - warm_up)
            .max(RUN_PER_WARM_UP * warm_up)
            .max(LEAST_PARTS / width);
        let each = cost * (warm_up + steps);
        let cut = (risk::FEWEST_DRAWS / least_draws / each).min(1.0);
        Ok(Self {
            draws: (effort / each).clamp(least_draws, MOST_DRAWS).round() as usize,
            warm_up: cut * warm_up,
            steps: cut * steps,
            is_warm: cut == 1.0,
        })
    }
}

/// The logarithm of the throughput in some stretches, and the variance that noise gives it.
fn log_throughput(paces: &[f64]) -> (f64, f64) {
    let count = paces.len() as f64;
    let mean = paces.iter().sum::<f64>() / count;
    let noise = paces
        .iter()
        .map(|it| (it / mean - 1.0).powi(2))
        .sum::<f64>()
        / (count * (count - 1.0));
    // The mean pace has no bias, and its logarithm is low by half its variance.
    (-libm::log(mean) - noise / 2.0, noise)
}

/// The draws that were simulated.
pub struct Draws {
    pub features: Features,
    /// For each draw.
    pub rows: Vec<Vec<f64>>,
    paces: Vec<Paces>,
    /// Runs as short as the draws', of the first contestant as it is given.
    controls: Vec<Paces>,
    /// Each run had the whole warm-up that the line needs.
    pub is_warm: bool,
}

impl Draws {
    /// The first contestant is today's line. `None` where nothing is uncertain, or too few draws give a line that runs.
    pub fn simulated(
        contestants: &[Contestant],
        least_draws: usize,
        effort: Effort,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Cancelled> {
        let own = Vec::from_iter(contestants.iter().map(|it| it.line.uncertain_inputs()));
        if own[0].is_empty() {
            return Ok(None);
        }
        // A figure that an option sets errs as today's does.
        let mut inputs = own[0].clone();
        let mut place = |input: &UncertainInput| {
            let is_it = |it: &UncertainInput| {
                (it.station, it.key, &it.stop) == (input.station, input.key, &input.stop)
            };
            inputs.iter().position(is_it).unwrap_or_else(|| {
                inputs.push(input.clone());
                inputs.len() - 1
            })
        };
        let mut places = vec![Vec::from_iter(0..own[0].len())];
        places.extend(
            own[1..]
                .iter()
                .map(|all| all.iter().map(&mut place).collect()),
        );
        let lengths = Lengths::of(contestants, least_draws as f64, effort, seed, cancel)?;
        let mut deviations = latin_hypercube(inputs.len(), lengths.draws, derived_seed(seed, 0));
        deviations.resize(
            lengths.draws + lengths.draws / DRAWS_PER_CONTROL,
            vec![0.0; inputs.len()],
        );
        let samplers = Samplers::default();
        let mut outcomes = threads::try_map(deviations.iter().zip(1..), |(deviations, nth)| {
            let (mut paces, mut first) = (Paces::new(), None);
            for ((contestant, own), places) in contestants.iter().zip(&own).zip(&places) {
                let factors = Vec::from_iter(
                    own.iter()
                        .zip(places)
                        .map(|(input, &at)| input.factor_at(deviations[at])),
                );
                let Some(line) = contestant.line.with_inputs_scaled(own, &factors) else {
                    return Ok(None);
                };
                let variant = first.as_ref().map_or_else(
                    || Variant::of(&line),
                    |first: &Variant| first.changed_to(&line),
                );
                let run = ShortRun::lasting(
                    &variant.model,
                    derived_seed(seed, nth),
                    &samplers,
                    lengths.warm_up,
                    lengths.steps,
                    STRETCHES,
                );
                paces.extend(run.paces(&contestant.allocations, cancel)?);
                first.get_or_insert(variant);
            }
            Ok(paces
                .iter()
                .all(|it| log_throughput(it).0.is_finite())
                .then_some(paces))
        })?;
        let controls = outcomes
            .split_off(lengths.draws)
            .into_iter()
            .flatten()
            .collect();
        let (deviations, paces): (Vec<_>, Vec<_>) = deviations
            .iter()
            .zip(outcomes)
            .filter_map(|(it, paces)| Some((it, paces?)))
            .unzip();
        if 2 * paces.len() < lengths.draws {
            return Ok(None);
        }
        let features = Features::new(contestants[0].line, inputs, paces.len());
        Ok(Some(Self {
            rows: deviations.iter().map(|it| features.of(it)).collect(),
            features,
            paces,
            controls,
            is_warm: lengths.is_warm,
        }))
    }

    /// With the variance that noise gives each figure.
    fn fitted(&self, figure: impl Fn(&Paces) -> (f64, f64)) -> (Surrogate, f64) {
        let (figures, noises): (Vec<f64>, Vec<f64>) = self.paces.iter().map(figure).unzip();
        let noise = noises.iter().sum::<f64>() / noises.len() as f64;
        (
            Surrogate::fitted(&self.rows, FEATURES, &figures, noise),
            noise,
        )
    }

    /// Of the logarithm of today's throughput, with what must be added to it. `given` is that throughput with the inputs
    /// as they are given, from which a short run may differ by its start or a slow rhythm.
    pub fn of_today(&self, given: f64) -> (Surrogate, f64) {
        let (surrogate, noise) = self.fitted(|paces| log_throughput(&paces[0]));
        let count = self.controls.len().max(1) as f64;
        let bias = self
            .controls
            .iter()
            .map(|paces| libm::log(given) - log_throughput(&paces[0]).0)
            .sum::<f64>()
            / count;
        (surrogate, beyond_noise(bias, (noise / count).sqrt()))
    }

    fn in_each(&self, surrogate: &Surrogate, shift: f64) -> Vec<f64> {
        let each = self.rows.iter().zip(&surrogate.residuals);
        each.map(|(row, residual)| libm::exp(surrogate.at(row) + residual + shift))
            .collect()
    }

    /// Today's throughput in each draw, with the noise taken out.
    pub fn throughputs(&self, given: f64) -> Vec<f64> {
        let (surrogate, shift) = self.of_today(given);
        self.in_each(&surrogate, shift)
    }

    /// One allocation's throughput over another's in each draw, with the noise taken out. They are numbered through all the
    /// contestants. `given` is that ratio with the inputs as they are given, which is known better than the draws' mean is.
    pub fn gaps(&self, one: usize, other: usize, given: f64) -> Vec<f64> {
        let (surrogate, noise) = self.fitted(|paces| {
            let [own, its] = [&paces[one], &paces[other]]
                .map(|it| (it, it.iter().sum::<f64>() / it.len() as f64));
            let apart = Vec::from_iter(
                own.0
                    .iter()
                    .zip(its.0)
                    .map(|(a, b)| 1.0 + a / own.1 - b / its.1),
            );
            (libm::log(its.1 / own.1), log_throughput(&apart).1)
        });
        let off = surrogate.at(&self.features.of(&vec![0.0; self.features.inputs.len()]))
            - libm::log(given);
        self.in_each(
            &surrogate,
            beyond_noise(off, (noise / self.rows.len() as f64).sqrt()) - off,
        )
    }
}
