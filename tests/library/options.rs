//! Options and places chosen together, against every way to spend the money.

use proptest::prelude::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use slackline::{Goal, Method, Options, Recommendation, Search};

use crate::priced::{every_purchase, repriced, with_options};
use crate::reference::study;
use crate::{assert_near, by, seeded};

fn small_problem(seed: u64) -> Value {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let count = random.random_range(2..=3);
    let station = |_| {
        let mut station = json!({
            "mean": random.random_range(0.7..1.3),
            "scv": ([0.5, 1.0, 1.0, 2.0].choose(random)),
            "buffer": random.random_range(0..=1),
        });
        if random.random_bool(0.25) {
            station["mtbf"] = json!(15.0);
            station["mttr"] = json!(3.0);
        }
        station
    };
    let mut keys = json!({"station": Vec::from_iter((0..count).map(station))});
    keys["optimize"] =
        json!({"budget": random.random_range(2..=10), "keep_buffers": random.random_bool(0.4)});
    with_options(keys, random.random_range(2..=5), 1, seed)
}

struct Spending {
    used: u64,
    throughput: f64,
}

/// Each set of options with each allocation that the budget allows, solved exactly.
fn every_spending(keys: &Value) -> Vec<Spending> {
    let budget = keys["optimize"]["budget"].as_u64().unwrap();
    let mut all = Vec::new();
    for bought in every_purchase(keys).iter().filter(|it| it.cost <= budget) {
        let mut partial = vec![(bought.cost, vec![0])];
        for station in &keys["station"].as_array().unwrap()[1..] {
            let price = station["slot_size"].as_u64().unwrap();
            let kept = station["buffer"]
                .as_u64()
                .filter(|_| keys["optimize"]["keep_buffers"] == true);
            let grown = |(used, places): &(u64, Vec<u32>)| {
                let with = |more| {
                    (
                        used + more * price,
                        [places, &[(kept.unwrap_or(0) + more) as u32][..]].concat(),
                    )
                };
                Vec::from_iter((0..=(budget - used) / price).map(with))
            };
            partial = partial.iter().flat_map(grown).collect();
        }
        let study = study(&bought.keys);
        all.extend(partial.into_iter().map(|(used, places)| Spending {
            used,
            throughput: by(Method::Exact, &study.line().with_buffers(&places).unwrap()).throughput,
        }));
    }
    all
}

fn solved(keys: &Value, options: Options) -> Recommendation {
    let study = study(keys);
    slackline::optimize(study.line(), study.goal(), &options).unwrap()
}

fn throughput(found: &Recommendation) -> f64 {
    found.checked.as_ref().unwrap().throughput
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_choice_is_that_of_enumeration_for_a_budget_and_for_a_target(seed: u64) {
        let mut keys = small_problem(seed);
        let all = every_spending(&keys);
        let best = all.iter().map(|it| it.throughput).fold(0.0, f64::max);
        let found = solved(&keys, Options::default());
        prop_assert!(found.used <= found.budget);
        assert_near(throughput(&found), best, 1e-3 * best, "the best for the budget");
        let is_it = |it: &Spending| it.used == found.used && (it.throughput - throughput(&found)).abs() < 1e-6;
        prop_assert!(all.iter().any(is_it), "no allowed spending gives {found:?}");
        let exhaustive = Options::default().with_search(Search::Exhaustive).with_method(Method::Exact);
        assert_near(throughput(&solved(&keys, exhaustive)), best, 3e-4 * best, "the exhaustive search");

        let target = 0.96 * best;
        let least = all.iter().filter(|it| it.throughput >= target).map(|it| it.used).min();
        keys["optimize"] = json!({"target": target, "keep_buffers": keys["optimize"]["keep_buffers"]});
        let sized = solved(&keys, Options::default());
        prop_assert_eq!((Some(sized.used), sized.target_confirmed), (least, Some(true)));
    }

    #[test]
    fn cents_change_neither_the_answer_nor_the_work(seed: u64) {
        let keys = small_problem(seed);
        let [whole, cents] = [1, 10_000_000].map(|it| solved(&repriced(&keys, it), Options::default()));
        prop_assert_eq!(whole.used * 10_000_000, cents.used);
        prop_assert_eq!(
            (whole.options, whole.buffers, whole.evaluations),
            (cents.options, cents.buffers, cents.evaluations)
        );
    }
}

#[test]
fn prices_with_no_common_factor_cost_little_more_to_search() {
    let line = |odd: u64| {
        let station = |at: u64| json!({"mean": 1.0 + 0.03 * at as f64, "scv": 1, "slot_size": (2 + at % 2) * 10_000_000 + odd * (7 * at + 1)});
        json!({"station": Vec::from_iter((0..5).map(station)), "optimize": {"budget": 305_000_000}})
    };
    for search in [Search::Auto, Search::Dp] {
        let [round, odd] =
            [0, 1].map(|odd| solved(&line(odd), Options::default().with_search(search)));
        assert_eq!(round.buffers, odd.buffers, "{search:?}");
        assert!(
            odd.evaluations < 3 * round.evaluations,
            "{search:?}: {}",
            odd.evaluations
        );
    }
    let study = study(&line(1));
    let sized = slackline::optimize(
        study.line(),
        &Goal::default().with_target(0.55),
        &Options::default(),
    )
    .unwrap();
    let less = Goal::default()
        .with_target(0.55)
        .with_budget(sized.used - 1);
    assert_eq!(sized.used, sized.budget);
    assert!(slackline::optimize(study.line(), &less, &Options::default()).is_err());
}

/// A line of fixed cycles runs at the pace of its slowest, so an option at one of several equal
/// stations gains nothing alone.
#[test]
fn thirty_options_that_help_only_together_are_found_without_trying_every_set() {
    let cycles = [60.0, 60.0, 60.0, 60.0, 57.0, 57.0, 54.0, 54.0, 45.0, 45.0];
    let station =
        |(at, mean)| json!({"name": format!("S{at}"), "mean": mean, "scv": 0, "max_buffer": 0});
    let options = (0..cycles.len()).flat_map(|at| {
        [(3.0, 1_000), (6.0, 2_500), (12.0, 7_000)].map(|(cut, cost)| {
            json!({"name": format!("S{at} -{cut}"), "cost": cost, "station": format!("S{at}"), "set": {"mean": cycles[at] - cut}})
        })
    });
    let keys = json!({
        "station": Vec::from_iter(cycles.into_iter().enumerate().map(station)),
        "option": Vec::from_iter(options),
        "optimize": {"budget": 20_000},
    });
    let found = solved(&keys, Options::default());
    assert_near(
        throughput(&found),
        1.0 / 54.0,
        1e-6,
        "four stations by 6 and two by 3",
    );
    assert_eq!(
        found.used, 12_000,
        "nothing idle is bought: {:?}",
        found.options
    );
    assert!(found.evaluations < 20_000, "{}", found.evaluations);
}
