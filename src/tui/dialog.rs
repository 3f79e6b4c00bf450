//! What can stand in front of the panes.

use std::path::PathBuf;

use super::fields::{Cell, Form};
use super::log_dialog::{LogDialog, LogStage};
use super::picker::Picker;
use super::recovery::Recovery;
use super::text_field::TextField;
use crate::line::Lever;

/// What the user was doing when a save came in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    Stay,
    Open,
    Quit,
    /// Back to the scenarios, which are all that is saved.
    Compare {
        cursor: usize,
    },
}

pub enum Dialog {
    Help {
        scroll: usize,
    },
    Form {
        form: Form,
        row: usize,
    },
    Open(Picker),
    SaveAs {
        field: TextField,
        then: Then,
    },
    Export(TextField),
    /// With no cursor, it rests on the budget in force.
    Frontier {
        cursor: Option<usize>,
    },
    /// What each phase gained, and the runners-up.
    Alternatives {
        cursor: usize,
    },
    /// With no cursor, it rests on whichever lever leads.
    Levers {
        cursor: Option<Lever>,
    },
    Upgrades {
        row: usize,
        column: usize,
    },
    Scenarios {
        cursor: usize,
    },
    /// The name to pin the line under.
    NameScenario(TextField),
    Log(LogDialog),
    Question(Question),
}

impl Dialog {
    /// Whether it interrupts another dialog, which then goes on.
    pub fn is_an_aside(&self) -> bool {
        matches!(
            self,
            Self::Help { .. }
                | Self::SaveAs { .. }
                | Self::Export(_)
                | Self::NameScenario(_)
                | Self::Question(_)
        )
    }

    /// A copy, if it is a list that an aside returns to.
    pub fn to_return_to(&self) -> Option<Self> {
        match *self {
            Self::Scenarios { cursor } => Some(Self::Scenarios { cursor }),
            Self::Upgrades { row, column } => Some(Self::Upgrades { row, column }),
            _ => None,
        }
    }

    /// The text that is being typed in it.
    pub fn field(&self) -> Option<&TextField> {
        match self {
            Self::SaveAs { field, .. }
            | Self::Export(field)
            | Self::NameScenario(field)
            | Self::Open(Picker { field, .. })
            | Self::Log(
                LogDialog::Choosing(Picker { field, .. })
                | LogDialog::Open(_, LogStage::Asking { field, .. }),
            ) => Some(field),
            _ => None,
        }
    }
}

pub enum Question {
    Unsaved(Then),
    Overwrite { path: PathBuf, then: Then },
    ChangedOnDisk { path: PathBuf, then: Then },
    ReplaceExport(PathBuf),
    Recover(Recovery),
}

/// A value being typed in place.
pub struct Editor {
    pub cell: Cell,
    pub field: TextField,
    /// A value that is no use without this one, as an MTBF is without its MTTR.
    pub waiting: Option<(Cell, String)>,
}
