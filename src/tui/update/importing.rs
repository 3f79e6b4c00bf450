//! Reading a sheet, a block or a log, and putting what it gives into the line.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::log::{Fitted, Refusal};
use crate::files::{Document, Draft, Fault, Section, Source};
use crate::line::text::counted;
use crate::line::{Key, TimeUnit};
use crate::tui::app::{App, Message, Origin};
use crate::tui::dialog::{Dialog, Question};
use crate::tui::import::{Import, Outcome, Purpose, Reading, Request, Stage};
use crate::tui::jobs::Task;

impl App {
    pub(super) fn request(&self, purpose: Purpose, path: &Path) -> Request {
        let gives_way =
            self.workspace.is_blank() || (purpose == Purpose::Open && self.is_on_an_example());
        let line = Some(self.workspace.document()).filter(|_| !gives_way);
        Request::new(purpose, path, line.cloned())
    }

    /// Nothing of the user's is in it, so pasted stations can take its place.
    pub(super) fn is_on_an_example(&self) -> bool {
        Source::is_example(Path::new(&self.workspace.source.label)) && self.workspace.is_untouched()
    }

    pub fn start_reading(&mut self, mut import: Box<Import>) {
        self.readings += 1;
        self.start(Task::Read {
            count: self.readings,
            request: Box::new(import.request.clone()),
        });
        import.stage = Stage::Working {
            step: format!("reading {}", import.request.label()),
            done: 0.0,
        };
        import.prompt = None;
        self.dialog = Some(Dialog::Import(import));
    }

    /// Opens the columns of whatever was last read.
    pub(super) fn map_again(&mut self) {
        let Some(Origin { mut request, .. }) = self.origin.clone() else {
            return self
                .note("M shows how a sheet, a pasted block or a log was read, and none has been");
        };
        if request.purpose == Purpose::Fit && !request.gave(self.workspace.document()) {
            request.line = Some(self.workspace.document().clone());
        }
        let mut import = Import::new(request);
        import.is_shown = true;
        import.only_looks = true;
        self.start_reading(import);
    }

    pub(super) fn follow_reading(&mut self, step: String, done: f64) {
        if let Some(Dialog::Import(import)) = &mut self.dialog
            && let stage @ Stage::Working { .. } = &mut import.stage
        {
            *stage = Stage::Working { step, done };
        }
    }

    /// An earlier reading gives way, if it is the line's last edit.
    fn take_back(&mut self, request: &Request) {
        if request.is_last_edit_of(self.workspace.document()) && self.workspace.undo() {
            self.solve();
        }
    }

    fn take_sheet(&mut self, request: &Request, source: Source) -> Result<()> {
        if request.made.is_none() || self.workspace.is_untouched() {
            return self.take_source(source);
        }
        let document = source.document()?.with_goal_of(self.workspace.document());
        self.workspace.source.notes = source.notes;
        self.commit(document.map_err(|fault| Error::BadInput(fault.reason))?);
        self.note(
            "The sheet was read again, in place of any edits to the line. u brings those back",
        );
        Ok(())
    }

    fn clear_any_example(&mut self) -> Result<()> {
        if self.is_on_an_example() {
            let origin = self.origin.take();
            self.take_source(Source::blank(None))?;
            self.origin = origin;
        }
        Ok(())
    }

    fn take_block(&mut self, import: &Import, source: Source) -> Result<Option<Question>> {
        let pasted = source.document()?;
        self.take_back(&import.request);
        let line = &pasted.study().line;
        let is_whole_line = line.arrivals.is_some()
            || line.pallets.is_some()
            || !line.crews.is_empty()
            || !line.upgrades.is_empty();
        self.clear_any_example()?;
        if self.workspace.is_blank() {
            self.put_block(&pasted, true);
        } else if is_whole_line
            || line.stations.iter().any(|station| {
                self.study()
                    .line
                    .stations
                    .iter()
                    .any(|own| own.name == station.name)
            })
        {
            let replaced = self.with_block(&pasted, true);
            let own = self.workspace.document();
            return Ok(Some(Question::Pasted {
                at_stake: own.all_not_in(replaced.as_ref().unwrap_or(&pasted)),
                block: Box::new(pasted),
            }));
        } else {
            self.put_block(&pasted, false);
        }
        Ok(None)
    }

    /// The line's unit, where a block has none.
    fn unit_lent_to(&self, pasted: &Document) -> Option<TimeUnit> {
        let unit = self.study().line.unit;
        unit.filter(|_| pasted.study().line.unit.is_none())
    }

    fn with_block(&self, pasted: &Document, replaces: bool) -> Result<Document, Fault> {
        let own = self.workspace.document();
        if !replaces {
            return own.with_stations_of(pasted, self.row);
        }
        let give_unit = |draft: &mut Draft| {
            if let Some(unit) = self.unit_lent_to(pasted) {
                draft.set(Section::Top, Key::TimeUnit, unit.symbol().into());
            }
        };
        pasted.edited(give_unit)?.with_goal_of(own)
    }

    pub(super) fn put_block(&mut self, pasted: &Document, replaces: bool) {
        let unit = self.unit_lent_to(pasted);
        let merged = match self.with_block(pasted, replaces) {
            Ok(merged) => merged,
            Err(fault) => {
                return self.complain(format!(
                    "The pasted stations do not fit this line: {}: {}",
                    fault.place, fault.reason
                ));
            }
        };
        let made = merged.text().to_owned();
        let (verb, lost) = match replaces {
            true => ("dropped", self.workspace.document().all_not_in(&merged)),
            false => ("left out", pasted.parts_not_in(&merged)),
        };
        self.sort = None;
        self.commit(merged);
        let count = counted(pasted.study().line.stations.len() as u64, "station");
        let Some(Origin { request, notes }) = &mut self.origin else {
            return;
        };
        request.made = Some(made);
        let how = match (unit, notes.len()) {
            (Some(unit), _) => format!(", with their bare times in {}", unit.symbol()),
            (None, 0 | 1) => String::new(),
            (None, count) => format!(". N shows {count} notes"),
        };
        self.note(match lost.join(", ").as_str() {
            "" => format!("Pasted {count}{how}. M maps the columns, u undoes"),
            lost => format!("Pasted {count}, and {verb} {lost}{how}. u undoes"),
        });
    }

    fn take_outcome(&mut self, import: &mut Import, outcome: Outcome) -> Result<Option<Question>> {
        match outcome {
            Outcome::Fitted(fitted) => {
                let Fitted { document, report } = *fitted;
                self.take_back(&import.request);
                if import.request.line.is_none() {
                    self.clear_any_example()?;
                }
                self.commit(document);
                import.stage = Stage::Fit(Box::new(report));
            }
            Outcome::Line(source) if import.request.purpose == Purpose::Paste => {
                self.origin = Some(Origin {
                    request: import.request.clone(),
                    notes: import.notes.clone(),
                });
                if let Some(question) = self.take_block(import, *source)? {
                    return Ok(Some(question));
                }
            }
            Outcome::Line(source) => self.take_sheet(&import.request, *source)?,
        }
        import.request.made = Some(self.workspace.document().text().into());
        let origin = Origin {
            request: import.request.clone(),
            notes: import.notes.clone(),
        };
        self.origin = import.preview.is_some().then_some(origin);
        Ok(None)
    }

    pub(super) fn finish_reading(&mut self, reading: Reading) {
        let is_awaited = |dialog: &mut Dialog| match dialog {
            Dialog::Import(import) => matches!(import.stage, Stage::Working { .. }),
            _ => false,
        };
        let Some(Dialog::Import(mut import)) = self.dialog.take_if(is_awaited) else {
            return;
        };
        if reading.is_log {
            import.request.purpose = Purpose::Fit;
        }
        import.stage = Stage::Mapping;
        import.preview = reading.preview.or(import.preview);
        import.column = import.column.min(import.columns().len().saturating_sub(1));
        import.notes = reading.notes;
        import.offer = 0;
        import.scroll = 0;
        let only_looks = std::mem::take(&mut import.only_looks);
        let taken = reading.outcome.and_then(|outcome| match only_looks {
            true => Ok(None),
            false => Ok(self.take_outcome(&mut import, outcome)?),
        });
        (import.question, import.offers) = match taken {
            Ok(Some(question)) => return self.dialog = Some(Dialog::Question(question)),
            Ok(None) if !import.is_shown && matches!(import.stage, Stage::Mapping) => return,
            Ok(None) => (None, Vec::new()),
            Err(Refusal { error, offers }) if import.preview.is_none() && offers.is_empty() => {
                return self.complain(error.to_string());
            }
            Err(Refusal { error, offers }) => (Some(error.to_string()), offers),
        };
        import.is_shown = true;
        if import.earlier.is_empty() {
            import.point_at_question();
        }
        self.message
            .take_if(|message| matches!(message, Message::Note(_)));
        self.dialog = Some(Dialog::Import(import));
    }
}
