//! The size of a line's chain, known before it is built.

use super::phases;
use crate::evaluate::{Cause, Failure, Method, Place, TimeRole, scope};
use crate::line::{Allocation, Line, Series, Time};

/// States that are solved in about a tenth of a second.
const QUICK_STATES: f64 = 3e4;
/// A chain with so few states for each place of its deepest buffer is quick at any length.
const NARROW_STATES_PER_PLACE: f64 = 8.0;
/// Counts are held at these, so that their products stay finite.
const MOST_CONFIGURATIONS: f64 = 1e150;
const MOST_COUNTED: f64 = 1e301;
const EXACT_COST_TO_START: f64 = 2e4;
const EXACT_COST_PER_STATE: f64 = 3e3;

/// The cost of solving a chain of this many states, in the nanoseconds of `Estimator::cost`.
pub fn exact_cost(states: f64) -> f64 {
    EXACT_COST_TO_START + EXACT_COST_PER_STATE * states
}

/// Whether the chain is solved in about a tenth of a second: it is small, or long and narrow.
pub fn is_quick(series: Series) -> bool {
    let longest = f64::from(series.deepest_buffer());
    states(series).is_ok_and(|count| count <= (NARROW_STATES_PER_PLACE * longest).max(QUICK_STATES))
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
    let mut most_configurations = 0.0_f64;
    for (index, (station, &buffer)) in line.stations.iter().zip(series.places()).enumerate().rev() {
        let place = Place::Station(index);
        let repair = station
            .breakdowns
            .as_ref()
            .map(|breakdowns| phase_count(&breakdowns.repair, place, TimeRole::Repair));
        let phases = phase_count(&station.cycle, place, TimeRole::Cycle)?
            * (1.0 + repair.transpose()?.unwrap_or(0.0));
        // With `held` parts on machines, those at work are one configuration and the others are
        // blocked.
        let mut configurations = 1.0;
        let mut smaller_configurations = 0.0;
        let mut not_full = 0.0;
        let mut at_this_size = all;
        for held in (1..=station.machines).map(f64::from) {
            not_full += at_this_size;
            smaller_configurations += configurations;
            configurations =
                (configurations * (held + phases - 1.0) / held).min(MOST_CONFIGURATIONS);
            at_this_size = (configurations * all + smaller_configurations * full).min(MOST_COUNTED);
        }
        most_configurations = most_configurations.max(smaller_configurations);
        full = at_this_size;
        all = if index < line.first_buffer() {
            full
        } else {
            (not_full + full * (1.0 + f64::from(buffer))).min(MOST_COUNTED)
        };
    }
    let arrivals = line
        .arrivals
        .as_ref()
        .map(|gap| phase_count(gap, Place::Arrivals, TimeRole::Gap))
        .transpose()?;
    Ok((all * arrivals.unwrap_or(1.0)).max(most_configurations))
}
