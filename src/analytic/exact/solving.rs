//! The choice of a solver for the chain, and the figures from its steady state.

use super::banded::Band;
use super::chain::Chain;
use super::layout::Explored;
use super::size::states;
use super::sparse::{self, Transitions};
use crate::cancel::{Cancel, Cancelled};
use crate::figures::flow::{Flow, StationFlow};
use crate::figures::{Failure, Termination};
use crate::line::{Allocation, Line, Series};

/// About a gigabyte, and half a minute.
const MOST_STATES: f64 = 8e6;
/// A layout's states are kept whole, so fewer fit. Their rough count may be so many times too high.
const MOST_LAYOUT_STATES: f64 = 6e5;
const MOST_OVERCOUNT: f64 = 100.0;
/// Elimination is worth sizing up for fewer states than this, or a buffer deeper than `DEEP`.
const FEW_STATES: f64 = 5e3;
const DEEP: f64 = 30.0;
/// Multiplications for each state that the iterative solver usually takes: more for each place of
/// the deepest buffer, up to a limit.
const ITERATING_PER_STATE: f64 = 4e3;
const ITERATING_PER_PLACE: f64 = 300.0;
const MOST_ITERATING_PER_STATE: f64 = 1e6;

/// How long a stiff chain may take before it is given up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    Second,
    Minutes,
}

/// What the iterative solver may take, and then what elimination may if that fails.
struct Allowance {
    layout_states: f64,
    state_iterations: f64,
    iterations: f64,
    multiplications: f64,
}

const FOR_A_SECOND: Allowance = Allowance {
    layout_states: 5e4,
    state_iterations: 1.5e7,
    iterations: 2e3,
    multiplications: 2e9,
};
const FOR_MINUTES: Allowance = Allowance {
    layout_states: MOST_LAYOUT_STATES,
    state_iterations: 2e10,
    iterations: 2e4,
    multiplications: 1e11,
};

impl Patience {
    fn allowance(self) -> Allowance {
        match self {
            Self::Second => FOR_A_SECOND,
            Self::Minutes => FOR_MINUTES,
        }
    }
}

impl Transitions for Chain {
    fn count(&self) -> usize {
        self.states()
    }

    fn each(
        &self,
        found: &mut dyn FnMut(usize, usize, f64),
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        self.for_each_state(|state| {
            if !cancel.is_cancelled() {
                self.transitions(state, |to, rate| found(state.number, to, rate));
            }
        });
        cancel.check()
    }
}

pub fn solve(
    line: &Line,
    allocation: &Allocation,
    patience: Patience,
    cancel: &Cancel,
) -> Result<Flow, Failure> {
    let count = states(line, allocation)?;
    if line.is_series() {
        return solve_series(Series::new(line, allocation), count, patience, cancel);
    }
    let allowance = patience.allowance();
    let most = allowance.layout_states;
    let too_many = Failure::TooManyStates {
        states: count.max(most),
        most,
    };
    if count > MOST_OVERCOUNT * most {
        return Err(too_many);
    }
    let chain = Explored::new(line, allocation, most as usize, cancel)?.ok_or(too_many)?;
    if chain.count() == 1 {
        return Ok(chain.measure(&[1.0], Termination::Converged, cancel)?);
    }
    let most_iterations =
        (allowance.state_iterations / chain.count() as f64).min(allowance.iterations);
    let solved = sparse::solve(&chain, most_iterations as u32, cancel)?;
    Ok(chain.measure(&solved.weights, solved.termination, cancel)?)
}

fn solve_series(
    series: Series,
    count: f64,
    patience: Patience,
    cancel: &Cancel,
) -> Result<Flow, Failure> {
    if count > MOST_STATES {
        return Err(Failure::TooManyStates {
            states: count,
            most: MOST_STATES,
        });
    }

    let chain = Chain::new(series);
    let longest = f64::from(series.deepest_buffer());
    let band = (count < FEW_STATES || longest > DEEP).then(|| Band::of(&chain));
    let direct = |most_work: f64| band.as_ref().filter(|band| band.work() <= most_work);
    let per_state =
        (ITERATING_PER_STATE + ITERATING_PER_PLACE * longest).min(MOST_ITERATING_PER_STATE);
    if let Some(band) = direct(count * per_state) {
        return Ok(measure(
            &chain,
            &band.solve(&chain, cancel)?,
            Termination::Converged,
        ));
    }
    let Allowance {
        state_iterations,
        iterations,
        multiplications,
        ..
    } = patience.allowance();
    let most_iterations = (state_iterations / count).min(iterations);
    let solved = sparse::solve(&chain, most_iterations as u32, cancel)?;
    Ok(match direct(multiplications) {
        Some(band) if !solved.termination.is_converged() => {
            measure(&chain, &band.solve(&chain, cancel)?, Termination::Converged)
        }
        _ => measure(&chain, &solved.weights, solved.termination),
    })
}

fn measure(chain: &Chain, weights: &[f64], termination: Termination) -> Flow {
    let total: f64 = weights.iter().sum();
    let mut stations = vec![StationFlow::default(); chain.nodes.len()];
    // The rate of good parts offered to each station, and last of all to the exit.
    let mut offered = vec![0.0; stations.len() + 1];
    chain.for_each_state(|state| {
        let chance = weights[state.number] / total;
        let mut incoming = chance
            * chain
                .arrivals
                .get(state.arrival_phase)
                .map_or(0.0, |phase| phase.finish);
        for (index, (node, &local)) in chain.nodes.iter().zip(&state.locals).enumerate() {
            let flow = &mut stations[index];
            let per_machine = chance / node.machines as f64;
            flow.mean_parts += chance * local.parts as f64;
            flow.blocked += per_machine * local.blocked as f64;
            flow.starved += per_machine * node.machines.saturating_sub(local.parts) as f64;
            flow.found_full += if local.parts == node.places {
                incoming
            } else {
                0.0
            };
            offered[index] += incoming;
            incoming = chance
                * (1.0 - node.scrap)
                * node
                    .configuration(local)
                    .finishes
                    .iter()
                    .map(|step| step.rate)
                    .sum::<f64>();
        }
        offered[chain.nodes.len()] += incoming;
    });
    for (flow, offered) in stations
        .iter_mut()
        .zip(&offered)
        .filter(|(_, offered)| **offered > 0.0)
    {
        flow.found_full /= offered;
    }
    Flow {
        traffic: None,
        throughput: offered[stations.len()],
        stations,
        termination,
    }
}
