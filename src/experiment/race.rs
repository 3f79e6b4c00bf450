//! The one race. Variants run on common random numbers in rounds that double, and after each round
//! a [`Rule`] says which of them go on.

use super::field::{Field, Pacing, Sample, Start};
use super::metric::{Metric, Objective, Score, Standing};
use super::reference::Reference;
use super::run_plan::RunPlan;
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Interval, Termination, Totals, gap_between};
use crate::line::Line;
use crate::model::Variant;
use crate::ordering::Order;

/// A variant is looked at after every round, and has a chance to be dropped wrongly each time. Over
/// five looks, intervals this many times as wide keep that chance at the 95% level (Pocock's bound).
const FOR_REPEATED_LOOKS: f64 = 1.23;
/// However little effort is left, this fraction of the variants go on to the next round.
const SURVIVING_FRACTION: usize = 3;

#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// Finds the best. A variant is dropped once it cannot pass the leader by the share `negligible`.
    /// The best `ranked`, and those in `kept`, run to the end.
    Best {
        negligible: f64,
        ranked: usize,
        kept: &'a [usize],
    },
    /// Finds the best, and all that are as good to within the share `negligible`.
    BestAndTies { negligible: f64 },
    /// Measures each variant against the first. The function is given all the entrants in their
    /// order, and what one run will have cost after another round. It says which are still too rough.
    Gaps(&'a dyn Fn(&[Entrant], Effort) -> Vec<bool>),
}

pub struct Race<'a> {
    pub metric: Metric,
    /// A variant whose throughput is known well, so that the others can be held to a target.
    pub reference: Option<&'a Reference>,
    pub rule: Rule<'a>,
    pub start: Start<'a>,
}

/// A variant as it stood after its last round, against the leader of that round. Where gaps are
/// measured, the first variant stands for the leader.
#[derive(Clone, Debug)]
pub struct Entrant {
    /// Its place among the variants.
    pub variant: usize,
    /// Where the metric is the throughput, the other totals mean nothing.
    pub totals: Totals,
    pub score: Score,
    /// Its merit less the leader's, or its throughput less the leader's where that misses the target.
    pub lead: Interval,
    /// The share by which its throughput is above the leader's.
    pub gain: Interval,
    /// Its WIP less the leader's, where the metric needs the totals.
    pub extra_wip: f64,
    /// Both were warmed up, ran long enough for an interval, and passed their audits.
    pub is_trusted: bool,
    /// It misses the target, but a longer run could still show that it does not.
    may_reach_target: bool,
}

impl Entrant {
    /// Whether it cannot be told from the leader, or differs by less than this share.
    pub fn is_tied(&self, negligible: f64) -> bool {
        let negligible = negligible * self.score.merit.abs();
        self.lead.mean.abs() <= self.lead.half_width.max(negligible)
    }

    /// Whether its gain could still have either sign, and be larger than this share.
    pub fn is_undecided(&self, negligible: f64) -> bool {
        let Interval { mean, half_width } = self.gain;
        mean.abs() <= FOR_REPEATED_LOOKS * half_width && half_width > negligible
    }
}

pub struct Ranking {
    /// Those that ran to the end, best first, and then the others, the latest to be dropped first.
    /// Where gaps are measured, they are in the order of the variants.
    pub entrants: Vec<Entrant>,
    /// How many ran to the end, and so have scores that can be compared with each other.
    pub finishers: usize,
    pub termination: Termination,
    pub effort: Effort,
}

/// What a rule makes of a variant after a round.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    Out,
    /// It goes on if the race does, but is no reason to.
    Level,
    Open,
}

fn throughputs(sample: &Sample) -> Vec<f64> {
    sample.replications.iter().map(|it| it.throughput).collect()
}

impl Race<'_> {
    /// An entrant that is yet to be set against the leader.
    fn scored(&self, variant: &Variant, sample: &Sample, reference: Option<&Sample>) -> Entrant {
        let (mut totals, metric) = (sample.pooled, self.metric.on(&variant.model.line));
        let own = throughputs(sample);
        let (score, may_reach) = match self.reference.zip(reference) {
            Some((known, its)) => {
                let noise = gap_between(&own, &throughputs(its));
                totals.throughput *= known.throughput() / its.pooled.throughput;
                let score = metric.score(totals, variant.spend);
                (
                    known.doubted(score, noise),
                    known.leaves_open(totals.throughput, noise),
                )
            }
            None => {
                let hoped = totals.throughput + Interval::of(own.into_iter()).half_width;
                (
                    metric.score(totals, variant.spend),
                    Some(hoped) >= self.metric.target,
                )
            }
        };
        Entrant {
            variant: sample.variant,
            totals,
            score,
            lead: Interval::default(),
            gain: Interval::default(),
            extra_wip: 0.0,
            is_trusted: sample.is_trusted,
            may_reach_target: may_reach && score.standing == Standing::BelowTarget,
        }
    }

    /// The variants that are running, in their order.
    fn look(&self, variants: &[Variant], field: &Field, reference: Option<usize>) -> Vec<Entrant> {
        let samples = field.samples();
        let reference = samples.iter().find(|it| Some(it.variant) == reference);
        let scored = |sample: &Sample| self.scored(&variants[sample.variant], sample, reference);
        let mut entrants = Vec::from_iter(samples.iter().map(scored));
        let best = (0..entrants.len()).min_by(|&a, &b| entrants[a].score.rank(&entrants[b].score));
        let at = best
            .filter(|_| !matches!(self.rule, Rule::Gaps(_)))
            .unwrap_or(0);
        let (leader, its) = (entrants[at].clone(), &samples[at]);
        let metrics = Vec::from_iter(variants.iter().map(|it| self.metric.on(&it.model.line)));
        let worth = |totals: Totals, variant: usize| match leader.score.standing {
            Standing::Valid => metrics[variant].merit(totals, variants[variant].spend),
            Standing::BelowTarget | Standing::Unconverged => totals.throughput,
        };
        let worths =
            |of: &Sample| Vec::from_iter(of.replications.iter().map(|&it| worth(it, of.variant)));
        for (entrant, sample) in entrants.iter_mut().zip(&samples) {
            let own = worth(entrant.totals, entrant.variant);
            entrant.lead = Interval {
                mean: own - worth(leader.totals, leader.variant),
                half_width: gap_between(&worths(sample), &worths(its))
                    + sample.blur_against(its) * own.abs(),
            };
            entrant.gain = sample.gain_over(its);
            entrant.extra_wip = entrant.totals.wip - leader.totals.wip;
            entrant.is_trusted &= leader.is_trusted;
        }
        entrants
    }

    /// For entrants that are sorted, best first.
    fn prospects(&self, order: &[Entrant]) -> Vec<Prospect> {
        let leader = order[0].score;
        let prospect = |(place, entrant): (usize, &Entrant)| {
            let Interval { mean, half_width } = entrant.lead;
            let (hoped, size) = (mean + FOR_REPEATED_LOOKS * half_width, leader.merit.abs());
            let on_merit = match self.rule {
                _ if place == 0 => Prospect::Level,
                Rule::Best { negligible, .. } if hoped > negligible * size => Prospect::Open,
                Rule::BestAndTies { negligible } if hoped >= -negligible * size => {
                    match half_width > negligible * size {
                        true => Prospect::Open,
                        false => Prospect::Level,
                    }
                }
                _ => Prospect::Out,
            };
            match entrant.score.standing == leader.standing {
                true if entrant.may_reach_target => Prospect::Open,
                true => on_merit,
                false if entrant.may_reach_target && on_merit > Prospect::Out => Prospect::Open,
                false => Prospect::Out,
            }
        };
        order.iter().enumerate().map(prospect).collect()
    }

    fn find_best(
        &self,
        variants: &[Variant],
        field: &mut Field,
        reference: Option<usize>,
    ) -> Result<(Vec<Entrant>, usize), Cancelled> {
        let (ranked, kept) = match self.rule {
            Rule::Best { ranked, kept, .. } => (ranked, kept),
            _ => (1, &[][..]),
        };
        let mut dropped = Vec::new();
        loop {
            let mut order = self.look(variants, field, reference);
            order.order_by(|a, b| a.score.rank(&b.score));
            let prospects = self.prospects(&order);
            let mut goes_on = prospects.contains(&Prospect::Open);
            if goes_on {
                let mut room = (field.room())
                    .max(order.len().div_ceil(SURVIVING_FRACTION))
                    .max(2);
                let mut places = prospects.into_iter().enumerate();
                let out = Vec::from_iter(order.extract_if(.., |entrant| {
                    let is_wanted = places.next().is_some_and(|(place, prospect)| {
                        place < ranked || (prospect > Prospect::Out && room > 0)
                    });
                    room = room.saturating_sub(is_wanted.into());
                    !is_wanted
                        && !kept.contains(&entrant.variant)
                        && Some(entrant.variant) != reference
                }));
                dropped.splice(..0, out);
                field.retain(&|variant| order.iter().any(|it| it.variant == variant));
                goes_on = field.run_on()?;
            }
            if !goes_on {
                let finishers = order.len();
                order.extend(dropped);
                return Ok((order, finishers));
            }
        }
    }

    fn measure_gaps(
        &self,
        variants: &[Variant],
        field: &mut Field,
        reference: Option<usize>,
        are_rough: &dyn Fn(&[Entrant], Effort) -> Vec<bool>,
    ) -> Result<Vec<Entrant>, Cancelled> {
        let mut entrants = self.look(variants, field, reference);
        let mut is_running = vec![true; entrants.len()];
        loop {
            let rough = are_rough(&entrants, field.cost_of_next_run());
            (is_running.iter_mut().zip(rough)).for_each(|(runs, is_rough)| *runs &= is_rough);
            if !is_running[1..].contains(&true) {
                return Ok(entrants);
            }
            field.retain(&|variant| {
                is_running[variant] || variant == 0 || Some(variant) == reference
            });
            if !field.run_on()? {
                return Ok(entrants);
            }
            for entrant in self.look(variants, field, reference) {
                let variant = entrant.variant;
                entrants[variant] = entrant;
            }
        }
    }
}

/// Races one or more variants. The reference's allocation, if there is one, must be among them.
pub fn race(variants: &[Variant], race: Race, cancel: &Cancel) -> Result<Ranking, Cancelled> {
    let mut field = Field::started(variants, race.metric.needs_totals(), race.start, cancel)?;
    let is_reference = |it: &Variant| {
        race.reference
            .is_some_and(|known| known.allocation == it.allocation)
    };
    let reference = variants.iter().position(is_reference);
    let (entrants, finishers) = match race.rule {
        Rule::Gaps(are_rough) => (
            race.measure_gaps(variants, &mut field, reference, are_rough)?,
            0,
        ),
        Rule::Best { .. } | Rule::BestAndTies { .. } => {
            race.find_best(variants, &mut field, reference)?
        }
    };
    let of_reference = race
        .reference
        .map_or(Termination::Converged, |it| it.termination);
    Ok(Ranking {
        entrants,
        finishers,
        termination: field.termination.and(of_reference),
        effort: field.spent,
    })
}

/// The gains in throughput of changed lines over the original, one entrant for each line.
pub fn race_gaps(
    original: &Variant,
    changed: &[Line],
    plan: &RunPlan,
    pacing: Pacing,
    are_rough: &dyn Fn(&[Entrant], Effort) -> Vec<bool>,
    cancel: &Cancel,
) -> Result<Vec<Entrant>, Cancelled> {
    let mut variants = vec![original.clone()];
    variants.extend(changed.iter().map(|line| original.changed_to(line)));
    // Where WIP costs money, it is measured too.
    let pays_for_wip = original
        .model
        .line
        .accounts
        .as_ref()
        .is_some_and(|it| it.wip_cost > 0.0);
    let objective = if pays_for_wip {
        Objective::Wip
    } else {
        Objective::Throughput
    };
    let terms = Race {
        metric: Metric {
            objective,
            ..Metric::default()
        },
        reference: None,
        rule: Rule::Gaps(are_rough),
        start: Start::Planned(plan, pacing),
    };
    Ok(race(&variants, terms, cancel)?.entrants.split_off(1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Station;

    /// Two exponential machines. With equal means and b places the throughput is (b + 2) / (b + 3).
    fn pair(second_mean: f64, places: u32) -> Line {
        let stations = [1.0, second_mean].map(|mean| Station::new("", mean, 1.0).unwrap());
        let line = Line::new(stations.into()).unwrap();
        line.with_buffers(&[0, places]).unwrap()
    }

    /// The closed form for any means, from the M/M/1 queue with room for `places + 2`.
    fn closed_form(second_mean: f64, places: u32) -> f64 {
        let weights: f64 = (0..=places + 2).map(|n| second_mean.powi(n as i32)).sum();
        (1.0 - weights.recip()) / second_mean
    }

    fn planned(variants: &[Variant], seed: u64, rule: Rule, pacing: Pacing) -> Ranking {
        let cancel = Cancel::default();
        let plan = RunPlan::by_pilot(&variants[0], seed, 1.0, &cancel).unwrap();
        let terms = Race {
            metric: Metric::default(),
            reference: None,
            rule,
            start: Start::Planned(&plan, pacing),
        };
        race(variants, terms, &cancel).unwrap()
    }

    fn from(first_steps: f64, most_steps: f64) -> Pacing {
        Pacing {
            first_steps,
            most_steps,
            effort: Effort::UNBOUNDED,
        }
    }

    const ALL_ROUGH: Rule = Rule::Gaps(&|all, _| vec![true; all.len()]);

    #[test]
    fn allocations_and_changed_lines_are_ranked_together_as_their_closed_forms_are() {
        let today = Variant::of(&pair(1.0, 1));
        let roomier = today.clone().with_allocation(pair(1.0, 2).today());
        let changed = |mean, places| today.changed_to(&pair(mean, places));
        let variants = [
            today.clone(),
            roomier,
            changed(0.9, 1),
            changed(0.8, 2),
            changed(1.1, 4),
        ];
        let truth = [(1.0, 1), (1.0, 2), (0.9, 1), (0.8, 2), (1.1, 4)]
            .map(|(mean, places)| closed_form(mean, places));
        let rule = Rule::Best {
            negligible: 0.0,
            ranked: variants.len(),
            kept: &[],
        };
        let found = planned(&variants, 1, rule, from(2e4, 1e6)).entrants;
        assert!(found.is_sorted_by(|a, b| truth[a.variant] > truth[b.variant]));
        for entrant in &found {
            let error = entrant.gain.mean - (truth[entrant.variant] / truth[3] - 1.0);
            assert!(
                error.abs() <= 2.0 * entrant.gain.half_width && entrant.is_trusted,
                "{entrant:?}"
            );
        }
    }

    #[test]
    fn a_race_that_resumes_counts_what_one_long_round_does() {
        let today = Variant::of(&pair(1.0, 1));
        let variants = [today.clone(), today.changed_to(&pair(0.9, 1))];
        let [resumed, at_once] =
            [2e3, 3.2e4].map(|first| planned(&variants, 1, ALL_ROUGH, from(first, 3.2e4)));
        assert_eq!(resumed.entrants[1].gain, at_once.entrants[1].gain);
        assert!((resumed.effort / at_once.effort - 1.0).abs() < 1e-9);
    }

    #[test]
    fn intervals_of_a_gain_hold_its_closed_form() {
        let today = Variant::of(&pair(1.0, 2));
        let variants = [today.clone(), today.changed_to(&pair(0.9, 2))];
        let truth = closed_form(0.9, 2) / closed_form(1.0, 2) - 1.0;
        let holds = |&seed: &u64| {
            let gain = planned(&variants, seed, ALL_ROUGH, from(1e3, 4e3)).entrants[1].gain;
            (gain.mean - truth).abs() <= gain.half_width
        };
        let held = (0..200).filter(holds).count();
        assert!((180..=198).contains(&held), "{held}");
    }

    #[test]
    fn equals_are_seldom_parted_however_often_they_are_looked_at() {
        // A line and its mirror image have the same throughput.
        let line = |means: [f64; 2]| {
            Line::new(
                means
                    .map(|mean| Station::new("", mean, 1.0).unwrap())
                    .into(),
            )
            .unwrap()
        };
        let today = Variant::of(&line([1.0, 1.2]));
        let variants = [today.clone(), today.changed_to(&line([1.2, 1.0]))];
        let is_parted = |&seed: &u64| {
            let rule = Rule::BestAndTies { negligible: 0.0 };
            let behind = planned(&variants, seed, rule, from(500.0, 8e3)).entrants[1].lead;
            -behind.mean > FOR_REPEATED_LOOKS * behind.half_width
        };
        let parted = (0..300).filter(is_parted).count();
        // Four looks at plain 95% intervals would part about 40.
        assert!(parted <= 24, "{parted}");
    }

    #[test]
    fn a_shorter_cycle_meets_the_same_breakdowns_and_fewer_of_them() {
        let line = |mean| {
            let breaking = |mean| {
                Station::new("", mean, 0.0)
                    .unwrap()
                    .with_breakdowns(50.0, 10.0)
                    .unwrap()
            };
            Line::new(vec![breaking(mean), breaking(1.0)])
                .unwrap()
                .with_buffers(&[0, 10])
                .unwrap()
        };
        let today = Variant::of(&line(1.0));
        let variants = [
            today.clone(),
            today.changed_to(&line(0.98)),
            Variant::of(&line(0.98)),
        ];
        let found = planned(&variants, 1, ALL_ROUGH, from(2e5, 2e5)).entrants;
        let [coupled, apart] = [found[1].gain, found[2].gain];
        assert!(
            (coupled.mean - apart.mean).abs() <= apart.half_width + coupled.half_width,
            "{coupled:?} {apart:?}"
        );
        assert!(
            coupled.half_width < 0.7 * apart.half_width,
            "{coupled:?} {apart:?}"
        );
    }
}
