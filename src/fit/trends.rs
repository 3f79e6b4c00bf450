//! A fit over time: each period's figures, and what changed by more than chance.
//!
//! Each kind of stop and each cycle is split at the day that parts it most. That split counts as a
//! change only if so strong a one would be rare among all the splits of all that was looked at.

use std::ops::Range;

use jiff::ToSpan;
use jiff::civil::Date;
use statrs::distribution::{ContinuousCDF, StudentsT};
use strum::{IntoStaticStr, VariantArray};

use super::estimate::Sums;
use super::history::{Day, Made};
use super::stations::{Fit, StationFit};
use super::stops::{Reason, StopFit};
use crate::line::Key;

/// The chance of a false change in one log: in how often stops come, and in each of the other two
/// figures.
const FALSE_RATE: f64 = 0.05;
const FALSE_MEAN: f64 = 0.01;
/// A smaller factor is not worth a warning. One station's stops also slow the others, and so their stops.
const LEAST_OF_STOPS: f64 = 1.4;
const LEAST_OF_CYCLES: f64 = 1.03;
const LEAST_STOPS: usize = 8;
const LEAST_ON_A_SIDE: f64 = 5.0;
/// Splits that lie close together are nearly one look, so n of them count as this many times their
/// logarithm.
const LOOKS_PER_LOG: f64 = 6.0;
/// With so many degrees of freedom, a spread is as good as known.
const KNOWN: f64 = 1e3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Grain {
    Day,
    Week,
    Month,
}

/// One station in one period. Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct StationPeriod {
    pub station: usize,
    pub count: u64,
    pub lost: f64,
    pub mtbf: Option<f64>,
    pub cycle: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PeriodFit {
    pub from: Date,
    pub to: Date,
    pub running: f64,
    /// Good parts, where the logs show them.
    pub made: Option<Made>,
    pub stations: Vec<StationPeriod>,
}

/// Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Shifted {
    pub station: usize,
    pub stop: Option<Reason>,
    pub key: Key,
    pub from: Date,
    pub before: f64,
    pub after: f64,
}

/// The time that a station was up on each day, scaled to sum to the time that it worked.
fn worked_by_day(fit: &StationFit) -> Vec<f64> {
    let mut up = fit.by_day.clone();
    for stop in fit.stops.iter().flat_map(|it| it.dated.iter()) {
        let day = &mut up[usize::from(stop.day)];
        // A long stop runs on into the next days.
        *day = (*day - stop.length).max(*day / 2.0);
    }
    let all: f64 = up.iter().sum();
    up.iter()
        .map(|day| day * fit.worked / all.max(f64::MIN_POSITIVE))
        .collect()
}

fn sum(days: &[Sums]) -> Sums {
    days.iter().copied().fold(Sums::default(), Sums::and)
}

/// `made` has the plant's good parts on each day, or is empty.
pub fn periods(fit: &Fit, days: &[Day], made: &[Made], grain: Grain) -> Vec<PeriodFit> {
    let first_day = |date: Date| match grain {
        Grain::Day => date,
        Grain::Week => {
            date.saturating_sub(i64::from(date.weekday().to_monday_zero_offset()).days())
        }
        Grain::Month => date.first_of_month(),
    };
    let fits = Vec::from_iter(
        fit.stations
            .iter()
            .enumerate()
            .filter_map(|(at, it)| it.as_ref().map(|it| (at, it, worked_by_day(it)))),
    );
    let period = |within: Range<usize>| {
        let station = |&(station, fit, ref worked): &(usize, &StationFit, Vec<f64>)| {
            let stops = fit
                .stops
                .iter()
                .flat_map(|it| it.dated.iter())
                .filter(|it| within.contains(&it.day.into()));
            let stops = Sums::of(stops.map(|it| it.length));
            let cycle = fit
                .cycle
                .as_ref()
                .map(|it| it.mean.value * sum(&it.by_day[within.clone()]).mean());
            let mtbf = worked[within.clone()].iter().sum::<f64>() / stops.count;
            StationPeriod {
                station,
                count: stops.count as u64,
                lost: stops.total,
                mtbf: Some(mtbf).filter(|it| it.is_finite()),
                cycle: cycle.filter(|it| it.is_finite()),
            }
        };
        let add = |sum: Made, day: &Made| Made {
            amount: sum.amount + day.amount,
            within: sum.within + day.within,
        };
        let ran = Vec::from_iter(days[within.clone()].iter().filter(|it| it.running > 0.0));
        Some(PeriodFit {
            from: ran.first()?.date,
            to: ran.last()?.date,
            running: ran.iter().map(|it| it.running).sum(),
            made: made
                .get(within.clone())
                .map(|it| it.iter().fold(Made::default(), add))
                .filter(|it| it.within > 0.0),
            stations: fits.iter().map(station).collect(),
        })
    };
    let indices = Vec::from_iter(0..days.len());
    let each = indices.chunk_by(|&a, &b| first_day(days[a].date) == first_day(days[b].date));
    each.filter_map(|it| period(it[0]..it[0] + it.len()))
        .collect()
}

/// The day that parts a figure most.
struct Split {
    day: usize,
    before: f64,
    after: f64,
    /// Of so strong a split on any of the days, if nothing changed.
    chance: f64,
}

/// `score` is in standard errors, which rest on so many degrees of `freedom`.
fn chance(score: f64, freedom: f64, splits: usize) -> f64 {
    let looks = (splits as f64).min(1.0 + LOOKS_PER_LOG * (splits as f64).ln());
    StudentsT::new(0.0, 1.0, freedom.clamp(1.0, KNOWN))
        .map_or(1.0, |it| 2.0 * looks * it.sf(score.abs()))
}

/// In the working time between stops, by the ratio of Poisson likelihoods.
fn in_rate(stop: &StopFit, worked: &[f64]) -> Option<Split> {
    let mut days = Vec::from_iter(worked.iter().map(|&within| Made {
        amount: 0.0,
        within,
    }));
    stop.dated
        .iter()
        .for_each(|it| days[usize::from(it.day)].amount += 1.0);
    let used = Vec::from_iter((0..days.len()).filter(|&day| worked[day] > 0.0));
    let (count, time) = (
        used.iter().map(|&day| days[day].amount).sum::<f64>(),
        worked.iter().sum::<f64>(),
    );
    let likelihood = |it: Made| {
        if it.amount > 0.0 {
            it.amount * (it.amount / it.within).ln()
        } else {
            0.0
        }
    };
    let sides = used.windows(2).scan(Made::default(), |before, pair| {
        (before.amount, before.within) = (
            before.amount + days[pair[0]].amount,
            before.within + worked[pair[0]],
        );
        let after = Made {
            amount: count - before.amount,
            within: time - before.within,
        };
        Some((
            2.0 * (likelihood(*before) + likelihood(after)
                - likelihood(Made {
                    amount: count,
                    within: time,
                })),
            pair[1],
            *before,
            after,
        ))
    });
    let (ratio, day, before, after) = sides.max_by(|a, b| a.0.total_cmp(&b.0))?;
    // Stops that come in clusters make the days differ by more than a Poisson count does.
    let misfit = |&at: &usize| {
        let side = if at < day { before } else { after };
        let due = worked[at] * side.amount / side.within;
        (days[at].amount - due).powi(2) / due.max(f64::MIN_POSITIVE)
    };
    let freedom = used.len() as f64 - 2.0;
    let dispersion = if freedom >= 1.0 {
        used.iter().map(misfit).sum::<f64>() / freedom
    } else {
        stop.gap_scv.unwrap_or(1.0)
    };
    let score = (ratio.max(0.0) / dispersion.max(1.0)).sqrt();
    let mtbf = |side: Made| side.within / side.amount.max(0.5);
    Some(Split {
        day,
        before: mtbf(before),
        after: mtbf(after),
        chance: chance(
            score,
            if stop.gap_scv.is_some() {
                freedom
            } else {
                KNOWN
            },
            used.len() - 1,
        ),
    })
}

/// In a mean, against the spread of its times or that of its days, whichever is more.
fn in_mean(days: &[Sums]) -> Option<Split> {
    let used = Vec::from_iter((0..days.len()).filter(|&day| days[day].count > 0.0));
    let all = sum(days);
    let sides = used.windows(2).scan(Sums::default(), |before, pair| {
        *before = before.and(days[pair[0]]);
        let rest = all.count - before.count;
        let apart = (before.mean() - (all.total - before.total) / rest).powi(2)
            / (before.count.recip() + rest.recip());
        Some((before.count.min(rest) >= LEAST_ON_A_SIDE).then_some((apart, pair[1])))
    });
    let (apart, day) = sides.flatten().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (before, after) = (sum(&days[..day]), sum(&days[day..]));
    let of_times = (before.variance() * before.count + after.variance() * after.count) / all.count;
    let freedom = used.len() as f64 - 2.0;
    let misfit = |&at: &usize| {
        days[at].count * (days[at].mean() - if at < day { before } else { after }.mean()).powi(2)
    };
    let of_days = used.iter().map(misfit).sum::<f64>() / freedom.max(1.0);
    let score = (apart / of_times.max(of_days).max(f64::MIN_POSITIVE)).sqrt();
    let freedom = if of_days > 2.0 * of_times {
        freedom
    } else {
        all.count - 2.0
    };
    Some(Split {
        day,
        before: before.mean(),
        after: after.mean(),
        chance: chance(score, freedom, used.len() - 1),
    })
}

/// In the length of stops. Those are skewed, so their logarithms are compared.
fn in_length(stop: &StopFit, days: usize) -> Option<Split> {
    let mut logs = vec![Sums::default(); days];
    stop.dated
        .iter()
        .for_each(|it| logs[usize::from(it.day)].add(it.length.max(1.0).ln(), 1.0));
    let split = in_mean(&logs)?;
    let mean = |is_after| {
        Sums::of(
            stop.dated
                .iter()
                .filter(|it| (usize::from(it.day) >= split.day) == is_after)
                .map(|it| it.length),
        )
        .mean()
    };
    Some(Split {
        before: mean(false),
        after: mean(true),
        ..split
    })
}

pub fn changes(fit: &Fit, days: &[Day]) -> Vec<Shifted> {
    let mut looked_at = Vec::new();
    for (station, fit) in fit
        .stations
        .iter()
        .enumerate()
        .filter_map(|(at, it)| Some((at, it.as_ref()?)))
    {
        let worked = worked_by_day(fit);
        for stop in fit.stops.iter().filter(|it| it.dated.len() >= LEAST_STOPS) {
            // How often a changeover comes is the plan's doing.
            let rate = in_rate(stop, &worked).filter(|_| stop.changeover.is_none());
            for (key, split) in [(Key::Mtbf, rate), (Key::Mttr, in_length(stop, days.len()))] {
                looked_at.extend(split.map(|split| (station, Some(&stop.reason), key, split)));
            }
        }
        if let Some((cycle, split)) = fit
            .cycle
            .as_ref()
            .and_then(|it| Some((it.mean.value, in_mean(&it.by_day)?)))
        {
            looked_at.push((
                station,
                None,
                Key::Mean,
                Split {
                    before: cycle * split.before,
                    after: cycle * split.after,
                    ..split
                },
            ));
        }
    }
    let changed = looked_at.iter().filter(|&&(_, _, key, ref split)| {
        let looks = looked_at.iter().filter(|it| it.2 == key).count() as f64;
        let least = if key == Key::Mean {
            LEAST_OF_CYCLES
        } else {
            LEAST_OF_STOPS
        };
        looks * split.chance
            < if key == Key::Mtbf {
                FALSE_RATE
            } else {
                FALSE_MEAN
            }
            && (split.after / split.before).ln().abs() >= least.ln()
    });
    Vec::from_iter(changed.map(
        |&(
            station,
            stop,
            key,
            Split {
                day, before, after, ..
            },
        )| Shifted {
            station,
            stop: stop.cloned(),
            key,
            from: days[day].date,
            before,
            after,
        },
    ))
}
