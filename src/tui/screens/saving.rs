//! Saving, leaving and recovering, with the questions that keep anything from being lost.

use std::path::{Path, PathBuf};

use super::{Context, Next, Picker, Prompt, Question, Reply};
use crate::error::Error;
use crate::files::disk::typed_path;
use crate::files::{Document, Portfolio, disk, sheet};
use crate::tui::state::recovery::{self, Recovery};
use crate::tui::state::{Conflict, Effect, Shared};
use crate::tui::widgets::TextField;

/// What the user was doing when a save came in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    Stay,
    Open,
    Quit,
    /// Stay among the scenarios, which are all that is saved.
    Compare,
}

/// Leaves this line, after asking about unsaved edits.
pub fn leave(shared: &mut Shared, then: Then) -> Next {
    let results = &mut shared.results;
    if then == Then::Quit && results.export.is_running() && !results.has_warned_of_export {
        results.has_warned_of_export = true;
        shared.note("An export is still being written. Wait for it, or press q again to drop it");
        return Next::Stay;
    }
    if !shared.workspace.has_something_to_lose() {
        return proceed(shared, then);
    }
    let label = &shared.workspace.source.label;
    let text = format!("{label} has unsaved edits. Leave without saving?");
    let on_reply = move |shared: &mut Shared, reply| match reply {
        Reply::Yes => proceed(shared, then),
        Reply::Alternative => save(shared, then),
    };
    Next::open(Question::new(Context::AskUnsaved, text, Box::new(on_reply)))
}

fn proceed(shared: &mut Shared, then: Then) -> Next {
    match then {
        Then::Stay | Then::Compare => {}
        Then::Open => return Picker::of_lines(),
        Then::Quit => {
            shared.forget_recovery();
            shared.effects.push(Effect::Quit);
        }
    }
    Next::Stay
}

pub fn save(shared: &mut Shared, then: Then) -> Next {
    let Some(path) = shared.workspace.source.path.clone() else {
        return save_as(shared, then);
    };
    let reason = match shared.workspace.conflict() {
        None => return write(shared, &path, then),
        Some(Conflict::SinceOpened) => "has changed on disk since it was opened",
        Some(Conflict::SinceEdits) => "has changed on disk since the recovered edits were made",
        Some(Conflict::Possible) => "may have changed on disk since the recovered edits were made",
    };
    ask_to_replace(path, reason, then)
}

fn ask_to_replace(path: PathBuf, reason: &str, then: Then) -> Next {
    let text = format!("{} {reason}. Replace it?", disk::shown(&path));
    let on_reply = move |shared: &mut Shared, reply| match reply {
        Reply::Yes => write(shared, &path, then),
        Reply::Alternative => save_as(shared, then),
    };
    Next::open(Question::new(Context::AskReplace, text, Box::new(on_reply)))
}

pub fn save_as(shared: &mut Shared, then: Then) -> Next {
    ask_for_name(
        TextField::new(&shared.workspace.suggested_name("toml")),
        then,
    )
}

fn ask_for_name(field: TextField, then: Then) -> Next {
    Next::open(Prompt {
        context: Context::SaveAs,
        title: "Save as",
        status: "",
        field,
        on_text: Box::new(move |shared, name| match name {
            "" => Err("the file needs a name".into()),
            _ => Ok(save_under(shared, name, then)),
        }),
    })
}

fn save_under(shared: &mut Shared, name: &str, then: Then) -> Next {
    let mut path = typed_path(name);
    if path.extension().is_none() && !path.exists() && !disk::is_dash(&path) {
        path.set_extension("toml");
    }
    let own = shared.workspace.source.path.as_ref();
    if own.is_some_and(|own| disk::is_same_file(own, &path)) {
        save(shared, then)
    } else if disk::holds_a_file(&path) && !sheet::has_sheet_extension(&path) {
        ask_to_replace(path, "exists", then)
    } else {
        write(shared, &path, then)
    }
}

/// A failure asks for another name.
fn write(shared: &mut Shared, path: &Path, then: Then) -> Next {
    let workspace = &mut shared.workspace;
    let saved = match then {
        _ if disk::is_console(path) => {
            Err(Error::BadInput("that is this screen; name a file".into()))
        }
        Then::Compare => workspace.save_to(path, workspace.saved().clone()),
        _ => workspace.save_to(path, workspace.document().clone()),
    };
    if let Err(error) = saved {
        let mut field = TextField::new(&path.to_string_lossy());
        field.error = Some(error.to_string());
        return ask_for_name(field, then);
    }
    shared.forget_recovery();
    let path = disk::shown(path);
    shared.note(match then {
        Then::Compare => format!("Saved the scenarios in {path}, and left its own line as it was"),
        _ => format!("Saved {path}"),
    });
    proceed(shared, then)
}

/// Offers the edits that an earlier run left to this file, or with `any` to whichever file.
pub fn offer_recovery(shared: &Shared, folders: &[PathBuf], any: bool) -> Next {
    let origin = recovery::origin(&shared.workspace.source);
    let Some(found) = recovery::find(folders, (!any).then_some(&origin)) else {
        return Next::Stay;
    };
    let origin = &found.origin;
    let text = format!("An earlier run left unsaved edits to {origin}. Recover them?");
    let on_reply = move |shared: &mut Shared, reply| {
        match reply {
            Reply::Yes => recover(shared, &found),
            Reply::Alternative => drop(std::fs::remove_file(&found.file)),
        }
        // Recovered edits take the place of a file that was being read into a blank line.
        if shared.workspace.is_blank() {
            Next::Close
        } else {
            Next::CloseAll
        }
    };
    Next::open(Question::new(Context::AskRecover, text, Box::new(on_reply)))
}

fn recover(shared: &mut Shared, found: &Recovery) {
    let recovered = match Document::parse(found.text.clone()).and_then(Portfolio::of) {
        Ok(recovered) => recovered,
        Err(fault) => return shared.complain(fault.locate(&disk::shown(&found.file), &found.text)),
    };
    if found.origin != recovery::origin(&shared.workspace.source) {
        // If their file is gone, the edits stand on their own until they are saved.
        let _ = shared.open(Path::new(&found.origin));
    }
    shared.commit(recovered.main);
    shared.workspace.scenarios = recovered.scenarios;
    shared.workspace.recovered_from = Some(found.file.clone());
    shared.workspace.set_base(found.base);
    shared.note(match shared.workspace.conflict() {
        Some(Conflict::SinceEdits | Conflict::SinceOpened) => {
            "Restored the edits, but the file has changed since. u shows it as it is now"
        }
        _ => "Restored the unsaved edits. s saves them, u goes back to the file",
    });
}
