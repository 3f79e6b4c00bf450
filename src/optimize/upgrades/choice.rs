//! The whole search for the sets of options that are left, and the answer of the best.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::contender::{Contender, Rival, rank};
use super::judging::{compare, propose};
use super::option_search::OptionSearch;
use super::screening::tuned;
use super::sizing::{Hopeful, ample_budget, cheapest_first, first_budget};
use crate::cancel::Cancel;
use crate::experiment::{Objective, Standing};
use crate::figures::Method;
use crate::line::{Allocation, Line, OptionSet};
use crate::model::Model;
use crate::optimize::answer::{Answer, Budget, Completion, Least};
use crate::optimize::failure::{Failure, Result};
use crate::optimize::goal::Goal;
use crate::optimize::options::{Options, Search};
use crate::optimize::problem::{Problem, is_within_ceiling};
use crate::optimize::progress::Progress;
use crate::optimize::ranking::Scored;
use crate::optimize::search::{Start, search};
use crate::optimize::service;
use crate::ordering::Order;
use crate::simulate::Kernel;

/// A whole search finds buffers that are better than a judged set's by at most this share.
const GAINED_BY_SEARCH: f64 = 0.005;
/// Sets that get a whole search: where the line simulates quickly, and where it does not.
const FINALISTS: usize = 3;
const SLOW_FINALISTS: usize = 2;
/// Sets for which the least budget is sought.
const MOST_SIZED: usize = 8;
/// The share of the usual effort for each budget that is judged on the way to a target.
const SIZING_SHARE: f64 = 0.4;
/// Beaten sets that an answer lists for being the closest.
const RIVALS: usize = 3;
const MOST_ENUMERATED: usize = 4096;

struct Choice<'a> {
    sets: OptionSearch<'a>,
    options: Options,
    /// Of the whole searches so far.
    answers: Vec<Answer>,
    /// Those that have had one.
    searched: BTreeSet<OptionSet>,
    /// The latest to be judged, best first.
    judged: Vec<Contender>,
    /// The best chance of any set that missed a service.
    best_chance: Option<f64>,
}

fn contender_of(answer: &Answer) -> Contender {
    Contender {
        line: Arc::new(answer.line.clone()),
        scored: answer.best.clone(),
        method: answer.ranked_by.method,
        noise: 0.0,
    }
}

fn meets_its_goal(answer: &Answer) -> bool {
    answer.best.score.standing == Standing::Valid
}

impl Choice<'_> {
    /// `None` where these options cannot meet the goal. Only the first search shows its stages.
    fn search(
        &mut self,
        line: &Line,
        start: Option<Scored>,
        goal: &Goal,
    ) -> Result<Option<Answer>> {
        self.searched.insert(line.bought);
        let (cancel, is_shown) = (self.sets.cancel, self.answers.is_empty());
        let mut watch = |progress: &Progress| match is_shown {
            true => self.sets.relay(progress),
            false => self.sets.tell(progress.done),
        };
        match search(
            line,
            goal,
            self.options,
            Start::Scored(start),
            cancel,
            &mut watch,
        ) {
            Ok(answer) => {
                self.sets.evaluations += answer.evaluations;
                self.sets.leader = Some(contender_of(self.answers.first().unwrap_or(&answer)));
                Ok(Some(answer))
            }
            Err(Failure::ServiceOutOfReach { reached, .. }) => {
                self.best_chance = Some(reached.max(self.best_chance.unwrap_or(0.0)));
                Ok(None)
            }
            Err(
                Failure::PastCeiling { .. }
                | Failure::QuotaPastCeiling
                | Failure::OutOfReach { .. }
                | Failure::NeedPastBudget { .. }
                | Failure::NoRoomForPallets { .. },
            ) => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    fn enter(&mut self, line: &Line, start: Option<Scored>, goal: &Goal) -> Result<()> {
        let found = self.search(line, start, goal)?;
        self.answers.extend(found);
        Ok(self.sets.cancel.check()?)
    }

    /// Every set within a budget, if the user wants all tried.
    fn enumerated(&self, budget: u64) -> Result<Vec<OptionSet>> {
        if self.options.search != Search::Exhaustive {
            return Ok(Vec::new());
        }
        let most = MOST_ENUMERATED;
        let all = self.sets.catalogue.all_within(budget, most);
        all.ok_or(Failure::TooManyOptionSets { most })
    }

    /// The lines of those that have had no search.
    fn unsearched(&self, all: Vec<OptionSet>) -> Vec<Line> {
        let fresh = all
            .into_iter()
            .filter(|option_set| !self.searched.contains(option_set));
        fresh
            .filter_map(|option_set| self.sets.line.with_option_set(option_set).ok())
            .collect()
    }

    /// The goal as sets are screened by it. A service is stood in for by the throughput that makes the quota on average.
    fn by_throughput(&self, goal: &Goal) -> Goal {
        let of_quota = goal.service.and(self.sets.line.demand).map(|it| it.rate());
        Goal {
            target: goal.target.into_iter().chain(of_quota).reduce(f64::max),
            service: None,
            ..goal.clone()
        }
    }

    /// The throughput that a line with these buffers must reach.
    fn target_for(&self, line: &Line, allocation: &Allocation, goal: &Goal) -> Result<f64> {
        let needed = goal.service.map(|it| {
            service::rate_needed(
                line,
                allocation,
                it,
                !self.sets.settings.seed,
                self.sets.cancel,
            )
        });
        Ok(needed
            .transpose()?
            .into_iter()
            .chain(goal.target)
            .fold(0.0, f64::max))
    }

    /// The judged sets that may reach the goal within the budget that they were judged at. Until one has, all may.
    fn hopefuls(&self, goal: &Goal) -> Result<Vec<Hopeful>> {
        let (on_average, is_first) = (
            self.by_throughput(goal).target.unwrap_or(0.0),
            self.answers.is_empty(),
        );
        let may_reach = |one: &Contender, target: f64| {
            is_first
                || one.scored.totals.throughput * (1.0 + GAINED_BY_SEARCH) + one.noise >= target
        };
        let mut all = Vec::new();
        for one in self
            .judged
            .iter()
            .filter(|one| may_reach(one, on_average) && is_within_ceiling(&one.line, on_average))
        {
            let target = self.target_for(&one.line, one.allocation(), goal)?;
            all.extend(may_reach(one, target).then(|| Hopeful {
                contender: one.clone(),
                target,
            }));
        }
        Ok(all)
    }

    fn within_budget(&mut self, goal: &Goal, budget: u64) -> Result<()> {
        let all = self.enumerated(budget)?;
        let by_throughput = self.by_throughput(goal);
        self.judged = propose(&mut self.sets, &by_throughput)?;
        let leader = self.judged[0].clone();
        let model = Model::compile(&leader.line);
        let is_fast = Kernel::for_one(&model, leader.allocation()).is_fast();
        let most = match leader.method == Method::Exact || is_fast {
            true => FINALISTS,
            false => SLOW_FINALISTS,
        };
        // More options that gained nothing before will gain nothing after.
        let may_pass = |one: &&Contender| {
            one.option_set() == leader.option_set()
                || (one.is_near(&leader, GAINED_BY_SEARCH, goal)
                    && !leader.option_set().without(one.option_set()).is_empty())
                || (goal.target.is_some() && goal.objective != Objective::Throughput)
        };
        for one in self.judged.clone().iter().filter(may_pass).take(most) {
            self.enter(&one.line, Some(one.scored.clone()), goal)?;
        }
        // A set that makes less on average may make the quota more often.
        for one in self
            .judged
            .clone()
            .iter()
            .filter(|_| goal.service.is_some())
            .take(MOST_SIZED)
        {
            if !self.searched.contains(&one.option_set())
                && !self.answers.iter().any(meets_its_goal)
            {
                self.enter(&one.line, Some(one.scored.clone()), goal)?;
            }
        }
        for line in self.unsearched(all) {
            self.enter(&line, None, goal)?;
        }
        if self.answers.iter().any(meets_its_goal) {
            self.answers.retain(meets_its_goal);
        }
        let mut field: Vec<Contender> = self.answers.iter().map(contender_of).collect();
        if self.options.search == Search::Auto && field.len() > 1 {
            // Each has met any target by the search's own margin.
            field = compare(&mut self.sets, field, &goal.without_target())?;
        } else {
            rank(&mut field);
        }
        let place = |answer: &Answer| {
            field
                .iter()
                .position(|it| it.option_set() == answer.line.bought)
        };
        self.answers
            .order_by_key(|answer| place(answer).unwrap_or(usize::MAX));
        Ok(())
    }

    /// The most that a set may need, to be cheaper than the cheapest so far.
    fn to_beat(&self) -> Option<u64> {
        let sure = self
            .answers
            .first()
            .filter(|answer| meets_its_goal(answer))?;
        Some(sure.budget.units().saturating_sub(self.sets.grain()))
    }

    fn size(&mut self, line: &Line, start: Option<Scored>, goal: &Goal) -> Result<()> {
        let outcome = self.enter(line, start, goal);
        self.answers.order_by_key(|answer| {
            let price = answer.line.price_of(answer.line.bought);
            (
                !answer.is_finished(),
                !meets_its_goal(answer),
                answer.budget.units(),
                price,
            )
        });
        outcome
    }

    /// Sizes the set that looks cheapest, and then asks again whether any does with less.
    fn for_target(&mut self, goal: &Goal) -> Result<()> {
        let fastest = self
            .by_throughput(goal)
            .with_objective(Objective::Throughput);
        let (least, ample) = (self.sets.least_budget(goal), ample_budget(&self.sets, goal));
        let today = self.sets.line;
        let target = Some(self.target_for(today, &today.today(), goal)?);
        let mut budget = first_budget(
            &mut self.sets,
            &Goal {
                target,
                ..fastest.clone()
            },
        )?;
        self.sets.share = SIZING_SHARE;
        let mut waiting = Vec::new();
        let mut judged_at = None;
        while self.searched.len() < MOST_SIZED && budget >= least {
            if judged_at.replace(budget) != Some(budget) {
                let within = fastest.clone().with_budget(budget);
                self.judged = propose(&mut self.sets, &within)?;
                let hopeful = self.hopefuls(goal)?;
                waiting = cheapest_first(&mut self.sets, hopeful, &within)?;
            }
            let Some(next) = waiting
                .iter()
                .find(|one| !self.searched.contains(&one.option_set()))
            else {
                // Today's spread only suggests what a service needs, so dearer sets may serve where these do not.
                if goal.service.is_some() && self.answers.is_empty() && budget < ample {
                    budget = ample;
                    continue;
                }
                break;
            };
            // Sizing for a service is dear, so a set must first show that it can do with less.
            let cheaper = self.to_beat().filter(|_| goal.service.is_some()).map(|it| {
                goal.clone()
                    .with_objective(Objective::Throughput)
                    .with_budget(it)
            });
            let start = Some(next.scored.clone());
            if cheaper.map_or(Ok(true), |it| {
                self.search(&next.line, start.clone(), &it)
                    .map(|it| it.as_ref().is_some_and(meets_its_goal))
            })? {
                self.size(&next.line, start, goal)?;
            }
            if self
                .answers
                .first()
                .is_some_and(|best| best.budget.units() == 0)
            {
                return Ok(());
            }
            budget = self.to_beat().unwrap_or(budget);
        }
        for line in self.unsearched(self.enumerated(budget)?) {
            let within = goal
                .clone()
                .with_objective(Objective::Throughput)
                .with_budget(self.to_beat().unwrap_or(budget));
            if self.search(&line, None, &within)?.is_some() {
                self.size(&line, None, goal)?;
            }
        }
        Ok(())
    }

    /// The closest of the other sets, the best without the dearest option, and places alone.
    fn rivals(&mut self, winner: &Answer) -> Result<Vec<Rival>> {
        let (line, bare) = (self.sets.line, self.sets.catalogue.forced);
        let mut others: Vec<Contender> = self.answers.iter().map(contender_of).collect();
        let mut contrasts = BTreeSet::from([bare]);
        if let Budget::Given(budget) = winner.budget {
            others.append(&mut self.judged);
            let chosen = winner.line.bought.without(bare).iter();
            if let Some(dearest) = chosen.max_by_key(|&upgrade| line.upgrades[upgrade].cost) {
                let mut all = others
                    .iter()
                    .chain(&self.sets.screened)
                    .map(Contender::option_set);
                contrasts.extend(all.find(|option_set| !option_set.has(dearest)));
            }
            let is_new = |&&option_set: &&OptionSet| {
                option_set != winner.line.bought
                    && others.iter().all(|one| one.option_set() != option_set)
            };
            let entry = |&option_set: &OptionSet| self.sets.starting_point(option_set, None);
            let entries = contrasts
                .iter()
                .rev()
                .filter(is_new)
                .filter_map(entry)
                .collect();
            others.extend(tuned(
                &mut self.sets,
                entries,
                &winner.goal.clone().with_budget(budget),
            )?);
        }
        let mut listed = BTreeSet::from([winner.line.bought]);
        others.retain(|one| {
            (listed.len() <= RIVALS || contrasts.contains(&one.option_set()))
                && listed.insert(one.option_set())
        });
        let unchecked = |contender| Rival {
            contender,
            checked: None,
        };
        Ok(others.into_iter().map(unchecked).collect())
    }

    fn answer(mut self, goal: &Goal, outcome: Result<()>) -> Result<Answer> {
        let is_stopped = outcome == Err(Failure::Cancelled);
        if !is_stopped {
            outcome?;
        } else if let Some(leader) = self.sets.leader.clone().filter(|_| self.answers.is_empty()) {
            let stopped = self.search(&leader.line, Some(leader.scored), goal)?;
            self.answers.extend(stopped);
        }
        if self.answers.is_empty() {
            let best = self
                .judged
                .first()
                .filter(|_| !is_stopped)
                .ok_or(Failure::Cancelled)?;
            let budget = goal.budget;
            return Err(match (goal.service.zip(self.best_chance), goal.target) {
                (Some((service, reached)), _) => Failure::ServiceOutOfReach {
                    service,
                    budget,
                    reached,
                },
                (None, Some(target)) => Failure::OutOfReachWithUpgrades {
                    target,
                    budget,
                    reached: best.scored.totals.throughput,
                },
                (None, None) => Failure::QuotaPastCeiling,
            });
        }
        let mut winner = self.answers.remove(0);
        if let Budget::Smallest(units, least) = &mut winner.budget {
            // Another set that may reach the target for less leaves the winner in doubt too.
            let may_be_cheaper = |other: &Answer| match meets_its_goal(other) {
                true => {
                    other.budget.units() <= *units && other.budget.least() != Some(Least::Proved)
                }
                false => other.budget.units() < *units,
            };
            if is_stopped
                || (self.searched.len() >= MOST_SIZED && self.options.search != Search::Exhaustive)
            {
                *least = Least::Unproved;
            } else if self.answers.iter().any(may_be_cheaper) {
                *least = Least::TooClose.max(*least);
            }
        }
        match self.rivals(&winner) {
            Ok(_) | Err(Failure::Cancelled) if is_stopped => {
                winner.completion = Completion::StoppedInSearch
            }
            Err(Failure::Cancelled) => {}
            rivals => winner.rivals = rivals?,
        }
        winner.evaluations = self.sets.evaluations;
        winner.unbought = Some(self.sets.line.clone());
        Ok(winner)
    }
}

/// Chooses options and places, and leaves the answer unchecked.
pub fn choose(
    line: &Line,
    goal: &Goal,
    options: Options,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Progress),
) -> Result<Answer> {
    let mut watch = |progress: &Progress| watch(progress);
    let sets = OptionSearch::new(line, options.settings, cancel, &mut watch)?;
    let mut goal = goal.clone();
    if !goal.sizes_budget() {
        let usual = goal.usual_budget(line).max(sets.least_budget(&goal));
        goal.budget.get_or_insert(usual);
    }
    // An option may lift the ceiling, so only the goal's other faults are refused here.
    match Problem::new(&sets.catalogue.least_line, &goal) {
        Ok(_) | Err(Failure::PastCeiling { .. } | Failure::QuotaPastCeiling) => {}
        Err(failure) => return Err(failure),
    }
    let mut choice = Choice {
        sets,
        options,
        answers: Vec::new(),
        searched: BTreeSet::new(),
        judged: Vec::new(),
        best_chance: None,
    };
    let outcome = match goal.budget {
        Some(budget) => choice.within_budget(&goal, budget),
        None => choice.for_target(&goal),
    };
    choice.answer(&goal, outcome)
}
