//! A week of shifts on the dates of a log, and the shifts that its rows suggest.

use super::spans::Interval;
use crate::line::{DAY, HOUR, Shift, Shifts, WORKING_DAYS};
use crate::ordering::Order;

/// The first day of 1970 was a Thursday.
const FIRST_WEEKDAY: i64 = 3;
/// A shorter quiet time of day is no night.
const LEAST_NIGHT: f64 = 2.0 * HOUR;
/// Where the usual hour has this many rows, one with a single row is taken for no working hour.
const BUSY_HOUR: usize = 6;
/// A day of the weekend is worked if it has two rows, and this share of an average weekday's.
const LEAST_OF_A_WEEKDAY: f64 = 0.05;
fn weekday(day: i64) -> usize {
    (day + FIRST_WEEKDAY).rem_euclid(7) as usize
}

/// The whole hours and the days in which things happened, from each row's start and end on the
/// plant's clock. A stray row adds neither.
pub fn guessed_shifts(rows: &[Interval]) -> Shifts {
    let hour_of = |time: f64| (time / HOUR).floor().rem_euclid(24.0) as usize;
    let mut by_hour = [0; 24];
    for row in rows {
        let [first, last] = [row.start, row.end].map(hour_of);
        by_hour[first] += 1;
        by_hour[last] += usize::from(last != first);
    }
    let is_busy = rows.len() >= BUSY_HOUR * by_hour.iter().filter(|&&rows| rows > 0).count();
    let times = rows.iter().flat_map(|row| [row.start, row.end]);
    let times = times.filter(|&time| !is_busy || by_hour[hour_of(time)] > 1);
    let mut of_day: Vec<f64> = times.map(|time| time.rem_euclid(DAY)).collect();
    of_day.sort_unstable_by(f64::total_cmp);
    of_day.extend(of_day.first().map(|first| first + DAY));
    let gaps = of_day
        .windows(2)
        .map(|pair| (pair[0] / HOUR).ceil() * HOUR..(pair[1] / HOUR).floor() * HOUR);
    let night = gaps.max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)));
    let hours = match night.filter(|night| night.end - night.start >= LEAST_NIGHT) {
        Some(night) => night.end % DAY..night.end % DAY + DAY - (night.end - night.start),
        None => 0.0..DAY,
    };
    // A stop that is left open over a weekend ends on a day that need not be worked.
    let mut by_day = [0_u32; 7];
    for row in rows {
        by_day[weekday(((row.start - hours.start) / DAY).floor() as i64)] += 1;
    }
    let usual = f64::from(by_day[..WORKING_DAYS].iter().sum::<u32>()) / WORKING_DAYS as f64;
    let is_worked = |rows: u32| rows > 1 && f64::from(rows) >= LEAST_OF_A_WEEKDAY * usual;
    let days = std::array::from_fn(|day| day < WORKING_DAYS || is_worked(by_day[day]));
    Shifts(vec![Shift { days, hours }])
}

/// Whether a time on the plant's clock is within a shift, or at an end of one.
pub fn is_on_shift(shifts: &Shifts, time: f64) -> bool {
    let near = shifts_during(shifts, time..time);
    near.iter()
        .any(|shift| (shift.start..=shift.end).contains(&time))
}

/// Each shift that touches a stretch of the plant's clock, in order.
pub fn shifts_during(shifts: &Shifts, stretch: Interval) -> Vec<Interval> {
    let [first, last] = [stretch.start, stretch.end].map(|time| (time / DAY).floor() as i64);
    let of_day = |day: i64| {
        let shifts = shifts
            .0
            .iter()
            .filter(move |shift| shift.days[weekday(day)]);
        shifts.map(move |shift| {
            day as f64 * DAY + shift.hours.start..day as f64 * DAY + shift.hours.end
        })
    };
    let mut all: Vec<Interval> = (first - 1..=last).flat_map(of_day).collect();
    all.order_by(|a, b| a.start.total_cmp(&b.start));
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::MINUTE;

    #[test]
    fn no_day_or_hour_is_suggested_on_the_strength_of_one_row() {
        const MONDAY: f64 = 4.0 * DAY;
        let row = |day: u32, hour: f64| {
            let start = MONDAY + f64::from(day) * DAY + hour * HOUR;
            start..start + 5.0 * MINUTE
        };
        let day = |day| (12..44).map(move |half| row(day, f64::from(half) / 2.0));
        for (more, wanted) in [
            (vec![row(5, 9.0)], "Mon-Fri 06:00-22:00"),
            (
                vec![row(4, 21.8).start..row(6, 7.0).end],
                "Mon-Fri 06:00-22:00",
            ),
            (vec![row(2, 3.0), row(3, 23.5)], "Mon-Fri 06:00-22:00"),
            (day(5).take(4).collect(), "Mon-Sat 06:00-22:00"),
            (vec![row(1, 5.2), row(3, 5.5)], "Mon-Fri 05:00-22:00"),
        ] {
            let rows = Vec::from_iter((0..5).flat_map(day).chain(more));
            assert_eq!(guessed_shifts(&rows).to_string(), wanted);
        }
    }
}
