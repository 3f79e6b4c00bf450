//! Inputs that are easily meant another way, and what the commands say of them.

use std::fs;

use calamine::{Reader, Xlsx, open_workbook};
use tempfile::tempdir;

use crate::{ROOT, figure, run, run_in};

const LINE: &str = "time_unit = 's'\n[[station]]\nname = 'Press'\nmean = 42\nscv = 1\n\
                    [[station]]\nname = 'Washer'\nmean = 38\nscv = 1\n";
const IDLE_CREW: &str = "crew = 'Ops'\n[[crew]]\nname = 'Ops'\nsize = 1\n";
const SATURDAY: &str = "tests/data/faults/stop-into-saturday.csv";

#[test]
fn a_target_by_the_day_says_its_hours_in_every_form_of_the_answer() {
    const SAID: &str = "1500 in 24 running hours";
    let filed = format!("{LINE}[optimize]\ntarget = '1500 parts per day'\n");
    for (flag, line) in [("--target 1500/d", LINE), ("", &filed)] {
        let folder = tempdir().unwrap();
        let at = |name| folder.path().join(name);
        let answer = |words: &str| run_in(folder.path(), &format!("{words} {flag}"), line);
        for command in ["optimize - -o a.html -o a.xlsx", "compare -"] {
            let table = answer(command).answer();
            assert!(
                Vec::from_iter(table.split_whitespace())
                    .join(" ")
                    .contains(SAID),
                "{table}"
            );
        }
        assert!(fs::read_to_string(at("a.html")).unwrap().contains(SAID));
        let mut workbook: Xlsx<_> = open_workbook(at("a.xlsx")).unwrap();
        let summary = workbook.worksheet_range("Summary").unwrap();
        assert!(
            summary
                .cells()
                .any(|(_, _, cell)| cell.to_string().contains(SAID))
        );
        let json = answer("optimize - --format json").json();
        assert_eq!(json["target_hours_per_day"], 24);
        assert!((figure(&json["target"]) * 86_400.0 - 1500.0).abs() < 1e-9);
    }
    let hourly = run("optimize - --target 62.5/h --format json", filed.as_str());
    assert!(!hourly.errors.contains("running hours"));
    assert!(hourly.json()["target_hours_per_day"].is_null());
    run("optimize - --target 9000/day", LINE).fails(1, "24 running hours|375.0 parts/h");
}

#[test]
fn a_rate_by_the_day_is_noted() {
    let outcome = run(
        "evaluate -",
        format!("{LINE}[arrivals]\nrate = '900/day'\nscv = 1"),
    );
    assert!(
        outcome.errors.contains("spread over 24 running hours"),
        "{}",
        outcome.errors
    );
}

#[test]
fn a_crew_with_no_stops_is_noted_until_a_fit_gives_it_some() {
    const NOTE: &str = "station 2 (Washer): the crew `Ops` does nothing";
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("line.toml"), [LINE, IDLE_CREW].concat()).unwrap();
    for (command, is_noted) in [
        ("evaluate line.toml", true),
        ("optimize line.toml --budget 1", true),
        (
            "fit line.toml log.csv --shifts 6-22 --machine Washer=ignore",
            true,
        ),
        ("fit line.toml log.csv --shifts 6-22", false),
    ] {
        fs::copy(format!("{ROOT}/{SATURDAY}"), folder.path().join("log.csv")).unwrap();
        let outcome = run_in(folder.path(), command, "");
        assert_eq!(
            outcome.errors.matches(NOTE).count(),
            usize::from(is_noted),
            "{command}"
        );
        outcome.answer();
    }
}

#[test]
fn one_stop_into_a_saturday_makes_no_working_day() {
    run(&format!("fit - {SATURDAY}"), LINE).fails(2, "\"Mon-Fri 06:00-22:00\"|row 62 runs outside");
}

#[test]
fn a_fit_keeps_an_option_whose_stop_is_not_in_the_log() {
    let faults = "tests/data/faults";
    let command =
        format!("fit {faults}/option-on-a-stop.toml {faults}/stops-without-it.csv --shifts 7-19");
    let outcome = run(&command, "");
    assert!(
        outcome
            .errors
            .contains("`Tool change` of `Lathe` is not in the log")
    );
    let fitted = outcome.answer();
    for kept in [
        "Quick change",
        "Second lathe",
        "every = 200",
        "\"Jam\"",
        "[[scenario]]",
    ] {
        assert!(fitted.contains(kept), "no {kept} in {fitted}");
    }
    slackline::Study::from_toml(&fitted).unwrap();
}
