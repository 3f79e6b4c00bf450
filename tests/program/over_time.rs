//! What `fit` finds in a log beside its averages: changes, periods, products and clusters.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;
use serde_json::Value;

use crate::plant::{Plant, random_stations};
use crate::trials::{WEEK, tripled};
use crate::{assert_near, figure, run_in};

/// 06:00 on Monday, 2026-05-04.
const MONDAY: i64 = 1_777_874_400;

fn at(seconds: f64) -> String {
    let moment = jiff::Timestamp::from_second(MONDAY + seconds as i64).unwrap();
    moment.strftime("%Y-%m-%d %H:%M:%S").to_string()
}

/// The summary and the line file of a fit to one log. With an empty `line`, there is no line file.
fn fit(line: &str, log: &str, flags: &str) -> (Value, toml::Table) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("line.toml"), line).unwrap();
    let line = if line.is_empty() { "" } else { "line.toml" };
    let words = format!("fit {line} - --zone UTC --strict -o fitted.toml --format json {flags}");
    let summary = run_in(folder.path(), &words, log).json();
    let fitted = std::fs::read_to_string(folder.path().join("fitted.toml")).unwrap();
    (summary, fitted.parse().unwrap())
}

#[test]
fn a_tripled_fault_is_found_with_its_day_and_its_size() {
    for seed in 0..4 {
        let change = tripled(seed, 0, 2.0).expect("no change is found");
        let factor = figure(&change["before"]) / figure(&change["after"]);
        let from = change["from"].as_str().unwrap();
        assert!(
            (2.3..3.9).contains(&factor) && ("2026-05-15"..="2026-05-19").contains(&from),
            "{change}"
        );
    }
}

#[test]
fn periods_add_up_to_the_log_and_each_is_the_fit_of_its_own_days() {
    let plant = Plant::run(random_stations(3, &[1.0]), 2.0 * WEEK, 3);
    let fit = |flags| fit(&plant.line(), &plant.part_log(false), flags).0;
    let whole = fit("--by week --test-last 1%");
    let weeks = whole["periods"].as_array().unwrap();
    let days = Vec::from_iter(weeks.iter().map(|it| [&it["from"], &it["to"]]));
    assert_eq!(
        days,
        [["2026-05-04", "2026-05-08"], ["2026-05-11", "2026-05-14"]]
    );
    let log = plant.part_log(false);
    let last = &plant.stations.last().unwrap().name;
    let made = |within: std::ops::Range<&str>| {
        let rows = log.lines().map(|row| Vec::from_iter(row.split(',')));
        rows.filter(|row| row[1] == last && within.contains(&row[3]))
            .count() as f64
    };
    assert_near(
        &weeks[0]["output"],
        made("2026-05-04".."2026-05-09"),
        1.0,
        "first week",
    );

    let second = fit("--from 2026-05-11 --to 2026-05-14");
    let throughput = figure(&weeks[1]["throughput"]);
    assert_near(
        &second["plant"]["throughput"],
        throughput,
        0.002 * throughput,
        "second week",
    );

    let test = &whole["test"];
    let friday = made("2026-05-15".."2026-05-16");
    assert_eq!(
        (&test["from"], &test["days"]),
        (&"2026-05-15".into(), &1.into())
    );
    assert_near(
        &test["plant_mean"],
        friday,
        1.0,
        "the day that was held back",
    );
    assert_near(
        &test["forecast"]["mean"],
        16.0 * 3600.0 * plant.throughput(),
        0.03 * friday,
        "forecast",
    );
}

#[test]
fn scans_give_the_products_their_lots_times_and_changeovers() {
    const PRODUCTS: [(&str, usize, [f64; 2]); 3] = [
        ("A", 12, [50.0, 30.0]),
        ("B", 6, [70.0, 35.0]),
        ("C", 20, [60.0, 45.0]),
    ];
    const CHANGEOVER: f64 = 600.0;
    let mut log = String::from("Serial,Product,Station,Start,End\n");
    let (mut now, mut serial) = (0.0, 0);
    for (product, lot, [turn, wash]) in PRODUCTS.iter().cycle().take(36) {
        for _ in 0..*lot {
            serial += 1;
            let [start, middle, end] = [now, now + turn, now + turn + wash].map(at);
            writeln!(
                log,
                "S{serial},{product},Turn,{start},{middle}\nS{serial},{product},Wash,{middle},{end}"
            )
            .unwrap();
            now += turn;
        }
        now += CHANGEOVER;
    }
    let (summary, line) = fit("", &log, "");
    assert_eq!(line["sequence"], toml::Value::from(vec!["A", "B", "C"]));
    for (at, (name, lot, times)) in PRODUCTS.into_iter().enumerate() {
        assert_eq!(line["product"][at]["lot"].as_integer(), Some(lot as i64));
        for (station, time) in times.into_iter().enumerate() {
            assert_near(
                &summary["stations"][station]["cycle"]["products"][at]["mean"],
                time,
                0.01,
                name,
            );
        }
    }
    let changeover = &summary["stations"][0]["stops"][0];
    assert_eq!(changeover["on"], "changeover");
    assert_near(&changeover["mttr"], CHANGEOVER, 1.0, "changeover");
    let round = 12.0 * 50.0 + 6.0 * 70.0 + 20.0 * 60.0 + 3.0 * CHANGEOVER;
    assert_near(
        &summary["model"]["throughput"],
        38.0 / round,
        0.005 * 38.0 / round,
        "output",
    );
}

#[test]
fn stops_in_clusters_get_an_mtbf_scv_and_random_ones_do_not() {
    let line = "time_unit = 's'\n[[station]]\nname = 'Press'\nmean = 42\nscv = 0\n";
    // The gaps mix two exponentials of these means, four short ones to a long one.
    let scv = |short: f64, long: f64| {
        let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut log, mut now) = (String::from("Machine,Start,End,Reason\n"), 0.0);
        let (mut sum, mut squares) = (0.0, 0.0);
        for _ in 0..1500 {
            let gap =
                if random.random_bool(0.8) { short } else { long } * random.sample::<f64, _>(Exp1);
            (now, sum, squares) = (now + gap + 60.0, sum + gap, squares + gap * gap);
            writeln!(log, "Press,{},{},Jam", at(now - 60.0), at(now)).unwrap();
        }
        let fitted =
            fit(line, &log, "--shifts 24/7").0["stations"][0]["stops"][0]["mtbf_scv"].clone();
        (fitted, 1500.0 * squares / (sum * sum) - 1.0)
    };
    assert_eq!(scv(2000.0, 2000.0).0, Value::Null);
    let (fitted, drawn) = scv(500.0, 8000.0);
    assert_near(&fitted, drawn, 0.03 * drawn, "mtbf_scv");
}
