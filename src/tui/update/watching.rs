//! Keys and ticks while the line is watched.

use super::keys::Action;
use crate::tui::app::App;
use crate::tui::dialog::Dialog;
use crate::tui::watch::Watch;

impl App {
    fn new_watch(&self) -> Box<Watch> {
        let best = self
            .answer()
            .map(|answer| answer.line.with_allocation(&answer.best.allocation));
        Box::new(Watch::new(
            &self.study().line,
            best,
            self.workspace.options().settings.seed,
        ))
    }

    fn start_again(&self, watch: &Watch) -> Box<Watch> {
        let mut new = self.new_watch();
        new.speed = watch.speed;
        new.is_paused = watch.is_paused;
        new
    }

    pub(super) fn start_watching(&mut self) {
        self.dialog = Some(Dialog::Watch(self.new_watch()));
    }

    /// Both lanes start from empty, so a best that comes late starts them again.
    pub(super) fn let_the_best_join(&mut self) {
        if let Some(Dialog::Watch(watch)) = &self.dialog
            && !watch.knows_the_best
            && self.answer().is_some()
        {
            self.dialog = Some(Dialog::Watch(self.start_again(watch)));
        }
    }

    pub(super) fn act_in_watch(&mut self, mut watch: Box<Watch>, action: Action) {
        match action {
            Action::Pause => watch.is_paused = !watch.is_paused,
            Action::NextStage | Action::Enter => watch.step(),
            Action::Nudge { up } | Action::NudgeBudget { up } => watch.change_speed(up),
            Action::Down(by) | Action::Right(by) => self.move_among_stations(by),
            Action::SolveAgain => watch = self.start_again(&watch),
            Action::Help => return self.act(action),
            _ => {}
        }
        self.dialog = Some(Dialog::Watch(watch));
    }
}
