//! The dynamic program's tables, kept so that a user can see why an answer is what it is.

use std::sync::Arc;

use crate::experiment::Score;
use crate::line::{Allocation, BufferId};

/// The sizes of the leading buffers, sharing all but the last with the allocation it extends.
#[derive(Clone, Debug)]
pub struct Partial {
    pub parent: Option<Arc<Partial>>,
    pub places: u32,
}

impl Partial {
    pub fn extended(parent: &Option<Arc<Self>>, places: u32) -> Allocation {
        let ancestors =
            std::iter::successors(parent.as_deref(), |partial| partial.parent.as_deref());
        let mut backwards = vec![places];
        backwards.extend(ancestors.map(|partial| partial.places));
        backwards.into_iter().rev().collect()
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub partial: Partial,
    pub score: Score,
}

impl Candidate {
    pub fn allocation(&self) -> Allocation {
        Partial::extended(&self.partial.parent, self.partial.places)
    }
}

#[derive(Clone, Debug)]
pub struct StageRow {
    /// The budget spent so far.
    pub state: u64,
    /// Best first. A very large search lists only the leading ones.
    pub candidates: Vec<Candidate>,
    pub kept: usize,
    pub tried: usize,
}

impl StageRow {
    pub fn kept(&self) -> &[Candidate] {
        &self.candidates[..self.kept]
    }
}

#[derive(Clone, Debug)]
pub struct Stage {
    /// The buffer that this stage sizes.
    pub buffer: BufferId,
    /// What stood in the later buffers while its candidates were scored. `None` where the line was
    /// cut off instead.
    pub rest: Option<Arc<Allocation>>,
    pub rows: Vec<StageRow>,
}

impl Stage {
    /// The allocation that a candidate's score is of.
    pub fn scored_as(&self, candidate: &Candidate) -> Allocation {
        let leading = candidate.allocation();
        match &self.rest {
            Some(rest) => leading.completed_by(rest),
            None => leading,
        }
    }

    /// The best of everything kept. In the last stage, that is the DP's answer.
    pub fn winner(&self) -> Option<&Candidate> {
        self.rows
            .iter()
            .filter_map(|row| row.kept().first())
            .min_by(|a, b| a.score.rank(&b.score))
    }
}
