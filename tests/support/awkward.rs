//! Random lines that are hard on a decomposition: no buffers, huge ones, uneven times, and equal
//! bottlenecks.

use std::ops::Range;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use serde_json::Value;
use slackline::{Method, Options};

use crate::families::{FAMILIES, random_line};
use crate::reference::{number, study};

pub fn family_of(seed: u64) -> &'static str {
    FAMILIES[seed as usize % FAMILIES.len()]
}

/// Any forty seeds in a row give every family with every kind of awkwardness. With a `length`, the
/// stations repeat until there are that many, so that the line has many equal bottlenecks.
fn awkward_line(seed: u64, length: Option<usize>) -> Value {
    let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut keys = random_line(family_of(seed), seed);
    let stations = keys["station"].as_array_mut().unwrap();
    let kind = seed / 5 % 8;
    if let Some(length) = length {
        *stations = stations.iter().cycle().take(length).cloned().collect();
    }
    for station in stations.iter_mut() {
        match kind {
            1 => station["buffer"] = 0.into(),
            2 | 3 => station["buffer"] = 100_000.into(),
            4 => station["buffer"] = (*[0, 3, 200, 100_000].choose(random).unwrap()).into(),
            5 => station["mean"] = (*[0.03, 1.0, 30.0].choose(random).unwrap()).into(),
            _ => {}
        }
    }
    if kind == 3 || kind == 6 {
        stations[0]["mean"] = (1.5 * number(&stations[0]["mean"])).into();
        let twin = random.random_range(1..stations.len());
        stations[twin] = stations[0].clone();
    }
    keys
}

/// The seeds of the awkward lines on which `pair` does not converge.
pub fn unconverged(seeds: Range<u64>, length: impl Fn(u64) -> Option<usize> + Sync) -> Vec<u64> {
    let options = Options::default().with_method(Method::Pair);
    let fails = |&seed: &u64| {
        let study = study(&awkward_line(seed, length(seed)));
        !slackline::evaluate(study.line(), &options)
            .unwrap()
            .converged
    };
    seeds.into_par_iter().filter(fails).collect()
}
