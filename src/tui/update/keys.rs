//! Which key means what. Every action has a plain key, since terminals and flow control eat the
//! others.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::line::Named;
use crate::tui::app::Pane;

const PAGE: isize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Focus(Pane),
    /// Moves the focus on by this many panes.
    Cycle(usize),
    Down(isize),
    Right(isize),
    Enter,
    Escape,
    Clear,
    Nudge {
        up: bool,
    },
    NudgeBudget {
        up: bool,
    },
    Undo,
    Redo,
    Insert,
    Duplicate,
    Delete,
    MoveStation {
        down: bool,
    },
    NextStage,
    PreviousStage,
    Pause,
    SolveAgain,
    Try,
    Apply,
    Pin,
    Zoom,
    Goal,
    /// The form of the station under the cursor.
    More,
    Crews,
    Frontier,
    Improve,
    Upgrades,
    PinScenario,
    Scenarios,
    Alternatives,
    Export,
    Open,
    OpenLog,
    Save,
    SaveAs,
    Watch,
    Find,
    Sort,
    Notes,
    Mapping,
    Help,
    Quit,
}

impl Action {
    /// Whether it makes sense before the line has a station.
    pub fn suits_a_blank_line(self) -> bool {
        matches!(
            self,
            Self::Escape
                | Self::Undo
                | Self::Redo
                | Self::Open
                | Self::OpenLog
                | Self::Notes
                | Self::Mapping
                | Self::Help
                | Self::Quit
        )
    }

    pub fn changes_the_line(self) -> bool {
        matches!(
            self,
            Self::Clear
                | Self::Nudge { .. }
                | Self::NudgeBudget { .. }
                | Self::Undo
                | Self::Redo
                | Self::Insert
                | Self::Duplicate
                | Self::Delete
                | Self::MoveStation { .. }
                | Self::Try
                | Self::Apply
                | Self::Pin
        )
    }
}

pub fn action(key: KeyEvent) -> Option<Action> {
    use KeyCode::Char;
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        return match key.code {
            Char('r' | 'y') => Some(Action::Redo),
            Char('s') => Some(Action::Save),
            Char('h') => Some(Action::Clear),
            _ => None,
        };
    }
    Some(match key.code {
        Char(digit @ '1'..='4') => Action::Focus(Pane::ALL[digit as usize - '1' as usize]),
        KeyCode::Tab => Action::Cycle(1),
        KeyCode::BackTab => Action::Cycle(Pane::ALL.len() - 1),
        KeyCode::Down | Char('j') => Action::Down(1),
        KeyCode::Up | Char('k') => Action::Down(-1),
        KeyCode::PageDown | Char('.') => Action::Down(PAGE),
        KeyCode::PageUp | Char(',') => Action::Down(-PAGE),
        KeyCode::End | Char('>') => Action::Down(isize::MAX),
        KeyCode::Home | Char('<') => Action::Down(isize::MIN),
        KeyCode::Right | Char('l') => Action::Right(1),
        KeyCode::Left | Char('h') => Action::Right(-1),
        KeyCode::Enter => Action::Enter,
        KeyCode::Esc => Action::Escape,
        KeyCode::Backspace | KeyCode::Delete => Action::Clear,
        Char('+' | '=') => Action::Nudge { up: true },
        Char('-' | '_') => Action::Nudge { up: false },
        Char(']') => Action::NudgeBudget { up: true },
        Char('[') => Action::NudgeBudget { up: false },
        Char('u') => Action::Undo,
        Char('r' | 'U') => Action::Redo,
        Char('i') => Action::Insert,
        Char('d') => Action::Duplicate,
        Char('x') => Action::Delete,
        Char('J') => Action::MoveStation { down: true },
        Char('K') => Action::MoveStation { down: false },
        Char('n') => Action::NextStage,
        Char('p') => Action::PreviousStage,
        Char(' ') => Action::Pause,
        Char('R') => Action::SolveAgain,
        Char('t') => Action::Try,
        Char('a') => Action::Apply,
        Char('b') => Action::Pin,
        Char('z') => Action::Zoom,
        Char('g') => Action::Goal,
        Char('m') => Action::More,
        Char('c') => Action::Crews,
        Char('f') => Action::Frontier,
        Char('I') => Action::Improve,
        Char('O') => Action::Upgrades,
        Char('P') => Action::PinScenario,
        Char('C') => Action::Scenarios,
        Char('v') => Action::Alternatives,
        Char('e') => Action::Export,
        Char('o') => Action::Open,
        Char('L') => Action::OpenLog,
        Char('s') => Action::Save,
        Char('S') => Action::SaveAs,
        Char('w') => Action::Watch,
        Char('/') => Action::Find,
        Char('T') => Action::Sort,
        Char('N') => Action::Notes,
        Char('M') => Action::Mapping,
        Char('?') => Action::Help,
        Char('q') => Action::Quit,
        _ => return None,
    })
}

/// A cursor moved within a list.
pub fn moved(cursor: usize, by: isize, count: usize) -> usize {
    cursor
        .saturating_add_signed(by)
        .min(count.saturating_sub(1))
}
