//! The terms of a fit.

use serde::Serialize;
use strum::{IntoStaticStr, VariantArray};

use crate::fit::{Estimate, Reason, WorkBasis};
use crate::line::text::{counted, grouped};
use crate::line::{HOUR, Named, TimeUnit};
use crate::report::numbers::{figure, show_time};

/// From this many hours on, they are whole.
const MANY_HOURS: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray, Serialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum LogKind {
    Stops,
    States,
    Parts,
}

/// A reason or a state, and what it was taken for.
#[derive(Clone, Debug, Serialize)]
pub struct Classed {
    pub text: String,
    pub class: &'static str,
}

#[derive(Clone, Debug, Serialize)]
pub struct LogSummary {
    pub file: String,
    pub kind: LogKind,
    /// Its stops, states or visits that have a start and an end.
    pub rows: u64,
    pub from: Option<String>,
    pub to: Option<String>,
    pub classes: Vec<Classed>,
}

impl LogSummary {
    pub fn in_words(&self) -> String {
        let span = self.from.as_ref().zip(self.to.as_ref());
        let span = span
            .map(|(from, to)| format!(", {from} to {to}"))
            .unwrap_or_default();
        format!(
            "{}: {} of {}{span}",
            self.file,
            counted(self.rows, "row"),
            self.kind.name()
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub enum FitStep<'a> {
    Reading(&'a str),
    Fitting,
    Checking,
}

impl FitStep<'_> {
    pub fn in_words(self) -> String {
        match self {
            Self::Reading(log) => format!("reading {log}"),
            Self::Fitting => "fitting the stops".into(),
            Self::Checking => "simulating the fitted line".into(),
        }
    }
}

pub fn seconds_text(seconds: f64) -> String {
    show_time(Some(TimeUnit::Second), seconds)
}

pub fn hours_text(seconds: f64) -> String {
    match seconds / HOUR {
        hours if hours >= MANY_HOURS => format!("{} h", grouped(hours.round() as u64)),
        _ => seconds_text(seconds),
    }
}

/// Both ends in the unit that the value is shown in.
pub fn interval_text(estimate: Estimate) -> String {
    let unit = TimeUnit::suited_to(estimate.value);
    let [low, high] = [estimate.low, estimate.high].map(|end| figure(end / unit.seconds(), 3));
    format!("{low}-{high} {}", unit.symbol())
}

pub fn reason_name(reason: &Reason) -> &str {
    match reason {
        Reason::Named(name) => name,
        Reason::Unnamed => "No reason given",
        Reason::Pooled(_) => "Rare reasons",
        Reason::LongVisits(_) => "Long visits",
    }
}

/// How scripts are told where a working time came from.
pub fn basis_name(basis: WorkBasis) -> &'static str {
    match basis {
        WorkBasis::Logged => "log",
        WorkBasis::Simulated => "simulation",
    }
}
