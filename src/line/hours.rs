//! The hours of a week in which a line, a station or a crew works.

use std::ops::Range;
use std::sync::Arc;

use super::shifts::{DAYS, clock_time, parse_break};
use super::{DAY, Invalid, Key, Shifts, Values, limits};
use crate::ordering::Order;

/// In seconds.
pub const WEEK: f64 = 7.0 * DAY;

/// The `shifts` and `breaks` of one table, as far as it has its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timetable {
    pub shifts: Option<Shifts>,
    /// In seconds since midnight, on every day.
    pub breaks: Option<Vec<Range<f64>>>,
}

impl Timetable {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let shifts = values
            .text(Key::Shifts)
            .map(|text| Shifts::parse(text).and_then(without_overlap));
        let breaks = values.names(Key::Breaks).map(|texts| {
            limits::BREAKS.check(texts.len() as u64)?;
            texts.iter().map(|text| parse_break(text)).collect()
        });
        Ok(Self {
            shifts: shifts
                .transpose()
                .map_err(|reason| Invalid::new(Key::Shifts, reason))?,
            breaks: breaks
                .transpose()
                .map_err(|reason: String| Invalid::new(Key::Breaks, reason))?,
        })
    }

    /// The first of its keys that is given.
    pub fn given_key(&self) -> Option<Key> {
        (self.shifts.as_ref().map(|_| Key::Shifts)).or(self.breaks.as_ref().map(|_| Key::Breaks))
    }

    /// What holds for a station or a crew. Shifts of its own come without the line's breaks.
    pub fn within(&self, line: &Self) -> Self {
        match self.shifts {
            Some(_) => self.clone(),
            None => Self {
                shifts: line.shifts.clone(),
                breaks: self.breaks.clone().or_else(|| line.breaks.clone()),
            },
        }
    }

    /// Each shift of a week with its breaks left in, in seconds since Monday at 00:00.
    pub fn each_shift(&self) -> Vec<Range<f64>> {
        match &self.shifts {
            Some(shifts) => shifts.each().collect(),
            None => on_every_day(&(0.0..DAY)).collect(),
        }
    }

    pub fn hours(&self) -> Hours {
        let breaks = self.breaks.iter().flatten().flat_map(on_every_day);
        let closed = Hours::of(self.each_shift()).closed();
        Hours::of(closed.spans().iter().cloned().chain(breaks)).closed()
    }
}

fn on_every_day(hours: &Range<f64>) -> impl Iterator<Item = Range<f64>> {
    (0..7)
        .map(|day| f64::from(day) * DAY)
        .map(|midnight| midnight + hours.start..midnight + hours.end)
}

/// As in `Tue 06:00`, for seconds since a Monday at 00:00.
pub fn weekday_and_time(seconds: f64) -> String {
    let day = (seconds / DAY) as usize % DAYS.len();
    format!("{} {}", &DAYS[day][..3], clock_time(seconds % DAY))
}

fn without_overlap(shifts: Shifts) -> Result<Shifts, String> {
    let mut all = Vec::from_iter(shifts.each());
    all.order_by(|a, b| a.start.total_cmp(&b.start));
    all.extend(
        all.first()
            .map(|first| first.start + WEEK..first.end + WEEK),
    );
    match all.windows(2).find(|pair| pair[1].start < pair[0].end) {
        Some(pair) => Err(format!(
            "two shifts overlap: the one from {} starts before the one from {} has ended; let each end by the time that the next starts",
            weekday_and_time(pair[1].start),
            weekday_and_time(pair[0].start)
        )),
        None => Ok(shifts),
    }
}

/// Stretches of a week, in seconds since Monday at 00:00. They are in order, and no two touch.
#[derive(Clone, Debug, PartialEq)]
pub struct Hours(Arc<[Range<f64>]>);

impl Hours {
    /// The stretches may overlap, and run on into the next week.
    pub fn of(stretches: impl IntoIterator<Item = Range<f64>>) -> Self {
        let wrapped = |it: Range<f64>| [it.start..it.end.min(WEEK), 0.0..it.end - WEEK];
        let mut all = Vec::from_iter(stretches.into_iter().flat_map(wrapped));
        all.retain(|it| !it.is_empty());
        all.order_by(|a, b| a.start.total_cmp(&b.start));
        all.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        Self(all.into())
    }

    /// The hours in which any of these is open.
    pub fn any_of<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::of(
            all.into_iter()
                .flat_map(|hours| hours.spans().iter().cloned()),
        )
    }

    /// The rest of the week.
    fn closed(&self) -> Self {
        let starts = [0.0].into_iter().chain(self.0.iter().map(|span| span.end));
        let ends = self.0.iter().map(|span| span.start).chain([WEEK]);
        Self::of(starts.zip(ends).map(|(start, end)| start..end))
    }

    pub fn spans(&self) -> &[Range<f64>] {
        &self.0
    }

    /// The seconds that are open in a stretch of one week.
    pub fn seconds_in(&self, stretch: Range<f64>) -> f64 {
        let shared = |span: &Range<f64>| span.end.min(stretch.end) - span.start.max(stretch.start);
        self.0.iter().map(|span| shared(span).max(0.0)).sum()
    }

    pub fn seconds(&self) -> f64 {
        self.seconds_in(0.0..WEEK)
    }

    pub fn contains(&self, moment: f64) -> bool {
        self.0.iter().any(|span| span.contains(&moment))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{HOUR, Value};

    fn timetable(shifts: Option<&str>, breaks: Option<&[&str]>) -> Result<Timetable, Invalid> {
        let mut values = Values::default();
        values
            .0
            .extend(shifts.map(|text| (Key::Shifts, Value::Text(text.into()))));
        let names = |all: &[&str]| Value::Names(all.iter().map(|&it| it.into()).collect());
        values.0.extend(breaks.map(|all| (Key::Breaks, names(all))));
        Timetable::from_values(&values)
    }

    #[test]
    fn a_station_keeps_the_lines_hours_as_far_as_it_has_none_of_its_own() {
        let breaks = ["09:30-09:45", "18:00-18:30", "23:00-23:30"];
        let line = timetable(Some("Mon-Fri 06:00-14:00, 14:00-22:00"), Some(&breaks)).unwrap();
        let hours = |shifts, breaks| {
            timetable(shifts, breaks)
                .unwrap()
                .within(&line)
                .hours()
                .seconds()
                / HOUR
        };
        assert_eq!(hours(None, None), 76.25);
        assert_eq!(hours(None, Some(&[])), 80.0);
        assert_eq!(hours(None, Some(&["12:00-13:00", "12:30-14:00"])), 70.0);
        assert_eq!(hours(Some("24/7"), None), 168.0);
        assert_eq!(hours(Some("Sun 22:00-06:00"), Some(&["23:30-00:30"])), 7.0);
    }

    #[test]
    fn shifts_that_overlap_are_refused_across_the_end_of_the_week_too() {
        for text in [
            "Mon 6-14, 13-22",
            "Sun 22-7; Mon 6-14",
            "Mon-Fri 6-14; Fri 6-14",
        ] {
            let reason = timetable(Some(text), None).unwrap_err().reason;
            assert!(reason.contains("overlap"), "{text}: {reason}");
        }
        assert!(timetable(Some("Mon-Sun 6-14, 14-22, 22-6"), None).is_ok());
    }
}
