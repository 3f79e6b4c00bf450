//! One tab, cell by cell, so that a stray cell far away costs nothing.

use std::ops::Range;

use super::strings::{PHONETICS, Runs, unescaped};
use super::styles::Styles;
use crate::files::tables::cells::address::{Address, Area, position};
use crate::files::tables::cells::grid::Grid;
use crate::files::tables::cells::lost_formats::seconds_of_day_fraction;
use crate::files::tables::cells::markup::{Piece, Tag, walk};
use crate::files::tables::cells::remark::Remark;
use crate::files::tables::cells::rich::Rich;
use crate::files::tables::cells::style::{POINTS_PER_DIGIT, Style, is_too_thin, stored_days};
use crate::line::text::excerpt;

/// What the tabs share.
pub struct Shared {
    pub styles: Styles,
    pub strings: Vec<Rich>,
    /// The writer did not calculate, and saved 0 for each formula.
    pub is_uncalculated: bool,
}

/// What a cell's value is.
#[derive(Clone, Copy, PartialEq)]
enum Stored {
    Number,
    SharedText,
    InlineText,
    FormulaText,
    Truth,
    Error,
    Date,
}

impl Stored {
    fn of(cell: &Tag) -> Self {
        match cell.value("t").as_deref() {
            Some("s") => Self::SharedText,
            Some("inlineStr") => Self::InlineText,
            Some("str") => Self::FormulaText,
            Some("b") => Self::Truth,
            Some("e") => Self::Error,
            Some("d") => Self::Date,
            _ => Self::Number,
        }
    }
}

/// Columns that stand together and have one style.
struct Columns<'a> {
    range: Range<u32>,
    style: &'a Style,
}

struct Tab<'a> {
    grid: &'a mut Grid,
    shared: &'a Shared,
    plain: &'a Style,
    at: Address,
    style: &'a Style,
    columns: Vec<Columns<'a>>,
    row_style: Option<&'a Style>,
    /// The cell has a style of its own.
    is_styled: bool,
    stored: Stored,
    has_formula: bool,
    is_in_value: bool,
    value: String,
    inline: Runs,
    /// The formulas whose saved value is 0, and whether any has another.
    zeros: Vec<(Address, &'a Style)>,
    has_calculated: bool,
    /// The cells that the conditional formatting being read is for, and those of the first that tells.
    ruled: String,
    tellingly_ruled: Option<String>,
}

fn is_hidden(tag: &Tag, size: &str, points_each: f64) -> bool {
    tag.is_set("hidden") || (tag.size(size)).is_some_and(|size| is_too_thin(size * points_each))
}

fn area(corners: &str) -> Option<Area> {
    let (first, last) = corners.split_once(':')?;
    Some(Area {
        first: Address::parse(first)?,
        last: Address::parse(last)?,
    })
}

impl<'a> Tab<'a> {
    fn open(&mut self, name: &str, tag: &Tag) {
        let styles = &self.shared.styles;
        let style = |name| styles.of_cells.get(tag.count(name)? as usize);
        match name {
            "c" => {
                let at = tag.value("r").and_then(|at| Address::parse(&at));
                self.at = at.unwrap_or(self.at);
                let own = style("s");
                self.is_styled = own.is_some();
                self.style = own.or(styles.of_cells.first()).unwrap_or(self.plain);
                self.stored = Stored::of(tag);
                self.has_formula = false;
                self.value.clear();
                self.inline.whole.clear();
            }
            "v" => self.is_in_value = true,
            "f" => self.has_formula = true,
            "is" => self.stored = Stored::InlineText,
            "row" => {
                let row = tag.value("r").and_then(|row| position(&row));
                self.at = Address {
                    row: row.unwrap_or(self.at.row),
                    column: 0,
                };
                self.row_style = style("s").filter(|_| tag.is_set("customFormat"));
                if is_hidden(tag, "ht", 1.0) {
                    self.grid.hidden_rows.add(self.at.row, 1);
                }
            }
            "col" => {
                let first = tag.count("min").unwrap_or(1).saturating_sub(1);
                let end = tag.count("max").unwrap_or(0);
                if is_hidden(tag, "width", POINTS_PER_DIGIT) {
                    (self.grid.hidden_columns).add(first, end.saturating_sub(first));
                }
                let range = first..end;
                self.columns
                    .extend(style("style").map(|style| Columns { range, style }));
            }
            "mergeCell" => (self.grid.merged).extend(tag.value("ref").and_then(|it| area(&it))),
            "conditionalFormatting" => self.ruled = tag.get("sqref").unwrap_or_default(),
            "cfRule" => {
                let style = tag.count("dxfId");
                if style.and_then(|id| styles.are_telling.get(id as usize)) == Some(&true) {
                    self.tellingly_ruled.get_or_insert(self.ruled.clone());
                }
            }
            _ => {}
        }
    }

    /// Some writers give a time no format, and count on that of its row or column.
    fn inherited_style(&self) -> Option<&'a Style> {
        let run = self
            .columns
            .partition_point(|run| run.range.end <= self.at.column);
        let run = self
            .columns
            .get(run)
            .filter(|run| run.range.contains(&self.at.column));
        let style = self.row_style.or(run.map(|run| run.style))?;
        let days: f64 = self.value.trim().parse().ok()?;
        let is_time = style.format.display_of(days).is_a_time();
        (is_time && seconds_of_day_fraction(&days.to_string()).is_some()).then_some(style)
    }

    fn end_cell(&mut self) -> Result<(), String> {
        if !self.is_styled
            && self.stored == Stored::Number
            && let Some(style) = self.inherited_style()
        {
            self.style = style;
            self.grid.remark(self.at, Remark::LostFormat);
        }
        let Self { at, style, .. } = *self;
        let grid = &mut *self.grid;
        let value = self.value.trim();
        let is_text = matches!(self.stored, Stored::InlineText | Stored::FormulaText);
        if self.has_formula && !is_text {
            match value {
                "" => style.put_unsaved_formula(grid, at),
                "0" => self.zeros.push((at, style)),
                _ => self.has_calculated = true,
            }
        }
        match self.stored {
            Stored::InlineText if value.is_empty() => style.put_rich(grid, at, &self.inline.whole),
            _ if value.is_empty() => {}
            Stored::InlineText | Stored::FormulaText => {
                style.put_rich(grid, at, &unescaped(value).into());
            }
            Stored::SharedText => {
                let text = value
                    .parse()
                    .ok()
                    .and_then(|it: usize| self.shared.strings.get(it));
                style.put_rich(
                    grid,
                    at,
                    text.ok_or_else(|| format!("cell {at} has lost its text"))?,
                );
            }
            Stored::Truth => {
                style.put_text(grid, at, &(!matches!(value, "0" | "false")).to_string())
            }
            Stored::Error => style.put_text(grid, at, value),
            Stored::Number | Stored::Date => match value.parse::<f64>() {
                Ok(number) if number.is_finite() => style.put_number(grid, at, number),
                _ => match stored_days(value).filter(|_| self.stored == Stored::Date) {
                    Some(days) => style.put_time(grid, at, days),
                    None => style.put_text(grid, at, value),
                },
            },
        }
        self.at.column = at.column.saturating_add(1);
        grid.check_size()
    }

    fn take(&mut self, piece: Piece) -> Result<(), String> {
        if self.stored == Stored::InlineText {
            self.inline.take(&piece);
        }
        match piece {
            Piece::Open(name, tag) => self.open(name, tag),
            Piece::Text(text) if self.is_in_value => self.value.push_str(text),
            Piece::Close("v") => self.is_in_value = false,
            Piece::Close("c") => self.end_cell()?,
            Piece::Close("row") => self.at.row = self.at.row.saturating_add(1),
            _ => {}
        }
        Ok(())
    }
}

pub fn fill(grid: &mut Grid, xml: &str, shared: &Shared) -> Result<(), String> {
    let plain = &Style::default();
    let mut tab = Tab {
        grid,
        shared,
        plain,
        at: Address::default(),
        style: plain,
        columns: Vec::new(),
        row_style: None,
        is_styled: false,
        stored: Stored::Number,
        has_formula: false,
        is_in_value: false,
        value: String::new(),
        inline: Runs::default(),
        zeros: Vec::new(),
        has_calculated: false,
        ruled: String::new(),
        tellingly_ruled: None,
    };
    // Controls and drawings have a `row` and a `col` of their own.
    let is_skipped = |name: &str| matches!(name, PHONETICS | "extLst" | "anchor");
    walk(xml, is_skipped, |piece| tab.take(piece))?;
    if shared.is_uncalculated && !tab.has_calculated {
        for (at, style) in tab.zeros {
            style.put_unsaved_formula(tab.grid, at);
        }
    }
    tab.grid.notes.extend(tab.tellingly_ruled.map(|cells| {
        format!(
            "conditional formatting may strike through {} or show another unit there, and is not \
             applied; format the cells themselves if it does",
            excerpt(&cells)
        )
    }));
    Ok(())
}
