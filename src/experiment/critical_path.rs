//! What one more place is worth in every buffer at once, from one run.
//!
//! Each departure is set by one earlier event: the station's last, the part's arrival, or room in the
//! next buffer. Following these back from the end of a run gives its critical path, and a buffer holds
//! the line back as often as the path waits for room in it.
//!
//! On a long line the path would stay near the one worst place. So the line is cut into stretches,
//! somewhere else each time, and the slower a stretch, the more its path counts.

use std::sync::{Mutex, PoisonError};

use super::first_warm_up::first_warm_up;
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::model::{CompiledStop, Model};
use crate::simulate::streams::{Samplers, VectorStream, derived_seed};
use crate::simulate::{Kernel, Machines};
use crate::tuning::cost;

use crate::line::{Allocation, PerBuffer, Time};
use crate::simulate::vector::{Simd, Vector, WIDTH, Wide, with_best_instructions};
use crate::threads;

/// Parts times stations in a stretch's record, which takes 64 bytes for each.
const MOST_VISITS: usize = 1 << 18;
/// A run is as long as the first pass of a warm-up of so many stations, within bounds.
const TYPICAL_STRETCH: usize = 64;
const LEAST_PARTS: usize = 4096;
const MOST_PARTS: usize = 16_384;
/// Parts whose times are drawn at once.
const BLOCK: usize = 16;
/// The share of a run that is left out of its pace.
const UNTIMED_FRACTION: usize = 8;
/// A stretch that is 1% faster than the slowest counts 1 / e as much.
const SHARPNESS: f64 = 100.0;

/// A station, or the arrivals as if they waited for room.
struct Source {
    cycle: Time,
    machines: u32,
    stops: Vec<CompiledStop>,
    /// Scrap is stood for by shorter times at the stations after it.
    share_reaching: f64,
}

/// Single precision halves the record, and is enough to see which two times are the same.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// When the part that started in this step was to finish.
    due: [f32; WIDTH],
    departure: [f32; WIDTH],
}

/// Stations that are run by themselves, never starved and never blocked at the end.
struct Stretch<'a> {
    first: usize,
    sources: &'a [Source],
    /// For each but the last, by how many parts it can be ahead of the next.
    leads: &'a [usize],
    seed: u64,
}

struct Walked {
    first: usize,
    time_per_part: f64,
    /// For each of its buffers.
    crossings: Vec<f64>,
}

impl Stretch<'_> {
    /// `visits` has a row for each part, after one of zeros.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, visits: &mut [Visit], samplers: &Samplers) {
        let count = self.sources.len();
        let stream = |(source, number): (&Source, u64)| {
            let seed = derived_seed(self.seed, number);
            VectorStream::new(&source.cycle, &source.stops, samplers, seed)
        };
        let mut streams = Vec::from_iter(self.sources.iter().zip(0..).map(stream));
        let machines = self.sources.iter().map(|one| Machines::alike(one.machines));
        let mut machines = Vec::from_iter(machines);
        let mut times = vec![[Vector::default(); BLOCK]; count];
        visits[..count].fill(Visit::default());
        let parts = visits.len() / count - 1;

        for part in 1..=parts {
            if (part - 1) % BLOCK == 0 {
                for (stream, row) in streams.iter_mut().zip(&mut times) {
                    stream.fill(row);
                }
            }
            let mut entry = Wide::splat(simd, 0.0);
            for (at, source) in self.sources.iter().enumerate() {
                let free = Wide::widened(simd, &visits[(part - 1) * count + at].departure);
                let room_at = match self.leads.get(at) {
                    Some(&lead) => visits[part.saturating_sub(lead) * count + at + 1],
                    None => Visit::default(),
                };
                let time = times[at][(part - 1) % BLOCK];
                let due = entry.max(free) + time.on(simd) * source.share_reaching;
                let finish = machines[at].next_finish(due);
                entry = finish.max(Wide::widened(simd, &room_at.departure));
                visits[part * count + at] = Visit {
                    due: due.narrowed(),
                    departure: entry.narrowed(),
                };
            }
        }
    }

    fn walk_back(&self, visits: &[Visit], element: usize, crossings: &mut [f64]) {
        let count = self.sources.len();
        let departure = |part: usize, at: usize| visits[part * count + at].departure[element];
        let mut at = count - 1;
        let mut part = visits.len() / count - 1;
        while part > 0 {
            let left = departure(part, at);
            let was_due = |&start: &usize| visits[start * count + at].due[element] == left;
            let machines = self.sources[at].machines as usize;
            // At a tie the part was not held up, so a place would not have helped.
            let lately = (1..=part).rev().take(machines).find(was_due);
            let room_from = self.leads.get(at).map(|&lead| part.saturating_sub(lead));
            if let Some(earlier) = room_from
                && lately.is_none()
                && departure(earlier, at + 1) == left
            {
                crossings[at] += 1.0;
                (part, at) = (earlier, at + 1);
                continue;
            }
            let Some(start) = lately.or_else(|| (1..=part).rev().find(was_due)) else {
                return;
            };
            (part, at) = if at > 0 && departure(start, at - 1) > departure(start - 1, at) {
                (start, at - 1)
            } else {
                (start - 1, at)
            };
        }
    }

    fn walked(&self, visits: &mut [Visit], samplers: &Samplers) -> Walked {
        with_best_instructions!(simd => self.run(simd, visits, samplers));
        let count = self.sources.len();
        let mut crossings = vec![0.0; count - 1];
        (0..WIDTH).for_each(|element| self.walk_back(visits, element, &mut crossings));
        let parts = visits.len() / count - 1;
        let untimed = parts / UNTIMED_FRACTION;
        let ended = |part: usize| -> f64 {
            let last = visits[part * count + count - 1];
            last.departure.into_iter().map(f64::from).sum()
        };
        Walked {
            first: self.first,
            time_per_part: (ended(parts) - ended(untimed)) / (WIDTH * (parts - untimed)) as f64,
            crossings,
        }
    }
}

pub struct CriticalPaths {
    /// The leading buffers that have no source before them.
    skipped: usize,
    sources: Vec<Source>,
    parts: usize,
    samplers: Samplers,
    /// Records to be used again, since fresh memory costs more than a run.
    spare: Mutex<Vec<Vec<Visit>>>,
}

impl CriticalPaths {
    /// For allocations of about this size. `None` where the recursion cannot run them.
    pub fn new(model: &Model, like: &Allocation) -> Option<Self> {
        if !model.is_series || !Kernel::for_one(model, like).is_fast() {
            return None;
        }
        let mut sources = Vec::from_iter(model.arrivals.iter().map(|gap| Source {
            cycle: gap.clone(),
            machines: 1,
            stops: Vec::new(),
            share_reaching: 1.0,
        }));
        let mut share_reaching = 1.0;
        for station in &model.stations {
            sources.push(Source {
                cycle: station.cycle.clone(),
                machines: station.machines,
                stops: station.stops.clone(),
                share_reaching,
            });
            share_reaching *= 1.0 - station.scrap;
        }
        let share = (TYPICAL_STRETCH as f64 / sources.len() as f64).min(1.0);
        let parts = (first_warm_up(model, like) * share) as usize;
        Some(Self {
            skipped: model.arrivals.is_none().into(),
            sources,
            parts: parts.clamp(LEAST_PARTS, MOST_PARTS),
            samplers: Samplers::default(),
            spare: Mutex::default(),
        })
    }

    /// What [`Self::worths`] takes.
    pub fn cost(&self) -> Effort {
        cost::CRITICAL_PATH_VISIT * (WIDTH * self.parts * self.sources.len()) as f64
    }

    fn walk(&self, stretch: &Stretch) -> Walked {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut visits = spare().pop().unwrap_or_default();
        let length = (self.parts + 1) * stretch.sources.len();
        visits.resize(length.max(visits.len()), Visit::default());
        let walked = stretch.walked(&mut visits[..length], &self.samplers);
        spare().push(visits);
        walked
    }

    /// Each is noisy, and only their proportions mean anything.
    pub fn worths(
        &self,
        allocation: &Allocation,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<PerBuffer<f64>, Cancelled> {
        let skipped = self.skipped;
        let leads = allocation.values().skip(skipped);
        let leads = Vec::from_iter(leads.map(|&places| places as usize + 1));
        let count = self.sources.len();
        let longest = MOST_VISITS / self.parts;
        let shift = if count > longest {
            derived_seed(seed, 0) as usize % longest
        } else {
            0
        };
        let stretch = |start: usize| {
            let first = start.saturating_sub(shift);
            let end = (start + longest - shift).min(count);
            Stretch {
                first,
                sources: &self.sources[first..end],
                leads: &leads[first..end - 1],
                seed: derived_seed(seed, start as u64 + 1),
            }
        };
        let stretches = (0..count + shift).step_by(longest).map(stretch);
        let all = threads::try_map(stretches, |stretch| {
            cancel.check().map(|()| self.walk(&stretch))
        })?;
        let slowest = all.iter().map(|one| one.time_per_part).fold(0.0, f64::max);
        let mut worths = vec![0.0; allocation.len()];
        for walked in &all {
            let weight = libm::exp(SHARPNESS * (walked.time_per_part / slowest - 1.0));
            let its = &mut worths[skipped + walked.first..];
            for (worth, crossings) in its.iter_mut().zip(&walked.crossings) {
                *worth = weight * crossings;
            }
        }
        Ok(worths.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Line, Station};

    fn worths(stations: Vec<Station>, buffers: &[u32]) -> Vec<f64> {
        let line = Line::new(stations).unwrap().with_buffers(buffers).unwrap();
        let paths = CriticalPaths::new(&Model::compile(&line), &line.today()).unwrap();
        let mut sums = vec![0.0; buffers.len()];
        for seed in 0..8 {
            let found = paths.worths(&line.today(), seed, &Cancel::default());
            let each = sums.iter_mut().zip(found.as_ref().unwrap().values());
            each.for_each(|(sum, worth)| *sum += worth / (8 * WIDTH * paths.parts) as f64);
        }
        sums
    }

    fn exponential(mean: f64) -> Station {
        Station::new("", mean, 1.0).unwrap()
    }

    #[test]
    fn with_no_buffer_the_path_waits_for_room_as_two_coins_would_have_it() {
        // A step lasts the longer of two times, and the path crosses where that changes from the
        // second station's to the first's.
        let found = worths(vec![exponential(1.0), exponential(1.0)], &[0, 0]);
        assert!(
            found[0] == 0.0 && (found[1] - 0.25).abs() < 0.01,
            "{found:?}"
        );
    }

    #[test]
    fn a_line_and_its_mirror_image_value_the_same_buffers() {
        let mut triple = exponential(3.0);
        triple.machines = 3;
        let stations = vec![exponential(0.9), triple, exponential(1.1), exponential(0.6)];
        let forward = worths(stations.clone(), &[0, 1, 2, 4]);
        let backward = worths(stations.into_iter().rev().collect(), &[0, 4, 2, 1]);
        assert!(forward[3] < 0.2 * forward[2], "{forward:?}");
        for at in 1..4 {
            assert!(
                (forward[at] - backward[4 - at]).abs() < 0.01,
                "{backward:?}"
            );
        }
    }

    #[test]
    fn fixed_cycles_want_no_places() {
        let fixed = |mean| Station::new("", mean, 0.0).unwrap();
        let found = worths(vec![fixed(0.5), fixed(1.0), fixed(1.0)], &[0, 0, 0]);
        assert!(found.iter().all(|&worth| worth < 1e-3), "{found:?}");
    }
}
