//! A station's stops, sorted into kinds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::changeovers::Changeover;
use super::estimate::{Estimate, Sums};
use super::handovers::Handover;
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
/// Among n random gaps the scv has a standard error of 2 over the root of n. Clusters show beyond
/// this many of those, in so many gaps at least.
const CLUSTER_ERRORS: f64 = 4.0;
const LEAST_FOR_CLUSTERS: f64 = 30.0;
/// Waits that no log shows spread the gaps by less than this.
const LEAST_CLUSTERING: f64 = 1.5;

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
    /// The scv of the working time between them, where they come in clusters beyond chance.
    pub gap_scv: Option<f64>,
    /// Where they come with a change of product.
    pub changeover: Option<Changeover>,
    pub dated: Arc<[Dated]>,
}

/// One stop, on a day of the history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dated {
    pub day: u16,
    pub length: f64,
}

/// The stops of one kind, before the time worked is known.
#[derive(Clone, Debug)]
pub struct Kind {
    pub reason: Reason,
    pub lengths: Sums,
    pub seen: f64,
    /// Those too short to show, whose number comes from as many of those seen.
    pub inferred: f64,
    pub gap_scv: Option<f64>,
    pub changeover: Option<Changeover>,
    pub dated: Arc<[Dated]>,
}

/// The scv of the working time between some stops, if it is more than random ones would show.
fn clustering(stops: &[Stoppage], is_own: impl Fn(&Stoppage) -> bool) -> Option<f64> {
    let (mut gaps, mut since_last) = (Sums::default(), None);
    for stop in stops {
        since_last = since_last
            .zip(stop.worked_before)
            .map(|(since, more): (f64, f64)| since + more);
        if is_own(stop) {
            since_last
                .replace(0.0)
                .into_iter()
                .for_each(|gap| gaps.add(gap, 1.0));
        }
    }
    let by_chance = (1.0 + CLUSTER_ERRORS * 2.0 / gaps.count.sqrt()).max(LEAST_CLUSTERING);
    (gaps.count >= LEAST_FOR_CLUSTERS && gaps.scv() > by_chance).then(|| gaps.scv().min(MAX_SCV))
}

impl Kind {
    pub fn new(reason: Reason, lengths: Sums, dated: Vec<Dated>) -> Self {
        Self {
            reason,
            lengths,
            seen: lengths.count,
            inferred: 0.0,
            gap_scv: None,
            changeover: None,
            dated: dated.into(),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            lengths: self.lengths.and(other.lengths),
            seen: self.seen + other.seen,
            inferred: self.inferred + other.inferred,
            dated: [&self.dated[..], &other.dated].concat().into(),
            gap_scv: None,
            changeover: None,
            ..self
        }
    }

    pub fn fitted(&self, worked: f64) -> StopFit {
        let is_scv_measured = self.seen >= LEAST_FOR_A_SPREAD;
        let scv = if is_scv_measured {
            self.lengths.scv().min(MAX_SCV)
        } else {
            USUAL_SCV
        };
        // A stop that stands for an unseen one too counts twice in the total, and four times in its
        // variance.
        let worth = (self.seen + self.inferred).powi(2) / (self.seen + 3.0 * self.inferred);
        StopFit {
            reason: self.reason.clone(),
            count: self.seen as u64,
            lost: self.lengths.total,
            mtbf: Estimate::of_gaps(
                worked / self.lengths.count,
                worth / self.gap_scv.unwrap_or(1.0),
            ),
            mttr: Estimate::of_mean(self.lengths.mean(), scv, worth, is_scv_measured),
            scv,
            is_scv_measured,
            gap_scv: self.gap_scv,
            changeover: self.changeover.clone(),
            dated: Arc::clone(&self.dated),
        }
    }
}

/// The costliest first, and the pool last. The reasons in `apart` keep that spelling, and are never
/// pooled.
pub fn kinds(
    stops: &[Stoppage],
    reasons: &[String],
    apart: &[&str],
    handovers: &[Handover],
) -> Vec<Kind> {
    let spelled_apart = |name: &str| {
        let mut all = apart.iter().copied();
        all.find(|own| own.to_lowercase() == name.to_lowercase())
    };
    let mut by_reason: BTreeMap<u32, Vec<&Stoppage>> = BTreeMap::new();
    stops
        .iter()
        .for_each(|stop| by_reason.entry(stop.reason).or_default().push(stop));
    let kind = |(reason, own): (u32, Vec<&Stoppage>)| {
        let named = match reasons[reason as usize].as_str() {
            "" => Reason::Unnamed,
            name => Reason::Named(spelled_apart(name).unwrap_or(name).into()),
        };
        let dated = own.iter().filter_map(|stop| {
            Some(Dated {
                day: stop.day?,
                length: stop.length,
            })
        });
        let changeover = Changeover::logged(&own, handovers);
        let is_common = own.len() as f64 > LEAST_FOR_CLUSTERS && changeover.is_none();
        Kind {
            gap_scv: is_common
                .then(|| clustering(stops, |stop| stop.reason == reason))
                .flatten(),
            changeover,
            ..Kind::new(
                named,
                Sums::of(own.iter().map(|stop| stop.length)),
                dated.collect(),
            )
        }
    };
    let mut all: Vec<Kind> = by_reason.into_iter().map(kind).collect();
    all.order_by(|a, b| b.lengths.total.total_cmp(&a.lengths.total));
    let (mut kinds, mut rare): (Vec<Kind>, Vec<Kind>) = all
        .into_iter()
        .partition(|kind| kind.seen >= LEAST_FOR_A_KIND);
    rare.extend(kinds.drain(kinds.len().min(MOST_KINDS)..));
    kinds.extend(rare.extract_if(.., |kind| {
        kind.changeover.is_some()
            || matches!(&kind.reason, Reason::Named(name) if apart.contains(&name.as_str()))
    }));
    if rare.len() > 1 {
        let lengths = rare
            .iter()
            .map(|kind| kind.lengths)
            .fold(Sums::default(), Sums::and);
        let dated = rare.iter().flat_map(|kind| kind.dated.iter().copied());
        rare = vec![Kind::new(
            Reason::Pooled(rare.len()),
            lengths,
            dated.collect(),
        )];
    }
    kinds.extend(rare);
    kinds.retain(|kind| kind.lengths.total > 0.0);
    kinds
}
