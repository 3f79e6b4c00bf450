//! The sets of options that the estimate finds promising. Where they are few it tries them all, and
//! otherwise it climbs from set to set, by what each option and each sum for places is worth nearby.

use std::collections::BTreeSet;

use super::contender::{Contender, sort};
use super::option_search::{OptionSearch, StartingPoint};
use crate::evaluate::Estimator;
use crate::experiment::Score;
use crate::experiment::Standing;
use crate::line::{Allocation, OptionSet};
use crate::optimize::auto::improve;
use crate::optimize::auto::start_from;
use crate::optimize::descent::MOST_EXCHANGED;
use crate::optimize::failure::Result;
use crate::optimize::goal::Goal;
use crate::optimize::problem::is_within_ceiling;
use crate::optimize::progress::Phase;
use crate::ordering::Order;
use crate::tuning::options;

/// A first look scores the even split, today's buffers and a hint.
const EVALUATIONS_IN_A_LOOK: f64 = 3.0;
/// Sets that are all looked at, whatever that costs; and the most, however little.
const LEAST_LOOKED_AT: f64 = 16.0;
const MOST_LOOKED_AT: f64 = 4096.0;
/// Sets between two words to the watcher.
const LOOKS_IN_A_BATCH: usize = 32;
const TUNINGS_IN_A_BATCH: usize = 4;
/// Options that one step of a climb changes at most, and the sets that it tries for each count.
const MOST_CHANGED: usize = 3;
const TRIED_OF_EACH_COUNT: usize = 8;
/// A climb takes at least so many steps, and ends after so many in a row that found nothing better.
const LEAST_STEPS: usize = 2;
const MOST_IDLE_STEPS: usize = 8;
/// The shares of the budget at which the worth of places is sampled.
const SAMPLED_SHARES: [f64; 7] = [0.0, 0.03, 0.08, 0.16, 0.3, 0.55, 1.0];
/// Earlier winners that a climb starts from.
const REMEMBERED: usize = 8;
/// A set that is further behind than this share is not saved by better buffers.
const HOPELESS: f64 = 0.15;
/// Sets that get better buffers, however far behind they are.
const LEAST_TUNED: usize = 8;
/// The first exchange moves the mean buffer over this.
const STEP_FRACTION: u64 = 2;
/// The share of a search's effort for a descent, which costs far more than exchanges.
const DESCENT_SHARE: f64 = 0.1;
/// The shares of the choice that are done after the first look, and after the tuning.
const LOOKED: f64 = 0.3;
pub(super) const TUNED: f64 = 0.6;

/// What a sum for places gives.
struct Sample {
    money: f64,
    worth: f64,
}

fn interpolated(samples: &[Sample], money: f64) -> f64 {
    let above = samples.partition_point(|sample| sample.money < money);
    match (samples[..above].last(), samples.get(above)) {
        (Some(low), Some(high)) => {
            low.worth + (high.worth - low.worth) * (money - low.money) / (high.money - low.money)
        }
        (low, high) => low.or(high).map_or(0.0, |only| only.worth),
    }
}

/// One option, added to the centre of a climb or taken from it.
struct Change {
    upgrade: usize,
    gain: f64,
}

/// A set that differs from the centre of a climb, with the sum of what its changes are worth alone.
#[derive(Clone, Copy)]
struct Step {
    option_set: OptionSet,
    gain: f64,
    /// The first of the changes that may still be added to it.
    next: usize,
}

pub fn look_at(
    search: &mut OptionSearch,
    option_sets: &[OptionSet],
    hint: Option<&Allocation>,
    goal: &Goal,
) -> Result<Vec<Contender>> {
    let entries = option_sets
        .iter()
        .filter_map(|&option_set| search.starting_point(option_set, hint))
        .collect();
    search.contenders(entries, goal, search.estimate(), |run, problem, hint| {
        start_from(run, problem, hint)
    })
}

fn report(search: &mut OptionSearch, field: &mut [Contender], done: f64) {
    sort(field);
    search.leader = field.first().cloned();
    search.tell(done);
}

/// The sets under the target's ceiling are left out, unless that is all of them.
fn able_to_reach(
    search: &OptionSearch,
    option_sets: Vec<OptionSet>,
    goal: &Goal,
) -> Vec<OptionSet> {
    let Some(target) = goal.target else {
        return option_sets;
    };
    let can_reach = |&option_set: &OptionSet| {
        let line = search.line.with_option_set(option_set);
        line.is_ok_and(|line| is_within_ceiling(&line, target))
    };
    let able: Vec<OptionSet> = option_sets.iter().copied().filter(can_reach).collect();
    if able.is_empty() { option_sets } else { able }
}

/// Best first. The goal must have a budget.
pub fn screen(search: &mut OptionSearch, goal: &Goal) -> Result<Vec<Contender>> {
    let budget = goal.budget.unwrap_or(0);
    let estimator = Estimator::new(search.line, search.settings.by(search.estimate()))?;
    let each = EVALUATIONS_IN_A_LOOK * estimator.cost(&search.line.today());
    let most = (search.share * options::LOOKING / each).clamp(LEAST_LOOKED_AT, MOST_LOOKED_AT);
    let Some(all) = search.catalogue.all_within(budget, most as usize) else {
        return climb(search, goal);
    };
    let all = able_to_reach(search, all, goal);
    let mut field = Vec::new();
    for (index, batch) in all.chunks(LOOKS_IN_A_BATCH).enumerate() {
        field.extend(look_at(search, batch, None, goal)?);
        report(
            search,
            &mut field,
            LOOKED * (index * LOOKS_IN_A_BATCH) as f64 / all.len() as f64,
        );
    }
    Ok(field)
}

fn climb(search: &mut OptionSearch, goal: &Goal) -> Result<Vec<Contender>> {
    let (start, allowed) = (search.effort, search.share * options::LOOKING);
    let mut seen = BTreeSet::from([search.catalogue.forced]);
    seen.extend(search.catalogue.ladders());
    seen.extend(
        search
            .winners
            .iter()
            .rev()
            .take(REMEMBERED)
            .map(Contender::option_set),
    );
    seen.retain(|&option_set| Some(search.line.price_of(option_set)) <= goal.budget);
    let mut field = look_at(search, &Vec::from_iter(seen.iter().copied()), None, goal)?;
    let mut centres = BTreeSet::new();
    let mut idle = 0;
    loop {
        let done = (search.effort - start) / allowed;
        report(search, &mut field, LOOKED * done.min(1.0));
        let goes_on = centres.len() < LEAST_STEPS || (done < 1.0 && idle < MOST_IDLE_STEPS);
        let centre = field.iter().find(|it| !centres.contains(&it.option_set()));
        let Some(centre) = centre.filter(|_| goes_on).cloned() else {
            return Ok(field);
        };
        centres.insert(centre.option_set());
        let steps = steps_from(search, &centre, goal, &mut seen)?;
        let found = look_at(search, &steps, Some(centre.allocation()), goal)?;
        let has_risen = found
            .iter()
            .any(|it| it.scored.score.beats(&field[0].scored.score));
        idle = if has_risen { 0 } else { idle + 1 };
        field.extend(found);
    }
}

/// The unseen sets near one, that promise most if changes add up.
fn steps_from(
    search: &mut OptionSearch,
    centre: &Contender,
    goal: &Goal,
    seen: &mut BTreeSet<OptionSet>,
) -> Result<Vec<OptionSet>> {
    let is_short = centre.scored.score.standing != Standing::Valid;
    let worth = |score: Score| match is_short {
        true => score.throughput,
        false => goal.objective.merit(score.value),
    };
    let samples = worth_of_places(search, centre, goal, worth)?;
    let changes = worth_of_changes(search, centre, goal, worth)?;
    let budget = goal.budget.unwrap_or(0);
    let mut steps = vec![Step {
        option_set: centre.option_set(),
        gain: 0.0,
        next: 0,
    }];
    let mut chosen = Vec::new();
    for _ in 0..MOST_CHANGED {
        let further = |step: &Step| {
            let later = changes.iter().enumerate().skip(step.next);
            // One that an earlier change has pushed out is not brought back.
            let later = later.filter(|(_, it)| {
                step.option_set.has(it.upgrade) == centre.option_set().has(it.upgrade)
            });
            Vec::from_iter(later.map(|(at, change)| Step {
                option_set: search.catalogue.toggled(step.option_set, change.upgrade),
                gain: step.gain + change.gain,
                next: at + 1,
            }))
        };
        steps = steps.iter().flat_map(further).collect();
        let promise = |step: &Step| {
            let left = budget.checked_sub(search.line.price_of(step.option_set))?;
            Some((
                step.gain + interpolated(&samples, left as f64),
                step.option_set,
            ))
        };
        let mut ranked: Vec<_> = steps.iter().filter_map(promise).collect();
        ranked.order_by(|a, b| b.0.total_cmp(&a.0));
        let fresh = ranked
            .into_iter()
            .map(|(_, option_set)| option_set)
            .filter(|&it| seen.insert(it));
        chosen.extend(fresh.take(TRIED_OF_EACH_COUNT));
    }
    Ok(chosen)
}

fn worth_of_places(
    search: &mut OptionSearch,
    centre: &Contender,
    goal: &Goal,
    worth: impl Fn(Score) -> f64 + Sync,
) -> Result<Vec<Sample>> {
    let (budget, price) = (goal.budget.unwrap_or(0), centre.price());
    let mut found = search.each(
        vec![centre.into()],
        goal,
        search.estimate(),
        |run, problem, _| {
            let mut sums = Vec::from(SAMPLED_SHARES.map(|share| (share * budget as f64) as u64));
            sums.push(budget - price);
            sums.sort();
            let scaled = |money: &u64| {
                problem.scaled(centre.allocation(), problem.scale.grains(money + price))
            };
            let scored = run
                .scorer
                .score(problem, sums.iter().map(scaled).collect())?;
            // Money need not be spent, so more is never worth less.
            let mut most = f64::MIN;
            let samples = sums.iter().zip(scored).map(|(&money, scored)| {
                most = most.max(worth(scored.score));
                Sample {
                    money: money as f64,
                    worth: most,
                }
            });
            Ok(Some(samples.collect()))
        },
    )?;
    Ok(found.pop().flatten().unwrap_or_default())
}

/// What each option is worth when it is added or taken away, and the places stay as they are.
fn worth_of_changes(
    search: &mut OptionSearch,
    centre: &Contender,
    goal: &Goal,
    worth: impl Fn(Score) -> f64 + Sync,
) -> Result<Vec<Change>> {
    let toggled = |&upgrade: &usize| {
        let option_set = search.catalogue.toggled(centre.option_set(), upgrade);
        Some((upgrade, search.starting_point(option_set, None)?))
    };
    let (upgrades, entries): (Vec<_>, _) = search.catalogue.open.iter().filter_map(toggled).unzip();
    let unbounded = goal.with_ample_budget();
    let worths = search.each(entries, &unbounded, search.estimate(), |run, problem, _| {
        let scored = run
            .scorer
            .score(problem, vec![centre.allocation().clone()])?;
        Ok(Some(worth(scored[0].score)))
    })?;
    let change = |(upgrade, after): (usize, Option<f64>)| {
        let gain = after? - worth(centre.scored.score);
        Some(Change { upgrade, gain })
    };
    Ok(upgrades
        .into_iter()
        .zip(worths)
        .filter_map(change)
        .collect())
}

/// Moves the places of the most promising sets to suit them, and gives those sets, best first.
pub fn tune(
    search: &mut OptionSearch,
    mut field: Vec<Contender>,
    goal: &Goal,
) -> Result<Vec<Contender>> {
    let Some(leader) = field.first().cloned() else {
        return Ok(field);
    };
    let mut count = 0;
    field.retain(|one| {
        count += 1;
        count <= LEAST_TUNED || one.is_near(&leader, HOPELESS, goal)
    });
    // Idle options would otherwise fill the list with the leader's near twins.
    let mut better = BTreeSet::new();
    let (idle, lean): (Vec<_>, Vec<_>) = field.into_iter().partition(|one| {
        let option_set = one.option_set();
        better.insert(option_set);
        option_set
            .iter()
            .any(|upgrade| better.contains(&option_set.without(OptionSet::only(upgrade))))
    });
    let (start, allowed) = (search.effort, search.share * options::TUNING);
    let mut field = Vec::new();
    for batch in [lean, idle].concat().chunks(TUNINGS_IN_A_BATCH) {
        field.extend(tuned(
            search,
            batch.iter().map(StartingPoint::from).collect(),
            goal,
        )?);
        let done = (search.effort - start) / allowed;
        report(
            search,
            &mut field,
            LOOKED + (TUNED - LOOKED) * done.min(1.0),
        );
        if done >= 1.0 {
            break;
        }
    }
    Ok(field)
}

pub fn tuned(
    search: &mut OptionSearch,
    entries: Vec<StartingPoint>,
    goal: &Goal,
) -> Result<Vec<Contender>> {
    search.contenders(entries, goal, search.estimate(), |run, problem, hint| {
        if problem.bounds.len() > MOST_EXCHANGED {
            run.share = DESCENT_SHARE;
        }
        start_from(run, problem, hint)?;
        improve(run, problem, Phase::Options, STEP_FRACTION)
    })
}
