//! The smallest budget that reaches a throughput.

use super::failure::Result;
use super::goal::Objective;
use super::problem::Problem;
use super::progress::Phase;
use super::run::Run;
use super::score::Standing;
use crate::line::Allocation;

/// The first exchange moves the mean buffer over this.
const STEP_FRACTION: u64 = 4;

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

impl<'a> Problem<'a> {
    /// The least budget that passes, to within a step.
    pub fn least_passing(
        &self,
        guess: u64,
        stride: u64,
        mut passes: impl FnMut(u64) -> Result<bool>,
    ) -> Result<Option<u64>> {
        let (least, most) = self.budget_range().into_inner();
        let steps = |budget: u64| budget.saturating_sub(least).div_ceil(self.step);
        let budget = |steps: u64| (least + steps * self.step).min(most);
        let stride = stride.div_ceil(self.step);
        let found = least_passing(0..=steps(most), steps(guess), stride, |at| {
            passes(budget(at))
        })?;
        Ok(found.map(budget))
    }

    /// The most throughput that this budget gives, against the same target.
    pub fn fastest_with(&self, budget: u64) -> Self {
        let mut problem = self.with_budget(budget);
        problem.goal.objective = Objective::Throughput;
        problem
    }
}

impl Run<'_> {
    /// The least budget by the estimate alone. The leaders are left at the last budget tried.
    pub fn estimate_budget(&mut self, problem: &Problem) -> Result<Option<u64>> {
        let mut hint: Option<Allocation> = None;
        let one_each = problem.cost(&problem.bounds.map(|_, _| 1));
        problem.least_passing(0, one_each, |budget| {
            let problem = problem.fastest_with(budget);
            let leader = self.scorer.leaders.drain(..).next();
            self.stand_in = leader.or(self.stand_in.take());
            self.start_from(&problem, hint.as_ref())?;
            let reaches = |run: &Self| {
                run.scorer
                    .leaders
                    .first()
                    .is_some_and(|best| best.score.standing == Standing::Valid)
            };
            if !reaches(self) {
                self.improve(&problem, Phase::Budget, STEP_FRACTION)?;
            }
            hint = self
                .scorer
                .leaders
                .first()
                .map(|best| best.allocation.clone());
            Ok(reaches(self))
        })
    }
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
