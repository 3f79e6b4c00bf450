//! The columns that give routes, stops, crews and pallets, where a heading alone does not settle it.

use super::chosen::{Chosen, leave_out_where};
use crate::files::sheet::hints::Repeats;
use crate::files::sheet::table::Column;
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::is_listed;
use crate::files::tables::words::{Idea, PALLET_COUNTS, words};
use crate::line::Key;
use crate::ordering::Order;

const PREDECESSORS: &str = "predecessor predecessors immediatepredecessors precededby comesfrom \
                            vorganger";
const REWORK_SHARES: &str = "rework reworkrate reworkshare reworkpct reworkratio reworked nacharbeit \
                             nacharbeitsquote";
/// These mean rework only beside a column that says where it is done.
const FAIL_SHARES: &str = "fail failrate fails failshare ng ngrate";
const CREW_SIZES: &str = "crewsize sizeofcrew crewmembers members";
const REASONS: &str = "stop stopname stoptype stopreason failure failuremode fault cause";
const LENGTHS: &str = "duration length stoplength stopduration lasts stoptime downtime";

fn is_headed(column: &Column, phrases: &str) -> bool {
    let label = words(&column.heading.label).concat();
    !column.is_mapped && !column.is_aside && phrases.split(' ').any(|phrase| phrase == label)
}

/// Whether a column gives how long a stop lasts, in a table that lists stops.
pub fn gives_a_length(column: &Column) -> bool {
    is_headed(column, LENGTHS) && !column.profile.is_percent() && !column.profile.is_wordy()
}

/// Whether some column says how often each stop comes.
fn has_frequency(chosen: Chosen) -> bool {
    chosen.any(|meaning| matches!(meaning, Of(Key::Mtbf) | Meaning::Every))
}

/// Finds the name and the length of each stop, beside a column that says how often it comes.
pub fn settle_stops(columns: &mut [Column]) {
    if !has_frequency(Chosen(columns)) {
        return;
    }
    let names_stops =
        |column: &&mut Column| is_headed(column, REASONS) && column.profile.is_wordy();
    if !Chosen(columns).has(Meaning::Reason)
        && let Some(column) = columns.iter_mut().find(names_stops)
    {
        column.take_as(Meaning::Reason, "it names each stop");
    }
    let chosen = Chosen(columns);
    let is_a_cycle = |column: &Column| column.is_some(Meaning::is_size) && !gives_a_length(column);
    let lacks_length =
        !chosen.has(Of(Key::Mttr)) && (chosen.has(Meaning::Reason) || chosen.has(Meaning::Every));
    if lacks_length
        && columns.iter().any(is_a_cycle)
        && let Some(column) = columns.iter_mut().find(|column| gives_a_length(column))
    {
        column.take_as(Of(Key::Mttr), "it gives the length of each stop");
    }
}

pub fn lists_predecessors(column: &Column) -> bool {
    is_headed(column, PREDECESSORS)
}

fn is_a_share_of_rework(column: &Column) -> bool {
    let has_word = words(&column.heading.label)
        .iter()
        .any(|word| is_listed(word, REWORK_SHARES));
    has_word && !column.is_mapped && !column.is_aside && column.profile.largest_bare() < 1.0
}

/// A share of rework is of use only with the station that does it.
fn settle_rework(columns: &mut [Column], notes: &mut Notes) {
    let has_station = Chosen(columns).has(Meaning::ReworkAt);
    let is_share = |column: &&mut Column| {
        column.profile.is_numeric()
            && !column.has_time_unit()
            && (is_headed(column, REWORK_SHARES)
                || is_a_share_of_rework(column)
                || has_station && is_headed(column, FAIL_SHARES))
    };
    if !Chosen(columns).has(Meaning::Rework)
        && let Some(column) = columns.iter_mut().find(is_share)
    {
        column.take_as(Meaning::Rework, "it gives the share that is reworked");
    }
    if !has_station {
        let why = "the line is read without its rework; add a `Rework at` column, which may name \
                   the station itself";
        leave_out_where(columns, notes, why, |meaning| meaning == Meaning::Rework);
    }
}

/// A bare quantity that only feeders have is what they feed, and no count of machines.
fn settle_feed_quantity(columns: &mut [Column], rows: &[Row]) {
    let chosen = Chosen(columns);
    let Some(feeds) = chosen
        .get(Meaning::Feeds)
        .filter(|_| !chosen.has(Meaning::OfFeed(Key::Takes)))
        .cloned()
    else {
        return;
    };
    let is_of_feeds = |column: &&mut Column| {
        column.says(&[Idea::Count])
            && column.heading.wording.knows_only(&[
                Idea::Count,
                Idea::Per,
                Idea::Part,
                Idea::Product,
                Idea::Work,
            ])
            && !(column.is_mapped || column.is_aside)
            && column.profile.is_whole()
            && rows
                .iter()
                .all(|&row| column.cell(row).is_none() || feeds.cell(row).is_some())
    };
    if let Some(column) = columns.iter_mut().find(is_of_feeds) {
        column.take_as(Meaning::OfFeed(Key::Takes), "only feeders have one");
    }
}

pub fn settle(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    settle_stops(columns);
    settle_rework(columns, notes);
    settle_feed_quantity(columns, rows);
    let has_crews = Chosen(columns).has(Of(Key::Crew));
    for column in columns
        .iter_mut()
        .filter(|column| column.profile.is_whole())
    {
        if has_crews && is_headed(column, CREW_SIZES) {
            column.take_as(Meaning::CrewSize, "it stands beside the crews' names");
        } else if column.profile.filled() == 1 && is_headed(column, PALLET_COUNTS) {
            column.take_as(Meaning::Pallets, "one number, under a heading of pallets");
        }
    }
}

/// Whether a station has a row for each of its stops.
pub fn lists_stops(columns: &[Column], rows: usize) -> bool {
    let chosen = Chosen(columns);
    let is_shared = chosen
        .get(Of(Key::Name))
        .is_some_and(|name| name.profile.distinct < rows);
    let has_moments = columns
        .iter()
        .any(|column| column.profile.has_times_of_day());
    let has_other_rows = chosen.has(Meaning::Task) || chosen.has(Meaning::Machine);
    !has_moments
        && !has_other_rows
        && (chosen.has(Meaning::Every)
            || (is_shared && chosen.has(Meaning::Reason) && has_frequency(chosen)))
}

/// What follows a task, or a part's next visit, is no route.
pub fn leave_out_other_routes(
    columns: &mut [Column],
    repeats: Option<Repeats>,
    has_visits: bool,
    notes: &mut Notes,
) {
    let is_of_tasks = |name: &Column| name.says(&[Idea::Task]);
    let chosen = Chosen(columns);
    let is_told = chosen.get(Of(Key::Next)).is_some_and(|next| next.is_mapped);
    if !is_told
        && (has_visits
            || repeats == Some(Repeats::Tasks)
            || chosen.get(Of(Key::Name)).is_some_and(is_of_tasks))
    {
        let why =
            "the rows are not stations, so it is taken for no route; --column next=HEADER reads it";
        leave_out_where(columns, notes, why, |meaning| meaning == Of(Key::Next));
    }
}

/// Gives the columns of a tab of stops their meanings. False for any other tab.
pub fn of_stops_tab(columns: &mut [Column]) -> bool {
    for column in columns.iter_mut() {
        if let Some(meaning) = column.suggests() {
            column.take_as_headed(meaning);
        }
    }
    settle_stops(columns);
    let has_mttr = Chosen(columns).has(Of(Key::Mttr));
    if let Some(length) = columns
        .iter_mut()
        .find(|column| gives_a_length(column) && !has_mttr)
    {
        length.take_as(Of(Key::Mttr), "it gives the length of each stop");
    }
    // Beside the station, a second column of names holds the stops' own.
    let is_name = |column: &Column| column.is(Of(Key::Name)) || column.is(Meaning::Machine);
    let mut names: Vec<usize> = (0..columns.len())
        .filter(|&at| is_name(&columns[at]))
        .collect();
    names.order_by_key(|&at| !columns[at].says(&[Idea::Station]));
    let has_reason = Chosen(columns).has(Meaning::Reason);
    for (nth, at) in names.into_iter().enumerate() {
        let column = &mut columns[at];
        column.meaning = match nth {
            0 => Some(Of(Key::Name)),
            1 if !has_reason && column.is(Of(Key::Name)) => Some(Meaning::Reason),
            _ => None,
        };
    }
    let chosen = Chosen(columns);
    let is_a_cycle = |column: &Column| column.is_some(Meaning::is_size) && !gives_a_length(column);
    chosen.has(Of(Key::Name)) && has_frequency(chosen) && !columns.iter().any(is_a_cycle)
}
