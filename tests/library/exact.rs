use serde_json::json;
use slackline::{Method, Options};

use crate::lines::line;
use crate::reference::{number, numbers, rows};
use crate::{assert_near, by};

#[test]
fn matches_the_published_and_closed_form_values() {
    for row in rows("exact.jsonl") {
        let got = by(Method::Exact, row.study.line());
        assert_near(
            got.throughput,
            number(&row.json["throughput"]),
            number(&row.json["tolerance"]),
            &row.name,
        );
    }
}

#[test]
fn matches_the_exact_rows_of_the_paper() {
    for row in rows("paper.jsonl")
        .iter()
        .filter(|row| row.json["reference"]["half_width"] == 0.0)
    {
        let got = by(Method::Exact, row.study.line());
        let wanted = &row.json["reference"];
        assert_near(
            got.throughput,
            number(&wanted["throughput"]),
            1e-7,
            &row.name,
        );
        for (station, parts) in got.stations.iter().zip(numbers(&wanted["mean_parts"])) {
            assert_near(station.mean_parts, parts, 1e-5, &row.name);
        }
    }
}

#[test]
fn solves_two_stations_with_the_largest_buffer() {
    for (mean, wanted) in [(1.0, 100_002.0 / 100_003.0), (2.0, 0.5), (0.5, 1.0)] {
        let line = line(
            json!({"station": [{"mean": 1, "scv": 1}, {"mean": mean, "scv": 1, "buffer": 100_000}]}),
        );
        assert_near(by(Method::Exact, &line).throughput, wanted, 1e-9, "M/M/1/K");
    }
}

#[test]
fn refuses_with_the_count_or_the_station() {
    let refusal = |stations| {
        let options = Options::default().with_method(Method::Exact);
        slackline::evaluate(&line(json!({"station": stations})), &options)
            .unwrap_err()
            .to_string()
    };
    let large = refusal(vec![json!({"mean": 1, "scv": 1, "buffer": 9_997}); 3]);
    assert!(
        large.contains("99,999,999 states") && large.contains("simulation"),
        "{large}"
    );
    assert!(refusal(vec![json!({"name": "Press", "mean": 1, "scv": 0})]).contains("Press"));
}
