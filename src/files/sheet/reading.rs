//! From a file to the table in it, and from that table to a line file.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use super::columns::{self, Chosen};
use super::exported::{self, Export};
use super::filed;
use super::hints::Hints;
use super::mapping::Mapping;
use super::operations::{self, MixTab, Operations};
use super::side_tabs::{self, Main, SideTab};
use super::stations::{self, Records, Values};
use super::stop_columns::{self, StopColumns};
use super::table::Rank;
use super::table::{self, Table};
use super::upgrades::UpgradeTabs;
use crate::files::Study;
use crate::files::tables::Notes;
use crate::files::tables::Offer;
use crate::files::tables::cells::{self, Grid};
use crate::files::tables::question::{Asked, Question, flag, listed, with_offers};
use crate::files::tables::wanted_tab;
use crate::files::tables::words::Heading;
use crate::files::tables::words::Meaning;
use crate::files::tables::{Confidence, Doubt, Trust, of_choice};
use crate::files::unconfirmed;
use crate::line::Key;
use crate::line::text::excerpt;
use crate::line::text::joined;
use crate::ordering::Order;

/// Lines within which a line file shows what it is.
const SAMPLED_LINES: usize = 20;
/// Columns that the note of what was read lists.
const MOST_LISTED: usize = 20;
/// Other tabs that a doubt describes.
const MOST_OFFERED: usize = 3;

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"];

pub struct Reading {
    /// The line file that says the same.
    pub text: String,
    pub study: Study,
    pub notes: Vec<String>,
    pub confidence: Confidence,
}

impl Reading {
    /// For a table of visits that the reader of logs has a `question` on.
    pub fn in_place_of_a_log(mut self, question: &str, others: Vec<Offer>, hints: &Hints) -> Self {
        let text = format!(
            "each row is read as one measured cycle, since \
             as a log of parts it raises a question ({question})"
        );
        let doubt = Doubt {
            others,
            ..Doubt::new("rows", text, flag("repeats", "times"))
        };
        self.confidence.doubts.insert(0, doubt);
        self.confidence = hints.trust.left(self.confidence);
        self.text = unconfirmed::commented(&self.text, &self.confidence.doubts, "");
        self
    }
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
        if let Some((export, filed)) = export.as_ref().zip(filed::line(&tabs)) {
            let (document, notes) = filed?;
            let (text, study) = (document.text().into(), Study::clone(document.study()));
            let notes = [vec![export.note("the goal is not in it")], notes].concat();
            return Ok(Attempt {
                mapping: None,
                outcome: Ok(Reading {
                    text,
                    study,
                    notes,
                    confidence: export.confidence(hints),
                }),
            });
        }
        export.iter().try_for_each(Export::check)?;
        let is_chosen = export.is_none() && (hints.tab.is_some() || hints.line.is_some());
        let hints = export
            .as_ref()
            .map_or_else(|| hints.clone(), |export| export.hints(hints));
        let wanted = wanted_tab(&tabs, hints.tab.as_deref())?;
        let chosen = wanted.map(|index| std::mem::replace(&mut tabs[index], Grid::of_tab("")));
        let upgrades = UpgradeTabs::set_apart(&mut tabs, &hints);
        let side_tabs = side_tabs::set_apart(&mut tabs, &hints);
        let mix = export
            .is_none()
            .then(|| MixTab::set_apart(&mut tabs, chosen.is_some()))
            .flatten();

        tabs.retain(|tab| !tab.is_hidden);
        let beside = Beside {
            export,
            side_tabs,
            upgrades,
            mix,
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
    mix: Option<MixTab>,
    /// The user picked the tab or the line.
    is_chosen: bool,
}

/// Each tab with its first headings, by which its user will know it.
fn unread_tabs(others: &[(Grid, Table)]) -> String {
    let each = others.iter().take(MOST_OFFERED).map(|(grid, table)| {
        let headings = table
            .columns
            .iter()
            .map(|it| it.text.as_str())
            .filter(|it| !it.is_empty());
        format!(
            "`{}` (with {})",
            excerpt(grid.tab.as_deref().unwrap_or("")),
            listed(headings.take(MOST_OFFERED + 1))
        )
    });
    joined(each, " or ")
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
        // Only a table of named stations with sure times stands out from all that are less.
        let is_timed =
            |it: &table::Column| it.suggests().is_some_and(Meaning::is_size) && it.speaks_of_time();
        let is_plain = table.rank() == Rank::BEST
            && table.columns.iter().any(is_timed)
            && others.iter().all(|(_, other)| other.rank() < Rank::BEST);
        if !is_plain {
            let text = format!(
                "tab `{}` is read, and {} may hold the line instead",
                excerpt(tab),
                unread_tabs(others)
            );
            notes.doubt(of_choice(
                "sheet",
                tab,
                text,
                other_tabs.iter().copied(),
                "for that tab",
            ));
        }
    }
    if let Some(tab) = grid.tab.as_ref().filter(|_| !other_tabs.is_empty()) {
        notes.spell_out(flag("sheet", tab));
    }
    let mut steps = Steps {
        grid,
        table,
        hints,
        beside,
        notes,
        left_out: Vec::new(),
        stop_columns: Vec::new(),
        operations: Operations::default(),
    };
    let outcome = steps.take().map_err(|question| {
        // A bad value is often a sign that its column holds something else.
        let guessed = steps.table.columns.iter().find(|it| {
            Some(it.at.column) == question.column_at_fault()
                && it.is_guessed
                && it.is_some(Meaning::is_value)
        });
        let question = guessed.into_iter().fold(question, |question, it| {
            question.offer(
                it.flag("ignore"),
                &format!("if that column is not the {}", it.key()),
            )
        });
        let offers = other_tabs.iter().take(1).map(|other| flag("sheet", other));
        offers
            .fold(question, |question, offer| {
                question.offer(offer, "for another tab")
            })
            .stated(grid)
    });
    let columns = &mut steps.table.columns;
    steps.operations.put_back(columns);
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
    operations: Operations,
}

impl<'a> Steps<'a> {
    fn check_column_hints(&mut self) -> Asked<()> {
        let columns = &self.table.columns;
        let mut unused = self.hints.columns.iter().filter(|hint| {
            let beside = self.beside.side_tabs.iter().map(SideTab::columns);
            beside
                .chain([&columns[..]])
                .all(|columns| table::named_by(hint, columns).is_empty())
        });
        if self.hints.trust.is_saved() {
            // What a saved reading leaves out need not be there.
            for hint in unused.by_ref().filter(|it| it.key != Meaning::Ignore) {
                self.notes.doubt(Trust::of_missing(&hint.header));
            }
        }
        match unused.next() {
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
        let mut all = self.table.columns.clone();
        Operations(self.operations.0.clone()).put_back(&mut all);
        let used = all.iter().filter_map(|column| {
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
            let mixed = self
                .beside
                .mix
                .iter()
                .flat_map(|it| &it.shares)
                .map(|it| it.product.as_str());
            let known = Vec::from_iter(mixed.chain(hints.mix.iter().map(|it| it.product.as_str())));
            self.operations = Operations::set_apart(&mut self.table.columns, &rows, &known);
            self.stop_columns = stop_columns::set_apart(&mut self.table.columns);
            repeats =
                columns::of_station_table(&mut self.table.columns, &rows, hints, &mut self.notes)?;
            self.note_columns();
        }
        let columns = &self.table.columns;
        let mut values = Values::new(grid, self.table, &rows, hints, &mut self.notes);
        let (mut products, mut operators) = (Vec::new(), Vec::new());
        let records = if is_time_study {
            stations::of_time_study(&mut values, columns, &rows, hints)
        } else if self.operations.has_products() {
            let read = operations::of_products(
                &self.operations,
                &mut values,
                columns,
                &rows,
                repeats,
                hints,
                self.beside.mix.as_ref(),
            );
            read.map(|(records, mix)| {
                products = mix;
                records
            })
        } else {
            stations::of_station_table(&mut values, Chosen(columns), &rows, repeats, hints)
        };
        let with_stops = |mut records: Vec<_>| {
            let mut kinds = self.stop_columns.iter();
            kinds.try_for_each(|kind| kind.add_to(&mut records, &mut values, &rows, hints))?;
            let names = Chosen(columns).get(Meaning::Of(Key::Name));
            operators = operations::add_operators(
                &self.operations,
                &mut records,
                &mut values,
                names,
                &rows,
                repeats,
            )?;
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
            shifts: None,
            products,
        };
        operations::add_hours(&self.operations, &mut records, grid, &rows, &mut self.notes)?;
        if records.products.is_empty() {
            self.notes.all.extend(self.beside.mix.iter().map(|it| {
                format!(
                    "tab `{}` is not read, since no column has its products' times",
                    excerpt(&it.name)
                )
            }));
            self.notes.all.extend(hints.mix.first().map(|_| {
                "--mix is not used, since no column has the times of its products".into()
            }));
        }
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
        records.crews.extend(operators);
        let main = grid.tab.as_deref().unwrap_or("");
        (self.beside.upgrades).add_to(main, &mut records, &mut self.notes)?;
        let study = records
            .study(columns)
            .map_err(|question| question.or_offer_cell(grid))?;
        self.operations.put_back(&mut self.table.columns);
        columns::doubt_guesses(self.table, &rows, repeats, hints, &mut self.notes);
        records.doubt_result(&study.line, grid, !is_time_study, hints, &mut self.notes);
        columns::spell_out(self.table, repeats, &mut self.notes);
        let confidence = match &self.beside.export {
            Some(export) => export.confidence(hints),
            None => hints.trust.left(std::mem::take(&mut self.notes.confidence)),
        };
        Ok(Reading {
            study,
            text: unconfirmed::commented(&records.line_file(usize::MAX), &confidence.doubts, ""),
            confidence,
            notes: std::mem::take(&mut self.notes.all),
        })
    }
}
