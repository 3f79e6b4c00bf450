use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use slackline::{Line, Method, Performance, Station};

use crate::reference::{buffers, family, number, numbers, rows};
use crate::{assert_near, by, seeded};

fn eq14(performance: &Performance) -> f64 {
    number(&serde_json::to_value(performance).unwrap()["eq14_throughput"])
}

#[test]
fn gives_back_the_papers_tables() {
    for row in rows("paper.jsonl") {
        let got = by(Method::Cox2, row.study.line());
        assert_near(
            eq14(&got),
            number(&row.json["printed"]["eq14_throughput"]),
            0.002,
            &row.name,
        );
        assert_near(
            got.throughput,
            number(&row.json["cox2_throughput"]),
            0.002,
            &row.name,
        );
        for (station, printed) in got
            .stations
            .iter()
            .zip(numbers(&row.json["printed"]["mean_parts"]))
        {
            assert_near(station.mean_parts, printed, 0.025, &row.name);
        }
        assert!(
            got.converged && got.iterations <= 20,
            "{} took {} sweeps",
            row.name,
            got.iterations
        );
    }
}

#[test]
fn gives_back_the_figures_of_the_printed_allocations() {
    for row in &rows("paper-allocations.jsonl")[..5] {
        for printed in row.json["printed"].as_object().unwrap().values() {
            let line = row
                .study
                .line()
                .with_buffers(&buffers(&printed["buffers"]))
                .unwrap();
            assert_near(
                eq14(&by(Method::Cox2, &line)),
                number(&printed["eq14_throughput"]),
                0.002,
                &row.name,
            );
        }
    }
}

#[test]
fn equals_the_closed_form_of_m_m_1_k() {
    for (load, buffer) in [(0.5_f64, 0), (0.9, 4), (1.0, 9), (2.5, 200)] {
        let line = Line::with_arrivals(1.0 / load, 1.0, vec![Station::new("", 1.0, 1.0).unwrap()])
            .unwrap();
        let got = by(Method::Cox2, &line.with_buffers(&[buffer]).unwrap());
        let weights: Vec<f64> = (0..buffer as i32 + 2)
            .map(|parts| load.powi(parts))
            .collect();
        let total: f64 = weights.iter().sum();
        let wip = weights
            .iter()
            .enumerate()
            .map(|(parts, weight)| parts as f64 * weight)
            .sum::<f64>()
            / total;
        assert_near(got.throughput, 1.0 - 1.0 / total, 1e-12, "throughput");
        assert_near(
            got.loss_probability,
            weights.last().unwrap() / total,
            1e-12,
            "loss",
        );
        assert_near(got.wip, wip, 1e-9, "wip");
    }
}

#[test]
fn converges_close_to_every_open_reference_line() {
    for row in family("open") {
        let got = by(Method::Cox2, row.study.line());
        assert!(got.converged, "{}", row.name);
        assert_near(
            got.throughput / number(&row.json["reference"]["throughput"]),
            1.0,
            0.05,
            &row.name,
        );
    }
}

#[test]
fn converges_on_overloaded_and_idle_lines_with_buffers_to_200() {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(7);
    let mut failed = Vec::new();
    for case in 0..3000 {
        let count = random.random_range(2..=12);
        let alike = case % 7 == 0;
        let means: Vec<f64> = (0..count)
            .map(|_| {
                if alike {
                    1.0
                } else {
                    random.random_range(0.8..1.2)
                }
            })
            .collect();
        let stations = means
            .iter()
            .map(|&mean| Station::new("", mean, random.random_range(0.5..4.0)).unwrap())
            .collect();
        let load = [0.0, 0.001, 0.05, 1.0, 1.5, 3.0, 100.0, 1e4][case % 8];
        let line = if load == 0.0 {
            Line::new(stations)
        } else {
            Line::with_arrivals(1.0 / load, [0.5, 1.0, 4.0][case % 3], stations)
        };
        let places = |_| match case % 5 {
            0 => 200,
            1 => [0, 200][random.random_range(0..2)],
            2 => random.random_range(0..=200),
            3 => random.random_range(0..=30),
            _ => random.random_range(0..=2),
        };
        let got = by(
            Method::Cox2,
            &line
                .unwrap()
                .with_buffers(&(0..count).map(places).collect::<Vec<_>>())
                .unwrap(),
        );
        if !got.converged || means.iter().any(|mean| got.throughput * mean > 1.0 + 1e-12) {
            failed.push(case);
        }
    }
    assert!(failed.is_empty(), "{} failed: {failed:?}", failed.len());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn flow_is_conserved_and_bounded(
        gap in 0.2..5.0,
        gap_scv in 0.5..4.0,
        specs in prop::collection::vec((0.3..3.0, 0.5..5.0, 0..12_u32), 1..8),
    ) {
        let stations = specs.iter().map(|&(mean, scv, _)| Station::new("", mean, scv).unwrap()).collect();
        let buffers: Vec<u32> = specs.iter().map(|spec| spec.2).collect();
        let got = by(Method::Cox2, &Line::with_arrivals(gap, gap_scv, stations).unwrap().with_buffers(&buffers).unwrap());
        prop_assert!(got.converged);
        prop_assert!(got.throughput <= 1.0 / gap + 1e-12);
        assert_near(got.throughput * gap / (1.0 - got.loss_probability), 1.0, 2e-5, "admitted \
            parts leave");
        for (station, (mean, ..)) in got.stations.iter().zip(specs) {
            prop_assert!(got.throughput <= 1.0 / mean);
            assert_near(station.working / mean / got.throughput, 1.0, 1e-4, "every station makes \
                the same parts");
        }
    }
}
