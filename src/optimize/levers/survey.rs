//! Measures every lever, sharpens the doubtful ones, and looks further at the leaders.

use std::ops::Range;

use super::gain_estimator::{AT_THE_TOP, ENOUGH, GainEstimator, Length};
use super::improvement::{Gain, Improvement, Measured, Rebalanced};
use crate::cancel::Cancel;
use crate::evaluate::evaluate;
use crate::figures::{Method, Settings};
use crate::line::{Lever, Line, limits};
use crate::optimize::failure::{Failure, Result};
use crate::optimize::search::rebalanced;
use crate::ordering::Order;
use crate::{threads, tuning};

/// The levers of one race are all in memory at once. So it has about this many stations in all, and
/// its levers are within these bounds.
const STATIONS_IN_A_RACE: usize = 2_000;
const LEAST_RACED: usize = 6;
const MOST_RACED: usize = 32;
/// The levers for which the places are moved.
const LEADERS: usize = 3;
/// Enough to name the next bottleneck.
const ROUGH_PRECISION: f64 = 0.005;
/// Counts of cards near the best differ little, so each gets this many looks.
const LOOKS_AT_A_COUNT: f64 = 3.0;
/// The shares of the work that are done after the first look, and after the sharpening.
const MEASURED: f64 = 0.4;
const SHARPENED: f64 = 0.6;

/// Throughput rises with the cards and then falls, so a climb with halving strides finds the top.
fn best_count(line: &Line, estimator: &GainEstimator) -> Result<Option<Lever>> {
    let Some(cards) = &line.cards else {
        return Ok(None);
    };
    let most = line.most_cards(&line.today()).min(limits::PALLETS.most);
    let is_allowed = |count: &u32| {
        (1..=most).contains(&u64::from(*count))
            && (cards.choice.iter()).all(|it| it.contains(count))
    };
    let (mut best, mut gain) = (cards.count, 0.0);
    let mut stride = ((most + 1) as u32 / 4).max(1);
    while stride > 0 {
        let counts = [best.saturating_sub(stride), best + stride]
            .into_iter()
            .filter(is_allowed);
        let with = |count| Some((count, line.with_lever(Lever::Cards(count))?));
        let (counts, lines): (Vec<u32>, Vec<Line>) = counts.filter_map(with).unzip();
        let gains = estimator.gains(&lines, Length::Looks(LOOKS_AT_A_COUNT))?;
        let tried = counts.into_iter().zip(gains.iter().map(|it| it.share));
        match tried
            // Of counts that gain alike, the lowest holds least WIP.
            .filter(|it| it.1 > gain || (it.1 == gain && gain > 0.0 && it.0 < best))
            .max_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some(better) => (best, gain) = better,
            None => stride /= 2,
        }
    }
    Ok(Some(Lever::Cards(best)))
}

/// `staying` is what the line gains with its places where they are. `None` where today's places
/// break their own bounds.
fn rebalance(
    changed: &Line,
    staying: Gain,
    estimator: &GainEstimator,
) -> Result<Option<Rebalanced>> {
    let is_small = estimator.today.method == Method::Exact;
    let allocation = match rebalanced(changed, estimator.settings, is_small, estimator.cancel) {
        Ok(allocation) => allocation,
        Err(Failure::Cancelled) => return Err(Failure::Cancelled),
        Err(_) => return Ok(None),
    };
    let moved = Vec::from_iter(
        (allocation != changed.today()).then(|| changed.with_allocation(&allocation)),
    );
    let gain = estimator.gains(&moved, Length::Sharp(&[]))?.pop();
    Ok(Some(match gain.filter(|it| it.share > staying.share) {
        Some(gain) => Rebalanced { gain, allocation },
        None => Rebalanced {
            gain: staying,
            allocation: changed.today(),
        },
    }))
}

struct Survey<'a> {
    found: Improvement,
    estimator: &'a GainEstimator<'a>,
    watch: &'a mut dyn FnMut(&Improvement),
}

impl Survey<'_> {
    fn tell(&mut self, done: f64) {
        (self.found.levers).order_by(|a, b| b.gain.share.total_cmp(&a.gain.share));
        self.found.done = done;
        (self.watch)(&self.found);
    }

    /// Adds the levers, or replaces what was known of them. `done` spans the share of the work.
    fn measure(&mut self, levers: &[Lever], sharpens: bool, done: Range<f64>) -> Result<()> {
        let most =
            (STATIONS_IN_A_RACE / self.found.line.stations.len()).clamp(LEAST_RACED, MOST_RACED);
        for (index, batch) in levers.chunks(most).enumerate() {
            let changed = |&lever: &Lever| Some((lever, self.found.line.with_lever(lever)?));
            let (possible, lines): (Vec<Lever>, Vec<Line>) =
                batch.iter().filter_map(changed).unzip();
            let is_other = |known: &Measured| !batch.contains(&known.lever);
            let others = self.found.levers.iter().filter(|it| is_other(it));
            let others = Vec::from_iter(others.map(|it| it.gain.share));
            let length = if sharpens {
                Length::Sharp(&others)
            } else {
                Length::Looks(1.0)
            };
            let gains = self.estimator.gains(&lines, length)?;
            self.found.count -= batch.len() - possible.len();
            self.found.levers.retain(is_other);
            let Improvement { line, today, .. } = &self.found;
            let measured = |((lever, changed), gain): ((Lever, &Line), Gain)| Measured {
                lever,
                gain,
                money: gain.appraised(line, today, changed, 0),
                rebalanced: None,
                after: None,
            };
            let measured =
                Vec::from_iter(possible.into_iter().zip(&lines).zip(gains).map(measured));
            self.found.levers.extend(measured);
            let share = (index * most + batch.len()) as f64 / levers.len() as f64;
            self.tell(done.start + share * (done.end - done.start));
        }
        Ok(())
    }

    /// Of the first so many levers, those that are too rough for their rank.
    fn rough(&self, among: usize) -> Vec<Lever> {
        let ranked = self.found.levers.iter().enumerate().take(among);
        let rough = ranked.filter(|(rank, it)| self.estimator.is_rough(it.gain, *rank));
        rough.map(|(_, it)| it.lever).collect()
    }

    fn sharpen(&mut self) -> Result<()> {
        let mut rough = self.rough(usize::MAX);
        let noisy = self
            .found
            .levers
            .iter()
            .filter(|it| rough.contains(&it.lever) && it.gain.half_width > ENOUGH);
        for (lever, bounded) in self
            .estimator
            .screened(&Vec::from_iter(noisy.map(|it| it.lever)))?
        {
            // A first look that is at odds with the path has seen something that the path cannot.
            let agrees = |it: &&mut Measured| {
                it.lever == lever
                    && (it.gain.share - bounded.share).abs()
                        <= it.gain.half_width + bounded.half_width
            };
            if let Some(known) = self.found.levers.iter_mut().find(agrees) {
                (known.gain, known.money) = (
                    bounded,
                    bounded.appraised(&self.found.line, &self.found.today, &self.found.line, 0),
                );
                rough.retain(|&it| it != lever);
            }
        }
        self.measure(&rough, true, MEASURED..SHARPENED)?;
        // Others may have risen to the top meanwhile.
        let mut risen = self.rough(AT_THE_TOP);
        risen.retain(|lever| !rough.contains(lever));
        self.measure(&risen, true, SHARPENED..SHARPENED)
    }

    fn look_at_leaders(&mut self) -> Result<()> {
        let (estimator, line) = (self.estimator, &self.found.line);
        let gains = |it: &&Measured| it.gain.share > 0.0 && it.gain.is_distinct();
        let leaders = self.found.levers.iter().take(LEADERS).take_while(gains);
        let rough = Settings {
            precision: ROUGH_PRECISION,
            most_effort: Some(tuning::levers::NEXT_BOTTLENECK),
            ..estimator.settings
        };
        let unmoved = Gain {
            share: 0.0,
            half_width: 0.0,
            wip: 0.0,
            method: self.found.today.method,
            is_bound: false,
        };
        // Today's line goes with the leaders, so that all the cores have work.
        let mut looks = threads::try_map(leaders.map(Some).chain([None]), |leader| {
            let changed = leader.and_then(|it| Some((line.with_lever(it.lever)?, it.gain)));
            let Some((changed, gain)) = changed else {
                return Ok((None, rebalance(line, unmoved, estimator)?));
            };
            let after = evaluate(&changed, rough, estimator.cancel, &mut |_| {})?;
            Ok::<_, Failure>((Some(after), rebalance(&changed, gain, estimator)?))
        })?;
        self.found.rebalanced = looks.pop().and_then(|(_, rebalanced)| rebalanced);
        for (leader, look) in self.found.levers.iter_mut().zip(looks) {
            (leader.after, leader.rebalanced) = look;
        }
        Ok(())
    }

    fn run(&mut self, mut levers: Vec<Lever>) -> Result<()> {
        self.tell(0.0);
        levers.extend(best_count(&self.found.line, self.estimator)?);
        self.measure(&levers, false, 0.0..MEASURED)?;
        self.sharpen()?;
        self.look_at_leaders()?;
        self.tell(1.0);
        Ok(())
    }
}

/// It tries the levers of so many stations, those likeliest to limit the line. `watch` sees the levers
/// as they are measured. Work that is stopped gives what it has so far.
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
    let today = evaluate(line, settings, cancel, &mut |_| {})?;
    let stations = Vec::from_iter(today.by_promise().take(most_stations));
    let of_stations = stations.iter().flat_map(|&station| line.levers_at(station));
    let levers = Vec::from_iter(of_stations.chain(line.levers_of_line()));
    let found = Improvement {
        line: line.clone(),
        today: today.clone(),
        levers: Vec::new(),
        count: levers.len() + usize::from(line.cards.is_some()),
        stations: stations.len(),
        rebalanced: None,
        done: 0.0,
    };
    if today.throughput <= 0.0 {
        return Ok(Improvement { done: 1.0, ..found });
    }
    let mut survey = Survey {
        found,
        estimator: &GainEstimator::new(line, &today, levers.len(), settings, cancel)?,
        watch: &mut |found| watch(found),
    };
    match survey.run(levers) {
        Ok(()) | Err(Failure::Cancelled) => Ok(survey.found),
        Err(failure) => Err(failure),
    }
}
