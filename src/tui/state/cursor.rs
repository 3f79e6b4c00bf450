//! Where the user is. The panes follow one another, so they share this.

use strum::{IntoStaticStr, VariantArray};

use super::{Sort, StageCursor};
use crate::line::Named;
use crate::tui::widgets::moved;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoStaticStr, VariantArray)]
pub enum Pane {
    #[default]
    Stations,
    Convergence,
    #[strum(serialize = "DP stages")]
    Stages,
    Allocation,
}

#[derive(Default)]
pub struct Cursor {
    pub focus: Pane,
    /// The pane whose allocation the Convergence pane shows.
    pub subject: Pane,
    pub is_zoomed: bool,
    /// The row of the Stations table, where row 0 is the arrivals.
    pub row: usize,
    /// With no sort, stations are listed in the order of the line.
    pub sort: Option<Sort>,
    pub stage: StageCursor,
    /// The text by which a station was last found.
    pub last_sought: String,
}

impl Cursor {
    pub fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Convergence {
            self.subject = pane;
        }
    }

    pub fn cycle_focus(&mut self, by: isize) {
        let index = (self.focus as isize + by).rem_euclid(Pane::ALL.len() as isize);
        self.focus_on(Pane::ALL[index as usize]);
    }

    pub fn move_among(&mut self, rows: &[usize], by: isize) {
        let at = rows.iter().position(|&row| row == self.row).unwrap_or(0);
        self.row = rows[moved(at, by, rows.len())];
    }

    /// With no stage, the pane follows the solver.
    pub fn show_stage(&mut self, stage: Option<usize>) {
        self.focus_on(Pane::Stages);
        self.stage = StageCursor {
            stage,
            ..StageCursor::default()
        };
    }
}
