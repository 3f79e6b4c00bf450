//! What the flags that several commands share mean: the line to open, the settings, the goal, and the
//! form of the result.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::args::{Common, EffortArgs, Format, GoalArgs, RunArgs, SetArgs};
use super::console;
use super::reading;
use crate::experiment::Objective;
use crate::figures::{Performance, Settings};
use crate::files::export::Form;
use crate::files::flags::Target;
use crate::files::sheet::SheetArgs;
use crate::files::{Source, Study, disk};
use crate::line::Demand;
use crate::line::quantity::Quantity;
use crate::optimize::{Goal, Options};
use crate::report::confidence::{Confidence, Qualified};
use crate::report::document::csv;
use crate::report::{Mark, Report, quotas, terms};
use crate::threads;

impl RunArgs {
    pub(super) fn start_threads(&self) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        if !threads::start(pool) && self.threads != Some(1) {
            console::say(
                "note",
                "threads cannot be started here, so the work runs on one",
            );
        }
    }

    /// Starts the threads, reads a line and passes on its notes.
    pub(super) fn open(
        &self,
        file: &Path,
        sheet: &SheetArgs,
        set: &SetArgs,
    ) -> Result<(Source, Study)> {
        self.start_threads();
        let source = Source::open(file, &sheet.hints())?.overridden(&set.overrides)?;
        let study = source.study()?;
        console::notes(source.notes.iter().chain(&study.notes));
        reading::settle(&sheet.trust, &source.label, source.reading())?;
        Ok((source, study))
    }

    /// The result in the `--format` that was asked for.
    pub(super) fn formatted(
        &self,
        report: &dyn Report,
        reading: Option<&Confidence>,
    ) -> Result<Vec<u8>> {
        if self.format != Format::Table {
            reading::warn(reading);
        }
        let report = Qualified { report, reading };
        Ok(match self.format {
            Format::Table => report.text().into(),
            Format::Json => report.json()?.into(),
            Format::Csv => csv::render(&report.table(), self.mark()),
        })
    }

    /// Checks the `--output` files of a command that writes no line file, before its work starts, and
    /// gives what writes them.
    pub(super) fn exporter(
        &self,
        paths: &[PathBuf],
    ) -> Result<impl Fn(&dyn Report, Option<&Confidence>) -> Result<()>> {
        let mut forms = Vec::new();
        for path in paths {
            let shown = disk::shown_as_output(path);
            let remedy = || format!("{shown} is no report; end its name in .html, .xlsx or .csv");
            forms.push(Form::of(path, self.mark()).with_context(remedy)?);
        }
        Ok(move |report: &dyn Report, reading: Option<&Confidence>| {
            for (form, path) in forms.iter().zip(paths) {
                form.write_report(&Qualified { report, reading }, path)?;
                console::wrote(path);
            }
            Ok(())
        })
    }

    pub(super) fn mark(&self) -> Mark {
        if self.bom { Mark::ForExcel } else { Mark::None }
    }
}

impl Common {
    pub(super) fn open(&self) -> Result<(Source, Study)> {
        self.run.open(&self.file, &self.sheet, &self.set)
    }

    /// CSV has no column for a doubt about the bottleneck.
    pub(super) fn note_bottleneck(&self, performance: &Performance) {
        let described = terms::bottleneck(performance);
        if self.run.format == Format::Csv && described != performance.bottleneck {
            console::say("note", &format!("the bottleneck is {described}"));
        }
    }

    pub(super) fn settings(&self) -> Settings {
        self.effort.settings(self.run.seed)
    }
}

impl EffortArgs {
    pub(super) fn settings(&self, seed: u64) -> Settings {
        Settings {
            method: self.method,
            seed,
            precision: self.precision,
            parts: self.parts,
            ..Settings::default()
        }
    }
}

/// Gives a line what `--quota` and `--service` say.
pub(super) fn set_demand(
    study: &mut Study,
    quota: Option<&str>,
    service: Option<f64>,
) -> Result<()> {
    let given = quota
        .map(|text| study.line.read_quota(text, study.scale))
        .transpose();
    let given = given.map_err(anyhow::Error::msg).context("--quota")?;
    let filed = study.line.demand;
    let service = service.or(filed.map(|it| it.service));
    study.line.demand = given.or(filed).map(|it| Demand {
        service: service.unwrap_or(it.service),
        ..it
    });
    Ok(())
}

impl GoalArgs {
    /// The file's goal, with what the flags say in its place. Its line gets their quota.
    pub(super) fn goal(&self, study: &mut Study) -> Result<Goal> {
        set_demand(study, self.quota.as_deref(), self.service)?;
        let filed = match self.target {
            Some(Target::Rate(rate)) => study
                .scale
                .rate(rate)
                .map(|rate| study.goal.clone().with_target(rate)),
            Some(Target::Quota(quota)) => study.goal.clone().with_quota(quota, &study.line),
            None => Ok(study.goal.clone()),
        };
        let filed = filed.map_err(anyhow::Error::msg).context("--target")?;
        if let Some(Target::Rate(Quantity::Bare(number))) = self.target {
            console::say("note", &terms::bare_target(number, study.line.unit));
        }
        if let (true, None, Some(budget)) = (
            self.target.is_some() || self.service.is_some(),
            self.budget,
            filed.budget,
        ) {
            let note = format!(
                "the file's budget of {budget} still holds; --budget none finds the smallest \
                 that reaches the target"
            );
            console::say("note", &note);
        }
        if let (Some(Objective::Profit), None, Some(budget)) =
            (self.objective, self.budget, filed.budget)
        {
            console::say(
                "note",
                &format!(
                    "the file's budget of {budget} is a ceiling on the spend; --budget none lifts it"
                ),
            );
        }
        let goal = Goal {
            budget: self.budget.map_or(filed.budget, |budget| budget.0),

            objective: self.objective.unwrap_or(filed.objective),
            keep: self.keep.unwrap_or(filed.keep),
            service: self.service.or(filed.service),
            spend_all: self.spend_all || filed.spend_all,
            keeps_buffers: self.keep_buffers || filed.keeps_buffers,
            ..filed
        };
        console::notes(&quotas::note(&study.line, &goal));
        Ok(goal)
    }

    /// Whether a flag takes the place of something in which two studies differ.
    pub(super) fn fixes(&self, one: &Study, other: &Study) -> bool {
        let quota = |it: &Study| it.line.demand.map(|it| (it.quota, it.named));
        let (own, its) = (&one.goal, &other.goal);
        [
            (self.quota.is_some(), quota(one) != quota(other)),
            (self.service.is_some(), own.service != its.service),
            (self.budget.is_some(), own.budget != its.budget),
            (
                self.target.is_some(),
                own.target != its.target && (own.quota.is_none() || own.quota != its.quota),
            ),
            (self.objective.is_some(), own.objective != its.objective),
        ]
        .contains(&(true, true))
    }

    pub(super) fn options(&self, settings: Settings) -> Options {
        Options {
            settings,
            search: self.search,
            check: true,
        }
    }
}
