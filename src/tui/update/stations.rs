//! Adding, deleting and moving stations, with the routes that lead through them.

use crate::files::Draft;
use crate::line::text::excerpt;
use crate::line::{self, Key, Line, Next, Section};
use crate::tui::app::App;
use crate::tui::fields::Cell;
use crate::tui::fields::layout::name_the_way_on;

/// Whether two neighbours stand in a stretch of series, so that they can change places in the flow.
fn are_in_series(line: &Line, upper: usize) -> bool {
    let pair = &line.stations[upper..=upper + 1];
    let names_one = |station: &line::Station| match &station.next {
        Next::Named(ways) => pair
            .iter()
            .any(|one| ways.names().contains(&one.name.as_str())),
        Next::Onward | Next::Feed(_) => false,
    };
    pair[0].next == Next::Onward
        && line.layout.routes[upper + 1].ways.len() == 1
        && !line.stations.iter().any(names_one)
}

impl App {
    /// Adds a station below the cursor: a copy, or one that takes only the time from its neighbour.
    pub(super) fn add_station(&mut self, copy: bool) {
        let model = self.station();
        let at = self.row;
        let stations = &self.study().line.stations;
        let stem = if copy {
            stations[model].name.as_str()
        } else {
            "New"
        };
        let mut names = (1..).map(|count| {
            if count == 1 {
                stem.into()
            } else {
                format!("{stem} {count}")
            }
        });
        let name = names
            .find(|name| stations.iter().all(|station| station.name != *name))
            .unwrap_or_default();
        let is_timing = |key: &Key| {
            [Key::Mean, Key::Scv]
                .iter()
                .any(|own| own.spec().rivals.contains(key))
        };
        let timing: Vec<&str> = Key::of(line::Table::Station)
            .filter(is_timing)
            .map(Key::name)
            .collect();
        let is_route = |key: &str| key == Key::Next.name() || key == line::Table::Feed.name();
        let is_wanted = |key: &str| (copy && !is_route(key)) || timing.contains(&key);
        let insert = |draft: &mut Draft| {
            draft.insert_station(at, &name, model, is_wanted);
            // It follows its neighbour, and so takes over the way on.
            if at > 0 {
                draft.move_route(model, at);
            }
        };
        let news = format!(
            "{} follows {} in series. m gives it another route, or makes it a feeder",
            excerpt(&name),
            excerpt(&stations[model].name)
        );
        let has_routes = at > 0 && self.study().line.layout.first_turn.is_some();
        if self.change(insert) {
            self.row = at + 1;
            self.note(if has_routes {
                news
            } else {
                format!(
                    "Added {}. Enter edits a cell, and Tab goes on to the next",
                    excerpt(&name)
                )
            });
        }
    }

    pub(super) fn delete_station(&mut self) {
        let Some(index) = self.row.checked_sub(1) else {
            return self.clear(Cell::of_table(0, 1));
        };
        if self.study().line.stations.len() == 1 {
            return self.complain("A line needs at least one station");
        }
        let stations = &self.study().line.stations;
        let name = &stations[index].name;
        let names_it = |(at, other): &(usize, &line::Station)| {
            *at != index
                && match &other.next {
                    Next::Onward => false,
                    Next::Named(branches) => branches.names().contains(&name.as_str()),
                    Next::Feed(feed) => feed.station == *name,
                }
        };
        if let Some((_, other)) = stations.iter().enumerate().find(names_it) {
            return self.complain(format!(
                "{} sends parts to {} by name; change its route first, with m",
                excerpt(&other.name),
                excerpt(name)
            ));
        }
        let is_of_it = |upgrade: &&line::Upgrade| {
            [Some(upgrade.subject), upgrade.subject.parent()]
                .contains(&Some(Section::Station(index)))
        };
        if let Some(upgrade) = self.study().line.upgrades.iter().find(is_of_it) {
            return self.complain(format!(
                "The option {} changes {}; remove it first, with O and x",
                excerpt(&upgrade.name),
                excerpt(name)
            ));
        }
        let before = index
            .checked_sub(1)
            .filter(|&before| stations[before].next == Next::Onward);
        self.note(format!("Deleted {}. u brings it back", excerpt(name)));
        self.change(|draft| {
            before
                .into_iter()
                .for_each(|before| draft.move_route(index, before));
            draft.remove_station(index);
        });
    }

    pub(super) fn move_station(&mut self, down: bool) {
        if self.sort.take().is_some() {
            return self
                .note("Listed in the order of the line again, so that J and K can move a station");
        }
        let to = if down {
            self.row + 1
        } else {
            self.row.saturating_sub(1)
        };
        let line = self.study().line.clone();
        let rows = 1..=line.stations.len();
        if !rows.contains(&self.row) || !rows.contains(&to) {
            return;
        }

        let upper = self.row.min(to) - 1;
        let is_in_flow = are_in_series(&line, upper);
        if !is_in_flow && upper == 0 {
            return self.complain("The first station starts the line, and a route leads through here. m changes routes");
        }
        let is_moved = self.change(|draft| {
            if is_in_flow {
                draft.move_route(upper + 1, upper);
            } else {
                (upper - 1..=upper + 1)
                    .for_each(|station| name_the_way_on(&line, station, station, draft));
            }
            draft.swap_stations(upper, upper + 1);
        });
        if is_moved {
            self.row = to;
        }
        if is_moved && !is_in_flow {
            self.note("Moved in the list only: a route leads through here, and parts go as before. m changes routes");
        }
    }
}
