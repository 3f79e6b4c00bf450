//! Levers and their gains in words.

use crate::evaluate::{Basis, Method};
use crate::line::text::excerpt;
use crate::line::{Lever, Line, StopAt};
use crate::optimize::{Gain, Improvement, Measured, Rebalanced};
use crate::report::numbers::{change, with_pallets};
use crate::report::terms;

/// `None` for a station's own `mtbf`.
pub fn stop_name(line: &Line, lever: Lever) -> Option<&str> {
    let (Lever::Repair(StopAt { station, stop }) | Lever::Stops(StopAt { station, stop })) = lever
    else {
        return None;
    };
    Some(&line.stations[station].stops[stop?].name)
}

/// The station, the crew or the pallets.
pub fn place_words(line: &Line, lever: Lever) -> &str {
    match (lever, line.station_of(lever)) {
        (_, Some(station)) => &line.stations[station].name,
        (Lever::Crew(crew), _) => &line.crews[crew].name,
        _ => "Pallets",
    }
}

pub fn change_words(line: &Line, lever: Lever) -> String {
    let stop = || stop_name(line, lever).map_or("breakdowns".into(), excerpt);
    match lever {
        Lever::Cycle(_) => "cycle 10% shorter".into(),
        Lever::Variability(_) => "cycle's spread halved".into(),
        Lever::Repair(_) => format!("{} half as long", stop()),
        Lever::Stops(_) => format!("{} half as often", stop()),
        Lever::Scrap(_) => "scrap halved".into(),
        Lever::Machine(_) => "one more machine".into(),
        Lever::Buffer(buffer) => match line.layout.feeder(buffer) {
            Some(feeder) => format!(
                "one more place from {}",
                excerpt(&line.stations[feeder].name)
            ),
            None => "one more place before it".into(),
        },
        Lever::Crew(_) => "one more member".into(),
        Lever::Pallets(count) => match line.pallets.as_ref().filter(|today| today.count != count) {
            Some(today) => format!("{count} in place of {}", today.count),
            None => format!("today's {count} is the best"),
        },
    }
}

/// A gain with no sign until it has one, and its half width.
pub fn lift_text(lift: Gain) -> [String; 2] {
    let gain = if lift.is_distinct() {
        format!(
            "{}{}",
            terms::roughly(lift.method),
            change(1.0, 1.0 + lift.gain)
        )
    } else {
        "no gain".into()
    };
    [gain, terms::points(lift)]
}

pub fn rebalanced_words(line: &Line, Rebalanced { lift, allocation }: &Rebalanced) -> String {
    let [gain, noise] = lift_text(*lift);
    format!(
        "{gain} ({noise}) with buffers {}",
        with_pallets(allocation, line.chooses_pallets())
    )
}

/// Where the bottleneck goes.
pub fn after_words(found: &Improvement, measured: &Measured) -> Option<String> {
    let after = measured.after.as_ref()?;
    let verb = if after.bottleneck_index == found.today.bottleneck_index {
        "stays at"
    } else {
        "moves to"
    };
    Some(format!(
        "the bottleneck {verb} {}",
        terms::bottleneck(after)
    ))
}

/// How the gains were obtained.
pub fn provenance(found: &Improvement) -> String {
    let is_used = |method: &Method| found.levers.iter().any(|it| it.lift.method == *method);
    let each = [Method::Exact, Method::Simulation, Method::ShortSimulation]
        .into_iter()
        .filter(is_used);
    let each = each.map(|method| match terms::roughly(method) {
        "" => terms::source(Basis::converged(method)).into(),
        mark => format!("{} ({mark})", terms::source(Basis::converged(method))),
    });
    each.collect::<Vec<String>>().join(" or ")
}

pub fn progress_words(found: &Improvement) -> String {
    match found.levers.len() {
        measured if measured < found.count => {
            format!("measured {measured} of {} levers", found.count)
        }
        _ => "sharpening the gains, and moving places for the leaders".into(),
    }
}
