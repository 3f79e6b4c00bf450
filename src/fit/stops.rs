//! A station's stops, sorted into kinds.

use std::collections::BTreeMap;

use super::estimate::{Estimate, Sums};
use super::history::Stoppage;
use crate::line::limits::MAX_SCV;
use crate::ordering::Order;

/// A reason with fewer stops is pooled, and so are those past the most kinds.
const LEAST_FOR_A_KIND: f64 = 5.0;
const MOST_KINDS: usize = 12;
/// With fewer, the spread of their lengths says nothing, and the usual one is taken.
const LEAST_FOR_A_SPREAD: f64 = 3.0;
const USUAL_SCV: f64 = 1.0;
/// With fewer, the time between them may be off by half or more.
pub const FEW_STOPS: u64 = 20;

#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    Named(String),
    Unnamed,
    /// So many rare reasons together.
    Pooled(usize),
    /// Visits of a log of parts that took this much longer than a cycle, or more.
    LongVisits(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct StopFit {
    pub reason: Reason,
    pub count: u64,
    /// Seconds, as all times here.
    pub lost: f64,
    pub mtbf: Estimate,
    pub mttr: Estimate,
    pub scv: f64,
    pub is_scv_measured: bool,
}

/// The stops of one kind, before the time worked is known.
#[derive(Clone, Debug)]
pub struct Kind {
    pub reason: Reason,
    pub lengths: Sums,
    pub seen: f64,
    /// Those too short to show, whose number comes from as many of those seen.
    pub inferred: f64,
}

impl Kind {
    pub fn fitted(&self, worked: f64) -> StopFit {
        let is_scv_measured = self.seen >= LEAST_FOR_A_SPREAD;
        let scv = if is_scv_measured {
            self.lengths.scv().min(MAX_SCV)
        } else {
            USUAL_SCV
        };
        // A stop that stands for an unseen one too counts twice in the total, and four times in its variance.
        let worth = (self.seen + self.inferred).powi(2) / (self.seen + 3.0 * self.inferred);
        StopFit {
            reason: self.reason.clone(),
            count: self.seen as u64,
            lost: self.lengths.total,
            mtbf: Estimate::of_gaps(worked / self.lengths.count, worth),
            mttr: Estimate::of_mean(self.lengths.mean(), scv, worth, is_scv_measured),
            scv,
            is_scv_measured,
        }
    }
}

/// The costliest first, and the pool last. The reasons in `apart` keep that spelling, and are never
/// pooled.
pub fn kinds(stops: &[Stoppage], reasons: &[String], apart: &[&str]) -> Vec<Kind> {
    let spelled_apart = |name: &str| {
        let mut all = apart.iter().copied();
        all.find(|own| own.to_lowercase() == name.to_lowercase())
    };
    let mut by_reason: BTreeMap<u32, Sums> = BTreeMap::new();
    for stop in stops {
        by_reason
            .entry(stop.reason)
            .or_default()
            .add(stop.length, 1.0);
    }
    let kind = |(reason, lengths): (u32, Sums)| Kind {
        reason: match reasons[reason as usize].as_str() {
            "" => Reason::Unnamed,
            name => Reason::Named(spelled_apart(name).unwrap_or(name).into()),
        },
        lengths,
        seen: lengths.count,
        inferred: 0.0,
    };
    let mut all: Vec<Kind> = by_reason.into_iter().map(kind).collect();
    all.order_by(|a, b| b.lengths.total.total_cmp(&a.lengths.total));
    let (mut kinds, mut rare): (Vec<Kind>, Vec<Kind>) = all
        .into_iter()
        .partition(|kind| kind.seen >= LEAST_FOR_A_KIND);
    rare.extend(kinds.drain(kinds.len().min(MOST_KINDS)..));
    kinds.extend(rare.extract_if(
        ..,
        |kind| matches!(&kind.reason, Reason::Named(name) if apart.contains(&name.as_str())),
    ));
    if rare.len() > 1 {
        let lengths = rare.iter().map(|kind| kind.lengths);
        let lengths = lengths.fold(Sums::default(), Sums::and);
        rare = vec![Kind {
            reason: Reason::Pooled(rare.len()),
            lengths,
            seen: lengths.count,
            inferred: 0.0,
        }];
    }
    kinds.extend(rare);
    kinds.retain(|kind| kind.lengths.total > 0.0);
    kinds
}
