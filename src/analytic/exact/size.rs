//! The size of a line's chain, known before it is built.

use super::phases;
use crate::effort::Effort;
use crate::figures::{Cause, Failure, Method, Place, TimeRole, scope};
use crate::line::{Allocation, Line, Series, Time};
use crate::tuning::cost;

/// States that are solved in about a tenth of a second.
const QUICK_STATES: f64 = 3e4;
/// A chain with so few states for each place of its deepest buffer is quick at any length.
const NARROW_STATES_PER_PLACE: f64 = 8.0;
/// Counts are held at these, so that their products stay finite.
const MOST_CONFIGURATIONS: f64 = 1e150;
const MOST_COUNTED: f64 = 1e301;
/// A layout's states are found by search, which costs this many times as much.
const LAYOUT_STATE_WEIGHT: f64 = 2.0;

/// The cost of solving a chain of this many states.
pub fn exact_cost(states: f64) -> Effort {
    cost::CHAIN + cost::CHAIN_STATE * states
}

/// Whether the chain is solved in about a tenth of a second: it is small, or long and narrow.
pub fn is_quick(line: &Line, allocation: &Allocation) -> bool {
    let deepest = allocation
        .values()
        .copied()
        .max()
        .filter(|_| line.is_series());
    let narrow = NARROW_STATES_PER_PLACE * f64::from(deepest.unwrap_or(0));
    size(line, allocation) <= narrow.max(QUICK_STATES)
}

/// The states of a series whose chain costs as much as this line's, or infinity where it has none.
pub fn size(line: &Line, allocation: &Allocation) -> f64 {
    let weight = if line.is_series() {
        1.0
    } else {
        LAYOUT_STATE_WEIGHT
    };
    weight * states(line, allocation).unwrap_or(f64::INFINITY)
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

/// The states of a machine that has its parts: a phase of its cycle, perhaps with one of a repair or
/// the wait for a crew.
fn machine_phases(line: &Line, index: usize) -> Result<f64, Failure> {
    let place = Place::Station(index);
    let station = &line.stations[index];
    let cycle = phase_count(&station.cycle, place, TimeRole::Cycle)?;
    let stopped = station.all_stops().map(|stop| {
        Ok::<_, Failure>(
            phase_count(&stop.repair, place, TimeRole::Repair)? + f64::from(stop.crew.is_some()),
        )
    });
    Ok(cycle * (1.0 + stopped.sum::<Result<f64, _>>()?))
}

fn arrival_phases(line: &Line) -> Result<f64, Failure> {
    let phases = |gap| phase_count(gap, Place::Arrivals, TimeRole::Gap);
    line.arrivals.as_ref().map_or(Ok(1.0), phases)
}

/// Counts the states without building any: exactly for a series, and roughly for a layout. Refuses a
/// line that has no such chain.
pub fn states(line: &Line, allocation: &Allocation) -> Result<f64, Failure> {
    scope::check(Method::Exact, line)?;
    if line.is_series() {
        states_of_series(Series::new(line, allocation))
    } else {
        states_of_layout(line, allocation)
    }
}

fn states_of_layout(line: &Line, allocation: &Allocation) -> Result<f64, Failure> {
    let layout = &line.layout;
    if line.cards.is_some() && !layout.senders()[line.buffer_before(0)].is_empty() {
        return Err(Failure::Unmodelled {
            method: Method::Exact,
            place: Place::Station(0),
            cause: Cause::PartsAmongPallets,
        });
    }
    let mut all = arrival_phases(line)?;
    for (index, station) in line.stations.iter().enumerate() {
        let ways = layout.targets(index).count() + usize::from(layout.on_pallets[index]);
        let blocked = (f64::from(station.makes) + 1.0).powi(ways as i32) - 1.0;
        let kinds = machine_phases(line, index)? + blocked.min(MOST_CONFIGURATIONS);
        for machines in (1..=station.machines).map(f64::from) {
            all = (all * (machines + kinds - 1.0) / machines).min(MOST_COUNTED);
        }
    }
    let levels = allocation
        .iter()
        .filter(|(buffer, _)| line.has_buffer(*buffer))
        .map(|(buffer, &places)| {
            let waiting = f64::from(line.room(buffer, places) + 1);
            allocation.cards.map_or(waiting, |count| {
                if layout.feeder(buffer).is_some() {
                    waiting
                } else {
                    waiting.min(f64::from(count) + 1.0)
                }
            })
        });
    Ok(levels.fold(all, |all, levels| (all * levels).min(MOST_COUNTED)))
}

fn states_of_series(series: Series) -> Result<f64, Failure> {
    let line = series.line;
    let mut all = 1.0;
    let mut full = 0.0;
    let mut most_configurations = 0.0_f64;
    for (index, (station, &buffer)) in line.stations.iter().zip(series.places()).enumerate().rev() {
        let phases = machine_phases(line, index)?;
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
    Ok((all * arrival_phases(line)?).max(most_configurations))
}
