//! One line's performance, by the method asked for or the one that suits it.

use super::{Estimator, bottleneck};
use crate::analytic::exact::{self, Patience};
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::experiment::simulate;
use crate::figures::{Failure, Method, Performance, Settings};
use crate::line::{Allocation, Line};
use crate::model::{Model, Variant};
use crate::simulate::Kernel;

/// What it costs to simulate one part of a line with these buffers.
pub fn cost_per_part(line: &Line, allocation: &Allocation) -> Effort {
    Kernel::for_one(&Model::compile(line), allocation).cost_per_part()
}

/// The exact figures, where `auto` may have them and the chain is quick.
pub fn quickly_solved(
    line: &Line,
    method: Method,
    cancel: &Cancel,
) -> Result<Option<Performance>, Failure> {
    let today = line.today();
    if method != Method::Auto || !exact::is_quick(line, &today) {
        return Ok(None);
    }
    match exact::solve(line, &today, Patience::Second, cancel) {
        Ok(flow) if flow.termination.is_converged() => {
            Ok(Some(Performance::new(&flow, line, &today, Method::Exact)))
        }
        // A layout's chain may turn out larger than was reckoned.
        Ok(_) | Err(Failure::TooManyStates { .. }) => Ok(None),
        Err(failure) => Err(failure),
    }
}

/// Evaluates the line with its own buffers. `watch` sees a simulation's figures as they firm up.
pub fn evaluate(
    line: &Line,
    settings: Settings,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Performance),
) -> Result<Performance, Failure> {
    let today = line.today();
    if !matches!(settings.method, Method::Auto | Method::Simulation) {
        return Estimator::new(line, settings)?.performance(&today, cancel);
    }
    if let Some(solved) = quickly_solved(line, settings.method, cancel)? {
        return Ok(bottleneck::by_exact(line, solved, Patience::Second, cancel));
    }
    let variant = Variant::of(line);
    let simulated = simulate(&variant, settings, cancel, watch)?;
    Ok(bottleneck::by_simulation(
        &variant, &simulated, settings, cancel,
    ))
}

/// The very figures that [`evaluate`] gives these buffers by `auto`, with only a guess at the
/// bottleneck.
pub fn measure(
    line: &Line,
    allocation: &Allocation,
    settings: Settings,
    cancel: &Cancel,
) -> Result<Performance, Failure> {
    let line = line.with_allocation(allocation);
    match quickly_solved(&line, Method::Auto, cancel)? {
        Some(solved) => Ok(solved),
        None => Ok(simulate(&Variant::of(&line), settings, cancel, &mut |_| {})?.performance),
    }
}
