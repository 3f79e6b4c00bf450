//! Where a paste goes: into a field, into cells, or into the line as stations.

use std::path::Path;

use crate::files::sheet::LoneHeading;
use crate::files::{Document, Fault};
use crate::line::text::{counted, excerpt};
use crate::line::{Key, Kind};
use crate::tui::app::{App, Pane};
use crate::tui::dialog::Dialog;
use crate::tui::fields::{COLUMNS, Cell, with_cells, with_rows};
use crate::tui::import::{Block, Import, Prompt, Purpose, Request, Subject};

/// What messages call it.
const BLOCK: &str = "the pasted block";

fn with_place(fault: Fault) -> String {
    let parts = [fault.place, fault.name, fault.reason].into_iter();
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join(": ")
}

impl App {
    /// Keeps a list in step with the text that narrows it.
    pub(super) fn follow_typing(&mut self) {
        let mut dialog = self.dialog.take();
        match &mut dialog {
            Some(Dialog::Open(picker)) => picker.refresh(),
            Some(Dialog::Find(find)) => self.find_first(find),
            Some(Dialog::Import(import)) => {
                if let Some(Prompt {
                    subject: Subject::Meaning(cursor),
                    ..
                }) = &mut import.prompt
                {
                    *cursor = 0;
                }
            }
            _ => {}
        }
        self.dialog = dialog;
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.message = None;
        let block = Block::of(text);
        let takes_a_list = self
            .editor
            .as_ref()
            .is_some_and(|editor| editor.cell.key().map(Key::kind) == Some(Kind::Times));
        let is_one_value = block.is_one_cell() || takes_a_list || self.dialog.is_some();
        if let Some(field) = self.field_mut().filter(|_| is_one_value) {
            field.paste(text);
            return self.follow_typing();
        }
        if self.dialog.is_some() {
            return self.note("To paste a value, first press Enter on its cell. To paste stations, close this with Esc");
        }
        let is_on_new_row = self
            .editor
            .take()
            .is_some_and(|editor| editor.newcomer.is_some());
        let is_example = self.is_on_an_example();
        let has_stations = block.is_line_file()
            || (block.has_header() && block.width() > 1)
            || (block.starts_with_a_station()
                && (self.column > 0 || is_example || self.focus != Pane::Stations));
        let mut outcome = Ok(());
        if block.text.trim().is_empty() {
            self.note("There is nothing in that paste");
        } else if let Some(cells) = self.cells_by_heading(&block) {
            outcome = self.write_pasted(
                &self.workspace.document().clone(),
                &cells,
                " by their headings",
            );
        } else if has_stations || is_on_new_row || self.workspace.is_blank() {
            self.paste_stations(block);
        } else if self.focus != Pane::Stations {
            self.note("To paste into cells, first press 1 for the Stations pane");
        } else {
            outcome = self.fill_cells(block);
        }
        if let Err(reason) = outcome {
            self.complain(format!("Nothing was pasted: {reason}"));
        }
    }

    fn paste_stations(&mut self, block: Block) {
        let is_described = block.has_header() || block.is_line_file();
        let (flags, bytes) = match is_described {
            true => (Vec::new(), block.text.as_bytes().into()),
            false => (block.flags_in_pane_order(), block.under_a_blank_header()),
        };
        let is_guessed = !is_described && block.has_more_than_times();
        let mut import = Import::new(Request {
            flags,
            held: Some(bytes.into()),
            ..self.request(Purpose::Paste, Path::new(BLOCK))
        });
        import.is_guessed = is_guessed;
        import.is_shown = is_guessed;
        self.start_reading(import);
    }

    /// The cells that a block's headings and names point to. With no names, its rows go from the cursor down.
    fn cells_by_heading(&self, block: &Block) -> Option<Vec<(Cell, String)>> {
        let (header, body) = block
            .rows
            .split_first()
            .filter(|_| block.has_header() && !self.workspace.is_blank())?;
        let headings: Vec<LoneHeading> = header
            .iter()
            .map(|text| LoneHeading::parse(text))
            .collect::<Option<_>>()?;
        let stations = &self.study().line.stations;
        let rows: Vec<usize> = match headings.iter().position(|heading| heading.key == Key::Name) {
            Some(names) => {
                let row_of = |row: &Vec<String>| {
                    Some(
                        1 + stations
                            .iter()
                            .position(|own| Some(&own.name) == row.get(names))?,
                    )
                };
                body.iter().map(row_of).collect::<Option<_>>()?
            }
            None => self
                .rows_from_cursor()
                .into_iter()
                .filter(|&row| row > 0)
                .collect(),
        };
        let mut cells = Vec::new();
        for (&row, texts) in rows.get(..body.len())?.iter().zip(body) {
            for (heading, text) in headings
                .iter()
                .zip(texts)
                .filter(|(heading, text)| heading.key != Key::Name && !text.is_empty())
            {
                let column = COLUMNS
                    .iter()
                    .position(|field| field.keys().any(|key| key == heading.key))?;
                let unit = if text.ends_with(|last: char| last.is_ascii_digit()) {
                    heading.unit
                } else {
                    ""
                };
                let cell = Cell::of_table(row, column);
                let label = match heading.key {
                    key if Some(key) == cell.key() => "",
                    key @ (Key::Cv | Key::Sd) => key.name(),
                    _ => return None,
                };
                cells.push((cell, format!("{label} {text} {unit}").trim().into()));
            }
        }
        Some(cells)
    }

    fn rows_from_cursor(&self) -> Vec<usize> {
        self.rows()
            .into_iter()
            .skip_while(|&row| row != self.row)
            .collect()
    }

    fn write_pasted(
        &mut self,
        document: &Document,
        cells: &[(Cell, String)],
        how: &str,
    ) -> Result<(), String> {
        let filled = with_cells(
            document,
            cells.iter().map(|(cell, text)| (*cell, text.as_str())),
        );
        let filled = filled.map_err(with_place)?;
        self.note(format!(
            "Pasted {}{how}. u undoes",
            counted(cells.len() as u64, "cell")
        ));
        self.commit(filled);
        Ok(())
    }

    /// From the cursor, down and to the right. Rows with a name and a time may go on past the last.
    fn fill_cells(&mut self, mut block: Block) -> Result<(), String> {
        let kind = COLUMNS[self.column].key().map(Key::kind);
        let heading = (block.has_header() && !matches!(kind, Some(Kind::Text | Kind::Route)))
            .then(|| block.rows.remove(0).concat());
        if kind == Some(Kind::Times) && block.rows.iter().flatten().all(|cell| !cell.contains(';'))
        {
            block.rows = vec![vec![block.rows.concat().join("; ")]];
        }
        let mut rows = self.rows_from_cursor();
        let beyond = block.rows.get(rows.len()..).unwrap_or_default();
        let is_station =
            |row: &Vec<String>| self.column == 0 && row.get(1).is_some_and(|time| !time.is_empty());
        if !beyond.iter().all(is_station) {
            return Err(format!(
                "the block has {} rows, and the table has {} from here down; \
                 add stations first, or paste them with their names and times",
                block.rows.len(),
                rows.len()
            ));
        }
        if self.column + block.width() > COLUMNS.len() {
            return Err("the block runs past the last column".into());
        }
        let names = Vec::from_iter(beyond.iter().map(|row| row[0].as_str()));
        let longer = with_rows(self.workspace.document(), &names).map_err(with_place)?;
        rows.extend((self.study().line.stations.len() + 1..).take(names.len()));
        let first = self.column;
        let cells = rows.iter().zip(&block.rows).flat_map(|(&row, texts)| {
            (first..)
                .zip(texts)
                .map(move |(column, text)| (Cell::of_table(row, column), text.clone()))
        });
        let cells = Vec::from_iter(cells.filter(|(cell, text)| {
            text != "-" && !(text.is_empty() && cell.absence(&longer).is_some())
        }));
        if let Some(reason) = cells
            .iter()
            .filter(|_| self.row == 0)
            .find_map(|(cell, _)| {
                cell.absence(&longer)
                    .filter(|_| cell.section == self.cell().section)
            })
        {
            return Err(reason.into());
        }
        let skipped = heading.map(|heading| format!(", less the heading `{}`", excerpt(&heading)));
        self.write_pasted(&longer, &cells, &skipped.unwrap_or_default())
    }
}
