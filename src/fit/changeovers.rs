//! The stops that come with a change of product, from a log of stops or from the scans alone.

use std::collections::BTreeMap;

use super::estimate::{Sums, quantile};
use super::handovers::Handover;
use super::history::Stoppage;
use crate::line::Change;

const LEAST_CHANGES: usize = 3;
/// A reason is a changeover if it misses the changes this many times less often than a random stop would.
const FAR_LESS: f64 = 4.0;
/// A delay at a change must be this share of a cycle, and one this many times the usual holds a stop too.
const LEAST_DELAY: f64 = 0.1;
const HOLDS_A_STOP: f64 = 3.0;
/// Pairs have lengths of their own if their means vary this many times as much as chance would have them.
const PAIRS_DIFFER: f64 = 8.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Changeover {
    /// What each change of product cost, with 0 for one that cost nothing.
    pub lengths: Sums,
    /// Of the lengths for one pair of products.
    pub scv: f64,
    /// Empty unless the pairs differ.
    pub between: BTreeMap<Change, f64>,
}

fn changes(handovers: &[Handover]) -> Vec<&Handover> {
    Vec::from_iter(handovers.iter().filter(|it| it.is_a_change()))
}

impl Changeover {
    /// `lengths` has one for each of the changes.
    fn of(changes: &[&Handover], lengths: &[f64]) -> Self {
        let mut pairs: BTreeMap<Change, Sums> = BTreeMap::new();
        for (it, &length) in changes.iter().zip(lengths) {
            pairs
                .entry(Change {
                    from: it.last.product.into(),
                    to: it.next.product.into(),
                })
                .or_default()
                .add(length, 1.0);
        }
        let all = Sums::of(lengths.iter().copied());
        let spare = all.count - pairs.len() as f64;
        let within = pairs
            .values()
            .map(|it| it.variance() * (it.count - 1.0))
            .sum::<f64>()
            / spare;
        let among = pairs
            .values()
            .map(|it| it.count * (it.mean() - all.mean()).powi(2))
            .sum::<f64>()
            / (pairs.len() as f64 - 1.0);
        let differ = spare >= pairs.len() as f64
            && among > PAIRS_DIFFER * within.max((0.01 * all.mean()).powi(2));
        let squared_means = pairs
            .values()
            .map(|it| it.count * it.mean().powi(2))
            .sum::<f64>()
            / all.count;
        Self {
            lengths: all,
            scv: if differ {
                within / squared_means
            } else {
                all.scv()
            },
            between: pairs
                .into_iter()
                .filter(|_| differ)
                .map(|(pair, it)| (pair, it.mean()))
                .collect(),
        }
    }

    /// `None` unless these stops nearly all fall between a product's last part and the end of the
    /// next one's first.
    pub fn logged(stops: &[&Stoppage], handovers: &[Handover]) -> Option<Self> {
        let span = handovers.first()?.last.start..handovers.last()?.next.end;
        let scanned = || {
            stops
                .iter()
                .filter_map(|it| Some((it.start? + it.length / 2.0, it.length)))
                .filter(|it| span.contains(&it.0))
        };
        let count = scanned().count();
        let changes = (count >= LEAST_CHANGES).then(|| changes(handovers))?;
        let (mut lengths, mut hits) = (vec![0.0; changes.len()], 0);
        for (middle, length) in scanned() {
            let at = changes.partition_point(|it| it.next.end < middle);
            if changes.get(at).is_some_and(|it| it.last.end <= middle) {
                lengths[at] += length;
                hits += 1;
            }
        }
        let by_chance = changes.len() as f64 / handovers.len() as f64;
        let missed = 1.0 - f64::from(hits) / count as f64;
        (FAR_LESS * missed < 1.0 - by_chance && by_chance.powi(hits) < 0.001)
            .then(|| Self::of(&changes, &lengths))
    }

    /// From how much later than usual the first part of a product is done. `None` where it is not.
    pub fn of_delays(handovers: &[Handover], tick: f64) -> Option<Self> {
        let changes = Some(changes(handovers)).filter(|it| it.len() >= 2 * LEAST_CHANGES)?;
        let taken = |it: &Handover| it.next.end - it.ready();
        let mut others: BTreeMap<u16, Vec<f64>> = BTreeMap::new();
        handovers
            .iter()
            .filter(|it| !it.is_a_change())
            .for_each(|it| others.entry(it.next.product).or_default().push(taken(it)));
        let at = |share| {
            BTreeMap::from_iter(
                others
                    .iter()
                    .map(|(&product, all)| (product, quantile(all.iter().copied(), share))),
            )
        };
        let (usual, slow) = (at(0.5), at(0.9));
        let beyond = |mark: &BTreeMap<u16, f64>, it: &Handover| {
            mark.get(&it.next.product)
                .map_or(0.0, |mark| taken(it) - mark)
        };
        let least = |it: &Handover| LEAST_DELAY * it.next.length() + 2.0 * tick;
        let late = Vec::from_iter(
            changes
                .iter()
                .filter(|it| beyond(&slow, it) > least(it))
                .map(|it| beyond(&usual, it)),
        );
        let most = HOLDS_A_STOP * quantile(late.iter().copied(), 0.75);
        let lengths = Vec::from_iter(changes.iter().map(|it| beyond(&usual, it).clamp(0.0, most)));
        // One part in ten is slow anyway.
        (2 * late.len() > changes.len()
            || late.len() >= 4 * LEAST_CHANGES && 10 * late.len() > 3 * changes.len())
        .then(|| Self::of(&changes, &lengths))
    }
}
