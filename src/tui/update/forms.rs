//! Keys in a form, where stops and crews are added and removed too.

use super::keys::{Action, moved};
use crate::files::Section;
use crate::line::text::excerpt;
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::fields::layout::{add_crew, add_stop};
use crate::tui::fields::{Cell, Form};

impl App {
    /// The form that a key opens, and closes again.
    pub(super) fn form_for(&self, action: Action) -> Option<Form> {
        match action {
            Action::Goal => Some(Form::Goal),
            Action::More => Some(Form::Station(self.station())),
            Action::Crews => Some(Form::CrewsAndPallets),
            _ => None,
        }
    }

    pub(super) fn open_form(&mut self, action: Action) {
        self.dialog = self
            .form_for(action)
            .map(|form| Dialog::Form { form, row: 0 });
    }

    pub(super) fn act_in_form(&mut self, form: Form, mut row: usize, action: Action) {
        let cells = form.cells(&self.study().line);
        let Some(&cell) = cells.get(row) else {
            return;
        };
        self.dialog = Some(Dialog::Form { form, row });
        match action {
            Action::Down(by) => row = moved(row, by, cells.len()),
            Action::Enter => self.begin_edit(cell),
            Action::Nudge { up } => self.nudge(cell, up),
            Action::Right(by) if cell.field.words().is_some() => self.nudge(cell, by > 0),
            Action::Insert => row = self.add_to(form).unwrap_or(row),
            Action::Delete if form != Form::Goal => self.remove_table_of(cell),
            Action::Clear | Action::Delete => self.clear(cell),
            Action::Goal | Action::More | Action::Crews => return self.open_form(action),
            Action::Help | Action::Save => return self.act(action),
            Action::Undo | Action::Redo | Action::NudgeBudget { .. } | Action::Apply => {
                self.act(action)
            }
            _ => {}
        }
        let last = form.cells(&self.study().line).len().checked_sub(1);
        self.dialog = last.map(|last| Dialog::Form {
            form,
            row: row.min(last),
        });
    }

    /// Gives the row of what was added.
    fn add_to(&mut self, form: Form) -> Option<usize> {
        let line = self.study().line.clone();
        let mut added = None;
        let is_done = self.change(|draft| {
            added = match form {
                Form::Goal => None,
                Form::Station(index) => Some(add_stop(&line, index, draft)),
                Form::CrewsAndPallets => {
                    let mut names = (1..).map(|number| format!("Crew {number}"));
                    let name = names.find(|name| line.crews.iter().all(|crew| crew.name != *name));
                    Some(add_crew(&line, &name.unwrap_or_default(), draft))
                }
            }
        });
        let added = added.filter(|_| is_done)?;
        self.note(match added {
            Section::Crew(_) => {
                "Added a crew of one. Name it in a station's Crew cell to put it to work"
            }
            _ => "Added a stop with made-up times. Type its own, or u takes it away",
        });
        form.cells(&self.study().line)
            .iter()
            .position(|cell| cell.section == added)
    }

    fn remove_table_of(&mut self, cell: Cell) {
        let line = &self.study().line;
        let what = match cell.section {
            Section::Stop { station, stop } => line.stations[station].stops[stop].name.clone(),
            Section::Crew(index) => {
                let name = &line.crews[index].name;
                let calls = |crew: &Option<String>| crew.as_ref() == Some(name);
                let mut stations = line.stations.iter();
                if let Some(caller) = stations
                    .find(|one| calls(&one.crew) || one.stops.iter().any(|stop| calls(&stop.crew)))
                {
                    let caller = excerpt(&caller.name);
                    return self.complain(format!(
                        "{caller} calls this crew; empty its Crew cells first"
                    ));
                }
                name.clone()
            }
            _ => {
                return self.clear(cell);
            }
        };
        if self.change(|draft| draft.remove_table(cell.section)) {
            self.note(format!("Removed {}. u brings it back", excerpt(&what)));
        }
    }
}
