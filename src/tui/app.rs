//! The state of the app.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use strum::{IntoStaticStr, VariantArray};

use super::dialog::{Dialog, Editor};
use super::fields::Cell;
use super::import::Request;
use super::jobs::{Job, Queue, Task};
use super::news::{Contest, Inspection};
use super::solution::Solution;
use super::sorting::Sort;
use super::text_field::TextField;
use super::theme::Theme;
use super::watch::TICK;
use super::workspace::Workspace;
use crate::error::Result;
use crate::files::{Document, Source, Study};
use crate::line::{Allocation, Line, OptionSet};
use crate::optimize::{Frontier, Improvement, Scenario};

/// Those that can be read again.
const MOST_MESSAGES: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
pub enum Pane {
    Stations,
    Convergence,
    #[strum(serialize = "DP stages")]
    Stages,
    Allocation,
}

/// What an update asks of the world outside the state.
pub enum Effect {
    Run(Box<Job>),
    /// Lets the search finish this many stages, or all.
    Allow(Option<usize>),
    Stop(Queue),
    Suspend,
    Redraw,
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Note(String),
    Error(String),
}

impl Message {
    pub fn text(&self) -> &str {
        let (Self::Note(text) | Self::Error(text)) = self;
        text
    }
}

/// The sheet, block or log that was last read into the line.
#[derive(Clone)]
pub struct Origin {
    pub request: Request,
    pub notes: Vec<String>,
}

/// Where the cursor is in the DP's tables. What is unset follows the solver.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StageCursor {
    pub stage: Option<usize>,
    /// Counts kept allocations, each of which has a line.
    pub line: Option<usize>,
    /// The candidate under the cursor, while a state is open.
    pub candidate: Option<usize>,
}

pub struct App {
    pub workspace: Workspace,
    pub theme: Theme,
    /// Counts changes, so that figures for an earlier one are known to be old.
    pub edit: u64,
    pub solution: Solution,
    pub pinned: Option<Arc<Study>>,
    pub inspection: Option<Inspection>,
    /// The allocation last sent to be inspected.
    pub inspected: Option<Allocation>,
    /// The options of the line that it was sent with.
    inspected_option_set: OptionSet,
    /// Empty while it is being worked out.
    pub frontier: Option<Result<Frontier>>,
    /// The share of its check that is done, while that runs.
    pub frontier_checked: Option<f64>,
    /// Those of the line as it stands, as far as they are measured.
    pub levers: Option<Result<Improvement>>,
    /// The scenarios as last shown, between the saved line and the edited one.
    pub lineup: Vec<Scenario>,
    /// The last to be removed or replaced.
    pub removed_scenario: Option<Document>,
    pub is_exporting: bool,
    /// Counts the readings of files, so that the result of an earlier one is known to be old.
    pub readings: u64,
    pub origin: Option<Origin>,
    /// The rows of the DP last sent to be set against each other, and the last verdict.
    pub contested: Option<Contest>,
    pub contrast: Option<(Contest, Option<String>)>,
    pub sort: Option<Sort>,
    pub last_sought: String,
    /// How far the page on screen can scroll, which only its drawing can tell.
    pub most_scroll: std::cell::Cell<usize>,
    pub focus: Pane,
    /// The pane whose allocation the Convergence pane shows.
    pub subject: Pane,
    pub is_zoomed: bool,
    pub is_paused: bool,
    /// In the Stations table, where row 0 is the arrivals. The other panes follow it.
    pub row: usize,
    pub column: usize,
    pub stage_cursor: StageCursor,
    /// The step of the decomposition being replayed.
    pub replay: Option<usize>,
    pub dialog: Option<Dialog>,
    /// A list that comes back once the prompt or the help in front of it closes.
    pub behind: Option<Dialog>,
    pub editor: Option<Editor>,
    pub message: Option<Message>,
    /// The latest last.
    pub messages: Vec<Message>,
    /// The recovery file that these edits came from, kept until they are saved or given up.
    pub recovered_from: Option<PathBuf>,
    pub effects: Vec<Effect>,
}

impl App {
    pub fn new(source: Source, theme: Theme) -> Result<Self> {
        let workspace = Workspace::new(source)?;
        let mut app = Self {
            solution: Solution::new(1, Arc::clone(workspace.study())),
            workspace,
            theme,
            edit: 0,
            pinned: None,
            inspection: None,
            inspected: None,
            inspected_option_set: OptionSet::EMPTY,
            lineup: Vec::new(),
            removed_scenario: None,
            frontier: None,
            frontier_checked: None,
            levers: None,
            is_exporting: false,
            readings: 0,
            origin: None,
            contested: None,
            contrast: None,
            sort: None,
            last_sought: String::new(),
            most_scroll: (usize::MAX - 1).into(),
            messages: Vec::new(),
            focus: Pane::Stations,
            subject: Pane::Stations,
            is_zoomed: false,
            is_paused: false,
            row: 1,
            column: 1,
            stage_cursor: StageCursor::default(),
            replay: None,
            dialog: None,
            behind: None,
            editor: None,
            message: None,
            recovered_from: None,
            effects: Vec::new(),
        };
        app.announce_source();
        app.solve();
        app.inspect();
        Ok(app)
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub fn study(&self) -> &Study {
        self.workspace.study()
    }

    pub fn is_stale(&self) -> bool {
        self.solution.edit != self.edit
    }

    pub fn is_solving(&self) -> bool {
        self.is_stale() || self.solution.is_running()
    }

    pub fn is_typing(&self) -> bool {
        self.field().is_some()
    }

    /// Tab and Enter go on from cell to cell.
    pub fn is_typing_rows(&self) -> bool {
        self.editor
            .as_ref()
            .is_some_and(|editor| editor.first_column.is_some())
    }

    pub fn is_typing_a_newcomer(&self) -> bool {
        self.editor
            .as_ref()
            .is_some_and(|editor| editor.newcomer.is_some())
    }

    /// The text that is being typed.
    pub fn field(&self) -> Option<&TextField> {
        let in_cell = self.editor.as_ref().map(|editor| &editor.field);
        in_cell.or_else(|| self.dialog.as_ref()?.field())
    }

    pub fn field_mut(&mut self) -> Option<&mut TextField> {
        let in_cell = self.editor.as_mut().map(|editor| &mut editor.field);
        in_cell.or_else(|| self.dialog.as_mut()?.field_mut())
    }

    /// What the line is called with the buffers that it is given.
    pub fn own_buffers(&self) -> &'static str {
        if self.workspace.is_what_if() {
            "Edited"
        } else {
            "Today"
        }
    }

    pub fn station(&self) -> usize {
        self.row.saturating_sub(1)
    }

    /// The value that Enter, + and - would change.
    pub fn cell(&self) -> Cell {
        let in_form = match self.dialog {
            Some(Dialog::Form { form, row }) => form.cells(&self.study().line).get(row).copied(),
            Some(Dialog::Upgrades { row, column }) => {
                Cell::of_upgrade(&self.study().line, row, column)
            }
            _ => None,
        };
        in_form.unwrap_or(Cell::of_table(self.row, self.column))
    }

    fn say(&mut self, message: Message) {
        self.messages.retain(|earlier| *earlier != message);
        self.messages
            .drain(..self.messages.len().saturating_sub(MOST_MESSAGES));
        self.messages.push(message.clone());
        self.message = Some(message);
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.say(Message::Note(text.into()));
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.say(Message::Error(text.into()));
    }

    pub fn has_nothing_to_spend(&self) -> bool {
        let Study { line, goal, .. } = self.study();
        goal.budget.is_none() && goal.target.is_none() && goal.usual_budget(line) == 0
    }

    /// One note is given whole, and any more are counted.
    pub fn announce_source(&mut self) {
        let study = self.study();
        let notes = Vec::from_iter(self.workspace.source.notes.iter().chain(&study.notes));
        let columns = if self.workspace.source.is_sheet() {
            ", and M its columns"
        } else {
            ""
        };
        let text = match (&notes[..], study.doubts.first()) {
            _ if study.line.unit.is_none() && self.workspace.source.is_sheet() => {
                "The sheet's times have no unit: g sets one, under Time unit. N shows the notes"
                    .into()
            }
            ([], _) => return,
            ([only], _) if columns.is_empty() => format!("Note: {only}"),
            (_, Some(doubt)) => format!("Note: {}. N shows all the notes{columns}", doubt.text),
            ([_], _) => format!("N shows a note on how the file was read{columns}"),
            _ => format!(
                "N shows {} notes on how the file was read{columns}",
                notes.len()
            ),
        };
        self.message = Some(Message::Note(text));
    }

    /// How long to wait between two pictures, while something moves.
    pub fn tick_period(&self) -> Option<Duration> {
        matches!(&self.dialog, Some(Dialog::Watch(watch)) if !watch.is_paused).then_some(TICK)
    }

    pub fn start(&mut self, task: Task) {
        let study = Arc::clone(self.workspace.study());
        let options = self.workspace.options();
        self.effects.push(Effect::Run(Box::new(Job {
            edit: self.edit,
            study,
            options,
            task,
        })));
    }

    /// Starts on the line as it now stands. While paused, the search waits after its first stage.
    pub fn solve(&mut self) {
        self.edit += 1;
        self.row = self.row.min(self.study().line.stations.len());
        self.inspected = None;
        if self.workspace.is_blank() {
            self.focus = Pane::Stations;
            self.row = 1;
            self.column = 0;
            self.solution = Solution::new(self.edit, Arc::clone(self.workspace.study()));
            return self.effects.push(Effect::Stop(Queue::Solve));
        }
        let line = &self.workspace.study().line;
        self.levers.take_if(|found| {
            !found
                .as_ref()
                .is_ok_and(|it| it.is_finished() && it.line.runs_like(line))
        });
        if self.is_paused {
            self.stage_cursor = StageCursor::default();
            self.effects.push(Effect::Allow(Some(1)));
        }
        self.start(Task::Solve {
            pinned: self.pinned.clone(),
        });
    }

    pub fn is_inspecting(&self, line: &Line, allocation: &Allocation) -> bool {
        self.inspected.as_ref() == Some(allocation) && self.inspected_option_set == line.bought
    }

    /// Has the allocation under the cursor inspected, unless it already is.
    pub fn inspect(&mut self) {
        let wanted = match self.subject {
            Pane::Stages | Pane::Allocation if self.is_stale() => return,
            Pane::Stages => self
                .stage_place()
                .map(|place| place.stage.scored_as(place.candidate())),
            Pane::Allocation => self.solution.best_allocation().cloned(),
            _ => None,
        };
        let bought = wanted.as_ref().map(|_| Arc::clone(&self.solution.line));
        let allocation = wanted.unwrap_or_else(|| self.study().line.today());
        if !self.is_inspecting(bought.as_deref().unwrap_or(&self.study().line), &allocation) {
            let line = bought.unwrap_or_else(|| Arc::new(self.study().line.clone()));
            self.inspected_option_set = line.bought;
            self.inspected = Some(allocation.clone());
            self.replay = None;
            self.start(Task::Inspect { line, allocation });
        }
    }
}
