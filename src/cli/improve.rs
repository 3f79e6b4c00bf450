//! The `improve` command.

use anyhow::Result;

use super::args::ImproveArgs;
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::status::{require_converged, unfinished};
use crate::evaluate::spread;
use crate::files::Study;
use crate::optimize::improve;
use crate::report::doubts::Flags;
use crate::report::explain;
use crate::report::levers::{self, LeverReport};

pub fn run(args: &ImproveArgs) -> Result<()> {
    let (source, Study { line, .. }) = args.run.open(&args.file, &args.sheet, &args.set)?;
    (args.output.iter()).try_for_each(|path| source.spare_sheet(path))?;
    let export = args.run.exporter(&args.output)?;
    let cancel = on_interrupt()?;
    let bar = Bar::new();
    bar.show(0.0, "simulating today's line".into());
    let found = improve(&line, usize::MAX, args.run.seed, &cancel, &mut |so_far| {
        bar.show(so_far.done, levers::progress_words(so_far))
    });
    let found = &found.map_err(|failure| explain(&line, failure))?;
    let spread = spread(&line, &found.today, 1.0, args.run.seed, &cancel);
    drop(bar);
    let top = args.top.map(|top| top as usize);
    let report = LeverReport {
        found,
        top,
        spread: spread.as_ref().ok().and_then(Option::as_ref),
    };
    let shown = console::print(args.run.formatted(&report, source.reading())?);
    if !found.is_finished() || spread.is_err() {
        return Err(unfinished());
    }
    export(&report, source.reading())?;
    require_converged(&line, &found.today, Flags::OfEvaluate)?;
    shown
}
