//! The `risk` command.

use anyhow::Result;

use super::args::RiskArgs;
use super::console;
use super::flags::set_demand;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::status::{require_converged, require_counted, unfinished};
use crate::figures::Termination;
use crate::line::Uncertainty;
use crate::optimize::{Failure, Recommended, assess};
use crate::report::doubts::{self, Flags};
use crate::report::risk::{RiskReport, step_words};
use crate::report::{explain, losses};

pub fn run(args: &RiskArgs) -> Result<()> {
    let (source, mut study) = args.common.open()?;
    args.output
        .iter()
        .try_for_each(|path| source.spare_sheet(path))?;
    let export = args.common.run.exporter(&args.output)?;
    set_demand(&mut study, args.quota.as_deref(), args.service)?;
    let line = &mut study.line;
    if args.service.is_some() && line.demand.is_none() {
        return Err(explain(line, Failure::NoQuota).into());
    }
    if let Some(share) = args.uncertainty {
        let before = line.uncertain_inputs().len();
        line.uncertainty = line.uncertainty.or(Uncertainty::of_stops(share));
        if line.uncertain_inputs().len() == before && share > 0.0 {
            console::say(
                "note",
                "--uncertainty is for each mtbf and mttr that has none, and there is no such figure; for cycles, use --set uncertainty.mean=5%",
            );
        }
    }

    let (line, cancel, bar) = (&study.line, on_interrupt()?, Bar::new());
    bar.show(0.0, "simulating today's line".into());
    let risk = assess(
        line,
        Recommended::Sought(&study.goal),
        args.common.settings(),
        &cancel,
        &mut |it| bar.show(it.done(), step_words(it.step).into()),
    );
    drop(bar);
    let risk = &risk.map_err(|failure| explain(line, failure))?;
    if risk.today.termination == Termination::Stalled {
        return require_converged(line, &risk.today, Flags::Own);
    }
    let report = RiskReport {
        risk,
        data_file: &source.data_file,
    };
    console::notes(&losses::gridlock_note(&risk.today));
    console::notes(&doubts::creep_note(&risk.today));
    report
        .warnings()
        .iter()
        .for_each(|it| console::say("warning", it));
    let shown = console::print(args.common.run.formatted(&report, source.reading())?);
    if !risk.is_finished() {
        return Err(unfinished());
    }
    export(&report, source.reading())?;
    require_converged(line, &risk.today, Flags::Own)?;
    require_counted(line, risk.demand.as_ref())?;
    shown
}
