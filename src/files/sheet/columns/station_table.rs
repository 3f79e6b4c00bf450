//! The columns of a table with a row for each station, machine, task or measurement.

use super::chosen::{Chosen, leave_out_where, relabel};
use super::{layout, logs, names, rivals, unused, worked_out};
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::table::Column;
use crate::files::tables::Content;
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Heading, Idea, Tier, Unit, Wording, numbered};
use crate::line::Key;

/// Cells of a column of text that are enough to show that it names stations.
const SAMPLED_NAMES: usize = 12;

/// What a column's values say that its heading does not.
fn by_values(column: &Column) -> Option<(Meaning, &'static str)> {
    let values = &column.profile;
    let wording = &column.heading.wording;
    let is_plain_stop = wording.has(Idea::Stop)
        && wording.is_only(&[Idea::Stop, Idea::Time, Idea::Mean, Idea::Machine]);
    match column.suggests() {
        _ if column.is_mapped => None,
        Some(
            Of(Key::Name | Key::Distribution | Key::Next | Key::Crew)
            | Meaning::Feeds
            | Meaning::ReworkAt,
        ) => None,
        _ if values.names_laws()
            && !column.says(&[
                Idea::Stop,
                Idea::Repair,
                Idea::Mtbf,
                Idea::Mttr,
                Idea::Overhead,
            ])
            && (values.distinct > 1 || !column.says(&[Idea::Reason, Idea::Remark])) =>
        {
            Some((Of(Key::Distribution), "its values name distributions"))
        }
        None if is_plain_stop && values.is_percent() => {
            Some((Meaning::Downtime, "it gives stops as percentages"))
        }
        None if wording.is_unknown() && values.is_timed() => {
            Some((Of(Key::Mean), "its values are times"))
        }
        None if column.heading.key == Some(Of(Key::Machines)) && values.is_wordy() => {
            Some((Meaning::Machine, "its values are names"))
        }
        _ => None,
    }
}

/// As `Station 10` and `WS2` do.
fn lists_stations(column: &Column, rows: &[Row]) -> bool {
    let mut cells = rows
        .iter()
        .filter_map(|&row| column.cell(row))
        .take(SAMPLED_NAMES);
    column.profile.is_wordy()
        && cells.all(|cell| {
            numbered(cell.text).is_some_and(|(stem, _)| Wording::of(stem).is_only(&[Idea::Station]))
        })
}

/// What each column is by itself, before it is set against the others.
fn first_look(column: &mut Column, notes: &mut Notes) {
    // A known heading over bad values is kept, so that the error can name the cell.
    let is_plainly = |key: &Meaning| {
        key.is_value()
            && !key.is_corner()
            && column.heading.basis == Basis::Phrase
            && !column.profile.is_dated()
            && !column.profile.is_clocked()
    };
    if unused::gives_a_batch(column) {
        return;
    }
    if let Some(why) = unused::doubt(column) {
        column.leave_out(notes, &why);
    } else if let Some((meaning, evidence)) = by_values(column) {
        column.take_as(meaning, evidence);
        column.is_guessed = meaning == Of(Key::Mean);
    } else if let Some(meaning) = column.suggests().or(column.heading.key.filter(is_plainly)) {
        column.take_as_headed(meaning);
    }
}

/// A bare `Buffer` stands before its station, unless the first row has one and the last has none.
fn settle_buffers(columns: &mut [Column], rows: &[Row], notes: &mut Notes) -> Asked<()> {
    let buffers: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is_some(Meaning::is_buffer))
        .collect();
    if let [one, other, ..] = buffers[..] {
        let ask = other.ask(format!(
            "this and {} both give the buffers; which holds?",
            one.name()
        ));
        return Err(ask
            .offer(other.flag("ignore"), "")
            .offer(one.flag("ignore"), ""));
    }
    let Some(column) = columns.iter_mut().find(|column| column.is(Of(Key::Buffer))) else {
        return Ok(());
    };
    let is_filled = |row: Option<&Row>| row.and_then(|&row| column.cell(row)).is_some();
    let (taken, other, side, evidence) =
        if !column.is_mapped && is_filled(rows.first()) && !is_filled(rows.last()) {
            (
                Meaning::BufferAfter,
                Meaning::BufferBefore,
                "after",
                "its first row is filled and its last is empty",
            )
        } else {
            (
                Meaning::BufferBefore,
                Meaning::BufferAfter,
                "before",
                "a buffer, with no word of its side",
            )
        };
    notes.add(format!(
        "{} is read as the buffer {side} each station; {} reads it the other way",
        column.name(),
        column.flag(other.name())
    ));
    // Nothing stands before the first station or after the last, so one empty end shows the side.
    let has_places = |row: Option<&Row>| {
        row.and_then(|&row| column.size(row))
            .is_some_and(|it| it > 0.0)
    };
    let is_shown = taken == Meaning::BufferAfter || !has_places(rows.first());
    let is_guessed = column.is_guessed;
    column.take_as(taken, evidence);
    column.is_guessed = is_guessed;
    if !is_shown && !column.is_mapped && rows.len() > 1 {
        notes.doubt(
            column
                .doubt(
                    "is read as the buffer before each station, \
                     and nothing says which side it is on",
                    taken.name(),
                )
                .or(column.flag(other.name()), "if it is after"),
        );
    }
    Ok(())
}

/// A column beside tasks that is the same for all of a station's is that station's total, or the
/// takt.
fn drop_station_totals(
    columns: &mut [Column],
    rows: &[Row],
    notes: &mut Notes,
    is_asked: bool,
) -> Asked<()> {
    let Some(name) = Chosen(columns).get(Of(Key::Name)).cloned() else {
        return Ok(());
    };
    let is_size = |column: &Column| {
        column.is_some(|meaning| meaning.is_size() && meaning != Of(Key::Samples))
    };
    let varies = |column: &Column| names::varies_within(column, &name, rows);
    let has_other = columns
        .iter()
        .any(|column| column.is_some(Meaning::is_size) && varies(column));
    for column in columns
        .iter_mut()
        .filter(|column| is_size(column) && !column.is_mapped && !varies(column))
    {
        let is_repeated = rows
            .iter()
            .filter_map(|&row| column.cell(row))
            .filter(|cell| !cell.is_copy)
            .count()
            > name.profile.distinct + 1;
        if has_other {
            column.leave_out_as_repeat(notes, "it is the same for all of a station's tasks");
        } else if is_repeated && !is_asked {
            let ask = column
                .ask("all the tasks of a station have the same time here; is it each task's own?");
            return Err(ask
                .offer("--repeats tasks", "if so")
                .offer("--repeats times", "if it is the whole station's"));
        }
    }
    Ok(())
}

/// A time that no word calls a cycle is taken for one only where nothing speaks against it.
fn is_too_doubtful(column: &Column, columns: &[Column], lists_stops: bool) -> bool {
    let others = || {
        columns
            .iter()
            .filter(|other| other.at != column.at && !other.is_aside && !other.is_mapped)
    };
    let counts_stops = !lists_stops
        && others().any(|other| {
            other.says(&[Idea::Stop, Idea::Repair])
                && other
                    .meaning
                    .is_none_or(|meaning| meaning == Meaning::Reason)
        });
    let has_unknown_numbers = others().any(|other| {
        other.heading.wording.is_unknown()
            && other.meaning.is_none()
            && other.profile.is_numeric()
            && !other.profile.numbers_things()
    });
    let is_guess = column.heading.basis == Basis::Unit || column.heading.wording.is_unknown();
    !column.is_mapped
        && ((counts_stops && column.tier() == Tier::Vague)
            || (is_guess && (has_unknown_numbers || counts_stops)))
}

fn check_cycle(columns: &mut [Column], lists_stops: bool, notes: &mut Notes) -> Asked<()> {
    let chosen = Chosen(columns);
    let has_limits = chosen.has(Meaning::Least) && chosen.has(Meaning::Greatest);
    let has_notation = chosen.get(Of(Key::Distribution)).is_some_and(|column| {
        chosen.has(Meaning::Parameter) || column.profile.has(|content| content == Content::Notation)
    });
    let has_size = columns.iter().any(|column| {
        column.is_some(Meaning::is_size)
            && !(column.is(Of(Key::Mean)) && is_too_doubtful(column, columns, lists_stops))
    });
    if !(has_size || has_limits || has_notation) {
        return Err(chosen.ask_for_cycle());
    }
    if let Some(rate) = chosen
        .get(Of(Key::Rate))
        .filter(|rate| rate.heading.unit == Some(Unit::PerPeriod))
    {
        let ask = rate.ask(
            "this counts parts in a day or a shift, which gives no cycle time \
            without the hours worked in one; how many are they?",
        );
        return Err(ask.offer(rate.flag("rate (parts/8 h)"), "with the right hours"));
    }
    if let Some(guess) = chosen
        .get(Of(Key::Mean))
        .filter(|mean| !mean.is_mapped && !mean.heading.is_sure() && mean.tier() == Tier::Vague)
    {
        notes.add(format!(
            "{} is taken for the cycle time, as no other column gives one",
            guess.name()
        ));
    }
    if !has_limits {
        if !chosen.any(|meaning| matches!(meaning, Of(Key::Mean | Key::Rate | Key::Samples))) {
            relabel(
                columns,
                Meaning::Likeliest,
                Of(Key::Mean),
                "the only time that is given",
            );
        }
        leave_out_where(
            columns,
            notes,
            "limits need both a least and a greatest time",
            Meaning::is_corner,
        );
    }
    Ok(())
}

fn check_units(columns: &[Column]) -> Asked<()> {
    let is_misfit = |column: &&Column| {
        column.is_some(|key| key.is_value() && !key.is_timed() && key != Of(Key::Distribution))
            && column
                .heading
                .unit
                .is_some_and(|unit| unit != Unit::Percent)
    };
    match columns.iter().find(is_misfit) {
        Some(column) => {
            let key = column.key();
            Err(column
                .ask(format!(
                    "{key} takes no unit of time; convert the values and drop the unit"
                ))
                .offer(column.flag("ignore"), "to leave it out"))
        }
        None => Ok(()),
    }
}

/// Beside tasks, a column whose values are stations says where each is done, whatever its heading.
fn find_stations_of_tasks(columns: &mut [Column], rows: &[Row]) {
    let names_stations = |column: &Column| {
        column.is(Of(Key::Name)) && (column.is_mapped || !column.says(&[Idea::Task]))
    };
    if columns.iter().any(names_stations) {
        return;
    }
    let is_open = |column: &Column| column.meaning.is_none() && !column.is_aside;
    if let Some(column) = columns
        .iter_mut()
        .find(|column| is_open(column) && lists_stations(column, rows))
    {
        column.heading = Heading::parse("station");
        column.take_as(Of(Key::Name), "its values name stations");
    }
}

fn prefer_samples(columns: &mut [Column], notes: &mut Notes) {
    if Chosen(columns).has(Of(Key::Samples)) {
        leave_out_where(columns, notes, "the measured times are used", |key| {
            key.describes_cycle() && key != Of(Key::Samples)
        });
    }
}

/// Whether a station, or a task of one, has a row for each time that it was measured.
fn has_row_per_run(chosen: Chosen, rows: &[Row], repeats: Option<Repeats>) -> bool {
    let Some(name) = chosen
        .get(Of(Key::Name))
        .filter(|name| name.profile.distinct < rows.len())
    else {
        return false;
    };
    let timed = chosen.get(Meaning::Task).unwrap_or(name);
    let comes_again = timed.profile.repeats() || timed.profile.filled() < rows.len();
    match (repeats, chosen.get(Meaning::Run)) {
        (Some(Repeats::Times), _) => true,
        (Some(Repeats::Tasks), Some(run)) => comes_again && names::varies_within(run, timed, rows),
        _ => false,
    }
}

/// Gives each column its meaning, and says what the rows of one station are.
pub fn judge(
    columns: &mut [Column],
    rows: &[Row],
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<Option<Repeats>> {
    for column in columns
        .iter_mut()
        .filter(|column| !column.is_aside && column.meaning.is_none())
    {
        first_look(column, notes);
    }
    layout::settle(columns, rows, notes);
    find_stations_of_tasks(columns, rows);
    names::settle(columns, rows, notes);
    worked_out::settle(columns, rows, notes);
    let lists_stops = hints
        .repeats
        .map_or(layout::lists_stops(columns, rows.len()), |told| {
            told == Repeats::Stops
        });
    let has_visits = !lists_stops && logs::settle(columns, rows)?;
    unused::check_slips(columns)?;
    if has_visits {
        leave_out_where(
            columns,
            notes,
            "the times from start to end are used",
            Meaning::describes_cycle,
        );
    } else {
        leave_out_where(columns, notes, "the model has no use for it", |meaning| {
            matches!(meaning, Meaning::Start | Meaning::End)
        });
    }
    let repeats = hints
        .repeats
        .or(lists_stops.then_some(Repeats::Stops))
        .or(names::repeats(columns, has_visits));
    layout::leave_out_other_routes(columns, repeats, has_visits, notes);
    if repeats == Some(Repeats::Tasks) {
        drop_station_totals(columns, rows, notes, hints.repeats.is_some())?;
    }
    prefer_samples(columns, notes);
    rivals::settle(columns, rows, notes)?;
    let chosen = Chosen(columns);
    let size = [Of(Key::Mean), Of(Key::Rate)]
        .into_iter()
        .find(|&size| chosen.has(size));
    if let Some(size) = size.filter(|_| has_row_per_run(chosen, rows, repeats)) {
        relabel(
            columns,
            size,
            Of(Key::Samples),
            "each station has several rows of it",
        );
        prefer_samples(columns, notes);
    }
    if !has_visits {
        check_cycle(columns, lists_stops, notes)?;
    }
    names::check_tasks(columns)?;
    unused::check_counts(columns)?;
    unused::leave_out_the_rest(columns, lists_stops, notes);
    check_units(columns)?;
    settle_buffers(columns, rows, notes)?;
    Ok(repeats)
}
