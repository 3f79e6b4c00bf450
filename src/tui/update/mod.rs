//! How each event changes the state.

mod answers;
mod dialogs;
mod editing;
mod entry;
mod filing;
mod finding;
mod forms;
mod importing;
mod keys;
mod levers;
mod mapping;
mod navigation;
mod pasting;
mod scenarios;
mod stations;
mod upgrades;
mod watching;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::app::{App, Effect, Pane};
use super::dialog::{Dialog, Then};
use super::events::Event;
use super::news::News;
use crate::line::Named;
use keys::Action;

impl App {
    /// False where the screen cannot have changed.
    pub fn update(&mut self, event: Event) -> bool {
        match event {
            Event::Input(Input::Key(key)) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Input(Input::Paste(text)) => self.paste(&text),
            Event::PasteStalled => self.complain(
                "A paste has not ended, so keys do nothing. Wait for it, or drop it with Esc",
            ),
            Event::PasteDropped => {
                self.note("The paste never ended, so none of it was used. Paste it again")
            }
            Event::Resized => {}
            Event::Resumed => self.effects.push(Effect::Redraw),
            Event::News(News::Solution(solution)) if solution.edit == self.edit => {
                self.solution = *solution;
                self.let_the_best_join();
            }
            Event::Tick => {
                if let Some(Dialog::Watch(watch)) = &mut self.dialog {
                    watch.tick();
                }
            }
            Event::News(News::Contrast(contest, cause)) => self.contrast = Some((contest, cause)),
            Event::News(News::Inspection(inspection)) if inspection.edit == self.edit => {
                self.inspection = Some(*inspection);
            }
            Event::News(News::Frontier {
                edit,
                frontier,
                checked,
            }) if edit == self.edit => {
                self.frontier = Some(*frontier);
                self.frontier_checked = checked;
            }
            Event::News(News::Levers { edit, found }) if edit == self.edit => {
                self.levers = Some(*found)
            }
            Event::News(News::Scenario(solved)) => self.take_scenario(&solved),
            Event::News(News::Exported(outcome)) => self.finish_export(outcome),
            Event::News(News::Reading { step, done }) => self.follow_reading(step, done),
            Event::News(News::Read(count, reading)) if count == self.readings => {
                self.finish_reading(*reading)
            }
            _ => return false,
        }
        if self.workspace.is_blank() {
            // An undo may have taken away all that they edit.
            self.dialog
                .take_if(|dialog| matches!(dialog, Dialog::Form { .. } | Dialog::Upgrades { .. }));
        }
        self.inspect();
        self.contrast();
        true
    }

    fn press(&mut self, mut key: KeyEvent) {
        if key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT {
            if let Some(field) = self.field_mut() {
                field.press(key);
                return self.follow_typing();
            }
            // Over a slow link, Esc and the next key can arrive together and read as Alt.
            self.press(KeyCode::Esc.into());
            key.modifiers.remove(KeyModifiers::ALT);
            if keys::action(key).is_some_and(Action::changes_the_line) {
                return;
            }
        }
        self.message = None;
        match (key.code, key.modifiers == KeyModifiers::CONTROL) {
            (KeyCode::Char('z'), true) => self.effects.push(Effect::Suspend),
            (KeyCode::Char('l'), true) => self.effects.push(Effect::Redraw),
            (KeyCode::Char('j'), true) => self.press(KeyCode::Enter.into()),
            (KeyCode::Char('c'), true) if self.editor.is_some() || self.dialog.is_some() => {
                self.press(KeyCode::Esc.into());
            }
            (KeyCode::Char('c'), true) => self.leave(Then::Quit),
            _ if self.editor.is_some() => self.press_in_editor(key),
            _ if self.dialog.is_some() => self.press_in_dialog(key),
            _ => keys::action(key)
                .into_iter()
                .for_each(|action| self.act(action)),
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Enter | Action::Insert if self.workspace.is_blank() => self.begin_newcomer(),
            _ if self.workspace.is_blank() && !action.suits_a_blank_line() => {
                self.note("The line has no station yet. Press Enter to type one, or paste some")
            }
            Action::Watch => self.start_watching(),
            Action::Find => self.start_finding(),
            Action::Sort => self.sort_stations(),
            Action::Notes => self.dialog = Some(Dialog::Notes { scroll: 0 }),
            Action::Mapping => self.map_again(),
            Action::Focus(pane) => self.focus_on(pane),
            Action::Cycle(by) => {
                self.focus_on(Pane::ALL[(self.focus as usize + by) % Pane::ALL.len()])
            }
            Action::Down(by) => self.move_down(by),
            Action::Right(by) => self.move_right(by),
            Action::Enter => self.enter(),
            Action::Escape => self.escape(),
            Action::Undo => self.travel(true),
            Action::Redo => self.travel(false),
            Action::NudgeBudget { up } => self.nudge_budget(up),
            Action::Nudge { up } if self.focus == Pane::Allocation => self.nudge_budget(up),
            Action::Nudge { up } if self.focus == Pane::Stations => self.nudge(self.cell(), up),
            Action::Clear if self.focus == Pane::Stations => self.clear(self.cell()),
            Action::Insert if self.focus == Pane::Stations => self.add_station(false),
            Action::Duplicate if self.focus == Pane::Stations => self.add_station(true),
            Action::Delete if self.focus == Pane::Stations => self.delete_station(),
            Action::MoveStation { down } if self.focus == Pane::Stations => self.move_station(down),
            Action::Nudge { .. }
            | Action::Clear
            | Action::Insert
            | Action::Duplicate
            | Action::Delete
            | Action::MoveStation { .. } => {
                self.note("That key edits the line: press 1 for the Stations pane first")
            }
            Action::NextStage => self.next_stage(),
            Action::PreviousStage => self.previous_stage(),
            Action::Pause => self.toggle_pause(),
            Action::SolveAgain => self.solve(),
            Action::Try => self.try_row(),
            Action::Apply => self.apply(),
            Action::Pin => self.toggle_pin(),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Goal | Action::More | Action::Crews => self.open_form(action),
            Action::Help => self.dialog = Some(Dialog::Help { scroll: 0 }),
            Action::Frontier => self.show_frontier(),
            Action::Improve => self.show_levers(),
            Action::Upgrades => self.show_upgrades(),
            Action::PinScenario => self.ask_for_scenario_name(),
            Action::Scenarios => self.show_scenarios(),
            Action::Alternatives => self.dialog = Some(Dialog::Alternatives { cursor: 0 }),
            Action::Export => self.ask_for_export(),
            Action::Open => self.leave(Then::Open),
            Action::OpenLog => self.choose_file(true),
            Action::Save => self.save(Then::Stay),
            Action::SaveAs => self.ask_for_name(Then::Stay),
            Action::Quit => self.leave(Then::Quit),
        }
    }
}
