//! Unsure readings in every form of a result, and readings that are saved and used again.

use std::fs;

use calamine::{Reader, open_workbook_auto};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::{Outcome, run, run_in};

const SHEET: &str = "Station,Cycle time (s),CV,Zorp\nSaw,40,1,7\nMill,45,1,3\n";
const LINE: &str = "time_unit = 's'\n[[station]]\nname = 'OP40 Drill'\nmean = 42\nscv = 0\n\
                    [[station]]\nname = 'Washer'\nmean = 38\nscv = 0\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn run(&self, words: &str) -> Outcome {
        run_in(self.0.path(), words, "")
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// A stop of four minutes in each hour, by turns of these machines and reasons.
fn stops(kinds: &[(&str, &str)]) -> String {
    let rows = (6..22)
        .zip(kinds.iter().cycle())
        .map(|(hour, (machine, reason))| {
            format!("Hall 2,{machine},2026-04-14 {hour}:10,2026-04-14 {hour}:14,{reason}\n")
        });
    format!(
        "Work centre,Source,Start,End,Reason\n{}",
        String::from_iter(rows)
    )
}

#[test]
fn every_command_puts_a_doubt_above_its_figures_and_asks_it_under_strict() {
    let folder = Folder::with(&[("s.csv", SHEET)]);
    for command in [
        "evaluate s.csv",
        "optimize s.csv --budget 1",
        "compare s.csv --budget 1",
        "improve s.csv",
        "risk s.csv",
    ] {
        let table = folder.run(command).answer();
        assert!(
            table.starts_with("UNCONFIRMED") && table.contains(r#"--column "ignore=Zorp""#),
            "{table}"
        );
        folder
            .run(&format!("{command} --strict"))
            .fails(2, "Zorp|ignore=Zorp");
    }
    folder.run("import s.csv --strict").fails(2, "Zorp");
    let reading = &folder.run("evaluate s.csv --format json").json()["reading"];
    assert_eq!(reading["sure"], false);
    assert_eq!(reading["doubts"][0]["about"], "Zorp");
    assert_eq!(reading["doubts"][0]["flag"], r#"--column "ignore=Zorp""#);

    let confirmed = folder.run("evaluate s.csv --strict --column ignore=Zorp --format json");
    assert_eq!(
        confirmed.json()["reading"],
        serde_json::json!({ "sure": true, "doubts": [] })
    );
    assert_eq!(
        run("evaluate - --strict --format json", LINE)
            .json()
            .get("reading"),
        Some(&Value::Null)
    );
}

#[test]
fn a_doubt_goes_into_each_file_that_is_written() {
    let folder = Folder::with(&[("s.csv", SHEET)]);
    folder
        .run("optimize s.csv --budget 1 -o a.html -o a.xlsx -o a.csv -o a.toml")
        .answer();
    for name in ["a.html", "a.csv", "a.toml"] {
        assert!(folder.read(name).contains("UNCONFIRMED"), "{name}");
    }
    let mut book = open_workbook_auto(folder.0.path().join("a.xlsx")).unwrap();
    let summary = book.worksheet_range("Summary").unwrap();
    assert_eq!(summary[(1, 0)].to_string(), "UNCONFIRMED");
    assert!(
        folder
            .run("evaluate a.toml")
            .errors
            .contains("marks a guess as UNCONFIRMED")
    );
}

#[test]
fn a_saved_reading_settles_the_next_export_and_whatever_is_new_in_it_is_a_doubt() {
    let usual = [("L3-OP40", "Jam"), ("WX-2", "Zwirbel")];
    let folder = Folder::with(&[
        ("line.toml", LINE),
        ("first.csv", &stops(&usual)),
        ("next.csv", &stops(&[("WX-7", "Zwirbel"), usual[0]])),
        (
            "reason.csv",
            &stops(&[usual[0], usual[1], ("WX-2", "Leak")]),
        ),
        (
            "machine.csv",
            &stops(&[usual[0], usual[1], ("Oven", "Jam")]),
        ),
        ("column.csv", &stops(&usual).replace('\n', ",Crew\n")),
    ]);
    let first = folder
        .run(
            "fit line.toml first.csv --hours 16 \
             --machine WX-*=Washer --save-reading r.toml",
        )
        .answer();
    assert!(first.contains("UNCONFIRMED: `Zwirbel`"), "{first}");
    let next = |name: &str| {
        folder.run(&format!(
            "fit line.toml {name}.csv --reading r.toml --strict"
        ))
    };
    let fitted = next("next").answer();
    assert!(
        fitted.contains("Zwirbel") && fitted.contains("Jam") && !fitted.contains("UNCONFIRMED"),
        "{fitted}"
    );
    next("reason").fails(2, "`Leak`|not in the saved reading");
    next("machine").fails(2, "`Oven`");
    next("column").fails(2, "`Crew`|not in the saved reading");
    folder
        .run(
            "fit line.toml next.csv --reading \
             r.toml --save-reading line.toml",
        )
        .fails(2, "not overwritten");
    assert_eq!(folder.read("line.toml"), LINE);
}

#[test]
fn a_model_that_is_far_from_the_plant_is_never_within_chance() {
    let log = "Serial,Station,Start,End\nA,Washer,2026-04-14 8:00:00,2026-04-14 8:00:01\n\
               B,Washer,2026-04-14 8:00:01,2026-04-14 8:00:02\n";
    let slow = LINE.replace("mean = 42", "mean = 4200");
    let folder = Folder::with(&[("line.toml", &slow), ("log.csv", log)]);
    let summary = folder.run("fit line.toml log.csv -o fitted.toml").answer();
    assert!(
        summary.starts_with("UNCONFIRMED") && !summary.contains("within chance"),
        "{summary}"
    );
}

#[test]
fn steps_that_share_machines_are_a_doubt_and_numbered_machines_are_not() {
    let is_sure = |rows: &str| {
        let sheet = format!("Station,Machine,Cycle time (s)\n{rows}");
        run("evaluate - --format json --parts 2000", sheet).json()["reading"]["sure"] == true
    };
    assert!(is_sure("Cut,1,40\nCut,2,40\nBend,1,30\nBend,2,30\n"));
    assert!(!is_sure("Cut,M1,40\nCut,M2,40\nBend,M2,30\nBend,M3,30\n"));
}

#[test]
fn a_workbook_opens_as_the_line_that_it_describes() {
    let folder = Folder::with(&[]);
    for example in ["mixed-model", "u-cell"] {
        let money = "--set uncertainty.mean=5%";
        folder.run(&format!("optimize example:{example} {money} --keep-buffers --budget 0 --no-check -o book.xlsx")).answer();
        let line = |file: &str| {
            let text = folder.run(&format!("import {file}")).answer();
            slackline::Study::from_toml(&text).unwrap().line().clone()
        };
        assert_eq!(
            line("book.xlsx"),
            line(&format!("example:{example} {money}"))
        );
    }
}
