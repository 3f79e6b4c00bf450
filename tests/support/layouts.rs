//! Fresh random layouts, with any mix of feeders, lanes, rework, packs, conveyors, pallets, stops and
//! crews.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq)]
pub enum Times {
    /// With nothing that `exact` refuses, and few places.
    Exponential,
    Any,
}

struct Builder {
    random: Xoshiro256PlusPlus,
    times: Times,
    has_pallets: bool,
    stations: Vec<Value>,
}

fn name(index: usize) -> String {
    format!("S{index}")
}

impl Builder {
    fn chance(&mut self, chance: f64) -> bool {
        self.random.random_bool(chance)
    }

    fn places(&mut self) -> u32 {
        self.random
            .random_range(0..=if self.times == Times::Any { 6 } else { 1 })
    }

    /// A station whose machines together take about this long for a cycle.
    fn add(&mut self, pace: f64) -> usize {
        let machines = 1 + u32::from(self.chance(0.25));
        let mean = pace * f64::from(machines) * self.random.random_range(0.7..1.1);
        let index = self.stations.len();
        let mut station = json!({"name": name(index), "mean": mean, "scv": 1, "machines": machines, "buffer": self.places()});
        let mut stops = Vec::new();
        if self.chance(if self.times == Times::Any { 0.5 } else { 0.2 }) {
            stops.push(json!({"name": "Jam", "mtbf": 20.0 * mean, "mttr": 2.0 * mean}));
        }
        if self.times == Times::Any {
            station["scv"] = json!([0.0, 0.1, 0.5].choose(&mut self.random));
            if self.chance(0.2) {
                stops.push(json!({"name": "Tool", "every": 30, "mttr": 3.0 * mean}));
            }
            if self.chance(0.2) {
                station["travel_per_place"] = json!(0.3 * pace);
            }
        }
        if !stops.is_empty() {
            station["stop"] = stops.into();
            if self.chance(0.6) {
                station["crew"] = json!("Fitters");
            }
        }
        if self.chance(0.2) {
            station["scrap"] = json!(0.05);
        }
        self.stations.push(station);
        index
    }

    /// A stretch of the line, from the station that it adds first. Gives the station that ends it,
    /// whose `next` is still open.
    fn section(&mut self) -> usize {
        let first = self.add(1.0);
        match self.random.random_range(0..6) {
            0 => {
                let feeder = self.add(0.5);
                self.stations[feeder]["feeds"] =
                    json!({"station": name(first), "takes": 2, "buffer": self.places()});
                first
            }
            1 | 2 => {
                let lanes = [self.add(2.0), self.add(2.0)];
                let last = self.add(1.0);
                self.stations[first]["next"] = if self.chance(0.5) {
                    json!(lanes.map(name))
                } else {
                    json!({name(lanes[0]): 0.4, name(lanes[1]): 0.6})
                };
                for lane in lanes {
                    self.stations[lane]["next"] = json!(name(last));
                }
                last
            }
            3 if !(self.has_pallets && first == 0) => {
                let mend = self.add(3.0);
                let last = self.add(1.0);
                let again = if self.chance(0.3) { first } else { mend };
                self.stations[first]["next"] = json!({name(last): 0.7, name(mend): 0.3});
                self.stations[mend]["next"] = json!({name(first): 0.8});
                let other = if again == mend {
                    name(mend)
                } else {
                    name(last)
                };
                self.stations[mend]["next"][other] = json!(0.2);
                last
            }
            4 if !self.has_pallets => {
                let station = &mut self.stations[first];
                station["takes"] = json!(2);
                station["makes"] = json!(2);
                station["mean"] = json!(2.0 * station["mean"].as_f64().unwrap());
                first
            }
            _ => first,
        }
    }
}

/// The keys of a line file with at least so many stations. Station n is called `Sn`.
pub fn random_layout(seed: u64, stations: usize, times: Times) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let has_pallets = random.random_bool(0.25);
    let mut builder = Builder {
        random,
        times,
        has_pallets,
        stations: Vec::new(),
    };
    let mut last = builder.section();
    while builder.stations.len() < stations {
        builder.stations[last]["next"] = json!(name(builder.stations.len()));
        last = builder.section();
    }
    builder.stations[last]["next"] = json!("exit");
    let has_arrivals = builder.chance(0.25);
    let on_loop = builder
        .stations
        .iter()
        .filter(|station| station.get("feeds").is_none());
    let room: u64 = on_loop
        .map(|station| station["buffer"].as_u64().unwrap() + station["machines"].as_u64().unwrap())
        .sum();
    let mut line = json!({"station": builder.stations, "crew": [{"name": "Fitters", "size": 1 + stations / 10}]});
    if has_pallets && room > 1 {
        line["pallets"] = json!({"count": builder.random.random_range(room / 2..room)});
    } else if has_arrivals {
        line["arrivals"] = json!({"mean": 1.5, "scv": 1});
    }
    line
}
