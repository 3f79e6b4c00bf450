//! The cells of each form, from the table of keys.

use std::sync::LazyLock;

use super::field::{LAYOUT_COLUMNS, WORK_COLUMNS, keys_with_cells};
use super::{Cell, Field};
use crate::line::{Key, Line, Section, Stop, Trigger};

static GOAL: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let options = [Field::Method, Field::Search].map(|field| Cell {
        section: Section::Goal,
        field,
    });
    // These come after the released rows, so that the keys which reach those stay the same.
    let later = [
        Cell::new(Section::Goal, Key::KeepBuffers),
        Cell::new(Section::Demand, Key::Quota),
        Cell::new(Section::Goal, Key::TargetService),
    ];
    let last = [
        Cell::new(Section::Demand, Key::Service),
        Cell::new(Section::Top, Key::Uncertainty),
        Cell::new(Section::Top, Key::Source),
    ];
    let others =
        |section| cells(section).filter(move |cell| !later.contains(cell) && !last.contains(cell));
    let money = cells(Section::Money).chain(last);
    others(Section::Goal)
        .chain(options)
        .chain(later)
        .chain(money)
        .chain(cells(Section::Weights))
        .chain(others(Section::Top))
        .collect()
});

fn cells(section: Section) -> impl Iterator<Item = Cell> {
    // The hours and the sequence have screens of their own.
    let is_listed = |key: &Key| ![Key::Shifts, Key::Breaks, Key::Sequence].contains(key);
    keys_with_cells(section.table())
        .filter(is_listed)
        .map(move |key| Cell::new(section, key))
}

/// Those that its kind of stop can have, with the least usual last.
fn stop_cells(section: Section, stop: &Stop) -> Vec<Cell> {
    let (last, lacking): (&[Key], &[Key]) = match stop.trigger {
        Trigger::Changeover => (
            &[Key::Between, Key::On, Key::Uncertainty],
            &[Key::Mtbf, Key::Every, Key::MtbfScv],
        ),
        Trigger::Every(_) => (&[Key::On, Key::Uncertainty], &[Key::Between, Key::MtbfScv]),
        Trigger::Working(_) => (&[Key::MtbfScv, Key::On, Key::Uncertainty], &[Key::Between]),
    };
    let is_usual = |cell: &Cell| {
        cell.key()
            .is_none_or(|key| !last.contains(&key) && !lacking.contains(&key))
    };
    cells(section)
        .filter(is_usual)
        .chain(last.iter().map(|&key| Cell::new(section, key)))
        .collect()
}

/// A list of cells that opens over the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Goal,
    /// The route, the feed, the stops and the operator of this station.
    Station(usize),
    CrewsAndPallets,
}

impl Form {
    pub fn cells(self, line: &Line) -> Vec<Cell> {
        match self {
            Self::Goal => GOAL.clone(),
            Self::Station(index) => {
                let own = |key| Cell::new(Section::Station(index), key);
                let mut all = Vec::from(LAYOUT_COLUMNS.map(own));
                // An undo may have taken the station away.
                let Some(station) = line.stations.get(index) else {
                    return Vec::new();
                };
                all.extend(
                    cells(Section::Feed(index))
                        .filter(|cell| station.feed().is_some() || cell.key() == Some(Key::Fed)),
                );
                all.extend((0..station.stops.len()).flat_map(|stop| {
                    stop_cells(
                        Section::Stop {
                            station: index,
                            stop,
                        },
                        &station.stops[stop],
                    )
                }));
                all.extend(WORK_COLUMNS.map(own));
                all
            }
            Self::CrewsAndPallets => {
                let crews = (0..line.crews.len()).flat_map(|crew| cells(Section::Crew(crew)));
                cells(Section::Pallets)
                    .chain(crews)
                    .chain(cells(Section::Conwip))
                    .collect()
            }
        }
    }
}
