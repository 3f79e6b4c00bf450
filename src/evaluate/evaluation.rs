//! One line's performance, by the method asked for or the one that suits it.

use super::exact::{self, Patience};
use super::{Estimator, Failure, Method, Performance, Settings, bottleneck, simulation};
use crate::cancel::Cancel;
use crate::line::Line;

/// Evaluates the line with its own buffers. `watch` sees a simulation's figures as they firm up.
pub fn evaluate(
    line: &Line,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Performance, Failure> {
    let today = line.today();

    match settings.method {
        Method::Cox2 | Method::Pair | Method::Exact | Method::ShortSimulation => {
            return Estimator::new(line, settings)?.performance(&today, cancel);
        }
        Method::Auto if exact::is_quick(line, &today) => {
            match exact::solve(line, &today, Patience::Second, cancel) {
                Ok(flow) if flow.termination.is_converged() => {
                    let solved = Performance::new(&flow, line, &today, Method::Exact);
                    return Ok(bottleneck::by_exact(line, solved, Patience::Second, cancel));
                }
                // A layout's chain may turn out larger than was reckoned.
                Ok(_) | Err(Failure::TooManyStates { .. }) => {}
                Err(failure) => return Err(failure),
            }
        }
        Method::Auto | Method::Simulation => {}
    }
    let simulated = simulation::simulate(line, &today, settings, cancel, watch)?;
    Ok(bottleneck::by_simulation(
        line, &simulated, settings, cancel,
    ))
}
