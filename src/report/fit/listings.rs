//! A fit as tables for people.

use super::summary::FitReport;
use super::words::{hours_text, interval_text, reason_name, seconds_text};
use crate::fit::{StopFit, WorkBasis};
use crate::line::text::{first_chars, grouped};
use crate::report::layout::Listing;
use crate::report::numbers::{figure, percent};
use crate::report::text::{Align, SCREEN_WIDTH, columns, listed, title, words};

/// A longer reason would push the figures off a screen of 80 columns.
const REASON_CHARACTERS: usize = 20;

/// One kind of stop at one station.
pub struct Loss<'a> {
    pub station: &'a str,
    pub reason: &'a str,
    pub stop: &'a StopFit,
    /// Of the station's running time.
    pub share: f64,
}

impl FitReport {
    /// The costliest first.
    pub fn losses(&self) -> Vec<Loss<'_>> {
        let each = self.stations().flat_map(|(station, fit)| {
            fit.stops.iter().map(|stop| Loss {
                station: &station.name,
                reason: reason_name(&stop.reason),
                stop,
                share: stop.lost / fit.running,
            })
        });
        let mut losses: Vec<Loss> = each.collect();
        losses.sort_by(|a, b| b.share.total_cmp(&a.share));
        losses
    }

    pub fn figures(&self) -> Vec<Vec<String>> {
        let logs = self.logs.iter().map(|log| words(&["Log", &log.in_words()]));
        let figures = [
            words(&["Model", &self.model()]),
            words(&["Plant", &self.plant()]),
        ];
        let verdict = self
            .verdict()
            .map(|verdict| words(&["Difference", &verdict]));
        logs.chain(figures).chain(verdict).collect()
    }

    /// Reasons are cut to so many characters.
    pub(super) fn listings(&self, most_characters: usize) -> [Option<Listing>; 3] {
        let stations = self.stations().map(|(station, fit)| {
            let roughly = if fit.basis == WorkBasis::Simulated {
                "~"
            } else {
                ""
            };
            vec![
                station.name.clone(),
                hours_text(fit.running),
                format!("{roughly}{}", hours_text(fit.worked)),
                grouped(fit.count()),
                hours_text(fit.lost()),
                percent(fit.lost() / fit.running),
            ]
        });
        let cycles = self.stations().filter_map(|(station, fit)| {
            let cycle = fit.cycle.as_ref()?;
            Some(vec![
                station.name.clone(),
                grouped(cycle.visits),
                seconds_text(cycle.mean.value),
                interval_text(cycle.mean),
                figure(cycle.scv, 2),
            ])
        });
        let range = |estimate| {
            interval_text(estimate)
                .split(' ')
                .next()
                .unwrap_or("")
                .to_owned()
        };
        let stops = self
            .stations()
            .filter(|(_, fit)| !fit.stops.is_empty())
            .flat_map(|(station, fit)| {
                let each = fit.stops.iter().map(|stop| {
                    let reason = reason_name(&stop.reason);
                    let start = first_chars(reason, most_characters);
                    vec![
                        format!(
                            "  {start}{}",
                            if start.len() < reason.len() { "~" } else { "" }
                        ),
                        grouped(stop.count),
                        seconds_text(stop.mtbf.value),
                        range(stop.mtbf),
                        seconds_text(stop.mttr.value),
                        range(stop.mttr),
                        figure(stop.scv, 2) + if stop.is_scv_measured { "" } else { "?" },
                    ]
                });
                [vec![station.name.clone()]].into_iter().chain(each)
            });
        [
            Listing::new(
                "Stations",
                1,
                &["Station", "Running", "Working", "Stops", "Lost", "Share"],
                stations,
            ),
            Listing::new(
                "Cycles",
                1,
                &["Station", "Visits", "Cycle", "Range", "Variability"],
                cycles,
            ),
            Listing::new(
                "Stops",
                1,
                &[
                    "Reason", "Stops", "MTBF", "Range", "MTTR", "Range", "Variab.",
                ],
                stops,
            ),
        ]
    }

    pub fn tables(&self) -> String {
        listed(self.listings(REASON_CHARACTERS))
    }
}

pub fn text(report: &FitReport) -> String {
    let figures = columns(&report.figures(), Align::Left);
    let method = textwrap::fill(&report.method(), SCREEN_WIDTH);
    format!(
        "{}{figures}{}\n{method}\n",
        title(&report.line),
        report.tables()
    )
}
