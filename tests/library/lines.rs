//! Lines for tests to work on.

use proptest::prelude::*;
use serde_json::{Value, json};
use slackline::Line;

pub fn line(keys: Value) -> Line {
    crate::reference::study(&keys).line().clone()
}

/// The keys of a line small enough for `exact`, with everything that it can model.
pub fn small() -> impl Strategy<Value = Value> {
    let scv = || prop::sample::select(vec![0.4, 0.7, 1.0, 1.0, 2.5]);
    let station = (0.6..1.4, scv(), 1..=2_u32, 0..3_u32, 0..4, 0..3).prop_map(|(mean, scv, machines, buffer, fails, scraps)| {
        let mut keys = json!({"mean": mean * f64::from(machines), "scv": scv, "machines": machines, "buffer": buffer});
        if fails == 0 {
            keys["mtbf"] = json!(12);
            keys["mttr"] = json!(2);
            keys["scv"] = json!(1);
        }
        if scraps == 0 {
            keys["scrap"] = json!(0.15);
        }
        keys
    });
    (
        prop::collection::vec(station, 1..=3),
        prop::option::of((0.5..2.0, scv())),
    )
        .prop_map(|(stations, arrivals)| match arrivals {
            Some((mean, scv)) => {
                json!({"station": stations, "arrivals": {"mean": mean, "scv": scv}})
            }
            None => json!({"station": stations}),
        })
}
