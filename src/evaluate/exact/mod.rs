//! The line's full Markov chain.

mod banded;
mod chain;
mod phases;
mod sparse;

use super::performance::{Flow, StationFlow};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::line::text::vast;
use crate::line::{Line, Time};
use banded::Band;
use chain::Chain;

const MOST_STATES: f64 = 8e6;

/// Whether the chain is solved in about a tenth of a second: it is small, or long and narrow.
pub fn is_quick(line: &Line, buffers: &[u32]) -> bool {
    let longest = f64::from(buffers.iter().copied().max().unwrap_or(0));
    states(line, buffers).is_ok_and(|count| count <= (8.0 * longest).max(3e4))
}

fn phase_count(time: &Time, place: &str, what: &str) -> Result<f64> {
    phases::count(time).ok_or_else(|| {
        let cause = if time.scv() == 0.0 {
            "is fixed"
        } else {
            "is not of the phase distribution"
        };
        Error::BadInput(format!(
            "exact cannot model {place}: its {what} {cause}; use the method simulation or pair"
        ))
    })
}

/// Counts the states without building any. Refuses a line that has no such chain.
pub fn states(line: &Line, buffers: &[u32]) -> Result<f64> {
    let mut all = 1.0;
    let mut full = 0.0;
    let mut most_crews = 0.0_f64;
    for (index, (station, &buffer)) in line.stations.iter().zip(buffers).enumerate().rev() {
        let place = line.describe(index);
        let repair = station
            .breakdowns
            .as_ref()
            .map(|breakdowns| phase_count(&breakdowns.repair, &place, "repair time"));
        let phases = phase_count(&station.cycle, &place, "cycle")?
            * (1.0 + repair.transpose()?.unwrap_or(0.0));
        // With `held` parts on machines, those at work are one crew and the others are blocked.
        let mut crews = 1.0;
        let mut smaller_crews = 0.0;
        let mut not_full = 0.0;
        let mut at_this_size = all;
        for held in (1..=station.machines).map(f64::from) {
            not_full += at_this_size;
            smaller_crews += crews;
            crews = (crews * (held + phases - 1.0) / held).min(1e150);
            at_this_size = (crews * all + smaller_crews * full).min(1e301);
        }
        most_crews = most_crews.max(smaller_crews);
        full = at_this_size;
        all = if index < line.first_buffer() {
            full
        } else {
            (not_full + full * (1.0 + f64::from(buffer))).min(1e301)
        };
    }
    let arrivals = line
        .arrivals
        .as_ref()
        .map(|gap| phase_count(gap, "the arrivals", "gap"))
        .transpose()?;
    Ok((all * arrivals.unwrap_or(1.0)).max(most_crews))
}

pub fn check(line: &Line, buffers: &[u32]) -> Result<f64> {
    match states(line, buffers)? {
        count if count <= MOST_STATES => Ok(count),
        count => Err(Error::BadInput(format!(
            "exact would need {} states, and can finish {}; use the method simulation or pair",
            vast(count),
            vast(MOST_STATES)
        ))),
    }
}

/// `patient` allows a stiff chain minutes, and otherwise it is given up after about a second.
pub fn solve(line: &Line, buffers: &[u32], patient: bool, cancel: &Cancel) -> Result<Flow> {
    let count = check(line, buffers)?;
    let chain = Chain::new(line, buffers);
    let longest = f64::from(buffers.iter().copied().max().unwrap_or(0));
    let band = (count < 5e3 || longest > 30.0).then(|| Band::of(&chain));
    let direct = |most_work: f64| band.as_ref().filter(|band| band.work() <= most_work);
    if let Some(band) = direct(count * (4e3 + 300.0 * longest).min(1e6)) {
        return Ok(measure(&chain, &band.solve(&chain, cancel)?, true));
    }
    let most_iterations = if patient {
        (2e10 / count).min(2e4)
    } else {
        (1.5e7 / count).min(2e3)
    };
    let solved = sparse::solve(&chain, most_iterations as u32, cancel)?;
    Ok(match direct(if patient { 1e11 } else { 2e9 }) {
        Some(band) if !solved.converged => measure(&chain, &band.solve(&chain, cancel)?, true),
        _ => measure(&chain, &solved.weights, solved.converged),
    })
}

fn measure(chain: &Chain, weights: &[f64], converged: bool) -> Flow {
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
                    .crew(local)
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
        throughput: offered[stations.len()],
        stations,
        converged,
    }
}
