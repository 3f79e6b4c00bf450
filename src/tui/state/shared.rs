//! The state that every screen is given, and the edits that any of them can make.

use std::path::Path;
use std::sync::Arc;

use super::cursor::Cursor;
use super::messages::Messages;
use super::results::Results;
use super::{Message, Pane, Solution, StageCursor, StagePlace, Workspace, recovery};
use crate::error::{Error, Result};
use crate::figures::Settings;
use crate::files::sheet::Hints;
use crate::files::{Document, Draft, Fault, Section, Source, Study, disk};
use crate::line::text::excerpt;
use crate::line::{Allocation, Key};
use crate::optimize::{Answer, Completion};
use crate::report::numbers::with_cards;
use crate::report::{purchase, quotas};
use crate::tui::jobs::{Job, Queue};
use crate::tui::widgets::{Theme, page};

/// What an update asks of the world outside the state.
pub enum Effect {
    Run(Job),
    /// Lets the search finish this many stages, or all.
    Allow(Option<usize>),
    Stop(Queue),
    Suspend,
    Redraw,
    Quit,
}

/// An edit can spoil a route or an option elsewhere, so such a fault says where.
pub fn fault_in_words(fault: Fault) -> String {
    match fault.key {
        _ if matches!(fault.section, Section::Upgrade(_)) => {
            format!("{}: {}. O lists the options", fault.place, fault.reason)
        }
        Some(Key::Next | Key::Fed | Key::Takes | Key::Makes) => {
            let reason = fault.reason.replace("next = \"exit\"", "`exit` under Next");
            format!("{}: {reason}", fault.place)
        }
        _ => fault.reason,
    }
}

pub struct Shared {
    pub workspace: Workspace,
    pub results: Results,
    pub cursor: Cursor,
    pub messages: Messages,
    pub theme: Theme,
    /// What the driver has yet to carry out, in order.
    pub effects: Vec<Effect>,
}

impl Shared {
    pub fn new(source: Source, theme: Theme) -> Result<Self> {
        let mut shared = Self {
            workspace: Workspace::new(source)?,
            results: Results::default(),
            cursor: Cursor::default(),
            messages: Messages::default(),
            theme,
            effects: Vec::new(),
        };
        shared.start_on_source();
        Ok(shared)
    }

    pub fn document(&self) -> &Document {
        self.workspace.document()
    }

    pub fn study(&self) -> &Study {
        self.workspace.study()
    }

    pub fn settings(&self) -> Settings {
        self.workspace.options().settings
    }

    /// The last solution to arrive, which must be marked as old while it [is stale](Self::is_stale).
    pub fn solution(&self) -> &Solution {
        let latest = self.results.solution.latest();
        latest.expect("a solve starts with an empty solution")
    }

    pub fn is_stale(&self) -> bool {
        self.results.solution.current().is_none()
    }

    pub fn is_solving(&self) -> bool {
        self.is_stale() || self.solution().is_running()
    }

    /// The answer, if it is for the line as it stands.
    pub fn answer(&self) -> Option<&Arc<Answer>> {
        self.results.solution.current()?.answer.as_ref()
    }

    /// What the line is called with the buffers that it is given.
    pub fn own_buffers(&self) -> &'static str {
        if self.workspace.is_what_if() {
            "Edited"
        } else {
            "Today"
        }
    }

    /// The station under the cursor.
    pub fn station(&self) -> usize {
        self.cursor.row.saturating_sub(1)
    }

    pub fn stage_place(&self) -> Option<StagePlace<'_>> {
        self.cursor.stage.place(self.solution())
    }

    /// The first `count` stations, in the order that the panes list them.
    pub fn order_of(&self, count: usize) -> Vec<usize> {
        let line = &self.study().line;
        let mut order = Vec::from_iter(0..count);
        if let Some(sort) = self.cursor.sort.filter(|_| count <= line.stations.len()) {
            sort.apply(&mut order, line, self.solution().compared().best);
        }
        order
    }

    /// The page of those stations that holds the cursor.
    pub fn stations_in_view(&self, count: usize, height: usize) -> Vec<usize> {
        let order = self.order_of(count);
        let cursor = order.iter().position(|&station| station == self.station());
        order[page(cursor.unwrap_or(count.saturating_sub(1)), count, height)].into()
    }

    /// The rows of the Stations table, from the top.
    pub fn rows(&self) -> Vec<usize> {
        let stations = self.order_of(self.study().line.stations.len());
        [0].into_iter()
            .chain(stations.into_iter().map(|station| station + 1))
            .collect()
    }

    pub fn move_among_stations(&mut self, by: isize) {
        self.cursor.move_among(&self.rows()[1..], by);
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.messages.say(Message::Note(text.into()));
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.messages.say(Message::Error(text.into()));
    }

    pub fn run(&mut self, job: Job) {
        self.effects.push(Effect::Run(job));
    }

    /// Takes in what the workers have sent for the shared results.
    pub fn poll(&mut self) {
        self.results.solution.poll();
        self.results.levers.poll();
        self.results.scenarios.poll();
        match self.results.export.take() {
            Some(Ok(path)) => self.note(format!("Exported {}", disk::shown(&path))),
            Some(Err(error)) => self.complain(error.to_string()),
            None => {}
        }
    }

    /// Starts on the line as it stands. While paused, the search waits after its first stage.
    pub fn solve(&mut self) {
        self.cursor.row = self.cursor.row.min(self.study().line.stations.len());
        let Some(job) = self.results.restart(&self.workspace, |solver| solver.run()) else {
            self.cursor.focus_on(Pane::Stations);
            self.cursor.row = 1;
            return self.effects.push(Effect::Stop(Queue::Solve));
        };
        if self.results.is_paused {
            self.cursor.stage = StageCursor::default();
            self.effects.push(Effect::Allow(Some(1)));
        }
        self.run(job);
    }

    pub fn toggle_pause(&mut self) {
        self.results.is_paused ^= true;
        let is_paused = self.results.is_paused;
        self.effects.push(Effect::Allow(is_paused.then_some(0)));
        if is_paused && !self.is_solving() {
            self.note(
                "Paused. An edit, or R, now solves one stage at a time: n runs the next, Space \
                 the rest",
            );
        }
    }

    /// Makes this document the line, as one edit.
    pub fn commit(&mut self, document: Document) {
        let new_note = document
            .study()
            .notes
            .iter()
            .find(|note| !self.study().notes.contains(note))
            .cloned();
        let daily = |it: &Study| quotas::note(&it.line, &it.goal);
        let new_day =
            daily(document.study()).filter(|note| daily(self.study()).as_ref() != Some(note));
        if let Some(note) = new_note.or(new_day) {
            self.note(format!("Note: {note}"));
        }
        if self.workspace.commit(document, self.workspace.options()) {
            self.solve();
        }
    }

    /// Edits the line, or says why that would spoil it and gives false.
    pub fn change(&mut self, change: &mut dyn FnMut(&mut Draft)) -> bool {
        match self.workspace.document().edited(change) {
            Ok(document) => self.commit(document),
            Err(fault) => {
                self.complain(fault_in_words(fault));
                return false;
            }
        }
        true
    }

    pub fn undo(&mut self) {
        if self.workspace.undo() {
            self.solve()
        } else {
            self.note("Nothing to undo")
        }
    }

    pub fn redo(&mut self) {
        if self.workspace.redo() {
            self.solve()
        } else {
            self.note("Nothing to redo")
        }
    }

    /// Puts these buffers in the line. Fewer than there are stations leave the rest as they are.
    pub fn load_allocation(&mut self, allocation: &Allocation, what: &str) {
        if self.is_stale() {
            return self.note(
                "Those figures are for the line before the last edit. Wait for the new ones",
            );
        }
        let before = self.workspace.document();
        let line = &self.solution().line;
        match before.with_plan(line.bought, allocation, self.study().goal.budget) {
            Ok(purchase) if purchase.document.text() == before.text() => {
                self.note("The line has these buffers already");
            }
            Ok(purchase) => {
                let mut change = excerpt(&with_cards(line, allocation));
                if !line.bought.is_empty() {
                    change += &format!(", with {}", purchase::named_or(line, line.bought, ""));
                }
                change.extend(
                    purchase
                        .notes(before)
                        .iter()
                        .map(|note| format!("; {note}")),
                );
                self.commit(purchase.document);
                self.note(format!("{what}: {change}. u undoes, s saves"));
            }
            Err(fault) => self.complain(fault.reason),
        }
    }

    pub fn apply(&mut self) {
        let Some(best) = self.solution().best_allocation().cloned() else {
            return self.note("There is no recommendation to apply yet");
        };
        let what = match self.solution().answer.as_ref().map(|it| it.completion) {
            None | Some(Completion::StoppedInSearch) => "Applied the best so far",
            Some(_) => "Applied",
        };
        self.load_allocation(&best, what);
    }

    pub fn toggle_pin(&mut self) {
        let study = Arc::clone(self.workspace.study());
        let note = match self.workspace.pinned.replace(study) {
            Some(pinned) if pinned.line == self.study().line => {
                self.workspace.pinned = None;
                "Unpinned: the best is compared with the line's own buffers"
            }
            Some(_) => "Pinned this line in place of the earlier baseline. b again now unpins",
            None => "Pinned this line as the baseline for later edits. b again now unpins",
        };
        self.note(note);
        self.solve();
    }

    pub fn open(&mut self, path: &Path) -> Result<()> {
        if disk::is_dash(path) {
            return Err(Error::BadInput(
                "standard input is the keyboard here; name a file".into(),
            ));
        }
        let source = if Source::is_new(path) {
            Source::blank(Some(path))
        } else {
            Source::open(path, &Hints::default())?
        };
        self.take_source(source)
    }

    /// Puts another line in place of this one, and its history with it.
    pub fn take_source(&mut self, source: Source) -> Result<()> {
        let workspace = Workspace::new(source)?;
        self.forget_recovery();
        self.workspace = workspace;
        self.start_on_source();
        Ok(())
    }

    pub fn forget_recovery(&mut self) {
        if let Some(file) = self.workspace.recovered_from.take() {
            recovery::forget(&file);
        }
    }

    fn start_on_source(&mut self) {
        self.cursor.sort = None;
        self.cursor.row = 1;
        self.cursor.stage = StageCursor::default();
        self.announce_source();
        self.solve();
    }

    /// Says how the file was read. One note is given whole, and any more are counted.
    fn announce_source(&mut self) {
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
        self.messages.current = Some(Message::Note(text));
    }
}
