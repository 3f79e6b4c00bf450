//! One method, ready to evaluate many allocations of one line.

use rayon::prelude::*;

use super::cox2::{self, Cox2};
use super::decomposition::Decomposition;
use super::{Method, Performance, Settings, Totals};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::line::Line;

#[derive(Clone)]
pub struct Estimator<'a> {
    line: &'a Line,
    pub settings: Settings,
}

impl<'a> Estimator<'a> {
    /// Refuses a method that cannot model the line.
    pub fn new(line: &'a Line, settings: Settings) -> Result<Self> {
        cox2::check(line)?;
        Ok(Self { line, settings: Settings { method: Method::Cox2, ..settings } })
    }

    pub fn batch_size(&self) -> usize {
        (4096 / self.line.stations.len()).clamp(8, 512)
    }

    pub(super) fn decomposition(&self, buffers: &[u32]) -> Box<dyn Decomposition + 'a> {
        Box::new(Cox2::new(self.line, buffers))
    }

    /// An allocation shorter than the line stands for the line cut off after those stations.
    pub fn totals(&self, batch: &[Vec<u32>], cancel: &Cancel) -> Result<Vec<Totals>> {
        let one = |buffers: &Vec<u32>| {
            let mut decomposition = self.decomposition(buffers);
            decomposition.finish(cancel)?;
            Ok(decomposition.flow().totals(self.line))
        };
        batch.par_iter().map(one).collect()
    }

    pub fn performance(&self, buffers: &[u32], cancel: &Cancel) -> Result<Performance> {
        let mut decomposition = self.decomposition(buffers);
        decomposition.finish(cancel)?;
        Ok(decomposition.performance())
    }
}
