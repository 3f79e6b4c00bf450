//! Pinning what-ifs under names, and setting them side by side.

use std::sync::Arc;

use super::keys::{Action, moved};
use crate::files::Document;
use crate::line::limits;
use crate::line::text::{excerpt, first_chars};
use crate::optimize::Scenario;
use crate::report::changes;
use crate::tui::app::App;
use crate::tui::dialog::{Dialog, Then};
use crate::tui::jobs::Task;
use crate::tui::text_field::TextField;

const SAVED: &str = "Saved line";
const EDITED: &str = "As edited, not pinned";
/// Characters of a name that is offered.
const MOST_OFFERED: usize = 30;

impl App {
    /// The saved line, the pinned ones, and the edited line if it is none of those. Each has the answer
    /// that is known for it.
    pub(super) fn current_lineup(&self) -> Vec<Scenario> {
        let pinned = self.workspace.scenarios.iter().map(Document::study);
        let mut all = vec![self.workspace.saved().study().as_scenario(SAVED)];
        all.extend(pinned.map(|study| study.as_scenario(study.title())));
        let mut edited = self.study().as_scenario(EDITED);
        if !all.iter().any(|one| one.asks_the_same(&edited)) {
            all.push(edited.clone());
        }
        let finished = self
            .answer()
            .filter(|answer| answer.is_finished() && !self.is_solving());
        edited.outcome = finished.map(|answer| Ok(Arc::clone(answer)));
        let options = self.workspace.options();
        let known = [&edited].into_iter().chain(&self.lineup);
        for known in known.filter(|it| it.answer().is_some_and(|answer| answer.options == options))
        {
            share_outcome(&mut all, known);
        }
        all
    }

    pub(super) fn take_scenario(&mut self, solved: &Scenario) {
        share_outcome(&mut self.lineup, solved);
    }

    pub(super) fn show_scenarios_at(&mut self, cursor: usize) {
        self.lineup = self.current_lineup();
        self.dialog = Some(Dialog::Scenarios {
            cursor: moved(cursor, 0, self.lineup.len()),
        });
        self.start(Task::Scenarios(self.lineup.clone()));
    }

    pub(super) fn show_scenarios(&mut self) {
        self.show_scenarios_at(0);
    }

    pub(super) fn ask_for_scenario_name(&mut self) {
        let differences =
            changes::between(&self.workspace.saved().study().line, &self.study().line);
        let offered = match &differences[..] {
            [only] if only.to_string().len() <= MOST_OFFERED => only.to_string(),
            _ => format!("Scenario {}", self.workspace.scenarios.len() + 1),
        };
        self.dialog = Some(Dialog::NameScenario(TextField::new(first_chars(
            &offered,
            MOST_OFFERED,
        ))));
    }

    /// In the place of one of the same name, which can then be brought back.
    fn keep_scenario(&mut self, scenario: Document) -> Result<usize, String> {
        let all = &mut self.workspace.scenarios;
        let namesake = all
            .iter()
            .position(|it| it.study().title() == scenario.study().title());
        match namesake {
            Some(at) => self.removed_scenario = Some(std::mem::replace(&mut all[at], scenario)),
            None => {
                limits::SCENARIOS.check(all.len() as u64 + 1)?;
                all.push(scenario);
            }
        }
        Ok(namesake.unwrap_or(all.len() - 1))
    }

    pub(super) fn pin_scenario(&mut self, field: TextField) {
        let name = field.text();
        let count = self.workspace.scenarios.len();
        let named = match name {
            "" => Err("a scenario needs a name".into()),
            _ => self
                .workspace
                .document()
                .titled(Some(name))
                .map_err(|fault| fault.reason),
        };
        match named.and_then(|scenario| self.keep_scenario(scenario)) {
            Ok(at) => {
                self.note(match at < count {
                    true => format!("Replaced {}. u brings the old one back", excerpt(name)),
                    false => format!(
                        "Pinned {}. Enter on {SAVED} starts another what-if",
                        excerpt(name)
                    ),
                });
                self.show_scenarios_at(at + 1);
            }
            Err(reason) => {
                let error = Some(reason);
                self.dialog = Some(Dialog::NameScenario(TextField { error, ..field }));
            }
        }
    }

    fn load_scenario(&mut self, cursor: usize) {
        let workspace = &self.workspace;
        let loaded = match cursor.checked_sub(1).map(|at| workspace.scenarios.get(at)) {
            None => Ok(workspace.saved().clone()),
            Some(Some(scenario)) => scenario.in_place_of(workspace.document()),
            Some(None) => return self.dialog = None,
        };
        match loaded {
            Ok(document) => {
                self.dialog = None;
                self.commit(document);
                let name = excerpt(&self.lineup[cursor].name);
                self.note(format!(
                    "Editing {name}. P pins it, C compares, and u goes back"
                ));
            }
            Err(fault) => self.complain(fault.reason),
        }
    }

    fn remove_scenario(&mut self, cursor: usize) {
        let all = &mut self.workspace.scenarios;
        let Some(at) = cursor.checked_sub(1).filter(|&at| at < all.len()) else {
            return self.note("Only a pinned scenario can be removed");
        };
        let removed = all.remove(at);
        self.note(format!(
            "Removed {}. u brings it back",
            excerpt(removed.study().title())
        ));
        self.removed_scenario = Some(removed);
        self.show_scenarios_at(cursor);
    }

    fn restore_scenario(&mut self) {
        match self
            .removed_scenario
            .take()
            .map(|it| self.keep_scenario(it))
        {
            Some(Ok(at)) => self.show_scenarios_at(at + 1),
            Some(Err(reason)) => self.complain(reason),
            None => self.note("No scenario has been removed"),
        }
    }

    pub(super) fn act_in_scenarios(&mut self, cursor: usize, action: Action) {
        self.dialog = Some(Dialog::Scenarios { cursor });
        match action {
            Action::Down(by) => {
                let cursor = moved(cursor, by, self.lineup.len());
                self.dialog = Some(Dialog::Scenarios { cursor });
            }
            Action::Enter | Action::Try => self.load_scenario(cursor),
            Action::Insert | Action::PinScenario => self.ask_for_scenario_name(),
            Action::Delete => self.remove_scenario(cursor),
            Action::Undo => self.restore_scenario(),
            Action::Save => self.save(Then::Compare { cursor }),
            Action::Export | Action::Help => self.act(action),
            _ => {}
        }
    }
}

fn share_outcome(all: &mut [Scenario], solved: &Scenario) {
    for one in all
        .iter_mut()
        .filter(|one| one.outcome.is_none() && one.asks_the_same(solved))
    {
        one.outcome.clone_from(&solved.outcome);
    }
}
