//! Measures every lever, sharpens the doubtful ones, and looks further at the leaders.

use super::gauge::{GRADES, Gauge};
use super::improvement::{Gain, Improvement, Measured};
use super::judge::Judge;
use crate::cancel::Cancel;
use crate::evaluate::{self, Method, Settings};
use crate::line::{Lever, Line};
use crate::optimize::failure::{Failure, Result};
use crate::threads;

/// Levers measured between two words to the watcher.
const BATCH: usize = 8;
/// The levers for which the places are moved.
const LEADERS: usize = 3;
/// Enough to name the next bottleneck.
const ROUGH_PRECISION: f64 = 0.005;
const MOST_FOR_NAMING: f64 = 2e8;
/// The shares of the work that are done after the first look, and after the sharpening.
const MEASURED: f64 = 0.4;
const SHARPENED: f64 = 0.6;

struct Survey<'a> {
    found: Improvement,
    judge: &'a Judge<'a>,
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
        let Judge { line, gauge, .. } = self.judge;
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

    fn sharpen(&mut self) -> Result<()> {
        let step = (SHARPENED - MEASURED) / (GRADES - 1) as f64;
        for grade in 1..GRADES {
            let ranked = self.found.levers.iter().enumerate();
            let rough = ranked.filter(|(rank, it)| self.judge.is_rough(it.lift, *rank, grade));
            let rough: Vec<Lever> = rough.map(|(_, it)| it.lever).collect();
            let from = MEASURED + step * (grade - 1) as f64;
            self.measure(&rough, grade, from..from + step)?;
        }
        Ok(())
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
        let rough = Settings {
            precision: ROUGH_PRECISION,
            most_effort: Some(MOST_FOR_NAMING),
            ..self.judge.settings
        };
        // Today's line goes with the leaders, so that all the cores have work.
        let ranks: Vec<Option<usize>> = (0..count).map(Some).chain([None]).collect();
        let unmoved = Gain {
            gain: 0.0,
            half_width: 0.0,
            method: self.found.today.method,
        };
        let (judge, levers) = (self.judge, &self.found.levers);
        let looks = threads::try_map(&ranks, |rank| {
            let measured = rank.map(|rank| &levers[rank]);
            let Some((changed, lift)) =
                measured.and_then(|it| Some((judge.line.with_lever(it.lever)?, it.lift)))
            else {
                return Ok((None, judge.rebalance(judge.line, unmoved)?));
            };
            let after = evaluate::evaluate(&changed, rough, judge.cancel, &mut |_| {})?;
            Ok::<_, Failure>((Some(after), judge.rebalance(&changed, lift)?))
        })?;
        for (rank, (after, rebalanced)) in ranks.into_iter().zip(looks) {
            match rank.map(|rank| &mut self.found.levers[rank]) {
                Some(measured) => (measured.after, measured.rebalanced) = (after, rebalanced),
                None => self.found.rebalanced = rebalanced,
            }
        }
        Ok(())
    }

    fn run(&mut self, mut levers: Vec<Lever>) -> Result<()> {
        self.tell(0.0);
        levers.extend(self.judge.best_pallets()?);
        self.measure(&levers, 0, 0.0..MEASURED)?;
        self.sharpen()?;
        self.look_at_leaders()?;
        self.tell(1.0);
        Ok(())
    }
}

/// It tries the levers of so many stations, those likeliest to limit the line. `watch` sees the levers as they are measured. Work that is stopped gives what it has so far.
pub fn improve(
    line: &Line,
    most_stations: usize,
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
    stations.truncate(most_stations);
    let tried = stations.len();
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
        stations: tried,
        rebalanced: None,
        done: 0.0,
    };
    if today.throughput <= 0.0 {
        return Ok(Improvement { done: 1.0, ..found });
    }
    let gauge = Gauge::new(line, &today, levers.len(), settings, cancel)?;
    let mut watch = |found: &Improvement| watch(found);
    let is_small = today.method == Method::Exact;
    let judge = &Judge {
        line,
        gauge,
        settings,
        is_small,
        cancel,
    };
    let mut survey = Survey {
        found,
        judge,
        watch: &mut watch,
    };
    match survey.run(levers) {
        Ok(()) | Err(Failure::Cancelled) => Ok(survey.found),
        Err(failure) => Err(failure),
    }
}
