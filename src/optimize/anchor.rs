//! Judging simulated allocations against a target.
//!
//! A race on common random numbers tells allocations apart long before it knows the throughput of any. A margin for
//! that noise would buy many places too many, so one allocation is measured well, and the rest are set against it.

use super::{Allocation, Problem, Score, Standing};
use crate::cancel::Cancel;
use crate::error::Result;
use crate::evaluate::simulation::{Interval, Simulation, simulate};
use crate::evaluate::{Settings, Totals};

/// Half widths by which a throughput must pass the target.
const MARGIN: f64 = 1.5;

pub struct Anchor {
    pub buffers: Vec<u32>,
    throughput: Interval,
}

impl Anchor {
    /// Runs longer the nearer that the allocation is to the target. `None` where there is no target.
    pub fn measure(
        problem: &Problem,
        buffers: &[u32],
        settings: Settings,
        cancel: &Cancel,
    ) -> Result<Option<Self>> {
        let Some(target) = problem.goal.target else {
            return Ok(None);
        };
        let mut precision = 4.0 * settings.precision;
        loop {
            let measured = simulate(
                problem.line,
                buffers,
                Settings {
                    precision,
                    parts: None,
                    ..settings
                },
                cancel,
                &mut |_| {},
            )?;
            let throughput = Interval {
                mean: measured.throughput,
                half_width: measured.half_width.unwrap_or(0.0),
            };
            let is_clear = (throughput.mean - target).abs() > 2.0 * MARGIN * throughput.half_width;
            precision = 0.5 * precision.min(throughput.half_width / throughput.mean);
            if is_clear || precision < 0.26 * settings.precision {
                return Ok(Some(Self {
                    buffers: buffers.into(),
                    throughput,
                }));
            }
            precision = precision.max(0.5 * settings.precision);
        }
    }
}

/// Scores every allocation of a simulation. The anchor, if there is one, must be among them.
pub fn score_field(
    problem: &Problem,
    simulation: &Simulation,
    field: &[Vec<u32>],
    anchor: Option<&Anchor>,
) -> Vec<Allocation> {
    let anchored = anchor.and_then(|anchor| {
        Some((
            anchor.throughput,
            field
                .iter()
                .position(|buffers| *buffers == anchor.buffers)?,
        ))
    });
    let throughputs = |index| {
        simulation
            .totals_of_each_replication(index)
            .into_iter()
            .map(|totals| totals.throughput)
    };
    let one = |(index, buffers): (usize, &Vec<u32>)| {
        let mut totals = simulation.totals(index);
        let mut noise = 0.0;
        if let Some((known, at)) = anchored {
            let gap = Interval::of(
                throughputs(index)
                    .zip(throughputs(at))
                    .map(|(own, anchors)| own - anchors),
            );
            totals = Totals {
                throughput: totals.throughput * known.mean / simulation.totals(at).throughput,
                ..totals
            };
            noise = known.half_width.hypot(gap.half_width);
        }
        let mut score = problem.score(buffers, totals);
        if score.standing == Standing::Valid
            && Some((totals.throughput - MARGIN * noise) * (1.0 + 1e-9)) < problem.goal.target
        {
            score = Score {
                standing: Standing::BelowTarget,
                merit: totals.throughput,
                ..score
            };
        }
        Allocation {
            buffers: buffers.clone(),
            totals,
            score,
        }
    };
    field.iter().enumerate().map(one).collect()
}
