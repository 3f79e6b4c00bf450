//! The columns of a time study: which are stations, and which only stand beside them.

use super::super::cells::Row;
use super::super::hints::{Hints, Repeats};
use super::super::question::{Asked, Notes, Question};
use super::super::table::{Column, Table, labels_runs};
use super::super::words::Meaning::{self, Of};
use super::super::words::{Heading, Idea, Unit, Wording, numbered, words};
use super::chosen::Chosen;
use crate::line::Key;
use crate::line::limits::STATIONS;
use crate::line::text::excerpt;

/// Stations of one line seldom differ in their times by more than this factor.
const MOST_UNALIKE: f64 = 5.0;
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
/// What a log says of each hour or day.
const OF_A_PERIOD: &[Idea] = &[
    Idea::Period,
    Idea::Start,
    Idea::End,
    Idea::Efficiency,
    Idea::Output,
    Idea::Count,
    Idea::Part,
    Idea::Stop,
    Idea::Scrap,
    Idea::Availability,
    Idea::Ideal,
    Idea::Actual,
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

/// Why a column of a time study is no station.
fn side(column: &Column, is_first: bool, others: usize, rows: &[Row]) -> Option<&'static str> {
    let values = &column.profile;
    let heading = &column.heading;
    let wording = &heading.wording;
    let has_unit = column.has_time_unit();
    let is_label = heading.aside.as_deref().is_some_and(Unit::is_physical)
        || heading
            .label
            .rsplit_once(['_', ' '])
            .is_some_and(|(_, last)| last.len() > 1 && Unit::is_physical(last))
            && wording.has(Idea::Physical);
    let of_time = [STATISTICS, &[Idea::Time, Idea::Cycle, Idea::Line]].concat();
    Some(match column.suggests() {
        Some(Of(Key::Samples)) if column.is_mapped => return None,
        _ if column.is_mapped => "--column says so",
        _ if values.is_dated() => "it holds dates",
        _ if is_label || values.is_physical() || column.text.contains(['°', '℃']) => {
            "its unit is not one of time"
        }
        _ if heading.unit == Some(Unit::Percent) || values.is_percent() => "it holds percentages",
        _ if labels_runs(column, rows)
            || (values.numbers_things()
                && others > 0
                && (is_first || values.filled() > 3)
                && !has_unit) =>
        {
            "it numbers the runs"
        }
        Some(Meaning::Run | Meaning::Order)
            if !has_unit && (heading.is_sure() || values.is_wordy()) =>
        {
            "it numbers the runs"
        }
        _ if words(&column.text) == ["id"] => "it numbers the runs",
        Some(Meaning::Start | Meaning::End)
            if heading.is_sure() && values.is_rising() && values.is_clocked() =>
        {
            "it holds times of day"
        }
        Some(Meaning::Ignore | Meaning::Unit | Meaning::Reason) if !has_unit => {
            "its heading names no station"
        }
        Some(Meaning::Operators) if heading.is_sure() && !has_unit && !values.is_clocked() => {
            "its heading names no station"
        }
        _ if others > 0 && wording.has_any(STATISTICS) && wording.is_only(&of_time) => {
            "it sums up the others"
        }
        _ if others > 0 && (wording.is_only(&[Idea::Time]) || wording.is_only(&[Idea::Cycle])) => {
            "its heading names no station"
        }
        _ if !has_unit
            && (wording.has_any(MEASURES)
                || heading.aside.as_deref().is_some_and(Unit::counts_parts))
            && !wording.is_only(&[Idea::Count])
            && !wording.has(Idea::Test)
            && (wording.unknown == 0 || values.is_whole()) =>
        {
            "it counts or rates something"
        }
        _ if !has_unit
            && words(&heading.label)
                .iter()
                .any(|word| ["rating", "shift", "qty", "quantity"].contains(&word.as_str())) =>
        {
            "it counts or rates something"
        }
        _ => return None,
    })
}

/// Columns apart from the study's own, which start with words or hold far fewer rows.
fn set_legends_aside(columns: &mut [Column], notes: &mut Notes) {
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

/// Whether the numbers under unknown headings could as well be a station table's.
fn could_be_stations(table: &Table, rows: &[Row]) -> bool {
    let columns = &table.columns;
    let stations: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is(Of(Key::Samples)))
        .collect();
    let is_run = |column: &Column| {
        column.suggests() == Some(Meaning::Run)
            || labels_runs(column, rows)
            || column.profile.is_dated()
    };
    let is_series = stations.len() > 1
        && stations.iter().all(|column| {
            numbered(&column.heading.label).is_some() && !column.heading.is_numbered_time()
        });
    let names_cycles = stations
        .iter()
        .all(|column| column.says(&[Idea::Cycle, Idea::Time, Idea::Station]));
    let medians = || stations.iter().map(|column| column.profile.median());
    let are_alike = medians().fold(0.0, f64::max)
        <= MOST_UNALIKE * medians().fold(f64::INFINITY, f64::min)
        || stations.iter().all(|column| column.has_time_unit());
    let leading = columns
        .iter()
        .take_while(|column| !column.is(Of(Key::Samples)))
        .filter(|column| !column.is_aside && !column.profile.is_empty());
    let is_unexplained = |column: &&Column| {
        !column.is_mapped
            && (column.suggests().is_none() || column.suggests() == Some(Meaning::Order))
            && !column.profile.is_clocked()
            && !column.profile.is_physical()
    };
    let labels: Vec<&Column> = leading.filter(is_unexplained).collect();
    let has_groups = labels
        .iter()
        .any(|column| column.profile.is_numeric() && column.profile.repeats());
    let has_names = labels.iter().any(|column| {
        column.profile.is_wordy() && column.suggests().is_none() && !column.profile.repeats()
    });
    let has_unknown_text = columns
        .iter()
        .any(|column| !column.is_aside && column.profile.is_wordy() && column.suggests().is_none());
    let is_plain_study = table.is_titled_a_study || is_series || names_cycles && stations.len() > 1;
    match () {
        () if stations.iter().all(|column| column.text.is_empty()) => {
            stations.len() > 1 || !labels.is_empty() && has_names
        }
        () if columns.iter().any(is_run) => false,
        () if has_groups || has_names && !is_series => true,
        () if stations.len() == 1 => !labels.is_empty() && !table.is_titled_a_study,
        () if is_plain_study => false,
        () => {
            !are_alike
                && (has_unknown_text
                    || !labels.is_empty()
                    || stations
                        .iter()
                        .any(|column| column.profile.sizes().any(|size| size == 0.0)))
        }
    }
}

/// Rows of hours or days, over which the columns count parts or time, are no measured cycles.
fn refuse_a_log(columns: &[Column]) -> Asked<()> {
    let is_period =
        |column: &&Column| column.profile.is_dated() || column.says(&[Idea::Period, Idea::Date]);
    let Some(period) = columns.iter().find(is_period) else {
        return Ok(());
    };
    let is_a_measure = |column: &&Column| {
        let wording = Wording::of(&column.text);
        wording.has_any(OF_A_PERIOD)
            || (wording.has(Idea::Time)
                && !wording.has_any(&[Idea::Cycle, Idea::Station])
                && wording.unknown == 0)
    };
    let numeric = columns
        .iter()
        .filter(|column| column.at != period.at && column.profile.is_numeric());
    let measures = numeric.clone().filter(is_a_measure).count();
    let stations = numeric
        .filter(|column| column.is(Of(Key::Samples)) && !is_a_measure(column))
        .count();
    if stations > 0 && measures <= stations {
        return Ok(());
    }
    let reason = "this sheet is a log, with a row for each moment or period, and it names no station; use a sheet with a row for each station and its cycle time";
    Err(period.ask(reason).offer(
        "--layout times",
        "if each column holds one station's measured times",
    ))
}

/// `Glue (s)` and `glue_s` are the station Glue in seconds, but `Press S` is a name.
fn station_name(text: &str) -> String {
    let heading = Heading::parse(text);
    let has_brackets = text.contains(['(', '[', '（']) && heading.aside.is_none();
    match text.rsplit_once('_') {
        _ if heading.unit.is_some() && has_brackets => heading.label,
        Some((name, unit)) if Unit::parse(unit).is_some() => name.into(),
        _ => text.into(),
    }
}

/// Gives each station's columns its name. Of a stacked header, the row that tells most stations
/// apart names them; several columns under one name hold more of that station's times.
fn name_stations(
    columns: &mut [Column],
    rows: &[Row],
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<()> {
    let mut stations: Vec<&mut Column> = columns
        .iter_mut()
        .filter(|column| column.is(Of(Key::Samples)))
        .collect();
    let merit = |depth: usize| {
        let mut runs: Vec<&str> = stations
            .iter()
            .map(|column| column.layers[depth].as_str())
            .collect();
        runs.dedup();
        let is_sound = runs.iter().enumerate().all(|(at, name)| {
            !name.is_empty() && !runs[..at].contains(name) && Unit::parse(name).is_none()
        });
        (
            is_sound,
            runs.len(),
            !runs.iter().all(|name| numbered(name).is_some()),
        )
    };
    let Some(depth) = (0..stations[0].layers.len()).max_by_key(|&depth| merit(depth)) else {
        return Ok(());
    };
    for column in &mut stations {
        let text = &column.layers[depth];
        let is_spaced_letter = text
            .rsplit_once(' ')
            .is_some_and(|(_, last)| last.len() == 1 && last != last.to_lowercase());
        column.heading.unit = column
            .heading
            .unit
            .filter(|_| !is_spaced_letter || column.is_mapped || column.layers.len() > 1);
        column.heading.label = station_name(text);
        column.heading.aside = None;
    }
    let is_stacked = stations[0].layers.len() > 1;
    for pair in stations
        .windows(2)
        .filter(|pair| is_stacked && pair[0].heading.label == pair[1].heading.label)
    {
        let take_turns = rows
            .iter()
            .all(|&row| pair[0].cell(row).is_none() || pair[1].cell(row).is_none());
        let is_run = |column: &Column| {
            column.layers.last().is_some_and(|own| {
                Wording::of(own).has_any(&[
                    Idea::Run,
                    Idea::People,
                    Idea::Period,
                    Idea::Overhead,
                    Idea::Machine,
                ]) || own.parse::<u32>().is_ok()
            })
        };
        let name = excerpt(&pair[0].heading.label);
        if !take_turns && !is_run(pair[1]) && hints.repeats.is_none() {
            let ask = pair[1].ask(format!(
                "the header puts several columns under `{name}`; what are they?"
            ));
            return Err(ask
                .offer("--repeats times", "if each holds times of its whole cycle")
                .offer("--repeats tasks", "if they add up to it"));
        }
        if hints
            .repeats
            .is_none_or(|repeats| repeats == Repeats::Times)
        {
            notes.add(format!(
                "the header's columns under `{name}` are pooled, as times of one station"
            ));
        }
    }
    Ok(())
}

/// Gives the meaning `samples` to each column that holds a station's times.
pub fn judge(table: &mut Table, rows: &[Row], hints: &Hints, notes: &mut Notes) -> Asked<()> {
    set_legends_aside(&mut table.columns, notes);
    let is_headless = table.header.is_none();
    let columns = &mut table.columns;
    let others = columns
        .iter()
        .filter(|column| !column.is_aside && column.profile.is_numeric())
        .count()
        .saturating_sub(1);
    let mut has_values = false;

    for column in columns
        .iter_mut()
        .filter(|column| !column.is_aside && column.meaning.is_none())
    {
        let is_first = !has_values;
        has_values |= !column.profile.is_empty();
        match side(column, is_first, others, rows) {
            _ if column.text.is_empty() && !is_headless && !column.is_mapped => column.leave_out(
                notes,
                &format!(
                    "it has no heading; {} reads it as a station",
                    column.flag("samples")
                ),
            ),
            _ if column.profile.is_empty() && is_first => {
                column.leave_out(notes, "nothing stands under it")
            }
            Some(why)
                if column.profile.is_numeric() && !column.is_mapped && !why.contains("runs") =>
            {
                column.leave_out(
                    notes,
                    &format!("{why}; {} reads it as a station", column.flag("samples")),
                );
            }
            Some(why) => column.leave_out(notes, why),
            None if column.profile.is_empty() => {
                return Err(column
                    .ask("no times stand under this station; add some")
                    .offer(column.flag("ignore"), "to leave it out"));
            }
            None if !column.profile.has(|content| content.size().is_some())
                && !column.profile.is_numeric()
                && !column.is_mapped =>
            {
                column.leave_out(notes, "it holds no times")
            }
            None => column.take_as(Of(Key::Samples), "a station's name over its times"),
        }
    }
    let stations = || columns.iter().filter(|column| column.is(Of(Key::Samples)));
    let is_told = hints.layout.is_some() || stations().any(|column| column.is_mapped);
    if !is_told {
        refuse_a_log(columns)?;
    }
    STATIONS
        .check(stations().count() as u64)
        .map_err(Question::anywhere)?;
    if stations().next().is_none() || (!is_told && could_be_stations(table, rows)) {
        table
            .columns
            .iter_mut()
            .for_each(|column| column.meaning = None);
        return Err(Chosen(&table.columns).ask_for_cycle());
    }
    name_stations(&mut table.columns, rows, hints, notes)
}
