//! One method, ready to evaluate many allocations of one line.

use rayon::prelude::*;

use super::cox2::{self, Cox2};
use super::decomposition::Decomposition;
use super::{Method, Performance, Settings, Totals, exact, simulation};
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
    pub fn new(line: &'a Line, mut settings: Settings) -> Result<Self> {
        match settings.method {
            Method::Auto => settings.method = Method::Pair,
            Method::Cox2 => cox2::check(line)?,
            Method::Exact => drop(exact::states(line, &line.buffers())?),
            Method::Pair | Method::Simulation => {}
        }
        Ok(Self { line, settings })
    }

    pub fn is_decomposition(&self) -> bool {
        matches!(self.settings.method, Method::Cox2 | Method::Pair)
    }

    pub fn batch_size(&self) -> usize {
        match self.settings.method {
            Method::Cox2 => (4096 / self.line.stations.len()).clamp(8, 512),
            Method::Pair => (1024 / self.line.stations.len()).clamp(8, 128),
            _ => 8,
        }
    }

    /// `cox2` where that is the method, and otherwise `pair`.
    pub(super) fn decomposition(&self, buffers: &[u32]) -> Box<dyn Decomposition + 'a> {
        Box::new(Cox2::new(self.line, buffers))
    }

    /// An allocation shorter than the line stands for the line cut off after those stations.
    pub fn totals(&self, batch: &[Vec<u32>], cancel: &Cancel) -> Result<Vec<Totals>> {
        let one = |buffers: &Vec<u32>| {
            if !self.is_decomposition() {
                return Ok(self.performance(buffers, cancel)?.totals());
            }
            let mut decomposition = self.decomposition(buffers);
            decomposition.finish(cancel)?;
            Ok(decomposition.flow().totals(self.line))
        };
        batch.par_iter().map(one).collect()
    }

    pub fn performance(&self, buffers: &[u32], cancel: &Cancel) -> Result<Performance> {
        if self.is_decomposition() {
            let mut decomposition = self.decomposition(buffers);
            decomposition.finish(cancel)?;
            return Ok(decomposition.performance());
        }
        let line = &Line { stations: self.line.stations[..buffers.len()].into(), ..self.line.clone() };
        match self.settings.method {
            Method::Exact => Ok(exact::solve(line, buffers, true, cancel)?.report(line, buffers, Method::Exact)),
            _ => simulation::simulate(line, buffers, self.settings, cancel, &mut |_| {}),
        }
    }
}
