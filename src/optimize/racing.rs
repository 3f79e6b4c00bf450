//! The three races that a search runs on allocations of its line.

use std::sync::Arc;

use super::failure::Result;
use super::problem::Problem;
use super::ranking::{NEGLIGIBLE_GAIN, Ranked, Ranking, Scored};
use super::run::Run;
use crate::effort::Effort;
use crate::experiment::{self, Entrant, Metric, Race, Reference, Rule, Standing, Start};
use crate::figures::{Basis, Method};
use crate::line::Allocation;
use crate::model::{Model, Variant};
use crate::simulate::{Kernel, derived_seed};
use crate::tuning;

/// A final race ranks this many allocations.
const FINALISTS: usize = 6;
/// A slope is known well enough once its half width is this share of the score.
const ROUGH: f64 = 3e-4;
/// Scores within this share of each other are tied, however small the noise.
const NEGLIGIBLE_GAP: f64 = 1e-4;
/// A race's effort grows with the buffers of a line that has more than this, up to so many times.
const SHORT_LINE: f64 = 12.0;
const MOST_GROWTH: f64 = 5.0;

/// What every race of one final choice has in common.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub problem: &'a Problem<'a>,
    /// Its allocation joins every race.
    pub reference: Option<&'a Reference>,
    /// A model that counts periods, where the race is on the chance of the quota.
    pub counting: Option<&'a Arc<Model>>,
    /// The most for each race.
    pub effort: Effort,
}

impl<'a> Trial<'a> {
    /// With this share of the usual effort for allocations like this one, and no reference.
    pub fn new(run: &Run, problem: &'a Problem<'a>, like: &Allocation, share: f64) -> Self {
        let usual = match Kernel::for_one(run.model(), like).is_fast() {
            true => tuning::search::RACE_IN_VECTORS,
            // Operators make a part dear, and a race needs as many.
            false if run.model().has_operations => tuning::search::RACE_OF_OPERATIONS,
            false => tuning::search::RACE_BY_PARTS,
        };
        let growth = (problem.bounds.len() as f64 / SHORT_LINE).clamp(1.0, MOST_GROWTH);
        Self {
            problem,
            reference: None,
            counting: None,
            effort: share * growth * usual,
        }
    }

    /// Each candidate once, and the reference. The first stays first, for the warm-up to watch.
    fn entered(self, candidates: Vec<Allocation>) -> Vec<Allocation> {
        let mut distinct = Vec::new();
        for allocation in
            (candidates.into_iter()).chain(self.reference.map(|it| it.allocation.clone()))
        {
            if !distinct.contains(&allocation) {
                distinct.push(allocation);
            }
        }
        distinct
    }

    fn race(
        self,
        run: &mut Run,
        allocations: &[Allocation],
        rule: Rule,
    ) -> Result<experiment::Ranking> {
        run.scorer.evaluations += allocations.len() as u64;
        let variant = |allocation: &Allocation| {
            Variant::new(self.counting.unwrap_or(run.model()), allocation.clone())
                .spending(self.problem.spend(allocation))
        };
        let variants = Vec::from_iter(allocations.iter().map(variant));
        let race = Race {
            metric: Metric {
                is_by_chance: self.counting.is_some(),
                ..self.problem.goal.metric()
            },
            reference: self.reference,
            rule,
            start: Start::Together {
                seed: derived_seed(run.settings.seed, run.scorer.evaluations),
                effort: self.effort,
            },
        };
        Ok(experiment::race(&variants, race, run.cancel)?)
    }

    /// Scores good enough to suggest moves from the first, which a race must then prove. Nobody else
    /// sees them, so they will do even from a line that has not settled.
    pub fn score_roughly(
        self,
        run: &mut Run,
        mut allocations: Vec<Allocation>,
    ) -> Result<Vec<Scored>> {
        allocations.extend(self.reference.map(|it| it.allocation.clone()));
        // Their scores are set against each other, so all run for as long as any is rough.
        let are_rough = |all: &[Entrant], _| {
            let is_rough =
                |probe: &Entrant| probe.lead.half_width > ROUGH * all[0].score.merit.abs();
            vec![all.iter().any(is_rough); all.len()]
        };
        let found = self.race(run, &allocations, Rule::Gaps(&are_rough))?;
        Ok(found
            .entrants
            .iter()
            .map(|it| scored(it, &allocations))
            .collect())
    }

    /// The best few of the candidates, of which only the first is known to be in its place.
    pub fn screening_round(
        self,
        run: &mut Run,
        candidates: Vec<Allocation>,
    ) -> Result<Vec<Allocation>> {
        let allocations = self.entered(candidates);
        let rule = Rule::Best {
            negligible: NEGLIGIBLE_GAIN,
            ranked: 1,
            kept: &[],
        };
        let best = self
            .race(run, &allocations, rule)?
            .entrants
            .into_iter()
            .take(FINALISTS);
        Ok(best.map(|it| allocations[it.variant].clone()).collect())
    }

    /// Those in `kept` run to the end, so that the winner is known to be no worse.
    pub fn final_race(
        self,
        run: &mut Run,
        candidates: Vec<Allocation>,
        kept: &[Allocation],
    ) -> Result<Ranking> {
        let allocations = self.entered([&candidates, kept].concat());
        let kept =
            Vec::from_iter((0..allocations.len()).filter(|&at| kept.contains(&allocations[at])));
        let rule = Rule::Best {
            negligible: NEGLIGIBLE_GAIN,
            ranked: FINALISTS,
            kept: &kept,
        };
        let found = self.race(run, &allocations, rule)?;
        let finishers = found.entrants[..found.finishers].iter();
        let sound = finishers.filter(|it| it.score.standing > Standing::Unconverged);
        let ranked = |entrant: &Entrant| Ranked {
            scored: scored(entrant, &allocations),
            is_tied: entrant.is_tied(NEGLIGIBLE_GAP),
            noise: entrant.lead.half_width,
        };
        Ok(Ranking {
            basis: Basis {
                method: Method::Simulation,
                termination: found.termination,
            },
            entries: sound.map(ranked).collect(),
        })
    }
}

fn scored(entrant: &Entrant, allocations: &[Allocation]) -> Scored {
    Scored {
        allocation: allocations[entrant.variant].clone(),
        totals: entrant.totals,
        score: entrant.score,
    }
}
