//! The smallest budget that reaches a throughput.

use super::auto::{improve, start_from};
use super::failure::Result;
use super::problem::Problem;
use super::progress::Phase;
use super::run::Run;
use super::service::glance;
use crate::experiment::Standing;
use crate::line::Allocation;

/// The first exchange moves the mean buffer over this.
const STEP_FRACTION: u64 = 4;
/// A budget over this moves the chance of a quota by about the noise of its count.
const SERVICE_FRACTION: u64 = 32;

/// The least value in `range` that passes, found by galloping from a guess and then halving.
pub fn least_passing(
    range: std::ops::RangeInclusive<u64>,
    guess: u64,
    mut stride: u64,
    mut passes: impl FnMut(u64) -> Result<bool>,
) -> Result<Option<u64>> {
    // Everything under `low` fails, and `passed` is the least known to pass.
    let mut low = *range.start();
    let mut passed = None;
    let mut next = guess.clamp(*range.start(), *range.end());
    loop {
        if passes(next)? {
            passed = Some(next)
        } else {
            low = next + 1
        }
        next = match passed {
            Some(high) if high <= low => return Ok(passed),
            None if low > *range.end() => return Ok(None),
            None => (next + stride).min(*range.end()),
            Some(high) => high.saturating_sub(stride).max(low + (high - low) / 2),
        };
        stride = (2 * stride).min(*range.end());
    }
}

/// The least saving on a budget that a search can tell from chance.
pub fn resolution(problem: &Problem, budget: u64) -> u64 {
    let free = budget.saturating_sub(problem.free_budget());
    problem
        .goal
        .service
        .map_or(0, |_| free / SERVICE_FRACTION)
        .max(1)
}

/// The least budget that passes, to within a step and its [`resolution`].
pub fn least_budget_passing(
    problem: &Problem,
    guess: u64,
    stride: u64,
    mut passes: impl FnMut(u64) -> Result<bool>,
) -> Result<Option<u64>> {
    let (least, most) = problem.budget_range().into_inner();
    let steps = |budget: u64| budget.saturating_sub(least).div_ceil(problem.step);
    let budget = |steps: u64| (least + steps * problem.step).min(most);
    let stride = stride.div_ceil(problem.step);
    let mut worth_trying = u64::MAX;
    let found = least_passing(0..=steps(most), steps(guess), stride, |at| {
        let has_passed = budget(at) <= worth_trying && passes(budget(at))?;
        if has_passed {
            worth_trying = budget(at).saturating_sub(resolution(problem, budget(at)));
        }
        Ok(has_passed)
    })?;
    Ok(found.map(budget))
}

/// The least budget by the estimate alone, or for a service by rough counts of its best. The leaders are left at the last budget tried.
pub fn estimate_budget(run: &mut Run, problem: &Problem) -> Result<Option<u64>> {
    let mut hint: Option<Allocation> = None;
    let one_each = problem.cost(&problem.bounds.map(|_, _| 1));
    least_budget_passing(problem, 0, one_each, |budget| {
        let problem = problem.fastest_with(budget);
        let leader = run.scorer.leaders.drain(..).next();
        run.stand_in = leader.or(run.stand_in.take());
        start_from(run, &problem, hint.as_ref())?;
        let reaches = |run: &Run| {
            run.scorer
                .leaders
                .first()
                .is_some_and(|best| best.score.standing == Standing::Valid)
        };
        if !reaches(run) || problem.goal.service.is_some() {
            improve(run, &problem, Phase::Budget, STEP_FRACTION)?;
        }
        hint = run
            .scorer
            .leaders
            .first()
            .map(|best| best.allocation.clone());
        let served = problem
            .goal
            .service
            .zip(hint.as_ref())
            .filter(|_| reaches(run))
            .map(|(service, best)| glance(run, best, service));
        Ok(reaches(run)
            && served
                .transpose()?
                .is_none_or(|it| it.reaches != Some(false)))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_least_is_found_from_any_guess() {
        for (least, guess) in (0..=31).flat_map(|least| (0..35).map(move |guess| (least, guess))) {
            let found = super::least_passing(3..=30, guess, 1, |value| Ok(value >= least)).unwrap();
            assert_eq!(found, (least <= 30).then_some(least.max(3)));
        }
    }
}
