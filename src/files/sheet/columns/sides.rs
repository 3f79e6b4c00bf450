//! The columns that stand beside a time study's stations: run numbers, temperatures, totals,
//! legends.

use crate::files::sheet::table::{Column, labels_runs};
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Idea, Unit, words};
use crate::line::Key;

/// Headings that count or rate something, and so name no station.
const MEASURES: &[Idea] = &[
    Idea::Period,
    Idea::Efficiency,
    Idea::Output,
    Idea::Count,
    Idea::Scrap,
    Idea::Yield,
    Idea::Availability,
    Idea::Share,
    Idea::Demand,
    Idea::Stock,
];
/// Headings of a figure that is worked out from the stations' times.
const STATISTICS: &[Idea] = &[
    Idea::Total,
    Idea::Mean,
    Idea::Median,
    Idea::Least,
    Idea::Greatest,
    Idea::Spread,
    Idea::Variance,
    Idea::Variation,
    Idea::Takt,
];

/// Times may count 1, 2, 3 by chance, and seldom go on so.
const LEAST_COUNTED: usize = 4;

/// Why a column of a time study is no station.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Told,
    Dates,
    TimesOfDay,
    Physical,
    Percentages,
    Runs,
    Summary,
    Measure,
    Unnamed,
}

impl Side {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Told => "--column says so",
            Self::Dates => "it holds dates",
            Self::TimesOfDay => "it holds times of day",
            Self::Physical => "its unit is not one of time",
            Self::Percentages => "it holds percentages",
            Self::Runs => "it numbers the runs",
            Self::Summary => "it sums up the others",
            Self::Measure => "it counts or rates something",
            Self::Unnamed => "its heading names no station",
        }
    }
}

/// Where a column stands among the study's.
#[derive(Clone, Copy)]
pub struct Standing {
    /// No column before it has values.
    pub is_first: bool,
    /// Some other column holds numbers.
    pub has_company: bool,
}

fn is_physical(column: &Column) -> bool {
    let heading = &column.heading;
    let last_word = heading.label.rsplit_once(['_', ' ']).map(|(_, last)| last);
    let ends_in_unit = last_word.is_some_and(|last| last.len() > 1 && Unit::is_physical(last));
    heading.aside.as_deref().is_some_and(Unit::is_physical)
        || (ends_in_unit && column.says(&[Idea::Physical]))
        || column.profile.is_physical()
        || column.text.contains(['°', '℃'])
}

fn numbers_runs(column: &Column, standing: Standing, rows: &[Row]) -> bool {
    let values = &column.profile;
    let counts_up = values.numbers_things()
        && standing.has_company
        && (standing.is_first || values.filled() >= LEAST_COUNTED);
    let is_headed_so = matches!(column.suggests(), Some(Meaning::Run | Meaning::Order))
        && (column.heading.is_sure() || values.is_wordy());
    labels_runs(column, rows)
        || words(&column.text) == ["id"]
        || ((counts_up || is_headed_so) && !column.has_time_unit())
}

fn is_a_measure(column: &Column) -> bool {
    let heading = &column.heading;
    let wording = &heading.wording;
    let measures =
        wording.has_any(MEASURES) || heading.aside.as_deref().is_some_and(Unit::counts_parts);
    // `Count` and `Yield check` may be stations, and so may `Scrap chute` over times.
    let may_be_a_name = wording.is_only(&[Idea::Count])
        || wording.has(Idea::Test)
        || (wording.unknown > 0 && !column.profile.is_whole());
    let is_plain = words(&heading.label)
        .iter()
        .any(|word| ["rating", "shift", "qty", "quantity"].contains(&word.as_str()));
    !column.has_time_unit() && (is_plain || (measures && !may_be_a_name))
}

pub fn side(column: &Column, standing: Standing, rows: &[Row]) -> Option<Side> {
    let values = &column.profile;
    let heading = &column.heading;
    let wording = &heading.wording;
    let has_unit = column.has_time_unit();
    let of_time = [STATISTICS, &[Idea::Time, Idea::Cycle, Idea::Line]].concat();
    let is_statistic = wording.has_any(STATISTICS) && wording.is_only(&of_time);
    let is_bare_time = wording.is_only(&[Idea::Time]) || wording.is_only(&[Idea::Cycle]);
    let is_clock = heading.is_sure() && values.is_rising() && values.is_clocked();
    Some(match column.suggests() {
        Some(Of(Key::Samples)) if column.is_mapped => return None,
        _ if column.is_mapped => Side::Told,
        _ if values.is_dated() => Side::Dates,
        _ if is_physical(column) => Side::Physical,
        _ if heading.unit == Some(Unit::Percent) || values.is_percent() => Side::Percentages,
        _ if numbers_runs(column, standing, rows) => Side::Runs,
        Some(Meaning::Start | Meaning::End) if is_clock => Side::TimesOfDay,
        Some(Meaning::Ignore | Meaning::Unit | Meaning::Reason) if !has_unit => Side::Unnamed,
        Some(Meaning::Operators) if heading.is_sure() && !has_unit && !values.is_clocked() => {
            Side::Unnamed
        }
        _ if standing.has_company && is_statistic => Side::Summary,
        _ if standing.has_company && is_bare_time => Side::Unnamed,
        _ if is_a_measure(column) => Side::Measure,
        _ => return None,
    })
}

/// Columns apart from the study's own, which start with words or hold far fewer rows.
pub fn set_legends_aside(columns: &mut [Column], notes: &mut Notes) {
    let longest = |block| {
        columns
            .iter()
            .filter(|column| column.block == block && column.profile.is_numeric())
            .map(|column| column.profile.filled())
            .max()
            .unwrap_or(0)
    };
    let Some(main) = columns
        .iter()
        .find(|column| column.profile.is_numeric() && !column.profile.numbers_things())
        .map(|column| column.block)
    else {
        return;
    };
    let is_legend = |block| {
        let mut own = columns.iter().filter(|column| column.block == block);
        let starts_with_words = own
            .clone()
            .next()
            .is_some_and(|first| first.profile.is_wordy() && !first.profile.repeats());
        block > main
            && !own.any(|column| column.is_mapped)
            && (starts_with_words || 2 * longest(block) < longest(main) || longest(block) == 0)
    };
    let mut blocks: Vec<usize> = columns.iter().map(|column| column.block).collect();
    blocks.dedup();
    blocks.retain(|&block| is_legend(block));
    for column in columns
        .iter_mut()
        .filter(|column| blocks.contains(&column.block) && !column.is_aside)
    {
        column.is_aside = true;
        column.leave_out(notes, "it stands apart from the table");
    }
}
