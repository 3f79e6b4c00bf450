//! Adding, pricing and switching options.

use toml_edit::InlineTable;

use super::keys::{Action, moved};
use crate::files::{Document, Fault, Section};
use crate::line::Key;
use crate::line::text::excerpt;
use crate::tui::app::App;
use crate::tui::dialog::{Dialog, Editor};
use crate::tui::fields::{Cell, Field, UPGRADE_COLUMNS};

fn cost_column() -> usize {
    let is_cost = |&field: &Field| field == Field::Key(Key::Cost);
    UPGRADE_COLUMNS.iter().position(is_cost).unwrap_or(0)
}

impl App {
    pub(super) fn show_upgrades(&mut self) {
        self.dialog = Some(Dialog::Upgrades {
            row: 0,
            column: cost_column(),
        });
    }

    /// The search leaves a new option out until its price is typed.
    pub(super) fn price_new_upgrade(&mut self, added: Result<Document, Fault>) {
        let document = match added {
            Ok(document) => document,
            Err(fault) => return self.complain(fault.reason),
        };
        let row = document.study().line.upgrades.len() - 1;
        self.commit(document);
        self.dialog = Some(Dialog::Upgrades {
            row,
            column: cost_column(),
        });
        self.note("Type its price, or Esc to drop it");
        let section = Section::Upgrade(row);
        self.editor = Some(Editor {
            waiting: Some((Cell::new(section, Key::Buy), String::new())),
            ..Editor::new(Cell::new(section, Key::Cost), "")
        });
    }

    /// What cannot stand without the value that was being typed goes too.
    pub(super) fn abandon(&mut self, editor: &Editor) {
        if let (Section::Upgrade(row), Some(_)) = (editor.cell.section, &editor.waiting) {
            self.travel(true);
            let (row, column) = (row.saturating_sub(1), cost_column());
            self.dialog = Some(Dialog::Upgrades { row, column });
        } else if let Some((cell, _)) = &editor.waiting {
            self.note(format!(
                "The {} was not kept, since it needs an {}",
                cell.field.label(),
                editor.cell.field.label()
            ));
        } else if let Some(name) = editor.newcomer.as_ref().filter(|name| !name.is_empty()) {
            self.note(format!(
                "{} was not added, since it has no time",
                excerpt(name)
            ));
        }
    }

    /// One more machine at the station under the cursor, as a start to edit.
    fn add_upgrade(&mut self) {
        let station = &self.study().line.stations[self.station()];
        let name = format!("{}, one more machine", station.name);
        let set = InlineTable::from_iter([(Key::Machines.name(), i64::from(station.machines) + 1)]);
        let subject = Section::Station(self.station());
        self.price_new_upgrade(self.workspace.document().with_upgrade(&name, subject, set));
    }

    fn remove_upgrade(&mut self, row: usize) {
        let name = excerpt(&self.study().line.upgrades[row].name);
        if self.change(|draft| draft.remove_table(Section::Upgrade(row))) {
            self.note(format!("Removed {name}. u brings it back"));
        }
    }

    pub(super) fn act_in_upgrades(&mut self, mut row: usize, mut column: usize, action: Action) {
        self.dialog = Some(Dialog::Upgrades { row, column });
        let line = &self.study().line;
        let count = line.upgrades.len();
        match (action, Cell::of_upgrade(line, row, column)) {
            (Action::Insert, _) => return self.add_upgrade(),
            (Action::Improve | Action::Cycle(_), _) => return self.show_levers(),
            (Action::Goal | Action::Help | Action::Save | Action::Frontier, _) => {
                return self.act(action);
            }
            (Action::Undo | Action::Redo | Action::NudgeBudget { .. } | Action::Apply, _) => {
                self.act(action)
            }
            (Action::Down(by), _) => row = moved(row, by, count),
            (Action::Right(by), _) => column = moved(column, by, UPGRADE_COLUMNS.len()),
            (Action::Enter, Some(cell)) => self.begin_edit(cell),
            (Action::Nudge { up }, Some(cell)) => self.nudge(cell, up),
            (Action::Pause, Some(cell)) => self.nudge(Cell::new(cell.section, Key::Buy), false),
            (Action::Delete, Some(_)) => self.remove_upgrade(row),
            _ => {}
        }
        let row = moved(row, 0, self.study().line.upgrades.len());
        self.dialog = Some(Dialog::Upgrades { row, column });
    }
}
