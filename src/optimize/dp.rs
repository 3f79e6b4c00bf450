//! The paper's forward dynamic program. Stage j is the first j buffers, a state is the budget spent
//! on them, and each state keeps its best few partial allocations. A series is scored as if it ended
//! there. A layout cannot be cut, so it is scored whole, with its other buffers held fixed.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::failure::Result;
use super::problem::Problem;
use super::ranking::Scored;
use super::scorer::Scorer;
use super::stages::{Candidate, Partial, Stage, StageRow};
use crate::experiment::Objective;
use crate::experiment::Score;
use crate::experiment::Standing;
use crate::line::{Allocation, BufferId, CardKind};
use crate::ordering::Order;

/// Past this many, a state lists only its leading candidates, so that memory stays bounded.
const MOST_LISTED: usize = 1_500_000;
/// Enough to show what the kept candidates beat.
const ALWAYS_LISTED: usize = 8;

/// The partial allocations that one state of the last stage hands on.
struct Source {
    spent: u64,
    partials: Vec<Option<Arc<Partial>>>,
}

struct Untried {
    state: u64,
    parent: Option<Arc<Partial>>,
    places: u32,
}

/// Has states that spend nearly the same keep only as many between them as one would.
fn keep_among(rows: &mut [StageRow], keep: usize) {
    let mut scores: Vec<Score> = rows
        .iter()
        .flat_map(StageRow::kept)
        .map(|it| it.score)
        .collect();
    scores.order_by(Score::rank);
    let Some(last) = scores.get(keep - 1) else {
        return;
    };
    for row in rows {
        row.kept = row.kept().partition_point(|it| it.score.rank(last).is_le());
    }
}

pub struct Dp<'a> {
    problem: &'a Problem<'a>,
    spending: Vec<RangeInclusive<u64>>,
    rest: Option<Arc<Allocation>>,
    sources: Vec<Source>,
    /// The buffer of the stage under way.
    buffer: BufferId,
    /// States of the stage under way that have not been reached yet.
    states: RangeInclusive<u64>,
    state_count: u64,
    untried: VecDeque<Untried>,
    rows: Vec<StageRow>,
    listed: usize,
    pub stages: Vec<Arc<Stage>>,
}

impl<'a> Dp<'a> {
    /// `rest` has the buffers that complete a partial allocation, where the line cannot be cut.
    pub fn new(problem: &'a Problem<'a>, rest: Option<Allocation>) -> Self {
        let mut dp = Self {
            problem,
            rest: rest.map(Arc::new),
            spending: problem.spending_ranges(),
            sources: vec![Source {
                spent: 0,
                partials: vec![None],
            }],
            buffer: problem.line.buffer_before(0),
            states: 0..=0,
            state_count: 1,
            untried: VecDeque::new(),
            rows: Vec::new(),
            listed: 0,
            stages: Vec::new(),
        };
        dp.open_stage();
        dp
    }

    pub fn is_finished(&self) -> bool {
        self.stages.len() == self.problem.bounds.len()
    }

    /// The share of the stage under way that is done.
    pub fn stage_progress(&self) -> f64 {
        self.rows.last().map_or(0.0, |row| {
            let first = self.states.end() + 1 - self.state_count;
            (self.spent_in(row) - first) as f64 / self.state_count as f64
        })
    }

    /// The rows of the stage under way that are complete, or the latest `most` of them.
    pub fn stage_so_far(&self, most: usize) -> Stage {
        let done = &self.rows[..self.rows.len().saturating_sub(1)];
        Stage {
            buffer: self.buffer,
            rest: self.rest.clone(),
            rows: done[done.len().saturating_sub(most)..].to_vec(),
        }
    }

    /// In grains, where a row has money.
    fn spent_in(&self, row: &StageRow) -> u64 {
        row.state / self.problem.scale.grain
    }

    /// The sources from which a state, or a later one, is within reach.
    fn sources_for(&self, state: u64) -> &[Source] {
        let bounds = self.problem.bounds[self.buffer];
        let is_short = |source: &Source| source.spent + bounds.cost(bounds.max) < state;
        &self.sources[self.sources.partition_point(is_short)..]
    }

    /// Passes over the sums that no places add up to, which with real prices are nearly all.
    fn next_state(&mut self) -> Option<u64> {
        let from = self.states.next()?;
        let bounds = self.problem.bounds[self.buffer];
        let mut nearest = u64::MAX;
        for Source { spent, .. } in self.sources_for(from) {
            let places = from.saturating_sub(*spent).div_ceil(bounds.cost(1));
            nearest = nearest.min(spent + bounds.cost(1) * places.max(bounds.min.into()));
            if nearest == from {
                break;
            }
        }
        let last = *self.states.end();
        self.states = nearest.saturating_add(1)..=last;
        (nearest <= last).then_some(nearest)
    }

    fn open_stage(&mut self) {
        let Some(buffer) = self.problem.bounds.id_after(self.stages.len()) else {
            return;
        };
        self.buffer = buffer;
        let bounds = self.problem.bounds[buffer];
        let allowed = &self.spending[self.stages.len() + 1];
        let least = self.sources.first().map_or(0, |source| source.spent) + bounds.cost(bounds.min);
        let most = self.sources.last().map_or(0, |source| source.spent) + bounds.cost(bounds.max);
        self.states = least.max(*allowed.start())..=most.min(*allowed.end());
        self.state_count = (self.states.end() + 1).saturating_sub(*self.states.start());
    }

    fn scored_as(&self, parent: &Option<Arc<Partial>>, places: u32) -> Allocation {
        let leading = Partial::extended(parent, places);
        match &self.rest {
            Some(rest) => leading.completed_by(rest),
            None => leading,
        }
    }

    /// Queues every way to reach a state from the last stage.
    fn expand(&mut self, state: u64) {
        let bounds = self.problem.bounds[self.buffer];
        let is_last = self.stages.len() + 1 == self.problem.bounds.len();
        let line = self.problem.line;
        let closes_the_loop = line.cards_of(CardKind::Pallets).is_some()
            && self.stages.len() + 1 >= line.stations.len();
        let mut ways = Vec::new();
        for source in self
            .sources_for(state)
            .iter()
            .take_while(|source| source.spent <= state)
        {
            let step = state - source.spent;
            let places = (step / bounds.cost(1)) as u32;
            if bounds.cost(places) != step || !bounds.allows(places) {
                continue;
            }
            for parent in &source.partials {
                let whole = || self.scored_as(parent, places);
                if (!is_last || self.problem.allows(&whole()))
                    && (!closes_the_loop || self.problem.holds_its_cards(&whole()))
                {
                    ways.push(Untried {
                        state,
                        parent: parent.clone(),
                        places,
                    });
                }
            }
        }
        self.untried.extend(ways);
    }

    /// Scores one batch of candidates, and closes the stage if they were its last.
    pub fn step(&mut self, scorer: &mut Scorer) -> Result<()> {
        let batch_size = scorer.batch_size();
        while self.untried.len() < batch_size {
            let Some(state) = self.next_state() else {
                break;
            };
            self.expand(state);
        }
        let batch: Vec<Untried> = self
            .untried
            .drain(..batch_size.min(self.untried.len()))
            .collect();
        let allocations = batch
            .iter()
            .map(|untried| self.scored_as(&untried.parent, untried.places));
        let scored = match self.rest {
            Some(_) => scorer.score(self.problem, allocations.collect())?,
            None => scorer.score_once(self.problem, allocations.collect())?,
        };
        for (untried, Scored { score, .. }) in batch.into_iter().zip(scored) {
            let Untried {
                state,
                parent,
                places,
            } = untried;
            let state = state * self.problem.scale.grain;
            if self.rows.last().is_none_or(|row| row.state != state) {
                self.close_row();
                self.rows.push(StageRow {
                    state,
                    candidates: Vec::new(),
                    kept: 0,
                    tried: 0,
                });
            }
            if let Some(row) = self.rows.last_mut() {
                row.candidates.push(Candidate {
                    partial: Partial { parent, places },
                    score,
                });
            }
        }
        if self.untried.is_empty() && self.states.is_empty() {
            self.close_row();
            self.close_stage();
        }
        Ok(())
    }

    fn close_row(&mut self) {
        let Some(row) = self.rows.last_mut() else {
            return;
        };
        let goal = &self.problem.goal;
        row.candidates.order_by(|a, b| a.score.rank(&b.score));
        row.tried = row.candidates.len();
        let converged = row
            .candidates
            .partition_point(|candidate| candidate.score.standing > Standing::Unconverged);
        row.kept = goal.keep.min(converged);
        // A partial line that only just meets the target misses it once more stations follow.
        if goal.target.is_some() && goal.objective != Objective::Throughput {
            let throughput = |&index: &usize| row.candidates[index].score.throughput;
            let fastest = (0..converged)
                .rev()
                .max_by(|a, b| throughput(a).total_cmp(&throughput(b)));
            if let Some(fastest) = fastest.filter(|&fastest| fastest >= row.kept) {
                row.candidates[row.kept..=fastest].rotate_right(1);
                row.kept += 1;
            }
        }
        if self.listed > MOST_LISTED {
            row.candidates.truncate(row.kept.max(ALWAYS_LISTED));
        }
        row.candidates.shrink_to_fit();
        self.listed += row.candidates.len();
    }

    fn close_stage(&mut self) {
        let mut rows = std::mem::take(&mut self.rows);
        let step = self.problem.step;
        let are_alike =
            |a: &StageRow, b: &StageRow| self.spent_in(a) / step == self.spent_in(b) / step;
        for alike in rows.chunk_by_mut(are_alike).filter(|alike| alike.len() > 1) {
            keep_among(alike, self.problem.goal.keep);
        }
        let source = |row: &StageRow| Source {
            spent: self.spent_in(row),
            partials: row
                .kept()
                .iter()
                .map(|kept| Some(Arc::new(kept.partial.clone())))
                .collect(),
        };
        self.sources = rows.iter().filter(|row| row.kept > 0).map(source).collect();
        self.stages.push(Arc::new(Stage {
            buffer: self.buffer,
            rest: self.rest.clone(),
            rows,
        }));
        self.open_stage();
    }
}
