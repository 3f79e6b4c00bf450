//! One method, ready to evaluate many allocations of one line.

use rayon::prelude::*;

use super::cox2::{self, Cox2};
use super::decomposition::Decomposition;
use super::pair::Pair;
use super::{Method, Performance, Settings, Totals, exact, simulation};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::line::{Line, total_places};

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

    /// Roughly, the nanoseconds that one evaluation takes. Effort is planned with it and never with a clock.
    pub fn cost(&self, buffers: &[u32]) -> f64 {
        let stations = buffers.len() as f64;
        let places = total_places(buffers);
        let has_stops = self
            .line
            .stations
            .iter()
            .any(|station| station.breakdowns.is_some());
        match self.settings.method {
            Method::Cox2 => 5e3 * stations + 600.0 * places as f64,
            Method::Exact => Self::exact_cost(super::exact_states(self.line, buffers).min(1e9)),
            Method::Simulation => 2e6 * simulation::Simulation::cost_per_part(self.line, places),
            Method::Pair | Method::Auto => stations * if has_stops { 1.2e5 } else { 2e4 },
        }
    }

    pub fn exact_cost(states: f64) -> f64 {
        2e4 + 3e3 * states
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
        match self.settings.method {
            Method::Cox2 => Box::new(Cox2::new(self.line, buffers)),
            _ => Box::new(Pair::new(self.line, buffers)),
        }
    }

    /// An allocation shorter than the line stands for the line cut off after those stations.
    pub fn totals(&self, batch: &[Vec<u32>], cancel: &Cancel) -> Result<Vec<Totals>> {
        let each_of = |neighbours: &[Vec<u32>]| -> Result<Vec<Totals>> {
            let mut warm: Option<Pair> = None;
            let mut one = |buffers: &Vec<u32>| match self.settings.method {
                Method::Pair => {
                    let mut pair = match warm.take().filter(|pair| pair.status().converged()) {
                        Some(pair) => pair.restarted(buffers),
                        None => Pair::new(self.line, buffers),
                    };
                    pair.finish(cancel)?;
                    Ok(warm.insert(pair).flow().totals(self.line))
                }
                Method::Cox2 => {
                    let mut cox2 = Cox2::new(self.line, buffers);
                    cox2.finish(cancel)?;
                    Ok(cox2.flow().totals(self.line))
                }
                _ => Ok(self.figures(buffers, cancel)?.totals()),
            };
            neighbours.iter().map(&mut one).collect()
        };
        // Runs of a fixed length keep each start, and so each result, the same on any number of threads.
        let run = if self.is_decomposition() {
            (batch.len() / 4).clamp(1, 8)
        } else {
            1
        };
        Ok(batch
            .par_chunks(run)
            .map(each_of)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    pub fn performance(&self, buffers: &[u32], cancel: &Cancel) -> Result<Performance> {
        super::bottleneck::confirm(self.line, self.figures(buffers, cancel)?, cancel)
    }

    fn figures(&self, buffers: &[u32], cancel: &Cancel) -> Result<Performance> {
        if self.is_decomposition() {
            let mut decomposition = self.decomposition(buffers);
            decomposition.finish(cancel)?;
            return Ok(decomposition.performance());
        }
        let line = &Line {
            stations: self.line.stations[..buffers.len()].into(),
            ..self.line.clone()
        };
        match self.settings.method {
            Method::Exact => {
                Ok(exact::solve(line, buffers, true, cancel)?.report(line, buffers, Method::Exact))
            }
            _ => simulation::simulate(line, buffers, self.settings, cancel, &mut |_| {}),
        }
    }
}
