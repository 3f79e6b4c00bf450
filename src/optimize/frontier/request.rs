//! What a frontier is asked to cover, and the two passes that answer it.

use super::curve::Frontier;
use crate::cancel::Cancel;
use crate::evaluate::simulation::Simulation;
use crate::evaluate::{Method, Performance, Settings};
use crate::line::{Allocation, Line};
use crate::optimize::failure::Result;
use crate::optimize::goal::Goal;
use crate::optimize::problem::Problem;
use crate::optimize::progress::Progress;
use crate::optimize::run::Run;

/// Steps of budget that are enough for a plot, and the fewest, for a line that is slow to simulate.
const PLOTTED: u64 = 30;
const PLOTTED_IF_SLOW: u64 = 12;
/// The nanoseconds for a part from which a line counts as slow.
const SLOW_PART: f64 = 50.0;

pub struct FrontierRequest<'a> {
    pub line: &'a Line,
    pub most_budget: u64,
    /// Every budget has a point, unless that would take more steps than this.
    pub most_steps: u64,
    pub settings: Settings,
    /// A budget that must have a point.
    pub landmark: Option<u64>,
    /// Its buffers, where a search has found those with most throughput.
    pub recommended: Option<&'a Allocation>,
    /// Checked figures that the user has seen, and that points with the same buffers must repeat.
    pub known: Vec<&'a Performance>,
}

impl<'a> FrontierRequest<'a> {
    pub fn every_budget(line: &'a Line, most_budget: u64, settings: Settings) -> Self {
        Self {
            line,
            most_budget,
            most_steps: u64::MAX,
            settings,
            landmark: None,
            recommended: None,
            known: Vec::new(),
        }
    }

    /// The frontier as a plot wants it: in few points, and by `auto` unless the paper's method is used.
    pub fn plot(line: &'a Line, most_budget: u64, settings: Settings) -> Self {
        let method = if settings.method == Method::Cox2 {
            Method::Cox2
        } else {
            Method::Auto
        };
        let is_slow = Simulation::cost_per_part(line, most_budget) > SLOW_PART;
        Self {
            most_steps: if is_slow { PLOTTED_IF_SLOW } else { PLOTTED },
            ..Self::every_budget(line, most_budget, settings.by(method))
        }
    }

    fn budgets(&self, whole: &Problem) -> Vec<u64> {
        let least = *whole.budget_range().start();
        let stride = (self.most_budget - least).div_ceil(self.most_steps).max(1);
        let steps = (least..self.most_budget).step_by(stride as usize);
        let mut budgets = Vec::from_iter(steps.chain([self.most_budget]).chain(self.landmark));
        budgets.sort();
        budgets.dedup();
        budgets
    }

    /// By `auto`, `watch` is shown the estimate's frontier while the real one is worked out. A stopped
    /// run gives the points so far.
    pub fn answer(&self, cancel: &Cancel, watch: &mut dyn FnMut(&Progress)) -> Result<Frontier> {
        let whole = Problem::new(self.line, &Goal::default().with_budget(self.most_budget))?;
        let estimated = self.estimated(&whole, &self.budgets(&whole), cancel, watch)?;
        if self.settings.method != Method::Auto || !estimated.finished {
            return Ok(estimated);
        }
        let mut show = |progress: &Progress| {
            watch(&Progress {
                provisional: Some(&estimated),
                ..*progress
            })
        };
        let mut run = Run::new(self.line, self.settings, cancel, &mut show)?;
        self.checked(&mut run, &whole, &estimated)
    }
}
