//! The `compare` command.

use anyhow::Result;

use super::args::CompareArgs;
use super::console;
use super::interrupts::on_interrupt;
use super::progress::Bar;
use super::reading;
use super::status::{require_sound, unfinished};
use crate::error::Error;
use crate::files::sheet::{self, Hints};
use crate::files::tables::Confidence;
use crate::files::{Document, Override, Portfolio, Source, Study};
use crate::line::text::excerpt;
use crate::optimize::{Scenario, race_close_scenarios};
use crate::report::explain;
use crate::report::scenarios::ScenarioReport;

/// More would not fit a screen, and would take minutes.
const MOST_VARIED: usize = 30;

/// A file's scenarios, with the keys that `--set` changes.
fn scenarios(source: &Source, study: &Study, overrides: &[Override]) -> Result<Vec<Study>> {
    if overrides.is_empty() || study.scenarios.is_empty() {
        return Ok(study.scenarios.clone());
    }
    let all = Portfolio::of(source.document()?)
        .map_err(|fault| anyhow::anyhow!(fault.in_words()))?
        .scenarios;
    let overridden = |it: &Document| match it.overridden(overrides) {
        Ok(changed) => Ok(Study::clone(changed.study())),
        Err(reason) => anyhow::bail!(
            "the scenario `{}`: --set {reason}",
            excerpt(it.study().title())
        ),
    };
    all.iter().map(overridden).collect()
}

/// A scenario for each value that `--vary` lists.
fn varied(source: &Source, args: &CompareArgs) -> Result<Vec<Scenario>> {
    let each = Vec::from_iter(args.vary.iter().flat_map(Override::each));
    anyhow::ensure!(
        each.len() <= MOST_VARIED,
        "--vary lists {} values; keep at most {MOST_VARIED}",
        each.len()
    );
    let Some(document) = (!each.is_empty()).then(|| source.document()).transpose()? else {
        return Ok(Vec::new());
    };
    let scenario = |one: &Override| {
        let changed = document
            .overridden(std::slice::from_ref(one))
            .map_err(|reason| anyhow::anyhow!("--vary {reason}"))?;
        let (name, mut study) = (one.to_string(), Study::clone(changed.study()));
        for note in study
            .notes
            .iter()
            .filter(|it| !document.study().notes.contains(it))
        {
            console::say("note", &format!("{name}: {note}"));
        }
        let scenario = Scenario {
            goal: args.goal.goal(&mut study)?,
            ..study.as_scenario(&name)
        };
        let is_fixed = args.goal.fixes(document.study(), changed.study());
        anyhow::ensure!(
            !is_fixed,
            "--vary `{}`: another flag sets that key for every line; drop one of the two",
            excerpt(&name)
        );
        Ok(scenario)
    };
    each.iter().map(scenario).collect()
}

/// Each file's own line and then its scenarios, and last those of `--vary`. `reading` gathers the
/// sheets' doubts.
fn read(args: &CompareArgs, reading: &mut Option<Confidence>) -> Result<Vec<Scenario>> {
    let has_sheet = args
        .files
        .iter()
        .any(|file| sheet::has_sheet_extension(file));
    let (mut all, mut more) = (Vec::new(), None);
    for file in &args.files {
        let hints = match !has_sheet || sheet::has_sheet_extension(file) {
            true => args.sheet.hints(),
            false => Hints::default(),
        };
        let source = Source::open(file, &hints)?.overridden(&args.set.overrides)?;
        (args.output.iter()).try_for_each(|path| source.spare_sheet(path))?;
        let study = source.study()?;
        for note in source.notes.iter().chain(&study.notes) {
            console::say("note", &format!("{}: {note}", source.label));
        }
        if let Some(own) = source.reading() {
            reading.get_or_insert_default().add(
                own.clone(),
                Some(&source.label).filter(|_| args.files.len() > 1),
            );
        }
        let named = scenarios(&source, &study, &args.set.overrides)?
            .into_iter()
            .map(|other| (other.title().to_owned(), other));
        for (name, mut study) in [(source.label.clone(), study)].into_iter().chain(named) {
            all.push(Scenario {
                goal: args.goal.goal(&mut study)?,
                ..study.as_scenario(&name)
            });
        }
        if more.is_none() {
            more = Some(varied(&source, args)?);
        }
    }
    all.extend(more.into_iter().flatten());
    let with_unit = all.iter().find(|one| one.line.unit.is_some());
    if let Some((with, without)) = with_unit.zip(all.iter().find(|one| one.line.unit.is_none())) {
        anyhow::bail!(
            "{} has no unit of time and {} has, so their rates cannot be compared; give it a `time_unit`",
            excerpt(&without.name),
            excerpt(&with.name)
        );
    }
    if all.len() == 1 {
        console::say(
            "note",
            "there is one line and no scenario; name another file to compare it with, or give --vary",
        );
    }
    Ok(all)
}

/// The exit status that `optimize` would give the first scenario that fails.
fn require_answer(scenario: &Scenario) -> Result<()> {
    let named = |reason| format!("{}: {reason}", excerpt(&scenario.name));
    match &scenario.outcome {
        None => Err(unfinished()),
        Some(Ok(answer)) => {
            require_sound(answer).map_err(|error| Error::NoAnswer(named(error.to_string())).into())
        }
        Some(Err(failure)) => Err(match explain(&scenario.line, *failure) {
            Error::BadInput(reason) => Error::BadInput(named(reason)),
            other => Error::NoAnswer(named(other.to_string())),
        }
        .into()),
    }
}

pub fn run(args: &CompareArgs) -> Result<()> {
    args.run.start_threads();
    let export = args.run.exporter(&args.output)?;
    let mut unsure = None;
    let mut all = read(args, &mut unsure)?;
    reading::settle(&args.sheet.trust, "compare", unsure.as_ref())?;
    let options = args.goal.options(args.effort.settings(args.run.seed));
    let cancel = on_interrupt()?;
    for scenario in &mut all {
        let bar = Bar::new();
        scenario.solve(options, &cancel, &mut |event| {
            bar.solve(&event, options.settings.precision)
        });
    }
    let raced = race_close_scenarios(&mut all, &cancel);
    let report = ScenarioReport(&all);
    let shown = console::print(args.run.formatted(&report, unsure.as_ref())?);
    if raced.is_err() || all.iter().any(|one| one.outcome.is_none()) {
        return Err(unfinished());
    }
    export(&report, unsure.as_ref())?;
    all.iter().try_for_each(require_answer)?;
    shown
}
