//! Hours as a clock that stands still outside them.
//!
//! A moment is a time since the first Monday at 00:00, in the line's unit. A clock's reading is the
//! part of that time in which it was open.

use super::ClockId;
use crate::line::{Hours, WEEK};

/// The clock that results are on.
pub const LINE_CLOCK: ClockId = ClockId::at(0);
/// A reading within this share of a shift's end is at that end, whatever rounding did to it.
const ROUNDING: f64 = 1e-12;

/// One stretch of the first week in which a clock runs.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

/// One span of a clock, with the time before it in which the clock stands still.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// The end of the span before.
    pub from: f64,
    pub opens: f64,
    pub closes: f64,
    /// What a moment of the span is ahead of its reading.
    pub lag: f64,
}

#[derive(Clone, Debug)]
pub struct Clock {
    /// None for a clock that never stops.
    spans: Vec<Span>,
    /// The reading at the start of each span, and at the end of the week.
    readings: Vec<f64>,
    week: f64,
}

impl Clock {
    pub const ALWAYS: Self = Self {
        spans: Vec::new(),
        readings: Vec::new(),
        week: 0.0,
    };

    /// `unit` is the seconds in the line's unit of time.
    pub fn of(hours: &Hours, unit: f64) -> Self {
        if hours.seconds() == WEEK {
            return Self::ALWAYS;
        }
        let spans = hours.spans().iter().map(|it| Span {
            start: it.start / unit,
            end: it.end / unit,
        });
        Self::new(spans.collect(), WEEK / unit)
    }

    fn new(spans: Vec<Span>, week: f64) -> Self {
        let mut readings = vec![0.0];
        for (nth, span) in spans.iter().enumerate() {
            readings.push(readings[nth] + (span.end - span.start));
        }
        Self {
            spans,
            readings,
            week,
        }
    }

    /// With each of its moments changed. 0 stays as it is.
    pub(super) fn changed(&self, change: &mut dyn FnMut(f64) -> f64) -> Self {
        let mut change = |moment: f64| if moment > 0.0 { change(moment) } else { 0.0 };
        let week = change(self.week);
        Self::new(
            self.spans
                .iter()
                .map(|it| Span {
                    start: change(it.start),
                    end: change(it.end),
                })
                .collect(),
            week,
        )
    }

    /// The nth stretch in which it runs, counted on through the weeks. `None` if it never stops.
    pub fn span(&self, nth: usize) -> Option<Span> {
        let monday = nth.checked_div(self.spans.len())? as f64 * self.week;
        let Span { start, end } = self.spans[nth % self.spans.len()];
        Some(Span {
            start: monday + start,
            end: monday + end,
        })
    }

    /// The span that a moment is in, or else the next. A span does not include its last moment.
    pub fn turn_at(&self, moment: f64) -> Turn {
        let count = self.spans.len();
        if count == 0 {
            return Turn {
                from: f64::NEG_INFINITY,
                opens: f64::NEG_INFINITY,
                closes: f64::INFINITY,
                lag: 0.0,
            };
        }
        let late = moment.max(0.0) * (1.0 + ROUNDING);
        let mut weeks = (late / self.week).floor();
        let mut nth = self
            .spans
            .partition_point(|span| span.end <= late - weeks * self.week);
        if nth == count {
            (weeks, nth) = (weeks + 1.0, 0);
        }
        let (monday, span) = (weeks * self.week, self.spans[nth]);
        Turn {
            from: monday
                + nth
                    .checked_sub(1)
                    .map_or(self.spans[count - 1].end - self.week, |last| {
                        self.spans[last].end
                    }),
            opens: monday + span.start,
            closes: monday + span.end,
            lag: (monday + span.start) - (weeks * self.readings[count] + self.readings[nth]),
        }
    }

    pub fn reading_at(&self, moment: f64) -> f64 {
        if self.spans.is_empty() || moment.is_infinite() {
            return moment;
        }
        let weeks = (moment / self.week).floor();
        let within = moment - weeks * self.week;
        let begun = self.spans.partition_point(|span| span.start <= within);
        let ahead = begun
            .checked_sub(1)
            .map_or(0.0, |last| (self.spans[last].end - within).max(0.0));
        weeks * self.readings[self.spans.len()] + (self.readings[begun] - ahead)
    }

    /// The first moment at which it has this reading. So work that needs just the time that is left
    /// ends as the shift does.
    pub fn moment_at(&self, reading: f64) -> f64 {
        if self.spans.is_empty() || reading <= 0.0 || reading.is_infinite() {
            return reading;
        }
        let in_a_week = self.readings[self.spans.len()];
        let early = reading * (1.0 - ROUNDING);
        let weeks = (early / in_a_week).floor();
        let before = weeks * in_a_week;
        let nth = self.readings[1..self.spans.len()].partition_point(|&end| end < early - before);
        let span = self.spans[nth];
        weeks * self.week + (span.start + (reading - before - self.readings[nth])).min(span.end)
    }
}

/// How many times in a week the pattern of these hours repeats, once the time in which all are closed
/// is left out. Five equal days with a weekend off give 5.
pub fn repeats_in_a_week(all: &[Hours]) -> usize {
    #[derive(PartialEq)]
    struct Stretch {
        is_open: Vec<bool>,
        seconds: f64,
    }
    let ends = all
        .iter()
        .flat_map(|hours| hours.spans())
        .flat_map(|span| [span.start, span.end]);
    let mut moments = Vec::from_iter(ends.chain([0.0, WEEK]));
    moments.sort_unstable_by(f64::total_cmp);
    moments.dedup();
    let mut pattern: Vec<Stretch> = Vec::new();
    for pair in moments.windows(2) {
        let is_open = Vec::from_iter(all.iter().map(|hours| hours.contains(pair[0])));
        match pattern.last_mut() {
            _ if !is_open.contains(&true) => {}
            Some(last) if last.is_open == is_open => last.seconds += pair[1] - pair[0],
            _ => pattern.push(Stretch {
                is_open,
                seconds: pair[1] - pair[0],
            }),
        }
    }
    if let [first, .., last] = &mut pattern[..]
        && first.is_open == last.is_open
    {
        first.seconds += last.seconds;
        pattern.pop();
    }
    let count = pattern.len();
    let repeats_after = |&length: &usize| {
        count.is_multiple_of(length) && pattern[length..] == pattern[..count - length]
    };
    (1..=count)
        .find(repeats_after)
        .map_or(1, |length| count / length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{HOUR, Shifts};

    fn hours(text: &str) -> Hours {
        Hours::of(Shifts::parse(text).unwrap().each())
    }

    #[test]
    fn work_that_needs_just_the_time_left_ends_as_the_shift_does() {
        let clock = Clock::of(&hours("Mon-Fri 6-14"), HOUR);
        for (reading, moment) in [
            (1.0, 7.0),
            (8.0, 14.0),
            (8.5, 30.5),
            (40.0, 110.0),
            (41.0, 175.0),
            (80.0, 278.0),
        ] {
            assert_eq!(clock.moment_at(reading), moment);
            assert_eq!(clock.reading_at(moment), reading);
        }
        assert_eq!(
            [3.0, 20.0, 160.0].map(|it| clock.reading_at(it)),
            [0.0, 8.0, 40.0]
        );
    }

    #[test]
    fn equal_days_repeat_unless_something_works_at_the_weekend() {
        let repeats = |other| repeats_in_a_week(&[hours("Mon-Fri 6-22"), hours(other)]);
        assert_eq!(
            ["Mon-Fri 0-24", "Mon-Fri 6-14", "24/7", "Mon-Thu 6-14"].map(repeats),
            [5, 5, 1, 1]
        );
    }
}
