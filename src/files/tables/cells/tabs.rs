//! The tabs that a workbook lists, each read only if it is wanted.

use super::epoch::Epoch;
use super::grid::{Grid, MOST_BYTES, too_large};

pub struct Listed<Place> {
    pub name: String,
    pub is_hidden: bool,
    /// Where its cells are in the file.
    pub place: Place,
}

/// A tab that is not wanted keeps its name and its turn, and no cells.
pub fn read_each<Place>(
    listed: &[Listed<Place>],
    epoch: Epoch,
    wants_hidden: bool,
    mut fill: impl FnMut(&Place, &mut Grid) -> Result<(), String>,
) -> Result<Vec<Grid>, String> {
    let mut held = 0;
    let tab = |listed: &Listed<Place>| {
        let mut grid = Grid::of_tab(&listed.name);
        grid.is_hidden = listed.is_hidden;
        grid.epoch = epoch;
        if wants_hidden || !listed.is_hidden {
            fill(&listed.place, &mut grid)?;
        }
        let grid = grid.finished();
        held += grid.bytes();
        if held > 2 * MOST_BYTES {
            return Err(too_large());
        }
        Ok(grid)
    };
    listed.iter().map(tab).collect()
}
