//! Logs of parts, and the first line that they give.

use super::{HEADER, LINE, fit, fit_onto};

/// A part every minute, along the stations and for the seconds that `route` gives it.
fn scans(parts: u32, route: impl Fn(u32) -> Vec<(&'static str, u32)>) -> String {
    let mut rows = Vec::new();
    for part in 0..parts {
        let mut time = 1_776_150_000 + 60 * part;
        for (station, seconds) in route(part) {
            rows.push(format!("P{part},{station},{time},{}\n", time + seconds));
            time += seconds + 1;
        }
    }
    rows.sort();
    format!("Part,Station,Start,End\n{}", rows.concat())
}

#[test]
fn a_first_line_follows_the_parts() {
    let log = scans(200, |part| {
        let mut route = vec![("Saw", 40), ("Oven", 110), ("Test", 20)];
        route.extend(
            (part % 10 == 3)
                .then_some([("Mend", 16), ("Test", 20)])
                .into_iter()
                .flatten(),
        );
        route.push(("Pack", 15));
        route.truncate(if part % 20 == 7 { 2 } else { 6 });
        route
    });
    // The log begins with parts already in the line.
    let log = log
        .lines()
        .filter(|row| !row.starts_with("P0,Saw") && !row.starts_with("P0,Oven"));
    let fitted = fit_onto("", &[&log.collect::<Vec<_>>().join("\n")], "").unwrap();
    let text = fitted.document.text();
    let stations = &fitted.document.study().line.stations;
    let found = stations.iter().map(|station| {
        (
            station.name.as_str(),
            station.cycle.mean(),
            station.machines,
        )
    });
    let wanted = [
        ("Saw", 40.0, 1),
        ("Oven", 110.0, 2),
        ("Test", 20.0, 1),
        ("Pack", 15.0, 1),
        ("Mend", 16.0, 1),
    ];
    assert_eq!(Vec::from_iter(found), wanted, "{text}");
    for line in [
        "scrap = \"5.03%\"",
        "next = { Pack = \"90.48%\", Mend = \"9.52%\" }",
        "next = \"exit\"",
        "next = \"Test\"",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_missed_scan_is_no_route() {
    let log = scans(100, |part| {
        let all = [("Saw", 40), ("Drill", 30), ("Pack", 20)].into_iter();
        all.filter(|(station, _)| part != 50 || *station != "Drill")
            .collect()
    });
    let fitted = fit_onto("", &[&log], "").unwrap();
    assert!(
        fitted.document.study().line.is_series(),
        "{}",
        fitted.document.text()
    );
    fitted.notes("missed scans: 1");
}

#[test]
fn a_long_visit_is_a_stop_unless_a_log_of_stops_has_it() {
    let log = scans(100, |part| {
        vec![
            ("Press", 30),
            ("Washer", if part % 50 == 9 { 50 } else { 20 }),
        ]
    });
    let alone = fit(&log, "");
    alone.has("Washer", 2, 1.0).has("Press", 0, 0.0);
    assert_eq!(
        alone.station("Washer").cycle.as_ref().unwrap().mean.value,
        20.0
    );
    let stops =
        format!("{HEADER}Washer,1776150575,1776150605,Leak\nWasher,1776153575,1776153605,Leak\n");
    let both = fit_onto(LINE, &[&log, &stops], "").unwrap();
    both.has("Washer", 2, 1.0);
    let washer = &both.document.study().line.stations[1];
    assert_eq!(
        (washer.cycle.mean(), washer.stops[0].name.as_str()),
        (20.0, "Leak")
    );
}

#[test]
fn a_lot_is_one_part_or_its_pieces() {
    let log = scans(6, |_| vec![("Press", 50)])
        .replace('\n', ",10\n")
        .replace("End,10", "End,Qty");
    for (flag, cycle) in [("--lots whole", 50.0), ("--lots split", 5.0)] {
        assert_eq!(
            fit(&log, flag).document.study().line.stations[0]
                .cycle
                .mean(),
            cycle
        );
    }
}

#[test]
fn a_start_that_is_an_arrival_is_no_start_of_work() {
    let row = |part: u32| {
        format!(
            "P{part},Press,{},{}\n",
            1_776_150_000 + 10 * part,
            1_776_150_040 + 40 * part
        )
    };
    let fitted = fit(
        &format!(
            "Part,Station,In,Out\n{}",
            String::from_iter((0..20).map(row))
        ),
        "",
    );
    fitted.notes("more parts are in at once");
    assert_eq!(fitted.document.study().line.stations[0].cycle.mean(), 40.0);
}

#[test]
fn any_way_of_giving_a_cycle_gives_way_to_the_log() {
    let log = scans(6, |part| vec![("Press", 40 + part % 2 * 4)]);
    for (cycle, keeps_shape) in [
        ("samples = [1, 2]", false),
        ("triangular = [1, 2, 4]", false),
        ("rate = 2\ndistribution = \"exponential\"", false),
        ("mean = 9\nscv = 4\nskewness = 9", false),
        ("mean = 9\nsd = 2\ndistribution = \"lognormal\"", true),
    ] {
        let fitted = fit_onto(&LINE.replace("mean = 42\nscv = 0", cycle), &[&log], "").unwrap();
        assert_eq!(fitted.document.study().line.stations[0].cycle.mean(), 42.0);
        assert_eq!(
            fitted.document.text().contains("distribution"),
            keeps_shape,
            "{cycle}"
        );
    }
}

#[test]
fn stops_beside_scans_rest_on_the_scanned_work_and_machines() {
    let log = scans(100, |part| {
        vec![("Saw", 40), ("Oven", if part == 50 { 115 } else { 100 })]
    });
    let stop = |start: u32| format!("{HEADER}Oven,{start},{},Door\n", start + 15);
    let fitted = fit_onto("", &[&log, &stop(1_776_153_090)], "").unwrap();
    let oven = fitted.station("Oven");
    assert!(
        (oven.stops[0].mtbf.value / 10_000.0 - 1.0).abs() < 0.01,
        "{oven:?}"
    );
    assert!((oven.running / 12_100.0 - 1.0).abs() < 0.01, "{oven:?}");
    assert!(
        fitted
            .report
            .warnings()
            .iter()
            .all(|text| !text.contains("one clock"))
    );
    let long = log.replace("1776153041,1776153156", "1776153041,1776153171");
    let late = fit_onto("", &[&long, &stop(1_776_154_090)], "").unwrap();
    assert!(late.report.warnings()[0].contains("one clock"));
}

#[test]
fn a_visit_that_is_scanned_out_a_year_late_is_dropped() {
    let log = scans(400, |_| vec![("Press", 40)]).replace(",1776150040\n", ",1807686040\n");
    fit(&log, "")
        .has("Press", 0, 0.0)
        .notes("a hundred other parts passed");
}

#[test]
fn pallets_that_come_round_stand_for_parts() {
    let log = scans(60, |_| vec![("Saw", 40), ("Drill", 30)]).replace("Part,", "Pallet,");
    let on_pallets = (0..60).rev().fold(log, |log, part| {
        log.replace(&format!("P{part},"), &format!("W{},", part % 5))
    });
    let fitted = fit_onto("", &[&on_pallets], "").unwrap();
    let line = &fitted.document.study().line;
    assert!(
        line.is_series() && line.stations[0].name == "Saw",
        "{}",
        fitted.document.text()
    );
}
