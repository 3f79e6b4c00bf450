//! Where a line loses time: in stops by reason, in waiting for crews, and in gridlocks.

use super::comparison::{Comparison, SideNames};
use super::document::{Cell, Format, Priority, Table};
use super::numbers::show_time;
use crate::figures::{Performance, StationPerformance, StopPerformance};
use crate::line::{Crew, Line};
use crate::ordering::Order;

/// Whether lost time has more to it than each station's share of time down.
pub(super) fn has_reasons(line: &Line) -> bool {
    !line.crews.is_empty()
        || line
            .stations
            .iter()
            .any(|it| !it.stops.is_empty() || it.changes_over())
}

/// What changeovers cost the station that loses most to them.
pub(super) fn changeover_words(figures: &Performance) -> Option<String> {
    let lost = |station: &StationPerformance| {
        station
            .stops
            .iter()
            .filter(|it| it.is_changeover)
            .map(|it| it.down)
            .sum::<f64>()
    };
    let most = figures
        .stations
        .iter()
        .max_by(|a, b| lost(a).total_cmp(&lost(b)))
        .filter(|it| lost(it) > 0.0)?;
    let others = figures.stations.iter().filter(|it| lost(it) > 0.0).count() > 1;
    Some(format!(
        "take {} of the time at {}{}",
        Format::Share.show(lost(most)),
        most.name,
        if others { ", and less elsewhere" } else { "" }
    ))
}

/// One side of a comparison, as its columns need it.
pub(super) struct Side<'a> {
    pub name: &'a str,
    pub figures: Option<&'a Performance>,
    /// What its columns' keys end in.
    pub suffix: &'static str,
    pub priority: Priority,
}

/// Where there is room for one side only, today's is the one to act on.
pub(super) fn sides<'a>(comparison: Comparison<'a>, names: SideNames<'a>) -> [Side<'a>; 2] {
    let before = Side {
        name: names.before,
        figures: comparison.before,
        suffix: "_today",
        priority: Priority::Essential,
    };
    let after = Side {
        name: names.after,
        figures: Some(comparison.after),
        suffix: "",
        priority: (comparison.before).map_or(Priority::Essential, |_| Priority::Useful),
    };
    [before, after]
}

/// A reason for stops at a station. An option may add one or take one away.
struct Reason<'a> {
    station: usize,
    station_name: &'a str,
    name: &'a str,
    /// Its place among the station's stops of this name.
    nth: usize,
}

impl<'a> Reason<'a> {
    fn all_of(figures: &'a Performance) -> Vec<Self> {
        let mut all = Vec::new();
        for (station, own) in figures.stations.iter().enumerate() {
            for (index, stop) in own.stops.iter().enumerate() {
                let namesakes = own.stops[..index].iter().filter(|it| it.name == stop.name);
                all.push(Self {
                    station,
                    station_name: &own.name,
                    name: &stop.name,
                    nth: namesakes.count(),
                });
            }
        }
        all
    }

    fn of<'b>(&self, figures: &'b Performance) -> Option<&'b StopPerformance> {
        let station = figures.stations.get(self.station);
        let station = station.filter(|it| it.name == self.station_name)?;
        (station.stops.iter().filter(|it| it.name == self.name)).nth(self.nth)
    }
}

/// A row for each reason at each station of either side, with the first side's greatest loss first.
/// It has no rows where the stations' shares of time down say as much.
pub fn stops(comparison: Comparison, names: SideNames) -> Table {
    let Comparison { line, after, .. } = comparison;
    if !has_reasons(line) {
        return Table::default();
    }
    let first = comparison.before.unwrap_or(after);
    let mut reasons = Reason::all_of(first);
    reasons.extend((Reason::all_of(after).into_iter()).filter(|it| it.of(first).is_none()));
    let down = |reason: &Reason| reason.of(first).map_or(0.0, |stop| stop.down);
    reasons.order_by(|a, b| down(b).total_cmp(&down(a)));
    let released = "station,reason,down,waiting_for_crew,down_today,waiting_for_crew_today";
    let mut table = Table::over(&reasons).names(2).released(released);
    table.column("station", "Stops at", |it| it.station_name);
    table.column("reason", "Reason", |it| it.name);
    let waiting = match comparison.before {
        Some(_) => "Of it, for crew",
        None => "Of it, waiting for crew",
    };
    for side in sides(comparison, names) {
        let mut add =
            |key: &str, heading: &str, is_shown: bool, share: fn(&StopPerformance) -> f64| {
                let column = table.column(&format!("{key}{}", side.suffix), heading, |reason| {
                    let stop = side.figures.and_then(|it| reason.of(it));
                    Format::Share.of(stop.map(share)).or_dash()
                });
                column.hide_if(side.figures.is_none() || !is_shown).priority = side.priority;
            };
        let has_crews = !line.crews.is_empty();
        let down = SideNames::heading("Down", side.name);
        add("down", &down, true, |it| it.down);
        add("waiting_for_crew", waiting, has_crews, |it| it.waiting);
    }
    table.finish()
}

/// A row for each crew of the comparison's line.
pub fn crews(comparison: Comparison, names: SideNames) -> Table {
    let line = comparison.line;
    let mut table = Table::over(&line.crews)
        .names(1)
        .released("crew,size,busy_today,mean_wait_today,busy,mean_wait");
    table.column("crew", "Crew", |it| &it.name);
    table.data("size", |it| it.size);
    for side in sides(comparison, names) {
        let Some(figures) = side.figures else {
            continue;
        };
        let of = |crew: &Crew| figures.crews.iter().find(|it| it.name == crew.name);
        let size = |crew| Cell::from(of(crew).map(|it| it.size)).or_dash();
        table.shown("Size", size).priority = side.priority;
        let busy = |crew| Format::Share.of(of(crew).map(|it| it.busy)).or_dash();
        let key = format!("busy{}", side.suffix);
        let heading = SideNames::heading("Busy", side.name);
        table.column(&key, &heading, busy).priority = side.priority;
        if line.crews.iter().any(|crew| crew.walk > 0.0) {
            let walking = |crew| Format::Share.of(of(crew).map(|it| it.walking)).or_dash();
            table
                .column(&format!("walking{}", side.suffix), "Walking", walking)
                .priority = side.priority.min(Priority::Useful);
        }
        let wait = |crew| (Format::Time(line.unit).of(of(crew).map(|it| it.mean_wait))).or_dash();
        let key = format!("mean_wait{}", side.suffix);
        table.column(&key, "Mean wait", wait).priority = side.priority;
    }
    table.finish()
}

pub(super) fn gridlock_rate(figures: &Performance) -> Option<String> {
    let between = figures.gridlocks.recip();
    (figures.gridlocks > 0.0).then(|| format!("one in {}", show_time(figures.time_unit, between)))
}

/// Says that the model goes on where the real line would stop, if this one has gridlocks.
pub fn gridlock_note(figures: &Performance) -> Option<String> {
    gridlock_rate(figures)
        .map(|rate| format!("gridlocks, {rate}, are taken to be cleared by hand at once"))
}
