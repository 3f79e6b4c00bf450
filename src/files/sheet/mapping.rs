//! How a sheet was read: where its table is, and what each column and row was taken for.

use super::cells::Grid;
use super::hints::Layout;
use super::question::Offer;
use super::table::{Column, LeftOut, Table};
use super::words::{Meaning, Unit};
use crate::files::preview::{self, Preview, PreviewColumn};
use crate::line::Named;
use crate::line::text::{excerpt, grouped};
use crate::report::text::{Align, columns};

/// Rows left out that are listed, and the width to which the evidence is wrapped.
const MOST_LISTED: usize = 50;
const SCREEN_WIDTH: usize = 80;
/// The evidence gets this much of a line, however wide the headings are.
const LEAST_WIDTH: usize = 28;

/// What the app offers for a column. A flag can give any other.
const MEANINGS: [(&str, &str); 26] = [
    ("name", "the station's name"),
    ("mean*", "cycle time: one machine's time for one part"),
    ("rate (/h)", "parts an hour from one machine"),
    ("sd*", "variability, as a standard deviation"),
    ("cv", "variability, as the deviation over the mean"),
    ("scv", "variability, as the variance over the squared mean"),
    ("machines", "machines side by side"),
    ("buffer_before", "places in front of the station"),
    ("buffer_after", "places behind the station"),
    ("mtbf*", "working time between failures"),
    ("mttr*", "time to repair"),
    ("availability", "share of time that it is up"),
    ("scrap", "share of parts that are scrapped"),
    ("yield", "share of parts that are good"),
    ("least*", "the shortest cycle"),
    ("likeliest*", "the likeliest cycle"),
    ("greatest*", "the longest cycle"),
    ("next", "the station that its parts go to"),
    ("feeds", "the station that it makes components for"),
    ("rework", "share of parts that are reworked"),
    ("crew", "who repairs it"),
    ("task", "one of a station's tasks"),
    ("machine", "one of a station's machines"),
    ("order", "the station's place in the line"),
    ("line", "which line the row is of"),
    ("ignore", "leave the column out"),
];

#[derive(Clone, Debug)]
pub struct Mapping {
    /// What the reader could not settle, apart from the ways to settle it.
    pub question: Option<(String, Vec<Offer>)>,
    /// Those made before the question.
    pub notes: Vec<String>,
    /// For each column.
    first_cells: Vec<Vec<String>>,
    tab: Option<String>,
    layout: Layout,
    /// As `--header` takes it.
    header: Option<String>,
    columns: Vec<Column>,
    left_out: Vec<LeftOut>,
}

/// A table whose last column is wrapped to the screen.
fn wrapped(mut rows: Vec<Vec<String>>) -> String {
    let texts: Vec<String> = rows.iter_mut().filter_map(Vec::pop).collect();
    let widest = columns(
        &rows
            .iter()
            .map(|row| [row.as_slice(), &["|".into()]].concat())
            .collect::<Vec<_>>(),
        Align::Left,
    );
    let used = textwrap::core::display_width(widest.lines().next().unwrap_or(""));
    let width = SCREEN_WIDTH.saturating_sub(used).max(LEAST_WIDTH);
    let mut lines = Vec::new();
    for (mut row, text) in rows.into_iter().zip(&texts) {
        // A flag stays on one line, to be copied.
        let (words, flag) = text.split_at(text.find("--column \"").unwrap_or(text.len()));
        let mut pieces = textwrap::wrap(words.trim_end(), width);
        pieces.extend((!flag.is_empty()).then(|| flag.into()));
        for piece in pieces {
            let blank = vec![String::new(); row.len()];
            lines.push([std::mem::replace(&mut row, blank), vec![piece.into()]].concat());
        }
    }
    columns(&lines, Align::Left)
}

fn meaning_of(column: &Column) -> Option<String> {
    let unit = column
        .heading
        .unit
        .filter(|_| column.is_some(Meaning::is_value))
        .map(Unit::symbol);
    let name = column.meaning?.name();
    Some(unit.map_or(name.into(), |unit| format!("{name} ({unit})")))
}

fn column_row(column: &Column) -> Vec<String> {
    let evidence = if column.evidence.is_empty() {
        "not judged"
    } else {
        &column.evidence
    };
    vec![
        column.letter.clone(),
        excerpt(&column.text),
        column.profile.in_words().into(),
        meaning_of(column).unwrap_or("-".into()),
        evidence.into(),
    ]
}

impl Mapping {
    pub(super) fn of(grid: &Grid, table: &Table, left_out: Vec<LeftOut>) -> Self {
        let header = table.header.as_ref().map(|rows| {
            let mut ends = vec![grid.row_name(*rows.start()), grid.row_name(*rows.end())];
            ends.dedup();
            ends.join("-")
        });
        let rows = || grid.rows().filter(|row| table.body.contains(&row.index));
        let first_cells =
            |column: &Column| Preview::cells(rows().map(|row| Some(column.cell(row)?.text)));
        Self {
            question: None,
            notes: Vec::new(),
            first_cells: table.columns.iter().map(first_cells).collect(),
            tab: grid.tab.clone(),
            layout: table.layout,
            header,
            columns: table.columns.clone(),
            left_out,
        }
    }

    /// Its rows are the visits of numbered parts, from start to end.
    pub fn holds_scans(&self) -> bool {
        let has = |meaning| self.columns.iter().any(|column| column.is(meaning));
        [Meaning::Run, Meaning::Start, Meaning::End]
            .into_iter()
            .all(has)
    }

    pub fn preview(&self) -> Preview {
        let shown = |(column, cells): (&Column, &Vec<String>)| PreviewColumn {
            letter: column.letter.clone(),
            heading: excerpt(&column.text),
            handle: column.handle.clone(),
            meaning: meaning_of(column).unwrap_or_default(),
            why: column.evidence.clone(),
            cells: cells.clone(),
        };
        Preview {
            tab: self.tab.clone(),
            columns: self
                .columns
                .iter()
                .zip(&self.first_cells)
                .map(shown)
                .collect(),
            meanings: preview::Meaning::listed(&MEANINGS),
        }
    }

    pub fn in_words(&self) -> String {
        let words = |cells: &[&str]| {
            cells
                .iter()
                .map(|&cell| cell.into())
                .collect::<Vec<String>>()
        };
        let (column, row) = if self.layout.is_across() {
            ("Row", "Column")
        } else {
            ("Column", "Row")
        };
        let mut place: Vec<Vec<String>> = self
            .tab
            .iter()
            .map(|tab| words(&["Tab", &excerpt(tab)]))
            .collect();
        place.push(words(&["Layout", self.layout.name()]));
        place.push(words(&["Header", self.header.as_deref().unwrap_or("none")]));
        let mut table = vec![words(&[column, "Heading", "Holds", "Read as", "Why"])];
        table.extend(self.columns.iter().map(column_row));
        let mut text = format!("{}\n{}", columns(&place, Align::Left), wrapped(table));
        if !self.left_out.is_empty() {
            let mut table = vec![words(&[row, "Left out", "Why"])];
            table.extend(
                self.left_out
                    .iter()
                    .take(MOST_LISTED)
                    .map(|row| words(&[&row.name, &row.label, row.why.in_words()])),
            );
            text = format!("{text}\n{}", wrapped(table));
        }
        if self.left_out.len() > MOST_LISTED {
            text = format!(
                "{text}and {} more\n",
                grouped((self.left_out.len() - MOST_LISTED) as u64)
            );
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::sheet::ColumnHint;

    #[test]
    fn every_meaning_on_offer_is_one_that_a_flag_takes() {
        for preview::Meaning { key, .. } in preview::Meaning::listed(&MEANINGS) {
            let hint = ColumnHint::parse(&format!("{key}=A")).unwrap();
            assert!(
                key.starts_with(hint.key.name()) && hint.unit.is_some() == key.ends_with(')'),
                "{key}"
            );
        }
    }
}
