//! A table of typed columns, and how one is built from a list of rows.

use super::cell::{Cell, Format, Value};
use crate::line::text::sanitised;
use crate::ordering::Order;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// How long a column stays as a screen narrows. Those of one priority go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// Shown only in room that no other column can use.
    Spare,
    Useful,
    Essential,
}

#[derive(Clone, Debug)]
pub struct Column {
    /// Its name in CSV and workbooks, which is promised. `None` if it is only for people.
    pub key: Option<String>,
    /// Its name in a workbook, where that is not its key.
    pub workbook_key: Option<&'static str>,
    /// Its name for people. `None` if it is only for machines.
    pub heading: Option<String>,
    /// A shorter heading, for a pane in which a bar has no room for the whole one.
    pub brief: Option<String>,
    pub align: Align,
    pub priority: Priority,
    pub cells: Vec<Cell>,
}

impl Column {
    fn new(key: Option<&str>, heading: Option<&str>, align: Align, cells: Vec<Cell>) -> Self {
        Self {
            key: key.map(sanitised),
            workbook_key: None,
            heading: heading.map(sanitised),
            brief: None,
            align,
            priority: Priority::Essential,
            cells,
        }
    }

    /// Keeps it from people, and leaves it to machines.
    pub fn hide_if(&mut self, is_hidden: bool) -> &mut Self {
        self.heading.take_if(|_| is_hidden);
        self
    }

    /// Its cells are all of one kind, though each row may have its own unit of time.
    pub fn format(&self) -> Format {
        self.cells.first().map_or(Format::Plain, |cell| cell.format)
    }

    pub fn holds_bars(&self) -> bool {
        let is_bar = |cell: &Cell| matches!(cell.value, Value::Bar(_) | Value::Shares(_));
        self.cells.iter().any(is_bar)
    }
}

/// Every column has a cell for every row.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Column>,
    pub row_count: usize,
    /// The keys in the order that a release promised, with commas between.
    released: &'static str,
}

impl Table {
    /// Starts a table with a row for each of these, and no column yet.
    pub fn over<Row>(rows: &[Row]) -> TableBuilder<'_, Row> {
        TableBuilder {
            rows,
            names: 0,
            table: Self {
                row_count: rows.len(),
                ..Self::default()
            },
        }
    }

    pub fn is_empty(&self) -> bool {
        self.row_count == 0
    }

    /// Adds a column for machines that has the same cell in every row.
    pub fn repeat(&mut self, key: &str, cell: impl Into<Cell>) {
        let cells = vec![cell.into(); self.row_count];
        (self.columns).push(Column::new(Some(key), None, Align::Right, cells));
    }

    /// Adds a first row, whose other cells are empty.
    pub fn push_front(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut cells = cells.into_iter();
        self.columns
            .iter_mut()
            .for_each(|it| it.cells.insert(0, cells.next().unwrap_or_default()));
        self.row_count += 1;
    }

    /// The columns that have headings, in the order that they were added.
    pub fn for_people(&self) -> Vec<&Column> {
        Vec::from_iter(self.columns.iter().filter(|it| it.heading.is_some()))
    }

    /// The columns that have keys. The released ones come first and in their released order, so that
    /// a new column moves none that a script reads. As released, a table with no rows has none.
    pub fn for_machines(&self) -> Vec<&Column> {
        let is_written = |it: &&Column| it.key.is_some() && !self.is_empty();
        let mut columns = Vec::from_iter(self.columns.iter().filter(is_written));
        let place = |column: &Column| {
            let mut released = self.released.split_terminator(',');
            released.position(|key| column.key.as_deref() == Some(key))
        };
        columns.order_by_key(|column| place(column).unwrap_or(usize::MAX));
        columns
    }
}

/// Each column is a function from a row to its cell.
pub struct TableBuilder<'a, Row> {
    rows: &'a [Row],
    /// How many more of the columns for people are aligned to the left.
    names: usize,
    table: Table,
}

impl<'a, Row> TableBuilder<'a, Row> {
    /// The first so many columns for people hold names, and go to the left. Figures go to the right.
    pub fn names(self, names: usize) -> Self {
        Self { names, ..self }
    }

    pub fn all_left(self) -> Self {
        self.names(usize::MAX)
    }

    /// The header of the released CSV, for a table whose columns are added in another order.
    pub fn released(mut self, header: &'static str) -> Self {
        self.table.released = header;
        self
    }

    /// Adds a column for machines and for people.
    pub fn column<C: Into<Cell>>(
        &mut self,
        key: &str,
        heading: &str,
        cell: impl Fn(&'a Row) -> C,
    ) -> &mut Column {
        self.add(Some(key), Some(heading), &|row| cell(row).into())
    }

    /// Adds a column for machines alone.
    pub fn data<C: Into<Cell>>(&mut self, key: &str, cell: impl Fn(&'a Row) -> C) -> &mut Column {
        self.add(Some(key), None, &|row| cell(row).into())
    }

    /// Adds a column for people alone.
    pub fn shown<C: Into<Cell>>(&mut self, head: &str, cell: impl Fn(&'a Row) -> C) -> &mut Column {
        self.add(None, Some(head), &|row| cell(row).into())
    }

    fn add(
        &mut self,
        key: Option<&str>,
        heading: Option<&str>,
        cell: &dyn Fn(&'a Row) -> Cell,
    ) -> &mut Column {
        let is_name = heading.is_some() && self.names > 0;
        self.names -= usize::from(is_name);
        let align = if is_name { Align::Left } else { Align::Right };
        let cells = self.rows.iter().map(cell).collect();
        let at = self.table.columns.len();
        (self.table.columns).push(Column::new(key, heading, align, cells));
        &mut self.table.columns[at]
    }

    pub fn finish(self) -> Table {
        self.table
    }
}
