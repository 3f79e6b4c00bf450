//! Tells the rows under a header that may be data from remarks, headers and hidden rows.

use std::collections::HashMap;

use super::column::Column;
use super::left_out::{LeftOut, Why};
use super::lines::repeats_header;
use super::place::Table;
use super::shape::{awaits_figures, gives_a_time, labels_runs, names_stations};
use super::summaries::{self, Candidate, Verdict};
use crate::files::sheet::hints::Hints;
use crate::files::tables::Content;
use crate::files::tables::Span;
use crate::files::tables::cells::{Cell, Grid, Row};
use crate::files::tables::words::{Heading, Label, Meaning, Wording, numbered, words};
use crate::line::text::excerpt;

/// Different labels that are read. A table with more is a log, and its labels are codes.
const MOST_LABELS: usize = 5_000;
/// A lone cell of more words is a remark, and no station that lacks its time.
const MOST_WORDS_IN_A_NAME: usize = 3;

/// Where a row stands.
#[derive(Clone, Copy)]
struct Place {
    /// An empty row or a remark is above it.
    is_apart: bool,
    /// Some row above it may be data.
    has_begun: bool,
}

pub struct Sorter<'a, 'b> {
    grid: &'a Grid,
    table: &'b Table,
    hints: &'b Hints,
    live: Vec<&'b Column>,
    /// The columns whose words say what a row is.
    labelling: Vec<&'b Column>,
    /// The column that numbers a study's runs.
    runs: Option<&'b Column>,
    labels: HashMap<&'a str, Label>,
    pub left_out: Vec<LeftOut>,
}

/// The columns that are the table's own. A legend beside it has no heading, and stands apart.
fn live_columns(table: &Table) -> Vec<&Column> {
    let first_headed = table.columns.iter().find(|column| !column.text.is_empty());
    let is_live = |column: &&Column| {
        let is_attached = first_headed.is_none_or(|first| column.block <= first.block);
        !column.is_aside && (!column.text.is_empty() || column.is_mapped || is_attached)
    };
    table.columns.iter().filter(is_live).collect()
}

/// `top` is the first row with a number in it.
fn column_of_runs<'b>(live: &[&'b Column], top: Row, is_study: bool) -> Option<&'b Column> {
    let counts_runs = |column: &&Column| {
        let is_labelled = labels_runs(column, &[top]);
        let starts_at_one = column.cell(top).is_some_and(|cell| cell.text == "1");
        let is_numbered = column.profile.is_numeric() || is_labelled || starts_at_one;
        let is_first = column.at == live[0].at;
        match column.suggests() {
            _ if !column
                .cell(top)
                .is_some_and(|cell| cell.text.contains(char::is_numeric)) =>
            {
                false
            }
            Some(Meaning::Run) if is_numbered => true,
            Some(Meaning::Order) if is_numbered => is_study,
            _ => is_study && (is_labelled || (is_first && column.profile.numbers_things())),
        }
    };
    live.iter().copied().find(counts_runs)
}

impl<'a, 'b> Sorter<'a, 'b> {
    pub fn new(grid: &'a Grid, table: &'b Table, hints: &'b Hints) -> Self {
        let live = live_columns(table);
        let mut labelling: Vec<&Column> = live
            .iter()
            .copied()
            .filter(|column| names_stations(column))
            .collect();
        if labelling.is_empty() {
            labelling.extend(
                live.iter()
                    .find(|column| column.profile.is_wordy() && column.suggests().is_none()),
            );
        }
        let mut body = grid.rows().filter(|row| table.body.contains(&row.index));
        let top = body.find(|row| row.cells().any(|cell| cell.starts_like_a_number()));
        Self {
            grid,
            table,
            hints,
            runs: top.and_then(|top| column_of_runs(&live, top, table.layout.is_time_study())),
            labelling,
            live,
            labels: HashMap::new(),
            left_out: Vec::new(),
        }
    }

    pub fn leave_out(&mut self, cell: Cell, why: Why) {
        self.left_out.push(LeftOut {
            name: self.grid.row_name(cell.at.row),
            label: excerpt(cell.text),
            why,
        });
    }

    fn label_of(&mut self, cell: Cell<'a>) -> Label {
        if cell.starts_like_a_number() || numbered(cell.text).is_some() && !cell.text.contains(' ')
        {
            return Label::Name;
        }
        if self.labels.len() >= MOST_LABELS {
            return self.labels.get(cell.text).copied().unwrap_or(Label::Name);
        }
        *self
            .labels
            .entry(cell.text)
            .or_insert_with(|| Label::of(cell.text))
    }

    /// The most telling of the row's labels, with its cell.
    fn label(&mut self, row: Row<'a>, first: Cell<'a>) -> (Label, Cell<'a>) {
        let name = self
            .labelling
            .iter()
            .find_map(|column| column.cell(row).filter(|cell| !cell.starts_like_a_number()));
        let mut found = (Label::Name, name.unwrap_or(first));
        for index in 0..=self.labelling.len() {
            let cell = self
                .labelling
                .get(index)
                .map_or(Some(first), |column| column.cell(row));
            let Some(cell) = cell else { continue };
            match self.label_of(cell) {
                label @ (Label::Summary { .. } | Label::TotalOfSomething) => return (label, cell),
                // A row that names its station is no figure of the line, whoever tends it.
                Label::Figure if name.is_some() && index == self.labelling.len() => {}
                label if found.0 == Label::Name && label != Label::Name => found = (label, cell),
                _ => {}
            }
        }
        found
    }

    fn is_struck(&self, row: Row) -> bool {
        let own = || {
            self.live
                .iter()
                .filter_map(|column| column.cell(row))
                .filter(|cell| !cell.is_copy)
        };
        row.cells().any(|cell| cell.is_struck) && {
            let name = self
                .labelling
                .iter()
                .filter_map(|column| column.cell(row))
                .find(|cell| !cell.is_copy);
            name.is_some_and(|name| name.is_struck) || own().all(|cell| cell.is_struck)
        }
    }

    /// Whether the row has words, and only words, where the table has numbers.
    fn is_wordy(&self, row: Row) -> bool {
        let numeric = self
            .live
            .iter()
            .filter(|column| column.profile.is_numeric());
        let mut cells = numeric.filter_map(|column| column.cell(row)).peekable();
        cells.peek().is_some()
            && cells.all(|cell| !cell.starts_like_a_number() && Content::of(cell).is_wordy())
    }

    fn has_words_for_times(&self, row: Row) -> bool {
        let times = self
            .live
            .iter()
            .filter(|column| gives_a_time(column) || self.table.layout.is_time_study());
        times
            .filter_map(|column| column.cell(row))
            .any(|cell| Content::of(cell).is_wordy())
    }

    fn has_figures(&self, row: Row) -> bool {
        let is_figure = |cell| {
            !matches!(
                Content::of(cell),
                Content::Text | Content::DistributionKind | Content::Date { has_time: false }
            )
        };
        self.live
            .iter()
            .filter(|column| !column.profile.is_wordy())
            .filter_map(|column| column.cell(row))
            .any(is_figure)
    }

    /// Whether all that a row says is one text, and that is no station's name.
    fn is_lone_remark(row: Row, first: Cell, is_apart: bool) -> bool {
        let text = first.text;
        let is_lone = row.cells().all(|cell| cell.text == text) && Content::of(first).is_wordy();
        is_lone
            && (is_apart
                || row.cells().len() > 1
                || text.starts_with(['*', '#'])
                || text.contains([':', '：'])
                || text.contains(" in ")
                || !(1..=MOST_WORDS_IN_A_NAME).contains(&words(text).len()))
    }

    /// For a row with words where the table has numbers. It may still be data, whose error will
    /// name its cell.
    fn wordy_exclusion(&self, row: Row, first: Cell, place: Place) -> Option<Why> {
        let has_known_word = row
            .typed()
            .skip(1)
            .any(|cell| !Wording::of(cell.text).is_unknown());
        let mut labelling = self.labelling.iter();
        if !place.has_begun {
            let is_unlabelled =
                self.live.len() > 1 && labelling.all(|column| column.cell(row).is_none());
            let is_header = has_known_word
                && (is_unlabelled || Heading::parse(first.text).is_sure())
                && !awaits_figures(&self.table.columns, row);
            return is_header.then_some(Why::Header);
        }
        if place.is_apart && has_known_word {
            return Some(Why::OtherTable);
        }
        let is_stray =
            place.is_apart && labelling.all(|column| column.at.column != first.at.column);
        (is_stray || first.text.ends_with(':')).then_some(Why::Remark)
    }

    /// Why a row is plainly no data.
    fn exclusion(&self, row: Row, first: Cell, place: Place) -> Option<Why> {
        let hints = self.hints;
        let is_footnote = || {
            place.is_apart
                && place.has_begun
                && !self.has_figures(row)
                && !self.has_words_for_times(row)
        };
        let is_header = || {
            row.cells().all(|cell| !cell.starts_like_a_number()) && repeats_header(self.table, row)
        };
        match row.index {
            index if Span::any_holds(&hints.skipped, index) => Some(Why::Skipped),
            index if Span::any_holds(&hints.kept, index) => None,
            index if !hints.hidden_rows && self.grid.hidden_rows.holds(index) => Some(Why::Hidden),
            _ if !hints.hidden_rows && self.is_struck(row) => Some(Why::Struck),
            _ if first.starts_like_a_number() => None,
            _ if first.text.starts_with("# ") => Some(Why::Remark),
            _ if is_header() => Some(Why::HeaderAgain),
            _ if Self::is_lone_remark(row, first, place.is_apart) || is_footnote() => {
                Some(Why::Remark)
            }
            _ if self.is_wordy(row) => self.wordy_exclusion(row, first, place),
            _ => None,
        }
    }

    pub fn candidates(&mut self) -> Vec<Candidate<'a>> {
        let mut candidates = Vec::new();
        let body = self.table.body.clone();
        let mut last = body.start().saturating_sub(1);
        let mut follows_remark = false;
        let rows = self.grid.rows().skip_while(|row| row.index < *body.start());
        for row in rows.take_while(|row| row.index <= *body.end()) {
            let Some(first) = self.live.iter().find_map(|column| column.cell(row)) else {
                continue;
            };
            let is_apart = row.index > std::mem::replace(&mut last, row.index) + 1;
            let place = Place {
                is_apart: is_apart || follows_remark,
                has_begun: !candidates.is_empty(),
            };
            let exclusion = self.exclusion(row, first, place);
            follows_remark = exclusion == Some(Why::Remark);
            if let Some(why) = exclusion {
                let name = self.labelling.iter().find_map(|column| column.cell(row));
                self.leave_out(name.unwrap_or(first), why);
                if why == Why::OtherTable {
                    break;
                }
                continue;
            }
            let (mut label, cell) = self.label(row, first);
            // Where the runs are numbered, a word in their place labels a summary.
            let run = self.runs.and_then(|column| column.cell(row));
            // So does one that stands left of where a study's rows start.
            let start = candidates
                .first()
                .map(|top: &Candidate| top.cell)
                .filter(Cell::starts_like_a_number);
            let is_outdented = start.is_some_and(|start| first.at.column < start.at.column)
                && Content::of(first).is_wordy()
                && label != Label::Name;
            let sums_a_study = self.table.layout.is_time_study()
                && (is_outdented || matches!(label, Label::Perhaps(_) | Label::TotalOfSomething));
            if sums_a_study || run.is_some_and(|run| !run.text.contains(char::is_numeric)) {
                label = Label::Summary { is_total: false };
            }
            let is_kept = Span::any_holds(&self.hints.kept, row.index);
            candidates.push(Candidate {
                row,
                label,
                cell,
                is_apart,
                is_kept,
            });
        }
        candidates
    }

    pub fn verdicts(&self, candidates: &[Candidate]) -> Vec<Verdict> {
        let numeric = self
            .live
            .iter()
            .copied()
            .filter(|column| column.profile.is_numeric());
        if !self.table.layout.is_time_study() {
            let (times, mut others): (Vec<_>, Vec<_>) =
                numeric.partition(|column| gives_a_time(column));
            others.extend(
                self.labelling
                    .iter()
                    .filter(|column| column.profile.is_wordy()),
            );
            return summaries::of_stations(candidates, &times, &others);
        }
        let is_summary =
            |one: &Candidate| !one.is_kept && matches!(one.label, Label::Summary { .. });
        let mut verdicts: Vec<Verdict> = candidates
            .iter()
            .map(|one| {
                if is_summary(one) {
                    Verdict::Summary
                } else {
                    Verdict::Data
                }
            })
            .collect();
        if let Some((last, above)) = candidates.split_last()
            && !last.is_kept
            && (last.is_apart || self.runs.is_some_and(|runs| runs.cell(last.row).is_none()))
        {
            let above: Vec<Row> = above
                .iter()
                .filter(|one| !is_summary(one))
                .map(|one| one.row)
                .collect();
            if summaries::ends_a_study(last.row, &above, &numeric.collect::<Vec<_>>()) {
                verdicts[candidates.len() - 1] = Verdict::Summary;
            }
        }
        verdicts
    }
}
