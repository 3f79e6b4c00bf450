//! A line's products from its scans: their shares, their lots, and any order that the lots keep.

use super::estimate::quantile;
use super::history::Scans;

/// A longer round of lots is not looked for.
const LONGEST_ROUND: usize = 60;
/// The share of the runs that must bear out a lot's size, or the order of the lots.
const NEARLY_ALL: f64 = 0.9;
/// A sequence must come round so often, and in so many runs, not to be chance.
const LEAST_ROUNDS: usize = 3;
const LEAST_RUNS: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct ProductFit {
    pub name: String,
    pub parts: u64,
    pub share: f64,
    pub lot: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MixFit {
    pub products: Vec<ProductFit>,
    /// The product of each lot in turn. It is empty where the lots keep no order.
    pub sequence: Vec<usize>,
}

/// Parts of one product that were started in a row.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    product: usize,
    parts: u32,
}

fn runs(scans: &Scans) -> Vec<Run> {
    let mut firsts = Vec::from_iter(
        (0..scans.visits.len())
            .filter(|&at| scans.before(at).is_none())
            .map(|at| &scans.visits[at]),
    );
    firsts.sort_by(|a, b| a.start.total_cmp(&b.start));
    // A part that was on its way when the log began is first seen further down.
    let mut entered = std::collections::BTreeMap::new();
    firsts
        .iter()
        .for_each(|it| *entered.entry(it.station).or_insert(0) += 1);
    let least = (1.0 - NEARLY_ALL) * firsts.len() as f64;
    firsts.retain(|it| f64::from(entered[&it.station]) >= least.min(LEAST_RUNS as f64 * 10.0));
    let each = firsts.chunk_by(|a, b| a.product == b.product);
    each.map(|run| Run {
        product: run[0].product.into(),
        parts: run.iter().map(|it| it.pieces).sum::<f32>() as u32,
    })
    .collect()
}

/// The shortest round of runs that nearly all of them repeat.
fn round(runs: &[Run]) -> Option<Vec<Run>> {
    let repeats = |length: &usize| {
        let same = runs
            .iter()
            .zip(&runs[*length..])
            .filter(|(a, b)| a.product == b.product && a.parts.abs_diff(b.parts) * 10 <= a.parts)
            .count();
        same as f64 >= NEARLY_ALL * (runs.len() - length) as f64
    };
    let length = (2..=LONGEST_ROUND.min(runs.len() / LEAST_ROUNDS))
        .find(repeats)
        .filter(|_| runs.len() >= LEAST_RUNS)?;
    // One missed run shifts all that follow, so the round is the first that comes twice.
    let products = |runs: &[Run]| Vec::from_iter(runs.iter().map(|it| it.product));
    let twice = runs
        .windows(2 * length)
        .find(|it| products(&it[..length]) == products(&it[length..]))?;
    Some(Vec::from_iter((0..length).map(|at| Run {
        parts: twice[at].parts.max(twice[at + length].parts),
        ..twice[at]
    })))
}

fn common_factor(one: u32, other: u32) -> u32 {
    if other == 0 {
        one
    } else {
        common_factor(other, one % other)
    }
}

/// Lots that are drawn by chance may follow their like, so a run is one lot or several.
fn drawn_lot(product: usize, runs: &[Run]) -> u32 {
    let own = || {
        runs.iter()
            .filter(|it| it.product == product)
            .map(|it| f64::from(it.parts))
    };
    let (count, least) = (
        own().count() as f64,
        quantile(own(), 1.0 - NEARLY_ALL).max(1.0),
    );
    let mean = own().sum::<f64>() / count.max(1.0);
    let is_whole = own().filter(|parts| parts % least == 0.0).count() as f64 >= NEARLY_ALL * count;
    // Otherwise it is the size that gives as many changes as were seen.
    let by_changes = (mean * (1.0 - count / runs.len().max(1) as f64))
        .round()
        .max(1.0);
    (if is_whole && 2.0 * least >= by_changes {
        least
    } else {
        by_changes
    }) as u32
}

impl MixFit {
    pub fn of(scans: &Scans, names: &[String]) -> Self {
        let all = runs(scans);
        // The log's ends cut its first run and its last.
        let whole = if all.len() > 2 * names.len() {
            &all[1..all.len() - 1]
        } else {
            &all
        };
        let makes_all =
            |round: &Vec<Run>| (0..names.len()).all(|at| round.iter().any(|it| it.product == at));
        let mut round = round(whole).filter(makes_all).unwrap_or_default();
        let start = round.iter().position(|it| it.product == all[0].product);
        round.rotate_left(start.unwrap_or(0));
        let total: f64 = all.iter().map(|it| f64::from(it.parts)).sum();
        let product = |(at, name): (usize, &String)| {
            let parts: u64 = all
                .iter()
                .filter(|it| it.product == at)
                .map(|it| u64::from(it.parts))
                .sum();
            let lot = round
                .iter()
                .filter(|it| it.product == at)
                .map(|it| it.parts)
                .reduce(common_factor);
            ProductFit {
                name: name.clone(),
                parts,
                share: parts as f64 / total,
                lot: lot.unwrap_or_else(|| drawn_lot(at, whole)),
            }
        };
        let products = Vec::from_iter(names.iter().enumerate().map(product));
        let lots = round.iter().flat_map(|it| {
            std::iter::repeat_n(it.product, (it.parts / products[it.product].lot) as usize)
        });
        Self {
            sequence: lots.collect(),
            products,
        }
    }
}
