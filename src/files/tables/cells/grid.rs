//! The filled cells of one tab, whatever kind of file it came from.

use std::ops::RangeInclusive;

use super::address::{Address, Area, letters};
use super::duration::is_spelled;
use super::epoch::Epoch;
use super::remark::{Remark, Remarked};
use crate::line::limits::{MEGABYTE, UNPACKED_MEGABYTES};
use crate::line::text::first_chars;

/// A longer cell is no value or name, and only its start is kept.
const MOST_CELL_BYTES: usize = 4_000;
const KEPT_CHARACTERS: usize = 1_000;
/// Merged cells may make a grid this many times as large, and some cells more.
const MOST_GROWTH: usize = 4;
const SPARE_CELLS: usize = 4_096;
pub const MOST_BYTES: u64 = UNPACKED_MEGABYTES * MEGABYTE;

pub fn too_large() -> String {
    format!(
        "it unpacks past the limit of {UNPACKED_MEGABYTES} MB; copy the line's table to a new \
         workbook"
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// A workbook's number, which has a decimal point in any language.
    Number,
    /// A duration shown as h:mm, which is what Excel makes of a typed `0:42`.
    HoursAndMinutes,
    /// A number in all its digits, though it is shown as `42k`.
    InFull,
    /// A number that its format has divided by 1,000 so many times, with no word to say so.
    Shrunk {
        commas: u8,
    },
    /// A number from a workbook that does not say how it is shown.
    Unformatted,
    /// A formula that was saved without its value.
    Unsaved,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub at: Address,
    pub text: &'a str,
    pub kind: Kind,
    pub is_struck: bool,
    /// It is covered by a merged cell, and repeats that.
    pub is_copy: bool,
}

impl Cell<'_> {
    /// A program's time counts, whatever letters it starts with: `T#42s`, `PT42S`.
    pub fn starts_like_a_number(&self) -> bool {
        let unsigned = self.text.trim_start_matches(['-', '+', '.', ',']);
        unsigned.starts_with(char::is_numeric) || is_spelled(self.text)
    }

    /// A dash or the like, which people write for "none".
    pub fn is_placeholder(&self) -> bool {
        const NONE: [&str; 13] = [
            "-", "--", "---", "\u{2013}", "\u{2014}", "/", "n/a", "na", "n.a.", "n/d", "none",
            "k.a.", "null",
        ];
        NONE.iter().any(|none| self.text.eq_ignore_ascii_case(none))
    }
}

#[derive(Clone, Copy, Debug)]
struct StoredCell {
    at: Address,
    start: u32,
    length: u16,
    kind: Kind,
    is_struck: bool,
    is_copy: bool,
}

/// Rows or columns that the sheet hides.
#[derive(Clone, Debug, Default)]
pub struct Hidden(Vec<RangeInclusive<u32>>);

impl Hidden {
    pub fn add(&mut self, first: u32, count: u32) {
        self.0
            .push(first..=first.saturating_add(count.saturating_sub(1)));
    }

    pub fn holds(&self, index: u32) -> bool {
        let after = self.0.partition_point(|range| *range.start() <= index);
        self.0[..after]
            .last()
            .is_some_and(|range| range.contains(&index))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub tab: Option<String>,
    /// The whole tab is hidden.
    pub is_hidden: bool,
    pub separator: Option<u8>,
    pub epoch: Epoch,
    pub hidden_rows: Hidden,
    pub hidden_columns: Hidden,
    pub(super) merged: Vec<Area>,
    /// What the user should know of how the cells were split.
    pub notes: Vec<String>,
    /// The sheet's columns are this grid's rows, so addresses are turned back when they are shown.
    pub is_turned: bool,
    text: String,
    entries: Vec<StoredCell>,
    /// Those that are not yet among the notes.
    remarks: Vec<Remarked>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub index: u32,
    text: &'a str,
    entries: &'a [StoredCell],
}

impl<'a> Row<'a> {
    fn cell(self, entry: &StoredCell) -> Cell<'a> {
        Cell {
            at: entry.at,
            text: &self.text[entry.start as usize..][..entry.length.into()],
            kind: entry.kind,
            is_struck: entry.is_struck,
            is_copy: entry.is_copy,
        }
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator + Clone {
        self.entries.iter().map(move |entry| self.cell(entry))
    }

    /// The cells that were typed, with a merged one counted once.
    pub fn typed(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.cells().filter(|cell| !cell.is_copy)
    }

    pub fn first(self) -> Cell<'a> {
        self.cell(&self.entries[0])
    }

    pub fn is_mostly_struck(self) -> bool {
        2 * self.entries.iter().filter(|entry| entry.is_struck).count() > self.entries.len()
    }

    /// The cell in this column, whatever it holds.
    #[inline]
    pub fn at(self, column: u32) -> Option<Cell<'a>> {
        // Most rows have no gaps, and need no search.
        if let Some(entry) = (self.entries.get(column as usize)).filter(|it| it.at.column == column)
        {
            return Some(self.cell(entry));
        }
        let found = self
            .entries
            .binary_search_by_key(&column, |entry| entry.at.column);
        Some(self.cell(&self.entries[found.ok()?]))
    }

    /// The cell in this column, unless it is empty or stands for none.
    #[inline]
    pub fn get(self, column: u32) -> Option<Cell<'a>> {
        self.at(column).filter(|cell| !cell.is_placeholder())
    }
}

impl Grid {
    pub fn of_tab(tab: &str) -> Self {
        Self {
            tab: Some(tab.into()),
            ..Self::default()
        }
    }

    pub fn separated_by(separator: u8) -> Self {
        Self {
            separator: Some(separator),
            ..Self::default()
        }
    }

    pub fn bytes(&self) -> u64 {
        (self.text.len() + size_of_val(&self.entries[..]) + size_of_val(&self.remarks[..])) as u64
    }

    pub(super) fn push(&mut self, at: Address, text: &str, kind: Kind, is_struck: bool) {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let text = if text.len() > MOST_CELL_BYTES {
            first_chars(text, KEPT_CHARACTERS)
        } else {
            text
        };
        if !text.is_empty() {
            self.entries.push(StoredCell {
                at,
                start: self.text.len() as u32,
                length: text.len() as u16,
                kind,
                is_struck,
                is_copy: false,
            });
            self.text.push_str(text);
        }
    }

    pub(super) fn remark(&mut self, at: Address, remark: Remark) {
        self.remarks.push(Remarked { remark, at });
    }

    /// Gives each kind of remark one note. The cells must be in order.
    pub(super) fn note_remarks(&mut self) {
        let mut remarks = std::mem::take(&mut self.remarks);
        remarks.sort_unstable();
        remarks.dedup();
        for alike in remarks.chunk_by(|a, b| a.remark == b.remark) {
            let Remarked { remark, at } = alike[0];
            let row = self.rows().find(|row| row.index == at.row);
            let cell = row.and_then(|row| row.at(at.column));
            let note = remark.note(at, cell.map(|cell| cell.text), &alike[1..]);
            self.notes.push(note);
        }
    }

    /// Takes in another grid that is still being filled, with its first row at `top`.
    pub(super) fn append(&mut self, other: &Self, top: u32) {
        let lower = |at: Address| Address {
            row: at.row.saturating_add(top),
            ..at
        };
        for cell in other.rows().flat_map(Row::cells) {
            self.push(lower(cell.at), cell.text, cell.kind, cell.is_struck);
        }
        for &Remarked { remark, at } in &other.remarks {
            self.remark(lower(at), remark);
        }
        self.merged.extend(other.merged.iter().map(|area| Area {
            first: lower(area.first),
            last: lower(area.last),
        }));
        let lowered = |rows: &RangeInclusive<u32>| rows.start() + top..=rows.end() + top;
        (self.hidden_rows.0).extend(other.hidden_rows.0.iter().map(lowered));
        self.hidden_columns
            .0
            .extend_from_slice(&other.hidden_columns.0);
    }

    /// Takes in the remarks of a grid that has become one cell of this.
    pub(super) fn take_remarks(&mut self, other: &Self, at: Address) {
        (other.remarks.iter()).for_each(|remarked| self.remark(at, remarked.remark));
    }

    /// Empties the struck cells of the rows that are not struck as a whole.
    pub fn drop_struck_cells(&mut self) {
        let cells = self
            .rows()
            .filter(|row| !row.is_mostly_struck())
            .flat_map(Row::cells);
        let struck = Vec::from_iter(cells.filter(|cell| cell.is_struck).map(|cell| cell.at));
        self.entries
            .retain(|entry| struck.binary_search(&entry.at).is_err());
        struck
            .iter()
            .for_each(|&at| self.remark(at, Remark::StruckCell));
        self.note_remarks();
    }

    /// For a file that can stand for far more cells than it has bytes.
    pub(super) fn check_size(&self) -> Result<(), String> {
        if self.bytes() > MOST_BYTES {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    /// Puts the cells in reading order. Of two at one address, the later stands.
    pub(super) fn sort(&mut self) {
        if !self.entries.is_sorted_by(|a, b| a.at < b.at) {
            self.entries.reverse();
            self.entries.sort_by_key(|entry| entry.at);
            self.entries.dedup_by_key(|entry| entry.at);
        }
    }

    /// Ends the filling of a grid. A merged cell then counts for each cell that it covers.
    pub(super) fn finished(mut self) -> Self {
        self.sort();
        for hidden in [&mut self.hidden_rows, &mut self.hidden_columns] {
            hidden.0.sort_by_key(|range| *range.start());
        }
        let count = self.entries.len();
        let bottom = self.entries.last().map_or(0, |entry| entry.at.row);
        let right = self.entries.iter().map(|entry| entry.at.column).max();
        for Area { first, last } in std::mem::take(&mut self.merged) {
            let Ok(found) = self.entries[..count].binary_search_by_key(&first, |entry| entry.at)
            else {
                continue;
            };
            let original = self.entries[found];
            let columns = first.column..=last.column.min(right.unwrap_or(0)).max(first.column);
            let covered = (first.row..=last.row.min(bottom))
                .flat_map(|row| columns.clone().map(move |column| Address { row, column }));
            let room = (MOST_GROWTH * count + SPARE_CELLS).saturating_sub(self.entries.len());
            self.entries
                .extend(covered.skip(1).take(room).map(|at| StoredCell {
                    at,
                    is_copy: true,
                    ..original
                }));
        }
        self.sort();
        self.note_remarks();
        self
    }

    /// Puts a user's text in the place of a cell's. Empty text empties the cell.
    pub fn overwrite(&mut self, at: Address, text: &str) {
        self.entries.retain(|entry| entry.at != at);
        self.push(at, text, Kind::Text, false);
        self.sort();
    }

    /// The rows that hold anything.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let row = |entries| Row {
            index: <[StoredCell]>::first(entries).map_or(0, |first| first.at.row),
            text: &self.text,
            entries,
        };
        self.entries.chunk_by(|a, b| a.at.row == b.at.row).map(row)
    }

    /// The same cells, with the rows as columns.
    pub fn turned(&self) -> Self {
        let mut turned = self.clone();
        turned.is_turned = !self.is_turned;
        std::mem::swap(&mut turned.hidden_rows, &mut turned.hidden_columns);
        for entry in &mut turned.entries {
            entry.at = entry.at.turned();
        }
        turned.sort();
        turned
    }

    /// Where a cell stands in the user's sheet.
    pub fn locate(&self, at: Address) -> Address {
        if self.is_turned { at.turned() } else { at }
    }

    /// What the user's sheet calls one of this grid's rows.
    pub fn row_name(&self, row: u32) -> String {
        name(row, self.is_turned)
    }

    pub fn column_name(&self, column: u32) -> String {
        name(column, !self.is_turned)
    }
}

fn name(index: u32, is_lettered: bool) -> String {
    if is_lettered {
        letters(index)
    } else {
        (u64::from(index) + 1).to_string()
    }
}
