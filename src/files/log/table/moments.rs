//! Which columns say when a row began and ended, and how long it lasted.

use super::column::{Column, Encoding, Shape};
use super::roles::Columns;
use crate::files::log::hints::Role;
use crate::files::log::words::headings::*;
use crate::files::tables::cells::{DateOrder, Moment, Row, Weekdays};
use crate::files::tables::words::{Idea, Unit};
use crate::line::HOUR;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

fn side(column: &Column) -> Option<Side> {
    if column.says(&[Idea::End]) || column.text.has(&ENDS) {
        Some(Side::End)
    } else {
        (column.says(&[Idea::Start]) || column.text.has(&STARTS)).then_some(Side::Start)
    }
}

fn is_a_length(column: &Column) -> bool {
    let is_sided = column.says(&[Idea::Start, Idea::End]);
    let has_unit = matches!(column.unit, Some(Unit::Time(_))) && !column.heading.contains(':');
    match column.shape {
        Shape::Length => true,
        Shape::Number => !is_sided && (column.text.has(&LENGTHS) || column.unit.is_some()),
        Shape::Clock => !is_sided && (column.text.has(&LENGTHS) || has_unit),
        Shape::Text | Shape::Date | Shape::Stamp => false,
    }
}

/// Takes numbers for moments, under a heading or a flag that says they are.
fn decode_numbers(columns: &mut Columns) {
    for is_second_look in [false, true] {
        let has_date = columns.0.iter().any(|column| column.shape == Shape::Date);
        let has_moments = columns.0.iter().any(|column| column.shape >= Shape::Clock);
        for column in columns
            .0
            .iter_mut()
            .filter(|column| column.shape == Shape::Number)
        {
            let Some((encoding, shape)) = column.as_moments(has_date) else {
                continue;
            };
            // Whole numbers of that size are also times of day, if a date turns up beside them.
            let is_doubtful = (encoding, shape) == (Encoding::Serial, Shape::Date);
            if is_doubtful && !is_second_look && !column.says(&[Idea::Date, Idea::Period]) {
                continue;
            }
            let is_sided = column.says(&[Idea::Start, Idea::End]);
            let says_when = is_sided || column.says(&[Idea::Date]) || column.text.has(&MOMENTS);
            let is_moment = match (column.role, encoding) {
                (Some(role), _) => {
                    matches!(role, Role::Date | Role::Start | Role::EndDate | Role::End)
                }
                (None, Encoding::Ticks(_)) => {
                    says_when
                        || side(column).is_some()
                        || column.says(&[Idea::Stop])
                        || (is_second_look && !has_moments)
                }
                (None, Encoding::Elapsed(_)) => {
                    is_sided || (is_second_look && !has_moments && column.says(&[Idea::Date]))
                }
                (None, Encoding::Serial | Encoding::Compact) => {
                    (says_when
                        || side(column).is_some()
                        || column.says(&[Idea::Stop]) && shape == Shape::Stamp)
                        && !is_a_length(column)
                }
                (None, _) => {
                    is_sided
                        || ((says_when || side(column).is_some())
                            && has_date
                            && !is_a_length(column))
                }
            };
            if is_moment {
                column.encoding = encoding;
                column.shape = shape;
            }
        }
    }
}

/// Beside a date, `6.14` and `06.14.24` are times of day.
fn decode_dotted_times(columns: &mut Columns) {
    let is_dotted = |text: &str| {
        let mut fields = text.split('.');
        let hours = fields.next().and_then(|hours| hours.parse::<u8>().ok());
        let is_sixtieth =
            |field: &str| field.len() == 2 && field.parse::<u8>().is_ok_and(|it| it < 60);
        hours.is_some_and(|hours| hours <= 24)
            && (1..=2).contains(&fields.clone().count())
            && fields.all(is_sixtieth)
    };
    let is_timed = |column: &Column| {
        let is_told = matches!(column.role, Some(Role::Start | Role::End));
        let says_when = side(column).is_some() || column.text.has(&MOMENTS);
        let is_other =
            column.says(&[Idea::Date]) && !column.text.has(&TIMES_OF_DAY) || is_a_length(column);
        (is_told || (says_when && !is_other)) && column.share(is_dotted) == 1.0
    };
    if columns
        .0
        .iter()
        .any(|column| column.shape == Shape::Date && !is_timed(column))
    {
        for column in columns.0.iter_mut().filter(|column| is_timed(column)) {
            column.encoding = Encoding::DottedClock;
            column.shape = Shape::Clock;
        }
    }
}

/// A flag may name a date and a time of day as one moment.
fn split_told(columns: &mut Columns) {
    for (time, date) in [(Role::Start, Role::Date), (Role::End, Role::EndDate)] {
        for column in columns
            .0
            .iter_mut()
            .filter(|column| column.role == Some(time))
        {
            if column.shape == Shape::Date {
                column.role = Some(date);
            }
        }
    }
}

/// Of a written time and a count that give one moment, the count is used only if the other has no year.
fn leave_out_repeats(columns: &mut Columns, sample: &[Row]) {
    let written = |column: &Column, row: &Row| Moment::parse(row.get(column.at.column)?.text);
    // Zones differ by whole quarters of an hour.
    let agree = |text: &Column, count: &Column| {
        let Encoding::Ticks(ticks) = count.encoding else {
            return false;
        };
        let apart = |row: &Row| {
            Some(
                ticks.since_1970(count.number(row.get(count.at.column)?.text).ok()?)
                    - written(text, row)?.time?,
            )
        };
        text.encoding == Encoding::Written
            && text.shape == Shape::Stamp
            && sample
                .iter()
                .all(|row| apart(row).is_some_and(|it| (it + 1.0).rem_euclid(HOUR / 4.0) <= 2.0))
    };
    let all = &columns.0;
    let pairs = (0..all.len()).flat_map(|text| (0..all.len()).map(move |count| [text, count]));
    let repeats = Vec::from_iter(
        pairs
            .filter(|&[text, count]| agree(&all[text], &all[count]))
            .map(|[text, count]| {
                let is_yearless = written(&all[text], &sample[0])
                    .and_then(|it| it.date)
                    .is_some_and(|it| it.is_yearless());
                if all[count].is_told || is_yearless && !all[text].is_told {
                    text
                } else {
                    count
                }
            }),
    );
    for at in repeats {
        columns.0[at].role.get_or_insert(Role::Ignore);
    }
}

pub fn assign(columns: &mut Columns, sample: &[Row]) {
    decode_dotted_times(columns);
    decode_numbers(columns);
    split_told(columns);
    let is_timed = |column: &Column| {
        matches!(column.shape, Shape::Clock | Shape::Stamp)
            && !is_a_length(column)
            && !column.is_a_parameter()
    };
    let is_aside = |column: &Column| column.text.has(&SIDELINES);
    leave_out_repeats(columns, sample);
    let words = |column: &Column| column.text.words().count();
    columns.give(Role::End, |column| {
        (is_timed(column) && side(column) == Some(Side::End) && !is_aside(column))
            .then(|| (column.text.has(&QUEUES), words(column)))
    });
    columns.give(Role::Start, |column| {
        let is_sided = side(column).is_some();
        let rank = (
            is_aside(column),
            column.text.has(&QUEUES),
            !is_sided,
            if is_sided { words(column) } else { 0 },
        );
        (is_timed(column) && side(column) != Some(Side::End)).then_some(rank)
    });
    let is_unworded = columns
        .get(Role::Start)
        .is_some_and(|start| start.wording.is_unknown());
    columns.give(Role::End, |column| {
        let is_partner = column.says(&[Idea::Stop]) || (is_unworded && column.wording.is_unknown());
        (is_timed(column) && is_partner && !is_aside(column)).then_some(())
    });
    if !columns.has(Role::End) && !columns.has(Role::Start) {
        columns.give(Role::End, |column| is_timed(column).then_some(()));
    }

    let needs_date = |role| columns.get(role).map(|column| column.shape == Shape::Clock);
    let [start_needs, end_needs] = [Role::Start, Role::End].map(needs_date);
    if start_needs.or(end_needs).unwrap_or(true) {
        columns.give(Role::Date, |column| {
            let rank = (
                side(column) == Some(Side::End),
                is_aside(column),
                column.shape,
                side(column).is_none(),
            );
            (column.shape >= Shape::Date).then_some(rank)
        });
    }
    if end_needs == Some(true) {
        let date = columns.get(Role::Date).map(|date| date.heading.clone());
        columns.give(Role::EndDate, |column| {
            let is_second = side(column) == Some(Side::End)
                || column.says(&[Idea::Stop])
                || Some(&column.heading) == date.as_ref();
            (column.shape == Shape::Date && is_second).then_some(())
        });
    }

    let has_end = columns.has(Role::End) && columns.has(Role::Start);
    // Beside an old state and a new one, a duration is that of the old.
    if columns.0.iter().any(Column::is_former_state) {
        return;
    }
    columns.give(Role::Duration, |column| {
        let is_plain_time = !has_end && column.shape == Shape::Number && column.says(&[Idea::Time]);
        let is_named = column.text.has(&LENGTHS);
        let is_of_stop = column.says(&[Idea::Stop]);
        let is_a_switch = column.unit.is_none() && column.is_a_switch();
        let is_other = column.text.has(&NO_LENGTHS)
            || column.says(&[Idea::Mtbf, Idea::Mttr, Idea::Id])
            || is_a_switch;
        let is_needed = is_named || !has_end || is_of_stop || words(column) == 1;
        let is_bare = column.shape == Shape::Number && column.unit.is_none();
        ((is_a_length(column) || is_plain_time) && !is_other && is_needed).then_some((
            !is_named && !is_of_stop,
            is_bare,
            !is_of_stop,
        ))
    });
}

/// The one order of day and month that the weekdays bear out, in a column or beside the dates.
pub fn order_by_weekday(columns: &Columns, sample: &[Row]) -> Option<DateOrder> {
    let dates = columns.get(Role::Date).or(columns.get(Role::Start))?;
    let days = columns
        .0
        .iter()
        .find(|column| column.share(|text| Weekdays::named(text).is_some()) == 1.0);
    let fits = |order: &DateOrder| {
        let mut pairs = sample.iter().filter_map(|row| {
            let moment = Moment::parse(row.get(dates.at.column)?.text)?;
            let in_column = || Weekdays::named(row.get(days?.at.column)?.text);
            Some((
                moment.date?.read(*order),
                moment.weekday.or_else(in_column)?,
            ))
        });
        pairs.all(|(date, days)| date.is_some_and(|date| days.holds(date)))
    };
    let mut orders = [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .filter(fits);
    orders.next().filter(|_| orders.next().is_none())
}
