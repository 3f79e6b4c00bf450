//! Giving the runners-up the figures that an evaluation gives them.

use super::answer::Answer;
use super::failure::Result;
use super::options::Search;
use super::runner_up::RunnerUp;
use super::upgrades::Rival;
use crate::cancel::Cancel;
use crate::evaluate::simulation::Simulation;
use crate::evaluate::{Method, Performance, measure};
use crate::threads;

/// Fewer are listed where counting their parts would cost more than this in all.
const MOST_FOR_CHECKS: f64 = 2e9;

impl Answer {
    /// The objective's figure for checked buffers.
    pub fn value_of(&self, figures: &Performance) -> f64 {
        let used = self.goal.spent(&self.line, &figures.allocation);
        self.goal.score(figures.totals(), used).value
    }

    /// Checks the other sets of options as the best was.
    pub(super) fn check_rivals(&mut self, cancel: &Cancel) -> Result<()> {
        let settings = self.options.settings;
        let checked = threads::try_map(&self.rivals, |Rival { contender, .. }| {
            measure(&contender.line, contender.allocation(), settings, cancel)
        })?;
        for (rival, figures) in self.rivals.iter_mut().zip(checked) {
            rival.checked = Some(figures);
        }
        Ok(())
    }

    /// Checks the runners-up as the best was, so that no allocation has two figures.
    pub(super) fn check_runners_up(&mut self, cancel: &Cancel) -> Result<()> {
        let Some(best) = self.checked() else {
            return Ok(());
        };
        let is_exact = best.method == Method::Exact && self.ranked_by.method == Method::Exact;
        if is_exact || self.options.search != Search::Auto {
            return Ok(());
        }
        let each = best.parts.unwrap_or(0) as f64
            * Simulation::cost_per_part(&self.line, best.allocation.total_places());
        let merit = |figures: &Performance| self.goal.objective.merit(self.value_of(figures));
        let check = |runner_up: &RunnerUp| {
            let allocation = &runner_up.scored.allocation;
            let figures = match self.today() {
                Some(today) if today.allocation == *allocation && self.line.bought.is_empty() => {
                    today.clone()
                }
                _ => measure(&self.line, allocation, self.options.settings, cancel)?,
            };
            Ok(RunnerUp {
                is_tied: runner_up.is_tied || merit(&figures) >= merit(best),
                checked: Some(figures),
                ..runner_up.clone()
            })
        };
        let affordable = (MOST_FOR_CHECKS / each).max(1.0) as usize;
        let listed = self.runners_up.iter().take(affordable);
        let mut checked: Vec<RunnerUp> = listed.map(check).collect::<Result<_>>()?;
        let worth = |one: &RunnerUp| one.checked.as_ref().map_or(0.0, merit);
        checked.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        self.runners_up = checked;
        Ok(())
    }
}
