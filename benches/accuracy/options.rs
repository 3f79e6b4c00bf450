//! The choice of options on lines too large for `exact`, against a whole search of every set.

use serde_json::{Value, json};

use crate::families::{MIXED, random_line};
use crate::levers::output;
use crate::priced::{every_purchase, with_options};
use crate::random_layouts::{Times, random_layout};
use crate::reference::number;

const OPTIONS: usize = 6;
const BUDGET: u64 = 14;

/// The share by which the best of every set, searched alone, beats the one that was chosen. The two
/// are simulated afresh where they differ.
fn shortfall(keys: &Value) -> f64 {
    let chosen = output("optimize", keys);
    let searched = every_purchase(keys)
        .into_iter()
        .filter(|it| it.cost <= BUDGET)
        .map(|bought| {
            let found = output(
                &format!("optimize --budget {}", BUDGET - bought.cost),
                &bought.keys,
            );
            (bought, found)
        });
    let searched = Vec::from_iter(searched);
    let rate = |found: &Value| number(&found["checked"]["throughput"]);
    let best = searched
        .iter()
        .max_by(|a, b| rate(&a.1).total_cmp(&rate(&b.1)))
        .unwrap();
    let afresh = |keys: &Value, found: &Value| {
        let words = format!(
            "evaluate --seed 7 --precision 0.05% --buffers {}",
            found["buffers"]
        );
        number(&output(&words, keys)["throughput"])
    };
    let mut own = keys.clone();
    let options = own["option"].as_array_mut().unwrap();
    options.retain(|it| chosen["options"].as_array().unwrap().contains(&it["name"]));
    let own = every_purchase(&own).pop().unwrap().keys;
    afresh(&best.0.keys, &best.1) / afresh(&own, &chosen) - 1.0
}

pub fn all() {
    println!("\n| Lines | Mean shortfall | Worst |\n| --- | --- | --- |");
    let of_family = |family| Vec::from_iter((0..4).map(|seed| random_line(family, seed)));
    let layouts = (0..3).map(|seed| random_layout(seed, 6, Times::Any));
    for (name, lines) in [
        ("`manual`", of_family("manual")),
        ("`automated`", of_family("automated")),
        ("`mixed`", of_family(MIXED)),
        ("layouts", layouts.collect()),
    ] {
        let each = (0..).zip(lines).map(|(seed, mut keys)| {
            keys["optimize"] = json!({"budget": BUDGET, "keep_buffers": true});
            100.0 * shortfall(&with_options(keys, OPTIONS, 1, seed))
        });
        let each = Vec::from_iter(each);
        let mean = each.iter().sum::<f64>() / each.len() as f64;
        let worst = each.iter().copied().fold(f64::MIN, f64::max);
        println!("| {} {name} | {mean:.2}% | {worst:.2}% |", each.len());
    }
}
