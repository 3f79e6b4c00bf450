//! From a file to the table in it, and from that table to a line file.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use super::columns::{self, Chosen};
use super::exported::{self, Export};
use super::hints::Hints;
use super::mapping::Mapping;
use super::side_tabs::{self, Main, SideTab};
use super::stations::{self, Records, Values};
use super::stop_columns::{self, StopColumns};
use super::table::{self, Table};
use super::upgrades::UpgradeTabs;
use crate::files::Study;
use crate::files::tables::Notes;
use crate::files::tables::cells::{self, Grid};
use crate::files::tables::question::{Asked, Question, flag, listed, with_offers};
use crate::files::tables::wanted_tab;
use crate::files::tables::words::Heading;
use crate::line::text::excerpt;
use crate::ordering::Order;

/// Lines within which a line file shows what it is.
const SAMPLED_LINES: usize = 20;
/// Columns that the note of what was read lists.
const MOST_LISTED: usize = 20;

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"];

pub struct Reading {
    /// The line file that says the same.
    pub text: String,
    pub study: Study,
    pub notes: Vec<String>,
}

/// A reading or a question, and how far the reader got.
pub struct Attempt {
    /// `None` where no table was found.
    pub mapping: Option<Mapping>,
    pub outcome: Result<Reading, String>,
}

impl From<String> for Attempt {
    fn from(refusal: String) -> Self {
        Self {
            mapping: None,
            outcome: Err(refusal),
        }
    }
}

pub fn has_sheet_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// For text with no telling extension: a line file has a `[table]` or a `key = value` near its
/// start.
pub fn is_sheet_text(text: &str) -> bool {
    let is_toml = |line: &str| {
        let key = line.split_once('=').map(|(key, _)| key.trim());
        line.starts_with('[')
            || key.is_some_and(|key| {
                key != "sep"
                    && key
                        .chars()
                        .all(|c| c.is_ascii_alphanumeric() || "_.\"".contains(c))
            })
    };
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .take(SAMPLED_LINES)
        .peekable();
    cells::is_markup(text) || (lines.peek().is_some() && !lines.any(is_toml))
}

pub fn read_text(text: &str, hints: &Hints) -> Attempt {
    if hints.tab.is_some() {
        return String::from("only a workbook has tabs; drop --sheet").into();
    }
    let grid = if cells::is_markup(text) {
        cells::of_web_page(text)
    } else {
        Ok(cells::of_delimited(text, |cell| {
            Heading::parse(cell).is_sure()
        }))
    };
    grid.map_or_else(Attempt::from, |grid| {
        read(vec![grid], hints, &Beside::default())
    })
}

pub fn read_workbook(bytes: &[u8], hints: &Hints) -> Attempt {
    let read_tabs = |mut tabs: Vec<Grid>| {
        let export = Export::among(&tabs).filter(|export| export.is_wanted(hints));
        export.iter().try_for_each(Export::check)?;
        let is_chosen = export.is_none() && (hints.tab.is_some() || hints.line.is_some());
        let hints = export
            .as_ref()
            .map_or_else(|| hints.clone(), |export| export.hints(hints));
        let wanted = wanted_tab(&tabs, hints.tab.as_deref())?;
        let chosen = wanted.map(|index| std::mem::replace(&mut tabs[index], Grid::of_tab("")));
        let upgrades = UpgradeTabs::set_apart(&mut tabs, &hints);
        let side_tabs = side_tabs::set_apart(&mut tabs, &hints);

        tabs.retain(|tab| !tab.is_hidden);
        let beside = Beside {
            export,
            side_tabs,
            upgrades,
            is_chosen,
        };
        Ok(read(
            chosen.map_or(tabs, |chosen| vec![chosen]),
            &hints,
            &beside,
        ))
    };
    cells::of_workbook(bytes, hints.tab.is_some())
        .and_then(read_tabs)
        .unwrap_or_else(Attempt::from)
}

/// What a workbook has beside its table of stations.
#[derive(Default)]
struct Beside {
    export: Option<Export>,
    side_tabs: Vec<SideTab>,
    upgrades: UpgradeTabs,
    /// The user picked the tab or the line.
    is_chosen: bool,
}

fn read(tabs: Vec<Grid>, hints: &Hints, beside: &Beside) -> Attempt {
    let find = |mut grid: Grid| {
        for hint in &hints.cells {
            grid.overwrite(hint.at, &hint.text);
        }
        table::find(grid, hints)
    };
    let mut tables: Vec<(Grid, Table)> = tabs.into_iter().filter_map(find).collect();
    tables.order_by_key(|(_, table)| Reverse(table.rank()));
    let Some(((grid, table), others)) = tables.split_first_mut() else {
        let refusal = "no table is found; give it a header row such as `Station, Cycle time (s)`, \
            and a row for each station";
        return String::from(refusal).into();
    };
    let other_tabs: Vec<&str> = others
        .iter()
        .filter_map(|(grid, _)| grid.tab.as_deref())
        .collect();
    let mut notes = Notes::of(&grid.notes);
    if let (Some(tab), Some(other)) = (&grid.tab, other_tabs.first()) {
        let unread = listed(other_tabs.iter().copied());
        notes.add(format!(
            "tab `{}` is read, and not {unread}; {} picks another",
            excerpt(tab),
            flag("sheet", other)
        ));
    }
    let mut steps = Steps {
        grid,
        table,
        hints,
        beside,
        notes,
        left_out: Vec::new(),
        stop_columns: Vec::new(),
    };
    let outcome = steps.take().map_err(|question| {
        let offers = other_tabs.iter().take(1).map(|other| flag("sheet", other));
        offers
            .fold(question, |question, offer| {
                question.offer(offer, "for another tab")
            })
            .stated(grid)
    });
    let columns = &mut steps.table.columns;
    columns.extend(
        steps
            .stop_columns
            .iter()
            .flat_map(StopColumns::columns)
            .cloned(),
    );
    columns.order_by_key(|column| column.at.column);
    let mut mapping = Mapping::of(grid, steps.table, steps.left_out);
    mapping.question = outcome.as_ref().err().cloned();
    mapping.notes = steps.notes.all;
    Attempt {
        mapping: Some(mapping),
        outcome: outcome.map_err(|(text, offers)| with_offers(&text, &offers)),
    }
}

/// One table on its way to a line.
struct Steps<'a> {
    grid: &'a Grid,
    table: &'a mut Table,
    hints: &'a Hints,
    beside: &'a Beside,
    notes: Notes,
    left_out: Vec<table::LeftOut>,
    stop_columns: Vec<StopColumns>,
}

impl<'a> Steps<'a> {
    fn check_column_hints(&self) -> Asked<()> {
        let columns = &self.table.columns;
        match self.hints.columns.iter().find(|hint| {
            let beside = self.beside.side_tabs.iter().map(SideTab::columns);
            beside
                .chain([&columns[..]])
                .all(|columns| table::named_by(hint, columns).is_empty())
        }) {
            Some(unused) => Err(Question::anywhere(format!(
                "--column names `{}`, which is no header here; use one of {}, or a column's letter",
                excerpt(&unused.header),
                listed(columns.iter().map(|column| column.handle.as_str()))
            ))),
            None => Ok(()),
        }
    }

    fn rows(&mut self) -> Asked<Vec<cells::Row<'a>>> {
        let Self { grid, hints, .. } = *self;
        exported::refuse_results(self.table)?;
        table::check_length(grid, self.table, hints)?;
        let has_blocks = table::choose_block(grid, self.table, hints, &mut self.notes)?;
        self.check_column_hints()?;
        let mut body = table::body(grid, self.table, hints, &mut self.notes)?;
        self.left_out = body.left_out;
        if !has_blocks && table::choose_rows(self.table, &mut body.rows, hints, &mut self.notes)? {
            self.table.profile(&body.rows);
        } else if !has_blocks && hints.line.is_some() {
            return Err(Question::anywhere(
                "--line is given, but no column or title here names lines; drop it, or say which \
                    column does with --column line=HEADER",
            ));
        }
        Ok(body.rows)
    }

    fn note_columns(&mut self) {
        let used = self.table.columns.iter().filter_map(|column| {
            Some(format!("{} from {}", column.meaning?.name(), column.name()))
        });
        let used: Vec<String> = used.take(MOST_LISTED).collect();
        self.notes
            .all
            .insert(0, format!("read {}", used.join(", ")));
    }

    fn take(&mut self) -> Asked<Reading> {
        let Self { grid, hints, .. } = *self;
        let rows = self.rows()?;
        let is_time_study = self.table.layout.is_time_study();
        let mut repeats = None;
        if is_time_study {
            columns::of_time_study(self.table, &rows, hints, &mut self.notes)?;
        } else {
            self.stop_columns = stop_columns::set_apart(&mut self.table.columns);
            repeats =
                columns::of_station_table(&mut self.table.columns, &rows, hints, &mut self.notes)?;
            self.note_columns();
        }
        let columns = &self.table.columns;
        let mut values = Values::new(grid, self.table, &rows, hints, &mut self.notes);
        let records = if is_time_study {
            stations::of_time_study(&mut values, columns, &rows, hints)
        } else {
            stations::of_station_table(&mut values, Chosen(columns), &rows, repeats, hints)
        };
        let with_stops = |mut records: Vec<_>| {
            let mut kinds = self.stop_columns.iter();
            kinds.try_for_each(|kind| kind.add_to(&mut records, &mut values, &rows, hints))?;
            Ok(records)
        };
        let mut records = Records {
            records: records
                .and_then(with_stops)
                .map_err(|question| question.or_offer_cell(grid))?,
            title: self.table.title.clone(),
            has_units: values.has_units()?,
            are_all_stations: is_time_study,
            crews: Vec::new(),
            pallets: BTreeMap::new(),
            upgrades: Vec::new(),
        };
        for side in &self.beside.side_tabs {
            let main = Main {
                tab: grid.tab.as_deref().unwrap_or(""),
                is_chosen: self.beside.is_chosen,
                records: &mut records,
            };
            side.add_to(main, &mut self.notes)?;
        }
        if let Some(export) = &self.beside.export {
            export.complete(&mut records, &mut self.notes);
        }
        let chosen = Chosen(columns);
        records.take_pallet_form(grid, &rows, hints, &mut self.notes);
        (records.settle_routes(chosen, &rows, &mut self.notes))
            .and_then(|()| records.settle_crews(chosen, &mut self.notes))
            .map_err(|question| question.or_offer_cell(grid))?;
        let main = grid.tab.as_deref().unwrap_or("");
        (self.beside.upgrades).add_to(main, &mut records, &mut self.notes)?;
        Ok(Reading {
            study: records
                .study(columns)
                .map_err(|question| question.or_offer_cell(grid))?,
            text: records.line_file(usize::MAX),
            notes: std::mem::take(&mut self.notes.all),
        })
    }
}
