//! A station's cycle from the visits of a log of parts, and its stops from the long ones.

use super::estimate::{Estimate, Sums};
use super::handovers::IndexTime;
use super::history::{Logged, Visit};
use super::stops::{Dated, Kind, Reason};
use crate::line::limits::{MAX_SCV, TIME_RANGE};

/// Tukey's far fence, taken on the logarithms so that a skewed cycle keeps its tail.
const FENCE_RANGES: i32 = 3;
/// The quartiles of few visits are unsure, so a stop must stand out by this many cycles over their
/// count.
const FENCE_OF_FEW: f64 = 20.0;
/// If more visits than this share are long, they are a second kind of cycle.
const MOST_LONG: f64 = 0.15;
/// Fewer stops say nothing of how many are too short to show.
const LEAST_FOR_A_SHAPE: usize = 10;
/// A visit that lost its night is kept only if it is still this many times the usual one.
const SURELY_STOPPED: f64 = 3.0;
/// What rounding can leave in the mean of any number of cycles, as a share of the clock's tick.
const ROUNDING_LEFT: f64 = 0.01;
/// What sharing out held visits can leave in it, as a share of the tick and the cycle's spread.
const HOLDING_LEFT: f64 = 0.15;
/// Slices in which the stops below the fence are put back.
const SLICES: u32 = 8;
/// If more visits than this share overlap, their starts are arrivals in the queue.
const MOST_OVERLAPPING: f64 = 0.1;

#[derive(Clone, Debug, PartialEq)]
pub struct CycleFit {
    pub visits: u64,
    /// Seconds.
    pub mean: Estimate,
    pub scv: f64,
    /// Visits that lasted until the next station had room.
    pub held: u64,
    /// The log's starts were arrivals, so work is counted from when a machine was free.
    pub were_queued: bool,
    /// Seconds by which visits overran that a log of stops should have explained.
    pub unexplained: f64,
    pub index_time: Option<IndexTime>,
    /// Each product's own, where the scans name them.
    pub by_product: Vec<Option<CycleFit>>,
    /// Each day's cycles, as shares of their product's mean.
    pub by_day: Vec<Sums>,
}

impl CycleFit {
    /// With a fixed time more in each cycle.
    pub fn lengthen(&mut self, by: f64) {
        let Estimate { value, low, high } = self.mean;
        self.scv *= (value / (value + by)).powi(2);
        self.mean = Estimate {
            value: value + by,
            low: low + by,
            high: high + by,
        };
        self.by_product
            .iter_mut()
            .flatten()
            .for_each(|it| it.lengthen(by));
    }
}

pub struct Cycles {
    pub fit: CycleFit,
    pub worked: f64,
    pub stops: Option<Kind>,
}

impl Cycles {
    /// Of all the products together. The spread is that within a product, which each of them inherits.
    pub fn of_products(each: Vec<Option<Self>>) -> Option<Self> {
        let by_product = Vec::from_iter(each.iter().map(|it| Some(it.as_ref()?.fit.clone())));
        let fits = || by_product.iter().flatten();
        let visits: u64 = fits().map(|it| it.visits).sum();
        let share = |it: &CycleFit| it.visits as f64 / visits as f64;
        let mean: f64 = fits().map(|it| share(it) * it.mean.value).sum();
        let margin = fits()
            .map(|it| (share(it) * (it.mean.high - it.mean.low) / 2.0).powi(2))
            .sum::<f64>()
            .sqrt();
        let days = 0..fits().next()?.by_day.len();
        let fit = CycleFit {
            visits,
            mean: Estimate {
                value: mean,
                low: mean * mean / (mean + margin),
                high: mean + margin,
            },
            scv: fits().map(|it| share(it) * it.scv).sum(),
            held: fits().map(|it| it.held).sum(),
            were_queued: false,
            unexplained: fits().map(|it| it.unexplained).sum(),
            index_time: None,
            by_day: days
                .map(|day| fits().fold(Sums::default(), |sums, it| sums.and(it.by_day[day])))
                .collect(),
            by_product: by_product.clone(),
        };
        let worked = each.iter().flatten().map(|it| it.worked).sum();
        Some(Self {
            fit,
            worked,
            stops: each
                .into_iter()
                .flatten()
                .filter_map(|it| it.stops)
                .reduce(Kind::and),
        })
    }
}

/// One visit's time for a piece.
#[derive(Clone, Copy)]
struct Timed {
    time: f64,
    pieces: f64,
    weight: f64,
    /// The chance that it lasted until the next station had room.
    held: f64,
    logged: Logged,
    day: Option<u16>,
}

/// What a station has for its visits to be read by.
#[derive(Clone, Copy)]
pub struct Setting {
    pub machines: usize,
    pub takes: u32,
    pub tick: f64,
    /// Its stops come from another log.
    pub has_stops: bool,
    /// How many the history has.
    pub days: usize,
}

/// Where more parts are in at once than there are machines, each begins when one is free.
pub fn leave_out_queueing(visits: &mut [(Visit, f64)], setting: Setting) -> bool {
    visits.sort_by(|a, b| a.0.end.total_cmp(&b.0.end));
    let mut starts: Vec<f64> = visits.iter().map(|(visit, _)| visit.start).collect();
    starts.sort_unstable_by(f64::total_cmp);
    let later = starts.iter().skip(setting.machines);
    let overlapping =
        (later.zip(&*visits)).filter(|(start, (left, _))| **start + setting.tick < left.end);
    if overlapping.count() as f64 <= (MOST_OVERLAPPING * visits.len() as f64).max(1.0) {
        return false;
    }
    visits.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
    let mut free_from = vec![f64::MIN; setting.machines];
    for (visit, _) in visits {
        if let Some(first) = free_from.iter_mut().min_by(|a, b| a.total_cmp(b)) {
            visit.start = visit.start.max(*first).min(visit.end);
            *first = first.max(visit.end);
        }
    }
    true
}

/// A held visit says only that the work took no longer, so it gives its weight to the shorter
/// ones. This is Kaplan and Meier's estimate, for times censored on the left.
fn share_out_held(times: &mut Vec<Timed>) {
    times.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.held.total_cmp(&b.held)));
    let mut weight = 1.0;
    for (shorter, timed) in times.iter_mut().enumerate().rev() {
        let given = if shorter > 0 {
            weight * timed.held
        } else {
            0.0
        };
        timed.weight = weight - given;
        weight += given / shorter.max(1) as f64;
    }
    times.retain(|timed| timed.weight > 0.0);
}

/// The time past which a visit holds a stop. `times` are in order.
fn fence(times: &[Timed], tick: f64) -> f64 {
    let total: f64 = times.iter().map(|timed| timed.weight).sum();
    let quantile = |share: f64| {
        let mut left = share * total;
        let found = times.iter().find(|timed| {
            left -= timed.weight;
            left <= 0.0
        });
        found.map_or(0.0, |timed| timed.time)
    };
    let [lower, median, upper] = [0.25, 0.5, 0.75].map(quantile);
    let far = (upper + tick) * (upper / lower.max(tick)).powi(FENCE_RANGES) + tick;
    let fence = far.max(median * (1.0 + FENCE_OF_FEW / times.len() as f64));
    if quantile(1.0 - MOST_LONG) > fence {
        f64::MAX
    } else {
        fence
    }
}

/// Stops shorter than the `gap` from the mean cycle to the fence lengthen the cycles unseen. They are
/// taken to be as dense as those just above it suggest. `lengths` are in order, with their weights.
fn hidden_stops(lengths: &[[f64; 2]], gap: f64) -> Sums {
    let mut hidden = Sums::default();
    if lengths.len() < LEAST_FOR_A_SHAPE {
        return hidden;
    }
    // Among the shorter half, the density falls as an exponential's of this mean would.
    let mean = ((lengths[lengths.len() / 2][0] - gap) / std::f64::consts::LN_2).max(gap);
    let just_above = lengths.iter().filter(|[length, _]| *length <= 2.0 * gap);
    let count: f64 = just_above.map(|[_, weight]| weight).sum();
    let beyond = |length: f64| (-length / mean).exp();
    let scale = count / (beyond(gap) - beyond(2.0 * gap));
    let width = gap / f64::from(SLICES);
    for from in (0..SLICES).map(|slice| f64::from(slice) * width) {
        hidden.add(
            from + width / 2.0,
            scale * (beyond(from) - beyond(from + width)),
        );
    }
    hidden
}

/// Each visit comes with the chance that it was held. `None` where they give no time above 0.
pub fn of_visits(mut visits: Vec<(Visit, f64)>, setting: Setting) -> Option<Cycles> {
    let count = visits.len() as u64;
    let timed = |(visit, held): (Visit, f64)| {
        let pieces = (f64::from(visit.pieces) / f64::from(setting.takes)).max(1.0);
        Timed {
            time: visit.length() / pieces,
            pieces,
            weight: 1.0,
            held,
            logged: visit.logged,
            day: visit.day,
        }
    };
    let mut lengths: Vec<f64> = visits.iter().map(|(visit, _)| visit.length()).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(0.0);
    let is_doubtful = |visit: &Visit| visit.is_cut && visit.length() < SURELY_STOPPED * usual;
    let has_sound = visits.iter().any(|(visit, _)| !is_doubtful(visit));
    visits.retain(|(visit, _)| visit.logged != Logged::Stop && !(has_sound && is_doubtful(visit)));
    let mut times: Vec<Timed> = visits.into_iter().map(timed).collect();
    let held = times.iter().filter(|timed| timed.held > 0.0).count() as u64;
    share_out_held(&mut times);
    let pieces = times.iter().map(|timed| timed.pieces).sum::<f64>() / times.len() as f64;
    let fence = fence(&times, setting.tick / pieces);
    // A long visit that a log of stops covers and does not explain stays among the cycles.
    let is_long = |timed: &&Timed| timed.time > fence && timed.logged == Logged::Nothing;

    let mut cycles = Sums::default();
    let mut by_day = vec![Sums::default(); setting.days];
    for timed in times.iter().filter(|timed| !is_long(timed)) {
        cycles.add(timed.time, timed.weight * timed.pieces);
        timed
            .day
            .into_iter()
            .for_each(|day| by_day[usize::from(day)].add(timed.time, timed.weight));
    }
    let mut lengths = Sums::default();
    let long = || times.iter().filter(is_long).filter(|_| !setting.has_stops);
    let over = |timed: &Timed| [(timed.time - cycles.mean()) * timed.pieces, timed.weight];
    let overruns: Vec<[f64; 2]> = long().map(over).collect();
    overruns
        .iter()
        .for_each(|&[length, weight]| lengths.add(length, weight));
    let gap = (fence - cycles.mean()) * pieces;
    let hidden = hidden_stops(&overruns, gap);
    let mean = (cycles.total - hidden.total) / cycles.count;
    if !TIME_RANGE.contains(&mean) {
        return None;
    }

    // Rounding a start and an end to the clock's tick adds a sixth of its square (Sheppard).
    let rounding = setting.tick.powi(2) / 6.0 / pieces;
    let of_hidden = match hidden.count {
        0.0 => 0.0,
        count => count * (hidden.variance() + hidden.mean().powi(2)) / cycles.count,
    };
    let short = times.iter().filter(|timed| !is_long(timed));
    let seen = short.map(|timed| 1.0 - timed.held).sum::<f64>().max(1.0);
    let of_visits = cycles.variance() * (1.0 - cycles.count.recip()) * seen / (seen - 1.0).max(1.0);
    let variance = (of_visits * pieces - rounding - of_hidden).max(0.0);
    let worked = mean
        * times
            .iter()
            .map(|timed| timed.weight * timed.pieces)
            .sum::<f64>();
    let dated = long().filter(|it| it.held < 0.5).filter_map(|it| {
        Some(Dated {
            day: it.day?,
            length: over(it)[0],
        })
    });
    let stops = (lengths.count > 0.0).then(|| Kind {
        seen: long()
            .map(|timed| 1.0 - timed.held)
            .sum::<f64>()
            .round()
            .max(1.0),
        inferred: hidden.count,
        ..Kind::new(
            Reason::LongVisits(gap),
            lengths.and(hidden),
            dated.collect(),
        )
    });
    let of_holding = HOLDING_LEFT * (setting.tick + variance.sqrt()) * held as f64 / count as f64;
    let left = ROUNDING_LEFT * setting.tick + of_holding + hidden.total / cycles.count / 2.0;
    let noise = if seen > 1.0 {
        (of_visits.max(rounding / pieces) + seen * left.powi(2)) / mean.powi(2)
    } else {
        1.0
    };
    let unexplained = times
        .iter()
        .filter(|timed| timed.time > fence && timed.logged == Logged::NoStop);
    let fit = CycleFit {
        unexplained: unexplained
            .map(|timed| (timed.time - mean) * timed.pieces * timed.weight)
            .sum(),
        visits: count,
        mean: Estimate::of_mean(mean, noise, seen, seen > 1.0),
        scv: (variance / mean.powi(2)).min(MAX_SCV),
        held,
        were_queued: false,
        index_time: None,
        by_product: Vec::new(),
        by_day: by_day
            .iter()
            .map(|it| it.scaled(cycles.mean().recip()))
            .collect(),
    };
    Some(Cycles { fit, worked, stops })
}
