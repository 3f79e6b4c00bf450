//! The columns that a station table does not use, and what the user is told of each.

use super::chosen::Chosen;
use crate::files::sheet::table::Column;
use crate::files::tables::Notes;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Idea, words};
use crate::line::Key;

/// A larger `Qty` is likelier to count parts than machines.
const MOST_MACHINES_BY_QUANTITY: f64 = 20.0;
/// The same for a count of something unknown.
const MOST_MACHINES_BY_GUESS: f64 = 6.0;

/// As `Parts per cycle` does.
pub fn gives_a_batch(column: &Column) -> bool {
    let label = words(&column.heading.label).concat();
    let says_so =
        column
            .heading
            .wording
            .is_only(&[Idea::Part, Idea::Per, Idea::Cycle, Idea::Capacity])
            && column.says(&[Idea::Part])
            && column.says(&[Idea::Cycle, Idea::Capacity])
            && !label.starts_with("cycle");
    let has_unit = column.has_time_unit() || column.heading.unit.is_some();
    ((says_so && !has_unit) || label == "cavities")
        && !matches!(column.heading.key, Some(Of(Key::Takes | Key::Makes)))
        && !column.is_mapped
        && column.profile.is_whole()
        && column.profile.largest() > 1.0
}

/// Why a column cannot be taken for what its heading suggests.
pub fn doubt(column: &Column) -> Option<String> {
    match words(&column.heading.label).concat().as_str() {
        _ if column.is_mapped => None,
        "qty" | "quantity" | "count" | "anzahl"
            if column.profile.largest() > MOST_MACHINES_BY_QUANTITY =>
        {
            Some(format!(
                "it seems to count parts; {} reads it as machines",
                column.flag("machines")
            ))
        }
        "partsin" | "partsout"
            if column
                .profile
                .sizes()
                .all(|parts| parts > MOST_MACHINES_BY_QUANTITY) =>
        {
            let key = column.heading.key?.name();
            Some(format!(
                "it seems to count a period's parts; {} reads it as a cycle's",
                column.flag(key)
            ))
        }
        _ => None,
    }
}

/// Asks of an unknown heading that is one letter from a key which no column gives.
pub fn check_slips(columns: &[Column]) -> Asked<()> {
    let is_unknown = |column: &&Column| {
        let heading = &column.heading;
        let is_open = !(column.is_aside || column.is_mapped || column.profile.is_empty());
        is_open
            && (heading.basis == Basis::Unit
                || (heading.key.is_none() && column.evidence.is_empty()))
    };
    for column in columns.iter().filter(is_unknown) {
        if let Some(meant) = column
            .heading
            .nearly()
            .filter(|&meant| !Chosen(columns).has(meant))
        {
            return Err(column
                .ask(format!("is this `{}`?", meant.name()))
                .offer(column.flag(meant.name()), "if so")
                .offer(column.flag("ignore"), "if not"));
        }
    }
    Ok(())
}

/// Asks of a count that would multiply a station's capacity, if it is what it seems.
pub fn check_counts(columns: &[Column]) -> Asked<()> {
    let chosen = Chosen(columns);
    let is_for_a_cycle = |column: &Column| {
        column.is_some(|key| key.is_size() && key != Of(Key::Rate)) && !column.says(&[Idea::Part])
    };
    let open = columns.iter().filter(|column| {
        !column.is_aside && column.meaning.is_none() && column.evidence.is_empty()
    });
    for column in open {
        let (values, wording) = (&column.profile, &column.heading.wording);
        let may_count_machines = wording.knows_only(&[Idea::Count, Idea::Parallel])
            && values.is_whole()
            && values.repeats()
            && values.sizes().fold(f64::INFINITY, f64::min) == 1.0
            && (2.0..=MOST_MACHINES_BY_GUESS).contains(&values.largest())
            && ![Of(Key::Machines), Meaning::Machine, Meaning::Task]
                .into_iter()
                .any(|meaning| chosen.has(meaning));
        let ask = if may_count_machines {
            column
                .ask("does this count parallel machines?")
                .offer(column.flag("machines"), "if so")
        } else if gives_a_batch(column) && columns.iter().any(is_for_a_cycle) {
            column
                .ask("some cycles make several parts; is each time for all of them?")
                .offer(
                    column.flag(Meaning::PerCycle.name()),
                    "to divide the times by it",
                )
                .offer(
                    column.flag(Meaning::Batch.name()),
                    "if a cycle takes so many at once and gives as many",
                )
                .offer(
                    column.flag(Key::Makes.name()),
                    "if it makes so many from one",
                )
                .offer(
                    column.flag(Key::Takes.name()),
                    "if it packs so many into one",
                )
        } else {
            continue;
        };
        return Err(ask.offer(column.flag("ignore"), "if not"));
    }
    Ok(())
}

fn why_unused(column: &Column, has_availability: bool, has_stops: bool) -> String {
    let values = &column.profile;
    let numbers_people =
        values.numbers_things() && column.says(&[Idea::Id]) && !column.says(&[Idea::Count]);
    match column.meaning {
        _ if column.is_mapped => "--column says so".into(),
        _ if values.is_empty() => "it is empty".into(),
        Some(Meaning::Operators) if values.is_numeric() && !numbers_people => format!(
            "if they work side by side, each on a part of their own, pass {}",
            column.flag("machines")
        ),
        Some(_) if super::layout::lists_predecessors(column) => {
            "parts go from each row to the next, unless a `Next` or `Feeds` column says otherwise"
                .into()
        }
        Some(_) => "the model has no use for it".into(),
        None if column.says(&[Idea::Stock]) && values.is_whole() => format!(
            "it counts parts and not places; {} reads it as places",
            column.flag(if column.says(&[Idea::After]) {
                "buffer_after"
            } else {
                "buffer_before"
            })
        ),
        None if column.says(&[Idea::Stop]) && values.is_numeric() && !has_stops => {
            "the line is read without its stops; add `MTBF` and `MTTR` columns for them".into()
        }
        None if column.says(&[Idea::Efficiency]) && !has_availability => format!(
            "it holds more losses than stops; {} reads it as availability",
            column.flag("availability")
        ),
        None if column.text.is_empty() => {
            format!("it has no heading; to use it, pass {}", column.flag("KEY"))
        }
        None => format!("to use it, pass {}", column.flag("KEY")),
    }
}

/// Says of each column with no use how it could have one.
pub fn leave_out_the_rest(columns: &mut [Column], lists_stops: bool, notes: &mut Notes) {
    let has_availability = Chosen(columns).has(Of(Key::Availability));
    let has_stops = has_availability
        || Chosen(columns).any(|key| matches!(key, Of(Key::Mtbf) | Meaning::Downtime));
    let is_open = |column: &&mut Column| {
        let names_stops = lists_stops && column.is(Meaning::Reason);
        !column.is_aside
            && !names_stops
            && column
                .meaning
                .map_or(column.evidence.is_empty(), Meaning::is_left_out)
    };
    for column in columns.iter_mut().filter(is_open) {
        let why = why_unused(column, has_availability, has_stops);
        column.leave_out(notes, &why);
    }
}
