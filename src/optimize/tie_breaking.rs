//! Advice that buys nothing is not given: of allocations that are as good as each other, the one
//! that changes least is chosen.

use super::failure::Result;
use crate::tuning::search;

use super::problem::Problem;
use super::ranking::{NEGLIGIBLE_GAIN, Ranked, Ranking};

use super::ranking::Scored;
use super::scorer::Scorer;
use super::target::least_passing;

use crate::line::{Allocation, BufferId};

/// The share of its half width that counts against a simulated score.
const DOUBT: f64 = 0.5;
/// Steps back that are tried at once.
const MOST_STEPS: usize = 200;

pub fn is_as_good(one: &Scored, best: &Scored) -> bool {
    let shortfall = best.score.merit - one.score.merit;
    one.score.standing >= best.score.standing
        && shortfall <= NEGLIGIBLE_GAIN * best.score.merit.abs()
}

/// The places that an allocation takes from where they are today.
fn places_moved(problem: &Problem, allocation: &Allocation) -> u64 {
    let taken = |(buffer, &places)| problem.line.buffer(buffer).places.saturating_sub(places);
    allocation.iter().map(taken).map(u64::from).sum()
}

/// Fewer pallets come first, and then fewer places moved.
fn upheaval(problem: &Problem, one: &Scored) -> impl Ord + use<> {
    (one.allocation.cards, places_moved(problem, &one.allocation))
}

/// Of those that are as good as the best, the one with least upheaval. It must spend what the best
/// does, unless the goal is indifferent to that.
fn least_moved<'a>(
    problem: &Problem,
    best: &'a Scored,
    others: impl Iterator<Item = &'a Scored>,
) -> &'a Scored {
    let spent = problem.cost(&best.allocation);
    let equals = others.filter(|one| {
        (problem.cost(&one.allocation) == spent
            || (problem.favours_places() && !problem.spends_all()))
            && problem.allows(&one.allocation)
            && is_as_good(one, best)
    });
    let least = [best].into_iter().chain(equals).min_by(|a, b| {
        upheaval(problem, a)
            .cmp(&upheaval(problem, b))
            .then(a.score.rank(&b.score))
    });
    least.unwrap_or(best)
}

/// The allocations that put some places back where they are today: all that one buffer can give
/// another, half of that, and one.
fn steps_back(problem: &Problem, from: &Allocation) -> Vec<Allocation> {
    let today = problem.line.today();
    let steps = |giver: BufferId, taker: BufferId| {
        let most = (from[giver] - today[giver]).min(today[taker] - from[taker]);
        let mut counts = vec![most, most.div_ceil(2), 1];
        counts.dedup();
        counts.into_iter().map(move |count| {
            let mut step = from.clone();
            step[giver] -= count;
            step[taker] += count;
            step
        })
    };
    let givers = from.ids().filter(|&buffer| from[buffer] > today[buffer]);
    let takers: Vec<BufferId> = from
        .ids()
        .filter(|&buffer| from[buffer] < today[buffer])
        .collect();
    let pairs = givers.flat_map(|giver| takers.iter().map(move |&taker| (giver, taker)));
    pairs
        .flat_map(|(giver, taker)| steps(giver, taker))
        .filter(|step| problem.allows(step))
        .take(MOST_STEPS)
        .collect()
}

fn with_fewest_cards(problem: &Problem, scorer: &mut Scorer, best: &Scored) -> Result<Scored> {
    let Some((counts, count)) = problem
        .card_counts(&best.allocation)
        .zip(best.allocation.cards)
    else {
        return Ok(best.clone());
    };
    let mut with = |count: u64| {
        let scored = scorer.score(problem, vec![best.allocation.with_cards(count as u32)]);
        scored.map(|mut scored| scored.remove(0))
    };
    let fewer = (*counts.start()).into()..=count.into();
    let fewest = least_passing(fewer, count.into(), 1, |count| {
        Ok(is_as_good(&with(count)?, best))
    })?;
    with(fewest.unwrap_or(count.into()))
}

/// The ranking of a scorer's leaders, with the best of them at the fewest pallets that are as good.
pub fn ranking_with_fewest_cards(problem: &Problem, scorer: &mut Scorer) -> Result<Ranking> {
    let Some(best) = scorer
        .leaders
        .first()
        .cloned()
        .filter(|_| problem.line.chooses_cards())
    else {
        return Ok(scorer.ranking());
    };
    let scored = with_fewest_cards(problem, scorer, &best)?;
    let mut ranking = scorer.ranking();
    ranking.entries.retain(|entry| entry.scored != scored);
    ranking.entries.insert(
        0,
        Ranked {
            scored,
            is_tied: true,
            noise: 0.0,
        },
    );
    Ok(ranking)
}

/// Puts places back where they are today, for as long as the score stays as good as at the
/// start.
pub fn walk_back(problem: &Problem, scorer: &mut Scorer, start: &Allocation) -> Result<Scored> {
    let best = scorer.score(problem, vec![start.clone()])?.remove(0);
    let mut reached = with_fewest_cards(problem, scorer, &best)?;
    let mut affordable = (search::WALK_BACK / scorer.estimator.cost(start)) as usize;
    let mut steps = problem.obvious();
    steps
        .iter_mut()
        .for_each(|step| step.cards = reached.allocation.cards);
    while places_moved(problem, &reached.allocation) > 0 {
        steps.extend(
            steps_back(problem, &reached.allocation)
                .into_iter()
                .take(affordable),
        );
        affordable = affordable.saturating_sub(steps.len());
        let scored = scorer.score(problem, std::mem::take(&mut steps))?;

        let next = least_moved(problem, &best, scored.iter());
        if upheaval(problem, next) >= upheaval(problem, &reached) {
            break;
        }
        reached = next.clone();
    }
    Ok(reached)
}

/// Puts first the allocation that moves fewest places for as good a score.
pub fn prefer_few_moves(problem: &Problem, ranking: &mut Ranking) {
    let Some(best) = ranking.winner() else {
        return;
    };
    // A score that may well be worse is not as good.
    let is_sure = |entry: &&Ranked| {
        let shortfall = best.score.merit - entry.scored.score.merit;
        shortfall + DOUBT * entry.noise <= NEGLIGIBLE_GAIN * best.score.merit.abs()
    };
    let sure = ranking.entries.iter().filter(is_sure);
    let chosen = least_moved(problem, best, sure.map(|entry| &entry.scored));
    let place = ranking
        .entries
        .iter()
        .position(|entry| entry.scored == *chosen)
        .unwrap_or(0);
    ranking.entries[..=place].rotate_right(1);
    ranking.entries[..=place]
        .iter_mut()
        .for_each(|entry| entry.is_tied = true);
}

/// The ranking of a scorer's leaders, and of the end of a walk back from the best of them.
pub fn ranking_with_walk_back(problem: &Problem, scorer: &mut Scorer) -> Result<Ranking> {
    let leader = scorer
        .leaders
        .first()
        .map(|leader| leader.allocation.clone());
    let reached = leader
        .map(|leader| walk_back(problem, scorer, &leader))
        .transpose()?;
    let mut ranking = scorer.ranking();
    let unlisted = reached.filter(|reached| !scorer.leaders.contains(reached));
    ranking.entries.extend(unlisted.map(|scored| Ranked {
        scored,
        is_tied: false,
        noise: 0.0,
    }));
    Ok(ranking)
}
