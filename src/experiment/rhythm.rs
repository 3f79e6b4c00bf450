//! What repeats slowly in a line, and what that asks of a run.
//!
//! A coil, a bank of machines, a full conveyor, a stop after so many cycles, a round of lots and the
//! hours of a week each make the output come in bursts.
//! All replications start alike, so a run that ends in mid-burst errs alike in each,
//! and its interval does not show it. Runs therefore warm up for longer than every rhythm, count
//! whole periods where those are known, and start counting at points that are spread over the
//! slowest. What their ends can still be off by goes into the interval.
//!
//! Lengths are in the steps of [`Meter`](crate::model::Meter).

use std::borrow::Cow;

use crate::figures::{Slowest, USUAL_PRECISION};
use crate::line::{Allocation, BufferId, Trigger};
use crate::model::{CompiledStation, LEAST_WORKED, Model, StationId};
use crate::ordering::Order;
use crate::simulate::Tally;

/// A rhythm or a pause of up to this many steps is lost in any warm-up, and in any comparison.
const BRIEF: f64 = 32.0;
/// Machines whose cycles vary more than this soon fall out of step with each other.
const REGULAR_SCV: f64 = 0.01;
/// A bank with less load than this passes parts on as they come.
const LOADED: f64 = 0.5;
/// A conveyor can hold the line back, and so bunch its parts, if it has less room than this many
/// times what would ride it at the ceiling.
const TIGHT_ROOM: f64 = 1.5;
/// A counted stop that comes within this many steps is simulated however little it loses.
const CHEAP_TO_MEET: f64 = 1e4;
/// The share of the precision that stops which are not worth meeting may take up.
const SHARE_FOR_SKIPPED: f64 = 0.25;
/// A period may be this many times its longest rhythm, to be a whole number of the others too.
const MOST_PERIOD_GROWTH: u64 = 2;
/// Counted stops whose periods differ by less than this share drift slowly in and out of step.
const NEAR_PERIODS: f64 = 0.125;
/// The counted stops, longest first, among which such pairs are sought.
const MOST_PAIRED: usize = 16;
/// Periods that differ by less than this share are the same but for rounding.
const SAME_PERIOD: f64 = 1e-7;

/// The share of a period by which its hours can put the output ahead or behind.
const SHARE_OFF_HOURS: f64 = 0.25;

/// One thing that repeats.
#[derive(Clone, Copy, Debug)]
struct Beat {
    source: Slowest,
    steps: f64,
    /// The most steps by which it puts the output ahead of its mean, or behind.
    pause: f64,
}

/// A stop after a number of cycles.
#[derive(Clone, Copy, Debug)]
struct CountedStop {
    beat: Beat,
    station: StationId,
    /// Among the station's stops.
    nth: usize,
}

impl CountedStop {
    /// The most that it can lose, as a share of the line's time.
    fn loss(&self) -> f64 {
        self.beat.pause / self.beat.steps
    }
}

/// The steps for each cycle of a station, with the line at its ceiling.
fn steps_per_cycle(model: &Model, station: &CompiledStation) -> f64 {
    let steps_per_time = model.meter.steps_per_time;
    // The ceiling may leave a lane idle that the real line uses.
    match station.cycles_at_ceiling > 0.0 {
        true => steps_per_time / station.cycles_at_ceiling,
        false => (steps_per_time / station.capacity()).max(1.0),
    }
}

/// The steps in which each machine of a station makes one cycle.
fn turn(model: &Model, station: &CompiledStation) -> f64 {
    f64::from(station.machines) * steps_per_cycle(model, station)
}

fn batch_or_bank(model: &Model, station: &CompiledStation) -> Option<Beat> {
    let steps = turn(model, station);
    let cycle = station.cycle.mean() * model.meter.steps_per_time;
    let takes = station
        .inputs
        .iter()
        .map(|&input| model.buffers[input].takes);
    let batch = takes.fold(station.makes, u32::max);
    if batch > 1 {
        // The line may also wait while the machines are filled or emptied.
        let handling = f64::from(batch) * f64::from(station.machines);
        return Some(Beat {
            source: Slowest::Batch(station.id.position()),
            steps,
            pause: steps.min(cycle + handling),
        });
    }
    let keeps_in_step = station.cycle.scv() < REGULAR_SCV && cycle > LOADED * steps;
    (station.machines > 1).then_some(Beat {
        source: Slowest::Bank(station.id.position()),
        steps: if keeps_in_step { steps } else { cycle },
        pause: if keeps_in_step { cycle } else { 0.0 },
    })
}

/// With no allocation, the conveyor may have any room.
fn ride(model: &Model, id: BufferId, allocations: &[Allocation]) -> Option<Beat> {
    let conveyor = Some(&model.buffers[id]).filter(|it| it.written.is_conveyor())?;
    let steps_per_part =
        steps_per_cycle(model, &model.stations[conveyor.taker]) / f64::from(conveyor.takes);
    let ride_with = |places| conveyor.ride(places) * model.meter.steps_per_time;
    let beat = |steps, is_tight| Beat {
        source: Slowest::Ride(id),
        steps,
        pause: if is_tight { steps } else { 0.0 },
    };
    let with = |allocation: &Allocation| {
        let ride = ride_with(allocation[id]);
        let room = f64::from(conveyor.room(allocation[id])) * steps_per_part;
        let is_tight = room < TIGHT_ROOM * ride || model.is_on_loop(conveyor.taker);
        beat(ride.min(room), is_tight)
    };
    let widest = allocations.iter().map(with).reduce(|one, other| Beat {
        steps: one.steps.max(other.steps),
        pause: one.pause.max(other.pause),
        ..one
    });
    widest.or_else(|| Some(beat(ride_with(conveyor.written.places), true)))
}

fn counted_stops(model: &Model) -> Vec<CountedStop> {
    let mut all = Vec::new();
    for own in &model.stations {
        all.extend(own.stops.iter().enumerate().filter_map(|(nth, stop)| {
            let beat = Beat {
                source: Slowest::CountedStop(own.id.position()),
                steps: f64::from(stop.trigger.every()?) * turn(model, own)
                    / own.worked_share.max(LEAST_WORKED),
                pause: stop.repair.mean() * model.meter.steps_per_time,
            };
            Some(CountedStop {
                beat,
                station: own.id,
                nth,
            })
        }));
    }
    all
}

fn lots(model: &Model) -> Option<Beat> {
    let mix = model
        .mix
        .as_ref()
        .filter(|mix| model.has_operations && mix.swing > 0.0)?;
    let first = &model.stations[0];
    let steps =
        mix.round * steps_per_cycle(model, first) / f64::from(model.buffers[first.buffer()].takes);
    Some(Beat {
        source: if mix.is_drawn {
            Slowest::Lots
        } else {
            Slowest::Sequence
        },
        steps,
        pause: (mix.swing * model.meter.steps_per_time).min(steps),
    })
}

/// A bank can take in or give out the whole of a period's output while its other side is closed.
fn hours(model: &Model) -> Option<Beat> {
    let steps = model.meter.period?.steps as f64;
    Some(Beat {
        source: Slowest::Hours,
        steps,
        pause: SHARE_OFF_HOURS * steps,
    })
}

/// Stops that come together lose less than stops apart, so two of nearly one period make a far slower
/// rhythm between them. They overlap while they are within `room` steps of each other.
fn drifts(stops: &[CountedStop], room: f64) -> Vec<Beat> {
    let mut beats = Vec::from_iter(stops.iter().map(|stop| stop.beat));
    beats.order_by(|a, b| b.pause.total_cmp(&a.pause));
    beats.truncate(MOST_PAIRED);
    let pairs = (0..beats.len()).flat_map(|first| (0..first).map(move |other| (first, other)));
    let drift = |(shorter, longer): (usize, usize)| {
        let (own, its) = (beats[shorter], beats[longer]);
        let slip = (own.steps - its.steps).abs();
        (SAME_PERIOD * own.steps..NEAR_PERIODS * own.steps)
            .contains(&slip)
            .then(|| Beat {
                steps: own.steps * its.steps / slip,
                pause: own.pause * room.min(own.steps) / slip,
                ..own
            })
    };
    pairs.filter_map(drift).collect()
}

/// A length that is a whole number of the longest of these, and of as many others as it can be.
fn common_period(mut lengths: Vec<u64>) -> u64 {
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    let longest = lengths.first().copied().unwrap_or(1);
    lengths.iter().fold(longest, |period, &length| {
        let multiples = (1..=MOST_PERIOD_GROWTH * longest / period).map(|times| times * period);
        let mut common = multiples.filter(|multiple| multiple.is_multiple_of(length));
        common.next().unwrap_or(period)
    })
}

fn whole_steps(beat: &Beat) -> u64 {
    beat.steps.round().max(1.0) as u64
}

/// Unrelated pauses add as errors do.
fn pause_of<'a>(beats: impl IntoIterator<Item = &'a Beat>) -> f64 {
    let squares = beats.into_iter().map(|beat| beat.pause.powi(2));
    squares.fold(0.0, |sum, square| sum + square).sqrt()
}

/// How far a run goes to follow a line's rhythms.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The slowest rhythm that there is effort for.
    steps: f64,
    /// The same for a stop that counts cycles.
    steps_for_stops: f64,
    /// Rare counted stops that together lose less than this share of the time are not worth any.
    negligible_loss: f64,
}

impl Reach {
    pub fn new(steps: f64, precision: f64) -> Self {
        Self {
            steps,
            steps_for_stops: steps,
            negligible_loss: SHARE_FOR_SKIPPED * precision.min(USUAL_PRECISION),
        }
    }

    /// With a longer reach for batches, banks and rides, which nothing can stand in for.
    pub fn filling_within(self, steps: f64) -> Self {
        Self { steps, ..self }
    }
}

/// By what share of itself a throughput can be off, beyond what its replications show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blur {
    /// For a run that starts and ends in mid-rhythm.
    pub ends: f64,
    /// For the counted stops that were allowed for, and not simulated.
    pub skipped: f64,
}

impl Blur {
    /// An interval's half width with this in it. Both are shares of the throughput.
    pub fn added_to(self, noise: f64) -> f64 {
        noise.hypot(self.ends) + self.skipped
    }

    pub fn total(self) -> f64 {
        self.added_to(0.0)
    }
}

#[derive(Clone, Debug)]
pub struct Rhythm {
    /// The steps that parts take to fill every batch, bank and conveyor, one after another.
    pub fill: f64,
    /// The period is that of the hours, which a run never cuts short.
    is_by_the_clock: bool,
    /// A run is best a whole number of these steps.
    pub period: u64,
    /// Replications start to count at points that are spread over this many steps.
    pub span: u64,
    /// A longer reach would follow more of it.
    pub is_cut_short: bool,
    /// The pauses of the rhythms that `period` is no whole number of, within reach and beyond it.
    stray_pause: f64,
    unreached_pause: f64,
    /// The pauses of the rhythms that it is a whole number of.
    batch_pause: f64,
    stop_pause: f64,
    /// Stops that are too rare to meet. Their time is added by arithmetic, as if no buffer bridged it.
    skipped: Vec<CountedStop>,
    skipped_time_per_part: f64,
    slowest: Option<Beat>,
}

impl Rhythm {
    /// One rhythm for runs of all these allocations, or with none for runs of any.
    pub fn of(model: &Model, allocations: &[Allocation], reach: Reach) -> Self {
        let stations = model.stations.iter();
        let batches = Vec::from_iter(stations.filter_map(|it| batch_or_bank(model, it)));
        let buffers = model.buffers.ids();
        let rides = Vec::from_iter(buffers.filter_map(|it| ride(model, it, allocations)));
        let mut stops = counted_stops(model);
        stops.order_by(|a, b| b.beat.steps.total_cmp(&a.beat.steps));
        let (mut left_out, mut skips_for_reach) = (0.0, false);
        let skipped = Vec::from_iter(stops.extract_if(.., |stop| {
            let is_negligible =
                stop.beat.steps > CHEAP_TO_MEET && left_out + stop.loss() <= reach.negligible_loss;
            left_out += if is_negligible { stop.loss() } else { 0.0 };
            let is_beyond = !is_negligible && stop.beat.steps > reach.steps_for_stops;
            skips_for_reach |= is_beyond;
            is_negligible || is_beyond
        }));
        let has_fixed_visits = model.has_fixed_visits;
        let places = allocations.iter().map(|one| one.total_places()).max();
        let room = places.unwrap_or(0) as f64 + model.stations.len() as f64;
        let drifts = drifts(if has_fixed_visits { &stops } else { &[] }, room);
        let week = hours(model);
        let stops = Vec::from_iter(
            stops
                .iter()
                .map(|stop| stop.beat)
                .chain(lots(model))
                .chain(week),
        );

        let is_in_reach = |beat: &Beat| beat.steps <= reach.steps;
        let regular = batches.iter().chain(&stops);
        // A run that goes by the clock holds whole periods of the hours, and of nothing else.
        let can_be_whole = |beat: &Beat| match week {
            Some(_) => beat.source == Slowest::Hours,
            None => beat.source != Slowest::Lots,
        };
        let regular = regular.filter(|beat| {
            beat.pause > 0.0 && can_be_whole(beat) && (is_in_reach(beat) || week.is_some())
        });
        let period = common_period(regular.map(whole_steps).collect());
        let is_whole = |beat: &&Beat| {
            (has_fixed_visits || week.is_some())
                && can_be_whole(beat)
                && period.is_multiple_of(whole_steps(beat))
        };
        let stray = batches.iter().chain(&stops).filter(|beat| !is_whole(beat));
        let (stray, unreached): (Vec<Beat>, Vec<Beat>) = stray
            .chain(&rides)
            .chain(&drifts)
            .partition(|beat| is_in_reach(beat));
        let pausing = stray.iter().filter(|beat| beat.pause > 0.0);
        // A power of two, so that like lines and allocations count the same parts.
        let widest = pausing.map(|beat| whole_steps(beat).next_power_of_two());
        let filling = || batches.iter().chain(&rides).filter(|it| it.steps > BRIEF);
        let felt = skipped
            .iter()
            .filter(|it| it.loss() > reach.negligible_loss);
        let all = filling().chain(&stops).chain(&drifts);
        let all = all.chain(felt.map(|stop| &stop.beat));
        Self {
            fill: filling().fold(0.0, |sum, beat| sum + beat.steps),
            is_by_the_clock: week.is_some(),
            period,
            is_cut_short: skips_for_reach || unreached.iter().any(|beat| beat.pause > 0.0),
            span: widest
                .max()
                .unwrap_or(1)
                .next_multiple_of(if week.is_some() { 1 } else { period }),
            stray_pause: pause_of(&stray),
            unreached_pause: pause_of(&unreached),
            batch_pause: pause_of(batches.iter().filter(is_whole)),
            stop_pause: pause_of(stops.iter().filter(is_whole)),
            slowest: all.max_by(|a, b| a.steps.total_cmp(&b.steps)).copied(),
            skipped_time_per_part: skipped
                .iter()
                .fold(0.0, |sum, stop| sum + stop.loss() / model.ceiling),
            skipped,
        }
    }

    /// What repeats most slowly, and in how many steps.
    pub fn slowest(&self) -> Option<(Slowest, f64)> {
        self.slowest.map(|beat| (beat.source, beat.steps))
    }

    /// The least first pass of a warm-up. It is rounded up, so that like allocations share it.
    pub fn first_warm_up(&self) -> f64 {
        ((2.0 * self.fill) as u64)
            .next_power_of_two()
            .next_multiple_of(self.period) as f64
    }

    /// The model that the engines run, in which the skipped stops never come.
    pub fn as_simulated<'a>(&self, model: &'a Model) -> Cow<'a, Model> {
        let mut model = Cow::Borrowed(model);
        for stop in &self.skipped {
            model.to_mut().stations[stop.station].stops[stop.nth].trigger =
                Trigger::Every(u32::MAX);
        }
        model
    }

    /// Takes off the parts that the skipped stops would have cost.
    pub fn allow_for_skipped_stops(&self, tally: &mut Tally) {
        if !self.skipped.is_empty() {
            tally.good_parts /= 1.0 + self.skipped_time_per_part * tally.good_parts / tally.time;
        }
    }

    /// The nearest length above that is whole periods, unless it is far under one.
    pub fn whole(&self, steps: u64) -> u64 {
        match 2 * steps >= self.period || self.is_by_the_clock {
            true => steps.next_multiple_of(self.period),
            false => steps,
        }
    }

    fn skipped_share(&self) -> f64 {
        let loss = self.skipped.iter().fold(0.0, |sum, it| sum + it.loss());
        // As a share of the throughput that is left.
        loss / (1.0 - loss).max(loss)
    }

    /// Replications that start counting at `phases` different points err as one run of their whole
    /// length does.
    fn pause(&self, phases: f64, more: f64) -> f64 {
        (self.stray_pause.hypot(more) / phases).hypot(self.unreached_pause)
    }

    /// For a run of so many steps. With no randomness, batches can fall into a pattern of several
    /// periods, so whole ones prove nothing.
    pub fn blur(&self, steps: u64, phases: f64, is_steady: bool) -> Blur {
        let uncancelled = match steps.is_multiple_of(self.period) {
            false => self.batch_pause.hypot(self.stop_pause),
            true if is_steady => self.batch_pause,
            true => 0.0,
        };
        Blur {
            ends: (self.pause(phases, uncancelled) / steps as f64).min(1.0),
            skipped: self.skipped_share(),
        }
    }

    /// Whether its blur can differ enough between two runs on the same random numbers to matter.
    pub fn is_slow(&self) -> bool {
        self.pause(1.0, 0.0) > BRIEF || !self.skipped.is_empty()
    }

    /// The steps after which the ends of a run move a comparison by no more than this share.
    pub fn steps_to_compare(&self, share: f64, phases: f64) -> f64 {
        let for_ends = match self.pause(1.0, 0.0) > BRIEF {
            true => self.pause(phases, 0.0) / share,
            false => 0.0,
        };
        for_ends.max(self.span as f64 / phases)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_takes_in_the_shorter_rhythms_that_cost_it_little() {
        for (lengths, wanted) in [
            (&[][..], 1),
            (&[6, 200, 4], 200),
            (&[200, 300], 600),
            (&[50_000, 130_000, 4], 130_000),
        ] {
            assert_eq!(common_period(lengths.into()), wanted, "{lengths:?}");
        }
    }
}
