//! The dynamic program's tables, kept so that a user can see why an answer is what it is.

use std::sync::Arc;

use super::Score;

/// The buffers of the first few stations, sharing all but the last with the allocation it extends.
#[derive(Clone, Debug)]
pub struct Partial {
    pub parent: Option<Arc<Partial>>,
    pub places: u32,
}

impl Partial {
    pub fn extended(parent: &Option<Arc<Self>>, places: u32) -> Vec<u32> {
        let ancestors =
            std::iter::successors(parent.as_deref(), |partial| partial.parent.as_deref());
        let mut buffers: Vec<u32> = [places]
            .into_iter()
            .chain(ancestors.map(|partial| partial.places))
            .collect();
        buffers.reverse();
        buffers
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub partial: Partial,
    pub score: Score,
}

impl Candidate {
    pub fn buffers(&self) -> Vec<u32> {
        Partial::extended(&self.partial.parent, self.partial.places)
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    /// The budget spent so far.
    pub state: u64,
    /// Best first. A very large search lists only the leading ones.
    pub candidates: Vec<Candidate>,
    pub kept: usize,
    pub tried: usize,
}

impl Row {
    pub fn kept(&self) -> &[Candidate] {
        &self.candidates[..self.kept]
    }
}

#[derive(Clone, Debug)]
pub struct Stage {
    /// The index of the station that this stage adds.
    pub station: usize,
    pub rows: Vec<Row>,
}

impl Stage {
    /// The best of everything kept. In the last stage, that is the DP's answer.
    pub fn winner(&self) -> Option<&Candidate> {
        self.rows
            .iter()
            .filter_map(|row| row.kept().first())
            .min_by(|a, b| a.score.rank(&b.score))
    }
}
