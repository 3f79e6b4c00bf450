//! Exporting the answer on screen, on a worker.

use std::path::PathBuf;

use super::scenarios::lineup;
use super::{Context, Next, Prompt, Question, Reply};
use crate::files::disk;
use crate::files::disk::typed_path;
use crate::files::export::{Export, Form};
use crate::report::DataFile;
use crate::report::Mark;
use crate::tui::jobs::Queue;
use crate::tui::state::Shared;
use crate::tui::widgets::TextField;

/// The prompt opens even while solving, so that a name typed ahead is not run as keys.
pub fn ask_for_name(shared: &mut Shared) -> Next {
    Next::open(Prompt {
        context: Context::Export,
        title: "Export",
        status: "End the name in .html for a report, .xlsx for a workbook, or .csv for a table",
        field: TextField::new(&shared.workspace.suggested_name("html")),
        on_text: Box::new(export_as),
    })
}

fn export_as(shared: &mut Shared, name: &str) -> Result<Next, String> {
    let path = typed_path(name);
    let form = Form::of(&path, Mark::ForExcel)
        .ok_or("end the name in .html for a report, .xlsx for a workbook, or .csv")?;
    let spared = shared.workspace.source.spare_sheet(&path);
    spared.map_err(|error| error.to_string())?;
    if shared.results.export.is_running() {
        Err("an export is still being written; press Enter again soon".into())
    } else if shared.is_solving() {
        Err(
            "still solving; press Enter again when that ends, or Esc twice to take the best so far"
                .into(),
        )
    } else if shared.answer().is_none() {
        Err("there is no answer to export".into())
    } else if path.is_file() {
        let text = format!("{} exists. Replace it?", disk::shown(&path));
        let on_reply = move |shared: &mut Shared, reply| match reply {
            Reply::Yes => write(shared, form, path.clone()),
            Reply::Alternative => ask_for_name(shared),
        };
        Ok(Next::open(Question::new(
            Context::AskReplace,
            text,
            Box::new(on_reply),
        )))
    } else {
        Ok(write(shared, form, path))
    }
}

fn write(shared: &mut Shared, form: Form, path: PathBuf) -> Next {
    let Some(answer) = shared.answer().cloned() else {
        return Next::Close;
    };
    shared.note(format!("Writing {}", disk::shown(&path)));
    let has_scenarios = !shared.workspace.scenarios.is_empty();
    let mut export = Export {
        answer,
        saved: Some(shared.workspace.saved().study().line.clone()),
        levers: shared.results.finished_levers().cloned(),
        risk: None,
        data_file: DataFile {
            reading: shared.workspace.doubts(),
            ..shared.workspace.source.data_file.clone()
        },
        text: shared.document().text().into(),
        scenarios: if has_scenarios {
            lineup(shared)
        } else {
            Vec::new()
        },
    };
    shared.results.has_warned_of_export = false;
    let job = shared.results.export.ask(Queue::Export, move |reporter| {
        form.write(&mut export, &path, reporter.link.cancel, &mut |_, _| {})?;
        Ok(path)
    });
    shared.run(job);
    Next::Close
}
