//! The `fit` command.

use anyhow::Result;

use super::args::{FitArgs, Format};
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::reading;
use crate::error::Error;
use crate::files::export::Form;
use crate::files::log::{self, Fitted};
use crate::files::tables::confirming;
use crate::files::{Document, Source, disk};
use crate::line::text::joined;
use crate::report::confidence::Qualified;

pub fn run(args: &FitArgs) -> Result<()> {
    args.run.start_threads();
    let (inputs, source) = log::open(&args.files, &args.logs, &args.set.overrides)?;
    let source = source.unwrap_or_else(|| Source::unsaved(String::new(), ""));
    for path in &args.output {
        source.spare_sheet(path)?;
        inputs.spare_logs(path)?;
    }
    // The fit may give a crew its stops, and says so itself if it does not.
    let earlier = inputs.line.iter().map(Document::study).flat_map(|study| {
        let stays = |note: &&String| study.notes_of_idle_crews().all(|idle| idle != *note);
        study.notes.iter().filter(stays)
    });
    console::notes(source.notes.iter().chain(earlier));
    let cancel = on_interrupt()?;
    let bar = Bar::new();
    let fitted = inputs.fit(&args.logs, args.run.seed, &cancel, &mut |step, done| {
        bar.show(done, step.in_words())
    });
    let fitted = fitted.and_then(|it| it.with_range(args.run.seed, &cancel));
    drop(bar);
    let Fitted {
        document,
        report,
        mut confidence,
    } = fitted.map_err(Error::from)?;
    console::notes(&report.notes);
    let label = joined(report.logs.iter().map(|log| log.file.clone()), ", ");
    let of_sheet = source.reading().into_iter().flat_map(|it| &it.doubts);
    confidence.doubts.extend(
        of_sheet
            .filter(|it| !args.logs.trust.confirms(&it.about))
            .map(|it| it.of_another_command(&source.label, confirming(&it.about))),
    );
    reading::settle(&args.logs.trust, &label, Some(&confidence))?;
    if args.output.is_empty() && args.run.format != Format::Table {
        console::say(
            "note",
            "--format is the summary's, which takes standard output once --output takes the line",
        );
    }
    let summary = args.run.formatted(&report, Some(&confidence))?;
    let prints_line = args.output.is_empty() || args.output.iter().any(|path| disk::is_dash(path));
    // A failed save must not cost the printed summary, nor a closed pipe the save.
    let mut shown = Ok(());
    if args.output.is_empty() {
        shown = console::print(document.text());
    }
    if prints_line {
        console::aside(&String::from_utf8_lossy(&summary));
    } else {
        shown = console::print(summary);
    }
    for warning in report.warnings() {
        console::say("warning", &warning);
    }
    for path in &args.output {
        match Form::of(path, args.run.mark()) {
            Some(form) => form.write_report(
                &Qualified {
                    report: &report,
                    reading: Some(&confidence),
                },
                path,
            )?,
            None => drop(source.save(document.text(), path)?),
        }
        console::wrote(path);
    }
    if !report.fit.is_settled {
        let reason = "the fit did not converge, so do not trust this line";
        return Err(Error::NoAnswer(reason.into()).into());
    }
    shown
}
