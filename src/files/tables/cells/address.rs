//! Rows and columns as a spreadsheet names them.

use std::fmt;

const LETTERS: u32 = 26;
/// No spreadsheet has a column past `XFD`.
const MOST_LETTERS: usize = 3;

/// Counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub row: u32,
    pub column: u32,
}

/// The corners of some merged cells.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub first: Address,
    pub last: Address,
}

pub fn letters(column: u32) -> String {
    let places = std::iter::successors(Some(column), |column| (column / LETTERS).checked_sub(1));
    let letters: Vec<char> = places
        .map(|place| char::from(b'A' + (place % LETTERS) as u8))
        .collect();
    letters.iter().rev().collect()
}

/// The index of a row's number or of a column's letters.
pub fn position(name: &str) -> Option<u32> {
    if let Ok(number) = name.parse::<u32>() {
        return number.checked_sub(1);
    }
    if name.len() > MOST_LETTERS || !name.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return None;
    }
    let add = |sum, letter: u8| sum * LETTERS + u32::from(letter - b'A') + 1;
    name.bytes().fold(0, add).checked_sub(1)
}

impl Address {
    pub fn parse(text: &str) -> Option<Self> {
        let (column, row) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        Some(Self {
            row: position(row)?,
            column: position(&column.to_uppercase())?,
        })
    }

    pub fn turned(self) -> Self {
        Self {
            row: self.column,
            column: self.row,
        }
    }

    /// The area of this many rows and columns that starts here.
    pub fn spanning(self, rows: u32, columns: u32) -> Area {
        let last = Self {
            row: self.row.saturating_add(rows.saturating_sub(1)),
            column: self.column.saturating_add(columns.saturating_sub(1)),
        };
        Area { first: self, last }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", letters(self.column), u64::from(self.row) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn addresses_are_written_and_read_as_in_a_spreadsheet() {
        for (column, text) in [
            (0, "A3"),
            (25, "Z3"),
            (26, "AA3"),
            (701, "ZZ3"),
            (702, "AAA3"),
        ] {
            let address = Address { row: 2, column };
            assert_eq!(address.to_string(), text);
            assert_eq!(Address::parse(text), Some(address));
        }
        for text in ["", "3", "A", "A0", "Ä1", "ABCD1"] {
            assert_eq!(Address::parse(text), None, "{text}");
        }
    }
}
