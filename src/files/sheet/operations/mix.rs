//! How much of each product is made, and in what lots, as flags or a tab of products give them.

use crate::files::sheet::hints::{Hints, Layout};
use crate::files::sheet::table::{Column, Table};
use crate::files::tables::Content;
use crate::files::tables::cells::{Grid, Row};
use crate::files::tables::words::{Idea, List, Text, Wording};
use crate::line::quantity::Quantity;

pub(super) static MIXES: List = List::of_headings("mixes");
pub(super) static LOTS: List = List::of_headings("lots");

/// One product's part in the mix. An `amount` counts only beside the others'.
#[derive(Clone, Debug, Default)]
pub struct Share {
    pub product: String,
    pub amount: Option<f64>,
    pub lot: Option<Quantity>,
}

/// A workbook's tab with a row for each product.
pub struct MixTab {
    pub name: String,
    pub shares: Vec<Share>,
}

pub(super) fn amount(column: &Column, row: Row) -> Option<f64> {
    Content::of(column.cell(row)?).size()
}

impl MixTab {
    fn of(grid: &Grid) -> Option<Self> {
        let hints = Hints {
            layout: Some(Layout::Stations),
            ..Hints::default()
        };
        let table = Table::in_grid(grid, &hints).filter(|_| !grid.is_hidden)?;
        let columns = || table.columns.iter();
        let counts = |it: &&Column, list: &List| {
            Text::of(&it.text).has(list) && it.profile.is_numeric() && !it.has_time_unit()
        };
        let name = columns().find(|it| {
            it.says(&[Idea::Product, Idea::Part]) && !it.profile.repeats() && it.profile.is_wordy()
        })?;
        let (mix, lot) = (
            columns().find(|it| counts(it, &MIXES) && !counts(it, &LOTS))?,
            columns().find(|it| counts(it, &LOTS)),
        );
        if columns().any(|it| it.says(&[Idea::Station, Idea::Step, Idea::Machine])) {
            return None;
        }
        let share = |row: Row| {
            let product = name
                .cell(row)
                .filter(|it| !Wording::of(it.text).is_only(&[Idea::Total]))?
                .text
                .into();
            Some(Share {
                product,
                amount: amount(mix, row),
                lot: lot.and_then(|it| amount(it, row)).map(Quantity::Bare),
            })
        };
        let rows = grid
            .rows()
            .filter(|row| table.body.contains(&row.index) && !grid.hidden_rows.holds(row.index));
        Some(Self {
            name: grid.tab.clone()?,
            shares: rows.filter_map(share).collect(),
        })
    }

    /// Takes it out from among a workbook's tabs, unless that would leave none.
    pub fn set_apart(tabs: &mut Vec<Grid>, has_other: bool) -> Option<Self> {
        let is_alone = !has_other && tabs.iter().filter(|it| !it.is_hidden).count() < 2;
        let (at, found) = tabs
            .iter()
            .enumerate()
            .filter(|_| !is_alone)
            .find_map(|(at, grid)| Some((at, Self::of(grid)?)))?;
        tabs.remove(at);
        Some(found)
    }
}
