//! Giving the runners-up the figures that an evaluation gives them.

use super::answer::Answer;
use super::answer::RunnerUp;
use super::failure::Result;
use super::options::Search;
use super::upgrades::Rival;
use crate::cancel::Cancel;
use crate::evaluate::cost_per_part;
use crate::evaluate::measure;
use crate::figures::{Method, Performance};
use crate::ordering::Order;
use crate::threads;
use crate::tuning::search;

/// Checks the other sets of options as the best was.
pub fn check_rivals(answer: &mut Answer, cancel: &Cancel) -> Result<()> {
    let settings = answer.options.settings;
    let checked = threads::try_map(&answer.rivals, |Rival { contender, .. }| {
        measure(&contender.line, contender.allocation(), settings, cancel)
    })?;
    for (rival, figures) in answer.rivals.iter_mut().zip(checked) {
        rival.checked = Some(figures);
    }
    Ok(())
}

/// Checks the runners-up as the best was, so that no allocation has two figures.
pub fn check_runners_up(answer: &mut Answer, cancel: &Cancel) -> Result<()> {
    let Some(best) = answer.checked() else {
        return Ok(());
    };
    let is_exact = best.method == Method::Exact && answer.ranked_by.method == Method::Exact;
    if is_exact || answer.options.search != Search::Auto {
        return Ok(());
    }
    let each = best.parts.unwrap_or(0) as f64 * cost_per_part(&answer.line, &best.allocation);
    let merit = |figures: &Performance| answer.goal.objective.merit(answer.value_of(figures));
    let check = |runner_up: &RunnerUp| {
        let allocation = &runner_up.scored.allocation;
        let figures = match answer.today() {
            Some(today) if today.allocation == *allocation && answer.line.bought.is_empty() => {
                today.clone()
            }
            _ => measure(&answer.line, allocation, answer.options.settings, cancel)?,
        };
        Ok(RunnerUp {
            is_tied: runner_up.is_tied || merit(&figures) >= merit(best),
            checked: Some(figures),
            ..runner_up.clone()
        })
    };
    let affordable = (search::RUNNERS_UP / each).max(1.0) as usize;
    let listed = answer.runners_up.iter().take(affordable);
    let mut checked: Vec<RunnerUp> = listed.map(check).collect::<Result<_>>()?;
    let worth = |one: &RunnerUp| one.checked.as_ref().map_or(0.0, merit);
    checked.order_by(|a, b| worth(b).total_cmp(&worth(a)));
    answer.runners_up = checked;
    Ok(())
}
