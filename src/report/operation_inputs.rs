//! A line's products, recipes and hours as they were given.

use super::document::{Cell, Document, Format, Table};
use super::numbers::show_time;
use crate::line::text::{joined, plain, rounded};
use crate::line::{
    Changeovers, HOUR, Key, Line, Next, Recipe, Section, Station, Timetable, clock_time,
};

/// As they are typed in a cell. `None` where the table has none of its own.
pub fn typed_breaks(timetable: &Timetable) -> Option<String> {
    let each = timetable
        .breaks
        .as_ref()?
        .iter()
        .map(|it| format!("{}-{}", clock_time(it.start), clock_time(it.end)));
    Some(
        Some(joined(each, "; "))
            .filter(|all| !all.is_empty())
            .unwrap_or("none".into()),
    )
}

/// The pairs of `between`, as they are typed in a cell.
pub fn typed_pairs(lengths: &Changeovers, time: impl Fn(f64) -> String) -> String {
    joined(
        lengths
            .between
            .iter()
            .map(|it| format!("{} > {} {}", it.from, it.to, time(it.time))),
        "; ",
    )
}

/// A recipe's `next`, as it is typed in a cell.
pub fn typed_route(recipe: &Recipe) -> Option<String> {
    match &recipe.next {
        Some(Next::Named(branches)) => Some(branches.typed()),
        _ => None,
    }
}

/// Whether a line has more than the tabs of a sheet can say.
pub fn is_beyond_a_sheet(line: &Line) -> bool {
    let has_operations = !line.mix.is_empty()
        || line.has_shifts()
        || line.features().any(|(_, it)| it.is_of_operations());
    has_operations
        || line.demand.is_some()
        || line.accounts.is_some()
        || line.is_uncertain()
        || line.source.is_some()
}

pub(super) fn products(line: &Line) -> Table {
    let rows = Vec::from_iter(line.mix.products.iter().zip(&line.mix.shares));
    let mut table = Table::over(&rows).names(1);
    table.column("product", "Product", |(it, _)| &it.name);
    table.column(Key::Lot.name(), "Lot", |(it, _)| it.lot);
    table.column(Key::Share.name(), "Share", |(_, share)| {
        Format::Share.of(**share)
    });
    if let Some(names) = line.mix.sequence_names() {
        table.data(Key::Sequence.name(), |_| names.join("; "));
    }
    table.finish()
}

/// A row for each product that a station does anything otherwise for.
pub(super) fn recipes(line: &Line) -> Table {
    let each = line
        .stations
        .iter()
        .flat_map(|station| station.recipes.iter().map(move |it| (station, it)));
    let rows: Vec<(&Station, &Recipe)> = each.collect();
    let any = |has: fn(&Recipe) -> bool| rows.iter().any(|(_, it)| has(it));
    let time = Format::Time(line.unit);
    let mut table = Table::over(&rows).names(2);
    table.column("station", "Station", |(station, _)| &station.name);
    table.column("product", "Product", |(_, it)| {
        &line.mix.products[it.product].name
    });
    table.column(Key::Mean.name(), "Time", |(station, it)| {
        match station.operation(Some(it.product)).cycle {
            Some(cycle) => time.of(cycle.mean()),
            None => time.of(None).shown_as("skips"),
        }
    });
    table.column(Key::Scv.name(), "Variability", |(station, it)| {
        Format::Digits(2)
            .of(station.operation(Some(it.product)).cycle.map(|it| it.scv()))
            .or_dash()
    });
    table.data("shape", |(_, it)| Some(it.cycle.as_ref()?.shape_name()));
    table.data(Key::Skip.name(), |(_, it)| it.skips);
    table
        .column(Key::Scrap.name(), "Scrap", |(_, it)| {
            Format::Share.of(it.scrap).or_dash()
        })
        .hide_if(!any(|it| it.scrap.is_some()));
    table
        .column(Key::Load.name(), "Load", |(_, it)| {
            time.of(it.load).or_dash()
        })
        .hide_if(!any(|it| it.load.is_some()));
    table
        .column(Key::Unload.name(), "Unload", |(_, it)| {
            time.of(it.unload).or_dash()
        })
        .hide_if(!any(|it| it.unload.is_some()));
    table
        .column(Key::Next.name(), "Next", |(_, it)| {
            Cell::from(typed_route(it)).or_dash()
        })
        .hide_if(!any(|it| it.next.is_some()));
    table.finish()
}

/// What a table of hours calls the line, a station or a crew.
pub fn keeper(line: &Line, section: Section) -> &str {
    match section {
        Section::Station(at) => &line.stations[at].name,
        Section::Crew(at) => &line.crews[at].name,
        _ => "The line",
    }
}

/// The line, and each station or crew that has hours of its own.
pub(super) fn with_hours(line: &Line) -> impl Iterator<Item = (Section, &Timetable)> {
    line.timetables().filter(|(section, it)| {
        it.given_key().is_some() || (*section == Section::Top && line.has_shifts())
    })
}

pub(super) fn hours(line: &Line) -> Table {
    let rows =
        Vec::from_iter(with_hours(line).map(|(section, it)| (section, it.within(&line.timetable))));
    let mut table = Table::over(&rows).names(3);
    table.column("name", "Hours of", |(section, _)| keeper(line, *section));
    table.data("kind", |(section, _)| {
        Some(section.table().name())
            .filter(|name| !name.is_empty())
            .unwrap_or("line")
    });
    table.column(Key::Shifts.name(), "Shifts", |(_, it)| {
        it.shifts
            .as_ref()
            .map_or("24/7".into(), ToString::to_string)
    });
    table.column(Key::Breaks.name(), "Breaks", |(_, it)| {
        Cell::from(typed_breaks(it)).or_dash()
    });
    table.column("weekly_hours", "A week", |(_, it)| {
        let hours = it.hours().seconds() / HOUR;
        Cell::from(hours).shown_as(format!("{} h", plain(rounded(hours, 5))))
    });
    table.finish()
}

/// Adds whichever of products, recipes, operators and hours the line has.
pub(super) fn add_tables(document: &mut Document, line: &Line) {
    document.optional_table("Products", products(line));
    if let Some(names) = line.mix.sequence_names() {
        document.note(&format!(
            "Lots are started in this order, over and over: {}.",
            names.join(", ")
        ));
    }
    document.optional_table("By product", recipes(line));
    let tended = Vec::from_iter(line.stations.iter().filter(|it| it.operator.is_some()));
    let mut operators = Table::over(&tended).names(3);
    operators.shown("Station", |it| &it.name);
    operators.shown("Operator", |it| it.operator.as_ref());
    operators.shown("Work", |it| match it.load + it.unload > 0.0 {
        true => {
            let steps = [("loads", it.load), ("unloads", it.unload)]
                .into_iter()
                .filter(|(_, time)| *time > 0.0);
            Vec::from_iter(
                steps.map(|(step, time)| format!("{step} for {}", show_time(line.unit, time))),
            )
            .join(", ")
        }
        false => "the whole cycle, by hand".into(),
    });
    document.optional_table("Operators", operators.finish());
    document.optional_table("Hours", hours(line));
}
