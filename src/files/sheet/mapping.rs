//! How a sheet was read: where its table is, and what each column and row was taken for.

use super::hints::Layout;
use super::table::{Column, LeftOut, Table};
use crate::files::tables::Offer;
use crate::files::tables::cells::Grid;
use crate::files::tables::preview::{self, Preview, PreviewColumn};
use crate::files::tables::words::Meaning;
use crate::line::Named;
use crate::line::text::{excerpt, grouped};
use crate::report::document::text::{self, SCREEN_WIDTH};
use crate::report::document::{self, Align, KeyFigures};

/// Rows left out that are listed.
const MOST_LISTED: usize = 50;
/// The evidence gets this much of a line, however wide the headings are.
const LEAST_WIDTH: usize = 28;

/// What the app offers for a column. A flag can give any other.
const MEANINGS: [(&str, &str); 35] = [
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
    ("product", "which product the row is for"),
    ("product_time*", "one product's cycle time"),
    ("mix", "how much of the product is made"),
    ("lot", "how many of it are made in a row"),
    ("changeover*", "time to change to another product"),
    ("shifts", "when it runs, as in Mon-Fri 06:00-22:00"),
    ("operator", "who tends it"),
    ("load*", "an operator's time at each cycle"),
    ("walk*", "an operator's walk to it"),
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
    /// The notes that were made before the question.
    pub notes: Vec<String>,
    /// The first few cells of each column.
    first_cells: Vec<Vec<String>>,
    tab: Option<String>,
    layout: Layout,
    /// The header's rows, as `--header` takes them.
    header: Option<String>,
    columns: Vec<Column>,
    left_out: Vec<LeftOut>,
}

/// A table with one more column, of each row's reason, which is wrapped to the screen.
fn with_reasons<'a>(table: &document::Table, reasons: impl Iterator<Item = &'a str>) -> String {
    let table = text::table(table);
    let widest = table.lines().map(textwrap::core::display_width).max();
    let margin = widest.unwrap_or(0) + 2;
    let width = SCREEN_WIDTH.saturating_sub(margin + 1).max(LEAST_WIDTH);
    let mut all = String::new();
    for (mut row, reason) in table.lines().zip(["Why"].into_iter().chain(reasons)) {
        // A flag stays on one line, to be copied.
        let (words, flag) = reason.split_at(reason.find("--column \"").unwrap_or(reason.len()));
        let mut pieces = textwrap::wrap(words.trim_end(), width);
        pieces.extend((!flag.is_empty()).then(|| flag.into()));
        for piece in pieces {
            let line = text::padded(std::mem::take(&mut row), margin, Align::Left) + &piece;
            all += &format!("{}\n", line.trim_end());
        }
    }
    all
}

fn meaning_of(column: &Column) -> Option<String> {
    column.meaning.map(|_| column.key_with_unit())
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

    /// What `import --mapping` prints.
    pub fn in_words(&self) -> String {
        let (column, row) = match self.layout.is_across() {
            true => ("Row", "Column"),
            false => ("Column", "Row"),
        };
        let mut place = KeyFigures::default();
        place.add_each("Tab", self.tab.as_deref().map(excerpt));
        place.add("Layout", self.layout.name());
        place.add("Header", self.header.as_deref().unwrap_or("none"));
        let mut table = document::Table::over(&self.columns).all_left();
        table.shown(column, |it| &it.letter);
        table.shown("Heading", |it| excerpt(&it.text));
        table.shown("Holds", |it| it.profile.in_words());
        table.shown("Read as", |it| meaning_of(it).unwrap_or("-".into()));
        let evidence = self.columns.iter().map(|it| match it.evidence.as_str() {
            "" => "not judged",
            evidence => evidence,
        });
        let mut all = text::table(&place.table()) + "\n" + &with_reasons(&table.finish(), evidence);
        let (listed, others) = self.left_out.split_at(self.left_out.len().min(MOST_LISTED));
        if !listed.is_empty() {
            let mut table = document::Table::over(listed).all_left();
            table.shown(row, |it| &it.name);
            table.shown("Left out", |it| &it.label);
            let reasons = listed.iter().map(|it| it.why.in_words());
            all = all + "\n" + &with_reasons(&table.finish(), reasons);
        }
        if !others.is_empty() {
            all += &format!("and {} more\n", grouped(others.len() as u64));
        }
        all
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
