//! A line against its quota, to the precision that the settings ask.

use crate::cancel::Cancel;
use crate::experiment::{Aim, count_periods};
use crate::figures::{Delivery, Failure, Performance, Settings, Termination, USUAL_PRECISION};
use crate::line::Line;
use crate::model::Variant;
use crate::tuning::risk;

/// The half width of a chance, at the usual precision of a throughput.
const USUAL_HALF_WIDTH: f64 = 0.01;

/// The half width that the chance of a quota is counted to.
fn chance_precision(settings: Settings) -> f64 {
    USUAL_HALF_WIDTH * settings.precision / USUAL_PRECISION
}

/// `figures` are the line's own, and say which buffers it has. Where it is to be held to a `service`, the count goes on
/// for a while if that is in doubt. `None` for a line with no quota.
pub fn delivery(
    line: &Line,
    figures: &Performance,
    service: Option<f64>,
    settings: Settings,
    cancel: &Cancel,
) -> Result<Option<Delivery>, Failure> {
    let Some(demand) = line.demand else {
        return Ok(None);
    };
    let (variant, precision) = (
        Variant::of(line).with_allocation(figures.allocation.clone()),
        chance_precision(settings),
    );
    let effort = risk::PERIODS * (USUAL_PRECISION / settings.precision).powi(2).max(1.0);
    let mut count = count_periods(
        &variant,
        demand,
        settings.seed,
        Aim {
            half_width: &|_| precision,
            effort,
            is_shown: true,
        },
        cancel,
    )?;
    if let Some(service) =
        service.filter(|it| (count.chance.mean - it).abs() < count.chance.half_width)
    {
        let half_width = &|chance: f64| (chance - service).abs().min(precision);
        let closer = count_periods(
            &variant,
            demand,
            settings.seed,
            Aim {
                half_width,
                effort: risk::SERVICE_CHECK,
                is_shown: false,
            },
            cancel,
        )?;
        if closer.chance.half_width < count.chance.half_width {
            (count.runs, count.chance) = (closer.runs, closer.chance);
        }
    }
    let termination = if figures.termination == Termination::Unsettled {
        figures.termination
    } else {
        count.termination
    };
    Ok(Some(Delivery::of(
        &count.runs,
        count.chance,
        demand,
        figures.throughput,
        termination,
    )))
}
