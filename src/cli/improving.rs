//! The `improve` command.

use anyhow::Result;

use super::args::{Format, ImproveArgs};
use super::common::{require_converged, unfinished};
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use crate::files::Study;
use crate::optimize::improve;
use crate::report::doubts::Flags;
use crate::report::{explain, json, levers};

pub fn run(args: &ImproveArgs) -> Result<()> {
    let (source, Study { line, .. }) = args.run.open(&args.file, &args.sheet)?;
    let mut outputs = Vec::new();
    for path in &args.output {
        source.spare_sheet(path)?;
        outputs.push((args.run.form_of(path)?, path));
    }
    let cancel = on_interrupt()?;
    let bar = Bar::new();
    bar.show(0.0, "simulating today's line".into());
    let found = improve(&line, usize::MAX, args.run.seed, &cancel, &mut |so_far| {
        bar.show(so_far.done, levers::progress_words(so_far))
    });
    drop(bar);
    let found = found.map_err(|failure| explain(&line, failure))?;
    let top = |usual| args.top.map_or(usual, |top| top as usize);
    let shown = match args.run.format {
        Format::Table => console::print(levers::text(&found, top(levers::USUALLY_SHOWN))),
        Format::Json => console::print(json::text(&levers::json(&found, top(usize::MAX)))?),
        Format::Csv => {
            console::print(levers::table(&found, top(usize::MAX)).to_csv(args.run.mark()))
        }
    };
    if !found.is_finished() {
        return Err(unfinished());
    }
    for (form, path) in outputs {
        form.write_levers(&found, top(usize::MAX), path)?;
        console::wrote(path);
    }
    require_converged(&line, &found.today, Flags::OfEvaluate)?;
    shown
}
