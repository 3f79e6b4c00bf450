//! Output and targets by the shift, the day and the week.

use super::numbers::{figure, show_rate};
use crate::line::text::{grouped, plain, rounded};
use crate::line::{DAY, HOUR, Line, Named, Period, Quota};
use crate::optimize::Goal;

/// Enough to give back the number that was typed.
const DIGITS: usize = 9;
/// From this many parts on, a fraction of one does not matter.
const MANY_PARTS: f64 = 100.0;
/// A line without shifts runs all day.
const WHOLE_DAY: f64 = DAY / HOUR;

/// As in `a shift`, or `an average shift` where they differ in length.
pub fn period_words(line: &Line, period: Period) -> String {
    match line.has_equal(period) {
        true => format!("a {}", period.name()),
        false => format!("an average {}", period.name()),
    }
}

/// The periods that say something new of a line with shifts. A day of one shift is listed as the day.
pub fn periods(line: &Line) -> impl Iterator<Item = Period> {
    let is_the_day =
        |period| period == Period::Shift && line.time_in(period) == line.time_in(Period::Day);
    Period::ALL
        .iter()
        .copied()
        .filter(move |&period| line.has_shifts() && !is_the_day(period))
}

/// The good parts in a period, from those in a week. `None` without shifts.
pub fn output(line: &Line, weekly: Option<f64>, period: Period) -> Option<f64> {
    Some(weekly? * line.time_in(period)? / line.time_in(Period::Week)?)
}

pub fn parts(count: f64) -> String {
    if count >= MANY_PARTS {
        grouped(count.round() as u64)
    } else {
        figure(count, 3)
    }
}

/// As in `451 a shift, 902 a day, 4,510 a week of 80 h`.
pub fn output_words(line: &Line, weekly: Option<f64>) -> Option<String> {
    let each = Period::ALL.iter().map(|&period| {
        Some(format!(
            "{} {}",
            parts(output(line, weekly, period)?),
            period_words(line, period)
        ))
    });
    let hours = plain(rounded(line.hours.seconds() / HOUR, 5));
    Some(format!(
        "{} of {hours} h",
        each.collect::<Option<Vec<_>>>()?.join(", ")
    ))
}

/// The running hours of a day, where the target was given by the day.
pub fn hours_a_day(line: &Line, goal: &Goal) -> Option<f64> {
    goal.quota.filter(|quota| quota.period == Period::Day)?;
    Some(
        line.time_in(Period::Day)
            .zip(line.unit)
            .map_or(WHOLE_DAY, |(time, unit)| time * unit.seconds() / HOUR),
    )
}

/// A target as it was given. `hours` is the word for those of a line without shifts.
pub fn target_words(line: &Line, goal: &Goal, hours: &str) -> Option<String> {
    let Quota { parts, period } = goal.quota?;
    let parts = match line.has_shifts() && parts.fract() == 0.0 {
        true => grouped(parts as u64),
        false => plain(rounded(parts, DIGITS)),
    };
    Some(match line.has_shifts() {
        true => format!("{parts} {}", period_words(line, period)),
        false => format!("{parts} in {WHOLE_DAY} {hours}"),
    })
}

/// How a target by the day is read on a line without shifts, and what to write for a shorter day.
pub fn note(line: &Line, goal: &Goal) -> Option<String> {
    const TWO_SHIFTS: f64 = 16.0;
    let rate = goal
        .target
        .filter(|_| goal.quota.is_some() && !line.has_shifts())?;
    let [given, shorter] =
        [rate, rate * WHOLE_DAY / TWO_SHIFTS].map(|rate| show_rate(line.unit, rate));
    Some(format!(
        "a day is {WHOLE_DAY} running hours, so the target is {given}; for a shorter day give the line its `shifts`, or the target by the hour, such as {shorter} for {TWO_SHIFTS} hours"
    ))
}
