//! The columns that tell of products, hours and operators.

use super::mix::{LOTS, MIXES};
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::cells::Weekdays;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Idea, List, Text, Wording, identity, words};
use crate::line::{DAYS, Key, Shifts};

static CHANGEOVERS: List = List::of_headings("changeovers");
static MANUAL: List = List::of_headings("manual");
static AUTOMATIC: List = List::of_headings("automatic");
static WALKS: List = List::of_headings("walks");
static LOADS: List = List::of_headings("loads");
static UNLOADS: List = List::of_headings("unloads");
static SHIFTS: List = List::of_headings("shifts");
static BREAKS: List = List::of_headings("breaks");
static HOURS: List = List::of_headings("hours");
static ALWAYS: List = List::of_headings("always");
/// Words between two days or two times, and words after a time.
static UNTIL: List = List::of_headings("until");
static OCLOCK: List = List::of_headings("oclock");
pub(super) static DAILY_HOURS: List = List::of_headings("daily_hours");

const OWN: [Meaning; 11] = [
    Meaning::Product,
    Meaning::ProductTime,
    Meaning::Mix,
    Meaning::Lot,
    Meaning::Changeover,
    Meaning::Hours,
    Meaning::Breaks,
    Meaning::Operator,
    Meaning::Load,
    Meaning::Unload,
    Meaning::Walk,
];

/// The columns that were taken out of a table.
#[derive(Default)]
pub struct Operations(pub Vec<Column>);

fn has(column: &Column, list: &List) -> bool {
    Text::of(&column.text).has(list)
}

fn is_open(column: &Column) -> bool {
    column.meaning.is_none() && !column.is_aside && !column.is_mapped && !column.profile.is_empty()
}

fn is_a_time(column: &Column) -> bool {
    column.profile.is_numeric()
        && !column.profile.is_percent()
        && column.heading.key.is_none_or(|key| key == Of(Key::Mean))
        && !column.says(&[Idea::Stop, Idea::Repair])
}

/// Whether a heading has a product's name in it.
pub(super) fn is_of(column: &Column, product: &str) -> bool {
    let name = words(product);
    !name.is_empty()
        && words(&column.heading.label)
            .windows(name.len())
            .any(|run| run == name)
}

/// A heading less its words for a time, so that `CT Small` is of the product `Small`.
pub(super) fn product_of(column: &Column) -> String {
    let pieces = column.heading.label.split([' ', '_']).filter(|piece| {
        !piece.is_empty() && !Wording::of(piece).is_only(&[Idea::Time, Idea::Cycle, Idea::Work])
    });
    let name = Vec::from_iter(pieces).join(" ");
    if name.is_empty() {
        column.handle.clone()
    } else {
        name
    }
}

fn take_first(
    columns: &mut [Column],
    meaning: Meaning,
    evidence: &str,
    test: impl Fn(&Column) -> bool,
) {
    if !Chosen(columns).has(meaning)
        && let Some(column) = columns.iter_mut().find(|it| is_open(it) && test(it))
    {
        column.take_as(meaning, evidence);
    }
}

/// `known` are the products that a flag or another tab names.
fn find_products(columns: &mut [Column], rows: &[Row], known: &[&str]) {
    let name = columns
        .iter()
        .find(|it| it.suggests() == Some(Of(Key::Name)))
        .or(columns
            .iter()
            .find(|it| it.suggests() == Some(Meaning::Machine)))
        .cloned();
    let has_others = |column: &Column| {
        columns.iter().any(|it| {
            it.at != column.at
                && matches!(it.suggests(), Some(Meaning::Run | Meaning::Start))
                && !has(it, &LOTS)
                || it.profile.is_dated()
        })
    };
    let is_by_row = |column: &Column| {
        let is_known = |row: &Row| {
            column
                .cell(*row)
                .is_some_and(|cell| known.iter().any(|it| identity(it) == identity(cell.text)))
        };
        let is_named =
            column.says(&[Idea::Product]) && !has_others(column) || rows.iter().all(is_known);
        is_open(column)
            && is_named
            && column.profile.distinct > 1
            && (column.profile.is_wordy() || column.profile.repeats() && column.says(&[Idea::Id]))
            && name
                .as_ref()
                .is_some_and(|name| name.at != column.at && name.profile.distinct < rows.len())
    };
    let by_row = columns
        .iter()
        .position(is_by_row)
        .filter(|_| !Chosen(columns).has(Meaning::Product));
    by_row
        .into_iter()
        .for_each(|at| columns[at].take_as(Meaning::Product, "it names each row's product"));
    let is_own = |it: &Column| {
        // A product may be called `Mini` or `Standard`, which would else say which time it is.
        let is_named = known.iter().any(|product| is_of(it, product));
        let is_of_the_cycle =
            it.profile.is_numeric() && it.heading.key.is_some_and(Meaning::describes_cycle);
        is_open(it)
            && !has(it, &CHANGEOVERS)
            && (is_named && (is_a_time(it) || is_of_the_cycle)
                || is_a_time(it) && it.says(&[Idea::Product]) && it.speaks_of_time())
    };
    let has_products =
        Chosen(columns).any(|it| matches!(it, Meaning::Product | Meaning::ProductTime));
    if !has_products && columns.iter().filter(|it| is_own(it)).count() > 1 {
        columns
            .iter_mut()
            .filter(|it| is_own(it))
            .for_each(|it| it.take_as(Meaning::ProductTime, "its heading names a product"));
    }
    if Chosen(columns).has(Meaning::Product) {
        take_first(columns, Meaning::Lot, "it gives each product's lot", |it| {
            has(it, &LOTS) && it.profile.is_whole() && !it.has_time_unit()
        });
        take_first(
            columns,
            Meaning::Mix,
            "it says how much of each product is made",
            |it| {
                has(it, &MIXES)
                    && it.profile.is_numeric()
                    && !it.has_time_unit()
                    && !it.says(&[Idea::Machine, Idea::Scrap, Idea::Stop, Idea::People])
            },
        );
    }
    if Chosen(columns).any(|it| matches!(it, Meaning::Product | Meaning::ProductTime)) {
        take_first(
            columns,
            Meaning::Changeover,
            "it gives the time to change products",
            |it| has(it, &CHANGEOVERS) && is_a_time(it),
        );
    }
}

/// Beside an operator's name, a manual time is theirs and an automatic one the machine's.
fn find_operators(columns: &mut [Column]) {
    let names_people =
        |it: &Column| it.heading.key == Some(Meaning::Operators) && it.profile.is_wordy();
    let is_manual = |it: &Column| {
        is_a_time(it) && (has(it, &MANUAL) || has(it, &LOADS)) && !has(it, &AUTOMATIC)
            || is_a_time(it) && has(it, &LOADS)
    };
    let is_automatic =
        |it: &Column| is_open(it) && is_a_time(it) && has(it, &AUTOMATIC) && !is_manual(it);
    let any = |test: &dyn Fn(&Column) -> bool| columns.iter().any(|it| is_open(it) && test(it));
    let is_told = Chosen(columns).has(Meaning::Operator);
    let has_loading = any(&|it| is_a_time(it) && has(it, &LOADS));
    let has_both = any(&is_manual) && (any(&is_automatic) || has_loading);
    if !(is_told || any(&names_people) && has_both) {
        return;
    }
    take_first(
        columns,
        Meaning::Operator,
        "it names who tends each station",
        names_people,
    );
    take_first(columns, Meaning::Unload, "it is an operator's time", |it| {
        is_a_time(it) && has(it, &UNLOADS) && !has(it, &LOADS)
    });
    take_first(columns, Meaning::Walk, "it is an operator's walk", |it| {
        is_a_time(it) && has(it, &WALKS)
    });
    if has_both {
        take_first(
            columns,
            Meaning::Load,
            "it is an operator's time",
            is_manual,
        );
    }
    let is_timed = columns
        .iter()
        .any(|it| it.is_mapped && it.suggests().is_some_and(Meaning::is_size));
    if let Some(automatic) = columns
        .iter_mut()
        .find(|it| is_automatic(it) && has_both && !is_timed)
    {
        automatic.take_as(Of(Key::Mean), "the machine runs by itself for this time");
        // A total beside it holds the operator's time too.
        automatic.is_mapped = true;
    } else if let Some(load) = columns.iter_mut().find(|it| it.is(Meaning::Load)) {
        load.is_guessed = !load.is_mapped;
    }
}

/// A cell's shifts, whose days may be named in any language that is known.
pub(super) fn shifts_in(text: &str) -> Result<Shifts, String> {
    let is = |word: &str, list| Text::of(word).is_only(list, list);
    let in_english = |word: &str| match Weekdays::named(word).and_then(Weekdays::only) {
        // `to` is also the start of a Swedish Thursday.
        _ if is(word, &UNTIL) => "-".into(),
        Some(day) => DAYS[day].into(),
        None if is(word, &OCLOCK) => " ".into(),
        None => word.to_owned(),
    };
    if is(text, &ALWAYS) {
        return Shifts::parse("24/7");
    }
    let letters = Vec::from_iter(text.chars());
    let words = letters.chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic());
    Shifts::parse(text).or_else(|reason| {
        Shifts::parse(&String::from_iter(
            words.map(|it| in_english(&String::from_iter(it))),
        ))
        .map_err(|_| reason)
    })
}

fn find_hours(columns: &mut [Column], rows: &[Row]) {
    let has_shifts = |it: &Column| {
        let mut cells = rows
            .iter()
            .filter_map(|&row| it.cell(row))
            .map(|cell| (cell.text, shifts_in(cell.text).is_ok()));
        let is_most = 2 * cells.clone().filter(|it| it.1).count() >= cells.clone().count();
        let is_headed = it.says(&[Idea::Period, Idea::Overhead]) || has(it, &HOURS);
        is_most
            && cells.any(|(text, is_read)| {
                is_read
                    && (text.contains(char::is_alphabetic) && text.contains(['-', ':'])
                        || text == "24/7"
                        || is_headed && (text.contains(":00") || !text.contains('-')))
            })
    };
    take_first(columns, Meaning::Breaks, "its cells are breaks", |it| {
        has(it, &BREAKS)
            && rows
                .iter()
                .filter_map(|&row| it.cell(row))
                .all(|cell| cell.text.contains('-') && Shifts::parse(cell.text).is_ok())
    });
    take_first(columns, Meaning::Hours, "its cells are shifts", has_shifts);
    take_first(
        columns,
        Meaning::Hours,
        "it says how long each station runs",
        |it| {
            (has(it, &SHIFTS) || has(it, &DAILY_HOURS))
                && !it.says(&[Idea::Mtbf, Idea::Output, Idea::Part])
                && it.profile.largest() <= 24.0
        },
    );
}

impl Operations {
    /// The first product's time stays in the table too, to stand for the cycle while the others are
    /// judged.
    pub fn set_apart(columns: &mut Vec<Column>, rows: &[Row], known: &[&str]) -> Self {
        for column in columns.iter_mut().filter(|it| it.is_mapped && !it.is_aside) {
            column
                .heading
                .key
                .filter(|key| OWN.contains(key))
                .into_iter()
                .for_each(|key| column.take_as_headed(key));
        }
        // `09:00-09:30` also reads as a time of day with its zone.
        let has_ranges = |it: &Column| {
            rows.iter()
                .filter_map(|&row| it.cell(row))
                .all(|cell| Shifts::parse(cell.text).is_ok())
        };
        let is_a_log = columns
            .iter()
            .any(|it| it.profile.has_times_of_day() && !has_ranges(it));
        if !is_a_log {
            find_products(columns, rows, known);
            find_operators(columns);
            find_hours(columns, rows);
        }
        let own = Vec::from_iter(
            columns.extract_if(.., |it| it.is_some(|meaning| OWN.contains(&meaning))),
        );
        if let Some(first) = Chosen(&own).get(Meaning::ProductTime) {
            columns.insert(
                columns.partition_point(|it| it.at.column < first.at.column),
                as_cycle(first),
            );
        }
        Self(own)
    }

    pub fn chosen(&self) -> Chosen<'_> {
        Chosen(&self.0)
    }

    pub fn has_products(&self) -> bool {
        self.chosen().has(Meaning::Product) || self.chosen().has(Meaning::ProductTime)
    }

    /// Gives the table its columns back, each with its meaning.
    pub fn put_back(&mut self, columns: &mut Vec<Column>) {
        for own in self.0.drain(..) {
            columns.retain(|it| it.at != own.at);
            columns.insert(
                columns.partition_point(|it| it.at.column < own.at.column),
                own,
            );
        }
    }
}

/// One product's column of times, as the column of the cycle.
pub(super) fn as_cycle(column: &Column) -> Column {
    let mut cycle = Column {
        is_mapped: true,
        meaning: Some(Of(Key::Mean)),
        ..column.clone()
    };
    cycle.heading.key = cycle.meaning;
    cycle
}
