//! Lines whose parts all take one way run in vectors. The chain and the other engines share
//! no code with that.

use proptest::prelude::*;
use serde_json::{Value, json};
use slackline::Method;

use crate::lines::line;
use crate::{assert_near, by, seeded};

#[test]
fn parallel_machines_leave_no_odd_part_between_an_oven_and_a_packer() {
    for [between, packers] in [[2, 1], [1, 2], [2, 2], [3, 1]] {
        let line = line(json!({"station": [
            {"mean": 2, "scv": 1, "makes": 2},
            {"mean": 0.5 * f64::from(between), "scv": 1, "machines": between, "buffer": 1},
            {"mean": 2 * packers, "scv": 1, "machines": packers, "takes": 2, "buffer": 1},
        ]}));
        let [got, wanted] = [Method::Simulation, Method::Exact].map(|method| by(method, &line));
        let within = 2.0 * got.half_width.unwrap();
        assert_near(got.throughput, wanted.throughput, within, "throughput");
        assert_near(got.wip / wanted.wip, 1.0, 0.004, "wip");
    }
}

fn station() -> impl Strategy<Value = Value> {
    let sizes = prop::sample::select(vec![(1, 1), (1, 1), (4, 4), (2, 1), (1, 3), (6, 4)]);
    (0.7..1.1, 1..=3_u32, 0..5, sizes, 0..3).prop_map(|(pace, machines, buffer, sizes, ride)| {
        let (takes, makes) = sizes;
        json!({
            "mean": pace * f64::from(machines * takes), "scv": 0.5, "machines": machines,
            "buffer": buffer, "takes": takes, "makes": makes, "travel": ride,
        })
    })
}

/// A main line of three stations, and a feeder of two.
fn tree() -> impl Strategy<Value = Value> {
    let stations = prop::collection::vec(station(), 5);
    (stations, 1..=3, 0..3_usize, any::<bool>()).prop_map(|(mut stations, takes, fed, is_open)| {
        stations[fed]["name"] = json!("Fed");
        stations[2]["next"] = json!("exit");
        stations[4]["feeds"] = json!({"station": "Fed", "takes": takes, "buffer": 1, "travel": 1});
        let mut keys = json!({"station": stations});
        if is_open {
            keys["arrivals"] = json!({"mean": 1.2, "scv": 2});
        }
        keys
    })
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_vectors_agree_with_a_run_part_by_part(mut keys in tree()) {
        keys["station"][2]["next"] = json!("Last");
        let last = json!({"name": "Last", "mean": 0.2, "scv": 1, "buffer": 1, "next": "exit"});
        keys["station"].as_array_mut().unwrap().push(last);
        let got = by(Method::Simulation, &line(keys.clone()));
        // Any fork takes a line out of the vectors.
        keys["station"][2]["next"] = json!({"Last": 0.999_999, "exit": 0.000_001});
        let wanted = by(Method::Simulation, &line(keys));
        let noise = got.half_width.unwrap().hypot(wanted.half_width.unwrap());
        assert_near(got.throughput, wanted.throughput, 2.0 * noise, "throughput");
        assert_near(got.wip / wanted.wip, 1.0, 0.01, "wip");
        assert_near(got.cycle_time / wanted.cycle_time, 1.0, 0.015, "cycle time");
        assert_near(got.blocking, wanted.blocking, 0.005, "blocking");
        assert_near(got.loss_probability, wanted.loss_probability, 0.005, "loss");
        for (got, wanted) in got.stations.iter().zip(&wanted.stations) {
            assert_near(got.blocked, wanted.blocked, 0.008, "blocked");
            assert_near(got.starved, wanted.starved, 0.008, "starved");
        }
    }
}
