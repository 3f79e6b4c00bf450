//! What a result says of feeds, stops, crews and gridlocks, as tables of words for any face.

use super::Comparison;
use super::numbers::{percent, show_time};
use crate::evaluate::{Performance, StopPerformance};
use crate::line::Line;
use crate::line::text::sanitised;

/// A table that only some lines have.
pub struct Listing {
    pub title: &'static str,
    /// The headings, and then the rows.
    pub rows: Vec<Vec<String>>,
    /// The leading columns that hold names.
    pub named_columns: usize,
}

impl Listing {
    pub(super) fn new(
        title: &'static str,
        named_columns: usize,
        headings: &[&str],
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Option<Self> {
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        let safe = |row: Vec<String>| row.iter().map(|cell| sanitised(cell)).collect();
        let rows: Vec<Vec<String>> = [headings].into_iter().chain(rows.map(safe)).collect();
        (rows.len() > 1).then_some(Self {
            title,
            rows,
            named_columns,
        })
    }
}

/// `names` are the words for the line with its own buffers and with those of the figures, if they differ.
pub fn feeds(
    Comparison { line, after, .. }: Comparison,
    names: Option<[&str; 2]>,
) -> Option<Listing> {
    let side = Side {
        name: names.map_or("", |names| names[1]),
        figures: after,
    };
    let mut headings = vec!["Feed".into()];
    match names {
        Some(names) => headings.extend(names.map(String::from)),
        None => headings.push("Buffer".into()),
    }
    headings.extend(["Parts", "Time"].map(|it| side.heading(it)));
    let rows = after.feeds.iter().map(|feed| {
        let mut row = vec![line.buffer_name(feed.id)];
        row.extend(names.map(|_| line.buffer(feed.id).places.to_string()));
        row.extend([
            feed.buffer.to_string(),
            format!("{:.2}", feed.mean_parts),
            show_time(line.unit, feed.mean_time),
        ]);
        row
    });
    listing("Feeds", 1, headings, rows)
}

/// Whether lost time has more to it than each station's share of time down.
pub fn has_reasons(line: &Line) -> bool {
    !line.crews.is_empty()
        || line
            .stations
            .iter()
            .any(|station| !station.stops.is_empty())
}

/// Figures that a table sets beside others, with the word for their line.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// Empty where there is only one line to speak of.
    pub name: &'a str,
    pub figures: &'a Performance,
}

impl<'a> Side<'a> {
    pub fn alone(figures: &'a Performance) -> Vec<Self> {
        vec![Self { name: "", figures }]
    }

    pub fn both(comparison: Comparison<'a>, [before, after]: [&'a str; 2]) -> Vec<Self> {
        let all = [(before, comparison.before), (after, Some(comparison.after))];
        let known = all
            .into_iter()
            .filter_map(|(name, figures)| Some((name, figures?)));
        known
            .map(|(name, figures)| Self { name, figures })
            .collect()
    }

    fn heading(&self, of: &str) -> String {
        match self.name {
            "" => of.into(),
            name => format!("{of}, {}", name.to_lowercase()),
        }
    }
}

/// A reason for stops at a station. An option may add one or take one away.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Reason<'a> {
    station: usize,
    pub station_name: &'a str,
    pub name: &'a str,
    /// Among the station's stops of this name.
    nth: usize,
}

impl<'a> Reason<'a> {
    /// Those of any of the lines, in the order of the first that has each.
    pub fn all(lines: impl IntoIterator<Item = &'a Performance>) -> Vec<Self> {
        let mut all = Vec::new();
        let mut earlier: Vec<&Performance> = Vec::new();
        for figures in lines {
            for (station, own) in figures.stations.iter().enumerate() {
                let reasons = own.stops.iter().enumerate().map(|(index, stop)| Self {
                    station,
                    station_name: &own.name,
                    name: &stop.name,
                    nth: own.stops[..index]
                        .iter()
                        .filter(|it| it.name == stop.name)
                        .count(),
                });
                all.extend(reasons.filter(|it| earlier.iter().all(|line| it.of(line).is_none())));
            }
            earlier.push(figures);
        }
        all
    }

    pub fn of<'b>(&self, figures: &'b Performance) -> Option<&'b StopPerformance> {
        let station = figures.stations.get(self.station);
        let stops = station
            .filter(|it| it.name == self.station_name)?
            .stops
            .iter();
        stops.filter(|stop| stop.name == self.name).nth(self.nth)
    }
}

fn listing(
    title: &'static str,
    named_columns: usize,
    headings: Vec<String>,
    rows: impl Iterator<Item = Vec<String>>,
) -> Option<Listing> {
    let headings = Vec::from_iter(headings.iter().map(String::as_str));
    Listing::new(title, named_columns, &headings, rows)
}

/// The greatest loss of the first side first.
pub fn stops(line: &Line, sides: &[Side]) -> Option<Listing> {
    let first = sides.first().filter(|_| has_reasons(line))?;
    let mut reasons = Reason::all(sides.iter().map(|side| side.figures));
    let down = |reason: &Reason| reason.of(first.figures).map_or(0.0, |stop| stop.down);
    reasons.sort_by(|a, b| down(b).total_cmp(&down(a)));
    let has_crews = !line.crews.is_empty();
    let mut headings = vec!["Stops at".into(), "Reason".into()];
    for side in sides {
        headings.push(side.heading("Down"));
        let waiting = if sides.len() > 1 {
            "for crew"
        } else {
            "waiting for crew"
        };
        headings.extend(has_crews.then(|| format!("Of it, {waiting}")));
    }
    let rows = reasons.into_iter().map(|reason| {
        let mut row = vec![reason.station_name.into(), reason.name.into()];
        for stop in sides.iter().map(|side| reason.of(side.figures)) {
            row.push(stop.map_or("-".into(), |stop| percent(stop.down)));
            row.extend(has_crews.then(|| stop.map_or("-".into(), |stop| percent(stop.waiting))));
        }
        row
    });
    listing("Lost time by reason", 2, headings, rows)
}

pub fn crews(line: &Line, sides: &[Side]) -> Option<Listing> {
    let mut headings = vec!["Crew".into()];
    for side in sides {
        headings.extend(["Size".into(), side.heading("Busy"), "Mean wait".into()]);
    }
    let rows = line.crews.iter().map(|crew| {
        let mut row = vec![crew.name.clone()];
        for side in sides {
            let figures = side.figures.crews.iter().find(|it| it.name == crew.name);
            row.extend(figures.map_or(["-"; 3].map(String::from), |it| {
                [
                    it.size.to_string(),
                    percent(it.busy),
                    show_time(line.unit, it.mean_wait),
                ]
            }));
        }
        row
    });
    listing("Crews", 1, headings, rows)
}

pub fn gridlock_rate(figures: &Performance) -> Option<String> {
    let between = figures.gridlocks.recip();
    (figures.gridlocks > 0.0).then(|| format!("one in {}", show_time(figures.time_unit, between)))
}

/// The model goes on where the real line would stop.
pub fn gridlock_note(figures: &Performance) -> Option<String> {
    let rate = gridlock_rate(figures)?;
    Some(format!(
        "gridlocks, {rate}, are taken to be cleared by hand at once"
    ))
}
