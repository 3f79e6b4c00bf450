//! Fits `pair`'s five corrections to simulations of random lines: `cargo bench --bench refit`.
//!
//! The corrections are no part of the library's promise, so this compiles the solver's own source.

#![allow(
    dead_code,
    unused_imports,
    reason = "only a part of the solver is used here"
)]

#[path = "../src/analytic/mod.rs"]
mod analytic;
#[path = "../src/cancel.rs"]
mod cancel;
#[path = "../src/effort.rs"]
mod effort;
#[path = "../src/error.rs"]
mod error;
#[path = "../tests/support/families.rs"]
mod families;
#[path = "../src/figures/mod.rs"]
mod figures;
#[path = "../src/line/mod.rs"]
mod line;
#[path = "../src/markov/mod.rs"]
mod markov;
#[path = "../src/ordering.rs"]
mod ordering;
#[path = "../src/testing.rs"]
mod testing;
#[path = "../src/tuning.rs"]
mod tuning;

use std::ops::Range;

use nalgebra::{DMatrix, DVector, Vector5};
use rayon::prelude::*;

use analytic::Decomposition;
use analytic::pair::{Corrections, Pair};
use cancel::Cancel;
use families::{FAMILIES, MIXED, random_line};
use line::{Line, Series};

/// For each family: 768 lines in all to fit to, and 384 others to judge the fit on.
const FITTING_SEEDS: Range<u64> = 100_000..100_128;
const HELD_OUT_SEEDS: Range<u64> = 200_000..200_064;
/// Where the fit starts. It knows nothing of the values in use.
const START: Corrections = Corrections {
    pooling: 1.0,
    hiding: 1.0,
    near_share: 0.5,
    bunching: 0.0,
    covering: 0.0,
};
const NONE: Corrections = Corrections {
    pooling: 0.0,
    hiding: 0.0,
    near_share: 0.0,
    bunching: 0.0,
    covering: 0.0,
};
/// The change of a constant that gives its slope, well above the decomposition's tolerance.
const NUDGE: f64 = 0.01;
/// The fit ends once no constant moves by more than this, or after `MOST_STEPS`.
const SETTLED: f64 = 0.002;
const MOST_STEPS: u32 = 20;

struct Case {
    line: Line,
    throughput: f64,
}

fn case(family: &str, seed: u64) -> Case {
    let keys = random_line(family, seed);
    let study = slackline::Study::from_toml(&toml::to_string(&keys).unwrap()).unwrap();
    let by_simulation = slackline::Options::default().with_method(slackline::Method::Simulation);
    Case {
        line: testing::line_of(&keys),
        throughput: slackline::evaluate(study.line(), &by_simulation)
            .unwrap()
            .throughput,
    }
}

fn cases(seeds: Range<u64>) -> Vec<Case> {
    let of_family = |family| seeds.clone().map(move |seed| case(family, seed));
    FAMILIES
        .into_iter()
        .chain([MIXED])
        .flat_map(of_family)
        .collect()
}

/// Of the throughput, relative to the simulated one.
fn errors(cases: &[Case], corrections: Corrections) -> DVector<f64> {
    let error = |case: &Case| {
        let today = case.line.today();
        let mut pair = Pair::new(Series::new(&case.line, &today));
        pair.corrections = corrections;
        pair.finish(&Cancel::default()).unwrap();
        pair.flow().throughput / case.throughput - 1.0
    };
    cases.par_iter().map(error).collect::<Vec<_>>().into()
}

fn moved(from: Corrections, by: &[f64]) -> Corrections {
    Corrections {
        pooling: from.pooling + by[0],
        hiding: from.hiding + by[1],
        near_share: from.near_share + by[2],
        bunching: from.bunching + by[3],
        covering: from.covering + by[4],
    }
}

/// Least squares, by the method of Gauss and Newton.
fn fit(cases: &[Case]) -> Corrections {
    let mut corrections = START;
    for _ in 0..MOST_STEPS {
        let here = errors(cases, corrections);
        let slope = |constant| {
            let nudged = moved(corrections, Vector5::ith(constant, NUDGE).as_slice());
            (errors(cases, nudged) - &here) / NUDGE
        };
        let slopes = DMatrix::from_columns(&[0, 1, 2, 3, 4].map(slope));
        let normal = slopes.tr_mul(&slopes).cholesky().unwrap();
        let step = -normal.solve(&slopes.tr_mul(&here));
        corrections = moved(corrections, step.as_slice());
        if step.amax() < SETTLED {
            break;
        }
    }
    corrections
}

fn main() {
    let refitted = fit(&cases(FITTING_SEEDS));
    let held_out = cases(HELD_OUT_SEEDS);
    println!(
        "| Corrections | pooling | hiding | near share | bunching | covering | Mean error | Worst |"
    );
    println!("{}|", "| --- ".repeat(8));
    for (name, corrections) in [
        ("None", NONE),
        ("In use", Corrections::FITTED),
        ("Refitted", refitted),
    ] {
        let Corrections {
            pooling,
            hiding,
            near_share,
            bunching,
            covering,
        } = corrections;
        let errors = errors(&held_out, corrections).abs() * 100.0;
        print!(
            "| {name} | {pooling:.2} | {hiding:.2} | {near_share:.2} | {bunching:.2} | {covering:.2} "
        );
        println!("| {:.2}% | {:.2}% |", errors.mean(), errors.max());
    }
}
