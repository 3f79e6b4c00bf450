//! What-ifs pinned under names, and set side by side as they are solved.

use std::sync::Arc;

use ratatui::text::Line;

use super::{Context, Framing, Next, Place, Prompt, Screen};
use crate::files::Document;
use crate::line::limits;
use crate::line::text::{excerpt, first_chars};
use crate::optimize::{Failure, Scenario, race_close_scenarios};
use crate::report::changes;
use crate::report::document::{Face, KeyFigure};
use crate::report::scenarios::{self, NOTE, ScenarioRow, rows};
use crate::tui::jobs::{Queue, surviving};
use crate::tui::state::{Shared, Workspace};
use crate::tui::widgets::{Content, TableView, TextField, moved, page, position, wrapped};

const SAVED: &str = "Saved line";
const EDITED: &str = "As edited, not pinned";
/// Characters of a name that is offered.
const MOST_OFFERED: usize = 30;
/// Columns for the label of a detail.
const LABELS: usize = 12;
/// Rows under the table for what the chosen one says, and for the note.
const DETAIL_ROWS: usize = 9;
const NOTE_ROWS: usize = 2;

pub struct ScenariosScreen {
    /// The row under the cursor, where row 0 is the saved line.
    cursor: usize,
}

/// The scenarios on the screen, with the outcomes that have come.
fn compared(shared: &Shared) -> &[Scenario] {
    shared.results.scenarios.latest().map_or(&[], Vec::as_slice)
}

/// The saved line, the pinned ones, and the edited line if it is none of those. Each has the answer
/// that is known for it.
pub fn lineup(shared: &Shared) -> Vec<Scenario> {
    let pinned = shared.workspace.scenarios.iter().map(Document::study);
    let mut all = vec![shared.workspace.saved().study().as_scenario(SAVED)];
    all.extend(pinned.map(|study| study.as_scenario(study.title())));
    let mut edited = shared.study().as_scenario(EDITED);
    if !all.iter().any(|one| one.asks_the_same(&edited)) {
        all.push(edited.clone());
    }
    let finished = shared
        .answer()
        .filter(|answer| answer.is_finished() && !shared.is_solving());
    edited.outcome = finished.map(|answer| Ok(Arc::clone(answer)));
    let options = shared.workspace.options();
    let known = [&edited].into_iter().chain(compared(shared));
    for known in known.filter(|it| it.answer().is_some_and(|answer| answer.options == options)) {
        share_outcome(&mut all, known);
    }
    all
}

fn share_outcome(all: &mut [Scenario], solved: &Scenario) {
    for one in all
        .iter_mut()
        .filter(|one| !one.is_solved() && one.asks_the_same(solved))
    {
        one.outcome.clone_from(&solved.outcome);
    }
}

/// Gives the index of the scenario. It replaces one of the same name, which can be brought back.
fn keep(workspace: &mut Workspace, scenario: Document) -> Result<usize, String> {
    let all = &mut workspace.scenarios;
    let namesake = all
        .iter()
        .position(|it| it.study().title() == scenario.study().title());
    match namesake {
        Some(at) => workspace.removed_scenario = Some(std::mem::replace(&mut all[at], scenario)),
        None => {
            limits::SCENARIOS.check(all.len() as u64 + 1)?;
            all.push(scenario);
        }
    }
    Ok(namesake.unwrap_or(all.len() - 1))
}

fn pin(shared: &mut Shared, name: &str) -> Result<Next, String> {
    if name.is_empty() {
        return Err("a scenario needs a name".into());
    }
    let count = shared.workspace.scenarios.len();
    let named = shared.document().titled(Some(name));
    let at = keep(&mut shared.workspace, named.map_err(|fault| fault.reason)?)?;
    let name = excerpt(name);
    shared.note(match at < count {
        true => format!("Replaced {name}. u brings the old one back"),
        false => format!("Pinned {name}. Enter on {SAVED} starts another what-if"),
    });
    Ok(Next::open(ScenariosScreen::at(shared, at + 1)))
}

impl ScenariosScreen {
    /// Lines the scenarios up, and has those solved that have no outcome yet.
    fn at(shared: &mut Shared, row: usize) -> Self {
        let (lineup, options) = (lineup(shared), shared.workspace.options());
        let cursor = moved(row, 0, lineup.len());
        let mut all = lineup.clone();
        let job = shared
            .results
            .scenarios
            .ask(Queue::Scenarios, move |reporter| {
                let cancel = reporter.link.cancel;
                for index in 0..all.len() {
                    if all[index].is_solved() {
                        continue;
                    }
                    let mut scenario = all[index].clone();
                    let solved = surviving(|| {
                        scenario.solve(options, cancel, &mut |_| {});
                        Ok(())
                    });
                    if cancel.is_cancelled() {
                        break;
                    } else if solved.is_err() {
                        scenario.outcome = Some(Err(Failure::NothingConverged));
                    }
                    share_outcome(&mut all, &scenario);
                    reporter.partial(all.clone(), (index + 1) as f64 / all.len() as f64);
                }
                race_close_scenarios(&mut all, cancel).ok();
                Ok(all)
            });
        shared.results.scenarios.stand_in(lineup);
        shared.run(job);
        Self { cursor }
    }

    pub fn open(shared: &mut Shared) -> Next {
        Next::open(Self::at(shared, 0))
    }

    pub fn ask_for_name(shared: &mut Shared) -> Next {
        let workspace = &shared.workspace;
        let differences = changes::between(&workspace.saved().study().line, &shared.study().line);
        let offered = match &differences[..] {
            [only] if only.to_string().len() <= MOST_OFFERED => only.to_string(),
            _ => format!("Scenario {}", workspace.scenarios.len() + 1),
        };
        Next::open(Prompt {
            context: Context::NameScenario,
            title: "Pin as a scenario",
            status: "The line and its goal are kept under this name, to compare with others",
            field: TextField::new(first_chars(&offered, MOST_OFFERED)),
            on_text: Box::new(pin),
        })
    }

    pub fn load(&mut self, shared: &mut Shared) -> Next {
        let workspace = &shared.workspace;
        let loaded = match self
            .cursor
            .checked_sub(1)
            .map(|at| workspace.scenarios.get(at))
        {
            None => Ok(workspace.saved().clone()),
            Some(Some(scenario)) => scenario.in_place_of(workspace.document()),
            Some(None) => return Next::Close,
        };
        match loaded {
            Ok(document) => shared.commit(document),
            Err(fault) => return Next::refused(shared, fault),
        }
        let name = excerpt(&compared(shared)[self.cursor].name);
        shared.note(format!(
            "Editing {name}. P pins it, C compares, and u goes back"
        ));
        Next::Close
    }

    pub fn remove(&mut self, shared: &mut Shared) {
        let all = &mut shared.workspace.scenarios;
        let Some(at) = self.cursor.checked_sub(1).filter(|&at| at < all.len()) else {
            return shared.note("Only a pinned scenario can be removed");
        };
        let removed = all.remove(at);
        let name = excerpt(removed.study().title());
        shared.note(format!("Removed {name}. u brings it back"));
        shared.workspace.removed_scenario = Some(removed);
        *self = Self::at(shared, self.cursor);
    }

    pub fn restore(&mut self, shared: &mut Shared) {
        let removed = shared.workspace.removed_scenario.take();
        match removed.map(|it| keep(&mut shared.workspace, it)) {
            Some(Ok(at)) => *self = Self::at(shared, at + 1),
            Some(Err(reason)) => shared.complain(reason),
            None => shared.note("No scenario has been removed"),
        }
    }
}

fn details(row: &ScenarioRow, width: usize) -> Vec<String> {
    let listed = |KeyFigure { label, text }: &KeyFigure| {
        let labels = [label.clone()]
            .into_iter()
            .chain(std::iter::repeat(String::new()));
        let lines = labels.zip(wrapped(text, width.saturating_sub(LABELS + 1)));
        lines.map(|(label, line)| format!(" {label:LABELS$}{line}"))
    };
    let mut lines: Vec<String> = row
        .key_figures(Face::Pane)
        .all()
        .iter()
        .flat_map(listed)
        .collect();
    // The list of changes comes first and may be long, so its end gives way.
    let changes = 1 + lines
        .iter()
        .skip(1)
        .take_while(|line| line.starts_with("  "))
        .count();
    let excess = lines
        .len()
        .saturating_sub(DETAIL_ROWS - 1)
        .min(changes.saturating_sub(2));
    if excess > 0 {
        lines.splice(
            changes - excess - 1..changes,
            [format!(" {:LABELS$}... e exports them all", "")],
        );
    }
    lines
}

impl Screen for ScenariosScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Scenarios
    }

    fn framing(&self) -> Framing {
        Place::WIDE.titled("Scenarios")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut content = Content::default();
        let (all, cursor) = (compared(shared), self.cursor);
        let room = height.saturating_sub(1 + DETAIL_ROWS + NOTE_ROWS).max(1);
        let in_view = page(cursor, all.len(), room);
        let listed = Vec::from_iter(rows(all).skip(in_view.start).take(in_view.len()));
        let view = TableView::new(width, shared.theme).with_cursor(cursor - in_view.start);
        content.lines = view.lines(&scenarios::table(&listed, Face::Pane));
        content.lines.push(Line::default());
        let details = rows(all).nth(cursor).map(|row| details(&row, width));
        content
            .lines
            .extend(details.into_iter().flatten().map(Line::from));
        content
            .lines
            .resize(1 + in_view.len() + DETAIL_ROWS, Line::default());
        let note = match shared.workspace.scenarios.is_empty() {
            true => {
                "Edit the line and press P to pin it under a name. Each scenario gets its own best buffers."
            }
            false => NOTE,
        };
        content.lines.extend(
            wrapped(note, width.saturating_sub(1))
                .iter()
                .map(|line| Line::from(format!(" {line}"))),
        );
        content.corner = position(cursor, all.len(), room);
        let solved = all.iter().filter(|one| one.outcome.is_some()).count();
        if solved < all.len() {
            content.foot = format!("solved {solved} of {}", all.len());
        }
        content
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.cursor = moved(self.cursor, by, compared(shared).len());
    }

    fn queue(&self) -> Option<Queue> {
        Some(Queue::Scenarios)
    }
}
