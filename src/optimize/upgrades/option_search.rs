//! What the tests of sets of options share, and one set's score by one method.

use std::sync::Arc;

use super::catalogue::Catalogue;
use super::contender::Contender;
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::evaluate::Estimator;
use crate::figures::{Method, Settings};
use crate::line::{Allocation, Key, Line, OptionSet};
use crate::optimize::budget_scale::{grain_of, prices_of_places};
use crate::optimize::failure::{Failure, Result};
use crate::optimize::goal::Goal;
use crate::optimize::problem::Problem;
use crate::optimize::progress::{Phase, Progress};
use crate::optimize::run::Run;
use crate::threads;

pub struct OptionSearch<'a> {
    /// With nothing bought.
    pub line: &'a Line,
    pub catalogue: Catalogue<'a>,
    pub settings: Settings,
    pub cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
    /// The share of its usual effort that each test gets.
    pub share: f64,
    /// What has been spent.
    pub effort: Effort,
    pub evaluations: u64,
    /// The winners at earlier budgets, the latest last.
    pub(super) winners: Vec<Contender>,
    /// The sets that the latest screening looked at, best first.
    pub(super) screened: Vec<Contender>,
    /// The best by the estimate, to show and to fall back on.
    pub(super) leader: Option<Contender>,
}

/// A set's line, and buffers to start from.
pub(super) struct StartingPoint {
    pub line: Arc<Line>,
    pub hint: Option<Allocation>,
}

impl From<&Contender> for StartingPoint {
    fn from(contender: &Contender) -> Self {
        Self {
            line: Arc::clone(&contender.line),
            hint: Some(contender.allocation().clone()),
        }
    }
}

/// A target that is past the set's ceiling is no fault here, since the set may lead to a better one.
pub(super) fn problem_for<'a>(line: &'a Line, goal: &Goal) -> Option<Problem<'a>> {
    let mut problem = Problem::new(line, &goal.without_target()).ok()?;
    problem.goal.target = goal.target;
    Some(problem)
}

impl<'a> OptionSearch<'a> {
    /// Refuses an option that the method cannot model.
    pub fn new(
        line: &'a Line,
        settings: Settings,
        cancel: &'a Cancel,
        watch: &'a mut dyn FnMut(&Progress),
    ) -> Result<Self> {
        let catalogue = Catalogue::of(line);
        Estimator::new(line, settings)?;
        for upgrade in catalogue
            .open
            .iter()
            .copied()
            .chain(catalogue.forced.iter())
        {
            if let Ok(bought) = line.with_option_set(OptionSet::only(upgrade)) {
                Estimator::new(&bought, settings)
                    .map_err(|failure| Failure::WithUpgrade(upgrade, failure))?;
            }
        }
        Ok(Self {
            line,
            catalogue,
            settings,
            cancel,
            watch,
            share: 1.0,
            effort: Effort::ZERO,
            evaluations: 0,
            winners: Vec::new(),
            screened: Vec::new(),
            leader: None,
        })
    }

    /// The quick method, for proposals that a better one then judges.
    pub(super) fn estimate(&self) -> Method {
        self.settings.method.for_proposals()
    }

    /// `None` for options that do not fit together.
    pub(super) fn starting_point(
        &self,
        option_set: OptionSet,
        hint: Option<&Allocation>,
    ) -> Option<StartingPoint> {
        let earlier = self
            .winners
            .iter()
            .rfind(|winner| winner.option_set() == option_set);
        Some(StartingPoint {
            line: self.line.with_option_set(option_set).ok()?.into(),
            hint: hint.or(earlier.map(Contender::allocation)).cloned(),
        })
    }

    pub(super) fn relay(&mut self, progress: &Progress) {
        (self.watch)(progress);
    }

    pub(super) fn tell(&mut self, done: f64) {
        let leader = self.leader.as_ref();
        let line = leader.map_or(self.line, |leader| &leader.line);
        (self.watch)(&Progress {
            evaluations: self.evaluations,
            best: leader.map(|leader| &leader.scored),
            ..Progress::bare(Phase::Options, done, line)
        });
    }

    /// Runs a step of a search for each entry, side by side. It gives `None` for one whose minimums the
    /// budget cannot pay for.
    pub(super) fn each<T: Send>(
        &mut self,
        entries: Vec<StartingPoint>,
        goal: &Goal,
        method: Method,
        step: impl Fn(&mut Run, &Problem, &StartingPoint) -> Result<Option<T>> + Sync,
    ) -> Result<Vec<Option<T>>> {
        struct Done<T> {
            outcome: Option<T>,
            evaluations: u64,
            effort: Effort,
        }
        let (settings, cancel) = (self.settings.by(method), self.cancel);
        let all = threads::try_map(entries, |entry| {
            let Some(problem) = problem_for(&entry.line, goal) else {
                return Ok(None);
            };
            let mut unwatched = |_: &Progress| {};
            let mut run = Run::new(&entry.line, settings, cancel, &mut unwatched)?;
            let outcome = step(&mut run, &problem, &entry)?;
            let evaluations = run.scorer.evaluations;
            let each = run
                .scorer
                .estimator
                .cost(&problem.even_split(problem.budget));
            Ok::<_, Failure>(Some(Done {
                outcome,
                evaluations,
                effort: evaluations as f64 * each,
            }))
        })?;
        for done in all.iter().flatten() {
            self.evaluations += done.evaluations;
            self.effort += done.effort;
        }
        Ok(all.into_iter().map(|done| done?.outcome).collect())
    }

    /// The best buffers that a step of a search finds for each entry.
    pub(super) fn contenders(
        &mut self,
        entries: Vec<StartingPoint>,
        goal: &Goal,
        method: Method,
        step: impl Fn(&mut Run, &Problem, Option<&Allocation>) -> Result<()> + Sync,
    ) -> Result<Vec<Contender>> {
        let found = self.each(entries, goal, method, |run, problem, entry| {
            step(run, problem, entry.hint.as_ref())?;
            // The estimate would rank the end of a descent wrongly.
            let best = match run.descended.first().cloned() {
                Some(end) => run.scorer.score(problem, vec![end])?.pop(),
                None => run.best().cloned(),
            };
            Ok(best.map(|scored| Contender {
                line: Arc::clone(&entry.line),
                scored,
                method: run.settings.method,
                noise: 0.0,
            }))
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// The largest sum that divides every price.
    pub fn grain(&self) -> u64 {
        let mut prices = Vec::from_iter(prices_of_places(&self.line.bounds()));
        for upgrade in self.line.upgrades.iter() {
            prices.push(upgrade.cost);
            let repriced = upgrade
                .edits
                .iter()
                .filter(|edit| edit.set.has(Key::SlotSize));
            prices.extend(repriced.filter_map(|it| Some(it.set.unchecked(Key::SlotSize)? as u64)));
        }
        grain_of(prices.into_iter())
    }

    /// What the options that must be bought, and the minimums, cost.
    pub fn least_budget(&self, goal: &Goal) -> u64 {
        goal.least_budget(&self.catalogue.least_line)
    }
}
