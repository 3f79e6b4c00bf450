//! `fit`, on the logs of simulated plants.

use crate::plant::{Plant, SHIFTS, random_stations};
use crate::run_in;
use crate::trials::{KINDS, Kept, Trial};

#[test]
fn about_95_percent_of_parameters_lie_within_their_intervals() {
    let plants: Vec<Plant> = (100..110)
        .map(|seed| Plant::run(random_stations(seed, &[1.0]), 160.0, seed))
        .collect();
    for kept in KINDS {
        let trials: Vec<Trial> = plants
            .iter()
            .map(|plant| Trial::of(plant, &plant.line(), kept))
            .collect();
        let covered: Vec<bool> = trials
            .iter()
            .flat_map(|trial| trial.covered.clone())
            .collect();
        let share = covered.iter().filter(|&&holds| holds).count() as f64 / covered.len() as f64;
        assert!(
            covered.len() > 100 && (0.89..0.995).contains(&share),
            "{kept:?}: {share} of {}",
            covered.len()
        );
        let error = trials.iter().map(|trial| trial.error.abs()).sum::<f64>() / trials.len() as f64;
        assert!(
            error < 0.01,
            "{kept:?}: the line's output is off by {error} on average"
        );
        assert!(
            trials.iter().filter(|trial| trial.warns()).count() <= 1,
            "{kept:?}"
        );
        let sure = trials.iter().filter(|trial| trial.is_sure()).count();
        let changed = trials.iter().filter(|it| !it.changes().is_empty()).count();
        // At a rate of one false change in twenty logs, three in ten would be a chance of 1%.
        assert!(
            sure >= 9 && changed <= 2,
            "{kept:?}: {sure} sure, {changed} changed"
        );
    }
}

#[test]
fn a_log_of_parts_alone_gives_back_the_plants_machines_and_buffers() {
    for seed in 0..4 {
        let plant = Plant::run(random_stations(seed, &[1.0]), 48.0, seed);
        let line: toml::Table = Trial::of(&plant, "", Kept::PartsAlone)
            .line
            .parse()
            .unwrap();
        let count = |station: &toml::Value, key, usual| {
            station
                .get(key)
                .map_or(usual, |count| count.as_integer().unwrap() as usize)
        };
        let found = line["station"].as_array().unwrap().iter();
        let found =
            found.map(|station| (count(station, "machines", 1), count(station, "buffer", 0)));
        let wanted = plant
            .stations
            .iter()
            .map(|station| (station.machines, station.buffer));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(wanted), "seed {seed}");
    }
}

#[test]
fn a_line_that_is_not_the_plant_gets_a_warning() {
    let plant = Plant::run(random_stations(2, &[1.0]), 160.0, 2);
    let roomy = plant.line().replace("buffer = 0", "buffer = 60");
    let trial = Trial::of(&plant, &roomy, Kept::States);
    assert!(trial.warns() && trial.error > 0.05, "{}", trial.error);
    assert!(
        trial.summary["warnings"][0]
            .as_str()
            .unwrap()
            .contains("more than the plant did")
    );
}

#[test]
fn the_line_the_summary_and_the_reports_go_where_they_should() {
    let plant = Plant::run(random_stations(3, &[1.0]), 32.0, 3);
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    std::fs::write(folder.path().join("line.toml"), plant.line()).unwrap();
    std::fs::write(folder.path().join("stops.csv"), plant.stop_log()).unwrap();
    let shifts = SHIFTS.replace(' ', ",");
    let fit = |words: &str| {
        run_in(
            folder.path(),
            &format!("fit {words} --shifts {shifts}"),
            plant.stop_log(),
        )
    };

    let plain = fit("line.toml stops.csv --threads 1");
    assert!(
        plain.errors.contains("Model") && plain.errors.contains("note: classed as stop"),
        "{}",
        plain.errors
    );
    let line = plain.answer();
    let summary = fit(
        "line.toml - -o fitted.toml -o fit.html -o fit.csv -o fit.xlsx --format json --threads 2",
    )
    .json();
    assert_eq!(
        read("fitted.toml"),
        line.replace("to stops.csv", "to standard input")
    );
    let evaluated = run_in(folder.path(), "evaluate fitted.toml --format json", "").json();
    assert_eq!(summary["model"]["throughput"], evaluated["throughput"]);
    assert!(read("fit.html").contains("Lost time by reason"));
    assert!(
        std::fs::metadata(folder.path().join("fit.xlsx"))
            .unwrap()
            .len()
            > 1_000
    );
    assert_eq!(
        fit("line.toml stops.csv -o fitted.toml --format csv").answer(),
        read("fit.csv")
    );

    fit("line.toml stops.csv -o stops.csv").fails(2, "never overwritten");
    assert_eq!(read("stops.csv"), plant.stop_log());
    fit("line.toml stops.csv --hours 8").fails(2, "cannot be used with");
    run_in(folder.path(), "evaluate stops.csv", "").fails(2, "log of stops|slackline fit");
}

#[test]
fn a_fit_keeps_a_stations_changeovers_and_does_not_count_them_twice() {
    let line = r#"time_unit = "s"
sequence = ["A", "B"]
product = [{ name = "A", lot = 50 }, { name = "B", lot = 50 }]

[[station]]
name = "Press"
mean = 60
scv = 0

[[station.stop]]
name = "Die change"
on = "changeover"
between = { A = { B = "9 min" } }
"#;
    let mut log = String::from("Machine,Start,End,Reason\n");
    for hour in 6..22 {
        log += &format!("Press,2026-03-02 {hour:02}:10,2026-03-02 {hour:02}:12,Jam\n");
        log += &format!("Press,2026-03-02 {hour:02}:30,2026-03-02 {hour:02}:35,Die change\n");
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("line.toml"), line).unwrap();
    let ran = run_in(folder.path(), "fit line.toml - --shifts Mon,6-22", log);
    assert!(
        ran.errors.contains("`Die change` at `Press` is left out"),
        "{}",
        ran.errors
    );
    let fitted = ran.answer();
    assert!(
        fitted.contains("Jam") && fitted.contains(r#"{ B = "9 min" }"#),
        "{fitted}"
    );
    assert_eq!(fitted.matches("Die change").count(), 1, "{fitted}");
}
