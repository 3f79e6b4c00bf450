//! Which rows under the header are data.

use std::collections::HashMap;

use super::super::cells::{Cell, Grid, Row};
use super::super::hints::{Hints, Layout, Span};
use super::super::question::{Asked, Notes, Question, flag};
use super::super::words::{Heading, Label, Meaning, Wording, numbered, words};
use super::column::Column;
use super::lines::repeats_header;
use super::place::Table;
use super::profile::{Content, Profile};
use super::shape::{gives_a_time, labels_runs, names_stations};
use super::summaries::{self, Candidate, Verdict};
use crate::line::text::excerpt;

/// Rows left out that get a note each.
const MOST_NOTED: usize = 20;
/// Different labels that are read. A table with more is a log, and its labels are codes.
const MOST_LABELS: usize = 5_000;
/// A lone cell of more words is a remark, and no station that lacks its time.
const MOST_WORDS_IN_A_NAME: usize = 3;

#[derive(Clone, Debug)]
pub struct LeftOut {
    /// As the sheet names the row.
    pub name: String,
    pub label: String,
    pub why: &'static str,
}

#[derive(Default)]
pub struct Body<'a> {
    pub rows: Vec<Row<'a>>,
    pub left_out: Vec<LeftOut>,
}

const HIDDEN: &str = "it is hidden";
const STRUCK: &str = "it is struck through";
const SKIPPED: &str = "--skip-row says so";
const HEADER: &str = "it belongs to the header";
const HEADER_AGAIN: &str =
    "the header comes again, and the rows under it are taken as more of the same line";
const REMARK: &str = "it is a remark";
const SUMMARY: &str = "it sums up the others";
const OTHER_TABLE: &str = "another table starts there, and nothing from there on is read";

struct Sorter<'a, 'b> {
    grid: &'a Grid,
    table: &'b Table,
    hints: &'b Hints,
    live: Vec<&'b Column>,
    /// The columns whose words say what a row is.
    labelling: Vec<&'b Column>,
    /// The column that numbers a study's runs.
    runs: Option<&'b Column>,
    labels: HashMap<&'a str, Label>,
    left_out: Vec<LeftOut>,
}

impl<'a> Sorter<'a, '_> {
    fn leave_out(&mut self, cell: Cell, why: &'static str) {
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
                label @ Label::Summary { .. } => return (label, cell),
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
                Content::Text | Content::Law | Content::Date { has_time: false }
            )
        };
        self.live
            .iter()
            .filter(|column| !column.profile.is_wordy())
            .filter_map(|column| column.cell(row))
            .any(is_figure)
    }

    /// Why a row is plainly no data.
    fn exclusion(
        &self,
        row: Row,
        first: Cell,
        is_apart: bool,
        has_begun: bool,
    ) -> Option<&'static str> {
        let text = first.text;
        let has_known_word = || {
            row.typed()
                .skip(1)
                .any(|cell| !Wording::of(cell.text).is_unknown())
        };
        let is_remark = || {
            let count = words(text).len();
            is_apart
                || row.cells().len() > 1
                || text.starts_with(['*', '#'])
                || text.contains([':', '：'])
                || text.contains(" in ")
                || !(1..=MOST_WORDS_IN_A_NAME).contains(&count)
        };
        match () {
            () if Span::any_holds(&self.hints.skipped, row.index) => Some(SKIPPED),
            () if Span::any_holds(&self.hints.kept, row.index) => None,
            () if !self.hints.hidden_rows && self.grid.hidden_rows.holds(row.index) => Some(HIDDEN),
            () if !self.hints.hidden_rows && self.is_struck(row) => Some(STRUCK),
            () if first.starts_like_a_number() => None,
            () if text.starts_with("# ") => Some(REMARK),
            () if row.cells().all(|cell| !cell.starts_like_a_number())
                && repeats_header(self.table, row) =>
            {
                Some(HEADER_AGAIN)
            }
            () if row.cells().all(|cell| cell.text == text)
                && Content::of(first).is_wordy()
                && is_remark() =>
            {
                Some(REMARK)
            }
            () if is_apart
                && has_begun
                && !self.has_figures(row)
                && !self.has_words_for_times(row) =>
            {
                Some(REMARK)
            }
            () if !self.is_wordy(row) => None,
            () if !has_begun
                && (self
                    .labelling
                    .iter()
                    .all(|column| column.cell(row).is_none())
                    && self.live.len() > 1
                    && row.cells().len() > 1
                    && has_known_word()
                    || Heading::parse(text).is_sure() && has_known_word()) =>
            {
                Some(HEADER)
            }
            () if has_begun && is_apart && has_known_word() => Some(OTHER_TABLE),
            () if has_begun
                && (text.ends_with(':')
                    || is_apart
                        && self
                            .labelling
                            .iter()
                            .all(|column| column.at.column != first.at.column)) =>
            {
                Some(REMARK)
            }
            () => None,
        }
    }

    fn candidates(&mut self) -> Vec<Candidate<'a>> {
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
            let exclusion = self.exclusion(
                row,
                first,
                is_apart || follows_remark,
                !candidates.is_empty(),
            );
            follows_remark = exclusion == Some(REMARK);
            if let Some(why) = exclusion {
                let name = self.labelling.iter().find_map(|column| column.cell(row));
                self.leave_out(name.unwrap_or(first), why);
                if why == OTHER_TABLE {
                    break;
                }
                continue;
            }
            let (mut label, cell) = self.label(row, first);
            // Where the runs are numbered, a word in their place labels a summary.
            let run = self.runs.and_then(|column| column.cell(row));
            let is_study = self.table.layout.is_time_study();
            if run.is_some_and(|run| !run.text.contains(char::is_numeric))
                || (is_study && matches!(label, Label::Perhaps(_)))
            {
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

    fn verdicts(&self, candidates: &[Candidate]) -> Vec<Verdict> {
        let numeric = self
            .live
            .iter()
            .copied()
            .filter(|column| column.profile.is_numeric());
        if !self.table.layout.is_time_study() {
            let (times, others): (Vec<_>, Vec<_>) =
                numeric.partition(|column| gives_a_time(column));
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

fn tell(left_out: &[LeftOut], row_word: &str, notes: &mut Notes) {
    for LeftOut { name, label, why } in left_out
        .iter()
        .filter(|row| row.why != SKIPPED)
        .take(MOST_NOTED)
    {
        let remedy = match *why {
            HIDDEN | STRUCK => "; --hidden-rows reads it".into(),
            SUMMARY | REMARK | OTHER_TABLE => format!("; {} reads it", flag("keep-row", name)),
            _ => String::new(),
        };
        notes.add(format!(
            "{row_word} {name}, `{label}`, is left out: {why}{remedy}"
        ));
    }
    if left_out.len() > MOST_NOTED {
        notes.add(format!(
            "{} {row_word}s are left out in all",
            left_out.len()
        ));
    }
}

/// A comma in a value, with no quotes round it, shifts every cell after it.
fn check_width(grid: &Grid, table: &Table, rows: &[Row]) -> Asked<()> {
    let last = table.columns.iter().rfind(|column| !column.text.is_empty());
    let Some(last) = last.filter(|_| grid.separator == Some(b',') && !grid.is_turned) else {
        return Ok(());
    };
    let next = table
        .columns
        .iter()
        .find(|column| column.at.column == last.at.column + 1);
    let mut beyond = rows.iter().filter_map(|row| row.get(last.at.column + 1));
    match beyond
        .next()
        .filter(|_| !next.is_some_and(|column| column.is_mapped))
    {
        Some(stray) => {
            let reason = "this row has more cells than the header; quote any value with a comma in it, or give the column a heading";
            let ignore = flag(
                "column",
                &format!("ignore={}", grid.column_name(stray.at.column)),
            );
            Err(
                Question::at(stray.at, format!("`{}`", excerpt(stray.text)), reason)
                    .offer(ignore, "if the cells are where they belong"),
            )
        }
        None => Ok(()),
    }
}

fn sort<'a>(grid: &'a Grid, table: &Table, hints: &Hints, notes: &mut Notes) -> Asked<Body<'a>> {
    let is_headless = table.header.is_none();
    let first_headed = table
        .columns
        .iter()
        .find(|column| !column.text.is_empty())
        .map(|column| column.block);
    let is_live = |column: &&Column| {
        !column.is_aside
            && (!column.text.is_empty()
                || column.is_mapped
                || is_headless
                || Some(column.block) <= first_headed)
    };
    let live: Vec<&Column> = table.columns.iter().filter(is_live).collect();
    let top: Vec<Row> = grid
        .rows()
        .find(|row| table.body.contains(&row.index))
        .into_iter()
        .collect();
    let counts_runs = |column: &&&Column| {
        let is_numbered = column.profile.is_numeric() || labels_runs(column, &top);
        let is_study = table.layout.is_time_study();
        let first = top.first().and_then(|&row| column.cell(row));
        first.is_some_and(|first| first.text.contains(char::is_numeric))
            && (column.suggests() == Some(Meaning::Run) && is_numbered
                || is_study
                    && (column.suggests() == Some(Meaning::Order) && is_numbered
                        || column.profile.numbers_things() && column.at == live[0].at
                        || labels_runs(column, &top)))
    };
    let mut labelling: Vec<&Column> = live
        .iter()
        .copied()
        .filter(|column| names_stations(column))
        .collect();
    if labelling.is_empty() {
        labelling.extend(
            live.iter()
                .filter(|column| column.profile.is_wordy() && column.suggests().is_none())
                .take(1),
        );
    }
    let mut sorter = Sorter {
        grid,
        table,
        hints,
        runs: live.iter().find(counts_runs).copied(),
        labelling,
        live: live.clone(),
        labels: HashMap::new(),
        left_out: Vec::new(),
    };
    let candidates = sorter.candidates();
    let row_word = if grid.is_turned { "column" } else { "row" };
    let mut rows = Vec::with_capacity(candidates.len());
    for (one, verdict) in candidates.iter().zip(sorter.verdicts(&candidates)) {
        let name = || grid.row_name(one.row.index);
        let ask = |reason: &str, last: u32| {
            let span = if last == one.row.index {
                name()
            } else {
                format!("{}-{}", name(), grid.row_name(last))
            };
            Question::at(one.cell.at, excerpt(one.cell.text), reason)
                .offer(flag("skip-row", &span), "if not")
                .offer(flag("keep-row", &span), "if so")
        };
        match verdict {
            Verdict::Data => rows.push(one.row),
            Verdict::Doubtful => {
                notes.add(format!(
                    "`{}` at {} is read as a station; {} leaves it out",
                    excerpt(one.cell.text),
                    grid.locate(one.cell.at),
                    flag("skip-row", &name())
                ));
                rows.push(one.row);
            }
            Verdict::Summary => sorter.leave_out(one.cell, SUMMARY),
            Verdict::Sum if one.cell.starts_like_a_number() => sorter.leave_out(one.cell, SUMMARY),
            Verdict::Sum => {
                return Err(ask(
                    "its time is the sum of the others; is it a station?",
                    one.row.index,
                ));
            }
            Verdict::AfterTotal => {
                let last = candidates.last().map_or(0, |last| last.row.index);
                return Err(ask(
                    "this stands under the table's total; is it a station?",
                    last,
                ));
            }
        }
    }
    tell(&sorter.left_out, row_word, notes);
    Ok(Body {
        rows,
        left_out: sorter.left_out,
    })
}

/// The rows of data, each known to fit under the header.
pub fn body<'a>(
    grid: &'a Grid,
    table: &mut Table,
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<Body<'a>> {
    // In a time study, or where stations run across, the sheet's hidden rows may be columns here.
    for column in table
        .columns
        .iter_mut()
        .filter(|column| !column.is_aside && !column.is_mapped)
    {
        let heading = grid
            .rows()
            .find(|row| row.index >= column.at.row)
            .and_then(|row| row.at(column.at.column));
        let why = match () {
            () if hints.hidden_rows || table.layout == Layout::Stations => continue,
            () if grid.hidden_columns.holds(column.at.column) => HIDDEN,
            () if heading.is_some_and(|cell| cell.is_struck) && !column.text.is_empty() => STRUCK,
            () => continue,
        };
        column.is_aside = true;
        column.leave_out(notes, &format!("{why}; --hidden-rows reads it"));
    }
    let body = sort(grid, table, hints, notes)?;
    check_width(grid, table, &body.rows)?;
    if body.rows.is_empty() {
        let ask =
            table.columns[0].ask("there are no rows under this header; add a row for each station");
        let is_hidden = body
            .left_out
            .iter()
            .any(|row| matches!(row.why, HIDDEN | STRUCK));
        return Err(if is_hidden {
            ask.offer("--hidden-rows", "to read the hidden ones")
        } else {
            ask
        });
    }
    table.profile(&body.rows);
    Ok(body)
}

impl Table {
    /// Judges the columns by the rows of data alone.
    pub fn profile(&mut self, rows: &[Row]) {
        for column in &mut self.columns {
            column.profile = Profile::of(rows.iter().filter_map(|&row| column.cell(row)));
        }
    }
}
