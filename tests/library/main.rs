//! The solver, through the public library.

#[path = "../support/awkward.rs"]
mod awkward;
mod bottleneck;
mod cox2;
mod exact;
#[allow(dead_code, reason = "shared with the benchmarks, which use the rest")]
#[path = "../support/families.rs"]
mod families;
mod layout_search;
mod layouts;
mod lines;
mod operations;
mod options;
mod pair;
mod paper_search;
#[path = "../support/options.rs"]
mod priced;
#[path = "../support/queues.rs"]
mod queues;
#[path = "../support/layouts.rs"]
mod random_layouts;
#[path = "../support/reference.rs"]
mod reference;
mod search;
mod simulation;
mod trees;

use proptest::test_runner::{Config, RngSeed};
use slackline::{Line, Method, Options, Performance};

fn by(method: Method, line: &Line) -> Performance {
    slackline::evaluate(line, &Options::default().with_method(method)).unwrap()
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2002),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
fn assert_near(got: f64, wanted: f64, within: f64, what: &str) {
    assert!(
        (got - wanted).abs() <= within,
        "{what}: got {got}, wanted {wanted} within {within}"
    );
}
