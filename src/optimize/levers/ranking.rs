//! Measures every lever, sharpens the doubtful ones, and looks further at the leaders.

use super::gauge::{GRADES, Gauge};
use super::improvement::{Improvement, Lift, Measured, Rebalanced};
use crate::cancel::Cancel;
use crate::evaluate::{self, Method, Settings};
use crate::line::{Lever, Line};
use crate::optimize::failure::{Failure, Result};
use crate::optimize::search::rebalanced;
use crate::threads;

/// Levers measured between two words to the watcher.
const BATCH: usize = 8;
/// A gain is sharpened until its half width is under this, which keeps it within 0.4 points.
const ENOUGH: f64 = 0.002;
/// So many at the top are sharpened to this, where a run costs no more nanoseconds than this.
const AT_THE_TOP: usize = 10;
const ENOUGH_AT_THE_TOP: f64 = 0.001;
const MOST_AT_THE_TOP: f64 = 3e8;
const MOST_FOR_A_RUN: f64 = 6e9;
/// The levers for which the places are moved, with this share of a search's usual effort.
const LEADERS: usize = 3;
const SEARCH_SHARE: f64 = 0.2;
/// Enough to name the next bottleneck.
const ROUGH_PRECISION: f64 = 0.005;
/// The shares of the work that are done after the first look, and after the sharpening.
const MEASURED: f64 = 0.4;
const SHARPENED: f64 = 0.6;

struct Survey<'a> {
    found: Improvement,
    line: &'a Line,
    gauge: &'a Gauge<'a>,
    settings: Settings,
    cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Improvement),
}

impl Survey<'_> {
    fn tell(&mut self, done: f64) {
        self.found
            .levers
            .sort_by(|a, b| b.lift.gain.total_cmp(&a.lift.gain));
        self.found.done = done;
        (self.watch)(&self.found);
    }

    /// Adds the levers, or replaces what was known of them. `done` spans the share of the work.
    fn measure(
        &mut self,
        levers: &[Lever],
        grade: usize,
        done: std::ops::Range<f64>,
    ) -> Result<()> {
        let (line, gauge) = (self.line, self.gauge);
        for (index, batch) in levers.chunks(BATCH).enumerate() {
            gauge.prepare(grade)?;
            let lifts = threads::try_map(batch, |&lever| {
                line.with_lever(lever)
                    .map(|changed| gauge.lift(&changed, grade))
                    .transpose()
            })?;
            self.found
                .levers
                .retain(|known| !batch.contains(&known.lever));
            for (&lever, lift) in batch.iter().zip(lifts) {
                self.found.count -= usize::from(lift.is_none());
                self.found.levers.extend(lift.map(|lift| Measured {
                    lever,
                    lift,
                    rebalanced: None,
                    after: None,
                }));
            }
            let share = (index * BATCH + batch.len()) as f64 / levers.len() as f64;
            self.tell(done.start + share * (done.end - done.start));
        }
        Ok(())
    }

    fn is_rough(&self, lift: Lift, rank: usize, next_grade: usize) -> bool {
        let cost = self.gauge.cost(next_grade);
        let is_at_the_top = rank < AT_THE_TOP && cost <= MOST_AT_THE_TOP;
        let is_short = lift.method == Method::ShortSimulation;
        cost > 0.0
            && (lift.half_width > ENOUGH && cost <= MOST_FOR_A_RUN
                || is_at_the_top && (is_short || lift.half_width > ENOUGH_AT_THE_TOP))
    }

    fn sharpen(&mut self) -> Result<()> {
        let step = (SHARPENED - MEASURED) / (GRADES - 1) as f64;
        for grade in 1..GRADES {
            let ranked = self.found.levers.iter().enumerate();
            let rough = ranked.filter(|(rank, it)| self.is_rough(it.lift, *rank, grade));
            let rough: Vec<Lever> = rough.map(|(_, it)| it.lever).collect();
            let from = MEASURED + step * (grade - 1) as f64;
            self.measure(&rough, grade, from..from + step)?;
        }
        Ok(())
    }

    /// Throughput rises with the pallets and then falls, so a climb with halving strides finds the top.
    fn best_pallets(&self) -> Result<Option<Lever>> {
        let Some(pallets) = &self.line.pallets else {
            return Ok(None);
        };
        let is_allowed = |count: &u32| {
            *count > 0
                && pallets
                    .choice
                    .as_ref()
                    .is_none_or(|choice| choice.contains(count))
        };
        let mut best = pallets.count;
        let mut gain = 0.0;
        let mut stride = (self.line.room_for_pallets(&self.line.today()) as u32 / 4).max(1);
        while stride > 0 {
            let counts = [best.saturating_sub(stride), best + stride]
                .into_iter()
                .filter(is_allowed);
            let lines = counts
                .filter_map(|count| Some((count, self.line.with_lever(Lever::Pallets(count))?)));
            self.gauge.prepare(1)?;
            let gauge = self.gauge;
            let tried = threads::try_map(lines, |(count, line)| {
                gauge.lift(&line, 1).map(|lift| (count, lift.gain))
            })?;
            match tried
                .into_iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|tried| tried.1 > gain)
            {
                Some(better) => (best, gain) = better,
                None => stride /= 2,
            }
        }
        Ok(Some(Lever::Pallets(best)))
    }

    /// `staying` is what the line gains with its places where they are. `None` where today's places
    /// break their own bounds.
    fn rebalance(&self, changed: &Line, staying: Lift) -> Result<Option<Rebalanced>> {
        let allocation = match rebalanced(changed, self.settings, SEARCH_SHARE, self.cancel) {
            Ok(allocation) => allocation,
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(_) => return Ok(None),
        };
        let mut lift = staying;
        if allocation != changed.today() {
            let moved = changed.with_allocation(&allocation);
            lift = self.gauge.lift(&moved, 0)?;
            for grade in 1..GRADES {
                if self.is_rough(lift, 0, grade) {
                    lift = self.gauge.lift(&moved, grade)?;
                }
            }
        }
        Ok(Some(if lift.gain > staying.gain {
            Rebalanced { lift, allocation }
        } else {
            Rebalanced {
                lift: staying,
                allocation: changed.today(),
            }
        }))
    }

    fn look_at_leaders(&mut self) -> Result<()> {
        let gains = |it: &&Measured| it.lift.gain > 0.0 && it.lift.is_distinct();
        let count = self
            .found
            .levers
            .iter()
            .take(LEADERS)
            .take_while(gains)
            .count();
        let step = (1.0 - SHARPENED) / (count + 1) as f64;
        let rough = Settings {
            precision: ROUGH_PRECISION,
            ..self.settings
        };
        for rank in 0..count {
            let Measured { lever, lift, .. } = self.found.levers[rank];
            if let Some(changed) = self.line.with_lever(lever) {
                self.found.levers[rank].after = Some(evaluate::evaluate(
                    &changed,
                    rough,
                    self.cancel,
                    &mut |_| {},
                )?);
                self.found.levers[rank].rebalanced = self.rebalance(&changed, lift)?;
            }
            self.tell(SHARPENED + step * (rank + 1) as f64);
        }
        let none = Lift {
            gain: 0.0,
            half_width: 0.0,
            method: self.found.today.method,
        };
        self.found.rebalanced = self.rebalance(self.line, none)?;
        Ok(())
    }

    fn run(&mut self, mut levers: Vec<Lever>) -> Result<()> {
        self.tell(0.0);
        levers.extend(self.best_pallets()?);
        self.measure(&levers, 0, 0.0..MEASURED)?;
        self.sharpen()?;
        self.look_at_leaders()?;
        self.tell(1.0);
        Ok(())
    }
}

/// `watch` sees the levers as they are measured. Work that is stopped gives what it has so far.
pub fn improve(
    line: &Line,
    seed: u64,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Improvement),
) -> Result<Improvement> {
    let settings = Settings {
        seed,
        ..Settings::default()
    };
    let today = evaluate::evaluate(line, settings, cancel, &mut |_| {})?;
    let mut stations: Vec<usize> = today.by_promise().collect();
    let others: Vec<usize> = (0..line.stations.len())
        .filter(|station| !stations.contains(station))
        .collect();
    stations.extend(others);
    let of_stations = stations
        .into_iter()
        .flat_map(|station| line.levers_at(station));
    let levers: Vec<Lever> = of_stations
        .chain((0..line.crews.len()).map(Lever::Crew))
        .collect();
    let found = Improvement {
        line: line.clone(),
        today: today.clone(),
        levers: Vec::new(),
        count: levers.len() + usize::from(line.pallets.is_some()),
        rebalanced: None,
        done: 0.0,
    };
    if today.throughput <= 0.0 {
        return Ok(Improvement { done: 1.0, ..found });
    }
    let gauge = Gauge::new(line, &today, levers.len(), settings, cancel)?;
    let mut watch = |found: &Improvement| watch(found);
    let mut survey = Survey {
        found,
        line,
        gauge: &gauge,
        settings,
        cancel,
        watch: &mut watch,
    };
    match survey.run(levers) {
        Ok(()) | Err(Failure::Cancelled) => Ok(survey.found),
        Err(failure) => Err(failure),
    }
}
