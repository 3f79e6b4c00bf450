//! One line's performance, by the method asked for or the one that suits it.

use super::exact::{self, Patience};
use super::{Estimator, Failure, Method, Performance, Settings, bottleneck, simulation};
use crate::cancel::Cancel;
use crate::line::{Line, Series};

/// Evaluates the line with its own buffers. `watch` sees a simulation's figures as they firm up.
pub fn evaluate(
    line: &Line,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Performance, Failure> {
    let today = line.today();
    let series = Series::new(line, &today);
    match settings.method {
        Method::Cox2 | Method::Pair | Method::Exact => {
            return Estimator::new(line, settings)?.performance(&today, cancel);
        }
        Method::Auto if exact::is_quick(series) => {
            let flow = exact::solve(series, Patience::Second, cancel)?;
            if flow.termination.is_converged() {
                let solved = Performance::new(&flow, line, &today, Method::Exact);
                return Ok(bottleneck::by_exact(line, solved, Patience::Second, cancel));
            }
        }
        Method::Auto | Method::Simulation => {}
    }
    let simulated = simulation::simulate(line, &today, settings, cancel, watch)?;
    Ok(bottleneck::by_simulation(
        line, &simulated, settings, cancel,
    ))
}
