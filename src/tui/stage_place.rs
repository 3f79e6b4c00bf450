//! The row of the DP that the cursor is on.

use std::sync::Arc;

use super::app::{App, Pane};
use super::jobs::Task;
use super::news::Contest;
use crate::optimize::{Candidate, Row, Stage};
use crate::report::stages;

/// The place that the cursor points to.
pub struct StagePlace<'a> {
    pub stage: &'a Stage,
    pub line: usize,
    pub lines: usize,
    pub row: &'a Row,
    /// The rank of the candidate under the cursor.
    pub rank: usize,
}

impl<'a> StagePlace<'a> {
    pub fn candidate(&self) -> &'a Candidate {
        &self.row.candidates[self.rank]
    }
}

/// A state of which nothing was kept still has a line.
pub fn lines_of(row: &Row) -> usize {
    row.kept.max(1)
}

impl App {
    /// The row of the DP under the cursor and its rival.
    pub fn contest(&self) -> Option<Contest> {
        let place = self.stage_place()?;
        let mut both = [place.candidate(), stages::rival(place.row, place.rank)?]
            .map(|one| place.stage.scored_as(one));
        if place.rank > 0 {
            both.reverse();
        }
        let [winner, loser] = both;
        Some(Contest {
            edit: self.solution.edit,
            winner,
            loser,
        })
    }

    /// While the search runs, only a user who is looking at its stages is worth slowing it for.
    pub fn contrast(&mut self) {
        let is_wanted = !self.is_stale() && (!self.is_solving() || self.subject == Pane::Stages);
        if let Some(contest) = is_wanted.then(|| self.contest()).flatten()
            && self.contested.as_ref() != Some(&contest)
        {
            self.contested = Some(contest.clone());
            self.start(Task::Contrast {
                line: Arc::clone(&self.solution.line),
                contest,
            });
        }
    }

    pub fn stage_index(&self) -> usize {
        let last = self.solution.stage_count().saturating_sub(1);
        self.stage_cursor
            .stage
            .map_or(last, |stage| stage.min(last))
    }

    pub fn stage_place(&self) -> Option<StagePlace<'_>> {
        let stage = self.solution.stage(self.stage_index())?;
        let lines: usize = stage.rows.iter().map(lines_of).sum();
        let last = lines.checked_sub(1)?;
        let line = self
            .stage_cursor
            .line
            .or_else(|| self.winning_line(stage))
            .map_or(last, |line| line.min(last));
        let mut rank = line;
        let row = stage.rows.iter().find(|row| {
            rank.checked_sub(lines_of(row))
                .map(|rest| rank = rest)
                .is_none()
        })?;
        let rank = self
            .stage_cursor
            .candidate
            .unwrap_or(rank)
            .min(row.candidates.len().checked_sub(1)?);
        Some(StagePlace {
            stage,
            line,
            lines,
            row,
            rank,
        })
    }

    pub fn winning_line(&self, stage: &Stage) -> Option<usize> {
        let mut path = self.solution.winning_path()?;
        path.truncate(stage.buffer.position() + 1);
        let spent = self.solution.line.cost(&path);
        let index = stage
            .rows
            .binary_search_by_key(&spent, |row| row.state)
            .ok()?;
        let rank = stage.rows[index]
            .kept()
            .iter()
            .position(|kept| kept.allocation() == path)?;
        Some(stage.rows[..index].iter().map(lines_of).sum::<usize>() + rank)
    }
}
