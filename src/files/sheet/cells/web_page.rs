//! The tables of a web page, which many plant systems export under a name that ends in `.xls`.

use super::address::Address;
use super::grid::{Grid, Kind};
use super::markup::{Piece, Tag, walk};
use crate::line::text::first_chars;

/// Characters in which a file shows that it is markup.
const SAMPLED_CHARACTERS: usize = 2_000;
/// HTML's own limit on a cell's columns.
const MOST_SPANNED: u32 = 1_000;

pub fn is_markup(text: &str) -> bool {
    let start = first_chars(text.trim_start(), SAMPLED_CHARACTERS).to_lowercase();
    let has_tag = ["<html", "<table", "<?xml", "<!doctype", "<body", "<div"]
        .iter()
        .any(|tag| start.contains(tag));
    (start.starts_with('<') && has_tag) || start.starts_with("mime-version:")
}

#[derive(Default)]
struct Page {
    grid: Grid,
    at: Address,
    /// The cell, caption or heading being read.
    text: Option<String>,
    /// The columns that it takes.
    width: u32,
    is_struck: bool,
    is_row_struck: bool,
    /// For each column, the first row that no cell from above covers.
    free_from: Vec<u32>,
    has_table: bool,
}

fn has_style(tag: &Tag, style: &str) -> bool {
    tag.get("style")
        .is_some_and(|styles| styles.to_lowercase().replace(' ', "").contains(style))
}

impl Page {
    fn end_cell(&mut self) {
        if let Some(text) = self.text.take() {
            let words: Vec<&str> = text.split_whitespace().collect();
            self.grid
                .push(self.at, &words.join(" "), Kind::Text, self.is_struck);
            self.at.column = self.at.column.saturating_add(self.width);
        }
    }

    fn end_row(&mut self) {
        self.end_cell();
        if self.at.column > 0 {
            self.at = Address {
                row: self.at.row + 1,
                column: 0,
            };
        }
    }

    fn start_cell(&mut self, tag: &Tag) {
        self.end_cell();
        let is_covered = |page: &Self| {
            let free_from = page.free_from.get(page.at.column as usize);
            free_from.is_some_and(|&row| row > page.at.row)
        };
        while is_covered(self) {
            self.at.column += 1;
        }
        let span = |name| tag.count(name).unwrap_or(1).clamp(1, MOST_SPANNED);
        self.width = span("colspan");
        let height = span("rowspan");
        if self.width > 1 || height > 1 {
            self.grid.merged.push(self.at.spanning(height, self.width));
        }
        if height > 1 && self.at.column < MOST_SPANNED {
            let end = (self.at.column + self.width) as usize;
            self.free_from.resize(self.free_from.len().max(end), 0);
            self.free_from[self.at.column as usize..end].fill(self.at.row + height);
        }
        self.text = Some(String::new());
        self.is_struck = self.is_row_struck;
    }

    fn open(&mut self, name: &str, tag: &Tag) {
        match name {
            "table" => self.has_table = true,
            "tr" => {
                self.end_row();
                self.is_row_struck = has_style(tag, "line-through");
                if has_style(tag, "display:none") || tag.get("hidden").is_some() {
                    self.grid.hidden_rows.add(self.at.row, 1);
                }
            }
            "td" | "th" => self.start_cell(tag),
            "caption" | "h1" | "h2" | "h3" | "h4" if self.text.is_none() => {
                self.end_row();
                self.start_cell(tag);
            }
            "br" | "p" | "div" => self.text.iter_mut().for_each(|text| text.push(' ')),
            _ => {}
        }
        self.is_struck |= matches!(name, "s" | "strike" | "del") || has_style(tag, "line-through");
    }

    fn take(&mut self, piece: Piece) -> Result<(), String> {
        match piece {
            Piece::Open(name, tag) => self.open(&name.to_lowercase(), tag),
            Piece::Text(text) => self.text.iter_mut().for_each(|cell| cell.push_str(text)),
            Piece::Close(name) => match name.to_lowercase().as_str() {
                "td" | "th" | "caption" | "h1" | "h2" | "h3" | "h4" => self.end_cell(),
                "table" => {
                    self.end_row();
                    self.at.row += 1;
                }
                _ => {}
            },
        }
        self.grid.check_size()
    }
}

pub fn read(text: &str) -> Result<Grid, String> {
    let refuse = |what: &str| {
        format!("this is {what}; open it in a spreadsheet, and save it as xlsx or CSV")
    };
    let start = first_chars(text.trim_start(), SAMPLED_CHARACTERS).to_lowercase();
    if start.starts_with("mime-version:") {
        return Err(refuse("a web page archive (MHTML), and no workbook"));
    }
    if start.starts_with("<?xml") && !start.contains("<html") && !start.contains("<table>") {
        return Err(refuse("an XML file, and no workbook"));
    }
    let mut page = Page::default();
    walk(text, |piece| page.take(piece))
        .map_err(|_| refuse("a web page (HTML) that cannot be read"))?;
    if !page.has_table {
        return Err(refuse("a web page (HTML) with no table in it"));
    }
    page.end_row();
    page.grid
        .notes
        .push("this is a web page (HTML), and its tables are read as a sheet".into());
    Ok(page.grid.finished())
}
