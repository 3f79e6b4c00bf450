//! One search within one budget, and how its winner stands to the goal.

use std::sync::Arc;

use super::answer::Least;
use super::auto::estimate_auto;
use super::cards::choose_cards;
use super::failure::Result;
use super::final_choice::choose;
use super::goal::Goal;
use super::options::Search;
use super::problem::Problem;
use super::progress::PhaseGain;
use super::ranking::{Ranking, Served};
use super::run::Run;
use super::service;
use super::stages::Stage;
use super::tie_breaking::ranking_with_fewest_cards;
use crate::experiment::Standing;

/// The share of a search's usual effort that each budget gets while a target is sized.
pub const SIZING_SHARE: f64 = 0.25;

pub struct Outcome {
    pub budget: u64,
    pub ranking: Ranking,
    pub stages: Vec<Arc<Stage>>,
    pub gains: Vec<PhaseGain>,
    /// Where the budget was sized.
    pub least: Least,
    /// Where the goal has a service.
    pub served: Option<Served>,
}

impl Outcome {
    pub fn meets_target(&self) -> bool {
        self.ranking
            .winner()
            .is_some_and(|winner| winner.score.standing == Standing::Valid)
    }

    pub fn is_valid(&self) -> bool {
        self.meets_target() && self.served.is_none_or(|it| it.reaches == Some(true))
    }

    /// Whether it misses the goal by no more than a simulation can tell.
    pub fn may_be_valid(&self, goal: &Goal) -> bool {
        (self.meets_target() || self.ranking.nearly_reaches(goal.target))
            && self.served.is_none_or(|it| it.reaches != Some(false))
    }
}

pub fn search_within<'a>(
    run: &mut Run<'a>,
    problem: &Problem<'a>,
    search: Search,
    share: f64,
) -> Result<Outcome> {
    let hint = run
        .scorer
        .leaders
        .first()
        .or(run.stand_in.as_ref())
        .map(|leader| leader.allocation.clone())
        .or_else(|| run.last_answer.clone());
    run.share = share;
    run.begin(problem)?;
    match search {
        Search::Dp => {
            choose_cards(run, problem)?;
            run.dp(problem)?;
            choose_cards(run, problem)?;
        }
        Search::Exhaustive => run.exhaustive(problem)?,
        Search::Auto => estimate_auto(run, problem, hint.as_ref())?,
    }
    let mut ranking = if search == Search::Auto {
        choose(run, problem)?
    } else {
        ranking_with_fewest_cards(problem, &mut run.scorer)?
    };
    Ok(Outcome {
        served: service::hold(run, problem, &mut ranking)?,
        budget: problem.budget,
        ranking,
        stages: run.stages.clone(),
        gains: run.gains.clone(),
        least: Least::Unproved,
    })
}
