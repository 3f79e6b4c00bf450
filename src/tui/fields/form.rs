//! The cells of each form, from the table of keys.

use std::sync::LazyLock;

use super::field::{LAYOUT_COLUMNS, keys_with_cells};
use super::{Cell, Field};
use crate::line::{Key, Line, Section};

static GOAL: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let options = [Field::Method, Field::Search].map(|field| Cell {
        section: Section::Goal,
        field,
    });
    // `keep_buffers` comes after the released rows, so that the keys which reach those stay the same.
    let (kept, usual): (Vec<_>, Vec<_>) =
        cells(Section::Goal).partition(|cell| cell.key() == Some(Key::KeepBuffers));
    usual
        .into_iter()
        .chain(options)
        .chain(kept)
        .chain(cells(Section::Weights))
        .chain(cells(Section::Top))
        .collect()
});

fn cells(section: Section) -> impl Iterator<Item = Cell> {
    keys_with_cells(section.table()).map(move |key| Cell::new(section, key))
}

/// A list of cells that opens over the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Goal,
    /// The route, the feed and the stops of this station.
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
                    cells(Section::Stop {
                        station: index,
                        stop,
                    })
                }));
                all
            }
            Self::CrewsAndPallets => {
                let crews = (0..line.crews.len()).flat_map(|crew| cells(Section::Crew(crew)));
                cells(Section::Pallets).chain(crews).collect()
            }
        }
    }
}
