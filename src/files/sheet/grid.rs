//! The filled cells of one table, whatever kind of file it came from.

use std::fmt;

use crate::line::quantity::{Decimal, could_be_grouped, split_number};
use crate::line::text::first_chars;

/// Columns are numbered in letters.
const LETTERS: u32 = 26;
/// A longer cell is no value or name, and only its start is kept.
const MOST_CELL_BYTES: usize = 4_000;
const KEPT_CHARACTERS: usize = 1_000;
/// Merged cells may make a grid this many times as large, and a few cells more.
const MOST_GROWTH: usize = 4;
const SPARE_CELLS: usize = 64;
/// Cells that are enough to show the decimal mark.
const SAMPLED_CELLS: usize = 50_000;

/// Counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub row: u32,
    pub column: u32,
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let places = std::iter::successors(Some(self.column), |column| {
            (column / LETTERS).checked_sub(1)
        });
        let letters: Vec<char> = places
            .map(|place| char::from(b'A' + (place % LETTERS) as u8))
            .collect();
        write!(
            out,
            "{}{}",
            letters.iter().rev().collect::<String>(),
            u64::from(self.row) + 1
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// A workbook's number, which has a decimal point in any language.
    Number,
    /// A number that the workbook shows as a percentage: 0.02 for 2%.
    Percentage,
    /// A duration shown as h:mm, which is what Excel makes of a typed `0:42`.
    HoursAndMinutes,
    /// A number from a workbook that does not say how it is shown.
    Unformatted,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub at: Address,
    pub text: &'a str,
    pub kind: Kind,
}

impl Cell<'_> {
    pub fn starts_like_a_number(&self) -> bool {
        self.text
            .trim_start_matches(['-', '+', '.', ','])
            .starts_with(|c: char| c.is_ascii_digit())
    }

    /// A dash or the like, which people write for "none".
    pub fn is_placeholder(&self) -> bool {
        const NONE: [&str; 10] = [
            "-", "--", "\u{2013}", "\u{2014}", "n/a", "na", "n.a.", "none", "k.a.", "null",
        ];
        NONE.iter().any(|none| self.text.eq_ignore_ascii_case(none))
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    at: Address,
    start: u32,
    length: u16,
    kind: Kind,
}

#[derive(Debug, Default)]
pub struct Grid {
    pub tab: Option<String>,
    pub separator: Option<u8>,
    /// The sheet has its stations across and not down, so addresses are turned back when they are
    /// shown.
    is_turned: bool,
    text: String,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub index: u32,
    text: &'a str,
    entries: &'a [Entry],
}

impl<'a> Row<'a> {
    fn cell(self, entry: &Entry) -> Cell<'a> {
        Cell {
            at: entry.at,
            text: &self.text[entry.start as usize..][..entry.length.into()],
            kind: entry.kind,
        }
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator + Clone {
        self.entries.iter().map(move |entry| self.cell(entry))
    }

    pub fn first(self) -> Cell<'a> {
        self.cell(&self.entries[0])
    }

    /// The cell in this column, unless it is empty or stands for none.
    pub fn get(self, column: u32) -> Option<Cell<'a>> {
        let found = self
            .entries
            .binary_search_by_key(&column, |entry| entry.at.column)
            .ok()?;
        Some(self.cell(&self.entries[found])).filter(|cell| !cell.is_placeholder())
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

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.entries[..])
    }

    pub fn push(&mut self, at: Address, text: &str, kind: Kind) {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let text = if text.len() > MOST_CELL_BYTES {
            first_chars(text, KEPT_CHARACTERS)
        } else {
            text
        };
        if !text.is_empty() {
            self.entries.push(Entry {
                at,
                start: self.text.len() as u32,
                length: text.len() as u16,
                kind,
            });
            self.text.push_str(text);
        }
    }

    /// Repeats a merged cell in the rows under it, down to the row given with it. The grid must be
    /// sorted before and after.
    pub fn fill_down(&mut self, merged: impl Iterator<Item = (Address, u32)>) {
        let count = self.entries.len();
        let bottom = self.entries.last().map_or(0, |entry| entry.at.row);
        for (top, last_row) in merged {
            let find = |row| {
                self.entries[..count].binary_search_by_key(&(row, top.column), |entry| {
                    (entry.at.row, entry.at.column)
                })
            };
            let Ok(entry) = find(top.row).map(|index| self.entries[index]) else {
                continue;
            };
            let rows = (top.row + 1..=last_row.min(bottom))
                .take((MOST_GROWTH * count + SPARE_CELLS).saturating_sub(self.entries.len()));
            let copies: Vec<Entry> = rows
                .filter(|&row| find(row).is_err())
                .map(|row| Entry {
                    at: Address { row, ..top },
                    ..entry
                })
                .collect();
            self.entries.extend(copies);
        }
    }

    /// For cells that did not come in reading order.
    pub fn sorted(mut self) -> Self {
        self.entries
            .sort_by_key(|entry| (entry.at.row, entry.at.column));
        self
    }

    /// The rows that hold anything.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let row = |entries| Row {
            index: <[Entry]>::first(entries).map_or(0, |first| first.at.row),
            text: &self.text,
            entries,
        };
        self.entries.chunk_by(|a, b| a.at.row == b.at.row).map(row)
    }

    pub fn turned(&self) -> Self {
        let turn = |entry: &Entry| Entry {
            at: Address {
                row: entry.at.column,
                column: entry.at.row,
            },
            ..*entry
        };
        let entries = self.entries.iter().map(turn).collect();
        Self {
            tab: self.tab.clone(),
            text: self.text.clone(),
            entries,
            is_turned: true,
            ..*self
        }
        .sorted()
    }

    /// Where a cell stands in the user's sheet.
    pub fn locate(&self, at: Address) -> Address {
        if self.is_turned {
            Address {
                row: at.column,
                column: at.row,
            }
        } else {
            at
        }
    }

    /// The decimal mark, where the numbers that can only be read one way agree on it.
    pub fn decimal(&self) -> Decimal {
        let texts = self
            .rows()
            .flat_map(Row::cells)
            .filter(|cell| cell.kind == Kind::Text)
            .take(SAMPLED_CELLS);
        let numbers: Vec<&str> = texts.map(|cell| split_number(cell.text).0).collect();
        let shows = |mark: char| {
            numbers.iter().any(|digits| {
                digits.matches(mark).count() == 1
                    && digits
                        .rsplit_once(mark)
                        .is_some_and(|(_, end)| end.parse::<u64>().is_ok())
                    && !could_be_grouped(digits, |c| c == mark)
            })
        };
        match (shows('.'), shows(',')) {
            (true, false) => Decimal::Point,
            (false, true) => Decimal::Comma,
            _ => Decimal::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn addresses_are_written_as_in_a_spreadsheet() {
        for (column, wanted) in [
            (0, "A3"),
            (25, "Z3"),
            (26, "AA3"),
            (701, "ZZ3"),
            (702, "AAA3"),
        ] {
            assert_eq!(super::Address { row: 2, column }.to_string(), wanted);
        }
    }
}
