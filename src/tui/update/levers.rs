//! Ranking the levers, and trying one.

use super::keys::{Action, moved};
use crate::line::Lever;
use crate::optimize::Improvement;
use crate::report::levers::{change_words, place_words};
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::jobs::Task;
use crate::tui::sorting::LeverOrder;

impl App {
    pub(super) fn show_levers(&mut self) {
        if !matches!(&self.levers, Some(Ok(found)) if found.is_finished()) {
            self.levers = None;
            self.start(Task::Levers);
        }
        self.dialog = Some(Dialog::Levers {
            cursor: None,
            order: LeverOrder::ByGain,
        });
    }

    pub(super) fn act_in_levers(
        &mut self,
        cursor: Option<Lever>,
        order: LeverOrder,
        action: Action,
    ) {
        if matches!(action, Action::Upgrades | Action::Cycle(_)) {
            return self.show_upgrades();
        }
        let order = if action == Action::Sort {
            order.other()
        } else {
            order
        };
        self.dialog = Some(Dialog::Levers { cursor, order });
        let Some(Ok(found @ Improvement { line, .. })) = &self.levers else {
            return;
        };
        let (levers, row) = order.listed(found, cursor);
        let Some(chosen) = levers.get(row) else {
            return;
        };
        let words = format!(
            "{}, {}",
            place_words(line, chosen.lever),
            change_words(line, chosen.lever)
        );
        let document = self.workspace.document();
        let tried = match action {
            Action::Down(by) => {
                let cursor = Some(levers[moved(row, by, levers.len())].lever);
                return self.dialog = Some(Dialog::Levers { cursor, order });
            }
            Action::Enter | Action::Try => document.with_lever(chosen.lever),
            Action::Insert => {
                return match document.with_lever_to_buy(chosen.lever, &words) {
                    Some(added) => self.price_new_upgrade(added),
                    None => self.note(
                        "The search chooses places and pallets itself. A place's price is its Slot",
                    ),
                };
            }
            _ => return,
        };
        match tried {
            Ok(document) => {
                self.dialog = None;
                self.note(format!("Trying {words}. u takes it back"));
                self.commit(document);
            }
            Err(fault) => self.complain(fault.reason),
        }
    }
}
