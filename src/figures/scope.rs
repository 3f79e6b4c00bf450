//! What each method models. None may answer for a line that has more.

use super::{Cause, Failure, Method, Place};
use crate::line::{Feature, LEAST_COXIAN_SCV, Line, SCV_ROUNDING, Station, Time};
use crate::ordering::Order;

/// Who models a feature, beside the simulator, which models all.
pub struct Support {
    cox2: bool,
    pair: bool,
    exact: bool,

    /// With it, even a line of fixed times does not repeat itself.
    pub is_random: bool,
}

const SIMULATION_ALONE: Support = Support {
    cox2: false,
    pair: false,
    exact: false,
    is_random: false,
};
const ON_A_SERIES: Support = Support {
    cox2: false,
    pair: true,
    exact: true,
    is_random: true,
};

pub fn support(feature: Feature) -> Support {
    match feature {
        Feature::ParallelMachines => Support {
            is_random: false,
            ..ON_A_SERIES
        },
        Feature::Breakdowns | Feature::Scrap => ON_A_SERIES,
        Feature::Stops => Support {
            pair: false,
            ..ON_A_SERIES
        },
        Feature::Packs | Feature::Route | Feature::Feed | Feature::Crew | Feature::Pallets => {
            Support {
                exact: true,
                ..SIMULATION_ALONE
            }
        }
        Feature::Conveyor
        | Feature::ScheduledStops
        | Feature::Products
        | Feature::Changeovers
        | Feature::Hours
        | Feature::Operator
        | Feature::Handling
        | Feature::Dispatch
        | Feature::Conwip
        | Feature::StopGaps
        | Feature::Unlimited => SIMULATION_ALONE,
    }
}

fn models_feature(method: Method, feature: Feature) -> bool {
    match method {
        Method::Cox2 => support(feature).cox2,
        Method::Pair => support(feature).pair,
        Method::Exact => support(feature).exact,
        Method::Auto | Method::Simulation | Method::ShortSimulation => true,
    }
}

/// Refuses a line that the method does not model. `exact` judges the times itself, as it counts
/// their phases.
pub fn check(method: Method, line: &Line) -> Result<(), Failure> {
    let too_regular = |time: &Time| {
        let scv = time.scv();
        (method == Method::Cox2 && scv < LEAST_COXIAN_SCV - SCV_ROUNDING).then_some(
            Cause::TooRegular {
                scv,
                least: LEAST_COXIAN_SCV,
            },
        )
    };
    // What no decomposition models comes first, so that the remedy fits the cause.
    let is_beyond = |&(_, feature): &(usize, Feature)| {
        !models_feature(method, feature) && !support(feature).pair
    };
    let mut features = Vec::from_iter(line.features());
    // A run of the other methods would not help a line that has these too.
    features.order_by_key(|(_, feature)| !feature.is_of_operations());
    let of_layout = features
        .into_iter()
        .find(is_beyond)
        .map(|(index, feature)| (Place::Station(index), Cause::Feature(feature)));
    let at_station = |(index, station): (usize, &Station)| {
        let beyond = station
            .features()
            .find(|&feature| !models_feature(method, feature));
        let cause = too_regular(&station.cycle).or(beyond.map(Cause::Feature))?;
        Some((Place::Station(index), cause))
    };
    let at_arrivals = || Some((Place::Arrivals, too_regular(line.arrivals.as_ref()?)?));
    match of_layout
        .or_else(|| line.stations.iter().enumerate().find_map(at_station))
        .or_else(at_arrivals)
    {
        Some((place, cause)) => Err(Failure::Unmodelled {
            method,
            place,
            cause,
        }),
        None => Ok(()),
    }
}

pub fn models(method: Method, line: &Line) -> bool {
    check(method, line).is_ok()
}
