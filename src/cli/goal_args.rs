//! A file's goal, with what the flags say in its place.

use anyhow::{Context, Result};

use super::args::GoalArgs;
use super::console;
use crate::evaluate::Settings;
use crate::files::Study;
use crate::line::quantity::Quantity;
use crate::optimize::{Goal, Options};
use crate::report::{DailyTarget, terms};

impl GoalArgs {
    pub(super) fn goal(&self, study: &Study) -> Result<Goal> {
        let filed = &study.goal;
        let target = self
            .target
            .map(|target| study.scale.rate(target.rate))
            .transpose();
        let target = target.map_err(anyhow::Error::msg).context("--target")?;
        if let Some(Quantity::Bare(number)) = self.target.map(|target| target.rate) {
            console::say("note", &terms::bare_target(number, study.line.unit));
        }
        if let (Some(_), None, Some(budget)) = (target, self.budget, filed.budget) {
            let note = format!(
                "the file's budget of {budget} still holds; --budget none finds the smallest \
                 that reaches the target"
            );
            console::say("note", &note);
        }
        let goal = Goal {
            budget: self.budget.map_or(filed.budget, |budget| budget.0),
            target: target.or(filed.target),
            is_target_daily: self.target.map_or(filed.is_target_daily, |it| it.is_daily),
            objective: self.objective.unwrap_or(filed.objective),
            keep: self.keep.unwrap_or(filed.keep),
            spend_all: self.spend_all || filed.spend_all,
            keeps_buffers: self.keep_buffers || filed.keeps_buffers,
            ..filed.clone()
        };
        console::notes(&DailyTarget::of(&study.line, &goal).map(DailyTarget::note));
        Ok(goal)
    }

    pub(super) fn options(&self, settings: Settings) -> Options {
        Options {
            settings,
            search: self.search,
            check: true,
        }
    }
}
