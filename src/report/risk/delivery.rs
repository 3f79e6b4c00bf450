//! A line against its quota, and the lead times of its parts, in words.

use crate::figures::{Basis, Delivery, LeadTimes, Method, Performance, Termination};
use crate::line::text::{grouped, plain, rounded};
use crate::line::{Demand, Line, Named};
use crate::report::document::KeyFigures;
use crate::report::numbers::{percent, short_percent, show_time};
use crate::report::{quotas, terms};

/// What one of a quota's periods is called.
pub fn period_name(line: &Line) -> &'static str {
    line.demand
        .and_then(|it| it.named)
        .map_or("period", |it| it.name())
}

fn each_period(line: &Line, demand: Demand) -> String {
    match (demand.named, line.unit) {
        (Some(period), _) => format!("a {}", period.name()),
        (None, Some(unit)) => format!(
            "in {}",
            crate::line::TimeUnit::spell(demand.period * unit.seconds(), 4)
        ),
        (None, None) => format!("in a time of {}", plain(demand.period)),
    }
}

/// As in `900 a day` or `450 in 8 h`. Empty for a line with no quota.
pub fn quota(line: &Line) -> String {
    let words = |demand: Demand| {
        let count = if demand.quota.fract() == 0.0 {
            grouped(demand.quota as u64)
        } else {
            plain(demand.quota)
        };
        format!("{count} {}", each_period(line, demand))
    };
    line.demand.map(words).unwrap_or_default()
}

/// As in `on 95% of days`, where `share` is that figure.
pub fn how_often(line: &Line, share: &str) -> String {
    let name = period_name(line);
    format!(
        "{} {share} of {name}s",
        if name == "day" { "on" } else { "in" }
    )
}

/// A goal's service, as in `900 a day on 95% of days`.
pub fn service(line: &Line, share: f64) -> String {
    format!("{} {}", quota(line), how_often(line, &short_percent(share)))
}

/// The chance and its interval, which is in points.
pub fn chance(delivery: &Delivery) -> String {
    format!(
        "{} +/-{:.1}",
        percent(delivery.chance),
        (100.0 * delivery.chance_half_width).max(0.1)
    )
}

/// How the chance was obtained.
pub fn source(line: &Line, delivery: &Delivery) -> String {
    let source = terms::source(Basis {
        method: Method::Simulation,
        termination: delivery.termination,
    });
    format!(
        "{source}, {} {}s",
        grouped(delivery.periods as u64),
        period_name(line)
    )
}

pub fn stock(delivery: &Delivery) -> String {
    delivery.stock.map_or("none is enough".into(), grouped)
}

pub fn overtime(line: &Line, delivery: &Delivery) -> String {
    if delivery.shortfall == 0.0 {
        "none".into()
    } else {
        show_time(line.unit, delivery.overtime)
    }
}

pub fn key_figures(line: &Line, delivery: &Delivery) -> KeyFigures {
    let (name, output) = (period_name(line), delivery.output);
    let mut all = KeyFigures::default();
    let given = if line.is_uncertain() {
        ", with the inputs as given"
    } else {
        ""
    };
    all.add(
        "Chance",
        format!(
            "{} of {name}s ({}){given}",
            chance(delivery),
            source(line, delivery)
        ),
    );
    let [p5, p50, p95] = [output.p5, output.p50, output.p95].map(|parts| grouped(parts.into()));
    all.add(
        "Output",
        format!(
            "{} on average, and {p50} in the median {name}; nine {name}s in ten make {p5} to {p95}",
            quotas::parts(output.mean)
        ),
    );
    all.add(
        "Shortfall",
        match delivery.shortfall {
            0.0 => format!("none in any {name} that was simulated"),
            short => format!(
                "{} parts a {name} on average, which take {} of overtime",
                quotas::parts(short),
                overtime(line, delivery)
            ),
        },
    );
    let often = how_often(line, &short_percent(delivery.service));
    all.add(
        "Stock",
        match delivery.stock {
            Some(0) => format!("none is needed to ship the quota {often}"),
            Some(stock) => format!("{} finished parts ship the quota {often}", grouped(stock)),
            None => format!("no finished stock is enough to ship the quota {often}"),
        },
    );
    all
}

/// Says that no buffers can make the quota, if that is so.
pub fn past_ceiling(line: &Line) -> Option<String> {
    let demand = line.demand.filter(|it| it.rate() > line.ceiling())?;
    Some(format!(
        "the quota of {} is above the ceiling of {}, set by {}, so no buffers can make it on average; lower the quota, add hours, or speed that up",
        quota(line),
        quotas::parts(line.ceiling() * demand.period),
        terms::ceiling_cause(line)
    ))
}

/// Why a chance cannot be trusted, and what to do about it.
pub fn doubt(line: &Line, delivery: &Delivery) -> Option<String> {
    let (count, name) = (grouped(delivery.periods as u64), period_name(line));
    match delivery.termination {
        Termination::Converged => None,
        Termination::Imprecise => Some(format!(
            "the chance of the quota is known only to {} points, since no more than {count} {name}s could be simulated; give a quota for a shorter period",
            plain(rounded(100.0 * delivery.chance_half_width, 2))
        )),
        _ => Some("the line had not settled when its periods were counted, so do not trust the chance of the quota".into()),
    }
}

/// The percentiles, or why there are none.
pub fn lead_times(figures: &Performance, times: Option<LeadTimes>) -> String {
    let Some(LeadTimes {
        p50,
        p95,
        p99,
        noise,
        ..
    }) = times
    else {
        return if figures.growing.is_empty() {
            "too long to simulate"
        } else {
            "no bound, since a queue grows for good"
        }
        .into();
    };
    let [p50, p95, p99] = [p50, p95, p99].map(|time| show_time(figures.time_unit, time));
    format!(
        "50% {p50}, 95% {p95}, 99% {p99} (simulated +/-{:.0}%)",
        (100.0 * noise).ceil()
    )
}
