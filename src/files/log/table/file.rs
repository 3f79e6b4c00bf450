//! A file's log: its tab, its columns, and its rows a piece at a time.

use std::collections::HashSet;
use std::path::Path;

use super::column::{Column, Encoding, Shape};
use super::labels::Signal;
use super::roles::Columns;
use super::survey::{Survey, assign};
use super::{header, previewing, xml};
use crate::files::disk;
use crate::files::encoding::Pieces;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::refusal::Refusal;
use crate::files::sheet::is_sheet_text;
use crate::files::tables::cells::{self, Continued, DateOrder, Grid};
use crate::files::tables::preview::Preview;
use crate::files::tables::question::{Asked, Question, flag, listed};
use crate::files::tables::wanted_tab;
use crate::files::tables::words::Wording;
use crate::files::tables::{Notes, of_choice};
use crate::line::limits::{LOG_MEGABYTES, MEGABYTE, UNPACKED_MEGABYTES};
use crate::line::text::{excerpt, first_chars};
use crate::ordering::Order;

/// Characters of a text that show its separator and its columns.
const HEAD_CHARACTERS: usize = 400_000;

/// No row is longer.
const MOST_PENDING_BYTES: usize = 16 * MEGABYTE as usize;

#[derive(Clone)]
enum Cells {
    Whole(Grid),
    Text { bytes: Vec<u8>, separator: u8 },
}

#[derive(Clone)]
pub struct Log {
    /// What messages call it.
    pub label: String,
    pub tab: Option<String>,
    pub columns: Columns,
    pub first_row: u32,
    /// The signal whose rows hold the states, in a stream of several.
    pub signal: Option<String>,
    /// As a column of weekdays shows it.
    pub date_order: Option<DateOrder>,
    pub notes: Notes,
    cells: Option<Cells>,
}

fn overwritten(mut grid: Grid, hints: &LogHints) -> Grid {
    let last = grid.rows().last().map(|row| row.index);
    let first = grid.rows().next().map(|row| row.index);
    for hint in &hints.cell {
        if first <= Some(hint.at.row) && Some(hint.at.row) <= last {
            grid.overwrite(hint.at, &hint.text);
        }
    }
    grid
}

/// The tabs that may hold the log. Of a delimited text, only the first rows.
fn tabs(bytes: &[u8], hints: &LogHints, notes: &mut Vec<String>) -> Result<Vec<Grid>, String> {
    if cells::is_workbook(bytes) {
        let mut tabs = cells::of_workbook(bytes, hints.sheet.is_some()).map_err(|cause| {
            if cause == cells::too_large() {
                format!("it unpacks past the limit of {UNPACKED_MEGABYTES} MB; save the log as CSV")
            } else {
                cause
            }
        })?;
        return Ok(match wanted_tab(&tabs, hints.sheet.as_deref())? {
            Some(index) => vec![tabs.swap_remove(index)],
            None => tabs.into_iter().filter(|tab| !tab.is_hidden).collect(),
        });
    }
    let mut pieces = Pieces::of(bytes);
    notes.extend(pieces.form.note());
    let text = pieces.next().transpose()?.unwrap_or_default();
    if cells::is_markup(&text) {
        let whole = text + &pieces.collect::<Result<String, _>>()?;
        return Ok(vec![cells::of_web_page(&whole)?]);
    }
    let first = text
        .lines()
        .find(|line| !line.trim().is_empty() && !line.starts_with('#'));
    if text.contains("[[station]]") && !first.is_some_and(is_sheet_text) {
        return Err(
            "this is a line file, and not a log; name the line first, and the logs after it".into(),
        );
    }
    let head = first_chars(&text, HEAD_CHARACTERS);
    let is_whole = head.len() == text.len() && pieces.rest.is_empty();
    let head = if is_whole {
        head
    } else {
        &head[..Continued::end_of_rows(head)]
    };
    Ok(vec![cells::of_delimited(head, |cell| {
        !Wording::of(cell).is_unknown()
    })])
}

/// The likeliest to be the log first.
fn surveyed(
    tabs: Vec<Grid>,
    hints: &LogHints,
    stations: &HashSet<String>,
) -> Vec<(Asked<Survey>, Grid)> {
    let mut all = Vec::from_iter(tabs.into_iter().map(|tab| {
        let mut tab = overwritten(tab, hints);
        if !hints.hidden_rows {
            tab.drop_struck_cells();
        }
        (Survey::of(&tab, hints, stations), tab)
    }));
    all.order_by_key(|(survey, tab)| match survey {
        Ok(survey) => survey.rank(),
        Err(_) => 3 + usize::from(tab.rows().next().is_none()),
    });
    all
}

/// The table that is taken for the log, even if it is then refused.
pub fn preview(bytes: &[u8], hints: &LogHints, stations: &HashSet<String>) -> Option<Preview> {
    let table = xml::as_table(bytes).transpose().ok()?;
    let tabs = tabs(table.as_deref().unwrap_or(bytes), hints, &mut Vec::new()).ok()?;
    let (_, grid) = surveyed(tabs, hints, stations).into_iter().next()?;
    let head = header::find(&grid, hints);
    let mut columns = Columns(head.columns);
    head.sample.first()?;
    assign(&mut columns, &head.sample, hints, stations);
    Some(previewing::of(&grid, &columns, &head.sample))
}

/// `others` are the tabs that could be logs too, with their ranks.
fn note_tabs(tab: &str, rank: usize, others: &[(usize, String)], notes: &mut Notes) {
    let Some((nearest, other)) = others.first() else {
        return;
    };
    let text = format!(
        "tab `{}` is read, and not {}",
        excerpt(tab),
        listed(others.iter().map(|it| it.1.as_str()))
    );
    notes.add(format!("{text}; {} picks another", flag("sheet", other)));
    notes.spell_out(flag("sheet", tab));
    if *nearest == rank {
        let text = format!("{text}, which could be the log as well");
        let others = others.iter().map(|it| it.1.as_str());
        notes.doubt(of_choice("sheet", tab, text, others, "for that tab"));
    }
}

impl Log {
    pub fn read_file(path: &Path) -> crate::error::Result<Vec<u8>> {
        disk::read_up_to(
            path,
            LOG_MEGABYTES,
            "export a shorter period, or fewer columns",
        )
        .map(xml::without_assets)
    }

    /// `stations` holds the identity of each name that a row may have.
    pub fn open(
        label: String,
        bytes: Vec<u8>,
        hints: &LogHints,
        stations: &HashSet<String>,
    ) -> Result<Self, Refusal> {
        let mut notes = Notes::default();
        let refuse = |cause| Refusal::of(Question::anywhere(cause), &label, None);
        let table = xml::as_table(&bytes).transpose().map_err(refuse)?;
        notes.all.extend(
            table
                .is_some()
                .then(|| "the XML is read as a table, whose first event is row 2".into()),
        );
        let bytes = table.unwrap_or(bytes);
        let tabs = tabs(&bytes, hints, &mut notes.all).map_err(refuse)?;
        let mut surveyed = surveyed(tabs, hints, stations).into_iter();
        let (survey, grid) = surveyed.next().unwrap_or_else(|| {
            let refusal = Question::anywhere("every tab is hidden; name one with --sheet");
            (Err(refusal), Grid::default())
        });
        let survey =
            survey.map_err(|question| Refusal::of(question, &label, grid.tab.as_deref()))?;
        let others = Vec::from_iter(
            surveyed.filter_map(|(other, tab)| Some((other.ok()?.rank(), tab.tab?))),
        );
        if let Some(tab) = &grid.tab {
            note_tabs(tab, survey.rank(), &others, &mut notes);
        }
        if let Some(Signal { name, rivals }) = &survey.signal {
            notes.add(format!(
                "the states are those of the signal `{}`; --signal picks another",
                excerpt(name)
            ));
            notes.spell_out(flag("signal", name));
            if !rivals.is_empty() {
                let text = format!(
                    "the states are those of the signal `{}`, and {} could hold them too",
                    excerpt(name),
                    listed(rivals.iter().map(String::as_str))
                );
                let rivals = rivals.iter().map(String::as_str);
                notes.doubt(of_choice("signal", name, text, rivals, "for that one"));
            }
        }
        // A delimited text gives its notes as its pieces are read.
        notes.all.extend(
            grid.notes
                .iter()
                .filter(|_| grid.separator.is_none())
                .cloned(),
        );
        let moments = [Role::Date, Role::Start, Role::End].map(|role| survey.columns.get(role));
        notes.all.extend(
            moments
                .into_iter()
                .flatten()
                .find_map(Column::note_on_counts),
        );
        Ok(Self {
            label,
            tab: grid.tab.clone(),
            columns: survey.columns,
            first_row: survey.first_row,
            signal: survey.signal.map(|it| it.name),
            date_order: survey.date_order,
            notes,
            cells: Some(
                match grid.separator.filter(|&separator| separator != b' ') {
                    Some(separator) => Cells::Text { bytes, separator },
                    None => Cells::Whole(grid),
                },
            ),
        })
    }

    pub fn refuse(&self, question: Question) -> Refusal {
        Refusal::of(question, &self.label, self.tab.as_deref())
    }

    /// Gives `read` each piece with the share of the file that it ends, and lets the file go.
    pub fn read_pieces(
        &mut self,
        hints: &LogHints,
        mut read: impl FnMut(&Self, &Grid, f64) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let (bytes, separator) = match self.cells.take() {
            Some(Cells::Text { bytes, separator }) => (bytes, separator),
            Some(Cells::Whole(grid)) => return read(self, &grid, 1.0),
            None => return Ok(()),
        };
        let mut pieces = Pieces::of(&bytes);
        let mut rows = Continued::new(separator);
        let mut pending = String::new();
        while let Some(piece) = pieces.next() {
            pending += &piece.map_err(|cause| self.refuse(Question::anywhere(cause)))?;
            let end = if pieces.rest.is_empty() || pending.len() > MOST_PENDING_BYTES {
                pending.len()
            } else {
                Continued::end_of_rows(&pending)
            };
            let grid = overwritten(rows.split(&pending[..end]), hints);
            pending.drain(..end);
            self.notes.all.extend(grid.notes.iter().take(1).cloned());
            read(
                self,
                &grid,
                1.0 - pieces.rest.len() as f64 / bytes.len() as f64,
            )?;
        }
        Ok(())
    }
}

/// Whether a file holds a log, by its first rows.
pub fn is_log(bytes: &[u8], hints: &LogHints) -> bool {
    let is_one = |tab: &Grid| Survey::of(tab, hints, &HashSet::new()).is_ok();
    xml::is_a_log(bytes)
        || tabs(bytes, hints, &mut Vec::new()).is_ok_and(|tabs| tabs.iter().any(is_one))
}

/// One time for each row, with no date, is likelier a task's length.
fn has_only_a_clock(columns: &Columns) -> bool {
    let is_a_clock = columns
        .get(Role::Start)
        .is_some_and(|it| it.shape == Shape::Clock || matches!(it.encoding, Encoding::Elapsed(_)));
    is_a_clock && !columns.has_lengths() && !columns.has(Role::Event) && !columns.has(Role::Date)
}

/// Whether the log in a file is one of parts.
pub fn follows_parts(bytes: &[u8], hints: &LogHints) -> bool {
    let Ok(table) = xml::as_table(bytes).transpose() else {
        return true;
    };
    let tabs = tabs(table.as_deref().unwrap_or(bytes), hints, &mut Vec::new()).unwrap_or_default();
    surveyed(tabs, hints, &HashSet::new())
        .first()
        .is_some_and(|(survey, _)| {
            survey.as_ref().is_ok_and(|it| {
                it.columns.follows_parts()
                    && (hints.scan.is_some() || !has_only_a_clock(&it.columns))
            })
        })
}
