//! Putting what a sheet, a block or a log gave into the line, as one edit.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::{Document, Draft, Fault, Section, Source};
use crate::line::text::{counted, excerpt};
use crate::line::{Key, TimeUnit};
use crate::tui::screens::{Context, Next, Question, Reply};
use crate::tui::state::{Origin, Outcome, Purpose, Request, Shared};

/// A request to read a file onto the line, or in place of one that holds nothing of the user's.
pub fn request_for(shared: &Shared, purpose: Purpose, path: &Path) -> Request {
    let gives_way = shared.workspace.is_blank()
        || (purpose == Purpose::Open && shared.workspace.is_an_example());
    let line = Some(shared.document()).filter(|_| !gives_way);
    Request::new(purpose, path, line.cloned())
}

/// An earlier reading gives way, if it is the line's last edit.
fn take_back(shared: &mut Shared, request: &Request) {
    if request.is_last_edit_of(shared.document()) && shared.workspace.undo() {
        shared.solve();
    }
}

fn take_sheet(shared: &mut Shared, request: &Request, source: Source) -> Result<()> {
    if request.made.is_none() || shared.workspace.is_untouched() {
        return shared.take_source(source);
    }
    let document = source.document()?.with_goal_of(shared.document());
    shared.workspace.source.notes = source.notes;
    shared.commit(document.map_err(|fault| Error::BadInput(fault.reason))?);
    shared.note("The sheet was read again, in place of any edits to the line. u brings those back");
    Ok(())
}

fn clear_any_example(shared: &mut Shared) -> Result<()> {
    if shared.workspace.is_an_example() {
        let origin = shared.workspace.origin.take();
        shared.take_source(Source::blank(None))?;
        shared.workspace.origin = origin;
    }
    Ok(())
}

/// Asks whether pasted stations replace the line's or join them, and says what replacing would drop.
fn ask_about(shared: &Shared, pasted: Document) -> Question {
    let names = Vec::from_iter(
        pasted
            .study()
            .line
            .stations
            .iter()
            .map(|it| it.name.as_str()),
    );
    let text = format!(
        "The block has {} ({}). Is that the whole line, or more for it?",
        counted(names.len() as u64, "station"),
        excerpt(&names.join(", "))
    );
    let replaced = with_block(shared, &pasted, true);
    let lost = shared
        .document()
        .all_not_in(replaced.as_ref().unwrap_or(&pasted))
        .join(", ");
    let on_reply = move |shared: &mut Shared, reply| {
        put_block(shared, &pasted, reply == Reply::Yes);
        Next::Close
    };
    let mut question = Question::new(Context::AskPasted, text, Box::new(on_reply));
    question.warning = (!lost.is_empty()).then(|| format!("Replacing the line also drops {lost}."));
    question
}

fn take_block(shared: &mut Shared, request: &Request, source: &Source) -> Result<Option<Question>> {
    let pasted = source.document()?;
    take_back(shared, request);
    let line = &pasted.study().line;
    let is_whole_line = line.arrivals.is_some()
        || line.cards.is_some()
        || !line.crews.is_empty()
        || !line.upgrades.is_empty();
    clear_any_example(shared)?;
    if shared.workspace.is_blank() {
        put_block(shared, &pasted, true);
    } else if is_whole_line
        || line.stations.iter().any(|station| {
            shared
                .study()
                .line
                .stations
                .iter()
                .any(|own| own.name == station.name)
        })
    {
        return Ok(Some(ask_about(shared, pasted)));
    } else {
        put_block(shared, &pasted, false);
    }
    Ok(None)
}

/// The line's unit of time, where a pasted block has none of its own.
fn unit_lent_to(shared: &Shared, pasted: &Document) -> Option<TimeUnit> {
    let unit = shared.study().line.unit;
    unit.filter(|_| pasted.study().line.unit.is_none())
}

fn with_block(shared: &Shared, pasted: &Document, replaces: bool) -> Result<Document, Fault> {
    let own = shared.document();
    if !replaces {
        return own.with_stations_of(pasted, shared.cursor.row);
    }
    let give_unit = |draft: &mut Draft| {
        if let Some(unit) = unit_lent_to(shared, pasted) {
            draft.set(Section::Top, Key::TimeUnit, unit.symbol().into());
        }
    };
    pasted.edited(give_unit)?.with_goal_of(own)
}

fn put_block(shared: &mut Shared, pasted: &Document, replaces: bool) {
    let unit = unit_lent_to(shared, pasted);
    let merged = match with_block(shared, pasted, replaces) {
        Ok(merged) => merged,
        Err(fault) => {
            return shared.complain(format!(
                "The pasted stations do not fit this line: {}: {}",
                fault.place, fault.reason
            ));
        }
    };
    let made = merged.text().to_owned();
    let (verb, lost) = match replaces {
        true => ("dropped", shared.document().all_not_in(&merged)),
        false => ("left out", pasted.parts_not_in(&merged)),
    };
    shared.cursor.sort = None;
    shared.commit(merged);
    let count = counted(pasted.study().line.stations.len() as u64, "station");
    let Some(Origin { request, notes }) = &mut shared.workspace.origin else {
        return;
    };
    request.made = Some(made);
    let how = match (unit, notes.len()) {
        (Some(unit), _) => format!(", with their bare times in {}", unit.symbol()),
        (None, 0 | 1) => String::new(),
        (None, count) => format!(". N shows {count} notes"),
    };
    shared.note(match lost.join(", ").as_str() {
        "" => format!("Pasted {count}{how}. M maps the columns, u undoes"),
        lost => format!("Pasted {count}, and {verb} {lost}{how}. u undoes"),
    });
}

/// Makes the edit and records where it came from, or gives the question that must come first.
pub fn adopt(
    shared: &mut Shared,
    request: &mut Request,
    notes: &[String],
    outcome: &Outcome,
) -> Result<Option<Question>> {
    let origin = |request: &Request| Origin {
        request: request.clone(),
        notes: notes.into(),
    };
    match outcome {
        Outcome::Fitted(fitted) => {
            take_back(shared, request);
            if request.line.is_none() {
                clear_any_example(shared)?;
            }
            shared.commit(fitted.document.clone());
        }
        Outcome::Line(source) if request.purpose == Purpose::Paste => {
            shared.workspace.origin = Some(origin(request));
            if let Some(question) = take_block(shared, request, source)? {
                return Ok(Some(question));
            }
        }
        Outcome::Line(source) => take_sheet(shared, request, Source::clone(source))?,
    }
    request.made = Some(shared.document().text().into());
    shared.workspace.add_doubts(outcome.confidence());
    shared.workspace.origin = Some(origin(request));
    Ok(None)
}
