//! Advice that buys nothing is not given: no place is moved for a negligible gain, and a budget
//! that is larger than it need be is remarked on.

use super::failure::Result;
use super::goal::Objective;
use super::problem::Problem;
use super::ranking::{Entry, Ranking};
use super::run::Run;
use super::score::Scored;
use super::scorer::Scorer;
use super::target::least_passing;
use crate::evaluate::Estimator;
use crate::line::{Allocation, BufferId};

/// A share of the score that is worth no move.
pub const NEGLIGIBLE_GAIN: f64 = 2e-4;
/// The share of its half width that counts against a simulated score.
const DOUBT: f64 = 0.5;
/// What a walk back to today's buffers may cost, in the nanoseconds of `Estimator::cost`.
const MOST_FOR_WALKING: f64 = 2e8;
/// Steps back that are tried at once.
const MOST_STEPS: usize = 200;
/// A budget is remarked on if this fraction of it could be spared.
const SPARED_FRACTION: u64 = 10;

fn is_as_good(one: &Scored, best: &Scored) -> bool {
    let shortfall = best.score.merit - one.score.merit;
    one.score.standing >= best.score.standing
        && shortfall <= NEGLIGIBLE_GAIN * best.score.merit.abs()
}

impl Problem<'_> {
    /// The places that an allocation takes from where they are today.
    fn places_moved(&self, allocation: &Allocation) -> u64 {
        let taken = |(buffer, &places)| self.line.buffer(buffer).places.saturating_sub(places);
        allocation.iter().map(taken).map(u64::from).sum()
    }

    /// Fewer pallets come first, and then fewer places moved.
    fn upheaval(&self, one: &Scored) -> impl Ord + use<> {
        (one.allocation.pallets, self.places_moved(&one.allocation))
    }

    /// Of those that are as good as the best, the one with least upheaval. It must spend what the best
    /// does, unless the goal is indifferent to that.
    fn least_moved<'a>(
        &self,
        best: &'a Scored,
        others: impl Iterator<Item = &'a Scored>,
    ) -> &'a Scored {
        let spent = self.cost(&best.allocation);
        let equals = others.filter(|one| {
            (self.cost(&one.allocation) == spent || (self.favours_places() && !self.spends_all()))
                && self.allows(&one.allocation)
                && is_as_good(one, best)
        });
        let least = [best].into_iter().chain(equals).min_by(|a, b| {
            self.upheaval(a)
                .cmp(&self.upheaval(b))
                .then(a.score.rank(&b.score))
        });
        least.unwrap_or(best)
    }

    /// The allocations that put some places back where they are today: all that one buffer can give
    /// another, half of that, and one.
    fn steps_back(&self, from: &Allocation) -> Vec<Allocation> {
        let today = self.line.today();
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
            .filter(|step| self.allows(step))
            .take(MOST_STEPS)
            .collect()
    }

    fn with_fewest_pallets(&self, scorer: &mut Scorer, best: &Scored) -> Result<Scored> {
        let Some((counts, count)) = self
            .pallet_counts(&best.allocation)
            .zip(best.allocation.pallets)
        else {
            return Ok(best.clone());
        };
        let mut with = |count: u64| {
            let scored = scorer.score(self, vec![best.allocation.with_pallets(count as u32)]);
            scored.map(|mut scored| scored.remove(0))
        };
        let fewer = (*counts.start()).into()..=count.into();
        let fewest = least_passing(fewer, count.into(), 1, |count| {
            Ok(is_as_good(&with(count)?, best))
        })?;
        with(fewest.unwrap_or(count.into()))
    }

    /// The ranking of a scorer's leaders, with the best of them at the fewest pallets that are as good.
    pub(super) fn ranking_with_fewest_pallets(&self, scorer: &mut Scorer) -> Result<Ranking> {
        let Some(best) = scorer
            .leaders
            .first()
            .cloned()
            .filter(|_| self.line.chooses_pallets())
        else {
            return Ok(Ranking::of(scorer));
        };
        let scored = self.with_fewest_pallets(scorer, &best)?;
        let mut ranking = Ranking::of(scorer);
        ranking.entries.retain(|entry| entry.scored != scored);
        ranking.entries.insert(
            0,
            Entry {
                scored,
                is_tied: true,
                noise: 0.0,
            },
        );
        Ok(ranking)
    }

    /// Puts places back where they are today, for as long as the score stays as good as at the
    /// start.
    pub(super) fn walk_back(&self, scorer: &mut Scorer, start: &Allocation) -> Result<Scored> {
        let best = scorer.score(self, vec![start.clone()])?.remove(0);
        let mut reached = self.with_fewest_pallets(scorer, &best)?;
        let mut affordable = (MOST_FOR_WALKING / scorer.estimator.cost(start)) as usize;
        let mut steps = self.obvious();
        steps
            .iter_mut()
            .for_each(|step| step.pallets = reached.allocation.pallets);
        while self.places_moved(&reached.allocation) > 0 {
            steps.extend(
                self.steps_back(&reached.allocation)
                    .into_iter()
                    .take(affordable),
            );
            affordable = affordable.saturating_sub(steps.len());
            let scored = scorer.score(self, std::mem::take(&mut steps))?;

            let next = self.least_moved(&best, scored.iter());
            if self.upheaval(next) >= self.upheaval(&reached) {
                break;
            }
            reached = next.clone();
        }
        Ok(reached)
    }

    /// Puts first the allocation that moves fewest places for as good a score.
    pub(super) fn prefer_few_moves(&self, ranking: &mut Ranking) {
        let Some(best) = ranking.winner() else {
            return;
        };
        // A score that may well be worse is not as good.
        let is_sure = |entry: &&Entry| {
            let shortfall = best.score.merit - entry.scored.score.merit;
            shortfall + DOUBT * entry.noise <= NEGLIGIBLE_GAIN * best.score.merit.abs()
        };
        let sure = ranking.entries.iter().filter(is_sure);
        let chosen = self.least_moved(best, sure.map(|entry| &entry.scored));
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
    pub(super) fn ranking_with_walk_back(&self, scorer: &mut Scorer) -> Result<Ranking> {
        let leader = scorer
            .leaders
            .first()
            .map(|leader| leader.allocation.clone());
        let reached = leader
            .map(|leader| self.walk_back(scorer, &leader))
            .transpose()?;
        let mut ranking = Ranking::of(scorer);
        let unlisted = reached.filter(|reached| !scorer.leaders.contains(reached));
        ranking.entries.extend(unlisted.map(|scored| Entry {
            scored,
            is_tied: false,
            noise: 0.0,
        }));
        Ok(ranking)
    }
}

impl<'a> Run<'a> {
    /// A scorer that is quick, for proposals that a better one then judges.
    pub(super) fn proposer(&self, problem: &Problem<'a>) -> Result<Scorer<'a>> {
        let method = self.settings.method.for_proposals();
        let estimator = Estimator::new(problem.line, self.settings.by(method))?;
        Ok(Scorer::new(estimator, self.cancel))
    }

    /// Smaller allocations in the winner's proportions that the estimate finds as good.
    fn leaner_ones(&self, problem: &Problem<'a>, winner: &Allocation) -> Result<Vec<Allocation>> {
        let used = problem.cost(winner);
        let least = *problem.budget_range().start();
        let most = used - used.div_ceil(SPARED_FRACTION);
        if !(least..used).contains(&most) {
            return Ok(Vec::new());
        }
        let mut scorer = self.proposer(problem)?;
        let best = scorer.score(problem, vec![winner.clone()])?.remove(0);
        let mut does = |budget| {
            let scored = scorer.score(problem, vec![problem.scaled(winner, budget)])?;
            Ok(is_as_good(&scored[0], &best))
        };
        if !does(most)? {
            return Ok(Vec::new());
        }
        let fewest = least_passing(least..=most, least, 1, does)?.unwrap_or(most);
        // The estimate may be too hopeful, so some larger ones go with it.
        let budgets = [0, 1, 2, 4].map(|quarters| fewest + (most - fewest) * quarters / 4);
        Ok(budgets.map(|budget| problem.scaled(winner, budget)).into())
    }

    /// An allocation that spends clearly less than the winner for as good a throughput, by the
    /// method of the ranking.
    pub(super) fn enough(
        &mut self,
        problem: &Problem<'a>,
        ranking: &Ranking,
    ) -> Result<Option<Scored>> {
        let is_wanted = problem.goal.objective == Objective::Throughput
            && !problem.goal.sizes_budget()
            && ranking.basis.termination.is_converged();
        let Some(winner) = ranking.winner().filter(|_| is_wanted) else {
            return Ok(None);
        };
        let leaner = self.leaner_ones(problem, &winner.allocation)?;
        if leaner.is_empty() {
            return Ok(None);
        }
        let all = [vec![winner.allocation.clone()], leaner].concat();
        let scored = self.score_again(problem, ranking.basis.method, all)?;
        let best = scored
            .iter()
            .find(|one| one.allocation == winner.allocation);
        let equals = scored
            .iter()
            .filter(|one| best.is_some_and(|best| *one != best && is_as_good(one, best)));
        Ok(equals
            .min_by_key(|one| problem.cost(&one.allocation))
            .cloned())
    }
}
