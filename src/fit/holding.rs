//! Visits that ended only when the next station made room. A log that scans a part as it leaves
//! counts that wait into the visit, and it is neither a cycle nor a stop.

use super::history::Scans;

/// Seconds by which a part may leave after the room for it is made.
const LAGS: [f64; 3] = [0.0, 2.0, 5.0];
/// A longer lag, as a share of the usual visit, would catch too many visits by chance.
const LONGEST_LAG: f64 = 0.15;
/// A station holds parts if this many times as many leave on cue as chance would have, and a few more.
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
}

impl<'a> Cues<'a> {
    pub fn of(scans: &'a Scans, stations: usize) -> Self {
        let mut by_station = vec![Vec::new(); stations];
        for visit in &scans.visits {
            let part = visit.part;
            let cues = [visit.start, visit.end].map(|time| Cue { time, part });
            by_station[usize::from(visit.station)].extend(cues);
        }
        for cues in &mut by_station {
            cues.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
        }
        Self { scans, by_station }
    }

    /// The time from the last cue at a part's next station to `end`.
    fn lag(&self, index: usize, end: f64) -> Option<f64> {
        let next = self.scans.after(index)?;
        let cues = &self.by_station[usize::from(next.station)];
        let before = &cues[..cues.partition_point(|cue| cue.time <= end + self.scans.tick / 2.0)];
        let cue = before.iter().rev().find(|cue| cue.part != next.part)?;
        Some(end - cue.time)
    }

    /// Which of one station's visits were held. None are, unless far more end on cue than do a
    /// moment earlier.
    pub fn held(&self, indices: &[usize]) -> Vec<bool> {
        let visits = || indices.iter().map(|&index| &self.scans.visits[index]);
        let mut lengths: Vec<f64> = visits().map(|visit| visit.length()).collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(0.0);
        let lags = |shift: f64| -> Vec<f64> {
            let each = indices.iter().zip(visits());
            each.map(|(&index, visit)| self.lag(index, visit.end - shift).unwrap_or(f64::MAX))
                .collect()
        };
        let tick = self.scans.tick;
        let own = lags(0.0);
        let by_chance = lags((2.0 * LONGEST_LAG * usual / tick).round().max(1.0) * tick);
        let within = |lags: &[f64], most: f64| lags.iter().filter(|&&lag| lag <= most).count();
        let surplus =
            |most: f64| within(&own, most) as f64 - OVER_CHANCE * within(&by_chance, most) as f64;
        let limits = LAGS.into_iter().filter(|lag| *lag <= LONGEST_LAG * usual);
        let limit = limits
            .map(|lag| lag + tick / 2.0)
            .rev()
            .max_by(|a, b| surplus(*a).total_cmp(&surplus(*b)))
            .filter(|&limit| surplus(limit) >= LEAST_ON_CUE + (indices.len() as f64).sqrt() / 2.0);
        let held: Vec<bool> = own.iter().map(|&lag| Some(lag) <= limit).collect();

        // Stations that beat in time end together too, and are no slower for it.
        let mut free: Vec<f64> = (visits().zip(&held))
            .filter_map(|(visit, is_held)| (!is_held).then_some(visit.length()))
            .collect();
        free.sort_unstable_by(f64::total_cmp);
        let quick = free.get(free.len() / 4).copied().unwrap_or(0.0) + 2.0 * tick;
        let slowed = (visits().zip(&held)).filter(|(visit, held)| **held && visit.length() > quick);
        if slowed.count() as f64 >= LEAST_ON_CUE {
            held
        } else {
            vec![false; held.len()]
        }
    }
}
