//! `risk` and `optimize --service` on twelve stations with thirty uncertain inputs.

use serde_json::{Value, json};
use slackline::Options;

use crate::families::{MIXED, problem};
use crate::measure::report;
use crate::reference::study;
use crate::searches::run;

/// Nine stations break down, so with the cycles there are 30 inputs. A day has 900 cycles, and the quota is the mean day's.
fn uncertain(family: &str) -> Value {
    let mut keys = problem(family, 12, 0);
    for (at, station) in keys["station"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .enumerate()
    {
        let station = station.as_object_mut().unwrap();
        if at % 4 == 3 {
            station
                .retain(|key, _| !["availability", "mttr", "repair_scv"].contains(&key.as_str()));
        } else if !station.contains_key("mttr") {
            station.extend([
                ("mttr".into(), 8.into()),
                ("availability".into(), 0.95.into()),
            ]);
        }
    }
    (keys["optimize"], keys["time_unit"]) = (json!({}), "min".into());
    keys["uncertainty"] = json!({"mean": "3%", "mtbf": "30%", "mttr": "30%"});
    let today = slackline::evaluate(study(&keys).line(), &Options::default()).unwrap();
    keys["demand"] = json!({"quota": format!("{:.0}/900 min", 900.0 * today.throughput)});
    keys
}

pub fn all() {
    for family in ["automated", "manual", "parallel", MIXED] {
        let keys = uncertain(family);
        report(
            &format!("`risk`, 12 `{family}` stations, 30 uncertain inputs"),
            run("risk FILE", &keys),
            "3 s",
        );
        report(
            "`optimize --service 95%` on that line",
            run("optimize FILE --service 95%", &keys),
            "20 s",
        );
    }
}
