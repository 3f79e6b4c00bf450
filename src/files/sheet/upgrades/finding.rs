//! Which of a workbook's tabs hold options.

use super::headings::{COST, CURRENCY_SIGNS, NAME, Role, roles, says_new};
use super::tab::UpgradeTab;
use crate::files::sheet::hints::{Hints, Layout};
use crate::files::sheet::stations::Records;
use crate::files::sheet::table::{Rank, Table};
use crate::files::tables::Notes;
use crate::files::tables::Span;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::question::Asked;
use crate::files::tables::words::{Unit, words};
use crate::line::Key;
use crate::line::text::excerpt;

/// How the words start that say so in a tab's name or its headings.
const STEMS: &str = "option opcion upgrade invest invers improvement capex massnahme proposal \
    projects mejora";
/// Rows within which the header stands.
const TITLE_ROWS: usize = 20;
/// Cells of a row that are tried as headings.
const MOST_HEADINGS: usize = 100;

#[derive(Default)]
pub struct UpgradeTabs {
    read: Vec<UpgradeTab>,
    /// The names of those that seem meant as such, and lack a column.
    missed: Vec<String>,
}

fn is_named_so(text: &str) -> bool {
    let starts_so = |word: &String| STEMS.split_whitespace().any(|stem| word.starts_with(stem));
    words(text).iter().any(starts_so)
}

fn roles_in(row: Row) -> Vec<Role> {
    let headings = Vec::from_iter(row.cells().take(MOST_HEADINGS).map(|cell| cell.text));
    roles(&headings).into_iter().flatten().collect()
}

fn is_header(&row: &Row) -> bool {
    let roles = roles_in(row);
    let places = [Key::UpgradeStation, Key::UpgradeCrew].map(Role::Of);
    roles.contains(&NAME) && roles.contains(&COST) && places.iter().any(|it| roles.contains(it))
}

/// As units do, or `Before` and `After` under a key.
fn goes_on_with_headings(row: &Row) -> bool {
    let is_new = |cell: Cell| says_new(cell.text) && words(cell.text).len() == 1;
    let is_unit =
        |cell: Cell| Unit::parse(cell.text).is_some() || cell.text.contains(CURRENCY_SIGNS);
    row.typed().any(|cell| is_new(cell) || is_unit(cell))
        && !row.cells().any(|cell| cell.text.contains(char::is_numeric))
}

fn table_in(grid: &Grid, given: &Hints) -> Option<(Table, Hints)> {
    let mut rows = grid.rows().take(TITLE_ROWS);
    let first = rows.find(is_header)?;
    let last = rows.next().filter(goes_on_with_headings).unwrap_or(first);
    let hints = Hints {
        layout: Some(Layout::Stations),
        header: Some(Span(first.index..=last.index)),
        hidden_rows: given.hidden_rows,
        decimal: given.decimal,
        ..Hints::default()
    };
    Some((Table::in_grid(grid, &hints)?, hints))
}

/// By its name, or by a heading beside that of a cost.
fn is_meant_so(grid: &Grid) -> bool {
    let says_so =
        |row: Row| row.cells().any(|it| is_named_so(it.text)) && roles_in(row).contains(&COST);
    let names_costs = |row: Row| roles_in(row).first() == Some(&COST);
    let top = || grid.rows().take(TITLE_ROWS);
    is_named_so(grid.tab.as_deref().unwrap_or(""))
        || top().any(says_so)
        || (top().any(|row| is_named_so(row.first().text)) && top().any(names_costs))
}

fn could_be_the_line(grid: &Grid) -> bool {
    let table = Table::in_grid(grid, &Hints::default());
    !grid.is_hidden && table.is_some_and(|it| it.rank() > Rank::Other { has_names: false })
}

impl UpgradeTabs {
    /// Takes them out from among a workbook's. A table of stations may have costs too, so its columns
    /// must speak of a change, or else its name must, with the line on another tab.
    pub fn set_apart(tabs: &mut Vec<Grid>, given: &Hints) -> Self {
        let mut found = Self::default();
        let mut waiting = std::mem::take(tabs).into_iter();
        let is_alone = waiting.len() == 1;
        while let Some(grid) = waiting.next() {
            if grid.is_hidden || is_alone {
                tabs.push(grid);
                continue;
            }
            let is_meant = is_meant_so(&grid);
            let mut others = tabs.iter().chain(waiting.as_slice());
            let mut is_spare = || given.tab.is_some() || others.any(could_be_the_line);
            let grid = match table_in(&grid, given) {
                None => grid,
                Some((table, hints)) => match UpgradeTab::new(grid, table, hints) {
                    tab if tab.speaks_of_change()
                        || (is_meant && tab.has_keyed_columns() && is_spare()) =>
                    {
                        found.read.push(tab);
                        continue;
                    }
                    tab => tab.grid,
                },
            };
            found.missed.extend(grid.tab.clone().filter(|_| is_meant));
            tabs.push(grid);
        }
        found
    }

    /// `main` is the tab of the stations.
    pub fn add_to(&self, main: &str, records: &mut Records, notes: &mut Notes) -> Asked<()> {
        for name in self.missed.iter().filter(|&name| name != main) {
            notes.add(format!(
                "tab `{}` gives no priced options; for that it needs the columns Option, Cost, \
                 Station and Set, with text such as machines = 2; mttr = 5 min",
                excerpt(name)
            ));
        }
        (self.read.iter()).try_for_each(|tab| tab.add_to(records, notes))
    }
}
