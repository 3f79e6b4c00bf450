//! Typing in cells. As in a spreadsheet, Tab goes on along the row and Enter down to the next.

use crossterm::event::{KeyCode, KeyEvent};

use super::editing::in_words;
use super::keys::moved;
use crate::files::Fault;
use crate::line::Key;
use crate::line::text::excerpt;
use crate::tui::app::App;
use crate::tui::dialog::{Dialog, Editor};
use crate::tui::fields::{COLUMNS, Cell, Field, UPGRADE_COLUMNS, with_cells, with_rows};

const NAME_COLUMN: usize = 0;
const TIME_COLUMN: usize = 1;

impl App {
    pub(super) fn begin_edit(&mut self, cell: Cell) {
        match cell.absence(self.workspace.document()) {
            Some(reason) => self.note(reason),
            None => self.editor = Some(Editor::new(cell, &self.text_of(cell))),
        }
    }

    fn ask_of_newcomer(&mut self, column: usize, name: String) {
        let text = if column == NAME_COLUMN {
            name.as_str()
        } else {
            ""
        };
        self.column = column;
        let editor = Editor::new(Cell::of_table(1, column), text);
        self.editor = Some(Editor {
            first_column: Some(NAME_COLUMN),
            newcomer: Some(name),
            ..editor
        });
    }

    pub(super) fn begin_newcomer(&mut self) {
        self.sort = None;
        self.ask_of_newcomer(NAME_COLUMN, String::new());
    }

    fn add_newcomer(&mut self, name: &str, time: &str) -> Result<(), Fault> {
        let own = self.workspace.document();
        let longer = if self.workspace.is_blank() {
            own.clone()
        } else {
            with_rows(own, &[name])?
        };
        let row = longer.study().line.stations.len();
        let cells = [(NAME_COLUMN, name), (TIME_COLUMN, time)];
        self.commit(with_cells(
            &longer,
            cells.map(|(column, text)| (Cell::of_table(row, column), text)),
        )?);
        self.row = row;
        Ok(())
    }

    fn accept_of_newcomer(&mut self, mut editor: Editor, name: String, key: KeyCode) {
        let text = editor.field.text().to_owned();
        let error = match (self.column, key) {
            (NAME_COLUMN, _) if text.is_empty() => return,
            (NAME_COLUMN, _) => return self.ask_of_newcomer(TIME_COLUMN, text),
            (_, KeyCode::BackTab) => return self.ask_of_newcomer(NAME_COLUMN, name),
            _ if text.is_empty() => {
                "a station needs a time, such as 45 s; Esc leaves it out".into()
            }
            _ => match self.add_newcomer(&name, &text) {
                Ok(()) => {
                    if key == KeyCode::Enter && self.message.is_none() {
                        self.note(format!(
                            "{} has a fixed time until it is given a variability",
                            excerpt(&name)
                        ));
                    }
                    return self.move_on(key, editor.first_column);
                }
                Err(fault) => in_words(fault),
            },
        };
        editor.field.error = Some(error);
        self.editor = Some(editor);
    }

    /// A first station's buffer is not passed over, so that every row takes the same keys.
    fn edit_in_row(&mut self, column: usize, first_column: usize) {
        self.column = column;
        let cell = self.cell();
        if self.row > 0 || cell.absence(self.workspace.document()).is_none() {
            self.editor = Some(Editor {
                first_column: Some(first_column),
                ..Editor::new(cell, &self.text_of(cell))
            });
        }
    }

    fn move_on_in_table(&mut self, key: KeyCode, first_column: Option<usize>) {
        let first = first_column.unwrap_or(self.column);
        match key {
            KeyCode::BackTab => self.edit_in_row(self.column.saturating_sub(1), first),
            KeyCode::Tab if self.column + 1 < COLUMNS.len() => {
                self.edit_in_row(self.column + 1, first)
            }
            _ => {
                let from = self.row;
                self.move_among(&self.rows(), 1);
                self.column = first;
                match first_column {
                    Some(_) if self.row != from => self.edit_in_row(first, first),
                    Some(NAME_COLUMN) => self.begin_newcomer(),
                    _ => {}
                }
            }
        }
    }

    fn move_on(&mut self, key: KeyCode, first_column: Option<usize>) {
        let by = if key == KeyCode::BackTab { -1 } else { 1 };
        let line = &self.workspace.study().line;
        let (cursor, count) = match &mut self.dialog {
            Some(Dialog::Form { form, row }) => (row, form.cells(line).len()),
            Some(Dialog::Upgrades { row, .. }) if key == KeyCode::Enter => {
                (row, line.upgrades.len())
            }
            Some(Dialog::Upgrades { column, .. }) => (column, UPGRADE_COLUMNS.len()),
            _ => return self.move_on_in_table(key, first_column),
        };
        let from = *cursor;
        *cursor = moved(from, by, count);
        if key != KeyCode::Enter && *cursor != from {
            self.begin_edit(self.cell());
        }
    }

    /// The column of the MTTR that an MTBF lacks, or the other way round.
    fn column_of_partner(&self, editor: &Editor, fault: &Fault) -> Option<usize> {
        let wanted = fault.key.filter(|_| self.dialog.is_none())?;
        let column = COLUMNS
            .iter()
            .position(|&field| field == Field::Key(wanted))?;
        let are_partners = matches!(
            (editor.cell.key()?, wanted),
            (Key::Mtbf, Key::Mttr) | (Key::Mttr, Key::Mtbf)
        );
        let is_open =
            editor.waiting.is_some() || self.text_of(Cell::of_table(self.row, column)).is_empty();
        (are_partners && is_open).then_some(column)
    }

    fn refuse(&mut self, mut editor: Editor, fault: Fault, key: KeyCode) {
        if let Some(column) = self.column_of_partner(&editor, &fault) {
            let first_column = editor
                .first_column
                .or((key == KeyCode::Tab).then_some(self.column));
            self.column = column;
            let earlier = editor.waiting.map(|(_, text)| text);
            let mut partner = Editor::new(self.cell(), earlier.as_deref().unwrap_or(""));
            partner.field.error = earlier.map(|_| fault.reason);
            let waiting = Some((editor.cell, editor.field.text().into()));
            return self.editor = Some(Editor {
                waiting,
                first_column,
                ..partner
            });
        }
        let is_here = fault.section == editor.cell.section && !fault.reason.contains("next = ");
        editor.field.error = Some(
            if is_here && editor.cell.field == Field::Settings && !fault.name.is_empty() {
                format!("`{}`: {}", excerpt(&fault.name), fault.reason)
            } else if is_here {
                fault.reason
            } else {
                in_words(fault)
            },
        );
        self.editor = Some(editor);
    }

    pub(super) fn press_in_editor(&mut self, key: KeyEvent) {
        let Some(mut editor) = self.editor.take() else {
            return;
        };
        let text = editor.field.text().to_owned();
        match (key.code, editor.newcomer.clone()) {
            (KeyCode::Esc, _) => self.abandon(&editor),
            (KeyCode::Enter | KeyCode::Tab | KeyCode::BackTab, Some(name)) => {
                self.accept_of_newcomer(editor, name, key.code)
            }
            (KeyCode::Enter | KeyCode::Tab, _) if editor.waiting.is_some() && text.is_empty() => {
                self.abandon(&editor)
            }
            (KeyCode::Enter | KeyCode::Tab | KeyCode::BackTab, None) => {
                match self.set(editor.cell, &text, editor.waiting.as_ref()) {
                    Ok(()) => self.move_on(key.code, editor.first_column),
                    Err(fault) => self.refuse(editor, fault, key.code),
                }
            }
            _ => {
                editor.field.press(key);
                self.editor = Some(editor);
            }
        }
    }
}
