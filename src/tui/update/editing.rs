//! Changes to the line and the goal.

use std::sync::Arc;

use crate::evaluate::Method;

use crate::files::{Document, Draft, Fault, Section, Study};
use crate::line::text::excerpt;
use crate::line::{Allocation, Key, Kind, Named};
use crate::optimize::{Completion, Search};
use crate::report::numbers::with_pallets;
use crate::report::{DailyTarget, purchase};
use crate::tui::app::{App, Pane};
use crate::tui::fields::{Cell, Field, with_cells};

/// An edit can spoil a route or an option elsewhere, so such a fault says where.
pub(super) fn in_words(fault: Fault) -> String {
    match fault.key {
        _ if matches!(fault.section, Section::Upgrade(_)) => {
            format!("{}: {}. O lists the options", fault.place, fault.reason)
        }
        Some(Key::Next | Key::Fed | Key::Takes | Key::Makes) => {
            let reason = fault.reason.replace("next = \"exit\"", "`exit` under Next");
            format!("{}: {reason}", fault.place)
        }
        _ => fault.reason,
    }
}

impl App {
    pub(super) fn commit(&mut self, document: Document) {
        let new_note = document
            .study()
            .notes
            .iter()
            .find(|note| !self.study().notes.contains(note))
            .cloned();
        let daily = |it: &Study| DailyTarget::of(&it.line, &it.goal).map(DailyTarget::note);
        let new_day =
            daily(document.study()).filter(|note| daily(self.study()).as_ref() != Some(note));
        if let Some(note) = new_note.or(new_day) {
            self.note(format!("Note: {note}"));
        }
        if self.workspace.commit(document, self.workspace.options()) {
            self.solve();
        }
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Draft)) -> bool {
        match self.workspace.document().edited(change) {
            Ok(document) => self.commit(document),
            Err(fault) => {
                self.complain(in_words(fault));
                return false;
            }
        }
        true
    }

    pub(super) fn text_of(&self, cell: Cell) -> String {
        cell.text(self.workspace.document(), self.workspace.options())
    }

    pub(super) fn set(
        &mut self,
        cell: Cell,
        text: &str,
        with: Option<&(Cell, String)>,
    ) -> Result<(), Fault> {
        let document = self.workspace.document();
        let mut options = self.workspace.options();
        let default = cell.field.default_text();
        let word = if text.is_empty() { &default } else { text };
        let refused = |reason| Fault::at(0, reason);
        match cell.field {
            _ if with.is_none() && text == self.text_of(cell) => return Ok(()),
            Field::Method => options.settings.method = Method::from_word(word).map_err(refused)?,
            Field::Search => options.search = Search::from_word(word).map_err(refused)?,
            Field::Key(_) | Field::Settings => {
                let earlier = || with.and_then(|(other, text)| other.reading(text, document));
                let reading = cell.reading(text, document).or_else(earlier);
                let waiting = with.map(|(other, text)| (*other, text.as_str()));
                let edited = with_cells(document, waiting.into_iter().chain([(cell, text)]));
                let doubts = self.study().doubts.len();
                self.commit(edited?);
                if let Some(reading) = reading.filter(|_| self.study().doubts.len() <= doubts) {
                    self.note(reading);
                }
                return Ok(());
            }
        }
        if self.workspace.commit(document.clone(), options) {
            self.solve();
        }
        Ok(())
    }

    fn set_or_complain(&mut self, cell: Cell, text: &str) {
        if let Some(reason) = cell.absence(self.workspace.document()) {
            self.note(reason);
        } else if let Err(fault) = self.set(cell, text, None) {
            self.complain(in_words(fault));
        }
    }

    pub(super) fn clear(&mut self, cell: Cell) {
        self.set_or_complain(cell, "");
    }

    pub(super) fn nudge(&mut self, cell: Cell, up: bool) {
        let mut text = self.text_of(cell);
        if text.is_empty() && cell.key().map(Key::kind) == Some(Kind::Count) {
            let line = &self.study().line;
            text = match cell.section {
                Section::Station(index) => line.stations[index].input.places.to_string(),
                Section::Feed(index) => line.stations[index]
                    .feed()
                    .map_or(0, |feed| feed.input.places)
                    .to_string(),
                Section::Pallets if line.pallets.is_some() => {
                    line.today().pallets.unwrap_or(1).to_string()
                }
                Section::Pallets | Section::Stop { .. } => String::new(),
                _ => self
                    .solution
                    .answer
                    .as_ref()
                    .map_or(self.study().goal.usual_budget(line), |answer| {
                        answer.budget.units()
                    })
                    .to_string(),
            };
        }
        match cell
            .field
            .nudged(&text, up, self.study().line.cheapest_place())
        {
            Some(text) => self.set_or_complain(cell, &text),
            None => self.note(
                cell.absence(self.workspace.document())
                    .unwrap_or("Press Enter to type this value"),
            ),
        }
    }

    pub(super) fn nudge_budget(&mut self, up: bool) {
        self.nudge(Cell::new(Section::Goal, Key::Budget), up);
    }

    pub(super) fn travel(&mut self, back: bool) {
        if if back {
            self.workspace.undo()
        } else {
            self.workspace.redo()
        } {
            self.solve();
        } else {
            self.note(if back {
                "Nothing to undo"
            } else {
                "Nothing to redo"
            });
        }
    }

    /// Puts these buffers in the line. Fewer than there are stations leave the rest as they are.
    pub(super) fn load_allocation(&mut self, allocation: &Allocation, what: &str) {
        if self.is_stale() {
            return self.note(
                "Those figures are for the line before the last edit. Wait for the new ones",
            );
        }
        let before = self.workspace.document();
        let line = &self.solution.line;
        match before.with_plan(line.bought, allocation, self.study().goal.budget) {
            Ok(purchase) if purchase.document.text() == before.text() => {
                self.note("The line has these buffers already");
            }
            Ok(purchase) => {
                let mut news = excerpt(&with_pallets(allocation, line.chooses_pallets()));
                if !line.bought.is_empty() {
                    news += &format!(", with {}", purchase::named_or(line, line.bought, ""));
                }
                news.extend(
                    purchase
                        .notes(before)
                        .iter()
                        .map(|note| format!("; {note}")),
                );
                self.commit(purchase.document);
                self.note(format!("{what}: {news}. u undoes, s saves"));
            }
            Err(fault) => self.complain(fault.reason),
        }
    }

    pub(super) fn apply(&mut self) {
        let finished = self
            .solution
            .answer
            .as_ref()
            .is_some_and(|answer| answer.completion != Completion::StoppedInSearch);
        match self.solution.best_allocation().cloned() {
            Some(allocation) => self.load_allocation(
                &allocation,
                if finished {
                    "Applied"
                } else {
                    "Applied the best so far"
                },
            ),
            None => self.note("There is no recommendation to apply yet"),
        }
    }

    pub(super) fn try_row(&mut self) {
        match self
            .stage_place()
            .filter(|_| self.focus == Pane::Stages)
            .map(|place| place.stage.scored_as(place.candidate()))
        {
            Some(allocation) => self.load_allocation(&allocation, "Today's buffers now start"),
            None => self.note("t tries a row of the DP: press 3 and choose one"),
        }
    }

    pub(super) fn toggle_pin(&mut self) {
        let earlier = self.pinned.replace(Arc::clone(self.workspace.study()));
        let news = match earlier {
            Some(pinned) if pinned.line == self.study().line => {
                self.pinned = None;
                "Unpinned: the best is compared with the line's own buffers"
            }
            Some(_) => "Pinned this line in place of the earlier baseline. b again now unpins",
            None => "Pinned this line as the baseline for later edits. b again now unpins",
        };
        self.note(news);
        self.solve();
    }
}
