//! A line's performance: its key figures, and the one table of its stations.

use super::comparison::{Comparison, Limit, SideNames, StationRow};
use super::document::{
    Align, Block, Cell, Document, Face, Format, KeyFigures, Priority, Segment, Table, Tone, Value,
};
use super::forms::{Report, to_json};
use super::losses;
use super::measure::Measure;
use super::numbers::{percent, show_rate};
use super::terms::{self, Activity};
use super::{numbers, products, quotas};
use crate::figures::{Performance, StationPerformance};
use crate::line::text::capitalised;
use crate::line::{Line, Named, TimeUnit};

/// The CSV of an evaluation and that of an answer each have some of these columns.
const RELEASED: &str = "name,buffer,mean_parts,mean_time,working,down,blocked,starved,found_full,\
    method,time_unit,throughput,half_width,wip,cycle_time,loss_probability,blocking,bottleneck,\
    converged,buffer_today,budget,used,objective,finished,feeds,feed_buffer,feed_mean_parts,\
    feed_buffer_today,down_by_reason,waiting_for_crew,gridlocks,pallets,options,what_if";

/// Adds the figures of the whole line.
pub(super) fn add_key_figures(all: &mut KeyFigures, line: &Line, of: &Performance) {
    for spec in Measure::ALL.iter().map(|it| it.spec(of.time_unit)) {
        all.add(spec.title, (spec.in_full)(of));
    }
    all.add_each("Output", quotas::output_words(line, of.weekly_output));
    let [lost, full] = [of.loss_probability, of.blocking].map(percent);
    if line.arrivals.is_some() {
        all.add("Lost", lost + " of arrivals");
    }
    all.add("Blocking", full + " of parts find a station full");
    all.add_each("Gridlocks", losses::gridlock_rate(of));
    all.add("Bottleneck", terms::bottleneck(of));
    all.add_each("Limit", terms::limiting_operators(line, of));
    all.add_each("Changeovers", losses::changeover_words(of));
    let printed = of.eq14_throughput.map(|rate| show_rate(line.unit, rate));
    let printed = printed.map(|rate| rate + ", the paper's figure; not the throughput");
    all.add_each("Equation 14", printed);
    all.add("Method", terms::provenance(of));
}

fn use_of_time(line: &Line, station: &StationPerformance) -> Value {
    let segment = |activity: Activity| Segment {
        activity,
        share: activity.share(station),
    };
    Value::Shares(Activity::of(line).map(segment).collect())
}

/// The table of stations, for every face and every file. `rows` are some or all of a comparison's.
pub fn stations(line: &Line, rows: &[StationRow], names: SideNames, face: Face) -> Table {
    // Text lists a 0 where there is no buffer, as its list of buffers does.
    let places = |row: &StationRow, places: u32| match row.has_buffer || face == Face::Text {
        true if face == Face::Pane => Cell::from(places).shown_as(numbers::places_briefly(
            line,
            line.buffer_before(row.index),
            places,
        )),
        true => Cell::from(places).shown_as(numbers::places_and_time(
            line,
            line.buffer_before(row.index),
            places,
        )),
        false => Cell::from(places).shown_as("-"),
    };
    let mut table = Table::over(rows).names(1).released(RELEASED);
    let is_pane = face == Face::Pane;
    // A pane's column of names may be narrower than the word.
    let heading = if is_pane { "" } else { "Station" };
    table.column("name", heading, |it| &it.after.name);
    if names.before.is_empty() {
        table.column("buffer", "Buffer", |it| places(it, it.after.buffer));
    } else {
        let today = |it: &StationRow| places(it, it.places_today);
        table.column("buffer_today", names.before, today);
        table.column("buffer", names.after, |it| {
            places(it, it.after.buffer).strong_if(it.after.buffer != it.places_today)
        });
    }
    let if_bounded = |row: &StationRow, cell: Cell| {
        if row.is_growing {
            cell.shown_as(super::measure::NO_BOUND)
        } else {
            cell
        }
    };
    let parts = |it: &StationRow| if_bounded(it, Format::Decimals(2).of(it.after.mean_parts));
    table.column("mean_parts", "Parts", parts).priority = Priority::Spare;
    let time = |it: &StationRow| if_bounded(it, Format::Time(line.unit).of(it.after.mean_time));
    table.column("mean_time", "Time", time).priority = Priority::Spare;
    let bars = |side| SideNames::heading("Use of time", side);
    if face == Face::Page && rows.iter().any(|it| it.before.is_some()) {
        table.shown(&bars(names.before), |it| {
            it.before.map(|before| use_of_time(line, before))
        });
    }
    let brief = Some(SideNames::heading("Time", names.after));
    (table.shown(&bars(names.after), |it| use_of_time(line, it.after))).brief = brief;
    for activity in Activity::of(line) {
        let heading = match is_pane {
            true => format!("{:>5}", activity.brief()),
            false => capitalised(activity.name()),
        };
        let column = table.column(activity.name(), &heading, |it| {
            match activity.share(it.after) {
                share if is_pane => format!("{:.0}%", 100.0 * share).into(),
                share => Format::Share.of(share),
            }
        });
        // A page's bars carry their own figures.
        column.hide_if(face == Face::Page).priority = Priority::Useful;
    }
    table.data("found_full", |it| Format::Share.of(it.after.found_full));
    if is_pane {
        // Every mark is as wide, so that the bars keep their length as the bottleneck is borne out.
        let mark = |it: &StationRow| match it.limit {
            Some(Limit::Sure) => "limit ",
            Some(Limit::Possible) => "limit?",
            None => "      ",
        };
        let marks = table.shown("", |it| Cell::from(mark(it)).in_tone(Tone::Bad));
        marks.align = Align::Left;
    }
    table.finish()
}

/// The table of stations for CSV and workbooks, in which each row carries the whole line's figures
/// too, and those of the layout. A feed is on its feeder's row.
pub(super) fn stations_with_line(comparison: Comparison, names: SideNames) -> Table {
    let Comparison { line, after, .. } = comparison;
    let rows = Vec::from_iter(comparison.stations());
    let mut layout = Table::over(&rows);
    if !after.feeds.is_empty() {
        let feed = |row: &StationRow| {
            (after.feeds.iter()).find(|feed| line.layout.feeder(feed.id) == Some(row.index))
        };
        layout.data("feeds", |it| Some(&feed(it)?.station));
        layout.data("feed_buffer", |it| Some(feed(it)?.buffer));
        layout.data("feed_mean_parts", |it| Some(feed(it)?.mean_parts));
        if !names.before.is_empty() {
            let today = |it| Some(line.buffer(feed(it)?.id).places);
            layout.data("feed_buffer_today", today);
        }
    }
    if losses::has_reasons(line) {
        layout.data("down_by_reason", |it| {
            let stops = it.after.stops.iter();
            Vec::from_iter(stops.map(|stop| format!("{}: {}", stop.name, stop.down))).join("; ")
        });
    }
    if !line.crews.is_empty() {
        layout.data("waiting_for_crew", |it| {
            Format::Share.of((it.after.stops.iter()).fold(0.0, |sum, stop| sum + stop.waiting))
        });
    }
    if !after.unlimited.is_empty() {
        layout.data("unlimited", |it| line.stations[it.index].input.is_unlimited);
    }
    let mut table = stations(line, &rows, names, Face::Text);
    table.columns.extend(layout.finish().columns);
    let rate = Format::Rate(after.time_unit);
    for &measure in Measure::ALL {
        table.repeat(measure.name(), measure.cell(after));
    }
    table.repeat("method", after.method.name());
    table.repeat("time_unit", after.time_unit.map(TimeUnit::symbol));
    table.repeat("half_width", rate.of(after.half_width));
    table.repeat("loss_probability", Format::Share.of(after.loss_probability));
    table.repeat("blocking", Format::Share.of(after.blocking));
    table.repeat("bottleneck", &after.bottleneck);
    table.repeat("converged", after.converged);
    if line.layout.loops.iter().any(Option::is_some) {
        table.repeat("gridlocks", rate.of(after.gridlocks));
    }
    if let Some(cards) = &line.cards {
        table.repeat(cards.kind.key(), after.allocation.cards);
    }
    if line.has_shifts() {
        table.repeat("weekly_hours", after.weekly_hours);
        table.repeat("weekly_output", after.weekly_output);
    }
    for product in &after.products {
        table.repeat(
            &format!("throughput_of_{}", product.name),
            rate.of(product.throughput),
        );
    }
    if !after.unlimited.is_empty() {
        table.repeat("wip_is_bounded", after.growing.is_empty());
    }
    table
}

fn feeds(Comparison { line, after, .. }: Comparison, names: SideNames) -> Table {
    let heading = |of| SideNames::heading(of, names.after);
    let mut table = Table::over(&after.feeds).names(1);
    table.shown("Feed", |it| line.buffer_name(it.id));
    if names.before.is_empty() {
        table.shown("Buffer", |it| {
            numbers::places_and_time(line, it.id, it.buffer)
        });
    } else {
        table.shown(names.before, |it| {
            numbers::places_and_time(line, it.id, line.buffer(it.id).places)
        });
        table.shown(names.after, |it| {
            numbers::places_and_time(line, it.id, it.buffer)
        });
    }
    let [parts, time] = [Format::Decimals(2), Format::Time(line.unit)];
    table.shown(&heading("Parts"), |it| parts.of(it.mean_parts));
    table.shown(&heading("Time"), |it| time.of(it.mean_time));
    table.finish()
}

/// Adds the stations, and whichever of feeds, products, lost time and crews the line has.
pub(super) fn add_tables(to: &mut Document, comparison: Comparison, names: SideNames, face: Face) {
    let rows = Vec::from_iter(comparison.stations());
    to.table(stations(comparison.line, &rows, names, face));
    if face == Face::Page {
        to.note(
            "Places stand in front of their station. A blocked machine holds a finished part that \
             cannot leave; a starved one waits for a part.",
        );
        if Activity::of(comparison.line).any(|it| it == Activity::Unattended) {
            to.note("An unattended machine waits for its operator.");
        }
    }
    if comparison
        .line
        .stations
        .iter()
        .any(|it| it.duty.hours.is_some())
    {
        to.note("Shares of time are of each station's own hours. Rates, parts and times are over the line's.");
    }
    to.optional_table("Feeds", feeds(comparison, names));
    to.optional_table("Output by product", products::table(comparison, names));
    to.optional_table("Lost time by reason", losses::stops(comparison, names));
    to.optional_table("Crews", losses::crews(comparison, names));
}

/// What `evaluate` gives.
pub struct PerformanceReport<'a> {
    pub line: &'a Line,
    pub figures: &'a Performance,
}

impl Report for PerformanceReport<'_> {
    fn document(&self, face: Face) -> Document {
        let mut document = Document::new("Performance", self.line.name.as_deref());
        let mut figures = KeyFigures::default();
        add_key_figures(&mut figures, self.line, self.figures);
        document.push(Block::KeyFigures(figures));
        let alone = Comparison::new(self.line, None, self.figures);
        add_tables(&mut document, alone, SideNames::NONE, face);
        document
    }

    fn table(&self) -> Table {
        stations_with_line(
            Comparison::new(self.line, None, self.figures),
            SideNames::NONE,
        )
    }

    fn json(&self) -> serde_json::Result<String> {
        to_json(self.figures)
    }
}
