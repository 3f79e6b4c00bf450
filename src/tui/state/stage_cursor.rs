//! The row of the DP that the cursor is on.

use super::Solution;
use crate::line::Allocation;
use crate::optimize::{Candidate, Stage, StageRow};

/// Where the cursor is in the DP's tables. What is unset follows the solver.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StageCursor {
    pub stage: Option<usize>,
    /// Counts kept allocations, each of which has a line.
    pub line: Option<usize>,
    /// The candidate under the cursor, while a state is open.
    pub candidate: Option<usize>,
}

/// The place that the cursor points to.
pub struct StagePlace<'a> {
    pub stage: &'a Stage,
    pub line: usize,
    pub lines: usize,
    pub row: &'a StageRow,
    /// The rank of the candidate under the cursor.
    pub rank: usize,
}

impl<'a> StagePlace<'a> {
    pub fn candidate(&self) -> &'a Candidate {
        &self.row.candidates[self.rank]
    }

    /// The candidate's buffers, as they were scored.
    pub fn allocation(&self) -> Allocation {
        self.stage.scored_as(self.candidate())
    }
}

/// A state of which nothing was kept still has a line.
pub fn lines_of(row: &StageRow) -> usize {
    row.kept.max(1)
}

impl StageCursor {
    pub fn index(self, solution: &Solution) -> usize {
        let last = solution.stage_count().saturating_sub(1);
        self.stage.map_or(last, |stage| stage.min(last))
    }

    pub fn place(self, solution: &Solution) -> Option<StagePlace<'_>> {
        let stage = solution.stage(self.index(solution))?;
        let lines: usize = stage.rows.iter().map(lines_of).sum();
        let last = lines.checked_sub(1)?;
        let line = self
            .line
            .or_else(|| winning_line(solution, stage))
            .map_or(last, |line| line.min(last));
        let mut rank = line;
        let row = stage.rows.iter().find(|row| {
            rank.checked_sub(lines_of(row))
                .map(|rest| rank = rest)
                .is_none()
        })?;
        let rank = self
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
}

/// The line of a stage's table that is on the way to the DP's own answer.
fn winning_line(solution: &Solution, stage: &Stage) -> Option<usize> {
    let mut path = solution.winning_path()?;
    path.truncate(stage.buffer.position() + 1);
    let spent = solution.line.cost(&path);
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
