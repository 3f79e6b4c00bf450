//! What a result says of feeds, stops, crews and gridlocks, as tables of words for any face.

use super::Comparison;
use super::numbers::{percent, show_time};
use crate::evaluate::Performance;
use crate::line::Line;
use crate::line::text::harmless;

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
        let safe = |row: Vec<String>| row.iter().map(|cell| harmless(cell)).collect();
        let rows: Vec<Vec<String>> = [headings].into_iter().chain(rows.map(safe)).collect();
        (rows.len() > 1).then_some(Self {
            title,
            rows,
            named_columns,
        })
    }

    pub(super) fn with_heading(mut self, old: &str, new: &str) -> Self {
        let headings = self.rows[0].iter_mut().filter(|heading| *heading == old);
        headings.for_each(|heading| *heading = new.into());
        self
    }

    fn without(mut self, heading: &str) -> Self {
        if let Some(column) = self.rows[0].iter().position(|own| own == heading) {
            self.rows
                .iter_mut()
                .for_each(|row| drop(row.remove(column)));
        }
        self
    }
}

pub fn feeds(Comparison { line, after, .. }: Comparison, with_today: bool) -> Option<Listing> {
    let rows = after.feeds.iter().map(|feed| {
        vec![
            line.buffer_name(feed.id),
            line.buffer(feed.id).places.to_string(),
            feed.buffer.to_string(),
            format!("{:.2}", feed.mean_parts),
            show_time(line.unit, feed.mean_time),
        ]
    });
    let listing = Listing::new(
        "Feeds",
        1,
        &["Feed", "Today", "Buffer", "Parts", "Time"],
        rows,
    )?;
    Some(if with_today {
        listing
    } else {
        listing.without("Today")
    })
}

/// Whether lost time has more to it than each station's share of time down.
pub fn has_reasons(line: &Line) -> bool {
    !line.crews.is_empty()
        || line
            .stations
            .iter()
            .any(|station| !station.stops.is_empty())
}

/// The greatest loss first.
pub fn stops(line: &Line, figures: &Performance) -> Option<Listing> {
    const WAITING: &str = "Of it, waiting for crew";
    let stations = has_reasons(line).then_some(&figures.stations)?.iter();
    let mut all = Vec::from_iter(
        stations.flat_map(|station| station.stops.iter().map(move |stop| (station, stop))),
    );
    all.sort_by(|a, b| b.1.down.total_cmp(&a.1.down));
    let rows = all.into_iter().map(|(station, stop)| {
        vec![
            station.name.clone(),
            stop.name.clone(),
            percent(stop.down),
            percent(stop.waiting),
        ]
    });
    let listing = Listing::new(
        "Lost time by reason",
        2,
        &["Stops at", "Reason", "Down", WAITING],
        rows,
    )?;
    Some(if line.crews.is_empty() {
        listing.without(WAITING)
    } else {
        listing
    })
}

pub fn crews(line: &Line, figures: &Performance) -> Option<Listing> {
    let rows = figures
        .crews
        .iter()
        .zip(&line.crews)
        .map(|(figures, crew)| {
            vec![
                crew.name.clone(),
                crew.size.to_string(),
                percent(figures.busy),
                show_time(line.unit, figures.mean_wait),
            ]
        });
    Listing::new("Crews", 1, &["Crew", "Size", "Busy", "Mean wait"], rows)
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
