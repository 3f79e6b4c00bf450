//! The results that outlive a screen, or that several screens use.

use std::path::PathBuf;
use std::sync::Arc;

use super::solver::Solver;
use super::{Solution, Workspace};
use crate::error::Result;
use crate::files::Study;
use crate::line::Allocation;
use crate::optimize::{Improvement, Options, Scenario};
use crate::tui::jobs::{Job, Pending, Queue, surviving};

#[derive(Default)]
pub struct Results {
    /// Counts the edits and restarts, so that figures can say which one they are for.
    pub edit: u64,
    /// There is a solution from the first restart on, if only an empty one.
    pub solution: Pending<Solution>,
    /// The search waits between the stages of its DP.
    pub is_paused: bool,
    pub levers: Pending<Improvement>,
    /// The scenarios as last compared, whose answers a later comparison uses again.
    pub scenarios: Pending<Vec<Scenario>>,
    /// The file that is being exported.
    pub export: Pending<PathBuf>,
    /// The user has been told that quitting would drop that export.
    pub has_warned_of_export: bool,
}

impl Results {
    pub fn finished_levers(&self) -> Option<&Improvement> {
        self.levers.current().filter(|found| found.is_finished())
    }

    /// The last answer, after an edit that has kept the stations in their order. A search of an unchanged line starts afresh.
    fn answer_to_start_from(&self, study: &Study, options: Options) -> Option<Allocation> {
        let last = self.solution.latest()?;
        let answer = last
            .answer
            .as_ref()
            .filter(|it| it.is_finished() && it.options == options)?;
        let is_small = last.study.line.stations.iter().map(|it| &it.name).eq(study
            .line
            .stations
            .iter()
            .map(|it| &it.name));
        (is_small && *last.study != *study).then(|| answer.best.allocation.clone())
    }

    /// Outdates what an edit has overtaken, and gives the job that runs `search` on the line as it
    /// stands. A blank line has no job.
    pub fn restart(
        &mut self,
        workspace: &Workspace,
        search: fn(&mut Solver) -> Result<()>,
    ) -> Option<Job> {
        self.edit += 1;
        let (edit, options) = (self.edit, workspace.options());
        let (study, pinned) = (Arc::clone(workspace.study()), workspace.pinned.clone());
        let last = self.answer_to_start_from(&study, options);
        let levers = self.finished_levers();
        if !levers.is_some_and(|found| {
            found.line.runs_like(&study.line)
                && found.line.earnings() == study.line.earnings()
                && found.line.accounts == study.line.accounts
        }) {
            self.levers = Pending::default();
        }
        let job = if workspace.is_blank() {
            self.solution = Pending::default();
            None
        } else {
            Some(self.solution.ask(Queue::Solve, move |reporter| {
                let solution = Solution::new(edit, study);
                let mut solver = Solver::new(solution, pinned, options, reporter);
                solver.last = last;
                let outcome = surviving(|| search(&mut solver));
                Ok(solver.finish(outcome))
            }))
        };
        if self.solution.latest().is_none() {
            let study = Arc::clone(workspace.study());
            self.solution.stand_in(Solution::new(edit, study));
        }
        job
    }
}
