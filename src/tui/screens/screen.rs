//! What every pane and dialog does.

use std::any::Any;

use strum::VariantArray;

use super::grid::Grid;
use crate::files::Fault;
use crate::tui::jobs::Queue;
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TextField};

/// A screen, or a mode of one, that has keys of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Context {
    /// The Stations pane, before the line has a station.
    Blank,
    Stations,
    Convergence,
    Stages,
    /// The DP stages pane, with one state open.
    Candidates,
    Allocation,
    /// Typing one value, in any table or form.
    TypingCell,
    /// Typing along the rows of the Stations table.
    TypingRows,
    Goal,
    Route,
    Crews,
    Products,
    Hours,
    Options,
    Levers,
    Risk,
    Frontier,
    RunnersUp,
    Scenarios,
    Watch,
    Help,
    Notes,
    Find,
    Open,
    SaveAs,
    Export,
    NameScenario,
    /// The price of a place, or the budget.
    AskSum,
    /// A sheet or a log is being read.
    Reading,
    /// The columns of a sheet or a log, once it reads without a question.
    Columns,
    /// The columns, under a question that has no ready answers.
    ColumnsInDoubt,
    /// The columns, under a question and the answers on offer.
    Offers,
    /// A log's machines or reasons, each with what it stands for.
    Matching,
    TypingMeaning,
    TypingFlags,
    /// The report on a fitted log.
    Fit,
    AskUnsaved,
    AskReplace,
    AskRecover,
    AskPasted,
}

/// Where a screen stands. A width is the most columns that it takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Where the arrangement of the four panes puts it.
    Pane,
    Centre {
        width: u16,
    },
    /// In the centre, with its keys listed inside it.
    Question,
    /// At the top left of the panes, so that the answer can be seen to follow its edits.
    OverPanes {
        width: u16,
    },
    /// In place of the banner and the panes.
    Body,
    StatusLine,
}

impl Place {
    pub const USUAL_WIDTH: u16 = 80;
    /// Room for a table with bars beside it.
    pub const WIDE_WIDTH: u16 = 120;
    pub const USUAL: Self = Self::Centre {
        width: Self::USUAL_WIDTH,
    };
    pub const WIDE: Self = Self::Centre {
        width: Self::WIDE_WIDTH,
    };
    pub const FULL: Self = Self::Centre { width: u16::MAX };

    pub fn titled(self, title: &'static str) -> Framing {
        Framing { title, place: self }
    }
}

pub struct Framing {
    pub title: &'static str,
    pub place: Place,
}

/// What an action leaves in front.
#[must_use]
pub enum Next {
    Stay,
    Close,
    /// Back to the panes, past any dialog that this one interrupted.
    CloseAll,
    /// An aside stands over the dialog in front, and any other screen replaces all dialogs.
    Open(Box<dyn Screen>),
    /// In place of the dialog in front.
    Replace(Box<dyn Screen>),
}

impl Next {
    pub fn open(screen: impl Screen) -> Self {
        Self::Open(Box::new(screen))
    }

    /// Stays, and says why the edit was not made.
    pub fn refused(shared: &mut Shared, fault: Fault) -> Self {
        shared.complain(fault.reason);
        Self::Stay
    }
}

impl From<()> for Next {
    fn from((): ()) -> Self {
        Self::Stay
    }
}

pub trait Screen: Any {
    /// Which commands apply while the screen is in front.
    fn context(&self, shared: &Shared) -> Context;

    fn framing(&self) -> Framing;

    /// What it shows in so many columns and rows, inside its border.
    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content;

    /// What the status line says when there is no message.
    fn status(&self, _: &Shared) -> Option<String> {
        None
    }

    /// Catches up after each event: with its job, its text field, or an edit of the line.
    fn follow(&mut self, _: &mut Shared) -> Next {
        Next::Stay
    }

    fn move_down(&mut self, _: &mut Shared, _by: isize) {}

    fn move_right(&mut self, _: &mut Shared, _by: isize) {}

    /// The text that is being typed.
    fn field(&self) -> Option<&TextField> {
        None
    }

    fn field_mut(&mut self) -> Option<&mut TextField> {
        Some(&mut self.grid()?.editor().as_mut()?.field)
    }

    /// The screen as cells to edit, if it has any.
    fn grid(&mut self) -> Option<&mut dyn Grid> {
        None
    }

    /// Whether it only interrupts another dialog, which comes back when it closes.
    fn is_aside(&self) -> bool {
        false
    }

    /// The queue whose job stops when the screen closes.
    fn queue(&self) -> Option<Queue> {
        None
    }
}
