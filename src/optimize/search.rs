//! Runs a search from start to finish.

use super::final_choice::Ranking;
use super::run::{Gain, Progress, Run};
use super::target::least_passing;
use super::{
    Alternative, Goal, Objective, Options, Problem, Recommendation, Search, Stage, Standing,
};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::line::text::grouped;
use crate::line::{Line, TimeUnit};

const ALTERNATIVES: usize = 5;

struct Outcome {
    budget: u64,
    ranking: Ranking,
    stages: Vec<std::sync::Arc<Stage>>,
    gains: Vec<Gain>,
}

impl Outcome {
    fn is_valid(&self) -> bool {
        self.ranking
            .winner()
            .is_some_and(|winner| winner.score.standing == Standing::Valid)
    }
}

impl<'a> Run<'a> {
    fn solve(&mut self, problem: &Problem<'a>, search: Search, share: f64) -> Result<Outcome> {
        let hint = self
            .judge
            .leaders
            .first()
            .map(|leader| leader.buffers.clone());
        self.begin(problem)?;
        match search {
            Search::Dp => self.dp(problem)?,
            Search::Exhaustive => self.exhaustive(problem)?,
            Search::Auto => self.estimate_auto(problem, hint.as_deref())?,
        }
        let ranking = if search == Search::Auto {
            self.choose(problem, share)?
        } else {
            Ranking::of(&self.judge)
        };
        Ok(Outcome {
            budget: problem.budget,
            ranking,
            stages: self.stages.clone(),
            gains: self.gains.clone(),
        })
    }

    fn solve_for_target(&mut self, problem: &Problem<'a>, search: Search) -> Result<Outcome> {
        let range = problem.budget_range();
        let guess = self.estimate_budget(problem)?.unwrap_or(*range.end());
        let mut chosen: Option<Outcome> = None;
        least_passing(range, guess, 1 + guess / 16, |budget| {
            let outcome = self.solve(&problem.fastest_with(budget), search, 0.25)?;
            let passes = outcome.is_valid();
            // Where no budget is sure to reach the target, the first that may do so is the most use.
            let is_hopeful = |chosen: &Outcome| {
                chosen.is_valid() || chosen.ranking.nearly_reaches(problem.goal.target)
            };
            if passes || !chosen.as_ref().is_some_and(is_hopeful) {
                chosen = Some(outcome);
            }
            Ok(passes)
        })?;
        let fastest = chosen.ok_or(Error::Cancelled)?;
        if problem.goal.objective == Objective::Throughput || !fastest.is_valid() {
            return Ok(fastest);
        }
        let best = self.solve(
            &Problem {
                budget: fastest.budget,
                ..problem.clone()
            },
            search,
            1.0,
        )?;
        Ok(if best.is_valid() { best } else { fastest })
    }

    fn out_of_reach(&mut self, problem: &Problem, budget: u64, reached: f64) -> Error {
        let line = problem.line;
        let rate = |rate| TimeUnit::show_rate(line.unit, rate);
        let remedy = match problem.goal.budget.map(|_| self.estimate_budget(problem)) {
            Some(Ok(Some(needed))) => {
                format!(
                    "a budget of about {} would reach it",
                    grouped(needed.max(budget + 1))
                )
            }
            _ => format!(
                "ask for less, loosen max_buffer, or speed up {}",
                line.ceiling().cause(line)
            ),
        };
        let target = rate(problem.goal.target.unwrap_or_default());
        let reached = rate(reached);
        Error::NoAnswer(format!(
            "{target} is out of reach: a budget of {} gives {reached} at best; {remedy}",
            grouped(budget)
        ))
    }
}

/// Searches, and leaves the result unchecked. A stopped search gives its best so far, marked as unfinished.
pub fn search<'a>(
    line: &'a Line,
    goal: &Goal,
    options: Options,
    cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
) -> Result<Recommendation> {
    let problem = Problem::new(line, goal)?;
    let mut run = Run::new(line, options.settings, cancel, watch)?;
    let sizes_budget = goal.budget.is_none() && goal.target.is_some();
    let outcome = if sizes_budget {
        run.solve_for_target(&problem, options.search)
    } else {
        run.solve(&problem, options.search, 1.0)
    };
    let finished = !matches!(outcome, Err(Error::Cancelled));
    let Outcome {
        budget,
        ranking,
        stages,
        gains,
    } = if finished {
        outcome?
    } else {
        let best = run.best().cloned().ok_or(Error::Cancelled)?;
        let budget = if sizes_budget {
            line.cost(&best.buffers)
        } else {
            problem.budget
        };
        run.judge.leaders = vec![best];
        Outcome {
            budget,
            ranking: Ranking::of(&run.judge),
            stages: run.stages.clone(),
            gains: run.gains.clone(),
        }
    };
    let Some(best) = ranking.winner() else {
        return Err(Error::NoAnswer(
            "no allocation's estimate converged; try another method".into(),
        ));
    };
    let mut notes = Vec::new();
    if finished && best.score.standing == Standing::BelowTarget {
        if !ranking.nearly_reaches(goal.target) {
            return Err(run.out_of_reach(&problem, budget, best.totals.throughput));
        }
        notes.push("the search could not tell the best throughput from the target".into());
    }
    if run.judge.unconverged > 0 {
        notes.push(format!(
            "{} estimates did not converge and were left out",
            grouped(run.judge.unconverged)
        ));
    }
    let others = ranking.entries[1..]
        .iter()
        .filter(|entry| entry.allocation.score.standing == Standing::Valid);
    let alternatives = others.take(ALTERNATIVES).map(|entry| Alternative {
        buffers: entry.allocation.buffers.clone(),
        throughput: entry.allocation.totals.throughput,
        tied: entry.is_tied,
        score: entry.allocation.score.value,
        method: ranking.method,
    });
    Ok(Recommendation {
        buffers: best.buffers.clone(),
        budget,
        used: line.cost(&best.buffers),
        objective: goal.objective,
        search: options.search,
        evaluations: run.judge.evaluations,
        unconverged: run.judge.unconverged,
        estimate: run
            .judge
            .estimator
            .performance(&best.buffers, &cancel.wrapping_up())?,
        checked: None,
        today: None,
        target: goal.target,
        target_confirmed: None,
        alternatives: alternatives.collect(),
        score: best.score.value,
        phases: gains,
        finished,
        is_sized: sizes_budget,
        stages,
        notes,
    })
}
