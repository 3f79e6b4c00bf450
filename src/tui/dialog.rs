//! What can stand in front of the panes.

use std::path::PathBuf;

use super::fields::{Cell, Form};
use super::import::Import;
use super::picker::Picker;
use super::recovery::Recovery;
use super::sorting::LeverOrder;
use super::text_field::TextField;
use super::watch::Watch;
use super::workspace::Conflict;
use crate::files::Document;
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
        order: LeverOrder,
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
    Import(Box<Import>),
    Notes {
        scroll: usize,
    },
    Find(Find),
    Watch(Box<Watch>),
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
            | Self::Find(Find { field, .. })
            | Self::Open(Picker { field, .. }) => Some(field),
            Self::Import(import) => import.prompt.as_ref().map(|prompt| &prompt.field),
            _ => None,
        }
    }

    pub fn field_mut(&mut self) -> Option<&mut TextField> {
        match self {
            Self::SaveAs { field, .. }
            | Self::Export(field)
            | Self::NameScenario(field)
            | Self::Find(Find { field, .. })
            | Self::Open(Picker { field, .. }) => Some(field),
            Self::Import(import) => import.prompt.as_mut().map(|prompt| &mut prompt.field),
            _ => None,
        }
    }
}

pub struct Find {
    pub field: TextField,
    /// The row that the cursor was on.
    pub from: usize,
}

pub enum Question {
    Unsaved(Then),
    Overwrite {
        path: PathBuf,
        then: Then,
    },
    ChangedOnDisk {
        path: PathBuf,
        conflict: Conflict,
        then: Then,
    },
    ReplaceExport(PathBuf),
    Recover(Recovery),
    /// Stations that may replace the line's, or join them.
    Pasted {
        block: Box<Document>,
        /// What the line would lose by being replaced, beside its stations.
        at_stake: Vec<String>,
    },
}

/// A value being typed in place.
pub struct Editor {
    pub cell: Cell,
    pub field: TextField,
    /// A value that is no use without this one, as an MTBF is without its MTTR.
    pub waiting: Option<(Cell, String)>,
    /// Where Tab was first pressed in this row, and so where Enter goes on in the next.
    pub first_column: Option<usize>,
    /// The name so far of a station that is not in the line until it has a time too.
    pub newcomer: Option<String>,
}

impl Editor {
    pub fn new(cell: Cell, text: &str) -> Self {
        Self {
            cell,
            field: TextField::new(text),
            waiting: None,
            first_column: None,
            newcomer: None,
        }
    }
}
