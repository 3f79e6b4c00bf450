//! Visits that ended only when the next station made room. A log that scans a part as it leaves
//! counts that wait into the visit, and it is neither a cycle nor a stop.

use std::collections::HashMap;

use super::history::Scans;

/// Seconds by which a part may leave after the room for it is made.
const LAGS: [f64; 3] = [0.0, 2.0, 5.0];
/// A longer lag, as a share of a quick visit, would catch too many visits by chance.
const LONGEST_LAG: f64 = 0.2;
/// A visit is slow if it takes this many times a quick one.
const SLOW: f64 = 1.5;
/// Lengths count as alike within a quick visit over this.
const BINS: f64 = 30.0;
/// A station holds parts if this many times as many slow ones leave on cue as chance would have, and
/// a few more.
const OVER_CHANCE: f64 = 2.0;
const LEAST_ON_CUE: f64 = 3.0;

/// A moment at which a station may have made room.
#[derive(Clone, Copy)]
struct Cue {
    time: f64,
    part: u64,
}

pub struct Cues<'a> {
    scans: &'a Scans,
    by_station: Vec<Vec<Cue>>,
    /// Each station's different moments in a second.
    rates: Vec<f64>,
}

/// How one visit's end stands to the cues of its part's next station.
#[derive(Clone, Copy)]
struct Leaving {
    lag: f64,
    rate: f64,
}

impl<'a> Cues<'a> {
    pub fn of(scans: &'a Scans, stations: usize) -> Self {
        let mut by_station = vec![Vec::new(); stations];
        for visit in &scans.visits {
            let part = visit.part;
            let cues = [visit.start, visit.end].map(|time| Cue { time, part });
            by_station[usize::from(visit.station)].extend(cues);
        }
        let rate = |cues: &mut Vec<Cue>| {
            cues.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
            let span = cues
                .last()
                .zip(cues.first())
                .map_or(0.0, |(last, first)| last.time - first.time);
            cues.chunk_by(|a, b| a.time == b.time).count() as f64 / span.max(scans.tick)
        };
        let rates = by_station.iter_mut().map(rate).collect();
        Self {
            scans,
            by_station,
            rates,
        }
    }

    fn leaving(&self, index: usize) -> Option<Leaving> {
        let end = self.scans.visits[index].end;
        let next = self.scans.after(index)?;
        let cues = &self.by_station[usize::from(next.station)];
        let before = &cues[..cues.partition_point(|cue| cue.time <= end + self.scans.tick / 2.0)];
        let cue = before.iter().rev().find(|cue| cue.part != next.part)?;
        Some(Leaving {
            lag: end - cue.time,
            rate: self.rates[usize::from(next.station)],
        })
    }

    /// For each of one station's visits, the chance that it was held. That is 0 for all, unless far
    /// more of the slow ones end on cue than would by luck.
    pub fn held(&self, indices: &[usize]) -> Vec<f64> {
        let tick = self.scans.tick;
        let lengths = || {
            indices
                .iter()
                .map(|&index| self.scans.visits[index].length())
        };
        let mut sorted: Vec<f64> = lengths().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let quick = sorted.get(sorted.len() / 4).copied().unwrap_or(0.0);
        let is_slow = |length: f64| length > SLOW * quick + tick;
        let all: Vec<Option<Leaving>> = indices.iter().map(|&index| self.leaving(index)).collect();
        let slow = || {
            all.iter()
                .zip(lengths())
                .filter(|(_, length)| is_slow(*length))
                .filter_map(|(it, _)| *it)
        };
        let is_on_cue = |leaving: Leaving, lag: f64| leaving.lag <= lag + tick / 2.0;
        let surplus = |lag: f64| {
            let by_luck: f64 = slow().map(|it| it.rate * (lag + tick)).sum();
            let on_cue = slow().filter(|&it| is_on_cue(it, lag)).count() as f64;
            on_cue - OVER_CHANCE * (by_luck + by_luck.sqrt())
        };
        let lags = LAGS.into_iter().filter(|lag| *lag <= LONGEST_LAG * quick);
        let best = lags
            .rev()
            .max_by(|a, b| surplus(*a).total_cmp(&surplus(*b)));
        let Some(lag) = best.filter(|&lag| surplus(lag) >= LEAST_ON_CUE) else {
            return vec![0.0; indices.len()];
        };

        // Among quick visits of one length, as many end on cue by luck as end just after it.
        let bin = |length: f64| (length / tick.max(quick / BINS)).round() as u64;
        let mut counts: HashMap<u64, [f64; 2]> = HashMap::new();
        for (leaving, length) in all
            .iter()
            .zip(lengths())
            .filter(|(_, length)| !is_slow(*length))
        {
            if let Some(leaving) = leaving.filter(|&it| is_on_cue(it, 2.0 * lag + tick)) {
                counts.entry(bin(length)).or_default()[usize::from(is_on_cue(leaving, lag))] += 1.0;
            }
        }
        let chance = |(leaving, length): (&Option<Leaving>, f64)| match leaving {
            Some(it) if is_on_cue(*it, lag) => match counts.get(&bin(length)) {
                Some([just_after, on_cue]) if !is_slow(length) => {
                    (1.0 - just_after / on_cue).max(0.0)
                }
                _ => 1.0,
            },
            _ => 0.0,
        };
        all.iter().zip(lengths()).map(chance).collect()
    }
}
