//! Random priced options for a line's keys, and the keys with some of them bought.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

/// Each costs some times `price`, which is about that of a place. No two set a key and its rival.
pub fn with_options(mut keys: Value, count: usize, price: u64, seed: u64) -> Value {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let stations = keys["station"].as_array_mut().unwrap();
    for (number, station) in (1..).zip(stations.iter_mut()) {
        if station["name"].is_null() {
            station["name"] = json!(format!("Station {number}"));
        }
        station["slot_size"] = json!(price * [1, 1, 2, 3].choose(random).unwrap());
    }
    let option = |number: usize| {
        let station = stations.choose(random).unwrap();
        let given = |key: &str| station[key].as_f64();
        let sets = [
            given("mean").map(|mean| json!({"mean": mean * random.random_range(0.6..0.95)})),
            Some(json!({"machines": given("machines").unwrap_or(1.0) + 1.0})),
            given("scv")
                .filter(|&scv| scv >= 1.0)
                .map(|scv| json!({"scv": scv / 2.0})),
            given("mtbf").map(|mtbf| json!({"mtbf": 2.0 * mtbf})),
            given("availability").map(|up| json!({"availability": (1.0 + up) / 2.0})),
            given("scrap")
                .filter(|&it| it > 0.0)
                .map(|it| json!({"scrap": it / 4.0})),
        ];
        let set = Vec::from_iter(sets.into_iter().flatten())
            .choose(random)
            .unwrap()
            .clone();
        let cost =
            price * random.random_range(1..=6) * if set["machines"].is_null() { 1 } else { 2 };
        json!({"name": format!("Option {number}"), "cost": cost, "station": station["name"], "set": set})
    };
    keys["option"] = (1..=count).map(option).collect();
    keys
}

pub struct Bought {
    /// With no options left.
    pub keys: Value,
    pub cost: u64,
}

/// Every set of a line's options in which no two set one key of one station.
pub fn every_purchase(keys: &Value) -> Vec<Bought> {
    let mut bare = keys.clone();
    let options = bare.as_object_mut().unwrap().remove("option").unwrap();
    let options = options.as_array().unwrap();
    let purchase = |chosen: u32| {
        let mut bought = Bought {
            keys: bare.clone(),
            cost: 0,
        };
        let mut touched = Vec::new();
        for option in (0..options.len())
            .filter(|at| chosen >> at & 1 == 1)
            .map(|at| &options[at])
        {
            bought.cost += option["cost"].as_u64().unwrap();
            let mut stations = bought.keys["station"].as_array_mut().unwrap().iter_mut();
            let station = stations.find(|it| it["name"] == option["station"]).unwrap();
            for (key, value) in option["set"].as_object().unwrap() {
                if touched.contains(&(&option["station"], key)) {
                    return None;
                }
                touched.push((&option["station"], key));
                station[key] = value.clone();
            }
        }
        Some(bought)
    };
    (0..1 << options.len()).filter_map(purchase).collect()
}

/// The same problem, priced in a unit that is so many times smaller.
pub fn repriced(keys: &Value, factor: u64) -> Value {
    let mut keys = keys.clone();
    let scale = |price: &mut Value| *price = json!(price.as_u64().unwrap() * factor);
    for (table, key) in [("station", "slot_size"), ("option", "cost")] {
        let all = keys[table].as_array_mut().unwrap();
        all.iter_mut().for_each(|one| scale(&mut one[key]));
    }
    scale(&mut keys["optimize"]["budget"]);
    keys
}
