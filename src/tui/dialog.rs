//! What can stand in front of the panes.

use std::path::PathBuf;

use super::fields::Cell;
use super::picker::Picker;
use super::recovery::Recovery;
use super::text_field::TextField;

/// What the user was doing when a save came in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    Stay,
    Open,
    Quit,
}

pub enum Dialog {
    Help { scroll: usize },
    Goal { row: usize },
    Open(Picker),
    SaveAs { field: TextField, then: Then },
    Question(Question),
}

pub enum Question {
    Unsaved(Then),
    Overwrite { path: PathBuf, then: Then },
    ChangedOnDisk { path: PathBuf, then: Then },
    Recover(Recovery),
}

/// A value being typed in place.
pub struct Editor {
    pub cell: Cell,
    pub field: TextField,
    /// A value that is no use without this one, as an MTBF is without its MTTR.
    pub waiting: Option<(Cell, String)>,
}
