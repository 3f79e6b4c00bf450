//! The line's full Markov chain.

mod banded;
mod chain;
mod phases;
mod sparse;

use super::flow::{Flow, StationFlow};
use super::{Cause, Failure, Method, Place, Termination, TimeRole, scope};
use crate::cancel::Cancel;
use crate::line::{Allocation, Line, Series, Time};
use banded::Band;
use chain::Chain;

const MOST_STATES: f64 = 8e6;

/// Whether the chain is solved in about a tenth of a second: it is small, or long and narrow.
pub fn is_quick(series: Series) -> bool {
    let longest = f64::from(series.deepest_buffer());
    states(series).is_ok_and(|count| count <= (8.0 * longest).max(3e4))
}

/// The size of the line's Markov chain, or infinity where it has none.
pub fn size(line: &Line, allocation: &Allocation) -> f64 {
    states(Series::new(line, allocation)).unwrap_or(f64::INFINITY)
}

fn phase_count(time: &Time, place: Place, role: TimeRole) -> Result<f64, Failure> {
    phases::count(time).ok_or(Failure::Unmodelled {
        method: Method::Exact,
        place,
        cause: if time.scv() == 0.0 {
            Cause::Fixed(role)
        } else {
            Cause::NotPhased(role)
        },
    })
}

/// Counts the states without building any. Refuses a line that has no such chain.
pub fn states(series: Series) -> Result<f64, Failure> {
    let line = series.line;
    scope::check(Method::Exact, line)?;
    let mut all = 1.0;
    let mut full = 0.0;
    let mut most_crews = 0.0_f64;
    for (index, (station, &buffer)) in line.stations.iter().zip(series.places()).enumerate().rev() {
        let place = Place::Station(index);
        let repair = station
            .breakdowns
            .as_ref()
            .map(|breakdowns| phase_count(&breakdowns.repair, place, TimeRole::Repair));
        let phases = phase_count(&station.cycle, place, TimeRole::Cycle)?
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
        .map(|gap| phase_count(gap, Place::Arrivals, TimeRole::Gap))
        .transpose()?;
    Ok((all * arrivals.unwrap_or(1.0)).max(most_crews))
}

/// How long a stiff chain may take before it is given up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    Second,
    Minutes,
}

pub fn solve(series: Series, patience: Patience, cancel: &Cancel) -> Result<Flow, Failure> {
    let count = states(series)?;
    if count > MOST_STATES {
        return Err(Failure::TooManyStates {
            states: count,
            most: MOST_STATES,
        });
    }
    let patient = patience == Patience::Minutes;
    let chain = Chain::new(series);
    let longest = f64::from(series.deepest_buffer());
    let band = (count < 5e3 || longest > 30.0).then(|| Band::of(&chain));
    let direct = |most_work: f64| band.as_ref().filter(|band| band.work() <= most_work);
    if let Some(band) = direct(count * (4e3 + 300.0 * longest).min(1e6)) {
        return Ok(measure(
            &chain,
            &band.solve(&chain, cancel)?,
            Termination::Converged,
        ));
    }
    let most_iterations = if patient {
        (2e10 / count).min(2e4)
    } else {
        (1.5e7 / count).min(2e3)
    };
    let solved = sparse::solve(&chain, most_iterations as u32, cancel)?;
    Ok(match direct(if patient { 1e11 } else { 2e9 }) {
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
        termination,
    }
}
