//! Rows and cells in the order that a page gives them, each put in its place.

use super::elements::{Look, Tag};
use crate::files::tables::cells::address::Address;
use crate::files::tables::cells::grid::Grid;
use crate::files::tables::cells::remark::Remark;
use crate::files::tables::cells::rich::{Font, Rich};

/// HTML's own limit on a cell's columns.
const MOST_SPANNED: u32 = 1_000;

#[derive(Default)]
pub struct Table {
    pub grid: Grid,
    pub at: Address,
    is_in_row: bool,
    /// Its row is hidden as a whole, so that what is in it is kept.
    pub is_row_hidden: bool,
    /// The cell, caption or heading being read.
    pub text: Option<Rich>,
    /// The columns that it takes: none, if it is hidden.
    width: u32,
    /// For each column, the first row that no cell from above covers.
    free_from: Vec<u32>,
    /// The columns that `col` tags have described.
    described: u32,
    /// The first column of a `colgroup` that has had no `col` yet.
    group_start: Option<u32>,
}

fn span(tag: &Tag, name: &str) -> u32 {
    tag.count(name).unwrap_or(1).clamp(1, MOST_SPANNED)
}

impl Table {
    /// Any run of spaces is shown as one.
    pub fn add_text(&mut self, text: &str, font: Font) {
        let Some(cell) = &mut self.text else { return };
        let font = Some(font).filter(|font| *font != Font::default());
        for (index, word) in text.split(char::is_whitespace).enumerate() {
            if index > 0 && !cell.text().ends_with(' ') {
                cell.push(" ", None);
            }
            cell.push(word, font);
        }
    }

    pub fn end_cell(&mut self) {
        match self.text.take() {
            Some(text) if self.width > 0 => text.put(&mut self.grid, self.at, Font::default()),
            _ => return,
        }
        self.at.column = self.at.column.saturating_add(self.width);
    }

    pub fn end_row(&mut self) {
        self.end_cell();
        if std::mem::take(&mut self.is_in_row) {
            self.at = Address {
                row: self.at.row + 1,
                column: 0,
            };
        }
        self.is_row_hidden = false;
    }

    /// Leaves an empty row under it.
    pub fn end_table(&mut self) {
        self.end_row();
        self.at.row += 1;
        self.free_from.clear();
        self.described = 0;
        self.group_start = None;
    }

    pub fn start_row(&mut self, look: Look) {
        self.end_row();
        self.is_in_row = true;
        self.is_row_hidden = look.is_hidden;
        if look.is_hidden {
            self.grid.hidden_rows.add(self.at.row, 1);
        }
    }

    /// A group counts its own columns only if no `col` within it does.
    pub fn describe_columns(&mut self, tag: &Tag, look: Look) {
        let is_group = tag.name() == "colgroup";
        let first = self
            .group_start
            .take()
            .filter(|_| !is_group)
            .unwrap_or(self.described);
        let count = span(tag, "span");
        if look.is_hidden {
            self.grid.hidden_columns.add(first, count);
        }
        self.group_start = is_group.then_some(first);
        self.described = first.saturating_add(count);
    }

    pub fn start_cell(&mut self, tag: &Tag, look: Look) {
        self.end_cell();
        self.is_in_row = true;
        self.text = Some(Rich::default());
        if look.is_hidden && !self.is_row_hidden {
            self.width = 0;
            return;
        }
        let is_covered = |table: &Self| {
            let free_from = table.free_from.get(table.at.column as usize);
            free_from.is_some_and(|&row| row > table.at.row)
        };
        while is_covered(self) {
            self.at.column += 1;
        }
        self.width = span(tag, "colspan");
        let height = span(tag, "rowspan");
        if self.width > 1 || height > 1 {
            self.grid.merged.push(self.at.spanning(height, self.width));
        }
        if height > 1 && self.at.column < MOST_SPANNED {
            let end = (self.at.column + self.width) as usize;
            self.free_from.resize(self.free_from.len().max(end), 0);
            self.free_from[self.at.column as usize..end].fill(self.at.row + height);
        }
    }

    pub fn pass_over_text(&mut self) {
        if self.text.is_some() {
            let beside = u32::from(self.width == 0);
            let column = self.at.column.saturating_sub(beside);
            self.grid
                .remark(Address { column, ..self.at }, Remark::HiddenText);
        }
    }
}
