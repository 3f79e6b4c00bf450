//! Adding, deleting and moving stations, with the routes that lead through them.

use crate::files::Draft;
use crate::line::text::excerpt;
use crate::line::{self, Key, Line, Next, Section};
use crate::tui::fields::Cell;
use crate::tui::fields::layout::name_the_way_on;
use crate::tui::screens::grid::set_or_complain;
use crate::tui::state::Shared;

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

/// Adds a station below the cursor: a copy, or one that takes only the time from its neighbour.
pub fn add_station(shared: &mut Shared, copy: bool) {
    let model = shared.station();
    let at = shared.cursor.row;
    let stations = &shared.study().line.stations;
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
    let mut insert = |draft: &mut Draft| {
        draft.insert_station(at, &name, model, is_wanted);
        // The new station follows its neighbour, and so takes over the way on.
        if at > 0 {
            draft.move_route(model, at);
        }
    };
    let of_route = format!(
        "{} follows {} in series. m gives it another route, or makes it a feeder",
        excerpt(&name),
        excerpt(&stations[model].name)
    );
    let has_routes = at > 0 && shared.study().line.layout.first_turn.is_some();
    if shared.change(&mut insert) {
        shared.cursor.row = at + 1;
        shared.note(if has_routes {
            of_route
        } else {
            format!(
                "Added {}. Enter edits a cell, and Tab goes on to the next",
                excerpt(&name)
            )
        });
    }
}

pub fn delete_station(shared: &mut Shared) {
    let Some(index) = shared.cursor.row.checked_sub(1) else {
        return set_or_complain(shared, Cell::of_table(0, 1), "");
    };
    if shared.study().line.stations.len() == 1 {
        return shared.complain("A line needs at least one station");
    }
    let stations = &shared.study().line.stations;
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
        return shared.complain(format!(
            "{} sends parts to {} by name; change its route first, with m",
            excerpt(&other.name),
            excerpt(name)
        ));
    }
    let is_of_it = |upgrade: &&line::Upgrade| {
        [Some(upgrade.subject), upgrade.subject.parent()].contains(&Some(Section::Station(index)))
    };
    if let Some(upgrade) = shared.study().line.upgrades.iter().find(is_of_it) {
        return shared.complain(format!(
            "The option {} changes {}; remove it first, with O and x",
            excerpt(&upgrade.name),
            excerpt(name)
        ));
    }
    let before = index
        .checked_sub(1)
        .filter(|&before| stations[before].next == Next::Onward);
    shared.note(format!("Deleted {}. u brings it back", excerpt(name)));
    shared.change(&mut |draft| {
        before
            .into_iter()
            .for_each(|before| draft.move_route(index, before));
        draft.remove_station(index);
    });
}

pub fn move_station(shared: &mut Shared, down: bool) {
    if shared.cursor.sort.take().is_some() {
        return shared
            .note("Listed in the order of the line again, so that J and K can move a station");
    }
    let to = if down {
        shared.cursor.row + 1
    } else {
        shared.cursor.row.saturating_sub(1)
    };
    let line = shared.study().line.clone();
    let rows = 1..=line.stations.len();
    if !rows.contains(&shared.cursor.row) || !rows.contains(&to) {
        return;
    }

    let upper = shared.cursor.row.min(to) - 1;
    let is_in_flow = are_in_series(&line, upper);
    if !is_in_flow && upper == 0 {
        return shared.complain(
            "The first station starts the line, and a route leads through here. m changes routes",
        );
    }
    let is_moved = shared.change(&mut |draft| {
        if is_in_flow {
            draft.move_route(upper + 1, upper);
        } else {
            (upper - 1..=upper + 1)
                .for_each(|station| name_the_way_on(&line, station, station, draft));
        }
        draft.swap_stations(upper, upper + 1);
    });
    if is_moved {
        shared.cursor.row = to;
    }
    if is_moved && !is_in_flow {
        shared.note("Moved in the list only: a route leads through here, and parts go as before. m changes routes");
    }
}
