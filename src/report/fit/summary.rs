//! A fit with its verdict, its warnings and its notes.

use super::over_time::{OverTime, per_second};
use super::words::{LogSummary, hours_text, reason_name, seconds_text};
use crate::fit::MixFit;
use crate::fit::StopFit;
use crate::fit::{Check, Counted, FEW_STOPS, Fit, Reason, StationFit, WorkBasis};
use crate::line::text::{counted, excerpt};
use crate::line::{Line, Station};
use crate::report::numbers::{change, percent, show_rate, show_time};
use crate::report::risk::uncertainty;
use crate::report::terms;

/// Stations that a note names.
const MOST_NAMED: usize = 8;

#[derive(Clone, Debug)]
pub struct FitReport {
    /// The line with the fitted stops and cycles in it.
    pub line: Line,
    pub fit: Fit,
    pub check: Check,
    pub logs: Vec<LogSummary>,
    pub notes: Vec<String>,
    /// The log's products, and their lots if the line got those from it.
    pub products: Vec<String>,
    pub mix: Option<MixFit>,
    pub over_time: OverTime,
    /// Warnings from reading the logs.
    doubts: Vec<String>,
}

/// A note on some stations, if there are any.
fn about(
    each: impl Iterator<Item = String>,
    note: impl FnOnce(String) -> String,
) -> Option<String> {
    let all: Vec<String> = each.collect();
    let more = match all.len().saturating_sub(MOST_NAMED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    (!all.is_empty()).then(|| note(all[..all.len().min(MOST_NAMED)].join(", ") + &more))
}

impl FitReport {
    /// `before` is the line that was given, if one was. `notes` are those on reading the logs.
    pub fn new(
        before: Option<&Line>,
        line: Line,
        fit: Fit,
        check: Check,
        logs: Vec<LogSummary>,
        notes: Vec<String>,
        doubts: Vec<String>,
    ) -> Self {
        let mut report = Self {
            line,
            fit,
            check,
            logs,
            notes,
            doubts,
            products: Vec::new(),
            mix: None,
            over_time: OverTime::default(),
        };
        let own = report.notes_on_stations(before);
        report.notes.extend(own);
        report
    }

    /// The stations that the logs have rows for.
    pub fn stations(&self) -> impl Iterator<Item = (&Station, &StationFit)> + Clone {
        let each = self.line.stations.iter().zip(&self.fit.stations);
        each.filter_map(|(station, fit)| Some((station, fit.as_ref()?)))
    }

    /// The line's units of time in a second.
    pub(super) fn per_second(&self) -> f64 {
        per_second(&self.line)
    }

    fn notes_on_stations(&self, before: Option<&Line>) -> Vec<String> {
        let name = |station: &Station| format!("`{}`", excerpt(&station.name));
        let earlier = || {
            before
                .into_iter()
                .flat_map(|line| line.stations.iter().zip(&self.fit.stations))
        };
        let having = |test: fn(&StationFit) -> bool| {
            self.stations()
                .filter(move |(_, fit)| test(fit))
                .map(|(station, _)| name(station))
        };
        let stops = || {
            self.stations()
                .flat_map(|(station, fit)| fit.stops.iter().map(move |stop| (station, stop)))
        };
        let replaced = earlier()
            .filter(|(station, fit)| fit.is_some() && station.all_stops().next().is_some());
        let retimed = earlier().filter_map(|(station, fit)| {
            let old = show_time(self.line.unit, station.cycle.mean());
            let new = seconds_text(fit.as_ref()?.cycle.as_ref()?.mean.value);
            Some(format!("{} ({old} to {new})", name(station)))
        });
        let unlogged = earlier().filter(|(_, fit)| fit.is_none());
        let few = stops().filter(|(_, stop)| stop.count < FEW_STOPS);
        let few = few.map(|(station, stop)| {
            format!(
                "{} {} ({})",
                name(station),
                excerpt(reason_name(&stop.reason)),
                stop.count
            )
        });
        let long = stops().filter_map(|(station, stop)| match stop.reason {
            Reason::LongVisits(gap) => Some(format!("{} ({})", name(station), seconds_text(gap))),
            _ => None,
        });
        let indexing = |is_counted| {
            self.stations().filter_map(move |(station, fit)| {
                let time = fit
                    .cycle
                    .as_ref()?
                    .index_time
                    .filter(|it| it.is_counted == is_counted)?;
                Some(format!(
                    "{} ({})",
                    name(station),
                    seconds_text(time.seconds)
                ))
            })
        };
        let of_stops = |test: fn(&StopFit) -> bool| {
            stops()
                .filter(move |(_, stop)| test(stop))
                .map(|(station, stop)| {
                    format!("{} {}", name(station), excerpt(reason_name(&stop.reason)))
                })
        };
        let stopless = self
            .stations()
            .filter(|(station, fit)| station.stops.is_empty() && fit.cycle.is_none());
        let crewed = self
            .stations()
            .filter(|(station, _)| station.all_stops().any(|stop| stop.crew.is_some()));
        [
            about(replaced.map(|(station, _)| name(station)), |names| format!("the earlier stops of {names} are replaced")),
            about(retimed, |names| format!("the log's cycle times and their spreads replace those of {names}")),
            about(unlogged.map(|(station, _)| name(station)), |names| format!("no row is for {names}, so the line's own figures stay there")),
            about(stopless.map(|(station, _)| name(station)), |names| format!("no stop is logged for {names}, so the line has none there")),
            about(long, |names| format!("a visit that overran its cycle by more than this is taken to hold a stop: {names}")),
            about(having(|fit| fit.cycle.as_ref().is_some_and(|cycle| cycle.held > 0)), |names| {
                format!("parts often leave {names} just as the next station makes room, so those waits are taken out of the cycle")
            }),
            about(having(|fit| fit.cycle.as_ref().is_some_and(|cycle| cycle.were_queued)), |names| {
                format!("more parts are in at once than there are machines at {names}, so work is counted from when one is free; check `machines`")
            }),
            about(indexing(true), |names| format!("a regular time between one part's end and the next one's \
                start, as to index or to load, is counted in the cycle of {names}")),
about(indexing(false), |names| format!("a short regular time between parts is not counted \
    at {names}; add it to the cycle if the machine needs it")),
about(of_stops(|it| it.changeover.is_some()), |names| format!("these come with a change of product, \
    and are fitted as changeovers: {names}")),
about(of_stops(|it| it.gap_scv.is_some()), |names| format!("these come in clusters, so they get \
    an `mtbf_scv`: {names}")),
about(crewed.map(|(station, _)| name(station)), |names| {
                format!("a logged stop holds its wait for the crew, and the model adds \
                    that wait again at {names}")
            }),
            about(few, |names| format!("these rest on few stops, so a longer log \
                would help: {names}")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// The model's throughput, and how it was obtained.
    pub fn model(&self) -> String {
        terms::throughput_and_source(&self.check.model)
    }

    /// Where the true throughput may lie, with so little seen.
    pub fn range(&self) -> Option<String> {
        Some(uncertainty::range(
            self.line.unit,
            self.check.spread.as_ref()?,
        ))
    }

    /// What the plant made, and how the logs show it.
    pub fn plant(&self) -> String {
        let Some(plant) = &self.check.plant else {
            return "the log does not show what was made; compare your own count".into();
        };
        let station = match plant.has_others {
            true => "each last station".into(),
            false => excerpt(&self.line.stations[plant.station].name),
        };
        let by = match plant.by {
            Counted::Scans => format!("the scans at {station}"),
            Counted::Counter => format!("the counter of {station}"),
            Counted::WorkingTime => format!("{station}'s time at work"),
        };
        format!(
            "{} (from {by}, in {})",
            show_rate(self.line.unit, plant.throughput),
            hours_text(plant.within)
        )
    }

    /// How far the model is from the plant, against what chance allows.
    pub fn verdict(&self) -> Option<String> {
        let plant = self.check.plant?;
        let difference = change(plant.throughput, self.check.model.throughput);
        let chance = format!("chance for a log this long (+/-{})", percent(plant.chance));
        Some(match (plant.agrees(), plant.is_telling()) {
            (true, true) => format!("{difference}, within {chance}"),
            (true, false) => {
                format!("{difference}, and the log is too short to check the model by")
            }
            (false, _) if plant.difference.abs() > plant.chance => {
                format!("{difference}, MORE than {chance}")
            }
            (false, _) => format!("{difference}, MORE than chance can explain"),
        })
    }

    /// Whether the logs gave neither a stop nor a cycle.
    pub fn is_empty(&self) -> bool {
        self.stations()
            .all(|(_, fit)| fit.stops.is_empty() && fit.cycle.is_none())
    }

    pub fn warnings(&self) -> Vec<String> {
        let differs = self.check.plant.filter(|plant| !plant.agrees()).map(|plant| {
            let (way, causes) = if plant.difference > 0.0 {
                ("more", "cycles that are longer or buffers that are smaller than the line says, and for losses that no log shows")
            } else {
                ("less", "cycles that are shorter or buffers that are larger than the line says, and for waits or breaks classed as stops")
            };
            format!(
                "the model makes {} {way} than the plant did, which is more than chance. Before you \
                 spend on its answers, look for {causes}",
                percent(plant.difference.abs())
            )
        });
        let empty = self.is_empty().then(|| {
            "no row is a stop; check how the columns were read and the reasons classed".into()
        });
        let unsettled = (!self.fit.is_settled).then(|| {
            "no working times agree with so many stops, so do not trust the MTBFs; check the running \
             time, and whether waits or breaks are classed as stops".into()
        });
        let unconverged = (!self.check.model.converged).then(|| {
            "the simulation of the fitted line did not settle, so do not trust its figure".into()
        });
        let is_unexplained = |fit: &StationFit| {
            fit.cycle
                .as_ref()
                .is_some_and(|cycle| 2.0 * cycle.unexplained > fit.lost())
        };
        let unexplained = self.stations().filter(|(_, fit)| is_unexplained(fit));
        let unexplained = about(
            unexplained.map(|(station, _)| format!("`{}`", excerpt(&station.name))),
            |names| {
                format!(
                    "no logged stop explains the long visits to {names}, so they are in the cycle; check that the logs keep one clock, or each stop counts twice"
                )
            },
        );
        let own = [unexplained, differs, unsettled, unconverged, empty]
            .into_iter()
            .flatten();
        self.doubts
            .iter()
            .cloned()
            .chain(own)
            .chain(self.over_time.warnings(&self.line))
            .collect()
    }

    /// How the times between stops were obtained.
    pub fn method(&self) -> String {
        let is_simulated = self
            .stations()
            .any(|(_, fit)| fit.basis == WorkBasis::Simulated);
        let how = if is_simulated {
            "; ~ marks working time found by simulating the line"
        } else {
            ", as logged"
        };
        format!("MTBF is in working time{how}. Ranges are 95% intervals.")
    }

    /// What was fitted, as in "40 stops at 3 stations".
    pub fn headline(&self) -> String {
        let stops: u64 = self.stations().map(|(_, fit)| fit.count()).sum();
        let count = self.stations().count();
        format!(
            "{} at {}",
            counted(stops, "stop"),
            counted(count as u64, "station")
        )
    }
}
