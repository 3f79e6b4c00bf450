//! When the line was off, in a log of states or parts that does not say so.

use super::events::Events;
use crate::files::log::time::{Clock, Interval, LEAST_NIGHT, Spell};
use crate::files::log::words::Class;
use crate::line::{DAY, HOUR, MINUTE};
use crate::report::fit::LogKind;

/// A silence is no chance if it is this many times the log's usual gap between rows.
const USUAL_GAPS: f64 = 30.0;
/// With no part in work, a log of parts is off in a silence this long, and this many usual visits.
const LEAST_BREAK: f64 = 10.0 * MINUTE;
const USUAL_VISITS: f64 = 20.0;
/// A line that is quiet at this time of day, and for this long, is taken to be off.
const DEAD_OF_NIGHT: f64 = 3.0 * HOUR;
const WHOLE_NIGHT: f64 = 6.0 * HOUR;
/// A night that starts or ends further than this from the others had a shift of its own.
const LONGEST_STALL: f64 = 1.5 * HOUR;

/// The stretches in which nothing starts or ends, and which no one stop explains.
pub fn silences(events: &Events, clock: &Clock) -> Vec<Interval> {
    let is_announced = |spell: &Spell| spell.length() >= LEAST_NIGHT;
    if events.kind == LogKind::Stops || events.of_class(Class::Unscheduled).any(is_announced) {
        return Vec::new();
    }
    let mut times: Vec<f64> = events
        .spells
        .iter()
        .flat_map(|spell| [spell.start, spell.end])
        .collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    let gaps = || times.windows(2).map(|pair| pair[0]..pair[1]);
    let length = |gap: &Interval| gap.end - gap.start;
    let short = || {
        gaps()
            .map(|gap| length(&gap))
            .filter(|&length| length < LEAST_NIGHT)
    };
    let by_chance = USUAL_GAPS * short().sum::<f64>() / short().count() as f64;
    let least = match events.kind {
        LogKind::Parts => {
            let mut lengths: Vec<f64> = events.spells.iter().map(|spell| spell.length()).collect();
            let middle = lengths.len() / 2;
            LEAST_BREAK
                .max(USUAL_VISITS * *lengths.select_nth_unstable_by(middle, f64::total_cmp).1)
        }
        _ => LEAST_NIGHT,
    };
    let quiet: Vec<Interval> = gaps()
        .filter(|gap| length(gap) >= least && length(gap) >= by_chance)
        .collect();

    let mut is_explained = vec![false; quiet.len()];
    let explaining = events
        .spells
        .iter()
        .filter(|spell| events.kind == LogKind::Parts || events.class(spell) == Class::Stop);
    for spell in explaining {
        let [first, after] =
            [spell.start, spell.end].map(|time| quiet.partition_point(|gap| gap.start < time));
        is_explained[first..after].fill(true);
    }
    let of_day = |time: f64| clock.wall(time).rem_euclid(DAY);
    let is_near = |a: f64, b: f64| (of_day(a) - of_day(b) + HOUR).rem_euclid(DAY) <= 2.0 * HOUR;
    let long: Vec<&Interval> = quiet
        .iter()
        .filter(|gap| length(gap) >= LEAST_NIGHT)
        .collect();
    let is_a_night = |gap: &Interval| {
        let recurs = long.iter().any(|other| {
            *other != gap && (is_near(other.start, gap.start) || is_near(other.end, gap.end))
        });
        let is_at_night = (DEAD_OF_NIGHT - of_day(gap.start)).rem_euclid(DAY) < length(gap);
        length(gap) >= LEAST_NIGHT && (recurs || (is_at_night && length(gap) >= WHOLE_NIGHT))
    };
    // A stop that stills the line next to a night is no part of it, and the other nights show how much.
    let usual_step = |edge: fn(&Interval) -> f64, gap: &Interval| {
        let steps = long.iter().map(|other| {
            (of_day(edge(other)) - of_day(edge(gap)) + DAY / 2.0).rem_euclid(DAY) - DAY / 2.0
        });
        let mut steps: Vec<f64> = steps.filter(|step| step.abs() < LONGEST_STALL).collect();
        steps.sort_unstable_by(f64::total_cmp);
        steps
            .get(steps.len() / 2)
            .filter(|_| steps.len() > 2)
            .copied()
            .unwrap_or(0.0)
    };
    let each = quiet.iter().zip(is_explained);
    let off = each.filter_map(|(gap, is_explained)| match is_explained {
        false => Some(gap.clone()),
        true if !is_a_night(gap) => None,
        true => Some(
            gap.start + usual_step(|gap| gap.start, gap).max(0.0)
                ..gap.end + usual_step(|gap| gap.end, gap).min(0.0),
        ),
    });
    off.collect()
}
