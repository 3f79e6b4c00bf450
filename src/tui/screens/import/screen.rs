//! The screen on which a file is read, asked about and read again.

use std::path::Path;

use super::adopting::adopt;
use super::columns::Columns;
use super::fit_page;
use super::matching::Matching;
use crate::files::disk;
use crate::files::log::Refusal;
use crate::files::tables::saved;
use crate::report::fit::{FitReport, FitStep};
use crate::tui::jobs::{Pending, Queue};

use crate::tui::screens::{Context, Framing, Next, Place, Screen};
use crate::tui::state::{Message, Origin, Outcome, Purpose, Reading, Request, Shared};
use crate::tui::widgets::{Content, Scroll, TextField};

pub struct Import {
    request: Request,
    reading: Pending<Reading>,
    /// The flags before each choice, for undoing it.
    earlier: Vec<Vec<String>>,
    /// The user has seen the columns, so a reading with no question does not close them.
    is_shown: bool,
    /// The reading under way is only to be shown, and changes nothing.
    only_looks: bool,
    /// A reading with doubts, which changes nothing until they are settled or waived.
    unsure: Option<Outcome>,
    pub columns: Columns,
    /// The report on a fitted log, which stands in front of the columns.
    pub fit: Option<FitReport>,
    fit_scroll: Scroll,
}

impl Import {
    fn start(shared: &mut Shared, request: Request) -> Self {
        let mut import = Self {
            request,
            reading: Pending::default(),
            earlier: Vec::new(),
            is_shown: false,
            only_looks: false,
            unsure: None,
            columns: Columns::default(),
            fit: None,
            fit_scroll: Scroll::default(),
        };
        import.read(shared);
        import
    }

    pub fn open(shared: &mut Shared, request: Request) -> Next {
        Next::open(Self::start(shared, request))
    }

    /// Reads a block with no header, whose columns the user is to confirm.
    pub fn open_guessed(shared: &mut Shared, request: Request) -> Next {
        let mut import = Self::start(shared, request);
        (import.is_shown, import.columns.is_guessed) = (true, true);
        Next::open(import)
    }

    /// Opens the columns of whatever was last read.
    pub fn reopen(shared: &mut Shared) -> Next {
        let Some(Origin { mut request, .. }) = shared.workspace.origin.clone() else {
            return Next::Stay;
        };
        if request.purpose == Purpose::Fit && !request.gave(shared.workspace.document()) {
            request.line = Some(shared.workspace.document().clone());
        }
        let mut import = Self::start(shared, request);
        (import.is_shown, import.only_looks) = (true, true);
        Next::open(import)
    }

    fn read(&mut self, shared: &mut Shared) {
        let (request, seed) = (self.request.clone(), shared.settings().seed);
        shared.run(self.reading.ask(Queue::Read, move |reporter| {
            let mut watch = |step: FitStep, done| {
                if reporter.is_due() || !matches!(step, FitStep::Reading(_)) {
                    reporter.step(step.in_words(), done);
                }
            };
            Ok(request.read(seed, reporter.link.cancel, &mut watch))
        }));
        self.columns.close_prompt();
    }

    /// Reads the file again, if a choice has given new flags.
    fn choose(&mut self, shared: &mut Shared, flags: Option<Vec<String>>) {
        if let Some(flags) = flags {
            self.earlier
                .push(std::mem::replace(&mut self.request.flags, flags));
            self.read(shared);
        }
    }

    pub fn take_offer(&mut self, shared: &mut Shared) -> Next {
        if self.columns.is_waived() {
            self.is_shown = false;
            return self
                .unsure
                .take()
                .map_or(Next::Close, |outcome| self.take(shared, Ok(outcome)));
        }
        let flags = self.columns.take_offer(&self.request);
        self.choose(shared, flags);
        Next::Stay
    }

    pub fn match_texts(&mut self, shared: &mut Shared) {
        if !self.columns.match_all(&self.request) {
            shared.note("There is no list of machines or reasons until a log has been read");
        }
    }

    pub fn accept_matches(&mut self, shared: &mut Shared) {
        match self.columns.matching.as_mut().and_then(Matching::finish) {
            Some(flags) => self.choose(shared, Some(self.request.flags_with(&flags))),
            None => shared.note("This one has no meaning yet: Right gives it one"),
        }
    }

    fn save_reading(&mut self, shared: &mut Shared, path: &Path) {
        let reading = self.columns.confidence.clone().unwrap_or_default();
        match saved::save(path, &self.request.flags, &reading) {
            Ok(()) => {
                shared.note(format!(
                    "Saved. --reading {} reads the next file so",
                    disk::shown(path)
                ));
                self.columns.close_prompt();
            }
            Err(error) => self
                .field_mut()
                .into_iter()
                .for_each(|it| it.error = Some(error.to_string())),
        }
    }

    pub fn accept_prompt(&mut self, shared: &mut Shared) {
        if let Some(path) = self.columns.file_typed().map(disk::typed_path) {
            return self.save_reading(shared, &path);
        }
        let flags = self.columns.accept_prompt(&self.request);
        self.choose(shared, flags);
    }

    pub fn leave_out_column(&mut self, shared: &mut Shared) {
        self.choose(shared, self.columns.flags_for("ignore", &self.request));
    }

    pub fn edit_flags(&mut self, _: &mut Shared) {
        self.columns.ask_for_flags(&self.request.flags);
    }

    pub fn undo_choice(&mut self, shared: &mut Shared) {
        if let Some(flags) = self.earlier.pop() {
            self.request.flags = flags;
            self.read(shared);
        }
    }

    pub fn undo_fit(&mut self, shared: &mut Shared) -> Next {
        if self.request.is_last_edit_of(shared.workspace.document()) {
            shared.undo();
        }
        Next::Close
    }

    fn finish(&mut self, shared: &mut Shared, reading: Reading) -> Next {
        if reading.is_log {
            self.request.purpose = Purpose::Fit;
        }
        self.columns.show(reading.preview, reading.notes);
        self.fit_scroll = Scroll::default();
        self.unsure = None;
        let only_looks = std::mem::take(&mut self.only_looks);
        let Ok(outcome) = reading.outcome else {
            return self.take(shared, reading.outcome);
        };
        self.columns.confidence = outcome.confidence().cloned();
        let doubts = outcome.confidence().map_or(&[][..], |it| &it.doubts);
        if doubts.is_empty() && !only_looks {
            return self.take(shared, Ok(outcome));
        }
        self.columns.ask_about(doubts);
        self.unsure = Some(outcome).filter(|_| !only_looks);
        self.stay(shared)
    }

    fn stay(&mut self, shared: &mut Shared) -> Next {
        self.is_shown = true;
        shared
            .messages
            .current
            .take_if(|it| matches!(it, Message::Note(_)));
        Next::Stay
    }

    /// Puts a reading into the line, or shows why there is none.
    fn take(&mut self, shared: &mut Shared, outcome: Result<Outcome, Refusal>) -> Next {
        let Self {
            request, columns, ..
        } = self;
        let adopted = outcome.and_then(|outcome| {
            let question = adopt(shared, request, &columns.notes, &outcome)?;
            if question.is_none() && !columns.has_preview() {
                shared.workspace.origin = None;
            }
            if let Outcome::Fitted(fitted) = outcome {
                self.fit = Some(fitted.report);
            }
            Ok(question)
        });
        match adopted {
            Ok(Some(question)) => return Next::Replace(Box::new(question)),
            Ok(None) if !self.is_shown && self.fit.is_none() => return Next::Close,
            Ok(None) => {}
            Err(Refusal { error, offers }) if !columns.has_preview() && offers.is_empty() => {
                shared.complain(error.to_string());
                return Next::Close;
            }
            Err(refusal) => columns.ask(refusal, self.earlier.is_empty()),
        }
        self.stay(shared)
    }
}

impl Screen for Import {
    fn context(&self, _: &Shared) -> Context {
        match self.fit {
            _ if self.reading.is_running() => Context::Reading,
            Some(_) => Context::Fit,
            None => self.columns.context(),
        }
    }

    fn framing(&self) -> Framing {
        match self.fit {
            _ if self.reading.is_running() => Place::USUAL.titled("Reading"),
            Some(_) => Place::WIDE.titled("Log"),
            None => Place::FULL.titled("Columns"),
        }
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let (request, theme) = (&self.request, shared.theme);
        match (self.reading.progress(), &self.fit) {
            (Some(progress), _) if progress.step.is_empty() => {
                fit_page::working(&format!("reading {}", request.label()), 0.0, width, theme)
            }
            (Some(progress), _) => fit_page::working(&progress.step, progress.done, width, theme),
            (_, Some(report)) => {
                fit_page::content(request, report, &self.fit_scroll, width, height, theme)
            }
            (None, None) => self.columns.content(shared, request, width, height),
        }
    }

    fn status(&self, _: &Shared) -> Option<String> {
        let shows_columns = !self.reading.is_running() && self.fit.is_none();
        self.columns.explanation().filter(|_| shows_columns)
    }

    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.columns.follow_typing();
        match self.reading.take() {
            Some(reading) => self.finish(shared, reading.unwrap_or_else(Into::into)),
            None => Next::Stay,
        }
    }

    fn move_down(&mut self, _: &mut Shared, by: isize) {
        match self.fit {
            Some(_) => self.fit_scroll.by(by),
            None => self.columns.move_down(by),
        }
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        self.columns.move_right(by);
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.columns.prompt.as_ref()?.field)
    }

    fn field_mut(&mut self) -> Option<&mut TextField> {
        Some(&mut self.columns.prompt.as_mut()?.field)
    }

    fn queue(&self) -> Option<Queue> {
        Some(Queue::Read)
    }
}
