//! Moving about the panes, and stepping through the solver's work.

use super::keys::moved;
use crate::tui::app::{App, Effect, Pane, StageCursor};
use crate::tui::fields::COLUMNS;
use crate::tui::jobs::Queue;

impl App {
    pub(super) fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Convergence {
            self.subject = pane;
        }
    }

    pub(super) fn move_among(&mut self, rows: &[usize], by: isize) {
        let at = rows.iter().position(|&row| row == self.row).unwrap_or(0);
        self.row = rows[moved(at, by, rows.len())];
    }

    pub(super) fn move_among_stations(&mut self, by: isize) {
        self.move_among(&self.rows()[1..], by);
    }

    pub(super) fn move_down(&mut self, by: isize) {
        match self.focus {
            Pane::Stations => self.move_among(&self.rows(), by),
            Pane::Convergence | Pane::Allocation => self.move_among_stations(by),
            Pane::Stages => {
                let Some(place) = self.stage_place() else {
                    return;
                };
                let (line, candidate) = match self.stage_cursor.candidate {
                    Some(_) => (
                        place.line,
                        Some(moved(place.rank, by, place.row.candidates.len())),
                    ),
                    None => (moved(place.line, by, place.lines), None),
                };
                self.stage_cursor = StageCursor {
                    stage: Some(self.stage_index()),
                    line: Some(line),
                    candidate,
                };
            }
        }
    }

    pub(super) fn move_right(&mut self, by: isize) {
        match self.focus {
            Pane::Stations => self.column = moved(self.column, by, COLUMNS.len()),
            Pane::Convergence => {
                let frames = self.frame_count();
                let frame = moved(self.replay.unwrap_or(frames.saturating_sub(1)), by, frames);
                self.replay = (frame + 1 < frames).then_some(frame);
            }
            Pane::Stages if by > 0 => self.next_stage(),
            Pane::Stages => self.previous_stage(),
            Pane::Allocation => {}
        }
    }

    fn frame_count(&self) -> usize {
        self.inspection
            .as_ref()
            .and_then(|found| found.trace.as_ref().ok())
            .map_or(0, |trace| trace.frame_count())
    }

    pub(super) fn enter(&mut self) {
        match self.focus {
            Pane::Stations => self.begin_edit(self.cell()),
            Pane::Convergence => self.replay = Some(0),
            Pane::Stages if self.stage_cursor.candidate.is_some() => {
                self.stage_cursor.candidate = None
            }
            Pane::Stages => {
                if let Some(place) = self.stage_place() {
                    let line = Some(place.line);
                    let candidate = Some(place.rank);
                    self.stage_cursor = StageCursor {
                        stage: Some(self.stage_index()),
                        line,
                        candidate,
                    };
                }
            }
            Pane::Allocation => {
                self.dialog = Some(crate::tui::dialog::Dialog::Alternatives { cursor: 0 })
            }
        }
    }

    /// Backs out of one thing at a time, and last of all out of the running solve.
    pub(super) fn escape(&mut self) {
        let backed_out = self.stage_cursor.candidate.take().is_some()
            || self.replay.take().is_some()
            || std::mem::take(&mut self.is_zoomed);
        if !backed_out && self.is_solving() {
            self.effects.push(Effect::Stop(Queue::Solve));
        }
    }

    pub(super) fn show_stage(&mut self, stage: Option<usize>) {
        self.focus_on(Pane::Stages);
        self.stage_cursor = StageCursor {
            stage,
            ..StageCursor::default()
        };
    }

    pub(super) fn next_stage(&mut self) {
        let next = self.stage_index() + 1;
        let count = self.solution.stage_count();
        if next < count {
            self.show_stage(Some(next));
        } else if self.is_paused && self.is_solving() {
            let finished = if self.is_stale() {
                1
            } else {
                self.solution.stages.len()
            };
            self.effects.push(Effect::Allow(Some(finished + 1)));
            self.show_stage(None);
        } else if self.is_solving() {
            self.show_stage(None);
        } else {
            self.show_stage(Some(0));
        }
    }

    pub(super) fn previous_stage(&mut self) {
        self.show_stage(Some(self.stage_index().saturating_sub(1)));
    }

    pub(super) fn toggle_pause(&mut self) {
        self.is_paused = !self.is_paused;
        self.effects
            .push(Effect::Allow(self.is_paused.then_some(0)));
        if self.is_paused && !self.is_solving() {
            self.note(
                "Paused. An edit, or R, now solves one stage at a time: n runs the next, Space \
                 the rest",
            );
        }
    }
}
