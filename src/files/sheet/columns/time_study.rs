//! The columns of a time study that are stations, and their names.

use super::chosen::Chosen;
use super::look_alikes::{could_be_stations, refuse_a_log};
use super::sides::{Side, Standing, set_legends_aside, side};
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::table::{Column, Table};
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::Meaning::Of;
use crate::files::tables::words::{Heading, Idea, Unit, Wording, numbered};
use crate::line::Key;
use crate::line::limits::STATIONS;
use crate::line::text::excerpt;

/// What several columns under one station's name may be told apart by, and still hold whole cycles.
const OF_A_RUN: &[Idea] = &[
    Idea::Run,
    Idea::People,
    Idea::Period,
    Idea::Overhead,
    Idea::Machine,
];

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

/// Of a stacked header's rows, the one that tells most stations apart.
fn naming_depth(stations: &[&mut Column]) -> Option<usize> {
    let merit = |&depth: &usize| {
        let mut names: Vec<&str> = stations
            .iter()
            .map(|column| column.layers[depth].as_str())
            .collect();
        names.dedup();
        let is_sound = names.iter().enumerate().all(|(at, name)| {
            !name.is_empty() && !names[..at].contains(name) && Unit::parse(name).is_none()
        });
        let has_words = !names.iter().all(|name| numbered(name).is_some());
        (is_sound, names.len(), has_words)
    };
    (0..stations[0].layers.len()).max_by_key(merit)
}

/// Two columns under one name hold more of that station's times, or else parts of its cycle.
fn check_shared_name(
    one: &Column,
    next: &Column,
    rows: &[Row],
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<()> {
    let take_turns = rows
        .iter()
        .all(|&row| one.cell(row).is_none() || next.cell(row).is_none());
    let own = next.layers.last().map_or("", String::as_str);
    let is_run = Wording::of(own).has_any(OF_A_RUN) || own.parse::<u32>().is_ok();
    let name = excerpt(&one.heading.label);
    match hints.repeats {
        None if !take_turns && !is_run => {
            let ask = next.ask(format!(
                "the header puts several columns under `{name}`; what are they?"
            ));
            return Err(ask
                .offer("--repeats times", "if each holds times of its whole cycle")
                .offer("--repeats tasks", "if they add up to it"));
        }
        None | Some(Repeats::Times) => notes.add(format!(
            "the header's columns under `{name}` are pooled, as times of one station"
        )),
        Some(Repeats::Tasks | Repeats::Machines | Repeats::Stations | Repeats::Stops) => {}
    }
    Ok(())
}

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
    let Some(depth) = naming_depth(&stations) else {
        return Ok(());
    };
    let is_stacked = stations[0].layers.len() > 1;
    for column in &mut stations {
        let text = &column.layers[depth];
        let ends_in_capital = text
            .rsplit_once(' ')
            .is_some_and(|(_, last)| last.len() == 1 && last != last.to_lowercase());
        if ends_in_capital && !column.is_mapped && !is_stacked {
            column.heading.unit = None;
        }
        column.heading.label = station_name(text);
        column.heading.aside = None;
    }
    stations
        .windows(2)
        .filter(|pair| is_stacked && pair[0].heading.label == pair[1].heading.label)
        .try_for_each(|pair| check_shared_name(pair[0], pair[1], rows, hints, notes))
}

fn pick_stations(table: &mut Table, rows: &[Row], notes: &mut Notes) -> Asked<()> {
    let has_header = table.header.is_some();
    let columns = &mut table.columns;
    let numeric = columns
        .iter()
        .filter(|column| !column.is_aside && column.profile.is_numeric());
    let mut standing = Standing {
        is_first: true,
        has_company: numeric.count() > 1,
    };
    let mut has_stations = false;
    for column in columns
        .iter_mut()
        .filter(|column| !column.is_aside && column.meaning.is_none())
    {
        let values = &column.profile;
        let side = side(column, standing, rows);
        standing.is_first &= values.is_empty();
        let remedy = format!("{} reads it as a station", column.flag("samples"));
        let has_times = values.is_numeric() || values.sizes().next().is_some();
        let why = match side {
            _ if column.text.is_empty() && has_header && !column.is_mapped => {
                format!("it has no heading; {remedy}")
            }
            _ if values.is_empty() && (!has_stations || column.text.ends_with(':')) => {
                "nothing stands under it".into()
            }
            Some(side @ (Side::Told | Side::Runs)) => side.in_words().into(),
            Some(side) if values.is_numeric() => format!("{}; {remedy}", side.in_words()),
            Some(side) => side.in_words().into(),
            None if values.is_empty() => {
                let ask = column.ask("no times stand under this station; add some");
                return Err(ask.offer(column.flag("ignore"), "to leave it out"));
            }
            None if !has_times && !column.is_mapped => "it holds no times".into(),
            None => {
                column.take_as(Of(Key::Samples), "a station's name over its times");
                has_stations = true;
                continue;
            }
        };
        column.leave_out(notes, &why);
        column.is_guessed &= !matches!(
            side,
            Some(Side::Dates | Side::TimesOfDay | Side::Physical | Side::Runs | Side::Summary)
        );
    }
    Ok(())
}

/// Gives the meaning `samples` to each column that holds a station's times.
pub fn judge(table: &mut Table, rows: &[Row], hints: &Hints, notes: &mut Notes) -> Asked<()> {
    set_legends_aside(&mut table.columns, notes);
    pick_stations(table, rows, notes)?;
    let columns = &table.columns;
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
